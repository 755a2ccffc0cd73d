#include "adaptor/occt/diagnose/sampled_face.hpp"

#include <algorithm>

#include "adaptor/occt/diagnose/box_index.hpp"

namespace wsc::diagnose {
namespace {

// A loop that runs each of its edges there and back has no direction.
bool is_slit(const Loop &loop) {
    return std::all_of(loop.coedges.begin(), loop.coedges.end(), [&](const Coedge &coedge) {
        const wsc_coedge *partner = wsc_partner_of(coedge.brep);
        return partner && partner->loop == loop.brep;
    });
}

void read_rings(Face &face) {
    double widest = -1;
    bool has_winding_ring = false;
    for (size_t i = 0; i < face.domain().ring_count; i++) {
        const wsc_ring &ring = face.domain().rings[i];
        if (!ring.loop) {
            continue;
        }
        Loop &loop = face.loops[size_t(ring.loop - face.brep->loops)];
        loop.is_reversed = !wsc_is_as_directed(ring.loop) && !is_slit(loop);
        const double size = wsc_interval_length(ring.range[0]) * wsc_interval_length(ring.range[1]);
        if (ring.turns[0] != 0 || ring.turns[1] != 0) {
            face.loops_reversed = loop.is_reversed && (!has_winding_ring || face.loops_reversed);
            has_winding_ring = true;
        } else if (!has_winding_ring && size > widest) {
            face.loops_reversed = loop.is_reversed;
            widest = size;
        }
        for (const wsc_ring_segment *each = ring.segments; each < ring.segments + ring.count;
             each++) {
            if (const Coedge *coedge = each->coedge ? face.find(*each->coedge) : nullptr) {
                loop.coedges[size_t(coedge - loop.coedges.data())].segments.push_back(each);
            }
        }
    }
}

// Cuts the domain with `count` parameter lines, and visits each stretch within it.
template <typename Visit> void scan(const wsc_domain &domain, int count, Visit visit) {
    Arena arena;
    for (int line = 0; line < count; line++) {
        const double fraction = (line + 0.4937) / count; // avoids round ones
        const double at = wsc_interval_at(domain.range[domain.along], fraction);
        const wsc_hatches hatches = wsc_hatch_domain(&arena, &domain, at);
        std::for_each(hatches.items, hatches.items + hatches.count,
                      [&](const wsc_hatch &hatch) { visit(at, hatch); });
    }
}

double hatched_area(const wsc_domain &domain, int lines, bool backward_only) {
    constexpr int steps = 8;
    double sum = 0;
    scan(domain, lines, [&](double at, const wsc_hatch &hatch) {
        for (int i = 0; i < steps && (hatch.winding < 0 || !backward_only); i++) {
            const double across = wsc_interval_at(hatch.across, (i + 0.5) / steps);
            wsc_surface_point here;
            wsc_surface_derivatives(domain.surface, uv_with(domain.along, at, across), 1, &here);
            sum += vec3_length(vec3_cross(here.u, here.v)) * wsc_interval_length(hatch.across);
        }
    });
    return sum * wsc_interval_length(domain.range[domain.along]) / (lines * steps);
}

// The lobes of a loop that crosses itself cancel in Green's theorem, so they are summed in strips.
void measure_lobes(Face &face) {
    double noise = 0;
    for (const Loop &loop : face.loops) {
        for (const Coedge &coedge : loop.coedges) {
            noise += (face.domain().gap + pole_size) * coedge.brep->edge->size;
        }
    }
    if (hatched_area(face.domain(), 8, true) > std::max(2 * noise, face.area / 10)) {
        face.area = hatched_area(face.domain(), 512, false);
        face.loops_reversed = false;
    }
}

void find_inside(Face &face) {
    constexpr size_t most = 12;
    std::vector<std::pair<double, wsc_uv>> found;
    scan(face.domain(), 4, [&](double at, const wsc_hatch &hatch) {
        for (const double fraction : {0.27, 0.71}) {
            found.emplace_back(
                wsc_interval_length(hatch.across),
                uv_with(face.domain().along, at, wsc_interval_at(hatch.across, fraction)));
        }
    });
    std::stable_sort(found.begin(), found.end(),
                     [](const auto &a, const auto &b) { return a.first > b.first; });
    for (size_t i = 0; i < found.size() && i < most && found[i].first >= found[0].first / 50; i++) {
        face.inside.push_back(found[i].second);
    }
}

// The edges' boxes miss the bulge of a face.
void widen_box(Face &face) {
    static const wsc_vec3 directions[] = {{1, 0, 0},  {0, 1, 0},  {0, 0, 1},
                                          {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}};
    const auto [low, high] = wsc_box_widened(face.box, face.domain().gap);
    double reach[] = {high.x, high.y, high.z, -low.x, -low.y, -low.z};
    const wsc_extent extent{directions, reach, std::size(reach)};
    wsc_extend_by_face(&extent, &face.domain());
    face.box = {{-reach[3], -reach[4], -reach[5]}, {reach[0], reach[1], reach[2]}};
}

} // namespace

const Coedge *Face::find(const wsc_coedge &coedge) const {
    const std::vector<Coedge> &all = loops[size_t(coedge.loop - brep->loops)].coedges;
    const auto found = std::partition_point(
        all.begin(), all.end(), [&](const Coedge &each) { return each.brep < &coedge; });
    return found != all.end() && found->brep == &coedge ? &*found : nullptr;
}

void measure_face(Face &face, const wsc_measuring_frame &frame) {
    face.problem = face.domain().problem;
    if (face.problem) {
        return;
    }
    wsc_integrals sum;
    wsc_integrate_face(&frame, &face.domain(), &sum);
    if (!std::isfinite(sum.of[WSC_AREA] + sum.of[WSC_FLUX])) {
        face.problem = "The surface cannot be evaluated everywhere on the face.";
        return;
    }
    face.measured = true;
    face.area = std::abs(sum.of[WSC_AREA]);
    face.volume = wsc_volume_of(&frame, &sum) * (face.brep->is_outward ? 1 : -1);
    read_rings(face);
    measure_lobes(face);
    find_inside(face);
    widen_box(face);
}

bool has_face_on_left(const wsc_coedge &coedge) {
    const wsc_brep_loop &loop = *coedge.loop;
    return coedge.is_forward == (loop.side != 0 ? loop.side > 0 : loop.face->same_sense);
}

wsc_projection project_coedge(const Face &face, const Coedge &coedge, double t) {
    const wsc_vec3 point = wsc_curve_point(coedge.brep->edge->curve, t);
    if (coedge.segments.empty()) {
        return wsc_surface_project(face.surface(), point, WSC_FILE_GAP);
    }
    const wsc_ring_segment &segment = **std::partition_point(
        coedge.segments.begin(), coedge.segments.end() - 1, [&](const wsc_ring_segment *each) {
            return (each->run.to < t) == (each->run.from < each->run.to);
        });
    const double fraction = (t - segment.run.from) / (segment.run.to - segment.run.from);
    return wsc_surface_project_near(face.surface(), point, {},
                                    wsc_segment_estimate(&segment, wsc_clamp(fraction, {0, 1})));
}

std::optional<double> distance_above(const Face &face, wsc_vec3 point, double max_distance) {
    if (distance_to_box(face.box, point) >= max_distance) {
        return {};
    }
    const wsc_projection found =
        wsc_surface_project(face.surface(), point, std::min(max_distance, WSC_JOINT_GAP));
    const double distance = vec3_length(found.away);
    return distance < max_distance && wsc_domain_contains(&face.domain(), found.uv)
               ? std::optional(distance)
               : std::nullopt;
}

wsc_surface_point tangents_at(const Face &face, wsc_uv uv) {
    wsc_surface_point at;
    wsc_surface_derivatives(face.surface(), uv, 1, &at);
    return at;
}

wsc_vec3 point_on(const Face &face, wsc_uv uv) {
    return wsc_surface_at(face.surface(), uv);
}

wsc_vec3 point_in(const Face &face) {
    if (!face.inside.empty()) {
        return point_on(face, face.inside.front());
    }
    for (const Loop &loop : face.loops) {
        if (!loop.coedges.empty()) {
            return loop.coedges.front().brep->edge->start;
        }
    }
    return {};
}

std::optional<wsc_vec3> normal_at(const Face &face, wsc_uv uv) {
    const wsc_vec3 normal = wsc_surface_normal(face.surface(), uv);
    return vec3_square(normal) > 0 ? std::optional(normal) : std::nullopt;
}

} // namespace wsc::diagnose
