// Each form is estimated from points and normals by linear algebra, and refined by least squares.
#include <gp_Ax1.hxx>
#include <gp_Mat.hxx>
#include <math_Gauss.hxx>
#include <math_Jacobi.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/fit/fit.hpp"

namespace wsc::heal::refit {
namespace {

// Three for the origin, three for the axis's rotation, `radius` and `second`.
constexpr int unknowns = 8;

struct Miss {
    double distance;
    gp_XYZ normal;
    double by_radius, by_second; // derivatives of the distance
};

Miss miss_of(const Form &form, const gp_XYZ &point) {
    const gp_XYZ offset = point - form.origin;
    const double height = offset.Dot(form.axis);
    const gp_XYZ radial = form.kind == GeomAbs_Sphere ? offset : offset - height * form.axis;
    const double reach = radial.Modulus();
    const gp_XYZ outward = radial / std::max(reach, WSC_LEAST_DIVISOR);
    const double beyond = reach - form.radius;
    switch (form.kind) {
    case GeomAbs_Plane:
        return {height, form.axis, 0, 0};
    case GeomAbs_Cone: {
        const double sine = std::sin(form.second);
        const double cosine = std::cos(form.second);
        return {beyond * cosine - height * sine, cosine * outward - sine * form.axis, -cosine,
                -beyond * sine - height * cosine};
    }
    case GeomAbs_Torus: {
        const double tube = std::max(std::hypot(beyond, height), WSC_LEAST_DIVISOR);
        return {tube - form.second, (beyond * outward + height * form.axis) / tube, -beyond / tube,
                -1};
    }
    default:
        return {beyond, outward, -1, 0};
    }
}

double furthest(const Form &form, const Samples &samples) {
    double most = 0;
    for (const Sample &sample : samples) {
        const double distance = std::abs(miss_of(form, sample.point).distance);
        most = std::isfinite(distance) ? std::max(most, distance) : HUGE_VAL;
    }
    return most;
}

double squares(const Form &form, const Samples &samples) {
    double sum = 0;
    for (const Sample &sample : samples) {
        sum += std::pow(miss_of(form, sample.point).distance, 2);
    }
    return sum;
}

// One Gauss-Newton step. A little damping fixes the unknowns that do not matter, such as a turn
// about the axis.
std::optional<math_Vector> best_step(const Form &form, const Samples &samples, double size) {
    std::array<std::array<double, unknowns>, unknowns> products{};
    math_Vector pull(0, unknowns - 1, 0.0);
    for (const Sample &sample : samples) {
        const Miss miss = miss_of(form, sample.point);
        const gp_XYZ lever = (sample.point - form.origin).Crossed(miss.normal) / size;
        const double by_second = miss.by_second / (form.kind == GeomAbs_Cone ? size : 1);
        const double row[unknowns] = {-miss.normal.X(), -miss.normal.Y(), -miss.normal.Z(),
                                      -lever.X(),       -lever.Y(),       -lever.Z(),
                                      miss.by_radius,   by_second};
        for (size_t i = 0; i < unknowns; i++) {
            pull(static_cast<int>(i)) -= row[i] * miss.distance;
            for (size_t j = 0; j < unknowns; j++) {
                products[i][j] += row[i] * row[j];
            }
        }
    }
    math_Matrix system(products.data(), 0, unknowns - 1, 0, unknowns - 1);
    for (int i = 0; i < unknowns; i++) {
        system(i, i) += 10 * WSC_RELATIVE_PRECISION * static_cast<double>(samples.size());
    }
    const math_Gauss solver(system);
    if (!solver.IsDone()) {
        return std::nullopt;
    }
    math_Vector step(0, unknowns - 1);
    solver.Solve(pull, step);
    return step;
}

Form stepped(Form form, const math_Vector &step, double size) {
    form.origin += gp_XYZ(step(0), step(1), step(2));
    form.axis += gp_XYZ(step(3), step(4), step(5)).Crossed(form.axis) / size;
    form.axis /= form.axis.Modulus();
    form.radius += step(6);
    form.second += step(7) / (form.kind == GeomAbs_Cone ? size : 1);
    return form;
}

Form refined(Form form, const Samples &samples, double size) {
    double cost = squares(form, samples);
    for (int round = 0; round < 30; round++) {
        const std::optional<math_Vector> step = best_step(form, samples, size);
        const double before = cost;
        for (int halvings = 0; step && halvings < 4 && cost == before; halvings++) {
            const Form next = stepped(form, *step * std::ldexp(1, -halvings), size);
            if (const double next_cost = squares(next, samples); next_cost < cost) {
                form = next;
                cost = next_cost;
            }
        }
        if (!(cost < 0.9 * before)) {
            break;
        }
    }
    form.deviation = furthest(form, samples);
    return form;
}

gp_Mat outer(const gp_XYZ &a, const gp_XYZ &b) {
    return {a * b.X(), a * b.Y(), a * b.Z()};
}

// The eigenvectors of a symmetric matrix, the least first.
std::array<gp_XYZ, 3> principal_axes(const gp_Mat &matrix) {
    math_Matrix entries(1, 3, 1, 3);
    for (int i = 0; i < 9; i++) {
        entries(1 + i / 3, 1 + i % 3) = matrix(1 + i / 3, 1 + i % 3);
    }
    const math_Jacobi solved(entries);
    const math_Matrix &vectors = solved.Vectors();
    const auto column = [&](int j) { return gp_XYZ(vectors(1, j), vectors(2, j), vectors(3, j)); };
    return {column(3), column(2), column(1)};
}

Sample mean_of(const Samples &samples) {
    Sample mean;
    for (const Sample &sample : samples) {
        mean.point += sample.point / static_cast<double>(samples.size());
        mean.normal += sample.normal / static_cast<double>(samples.size());
    }
    return mean;
}

// The centre and radius that make each point the centre plus the radius times its normal.
Form sphere_through(const Samples &samples) {
    const Sample mean = mean_of(samples);
    double agreement = 0;
    double spread = WSC_LEAST_DIVISOR;
    for (const Sample &sample : samples) {
        agreement += (sample.point - mean.point).Dot(sample.normal - mean.normal);
        spread += (sample.normal - mean.normal).SquareModulus();
    }
    const double radius = agreement / spread;
    return {GeomAbs_Sphere, mean.point - radius * mean.normal, {0, 0, 1}, std::abs(radius)};
}

Form cylinder_through(Samples samples, const gp_XYZ &axis) {
    const gp_XYZ middle = mean_of(samples).point;
    for (Sample &sample : samples) {
        sample.point -= axis * axis.Dot(sample.point - middle);
        sample.normal -= axis * axis.Dot(sample.normal);
    }
    const Form sphere = sphere_through(samples);
    return {GeomAbs_Cylinder, sphere.origin, axis, sphere.radius};
}

// The cone and the torus about an axis, from the samples' places in a half plane through it.
std::array<Form, 2> revolved_through(Samples samples, const gp_XYZ &origin, const gp_XYZ &axis) {
    for (Sample &sample : samples) {
        const double height = axis.Dot(sample.point - origin);
        const gp_XYZ radial = sample.point - origin - height * axis;
        const double reach = std::max(radial.Modulus(), WSC_LEAST_DIVISOR);
        sample.point = {reach, height, 0};
        sample.normal = {sample.normal.Dot(radial) / reach, sample.normal.Dot(axis), 0};
    }
    const Sample mean = mean_of(samples);
    const Form ring = sphere_through(samples);
    return {{{GeomAbs_Cone, origin + mean.point.Y() * axis, axis, mean.point.X(),
              std::atan(-mean.normal.Y() / mean.normal.X())},
             {GeomAbs_Torus, origin + ring.origin.Y() * axis, axis, ring.origin.X(), ring.radius}}};
}

// The simplest first.
std::vector<Form> curved_estimates(Samples samples) {
    samples.erase(std::remove_if(samples.begin(), samples.end(),
                                 [](const Sample &each) { return each.normal.Modulus() == 0; }),
                  samples.end());
    if (samples.size() < unknowns) {
        return {};
    }
    const gp_XYZ middle = mean_of(samples).point;
    gp_Mat normals;
    gp_Mat mixed;
    gp_Mat moments;
    for (const Sample &sample : samples) {
        const gp_XYZ moment = (sample.point - middle).Crossed(sample.normal);
        normals += outer(sample.normal, sample.normal);
        mixed += outer(sample.normal, moment);
        moments += outer(moment, moment);
    }
    std::vector<Form> forms{cylinder_through(samples, principal_axes(normals)[0]),
                            sphere_through(samples)};
    // Every normal of a surface of revolution meets its axis, which is linear in Pluecker's
    // coordinates.
    if (normals.Determinant() > WSC_SQUARE_ROUNDING) {
        const gp_Mat to_moment = normals.Inverted() * mixed;
        const auto axes = principal_axes(moments - mixed.Transposed() * to_moment);
        for (const gp_XYZ &axis : {axes[0], axes[1]}) { // a narrow strip nearly has two
            const gp_XYZ origin = middle - axis.Crossed(axis.Multiplied(to_moment));
            for (const Form &form : revolved_through(samples, origin, axis)) {
                forms.push_back(form);
            }
        }
    }
    std::stable_sort(forms.begin(), forms.end(),
                     [](const Form &a, const Form &b) { return a.kind < b.kind; });
    return forms;
}

// A torus that meets its axis is left alone: few systems read one.
bool is_proper(const Form &form, double size) {
    constexpr double least_angle = WSC_ANGLE_NEGLIGIBLE;
    const double angle = std::abs(form.second);
    return form.kind == GeomAbs_Plane ||
           (form.radius > exact && form.radius < 1e5 * size &&
            (form.kind != GeomAbs_Cone ||
             (angle > least_angle && angle < M_PI / 2 - least_angle)) &&
            (form.kind != GeomAbs_Torus ||
             (form.second > exact && form.radius > form.second + WSC_FIT_ACCURACY)));
}

bool take_side(Form &form, const Samples &samples) {
    constexpr double parallel = 0.98;
    std::array<size_t, 2> sides{};
    for (const Sample &sample : samples) {
        const double cosine = miss_of(form, sample.point).normal.Dot(sample.normal);
        // Near an apex the least shift turns the normal.
        const bool at_apex =
            form.kind == GeomAbs_Cone &&
            (sample.point - form.origin).CrossMagnitude(form.axis) < exact + 20 * form.deviation;
        if (sample.normal.SquareModulus() == 0 || at_apex) {
            continue;
        }
        if (std::abs(cosine) < parallel) {
            return false;
        }
        sides[cosine < 0 ? 1 : 0]++;
    }
    form.against = sides[1] > 0;
    return (sides[0] > 0) != form.against;
}

} // namespace

Form fit_plane(const Samples &samples) {
    const gp_XYZ middle = mean_of(samples).point;
    gp_Mat spread;
    for (const Sample &sample : samples) {
        spread += outer(sample.point - middle, sample.point - middle);
    }
    Form plane{GeomAbs_Plane, middle, principal_axes(spread)[0]};
    plane.deviation = furthest(plane, samples);
    return plane;
}

std::optional<Form> fit_form(const Region &region, double tolerance) {
    return fit_form(
        region.coarse(), [&] { return region.dense(); }, tolerance);
}

std::optional<Form> fit_form(const Samples &coarse, const std::function<Samples()> &take_dense,
                             double tolerance) {
    double size = exact;
    for (const Sample &sample : coarse) {
        size = std::max(size, (sample.point - coarse[0].point).Modulus());
    }
    Samples dense;
    std::optional<Form> best;
    const auto is_exact = [&](Form form) {
        if (!(furthest(form, coarse) < 0.02 * size + 20 * tolerance)) {
            return false;
        }
        form = refined(form, coarse, size);
        const double allowed = best ? std::min(exact, tolerance) : tolerance;
        if (form.deviation > 2 * allowed) {
            return false;
        }
        if (dense.empty()) {
            dense = take_dense();
        }
        form = refined(form, dense, size);
        if (form.deviation > allowed || !is_proper(form, size) || !take_side(form, dense)) {
            return false;
        }
        best = form;
        return form.deviation <= exact;
    };
    if (!coarse.empty() && !is_exact(fit_plane(coarse))) {
        for (const Form &estimate : curved_estimates(coarse)) {
            if (is_exact(estimate)) {
                break;
            }
        }
    }
    return best;
}

} // namespace wsc::heal::refit
