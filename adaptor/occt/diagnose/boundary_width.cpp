// A disc that touches the boundary at one point grows into the face until it touches a second.
#include <algorithm>
#include <cmath>

#include "adaptor/occt/diagnose/boundary_measures.hpp"

namespace wsc::diagnose {
namespace {

// A ray into the face from a point of its boundary.
struct Ray {
    wsc_vec3 start;
    wsc_vec3 lift; // from the surface to the edge
    wsc_uv uv;
    wsc_uv step; // in (u, v), for one millimetre
    double reach;
};

class DiscFinder {
public:
    explicit DiscFinder(const Outline &outline)
        : outline_(outline), face_(outline.face()),
          is_plane_(face_.surface()->kind == WSC_SURFACE_PLANE),
          is_border_([&outline](size_t index) { return !outline.segments()[index].is_seam; }) {}

    Disc find(int starts, int rounds) {
        double perimeter = 0;
        for (const Segment &segment : outline_.segments()) {
            if (segment.edge != none && !segment.is_seam) {
                borders_.emplace_back(perimeter, &segment);
                perimeter += vec3_distance(segment.from.point, segment.to.point);
                sag_ = std::max(sag_, segment.sag);
            }
        }
        if (perimeter == 0) { // all of a closed surface
            return {point_in(face_), std::sqrt(face_.area / M_PI)};
        }
        perimeter_ = perimeter;
        best_ = {borders_[0].second->from.point, 0};
        const double usual = std::max(face_.area / perimeter, WSC_LENGTH_RESOLUTION);
        const double spacing = perimeter / starts;
        double widest = 0;
        for (int i = 0; i < starts; i++) {
            const double distance =
                (i * 19 % starts + 0.5) * spacing; // scattered, to find wide ones early
            const double before = best_.diameter;
            diameter_at(distance, before > 0 ? 0.501 * before : usual, before > 0);
            widest = best_.diameter > before ? distance : widest;
        }
        // A wedge is widest near its very end.
        find_peak(
            [&](double distance) {
                return diameter_at(distance, best_.diameter / 2 + WSC_LENGTH_RESOLUTION, false);
            },
            widest - spacing, widest + spacing, rounds);
        return best_;
    }

private:
    std::optional<Ray> ray_at(double distance) const {
        distance -= perimeter_ * std::floor(distance / perimeter_);
        const auto border =
            std::partition_point(borders_.begin() + 1, borders_.end(),
                                 [&](const auto &each) { return each.first <= distance; }) -
            1;
        const Segment &segment = *border->second;
        const double length = vec3_distance(segment.from.point, segment.to.point);
        const double fraction = length > 0 ? std::min((distance - border->first) / length, 1.0) : 0;
        const RingPoint start = outline_.at(segment, fraction);
        const wsc_surface_point at = tangents_at(face_, start.uv);
        const wsc_vec3 normal = vec3_cross(at.u, at.v);
        const wsc_vec3 left = vec3_cross(normal, outline_.tangent(segment, fraction));
        if (vec3_length(left) < WSC_LEAST_SQUARE) {
            return std::nullopt;
        }
        const wsc_vec3 inward = vec3_scale(
            vec3_unit(left), face_.domain().rings[segment.ring].side / vec3_square(normal));
        const wsc_uv step{vec3_dot(vec3_cross(inward, at.v), normal),
                          vec3_dot(vec3_cross(at.u, inward), normal)};
        double reach = wsc_box_diagonal(face_.box);
        for (int axis = 0; axis < 2; axis++) {
            const wsc_parameter_range &range = face_.surface()->range[axis];
            const double speed = uv_on(step, axis);
            const double room =
                range.period > 0
                    ? range.period / 2
                    : std::abs(wsc_interval_end(range.ends, speed > 0) - uv_on(start.uv, axis));
            reach = std::min(reach, (room + WSC_LENGTH_ROUNDING) / std::abs(speed));
        }
        return Ray{start.point, vec3_subtract(start.point, at.point), start.uv, step, reach};
    }

    // With `only_wider`, gives up on a disc that is no wider than the first guess.
    double diameter_at(double distance, double radius, bool only_wider) {
        const std::optional<Ray> ray = ray_at(distance);
        if (!ray) {
            return 0;
        }
        double fits = 0;
        double too_wide = INFINITY;
        bool aimed = false; // the radius is likely the answer
        Disc disc{ray->start, 0};
        wsc_uv centre_uv = ray->uv;
        for (int round = 0; round < 60; round++) {
            radius = std::min(radius, ray->reach);
            const wsc_uv uv = uv_along(ray->uv, ray->step, radius);
            const wsc_vec3 centre = vec3_add(point_on(face_, uv), ray->lift);
            const wsc_vec3 spoke = vec3_subtract(centre, ray->start);
            const OutlineProjection nearest = outline_.nearest(centre, is_border_);
            // On a curved face the spoke leaves the boundary a little off square.
            const double slack = is_plane_ ? WSC_RELATIVE_FAITHFUL : 5 * WSC_RELATIVE_SMALL;
            if (nearest.distance >= (1 - slack) * vec3_length(spoke)) {
                fits = radius;
                disc = {centre, 2 * nearest.distance * arc_over_chord(*ray, radius, centre)};
                centre_uv = uv;
                if (radius == ray->reach || too_wide < 1.002 * fits) {
                    break;
                }
                radius = std::isinf(too_wide) ? 1.5 * radius
                         : aimed              ? 1.0015 * radius
                                              : (fits + too_wide) / 2;
                aimed = false;
                continue;
            }
            if (only_wider && fits == 0) {
                return 0;
            }
            too_wide = radius;
            if (too_wide < 1.002 * fits) {
                break;
            }
            // The circle through both points, with its centre on the spoke.
            const wsc_vec3 chord = vec3_subtract(nearest.point, ray->start);
            radius *= vec3_square(chord) / (2 * vec3_dot(chord, spoke));
            aimed = radius > fits && radius < too_wide;
            radius = aimed ? radius : (fits + too_wide) / 2;
        }
        // Where the sides of a sliver cross, the ray leads out of the face.
        if (disc.diameter > best_.diameter) {
            if (disc.diameter > 2 * sag_ + WSC_LENGTH_NEGLIGIBLE &&
                !wsc_domain_contains(&face_.domain(),
                                     uv_along(centre_uv, ray->step, -WSC_RELATIVE_SMALL * fits))) {
                return 0;
            }
            best_ = disc;
        }
        return disc.diameter;
    }

    double arc_over_chord(const Ray &ray, double radius, wsc_vec3 centre) const {
        const double one = vec3_distance(ray.start, centre);
        if (is_plane_ || one == 0) {
            return 1;
        }
        const wsc_vec3 middle =
            vec3_add(point_on(face_, uv_along(ray.uv, ray.step, radius / 2)), ray.lift);
        return 1 +
               4 * ((vec3_distance(ray.start, middle) + vec3_distance(middle, centre)) / one - 1) /
                   3;
    }

    const Outline &outline_;
    const Face &face_;
    bool is_plane_;
    Outline::Filter is_border_;
    std::vector<std::pair<double, const Segment *>> borders_; // by distance along the boundary
    double perimeter_ = 0, sag_ = 0;
    Disc best_{};
};

} // namespace

Disc widest_disc(const Outline &outline, double threshold) {
    const Disc rough = DiscFinder(outline).find(12, 1);
    if (rough.diameter > 4 * threshold) {
        return rough;
    }
    const Disc careful = DiscFinder(outline).find(96, 24);
    return careful.diameter > rough.diameter ? careful : rough;
}

} // namespace wsc::diagnose
