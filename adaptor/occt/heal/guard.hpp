// Runs steps on one body, and undoes each that does harm.
#ifndef WSC_OCCT_HEAL_GUARD_HPP
#define WSC_OCCT_HEAL_GUARD_HPP

#include <optional>

#include "adaptor/occt/heal/change_log.hpp"

namespace wsc::heal {

using StepFunction = TopoDS_Shape (*)(Work &, const TopoDS_Shape &);

class Guard {
public:
    Guard(const Ledger &ledger, const wsc_part *part, const TopoDS_Shape &body)
        : ledger_(ledger), part_(part), original_(body), shape_(body) {}

    // False if the plan skips the step, or it was undone.
    bool run(wsc_heal_step step, StepFunction function);

    const TopoDS_Shape &shape() const {
        return shape_;
    }

private:
    struct Harm {
        const char *kind;
        std::string reason;
    };

    std::optional<Harm> harm_of(const TopoDS_Shape &result, double moved);
    double sound_volume();

    const Ledger &ledger_;
    const wsc_part *part_;
    TopoDS_Shape original_, shape_;
    double moved_ = 0;                   // by the steps that were kept
    std::optional<double> sound_volume_; // 0 if the original is no sound solid
};

} // namespace wsc::heal

#endif
