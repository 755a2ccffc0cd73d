// Makes shells of faces that share edges, and solids of the shells that are closed.
#include <BRepClass3d_SolidClassifier.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>

#include <algorithm>

#include "adaptor/occt/heal/working_faces.hpp"
#include "adaptor/occt/measure/measure.hpp"

namespace wsc::heal::solid_repair {
namespace {

struct ClosedShell {
    TopoDS_Shape shell; // facing out
    double volume;
    Bnd_Box box;
};

TopoDS_Shape shell_of(const Shapes &faces) {
    const BRep_Builder builder;
    TopoDS_Shell shell;
    builder.MakeShell(shell);
    for (const TopoDS_Shape &face : faces) {
        builder.Add(shell, face);
    }
    shell.Closed(is_watertight(shell));
    return shell;
}

TopoDS_Shape solid_of(const TopoDS_Shape &shell) {
    TopoDS_Solid solid;
    BRep_Builder().MakeSolid(solid);
    BRep_Builder().Add(solid, shell);
    return solid;
}

Shapes all_reversed(Shapes faces) {
    for (TopoDS_Shape &face : faces) {
        face.Reverse();
    }
    return faces;
}

Shapes turned_faces(const WorkingFaces &working, const Shapes &faces) {
    Shapes turned;
    for (const TopoDS_Shape &face : faces) {
        const TopoDS_Shape source = working.history->source_of(face);
        if (!source.IsNull() && source.Orientation() != face.Orientation()) {
            turned.push_back(face);
        }
    }
    return turned;
}

// Shells that touch or cross are bodies of their own.
bool encloses(const ClosedShell &outer, const ClosedShell &inner, double tolerance) {
    constexpr size_t most_probes = 24;
    if (outer.box.IsOut(inner.box)) {
        return false;
    }
    BRepClass3d_SolidClassifier classifier(solid_of(outer.shell));
    const Shapes edges = all_of(inner.shell, TopAbs_EDGE);
    for (size_t i = 0; i < edges.size(); i += 1 + edges.size() / most_probes) {
        for (const gp_Pnt &point : points_along(edges[i], 3)) {
            classifier.Perform(point, tolerance);
            if (classifier.State() != TopAbs_IN) {
                return false;
            }
        }
    }
    return !edges.empty();
}

// A shell in a solid is a void of it, and a shell in a void is a solid again.
Shapes nest(std::vector<ClosedShell> shells, double tolerance) {
    std::stable_sort(shells.begin(), shells.end(),
                     [](const auto &a, const auto &b) { return a.volume > b.volume; });
    Shapes solids(shells.size());
    for (size_t i = 0; i < shells.size(); i++) {
        size_t after_owner = i;
        while (after_owner > 0 && !encloses(shells[after_owner - 1], shells[i], tolerance)) {
            after_owner--;
        }
        if (after_owner > 0 && !solids[after_owner - 1].IsNull()) {
            BRep_Builder().Add(solids[after_owner - 1], shells[i].shell.Reversed());
        } else {
            solids[i] = solid_of(shells[i].shell);
        }
    }
    solids.erase(std::remove(solids.begin(), solids.end(), TopoDS_Shape()), solids.end());
    return solids;
}

bool has_clash(const Shapes &connected) {
    ShapeMap<TopAbs_Orientation> senses;
    for (const TopoDS_Shape &edge : all_of(compound_of(connected), TopAbs_EDGE)) {
        if (is_boundary(edge) && senses.IsBound(edge) && senses(edge) == edge.Orientation()) {
            return true;
        }
        senses.Bind(edge, edge.Orientation());
    }
    return false;
}

// Orients the largest loop as the outer one and the others as holes. Returns the same face if they
// already are.
TopoDS_Shape with_loops_in_order(const TopoDS_Shape &face) {
    const TopoDS_Shape forward = face.Oriented(TopAbs_FORWARD);
    const Shapes loops = all_of(forward, TopAbs_WIRE);
    std::vector<double> areas;
    for (const TopoDS_Shape &loop : loops) {
        TopoDS_Shape alone = forward.EmptyCopied();
        BRep_Builder().Add(alone, loop);
        areas.push_back(area_of(alone));
    }
    const auto outer = std::max_element(
        areas.begin(), areas.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
    TopoDS_Shape ordered = forward.EmptyCopied();
    bool changed = false;
    for (size_t i = 0; i < loops.size(); i++) {
        const bool backwards = (areas[i] > 0) != (&areas[i] == &*outer);
        BRep_Builder().Add(ordered, backwards ? loops[i].Reversed() : loops[i]);
        changed |= backwards;
    }
    return changed ? ordered.Oriented(face.Orientation()) : face;
}

} // namespace

// Where no turning of whole faces makes neighbours agree, a loop runs the wrong way in its face.
void orient_loops(WorkingFaces &working) {
    Shapes faces;
    Shapes changed;
    for (const Shapes &connected : connected_shells_of(working.faces)) {
        const bool suspect = has_clash(connected);
        for (const TopoDS_Shape &face : connected) {
            faces.push_back(suspect ? with_loops_in_order(face) : face);
            if (!faces.back().IsSame(face)) {
                changed.push_back(face);
            }
        }
    }
    if (!changed.empty()) {
        working.note("loops_oriented", changed,
                     "Turned the loops of " + counted(changed.size(), "face") +
                         " to run with the face on their left.");
        working.faces = faces;
    }
}

std::vector<Shapes> connected_shells_of(const Shapes &faces) {
    ShapeMap<std::vector<std::pair<size_t, TopAbs_Orientation>>> uses;
    for (size_t i = 0; i < faces.size(); i++) {
        for (const TopoDS_Shape &edge : all_of(faces[i], TopAbs_EDGE)) {
            if (is_boundary(edge) && !BRep_Tool::Degenerated(TopoDS::Edge(edge))) {
                auto *known = uses.ChangeSeek(edge);
                (known ? known : uses.Bound(edge, {}))->emplace_back(i, edge.Orientation());
            }
        }
    }
    std::vector<bool> taken(faces.size());
    std::vector<Shapes> shells;
    for (size_t first = 0; first < faces.size(); first++) {
        if (taken[first]) {
            continue;
        }
        taken[first] = true;
        Shapes connected{faces[first]};
        for (size_t next = 0; next < connected.size(); next++) {
            for (const TopoDS_Shape &edge : all_of(connected[next], TopAbs_EDGE)) {
                const auto *users = uses.Seek(edge);
                for (size_t k = 0; users && k < users->size(); k++) {
                    const auto [face, sense] = (*users)[k];
                    if (!taken[face]) {
                        taken[face] = true;
                        const bool clashes = sense == edge.Orientation() && users->size() == 2;
                        connected.push_back(clashes ? faces[face].Reversed() : faces[face]);
                    }
                }
            }
        }
        shells.push_back(std::move(connected));
    }
    return shells;
}

Shapes assemble(WorkingFaces &working) {
    std::vector<ClosedShell> closed;
    Shapes sheets;
    for (const Shapes &connected : connected_shells_of(working.faces)) {
        const TopoDS_Shape shell = shell_of(connected);
        const double volume = shell.Closed() ? signed_mass_properties_of(shell).volume : 0;
        const Bnd_Box box = box_of(shell);
        if (std::abs(volume) > Precision::Confusion() * box.SquareExtent()) {
            closed.push_back(
                {volume > 0 ? shell : shell_of(all_reversed(connected)), std::abs(volume), box});
            continue;
        }
        const bool most_are_turned = 2 * turned_faces(working, connected).size() > connected.size();
        sheets.push_back(most_are_turned ? shell_of(all_reversed(connected)) : shell);
        if (free_edges(connected).empty()) {
            working.leave("shell_not_solid", connected,
                          "A shell has no border, but does not divide an inside from an outside.");
        }
    }
    Shapes bodies = nest(closed, working.limits.coincidence);
    bodies.insert(bodies.end(), sheets.begin(), sheets.end());
    const Shapes turned = turned_faces(working, all_of(compound_of(bodies), TopAbs_FACE));
    if (!turned.empty()) {
        working.note("faces_oriented", turned,
                     "Turned " + counted(turned.size(), "face") + " to the outside of the shell.");
    }
    return bodies;
}

} // namespace wsc::heal::solid_repair
