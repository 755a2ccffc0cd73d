// Collects a SampledPart's topology from the model's own items.
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <Precision.hxx>

#include <algorithm>
#include <array>
#include <map>
#include <unordered_map>

#include "adaptor/occt/diagnose/sampled_topology.hpp"
#include "adaptor/occt/space.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc::diagnose {
namespace {

using Corner = std::array<double, 3>;

Corner corner_of(const wsc_polyline &polygon, size_t index) {
    const double *xyz = polygon.points + 3 * (index % polygon.point_count);
    return {xyz[0], xyz[1], xyz[2]};
}

gp_Pnt point_of(const Corner &corner) {
    return {corner[0], corner[1], corner[2]};
}

// The mean plane of the largest polygon, which runs anticlockwise on it.
Handle(Geom_Surface) plane_of(const wsc_face &face) {
    gp_XYZ normal;
    gp_XYZ centre;
    for (size_t i = 0; i < face.bound_count; i++) {
        const wsc_loop &loop = *face.bounds[i].loop;
        gp_XYZ area;
        gp_XYZ sum;
        const auto at = [&](size_t k) { return point_of(corner_of(loop.polygon, k)).XYZ(); };
        for (size_t k = 0; loop.kind == WSC_LOOP_POLYGON && k < loop.polygon.point_count; k++) {
            area += (at(k) - at(0)).Crossed(at(k + 1) - at(0));
            sum += at(k);
        }
        if (area.Modulus() > normal.Modulus()) {
            normal = face.bounds[i].orientation == face.same_sense ? area : area.Reversed();
            centre = sum / double(loop.polygon.point_count);
        }
    }
    return normal.Modulus() > 0 ? new Geom_Plane(centre, normal) : nullptr;
}

const char *spline_id(const wsc_surface *surface) {
    switch (surface->kind) {
    case WSC_SURFACE_TRIMMED:
        return spline_id(surface->trimmed.basis);
    case WSC_SURFACE_CURVE_BOUNDED:
        return spline_id(surface->bounded.basis);
    default:
        return surface->kind == WSC_SURFACE_SPLINE ? surface->entity.id : nullptr;
    }
}

class ItemCollector {
public:
    explicit ItemCollector(SampledPart &sampled) : sampled_(sampled) {}

    void add(const wsc_item &item) {
        if (item.kind == WSC_ITEM_SOLID) {
            add_shell(item.solid->outer, item.solid->entity.id, false);
            for (size_t i = 0; i < item.solid->void_count; i++) {
                add_shell(item.solid->voids[i], item.solid->entity.id, true);
            }
        } else if (item.kind == WSC_ITEM_SHELL) {
            add_shell({item.shell, true}, nullptr, false);
        } else if (item.kind == WSC_ITEM_SURFACE) {
            add_lone_surface(*item.surface, item.entity.id);
        }
    }

private:
    void set_surface(Face &face, const wsc_surface &surface) {
        const auto [entry, is_new] = surfaces_.try_emplace(&surface);
        Handle(Geom_Surface) &made = entry->second;
        if (is_new) {
            attempt([&] { made = to_kernel(surface); });
        }
        face.surface = made;
        face.surface_id = spline_id(&surface);
    }

    size_t edge_for(const wsc_edge &edge) {
        const auto [entry, is_new] = edges_.try_emplace(&edge, sampled_.edges.size());
        if (is_new) {
            const gp_Pnt start = to_kernel(edge.start->point);
            const gp_Pnt end = to_kernel(edge.end->point);
            Run run{};
            attempt(
                [&] { run = run_between(to_kernel(*edge.curve), start, end, edge.same_sense); });
            add_edge(sampled_, edge.entity.id, run);
            sampled_.edges.back().start_vertex = start;
            sampled_.edges.back().end_vertex = end;
        }
        return entry->second;
    }

    void add_sides(Loop &loop, const wsc_polyline &polygon) {
        for (size_t i = 0; i < polygon.point_count; i++) {
            const Corner from = corner_of(polygon, i);
            const Corner to = corner_of(polygon, i + 1);
            if (from == to) {
                continue;
            }
            const auto [entry, is_new] =
                sides_.try_emplace(std::minmax(from, to), sampled_.edges.size());
            if (is_new) {
                const gp_Pnt start = point_of(entry->first.first);
                const gp_Vec way(start, point_of(entry->first.second));
                Run run{};
                attempt([&] { run = {new Geom_Line(start, way), 0, way.Magnitude()}; });
                add_edge(sampled_, loop.id, run);
            }
            loop.coedges.push_back({entry->second, from < to, {}, {}});
        }
    }

    Loop loop_for(const wsc_bound &bound) {
        const wsc_loop &written = *bound.loop;
        Loop loop{written.entity.id, {}};
        if (written.kind == WSC_LOOP_POLYGON) {
            add_sides(loop, written.polygon);
        }
        for (size_t i = 0; written.kind == WSC_LOOP_EDGES && i < written.edges.count; i++) {
            const wsc_oriented_edge &use = written.edges.items[i];
            loop.coedges.push_back({edge_for(*use.edge), use.orientation, {}, {}});
        }
        if (!bound.orientation) {
            reverse(loop);
        }
        return loop;
    }

    void add_shell(const wsc_oriented_shell &use, const char *solid_id, bool is_void) {
        const wsc_shell &shell = *use.shell;
        sampled_.shells.push_back({shell.entity.id, solid_id, is_void, shell.closed, {}});
        edges_ = {};
        sides_.clear();
        for (size_t i = 0; i < shell.face_count; i++) {
            const wsc_face &written = *shell.faces[i].face;
            const bool as_it_is = shell.faces[i].orientation == use.orientation;
            Face &face = add_face(sampled_, written.entity.id, written.same_sense,
                                  written.same_sense == as_it_is);
            if (written.surface) {
                set_surface(face, *written.surface);
            } else {
                attempt([&] { face.surface = plane_of(written); });
            }
            for (size_t k = 0; k < written.bound_count; k++) {
                face.loops.push_back(loop_for(written.bounds[k]));
            }
            if (written.bound_count == 0) {
                add_natural_boundary(sampled_, face);
            }
        }
    }

    // Each segment is an edge, so that a gap between two stays.
    void add_segments(Loop &loop, const wsc_curve &curve, bool forward) {
        if (curve.kind == WSC_CURVE_COMPOSITE) {
            const size_t count = curve.composite.segment_count;
            for (size_t i = 0; i < count; i++) {
                const wsc_segment &segment = curve.composite.segments[forward ? i : count - 1 - i];
                add_segments(loop, *segment.curve, segment.same_sense == forward);
            }
            return;
        }
        Run run{};
        attempt([&] {
            const Handle(Geom_Curve) made = to_kernel(curve);
            if (!Precision::IsInfinite(made->LastParameter() - made->FirstParameter())) {
                run = {made, made->FirstParameter(), made->LastParameter()};
            }
        });
        loop.coedges.push_back({add_edge(sampled_, loop.id, run), forward, {}, {}});
    }

    void add_lone_surface(const wsc_surface &surface, const char *id) {
        const bool has_curves = surface.kind == WSC_SURFACE_CURVE_BOUNDED;
        sampled_.shells.push_back({id, nullptr, false, false, {}});
        Face &face = add_face(sampled_, id, true, true);
        set_surface(face, surface);
        face.undirected = has_curves;
        if (!has_curves || surface.bounded.implicit_outer) {
            add_natural_boundary(sampled_, face);
        }
        for (size_t i = 0; has_curves && i < surface.bounded.boundary_count; i++) {
            face.loops.push_back({id, {}});
            add_segments(face.loops.back(), *surface.bounded.boundaries[i], true);
        }
        if (face.surface && face.loops.empty()) { // unbounded, so reference geometry
            sampled_.faces.pop_back();
            sampled_.shells.pop_back();
        }
    }

    SampledPart &sampled_;
    std::unordered_map<const wsc_surface *, Handle(Geom_Surface)> surfaces_;
    std::unordered_map<const wsc_edge *, size_t> edges_;
    std::map<std::pair<Corner, Corner>, size_t> sides_;
};

} // namespace

SampledPart collect_from_items(const wsc_part &part) {
    SampledPart sampled{&part, {}, {}, {}};
    ItemCollector collector(sampled);
    for (size_t i = 0; i < part.item_count; i++) {
        if (!part.items[i].supplemental) {
            collector.add(part.items[i]);
        }
    }
    return sampled;
}

} // namespace wsc::diagnose
