// Steps 2 to 6 in their order. A part is healed once, however often it is placed.
#include <algorithm>

#include "adaptor/occt/heal/cleanup.hpp"
#include "adaptor/occt/heal/exact_seams.hpp"
#include "adaptor/occt/heal/guard.hpp"
#include "adaptor/occt/heal/structure.hpp"
#include "adaptor/occt/shapes.hpp"

extern "C" {
#include "adaptor/model/placing.h"
}

namespace wsc::heal {
namespace {

// Some edges can be replaced only once their surfaces are.
TopoDS_Shape replace_nurbs_fully(StepContext &context, const TopoDS_Shape &body) {
    const TopoDS_Shape once = replace_nurbs(context, body);
    if (once.IsEqual(body)) {
        return body;
    }
    context.unrepaired.clear();
    return replace_nurbs(context, once);
}

// Reading cuts boundary curves into pieces. Such faces are sewn before step 4, which would turn the
// pieces into lines and arcs that no longer match from face to face.
bool has_cut_boundaries(const TopoDS_Shape &body) {
    constexpr size_t many_edges_a_face = 12;
    return body.ShapeType() == TopAbs_COMPOUND && body.NbChildren() > 1 &&
           all_of(body, TopAbs_EDGE).size() > many_edges_a_face * all_of(body, TopAbs_FACE).size();
}

// Open faces beside a solid are reference geometry. Capping them would add material.
TopoDS_Shape sew_without_caps(StepContext &context, const TopoDS_Shape &body) {
    context.fills_missing_faces = false;
    return repair_solids(context, body);
}

// Runs steps 4 to 6. Returns whether step 6 ran and was not undone.
bool run_body_steps(Guard &guard, StepFunction repair_step = repair_solids) {
    if (has_cut_boundaries(guard.shape())) {
        guard.run(WSC_STEP_REPAIR_SOLIDS, repair_step);
    }
    const bool replaced = guard.run(WSC_STEP_REPLACE_NURBS, replace_nurbs_fully);
    guard.run(WSC_STEP_REPAIR_SURFACES, repair_surfaces);
    const TopoDS_Shape before_repair = guard.shape();
    const bool repaired = guard.run(WSC_STEP_REPAIR_SOLIDS, repair_step);
    // An edge moved to where its faces meet is a spline, even if that is a circle.
    if (replaced && !guard.shape().IsEqual(before_repair)) {
        guard.run(WSC_STEP_REPLACE_NURBS, replace_nurbs_edges);
    }
    return repaired;
}

PartBodies heal_one_part(const ChangeLog &change_log, const wsc_diagnosis &found,
                         const wsc_part *part) {
    for (const Body &body : change_log.kernel().bodies[part]) {
        make_seams_exact(change_log.kernel().labels, body.shape);
    }
    PartBodies read = sort_bodies(change_log, part);
    if (!change_log.healing().plan.skips[WSC_STEP_REMOVE_CLUTTER]) {
        remove_duplicates(change_log, found, part, read);
        remove_leftovers(change_log, part, read);
    }
    PartBodies healed{{}, {}, read.wires, false};
    for (const PartBody &solid : read.solids) {
        Guard guard(change_log, part, solid.body.shape);
        run_body_steps(guard);
        add_healed(change_log, guard.shape(), {solid}, healed);
    }
    if (!read.sheets.empty()) {
        Guard guard(change_log, part, join_sheets(read.sheets));
        const bool are_references =
            !read.solids.empty() &&
            std::none_of(read.sheets.begin(), read.sheets.end(),
                         [](const PartBody &sheet) { return sheet.meant_solid; });
        healed.was_sewn = run_body_steps(guard, are_references ? sew_without_caps : repair_solids);
        add_healed(change_log, guard.shape(), read.sheets, healed);
    }
    return healed;
}

bool heal_all_parts(const ChangeLog &change_log, const wsc_diagnosis &found, wsc_fault *fault) {
    wsc_model *model = change_log.kernel().model;
    const wsc_part_list list = wsc_list_parts(model, &model->arena);
    const std::vector<const wsc_part *> parts(list.parts, list.parts + list.count);
    HealedParts healed;
    bool has_solids = false;
    for (const wsc_part *part : parts) {
        healed[part] = heal_one_part(change_log, found, part);
        has_solids |= !healed[part].solids.empty();
    }
    // Only now is it known which faces enclose a solid.
    if (has_solids && !change_log.healing().plan.skips[WSC_STEP_REMOVE_CLUTTER]) {
        for (const wsc_part *part : parts) {
            remove_references(change_log, part, healed[part]);
        }
    }
    return build_structure(change_log, found, healed, fault);
}

} // namespace
} // namespace wsc::heal

bool wsc_kernel_heal(wsc_kernel *kernel, const wsc_diagnosis *found, wsc_healing *healing,
                     wsc_fault *fault) {
    return wsc::guarded(fault, "heal this model", [&] {
        wsc::heal::Measurements measurements;
        return measurements.measure_summary(*kernel, healing->before, fault) &&
               wsc::heal::heal_all_parts({*kernel, *healing, measurements}, *found, fault);
    });
}
