// Runs steps on one body, and undoes a step that loses, invalidates or distorts the body.
#ifndef WSC_OCCT_HEAL_GUARD_HPP
#define WSC_OCCT_HEAL_GUARD_HPP

#include <optional>

#include "adaptor/occt/heal/change_log.hpp"

namespace wsc::heal {

using StepFunction = TopoDS_Shape (*)(StepContext &, const TopoDS_Shape &);

class Guard {
public:
    Guard(const ChangeLog &change_log, const wsc_part *part, const TopoDS_Shape &body)
        : change_log_(change_log), part_(part), original_(body), shape_(body) {}

    // False if the plan skips the step, or it was undone.
    bool run(wsc_heal_step step, StepFunction function);

    const TopoDS_Shape &shape() const {
        return shape_;
    }

private:
    struct Regression {
        const char *kind;
        std::string reason;
    };

    std::optional<Regression> regression_of(const TopoDS_Shape &result, double moved);
    double sound_volume();

    const ChangeLog &change_log_;
    const wsc_part *part_;
    TopoDS_Shape original_, shape_;
    double moved_ = 0;                   // by the steps that were kept
    std::optional<double> sound_volume_; // 0 if the original is no sound solid
};

} // namespace wsc::heal

#endif
