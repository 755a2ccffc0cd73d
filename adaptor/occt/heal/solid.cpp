// Runs the stages that make solids of a body's faces, and takes back any that does harm.
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>

#include <algorithm>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/heal/solid_draft.hpp"

namespace wsc::heal::mend {
namespace {

Limits limits_for(const TopoDS_Shape &body, const Tolerances &given) {
    Bnd_Box box;
    for (const TopoDS_Shape &edge : all_of(body, TopAbs_EDGE)) {
        for (const gp_Pnt &point : points_along(edge, 4)) {
            box.Add(point);
        }
    }
    const double size = std::sqrt((box.IsVoid() ? box_of(body) : box).SquareExtent());
    const double reach = std::min({given.sewing, given.max_move, size / 200});
    return {std::min({WSC_JOINT_GAP, reach,
                      std::max(size * WSC_RELATIVE_SLIVER, WSC_LENGTH_RESOLUTION)}),
            std::min({given.small, given.max_move, size / 1000}), reach,
            std::min(given.max_move, size / 200)};
}

// Gaps this narrow are in most sound files.
double harmless_gap(const Limits &limits) {
    return std::max(limits.small, limits.tight);
}

bool is_sound(const TopoDS_Shape &body, const Shapes &faces, const Limits &limits) {
    return body.ShapeType() == TopAbs_SOLID && is_watertight(body) &&
           tiny_edges(faces, limits).empty() && slivers(faces, limits).empty() &&
           gaping_edges(faces, harmless_gap(limits)).empty() && signed_volume(body) > 0;
}

Draft draft_of(const Shapes &faces, const Limits &limits) {
    const TopoDS_Shape whole = compound_of(faces);
    BRepBuilderAPI_Copy copy(whole);
    Draft draft{limits, all_of(copy.Shape(), TopAbs_FACE), std::make_shared<Lineage>(), {}, {}};
    for (const TopAbs_ShapeEnum kind : {TopAbs_FACE, TopAbs_EDGE}) {
        for (const TopoDS_Shape &source : all_of(whole, kind)) {
            draft.lineage->set(copy.ModifiedShape(source), source);
        }
    }
    return draft;
}

// The faces of the draft that are new, or that the trial's further notes speak of.
Shapes touched_faces(const Draft &draft, const Draft &before, const Draft &trial) {
    TopTools_MapOfShape named;
    for (size_t i = before.changes.size(); i < trial.changes.size(); i++) {
        for (const TopoDS_Shape &shape : trial.changes[i].shapes) {
            named.Add(shape);
        }
    }
    const auto is_named = [&](const TopoDS_Shape &shape) {
        const TopoDS_Shape source = draft.lineage->source_of(shape);
        return source.IsNull() ? shape.ShapeType() == TopAbs_FACE : named.Contains(source);
    };
    for (const Shapes *faces : {&before.faces, &trial.faces}) {
        for (const TopoDS_Shape &face : *faces) {
            const Shapes edges = all_of(face, TopAbs_EDGE);
            if (!is_named(face) && std::any_of(edges.begin(), edges.end(), is_named)) {
                named.Add(draft.lineage->source_of(face));
            }
        }
    }
    Shapes touched;
    std::copy_if(draft.faces.begin(), draft.faces.end(), std::back_inserter(touched), is_named);
    return touched;
}

size_t count_invalid(const Shapes &faces) {
    return static_cast<size_t>(std::count_if(faces.begin(), faces.end(), [](const auto &face) {
        return !BRepCheck_Analyzer(face).IsValid();
    }));
}

// The faces of a foil are slivers, and without them it is folded flat.
bool keeps_volume(const Shapes &before, const Shapes &after) {
    const auto volume = [](const Shapes &faces) {
        double sum = 0;
        for (const Shapes &skin : skins_of(faces)) {
            sum += free_edges(skin).empty() ? std::abs(signed_volume(compound_of(skin))) : 0;
        }
        return sum;
    };
    return volume(after) >= 0.99 * volume(before);
}

enum class Outcome {
    harmless,
    harmful
};

// Works on a copy, which is kept if the stage changed it and did no harm.
Outcome run_stage(Draft &draft, const std::function<void(Draft &)> &stage) {
    Outcome outcome = Outcome::harmful;
    Draft trial = draft;
    trial.faces = all_of(BRepBuilderAPI_Copy(compound_of(draft.faces), false).Shape(), TopAbs_FACE);
    attempt([&] {
        stage(trial);
        if (trial.changes.size() == draft.changes.size()) {
            draft.unrepaired = trial.unrepaired;
            outcome = Outcome::harmless;
            return;
        }
        const size_t invalid = count_invalid(touched_faces(trial, draft, trial));
        const double open = length_of(compound_of(free_edges(trial.faces)));
        const bool opened =
            open > 0 && open > length_of(compound_of(free_edges(draft.faces))) + draft.limits.reach;
        if (!trial.faces.empty() && !opened &&
            (invalid == 0 || invalid <= count_invalid(touched_faces(draft, draft, trial)))) {
            draft = trial;
            outcome = Outcome::harmless;
        }
    });
    return outcome;
}

void note_what_remains(Draft &draft) {
    const auto leave = [&](const char *kind, const Shapes &shapes, const std::string &noun,
                           const char *why) {
        if (!shapes.empty()) {
            draft.leave(kind, shapes, "Left " + counted(shapes.size(), noun) + why);
        }
    };
    const char *harmful = " that cannot be removed without harm to the faces around.";
    leave("free_edge", free_edges(draft.faces), "free edge",
          ": the border of an open sheet, or of a gap that could not be closed.");
    leave("tiny_edge", tiny_edges(draft.faces, draft.limits), "tiny edge", harmful);
    leave("narrow_face", slivers(draft.faces, draft.limits), "narrow face", harmful);
    leave("face_gap", gaping_edges(draft.faces, harmless_gap(draft.limits)), "edge",
          " whose faces do not meet within the distance that geometry may move.");
}

// Only one of the pieces of an edge could have its number, so none does.
void label_heirs(Labels &labels, const Lineage &lineage, const TopoDS_Shape &result) {
    TopTools_IndexedMapOfShape heirs;
    TopExp::MapShapes(result, TopAbs_FACE, heirs);
    TopExp::MapShapes(result, TopAbs_EDGE, heirs);
    Holders by_source;
    for (int i = 1; i <= heirs.Extent(); i++) {
        if (const TopoDS_Shape source = lineage.source_of(heirs(i)); !source.IsNull()) {
            by_source(by_source.Add(source, TopTools_ListOfShape())).Append(heirs(i));
        }
    }
    for (int i = 1; i <= by_source.Extent(); i++) {
        if (const Label *found = labels.find(by_source.FindKey(i))) {
            Label label = *found;
            label.own = label.own && by_source(i).Extent() == 1;
            for (const TopoDS_Shape &heir : by_source(i)) {
                labels.set(heir, label);
            }
        }
    }
}

// A shell or solid takes the label of the one that held most of its faces. A face whose holder had
// another colour keeps that.
void label_holders(Labels &labels, const Draft &draft, const TopoDS_Shape &body,
                   const TopoDS_Shape &result, TopAbs_ShapeEnum kind) {
    Holders holders;
    TopExp::MapShapesAndAncestors(body, TopAbs_FACE, kind, holders);
    const auto label_above = [&](const TopoDS_Shape &face) -> const Label * {
        const TopoDS_Shape source = draft.lineage->source_of(face);
        const TopTools_ListOfShape *above = source.IsNull() ? nullptr : holders.Seek(source);
        return above && !above->IsEmpty() ? labels.find(above->First()) : nullptr;
    };
    for (const TopoDS_Shape &holder : all_of(result, kind)) {
        const Shapes faces = all_of(holder, TopAbs_FACE);
        std::map<const Label *, size_t> votes;
        for (const TopoDS_Shape &face : faces) {
            const Label *label = label_above(face);
            if (label && 2 * ++votes[label] > faces.size() && !labels.find(holder)) {
                labels.set(holder, Label(*label));
            }
        }
        const wsc_colour *common = labels.of(holder, {}).colour;
        for (const TopoDS_Shape &face : faces) {
            const Label *above = label_above(face);
            if (above && above->colour && above->colour != common) {
                labels.set(face, labels.of(face, *above).dressed_as(*above));
            }
        }
    }
}

void note_new_solids(Draft &draft, const TopoDS_Shape &body, const Shapes &bodies) {
    const bool same_solid = body.ShapeType() == TopAbs_SOLID && bodies.size() == 1;
    for (const TopoDS_Shape &solid : bodies) {
        if (solid.ShapeType() == TopAbs_SOLID && !same_solid) {
            const Shapes faces = all_of(solid, TopAbs_FACE);
            const auto voids = static_cast<size_t>(solid.NbChildren() - 1);
            draft.note("solid_made", faces,
                       "Made a solid of " + counted(faces.size(), "face") +
                           (voids > 0 ? ", with " + counted(voids, "void") : "") + ".");
        }
    }
}

TopoDS_Shape mend_body(Work &work, const TopoDS_Shape &body) {
    Shapes faces;
    Shapes beside = all_of(body, TopAbs_EDGE, TopAbs_FACE);
    for (const TopoDS_Shape &vertex : all_of(body, TopAbs_VERTEX, TopAbs_EDGE)) {
        beside.push_back(vertex);
    }
    for (const TopoDS_Shape &face : all_of(body, TopAbs_FACE)) {
        (is_boundary(face) && !is_endless(face) ? faces : beside).push_back(face);
    }
    if (faces.empty()) {
        return body;
    }
    const Limits limits = limits_for(compound_of(faces), work.tolerances);
    if (is_sound(body, faces, limits)) {
        return body;
    }
    Draft draft = draft_of(faces, limits);
    const auto stitch_whole_curves = [&](Draft &trial) {
        join_pieces(trial, work.kernel.labels);
        stitch(trial);
    };
    if (run_stage(draft, stitch_whole_curves) == Outcome::harmful) {
        run_stage(draft, stitch);
    }
    run_stage(draft, orient_loops);
    run_stage(draft, join_twins);
    run_stage(draft, [&](Draft &trial) {
        remove_slivers(trial);
        if (trial.faces.size() < draft.faces.size() && !keeps_volume(draft.faces, trial.faces)) {
            trial = draft;
        }
    });
    if (work.fills_voids) {
        run_stage(draft, fill_voids);
    }
    run_stage(draft, [](Draft &trial) {
        close_gaps(trial, gaping_edges(trial.faces, harmless_gap(trial.limits) / 2));
    });
    note_what_remains(draft);
    Shapes bodies = assemble(draft);
    note_new_solids(draft, body, bodies);
    work.unrepaired.insert(work.unrepaired.end(), draft.unrepaired.begin(), draft.unrepaired.end());
    const bool solid_is_lost = body.ShapeType() == TopAbs_SOLID &&
                               bodies[0].ShapeType() != TopAbs_SOLID && free_edges(faces).empty();
    if (draft.changes.empty() || solid_is_lost) {
        return body;
    }
    work.changes.insert(work.changes.end(), draft.changes.begin(), draft.changes.end());
    const TopoDS_Shape mended = compound_of(bodies);
    label_heirs(work.kernel.labels, *draft.lineage, mended);
    for (const TopAbs_ShapeEnum kind : {TopAbs_SHELL, TopAbs_SOLID}) {
        label_holders(work.kernel.labels, draft, body, mended, kind);
    }
    bodies.insert(bodies.end(), beside.begin(), beside.end());
    return bodies.size() == 1 ? bodies[0] : compound_of(bodies);
}

} // namespace
} // namespace wsc::heal::mend

TopoDS_Shape wsc::heal::repair_solids(Work &work, const TopoDS_Shape &body) {
    return mend::mend_body(work, body);
}
