#include "adaptor/occt/heal/surface_loops.hpp"

#include <BRepAdaptor_Curve2d.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <cmath>
#include <map>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/fit/surface_region.hpp"
#include "adaptor/occt/shapes.hpp"

namespace wsc::heal::refit {
namespace {

// For each edge of a loop, the new vertices by their parameters.
using Cuts = std::map<size_t, std::map<double, TopoDS_Vertex>>;

// An end that lies on the other chord counts for one of the two chords that share it.
bool straddles(const Chord &chord, const Chord &other) {
    const gp_Vec2d run(other.from, other.to);
    return (run.Crossed(gp_Vec2d(other.from, chord.from)) > 0) !=
           (run.Crossed(gp_Vec2d(other.from, chord.to)) > 0);
}

// Solves for the crossing on the edges themselves. A crossing at a vertex is ignored.
void add_cut(const TopoDS_Face &face, const Outline &loop, const std::array<Chord, 2> &chords,
             Cuts &cuts) {
    const std::array<BRepAdaptor_Curve2d, 2> curves{
        BRepAdaptor_Curve2d(loop.edges[chords[0].edge], face),
        BRepAdaptor_Curve2d(loop.edges[chords[1].edge], face)};
    std::array<double, 2> at{(chords[0].start + chords[0].end) / 2,
                             (chords[1].start + chords[1].end) / 2};
    std::array<gp_Pnt2d, 2> uv;
    std::array<gp_Vec2d, 2> ahead;
    for (int round = 0; round < 12; round++) {
        for (size_t k = 0; k < 2; k++) {
            at[k] = std::clamp(at[k], curves[k].FirstParameter(), curves[k].LastParameter());
            curves[k].D1(at[k], uv[k], ahead[k]);
        }
        const double sine = ahead[0].Crossed(ahead[1]);
        if (std::abs(sine) <=
            WSC_RELATIVE_NEGLIGIBLE * ahead[0].Magnitude() * ahead[1].Magnitude()) {
            return;
        }
        at[0] += gp_Vec2d(uv[0], uv[1]).Crossed(ahead[1]) / sine;
        at[1] += gp_Vec2d(uv[0], uv[1]).Crossed(ahead[0]) / sine;
    }
    const gp_Pnt point = BRep_Tool::Surface(face)->Value(uv[0].X(), uv[0].Y());
    double tolerance = 0;
    for (const Chord &chord : chords) {
        for (const TopoDS_Shape &end : all_of(loop.edges[chord.edge], TopAbs_VERTEX)) {
            const TopoDS_Vertex &vertex = TopoDS::Vertex(end);
            if (BRep_Tool::Pnt(vertex).Distance(point) <= 2 * BRep_Tool::Tolerance(vertex)) {
                return;
            }
        }
        tolerance = std::max(tolerance, BRep_Tool::Tolerance(loop.edges[chord.edge]));
    }
    if (uv[0].Distance(uv[1]) < WSC_PARAMETER_ROUNDING) {
        TopoDS_Vertex vertex;
        BRep_Builder().MakeVertex(vertex, point, 1.1 * tolerance);
        cuts[chords[0].edge][at[0]] = cuts[chords[1].edge][at[1]] = vertex;
    }
}

Cuts find_cuts(const TopoDS_Face &face, const Outline &loop) {
    const auto left = [](const Chord *chord) { return std::min(chord->from.X(), chord->to.X()); };
    std::vector<const Chord *> sorted;
    sorted.reserve(loop.chords.size());
    for (const Chord &chord : loop.chords) {
        sorted.push_back(&chord);
    }
    std::sort(sorted.begin(), sorted.end(),
              [&](const Chord *a, const Chord *b) { return left(a) < left(b); });
    Cuts cuts;
    for (auto a = sorted.begin(); a != sorted.end(); ++a) {
        const double right = std::max((*a)->from.X(), (*a)->to.X());
        for (auto b = a + 1; b != sorted.end() && left(*b) <= right; ++b) {
            const auto apart = static_cast<size_t>(std::abs(*a - *b));
            if (apart > 1 && apart + 1 < sorted.size() && straddles(**a, **b) &&
                straddles(**b, **a)) {
                add_cut(face, loop, {**a, **b}, cuts);
            }
        }
    }
    return cuts;
}

// The edge, split at the given vertices, in loop order.
std::vector<TopoDS_Edge> pieces_of(BodyEditor &editor, const TopoDS_Edge &edge,
                                   std::map<double, TopoDS_Vertex> ends) {
    const BRep_Builder builder;
    const TopoDS_Edge whole = TopoDS::Edge(editor.copy(edge));
    double first = 0;
    double last = 0;
    BRep_Tool::Range(whole, first, last);
    ends[first] = TopExp::FirstVertex(whole);
    ends[last] = TopExp::LastVertex(whole);
    std::vector<TopoDS_Edge> pieces;
    for (auto from = ends.begin(), to = std::next(from); to != ends.end(); from = to++) {
        TopoDS_Edge piece = TopoDS::Edge(whole.EmptyCopied());
        builder.Add(piece, from->second.Oriented(TopAbs_FORWARD));
        builder.Add(piece, to->second.Oriented(TopAbs_REVERSED));
        builder.Range(piece, from->first, to->first);
        editor.inherit(edge, piece, ends.size() == 2);
        piece.Orientation(edge.Orientation());
        pieces.insert(edge.Orientation() == TopAbs_REVERSED ? pieces.begin() : pieces.end(), piece);
    }
    return pieces;
}

// A lobe ends where the walk comes to a vertex again. Each is run with its inside on the left.
std::vector<Outline> lobes_of(BodyEditor &editor, const TopoDS_Face &face, const Outline &loop,
                              Cuts cuts) {
    std::vector<Outline> lobes;
    std::vector<TopoDS_Edge> walk;
    for (size_t i = 0; i < loop.edges.size(); i++) {
        for (const TopoDS_Edge &piece : pieces_of(editor, loop.edges[i], cuts[i])) {
            walk.push_back(piece);
            const auto start = std::find_if(walk.begin(), walk.end(), [&](const TopoDS_Edge &edge) {
                return TopExp::FirstVertex(edge, true).IsSame(TopExp::LastVertex(piece, true));
            });
            if (start == walk.end()) {
                continue;
            }
            TopoDS_Wire wire;
            BRep_Builder().MakeWire(wire);
            std::for_each(start, walk.end(),
                          [&](const TopoDS_Edge &edge) { BRep_Builder().Add(wire, edge); });
            walk.erase(start, walk.end());
            wire.Closed(true);
            editor.inherit(loop.wire, wire, false);
            lobes.emplace_back(wire, face);
            if (lobes.back().area() < 0) {
                lobes.back().wire.Reverse();
            }
        }
    }
    return walk.empty() ? lobes : std::vector<Outline>();
}

bool reaches_into(const Outline &loop, const Outline &other) {
    return std::any_of(loop.chords.begin(), loop.chords.end(), [&](const Chord &chord) {
        return other.surrounds((chord.from.XY() + chord.to.XY()) / 2);
    });
}

// None unless the lobes lie side by side, and each other loop is a hole in one of them.
std::vector<TopoDS_Shape> faces_of_lobes(BodyEditor &editor, const TopoDS_Face &face,
                                         const std::vector<Outline> &lobes,
                                         const std::vector<Outline> &holes) {
    std::vector<TopoDS_Shape> faces;
    size_t placed = 0;
    for (const Outline &lobe : lobes) {
        TopoDS_Face made = TopoDS::Face(face.EmptyCopied());
        BRep_Builder().Add(made, lobe.wire);
        for (const Outline &hole : holes) {
            if (reaches_into(hole, lobe)) {
                const TopoDS_Shape wire = editor.copy(hole.wire).Oriented(hole.wire.Orientation());
                BRep_Builder().Add(made, hole.area() > 0 ? wire.Reversed() : wire);
                placed++;
            }
        }
        const bool overlaps = std::any_of(lobes.begin(), lobes.end(), [&](const Outline &other) {
            return &other != &lobe && reaches_into(lobe, other);
        });
        if (overlaps || !is_valid_face(made)) {
            return {};
        }
        faces.push_back(made);
    }
    return placed == holes.size() ? faces : std::vector<TopoDS_Shape>();
}

// Lobes meet in points only, so each needs a shell of its own.
void put_in_shells(BodyEditor &editor, const TopoDS_Shape &shell,
                   const std::vector<TopoDS_Shape> &faces) {
    const TopoDS_Shape old = all_of(shell.Oriented(TopAbs_FORWARD), TopAbs_FACE)[0];
    std::vector<TopoDS_Shape> shells;
    for (const TopoDS_Shape &face : faces) {
        TopoDS_Shell made;
        BRep_Builder().MakeShell(made);
        BRep_Builder().Add(made, face.Oriented(old.Orientation()));
        shells.push_back(made);
    }
    editor.replace(shell, shells);
}

} // namespace

bool split_crossed_loop(StepContext &context, BodyEditor &editor, const TopoDS_Face &face,
                        const TopTools_ListOfShape &shells) {
    std::vector<Outline> loops = outlines(face);
    for (auto loop = loops.begin(); loop != loops.end(); ++loop) {
        const Cuts cuts = find_cuts(face, *loop);
        if (cuts.empty() || is_valid_face(face)) {
            continue;
        }
        std::vector<TopoDS_Shape> faces;
        if (shells.IsEmpty() || (shells.Extent() == 1 && shells.First().NbChildren() == 1)) {
            const std::vector<Outline> lobes = lobes_of(editor, face, *loop, cuts);
            loops.erase(loop);
            faces = faces_of_lobes(editor, face, lobes, loops);
        }
        if (faces.empty()) {
            context.unrepaired.push_back(
                {"self_intersecting_loop",
                 {face},
                 "A boundary crosses itself. Its face has neighbours or lobes that overlap, so it "
                 "is not split."});
            return true;
        }
        editor.replace(face, faces);
        if (!shells.IsEmpty()) {
            put_in_shells(editor, shells.First(), faces);
        }
        context.changes.push_back({"loop_split",
                                   {face},
                                   "A face whose boundary crosses itself became " +
                                       std::to_string(faces.size()) + " faces."});
        return true;
    }
    return false;
}

} // namespace wsc::heal::refit
