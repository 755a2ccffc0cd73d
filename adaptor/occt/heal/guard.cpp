#include "adaptor/occt/heal/guard.hpp"

#include <algorithm>
#include <cmath>

#include "adaptor/occt/shapes.hpp"

namespace wsc::heal {

double Guard::sound_volume() {
    if (!sound_volume_) {
        const bool is_sound = original_.ShapeType() == TopAbs_SOLID && is_watertight(original_) &&
                              change_log_.measurements().is_valid(original_);
        sound_volume_ = is_sound ? change_log_.measurements().mass_properties(original_).volume : 0;
    }
    return *sound_volume_;
}

std::optional<Guard::Regression> Guard::regression_of(const TopoDS_Shape &result, double moved) {
    const wsc_heal_plan &plan = change_log_.healing().plan;
    wsc_arena *arena = &change_log_.kernel().model->arena;
    if (result.IsNull() || all_of(result, TopAbs_FACE).empty()) {
        return Regression{"body_lost", "it left nothing of the body."};
    }
    if (!(moved_ + moved <= plan.max_move)) {
        return Regression{"moved_too_far",
                          wsc_arena_format(arena,
                                           "geometry moved by %.3g mm, and MaxMove is %g mm.",
                                           moved_ + moved, plan.max_move)};
    }
    if (!change_log_.measurements().is_valid(result) &&
        change_log_.measurements().is_valid(shape_)) {
        return Regression{"made_invalid", "it made a valid body invalid."};
    }
    const double change =
        sound_volume() > 0
            ? std::abs(change_log_.measurements().mass_properties(result).volume / sound_volume() -
                       1)
            : 0;
    if (!(change <= plan.max_volume_change)) {
        return Regression{
            "volume_changed",
            wsc_arena_format(arena,
                             "it changed the volume of a sound solid by a share of %.3g, "
                             "and MaxVolumeChange is %g.",
                             change, plan.max_volume_change)};
    }
    return {};
}

bool Guard::run(wsc_heal_step step, StepFunction function) {
    wsc_healing &healing = change_log_.healing();
    const wsc_heal_plan &plan = healing.plan;
    if (plan.skips[step]) {
        return false;
    }
    const Tolerances tolerances{plan.analytic, plan.sewing, plan.small, plan.max_move - moved_,
                                plan.max_degree};
    StepContext context{change_log_.kernel(), tolerances, {}, {}};
    TopoDS_Shape result;
    double moved = 0;
    std::optional<Regression> regression =
        Regression{"step_failed", "a geometric computation failed."};
    attempt([&] {
        result = function(context, shape_);
        for (const Note &note : context.changes) {
            moved = std::max(moved, note.moved);
        }
        regression = result.IsEqual(shape_) ? std::nullopt : regression_of(result, moved);
    });
    const auto record = [&](wsc_heal_outcome outcome, const Note &note) {
        const IdList ids = change_log_.ids_of(note.shapes);
        change_log_.record(outcome, step, part_, note.kind,
                           ids.empty() ? change_log_.ids_of({original_}) : ids, note.message,
                           note.moved);
    };
    for (const Note &note : context.unrepaired) {
        record(WSC_HEAL_UNREPAIRED, note);
    }
    if (regression) {
        record(WSC_HEAL_UNDONE, {regression->kind,
                                 {},
                                 "The step was undone for this body, because " + regression->reason,
                                 moved});
        return false;
    }
    for (const Note &note : context.changes) {
        record(WSC_HEAL_CHANGE, note);
    }
    shape_ = result;
    moved_ += moved;
    healing.moved = std::max(healing.moved, moved_);
    return true;
}

} // namespace wsc::heal
