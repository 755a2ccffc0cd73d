
#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>
#include <stdexcept>

#include "adaptor/occt/diagnose/checks.hpp"
#include "adaptor/occt/diagnose/surface_patch.hpp"

namespace wsc::diagnose {
namespace {

double side_length(const Patch &patch, size_t axis, double across) {
    const Basis &basis = patch.bases[axis];
    const std::vector<double> steps = basis.steps(basis.first, basis.last);
    double length = 0;
    for (size_t i = 1; i < steps.size(); i++) {
        const double half = (steps[i] - steps[i - 1]) / 2;
        for (const double node : {-2 * WSC_GAUSS_NODE, 2 * WSC_GAUSS_NODE}) {
            const Uv place = on_line(axis, steps[i - 1] + half * (1 + node), across);
            length += half * vec3_length(patch.at(place).tangents[axis]);
        }
    }
    return length;
}

// Whether the line of the patch is closed, or an arc whose axis runs through the pole.
bool goes_round(const Patch &patch, size_t axis, double across, wsc_vec3 pole) {
    const Basis &basis = patch.bases[axis];
    std::array<wsc_vec3, 5> points;
    for (size_t i = 0; i < points.size(); i++) {
        const double along = basis.first + (basis.last - basis.first) * static_cast<double>(i) / 4;
        points[i] = vec3_subtract(patch.at(on_line(axis, along, across)).point, pole);
    }
    const wsc_vec3 a = vec3_subtract(points[0], points[2]);
    const wsc_vec3 b = vec3_subtract(points[4], points[2]);
    if (vec3_distance(a, b) < pole_size) {
        return vec3_length(a) > pole_size;
    }
    const wsc_vec3 normal = vec3_cross(a, b);
    if (vec3_length(normal) < WSC_RELATIVE_NEGLIGIBLE * vec3_square(a)) {
        return false;
    }
    const wsc_vec3 to_centre =
        vec3_scale(vec3_cross(vec3_combine(b, vec3_square(a), a, -vec3_square(b)), normal),
                   0.5 / vec3_square(normal));
    const wsc_vec3 centre = vec3_add(points[2], to_centre);
    const wsc_vec3 unit = vec3_unit(normal);
    const double radius = vec3_length(to_centre);
    const double slack = 0.005 * radius; // a polynomial only approaches a circle
    return vec3_length(vec3_cross(centre, unit)) < 4 * slack &&
           std::all_of(points.begin(), points.end(), [&](wsc_vec3 point) {
               return std::abs(vec3_distance(point, centre) - radius) < slack &&
                      std::abs(vec3_dot(vec3_subtract(point, centre), unit)) < slack;
           });
}

Worst shortest_side(const Patch &patch) {
    Worst shortest{std::numeric_limits<double>::infinity(), {}};
    for (size_t axis = 0; axis < 2; axis++) {
        const Basis &along = patch.bases[axis];
        const Basis &across = patch.bases[1 - axis];
        for (const auto &[side, opposite] :
             {std::pair(across.first, across.last), std::pair(across.last, across.first)}) {
            const double length = side_length(patch, axis, side);
            const wsc_vec3 middle =
                patch.at(on_line(axis, (along.first + along.last) / 2, side)).point;
            const bool is_pole = length < pole_size &&
                                 goes_round(patch, axis, side + 0.1 * (opposite - side), middle) &&
                                 goes_round(patch, axis, side + 0.4 * (opposite - side), middle);
            if (length < shortest.value && !is_pole) {
                shortest = {length, middle};
            }
        }
    }
    return shortest;
}

// The angle between the normals of the face on either side of the place; none on the face's
// boundary.
std::optional<double> turn_across(const Patch &patch, const Sample &place, size_t axis) {
    Sample before;
    Sample after;
    return patch.step_away(place, axis, -1, before) && patch.step_away(place, axis, 1, after)
               ? std::optional(turn(before.normal, after.normal))
               : std::nullopt;
}

// Closes in on where the normal turns most between two places. A bend then fades; a fold stays.
void follow_turn(const Patch &patch, size_t axis, const Sample &from, const Sample &to,
                 double threshold, Worst &worst) {
    const auto halfway = [&](const Sample &a, const Sample &b) {
        return patch.at(on_line(axis, (a.uv[axis] + b.uv[axis]) / 2, a.uv[1 - axis]));
    };
    // Round an apex, places that are close in space are far apart on the surface.
    const double narrow = WSC_RELATIVE_SMALL * (patch.high[axis] - patch.low[axis]);
    std::array<Sample, 3> window{from, halfway(from, to), to};
    for (int round = 0; round < 40; round++) {
        const auto &[a, middle, b] = window;
        if (b.uv[axis] - a.uv[axis] < narrow &&
            vec3_distance(a.point, middle.point) + vec3_distance(middle.point, b.point) <
                neighbourhood) {
            break;
        }
        // The halves overlap, so that no fold is cut in two.
        const std::array<Sample, 5> places{a, halfway(a, middle), middle, halfway(middle, b), b};
        size_t best = 1;
        for (const size_t start : {0U, 2U}) {
            if (turn(places[start].normal, places[start + 2].normal) >
                turn(places[best].normal, places[best + 2].normal)) {
                best = start;
            }
        }
        window = {places[best], places[best + 1], places[best + 2]};
    }
    const double angle = turn(window[0].normal, window[2].normal);
    if (angle > worst.value && patch.uses(window[1].uv) &&
        (angle <= threshold || turn_across(patch, window[1], axis) > threshold)) {
        worst = {angle, window[1].point};
    }
}

Worst find_fold(const Patch &patch, const Grid &grid, double threshold) {
    const double suspect_cosine = std::cos(std::min(threshold, M_PI) / 2);
    Worst worst;
    for (size_t axis = 0; axis < 2; axis++) {
        std::array<const Sample *, 2> sharpest{};
        double least_cosine = 1;
        for (size_t across = 0; across < grid.lines[1 - axis].size(); across++) {
            const Sample *previous = nullptr;
            for (size_t along = 0; along < grid.lines[axis].size(); along++) {
                const Sample &node = grid.at(axis, along, across);
                if (vec3_square(node.normal) == 0) {
                    continue;
                }
                const double cosine = previous ? vec3_dot(previous->normal, node.normal) : 1;
                if (previous && cosine < suspect_cosine) {
                    follow_turn(patch, axis, *previous, node, threshold, worst);
                } else if (cosine < least_cosine) {
                    least_cosine = cosine;
                    sharpest = {previous, &node};
                }
                previous = &node;
            }
        }
        if (sharpest[0]) { // for the statistics
            follow_turn(patch, axis, *sharpest[0], *sharpest[1], threshold, worst);
        }
    }
    return worst;
}

// Where the derivative vanishes at the knot, the normal is taken a little further off.
wsc_vec3 normal_beside(const Patch &patch, size_t axis, double knot, double room, double across) {
    wsc_vec3 normal{};
    for (const double fraction : {WSC_RELATIVE_RESOLUTION, WSC_RELATIVE_SMALL}) {
        if (vec3_square(normal) == 0) {
            normal = patch.at(on_line(axis, knot + fraction * room, across)).normal;
        }
    }
    return normal;
}

// An angle says nothing of spans that do not meet.
void refuse_jump(const Patch &patch, size_t axis, double knot, double across) {
    const double step = WSC_RELATIVE_ROUNDING * (patch.high[axis] - patch.low[axis]);
    const Sample before = patch.at(on_line(axis, knot - step, across));
    const Sample after = patch.at(on_line(axis, knot + step, across));
    if (vec3_distance(before.point, after.point) > WSC_FILE_GAP && patch.uses(after.uv)) {
        throw std::domain_error("The surface jumps at a knot.");
    }
}

Worst find_kink(const Patch &patch) {
    Worst worst;
    for (size_t axis = 0; axis < 2; axis++) {
        const Basis &basis = patch.bases[axis];
        const std::vector<double> steps = basis.steps(patch.low[axis], patch.high[axis]);
        const std::vector<double> lines =
            patch.bases[1 - axis].steps(patch.low[1 - axis], patch.high[1 - axis]);
        for (const double knot : basis.between(basis.corners, patch.low[axis], patch.high[axis])) {
            const auto step = std::lower_bound(steps.begin() + 1, steps.end() - 2, knot);
            for (size_t i = 1; i < lines.size(); i++) {
                const double across = (lines[i - 1] + lines[i]) / 2;
                if (basis.may_jump) {
                    refuse_jump(patch, axis, knot, across);
                }
                const double angle = turn(normal_beside(patch, axis, knot, step[-1] - knot, across),
                                          normal_beside(patch, axis, knot, step[1] - knot, across));
                if (angle > std::max(1.000001 * worst.value, WSC_ANGLE_NEGLIGIBLE)) {
                    const Sample place = patch.at(on_line(axis, knot, across));
                    if (turn_across(patch, place, axis)) {
                        worst = {angle, place.point};
                    }
                }
            }
        }
    }
    return worst;
}

class FaceChecks {
public:
    FaceChecks(const SampledPart &of_sampled, const Face &of_face, wsc_diagnosis &of_diagnosis)
        : sampled(of_sampled), face(of_face), diagnosis(of_diagnosis) {}

    void run() {
        attempt(WSC_CHECK_DEGENERATE_SURFACE, [&](const Patch &patch) {
            return face.surface()->kind == WSC_SURFACE_SPLINE ? Outcome(shortest_side(patch))
                                                              : std::nullopt;
        });
        attempt(WSC_CHECK_TWISTED_SURFACE, [&](const Patch &patch) {
            const double threshold = diagnosis.plan.thresholds[WSC_CHECK_TWISTED_SURFACE];
            return wsc_is_elementary(face.surface()) ? Worst{}
                                                     : find_fold(patch, grid(patch), threshold);
        });
        attempt(WSC_CHECK_SELF_INTERSECTING_SURFACE, [&](const Patch &patch) {
            const Worst pinch = find_second_sheet(sampled, face);
            return wsc_is_elementary(face.surface()) || pinch.value > neighbourhood
                       ? pinch
                       : find_crossing(patch, grid(patch));
        });
        attempt(WSC_CHECK_SURFACE_DISCONTINUITY, [&](const Patch &patch) {
            return degree(patch) > 0 ? Outcome(find_kink(bounded(patch))) : std::nullopt;
        });
        attempt(WSC_CHECK_HIGH_DEGREE, [&](const Patch &patch) {
            return degree(patch) > 0 ? Outcome({degree(patch), middle(patch)}) : std::nullopt;
        });
    }

private:
    using Outcome = std::optional<Worst>; // none where the check does not apply

    static double degree(const Patch &patch) {
        return std::max(patch.bases[0].degree, patch.bases[1].degree);
    }

    wsc_vec3 middle(const Patch &patch) const {
        const wsc_uv place = face.inside.empty() ? wsc_uv{patch.low[0], patch.low[1]}
                                                 : face.inside[face.inside.size() / 2];
        return point_on(face, place);
    }

    const Patch &bounded(const Patch &patch) const {
        if (!face.measured || !(patch.low[0] < patch.high[0] && patch.low[1] < patch.high[1])) {
            throw std::domain_error("The face's boundary encloses no region of its surface.");
        }
        return patch;
    }

    const Grid &grid(const Patch &patch) {
        if (!known_grid) {
            known_grid = bounded(patch).grid();
        }
        return *known_grid;
    }

    void attempt(wsc_check check, const std::function<Outcome(const Patch &)> &measure) {
        if (!diagnosis.plan.runs[check]) {
            return;
        }

        try {
            if (!face.surface()) {
                throw std::domain_error("The face has no surface.");
            }
            if (!known_patch) {
                known_patch.emplace(face);
            }
            if (const Outcome worst = measure(*known_patch)) {
                std::vector<const char *> ids{face.id};
                if (face.surface_id) {
                    ids.push_back(face.surface_id);
                }
                record_measure(diagnosis, check, sampled, ids, worst->location, worst->value);
            }
        } catch (const std::domain_error &error) {
            wsc_add_unfinished(&diagnosis, check, face.id,
                               face.problem ? face.problem : error.what());
        }
    }

    const SampledPart &sampled;
    const Face &face;
    wsc_diagnosis &diagnosis;
    std::optional<Patch> known_patch;
    std::optional<Grid> known_grid;
};

} // namespace

void check_surfaces(const SampledPart &sampled, wsc_diagnosis &diagnosis) {
    for (const Face &face : sampled.faces) {
        FaceChecks(sampled, face, diagnosis).run();
    }
}

} // namespace wsc::diagnose
