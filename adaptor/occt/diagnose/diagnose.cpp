#include "adaptor/occt/diagnose/checks.hpp"
#include "adaptor/occt/diagnose/sampling.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc::diagnose {
namespace {

bool needs_faces(const wsc_check_plan &plan) {
    for (int check = 0; check < WSC_CHECK_COUNT; check++) {
        if (plan.runs[check] && check != WSC_CHECK_TINY_EDGE && check != WSC_CHECK_LOOP_GAP) {
            return true;
        }
    }
    return false;
}

void run_checks(wsc_kernel &kernel, wsc_diagnosis &diagnosis) {
    const std::vector<SampledPart> sampled_parts =
        sample_parts(kernel, needs_faces(diagnosis.plan), true);
    for (int check = 0; sampled_parts.empty() && check < WSC_CHECK_COUNT; check++) {
        wsc_add_unfinished(&diagnosis, static_cast<wsc_check>(check), kernel.model->root->entity.id,
                           "The model has no face to check.");
    }
    for (const SampledPart &sampled : sampled_parts) {
        check_boundaries(sampled, diagnosis);
        check_nesting(sampled, diagnosis);
        check_surfaces(sampled, diagnosis);
        check_shells(sampled, diagnosis);
    }
    check_duplicates(sampled_parts, diagnosis);
}

} // namespace

void record_measure(wsc_diagnosis &diagnosis, wsc_check check, const SampledPart &sampled,
                    const std::vector<const char *> &ids, const gp_Pnt &location, double value,
                    const char *message) {
    if (wsc_add_measure(&diagnosis, check, value)) {
        const wsc_vec3 at{location.X(), location.Y(), location.Z()};
        wsc_add_finding(&diagnosis, check,
                        {sampled.part, ids.data(), ids.size(), at, false, value, message});
    }
}

} // namespace wsc::diagnose

bool wsc_kernel_diagnose(wsc_kernel *kernel, wsc_diagnosis *diagnosis, wsc_fault *fault) {
    return wsc::guarded(fault, "check this model", [&] {
        wsc::diagnose::run_checks(*kernel, *diagnosis);
        return true;
    });
}
