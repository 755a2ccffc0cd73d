#include "adaptor/occt/diagnose/sampling.hpp"

#include <GeomAdaptor_Curve.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Precision.hxx>

#include <algorithm>
#include <unordered_set>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/curve_search.hpp"
#include "adaptor/occt/diagnose/sampled_topology.hpp"
#include "adaptor/occt/diagnose/uv_region.hpp"
#include "adaptor/occt/space.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc::diagnose {
namespace {

// Every second sample is halfway between its neighbours, and a parabola through the three is close
// to the curve.
class Sampler {
public:
    explicit Sampler(Edge &edge) : edge_(edge), curve_(edge.curve) {}

    void sample(int least_arcs) {
        const bool backwards = edge_.knots[0] > edge_.knots[1];
        const std::vector<double> spans =
            spans_of(curve_, finite(edge_.knots[backwards]), finite(edge_.knots[!backwards]));
        const double range = spans.back() - spans.front();
        const bool is_conic =
            curve_.GetType() == GeomAbs_Circle || curve_.GetType() == GeomAbs_Ellipse;
        const double wanted = is_conic ? std::min(range / (M_PI / 8), 64.0) : 1;
        const auto arcs = static_cast<size_t>(
            std::ceil(std::max<double>(wanted - WSC_RELATIVE_NEGLIGIBLE, least_arcs) /
                      double(spans.size() - 1)));
        edge_.knots.clear();
        add(at(spans[0]));
        for (size_t i = 1; i < spans.size(); i++) {
            for (size_t k = 1; k <= arcs; k++) {
                const Sample start{edge_.knots.back(), edge_.samples.back()};
                const Sample end =
                    at(spans[i] - (spans[i] - spans[i - 1]) * double(arcs - k) / double(arcs));
                add_arc(start, at((start.t + end.t) / 2), end, 0);
            }
        }
        if (curve_.GetType() == GeomAbs_Circle) {
            edge_.length = range * curve_.Circle().Radius();
        }
        if (backwards) {
            std::reverse(edge_.knots.begin(), edge_.knots.end());
            std::reverse(edge_.samples.begin(), edge_.samples.end());
        }
        finite(edge_.length);
        edge_.box.Enlarge(edge_.sag);
    }

private:
    struct Sample {
        double t;
        gp_Pnt point;
    };

    Sample at(double t) const {
        return {t, curve_.Value(t)};
    }

    void add(const Sample &sample) {
        edge_.knots.push_back(sample.t);
        edge_.samples.push_back(sample.point);
        edge_.box.Add(sample.point);
    }

    static double height(const Sample &start, const Sample &middle, const Sample &end) {
        const gp_Vec chord(start.point, end.point);
        const gp_Vec rise(start.point, middle.point);
        return chord.Magnitude() > 0 ? rise.CrossMagnitude(chord) / chord.Magnitude()
                                     : rise.Magnitude();
    }

    void add_half(const Sample &start, const Sample &middle, const Sample &end) {
        const double two = start.point.Distance(middle.point) + middle.point.Distance(end.point);
        edge_.length += two + (two - start.point.Distance(end.point)) / 3;
        edge_.sag = std::max(edge_.sag, 1.25 * height(start, middle, end));
        add(end);
    }

    void add_arc(const Sample &start, const Sample &middle, const Sample &end, int depth) {
        constexpr int deepest = 7;
        const Sample early = at((start.t + middle.t) / 2);
        const Sample late = at((middle.t + end.t) / 2);
        const auto miss = [&](const Sample &quarter, const Sample &near, const Sample &far) {
            return quarter.point.Distance(
                (near.point.XYZ() * 3 + middle.point.XYZ() * 6 - far.point.XYZ()) / 8);
        };
        const double allowed = 0.002 * start.point.Distance(end.point) + WSC_LENGTH_NEGLIGIBLE;
        if (depth < deepest &&
            (height(start, middle, end) > 26 * allowed ||
             std::max(miss(early, start, end), miss(late, end, start)) > allowed)) {
            add_arc(start, early, middle, depth + 1);
            add_arc(middle, late, end, depth + 1);
        } else {
            add_half(start, early, middle);
            add_half(middle, late, end);
        }
    }

    Edge &edge_;
    GeomAdaptor_Curve curve_;
};

template <typename Visit> void for_each_coedge(const Face &face, Visit visit) {
    for (const Loop &loop : face.loops) {
        std::for_each(loop.coedges.begin(), loop.coedges.end(), visit);
    }
}

// A straight edge can still wander through the parameters of a free-form surface.
void sample_edges(SampledPart &sampled) {
    std::vector<int> least_arcs(sampled.edges.size(), 1);
    for (Face &face : sampled.faces) {
        while (const auto cut = Handle(Geom_RectangularTrimmedSurface)::DownCast(face.surface)) {
            face.surface = cut->BasisSurface();
        }
        if (face.surface && GeomAdaptor_Surface(face.surface).GetType() > GeomAbs_Torus) {
            for_each_coedge(face, [&](const Coedge &coedge) { least_arcs[coedge.edge] = 4; });
        }
    }
    for (size_t i = 0; i < sampled.edges.size(); i++) {
        Edge &edge = sampled.edges[i];
        if (edge.curve.IsNull() || !attempt([&] { Sampler(edge).sample(least_arcs[i]); })) {
            edge.curve.Nullify();
            edge.knots.clear();
            edge.samples.clear();
        }
    }
}

bool is_at_pole(const UvDomain &domain, const Edge &edge) {
    const auto is_there = [&](const std::optional<gp_Pnt> &pole) {
        return pole && pole->Distance(edge.samples[0]) < 10 * pole_size;
    };
    return edge.curve && edge.length < 2 * pole_size &&
           (is_there(domain.axis(0).poles[0]) || is_there(domain.axis(0).poles[1]) ||
            is_there(domain.axis(1).poles[0]) || is_there(domain.axis(1).poles[1]));
}

void make_domain(const SampledPart &sampled, Face &face, std::vector<bool> &at_pole) {
    std::vector<gp_Pnt> boundary;
    for_each_coedge(face, [&](const Coedge &coedge) {
        const Edge &edge = sampled.edges[coedge.edge];
        boundary.insert(boundary.end(), edge.samples.begin(), edge.samples.end());
        face.box.Add(edge.box);
        if (edge.curve.IsNull()) {
            face.problem = "The curve of one of the face's edges is ill-defined.";
        }
    });
    if (face.surface.IsNull() ||
        !attempt([&] { face.domain = std::make_shared<UvDomain>(face.surface, boundary); })) {
        face.problem = "The face's surface is ill-defined.";
        return;
    }
    for_each_coedge(face, [&](const Coedge &coedge) {
        if (is_at_pole(*face.domain, sampled.edges[coedge.edge])) {
            at_pole[coedge.edge] = true;
        }
    });
}

void drop_edges(SampledPart &sampled, const std::vector<bool> &dropped) {
    std::vector<size_t> places;
    std::vector<Edge> kept;
    for (size_t i = 0; i < dropped.size(); i++) {
        places.push_back(kept.size());
        if (!dropped[i]) {
            kept.push_back(std::move(sampled.edges[i]));
        }
    }
    sampled.edges = std::move(kept);
    for (Face &face : sampled.faces) {
        for (Loop &loop : face.loops) {
            const auto is_dropped = [&](const Coedge &coedge) { return dropped[coedge.edge]; };
            loop.coedges.erase(std::remove_if(loop.coedges.begin(), loop.coedges.end(), is_dropped),
                               loop.coedges.end());
            for (Coedge &coedge : loop.coedges) {
                coedge.edge = places[coedge.edge];
            }
        }
    }
}

void list_uses(SampledPart &sampled) {
    for (size_t i = 0; i < sampled.faces.size(); i++) {
        const Face &face = sampled.faces[i];
        for (size_t loop = 0; loop < face.loops.size(); loop++) {
            for (size_t k = 0; k < face.loops[loop].coedges.size(); k++) {
                const Coedge &coedge = face.loops[loop].coedges[k];
                sampled.edges[coedge.edge].uses.push_back(
                    {i, coedge.forward == (face.same_sense == face.outward), loop, k});
            }
        }
    }
}

// Makes the loops run with the face on their left. Returns whether any was reversed.
bool direct_loops(Face &face) {
    bool turned = false;
    for (const Ring &ring : face.region->rings) {
        if (ring.loop != none && (ring.side > 0) != face.same_sense) {
            reverse(face.loops[ring.loop]);
            turned = true;
        }
    }
    return turned;
}

// The edges' boxes miss the bulge of a face.
void widen_box(Face &face) {
    constexpr int steps = 6;
    Bnd_Box inner;
    double bulge = 0;
    const gp_XY cell((face.u_max - face.u_min) / steps, (face.v_max - face.v_min) / steps);
    for (int i = 0; i < steps; i++) {
        for (int k = 0; k < steps; k++) {
            const gp_XY uv(face.u_min + (i + 0.5) * cell.X(), face.v_min + (k + 0.5) * cell.Y());
            if (contains({}, face, uv)) {
                const gp_Pnt point = face.domain->point(uv);
                const gp_XYZ chord = face.domain->point(uv + cell / 2).XYZ() +
                                     face.domain->point(uv - cell / 2).XYZ();
                inner.Add(point);
                bulge = std::max(bulge, point.Distance(chord / 2));
            }
        }
    }
    if (!inner.IsVoid()) {
        face.box.Add(inner);
        face.box.Enlarge(bulge);
    }
}

void measure(const SampledPart &sampled, Face &face) {
    const auto work = [&] { measure_face(sampled, face, trace_loops(sampled, face), false); };
    const bool done = attempt([&] {
        work();
        if (face.measured && face.undirected && direct_loops(face)) {
            work();
            face.loops_reversed = false;
        }
        const GeomAbs_SurfaceType kind = GeomAdaptor_Surface(face.surface).GetType();
        if (face.measured && kind > GeomAbs_Cylinder) {
            widen_box(face);
        }
    });
    face.measured = face.measured && done;
    if (!face.measured && !face.problem) {
        face.problem = "The face's boundary could not be followed on its surface.";
    }
}

gp_Vec outward_at(const SampledPart &sampled, const EdgeUse &use) {
    const Face &face = sampled.faces[use.face];
    const std::vector<gp_Pnt2d> &uv = face.loops[use.loop].coedges[use.coedge].uv;
    const Tangents at = face.domain->tangents(uv[uv.size() / 2]);
    return at.u.Crossed(at.v) * (face.outward ? 1 : -1);
}

// A loop on a sphere or a torus bounds two regions. If the chosen region folds back on most of the
// face's neighbours, the file means the other region and has the sense reversed.
void reconsider_side(SampledPart &sampled, size_t index) {
    Face &face = sampled.faces[index];
    int folds = 0;
    for_each_coedge(face, [&](const Coedge &coedge) {
        const std::vector<EdgeUse> &uses = sampled.edges[coedge.edge].uses;
        if (uses.size() == 2 && uses[0].face != uses[1].face &&
            sampled.faces[uses[0].face].measured && sampled.faces[uses[1].face].measured) {
            const gp_Vec one = outward_at(sampled, uses[0]);
            const gp_Vec other = outward_at(sampled, uses[1]);
            folds += one.Dot(other) < -0.99 * one.Magnitude() * other.Magnitude() ? 2 : -1;
        }
    });
    if (folds > 0) {
        Face turned = face;
        measure_face(sampled, turned, trace_loops(sampled, turned), true);
        if (turned.area < face.area) {
            face = std::move(turned);
        }
    }
}

void complete(SampledPart &sampled, bool measures_faces) {
    sample_edges(sampled);
    std::vector<bool> at_pole(sampled.edges.size());
    for (Face &face : sampled.faces) {
        make_domain(sampled, face, at_pole);
    }
    drop_edges(sampled, at_pole);
    for (Face &face : sampled.faces) {
        if (measures_faces && !face.problem) {
            measure(sampled, face);
        }
    }
    list_uses(sampled);
    for (size_t i = 0; i < sampled.faces.size(); i++) {
        if (sampled.faces[i].measured && is_on_closed_surface(sampled.faces[i])) {
            attempt([&] { reconsider_side(sampled, i); });
        }
    }
}

void list_parts(const wsc_part *part, std::unordered_set<const wsc_part *> &seen,
                std::vector<const wsc_part *> &parts) {
    if (seen.insert(part).second) {
        parts.push_back(part);
        for (size_t i = 0; i < part->occurrence_count; i++) {
            list_parts(part->occurrences[i].part, seen, parts);
        }
    }
}

// The warnings merge into one, whose place is the first such item.
void warn_of_unchecked_items(wsc_model *model, const SampledPart &sampled) {
    for (size_t i = 0; i < sampled.part->item_count; i++) {
        const wsc_item &item = sampled.part->items[i];
        const auto is_it = [&](const Shell &shell) { return shell.id == item.entity.id; };
        const bool is_unchecked =
            item.kind == WSC_ITEM_EDGES || item.kind == WSC_ITEM_CURVE ||
            item.kind == WSC_ITEM_POINT ||
            (item.kind == WSC_ITEM_SURFACE &&
             std::none_of(sampled.shells.begin(), sampled.shells.end(), is_it));
        if (is_unchecked && !item.supplemental) {
            wsc_warn(model, WSC_WARNING_NOT_CARRIED, {item.entity.id, 0},
                     "A curve, point or endless surface that belongs to no face is not checked.");
        }
    }
}

} // namespace

size_t add_edge(SampledPart &sampled, const char *id, const Run &run) {
    Edge &edge = sampled.edges.emplace_back();
    edge.id = id;
    if (run.curve) {
        attempt([&] {
            edge.start_vertex = run.curve->Value(run.from);
            edge.end_vertex = run.curve->Value(run.to);
            edge.curve = run.curve;
            edge.knots = {run.from, run.to};
        });
    }
    return sampled.edges.size() - 1;
}

Face &add_face(SampledPart &sampled, const char *id, bool same_sense, bool outward) {
    sampled.shells.back().faces.push_back(sampled.faces.size());
    Face &face = sampled.faces.emplace_back();
    face.id = id;
    face.same_sense = same_sense;
    face.outward = outward;
    face.shell = sampled.shells.size() - 1;
    return face;
}

void add_natural_boundary(SampledPart &sampled, Face &face) {
    double u[2];
    double v[2];
    if (face.surface.IsNull()) {
        return;
    }
    face.surface->Bounds(u[0], u[1], v[0], v[1]);
    if (Precision::IsInfinite(u[1] - u[0]) || Precision::IsInfinite(v[1] - v[0])) {
        return;
    }
    const auto side = [&](bool along_u, int end) {
        Run run{};
        attempt([&] {
            run = along_u ? Run{face.surface->VIso(v[end]), u[0], u[1]}
                          : Run{face.surface->UIso(u[end]), v[0], v[1]};
        });
        return add_edge(sampled, face.id, run);
    };
    const size_t bottom = side(true, 0);
    const size_t right = side(false, 1);
    const size_t top = face.surface->IsVClosed() ? bottom : side(true, 1);
    const size_t left = face.surface->IsUClosed() ? right : side(false, 0);
    Loop loop{face.id,
              {{bottom, true, {}, {}},
               {right, true, {}, {}},
               {top, false, {}, {}},
               {left, false, {}, {}}}};
    if (!face.same_sense) {
        reverse(loop);
    }
    face.loops.push_back(std::move(loop));
}

void reverse(Loop &loop) {
    std::reverse(loop.coedges.begin(), loop.coedges.end());
    for (Coedge &coedge : loop.coedges) {
        coedge.forward = !coedge.forward;
    }
}

std::vector<SampledPart> sample_parts(wsc_kernel &kernel, bool measures_faces,
                                      bool warns_of_unchecked_items) {
    std::unordered_set<const wsc_part *> seen;
    std::vector<const wsc_part *> parts;
    list_parts(kernel.model->root, seen, parts);
    const bool is_direct = kernel.model->source.reader == WSC_READER_DIRECT;
    std::vector<SampledPart> sampled_parts;
    for (const wsc_part *part : parts) {
        SampledPart sampled =
            is_direct ? collect_from_items(*part) : collect_from_shapes(kernel, *part);
        if (warns_of_unchecked_items) {
            warn_of_unchecked_items(kernel.model, sampled);
        }
        if (!sampled.faces.empty()) {
            complete(sampled, measures_faces);
            sampled_parts.push_back(std::move(sampled));
        }
    }
    return sampled_parts;
}

} // namespace wsc::diagnose
