// Holes that cross no boundary and are misplaced all the same: outside the face, or in another
// hole.
#include <Bnd_Box2d.hxx>
#include <GeomAdaptor_Surface.hxx>

#include <algorithm>

#include "adaptor/occt/diagnose/checks.hpp"

namespace wsc::diagnose {
namespace {

struct FlatLoop {
    const Loop *loop;
    std::vector<gp_Pnt2d> points;
    Bnd_Box2d box;
    double left = 0, right = 0;
};

std::vector<FlatLoop> flat_loops(const Face &face) {
    std::vector<FlatLoop> loops;
    for (const Loop &loop : face.loops) {
        FlatLoop flat{&loop, {}, {}};
        for (const Coedge &coedge : loop.coedges) {
            if (coedge.forward) {
                flat.points.insert(flat.points.end(), coedge.uv.begin(), coedge.uv.end());
            } else {
                flat.points.insert(flat.points.end(), coedge.uv.rbegin(), coedge.uv.rend());
            }
        }
        for (const gp_Pnt2d &point : flat.points) {
            flat.box.Add(point);
        }
        if (flat.points.size() > 2) {
            double bottom = 0;
            double top = 0;
            flat.box.Get(flat.left, bottom, flat.right, top);
            loops.push_back(std::move(flat));
        }
    }
    return loops;
}

bool encloses(const FlatLoop &loop, const gp_Pnt2d &point) {
    bool inside = false;
    for (size_t i = 0; !loop.box.IsOut(point) && i < loop.points.size(); i++) {
        const gp_Pnt2d &a = loop.points[i];
        const gp_Pnt2d &b = loop.points[(i + 1) % loop.points.size()];
        if ((a.Y() > point.Y()) != (b.Y() > point.Y()) &&
            point.X() < a.X() + (point.Y() - a.Y()) / (b.Y() - a.Y()) * (b.X() - a.X())) {
            inside = !inside;
        }
    }
    return inside;
}

// Tests every point: a loop that is partly inside touches or crosses the other loop, and
// find_overlaps() reports that.
bool lies_wholly(const FlatLoop &loop, bool inside, const FlatLoop &other) {
    return std::all_of(loop.points.begin(), loop.points.end(),
                       [&](const gp_Pnt2d &point) { return encloses(other, point) == inside; });
}

void check_flat_face(const SampledPart &sampled, const Face &face, wsc_diagnosis &diagnosis) {
    std::vector<FlatLoop> holes = flat_loops(face);
    if (holes.size() < 2) {
        return;
    }
    const auto widest =
        std::max_element(holes.begin(), holes.end(), [](const auto &a, const auto &b) {
            return a.box.SquareExtent() < b.box.SquareExtent();
        });
    const FlatLoop outer = std::move(*widest);
    holes.erase(widest);
    const auto report = [&](const FlatLoop &hole, const char *message) {
        record_measure(diagnosis, WSC_CHECK_SELF_INTERSECTING_LOOP, sampled,
                       {face.id, hole.loop->id},
                       face.surface->Value(hole.points[0].X(), hole.points[0].Y()),
                       hole.right - hole.left, message);
    };
    std::sort(holes.begin(), holes.end(),
              [](const auto &a, const auto &b) { return a.left < b.left; });
    for (size_t i = 0; i < holes.size(); i++) {
        if (lies_wholly(holes[i], false, outer)) {
            report(holes[i], "A hole lies outside the face's outer loop.");
        }
        for (size_t k = i + 1; k < holes.size() && holes[k].left < holes[i].right; k++) {
            if (lies_wholly(holes[k], true, holes[i])) {
                report(holes[k], "A hole lies within another hole of the face.");
            }
        }
    }
}

} // namespace

void check_nesting(const SampledPart &sampled, wsc_diagnosis &diagnosis) {
    for (const Face &face : sampled.faces) {
        if (diagnosis.plan.runs[WSC_CHECK_SELF_INTERSECTING_LOOP] && face.loops.size() > 1 &&
            face.surface && GeomAdaptor_Surface(face.surface).GetType() == GeomAbs_Plane) {
            check_flat_face(sampled, face, diagnosis);
        }
    }
}

} // namespace wsc::diagnose
