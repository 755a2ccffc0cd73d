#include "adaptor/occt/heal/cleanup.hpp"

#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>

#include <algorithm>

#include "adaptor/occt/shapes.hpp"

namespace wsc::heal {
namespace {

using ShapeTest = std::function<bool(const TopoDS_Shape &)>;

// The shape without the sub-shapes to remove, looking no deeper than faces. Null if nothing is
// left, and the same shape if nothing is removed.
TopoDS_Shape pruned(Labels &labels, const TopoDS_Shape &shape, const ShapeTest &should_remove) {
    if (should_remove(shape)) {
        return {};
    }
    if (shape.ShapeType() >= TopAbs_FACE) {
        return shape;
    }
    TopoDS_Shape rest = shape.EmptyCopied();
    bool changed = false;
    for (TopoDS_Iterator each(shape); each.More(); each.Next()) {
        const TopoDS_Shape kept = pruned(labels, each.Value(), should_remove);
        changed |= !kept.IsEqual(each.Value());
        if (!kept.IsNull()) {
            BRep_Builder().Add(rest, kept);
        }
    }
    if (!changed || rest.NbChildren() == 0) {
        return changed ? TopoDS_Shape() : shape;
    }
    rest.Closed(rest.ShapeType() == TopAbs_SHELL && is_watertight(rest));
    if (const Label *label = labels.find(shape)) {
        labels.set(rest, Label(*label));
    }
    return rest;
}

void prune_all(Labels &labels, std::vector<PartBody> &bodies, const ShapeTest &should_remove) {
    for (PartBody &each : bodies) {
        each.body.shape = pruned(labels, each.body.shape, should_remove);
    }
    bodies.erase(std::remove_if(bodies.begin(), bodies.end(),
                                [](const PartBody &each) { return each.body.shape.IsNull(); }),
                 bodies.end());
}

// Removes a duplicate only if its original is also in `bodies`, so that one of the two stays.
void remove_duplicates_of_kind(const ChangeLog &change_log, const wsc_check_result &found,
                               const wsc_part *part, std::vector<PartBody> &bodies,
                               TopAbs_ShapeEnum kind) {
    std::set<std::string_view> present;
    for (const PartBody &each : bodies) {
        present.insert(each.sources.begin(), each.sources.end());
    }
    std::set<std::string_view> duplicates;
    for (size_t i = 0; i < found.finding_count; i++) {
        const wsc_finding &twice = found.findings[i];
        if (twice.part == part && !twice.is_placed && present.count(twice.ids[0]) > 0 &&
            present.count(twice.ids[1]) > 0) {
            duplicates.insert(twice.ids[0]);
            change_log.record(WSC_HEAL_CHANGE, WSC_STEP_REMOVE_CLUTTER, part, "duplicate_removed",
                              {twice.ids[0], twice.ids[1]},
                              "The first of these repeated the second in the same place, and was "
                              "removed.");
        }
    }
    if (!duplicates.empty()) {
        prune_all(change_log.kernel().labels, bodies, [&](const TopoDS_Shape &shape) {
            const char *id = shape.ShapeType() == kind ? change_log.id_of(shape) : nullptr;
            return id && duplicates.count(id) > 0;
        });
    }
}

// Whether the sheet has more shared edges than free ones, as in a solid that did not quite close.
bool is_nearly_closed(const TopoDS_Shape &sheet) {
    ShapeMap<int> uses;
    for (const TopoDS_Shape &edge : all_of(sheet, TopAbs_EDGE)) {
        if (!BRep_Tool::Degenerated(TopoDS::Edge(edge))) {
            uses.Bind(edge, uses.IsBound(edge) ? 2 : 1);
        }
    }
    return 2 * std::count(uses.cbegin(), uses.cend(), 1) < uses.Extent();
}

// Whether some sheet may be a solid that did not close. The other sheets may then be the rest of
// that solid, so all are kept.
bool may_hold_a_body(const PartBodies &bodies) {
    return (!bodies.was_sewn && bodies.sheets.size() > 1) ||
           std::any_of(bodies.sheets.begin(), bodies.sheets.end(), [](const PartBody &sheet) {
               return sheet.meant_solid || is_nearly_closed(sheet.body.shape);
           });
}

} // namespace

void remove_duplicates(const ChangeLog &change_log, const wsc_diagnosis &found,
                       const wsc_part *part, PartBodies &bodies) {
    remove_duplicates_of_kind(change_log, found.results[WSC_CHECK_DUPLICATE_SOLID], part,
                              bodies.solids, TopAbs_SOLID);
    remove_duplicates_of_kind(change_log, found.results[WSC_CHECK_DUPLICATE_FACE], part,
                              bodies.sheets, TopAbs_FACE);
}

void remove_leftovers(const ChangeLog &change_log, const wsc_part *part, PartBodies &bodies) {
    prune_all(change_log.kernel().labels, bodies.solids, [&](const TopoDS_Shape &shape) {
        const bool should_remove = shape.ShapeType() != TopAbs_SOLID &&
                                   (!is_boundary(shape) || shape.ShapeType() > TopAbs_FACE);
        if (should_remove) {
            change_log.record(WSC_HEAL_CHANGE, WSC_STEP_REMOVE_CLUTTER, part, "leftover_removed",
                              change_log.ids_of({shape}),
                              "What lay in a solid without bounding it was removed.");
        }
        return should_remove;
    });
}

void remove_references(const ChangeLog &change_log, const wsc_part *part, PartBodies &bodies) {
    const auto remove = [&](std::vector<PartBody> &list, const char *message) {
        IdList ids;
        std::set<std::string_view> listed;
        for (const PartBody &each : list) {
            std::copy_if(each.sources.begin(), each.sources.end(), std::back_inserter(ids),
                         [&](const char *id) { return listed.insert(id).second; });
        }
        if (!list.empty()) {
            change_log.record(WSC_HEAL_CHANGE, WSC_STEP_REMOVE_CLUTTER, part, "reference_removed",
                              ids, message);
        }
        list.clear();
    };
    remove(bodies.wires, "Curves, points and endless surfaces beside the solids were removed.");
    if (!bodies.sheets.empty() && !may_hold_a_body(bodies)) {
        change_log.withdraw_unrepaired(part, WSC_CHECK_FREE_EDGE);
        remove(bodies.sheets, "Faces that enclose nothing, beside the solids, were removed.");
    }
}

} // namespace wsc::heal
