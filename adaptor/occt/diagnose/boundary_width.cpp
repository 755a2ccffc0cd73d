// A disc that touches the boundary at one point grows into the face until it touches a second.
#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/diagnose/boundary_measures.hpp"

namespace wsc::diagnose {
namespace {

// A ray into the face from a point of its boundary.
struct Ray {
    gp_Pnt start;
    gp_XYZ lift; // from the surface to the edge
    gp_Pnt2d uv;
    gp_XY step; // in (u, v), for one millimetre
    double reach;
};

class DiscFinder {
public:
    explicit DiscFinder(const Outline &outline)
        : outline_(outline), face_(outline.face()), domain_(*face_.domain),
          is_border_([&outline](size_t index) { return !outline.segments()[index].is_seam; }) {}

    Disc find(int starts, int rounds) {
        double perimeter = 0;
        for (const Segment &segment : outline_.segments()) {
            if (segment.edge != none && !segment.is_seam) {
                borders_.emplace_back(perimeter, &segment);
                perimeter += segment.from.point.Distance(segment.to.point);
                sag_ = std::max(sag_, segment.sag);
            }
        }
        if (perimeter == 0) { // all of a closed surface
            return {face_.inside.empty() ? gp_Pnt() : domain_.point(face_.inside[0]),
                    std::sqrt(face_.area / M_PI)};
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
        const double length = segment.from.point.Distance(segment.to.point);
        const double fraction = length > 0 ? std::min((distance - border->first) / length, 1.0) : 0;
        const RingPoint start = outline_.at(segment, fraction);
        const Tangents at = domain_.tangents(start.projection.uv);
        const gp_Vec normal = at.u.Crossed(at.v);
        const gp_Vec left = normal.Crossed(outline_.tangent(segment, fraction));
        if (left.Magnitude() < WSC_LEAST_SQUARE) {
            return std::nullopt;
        }
        const gp_Vec inward = left * (face_.region->rings[segment.ring].side / left.Magnitude());
        const gp_XY step =
            gp_XY(inward.Crossed(at.v).Dot(normal), at.u.Crossed(inward).Dot(normal)) /
            normal.SquareMagnitude();
        double reach = std::sqrt(face_.box.SquareExtent());
        for (int k = 0; k < 2; k++) {
            const UvDomain::Axis &axis = domain_.axis(k);
            const double speed = step.Coord(k + 1);
            const double room =
                axis.period > 0
                    ? axis.period / 2
                    : std::abs(axis.ends.at(speed > 0) - start.projection.uv.Coord(k + 1));
            reach = std::min(reach, (room + WSC_LENGTH_ROUNDING) / std::abs(speed));
        }
        return Ray{start.point, start.point.XYZ() - at.point.XYZ(), start.projection.uv, step,
                   reach};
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
        gp_Pnt2d centre_uv = ray->uv;
        for (int round = 0; round < 60; round++) {
            radius = std::min(radius, ray->reach);
            const gp_Pnt2d uv = ray->uv.XY() + ray->step * radius;
            const gp_Pnt centre = domain_.point(uv).XYZ() + ray->lift;
            const gp_Vec spoke(ray->start, centre);
            const OutlineProjection nearest = outline_.nearest(centre, is_border_);
            // On a curved face the spoke leaves the boundary a little off square.
            const double slack =
                domain_.is_plane() ? WSC_RELATIVE_FAITHFUL : 5 * WSC_RELATIVE_SMALL;
            if (nearest.distance >= (1 - slack) * spoke.Magnitude()) {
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
            const gp_Vec chord(ray->start, nearest.point);
            radius *= chord.SquareMagnitude() / (2 * chord.Dot(spoke));
            aimed = radius > fits && radius < too_wide;
            radius = aimed ? radius : (fits + too_wide) / 2;
        }
        // Where the sides of a sliver cross, the ray leads out of the face.
        if (disc.diameter > best_.diameter) {
            if (disc.diameter > 2 * sag_ + WSC_LENGTH_NEGLIGIBLE &&
                !contains(outline_.sampled(), face_,
                          centre_uv.XY() - ray->step * (WSC_RELATIVE_SMALL * fits))) {
                return 0;
            }
            best_ = disc;
        }
        return disc.diameter;
    }

    double arc_over_chord(const Ray &ray, double radius, const gp_Pnt &centre) const {
        const double one = ray.start.Distance(centre);
        if (domain_.is_plane() || one == 0) {
            return 1;
        }
        const gp_Pnt middle = domain_.point(ray.uv.XY() + ray.step * (radius / 2)).XYZ() + ray.lift;
        return 1 + 4 * ((ray.start.Distance(middle) + middle.Distance(centre)) / one - 1) / 3;
    }

    const Outline &outline_;
    const Face &face_;
    const UvDomain &domain_;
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
