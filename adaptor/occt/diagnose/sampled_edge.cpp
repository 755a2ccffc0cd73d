#include "adaptor/occt/diagnose/sampled_edge.hpp"

#include <algorithm>

#include "adaptor/occt/diagnose/box_index.hpp"

namespace wsc::diagnose {
namespace {

// Every second sample is halfway between its neighbours, and a parabola through the three is close
// to the curve.
class Sampler {
public:
    explicit Sampler(Edge &edge) : edge_(edge), curve_(*edge.brep->curve) {}

    void sample(int least_arcs) {
        const wsc_curve_run run = edge_.brep->run;
        const double range = std::abs(run.to - run.from);
        std::vector<double> spans{run.from};
        for (double t = run.from; (t = wsc_next_break(&curve_.range, t, run.to)) != run.to;) {
            if (std::min(std::abs(t - spans.back()), std::abs(run.to - t)) >
                WSC_RELATIVE_NEGLIGIBLE * range) {
                spans.push_back(t);
            }
        }
        spans.push_back(run.to);
        const bool is_round = curve_.kind == WSC_CURVE_CIRCLE || curve_.kind == WSC_CURVE_ELLIPSE;
        const double wanted = is_round ? std::min(range / (M_PI / 8), 64.0) : 1;
        const auto arcs = static_cast<size_t>(
            std::ceil(std::max<double>(wanted - WSC_RELATIVE_NEGLIGIBLE, least_arcs) /
                      double(spans.size() - 1)));
        add(at(spans[0]));
        for (size_t i = 1; i < spans.size(); i++) {
            for (size_t k = 1; k <= arcs; k++) {
                const Sample start{edge_.knots.back(), edge_.samples.back()};
                const Sample end =
                    at(spans[i] - (spans[i] - spans[i - 1]) * double(arcs - k) / double(arcs));
                add_arc(start, at((start.t + end.t) / 2), end, 0);
            }
        }
        if (curve_.kind == WSC_CURVE_CIRCLE) {
            edge_.length = edge_.brep->size;
        }
        edge_.box = wsc_box_widened(edge_.box, edge_.sag);
    }

private:
    struct Sample {
        double t;
        wsc_vec3 point;
    };

    Sample at(double t) const {
        return {t, wsc_curve_point(&curve_, t)};
    }

    void add(const Sample &sample) {
        edge_.knots.push_back(sample.t);
        edge_.samples.push_back(sample.point);
        edge_.box = wsc_box_with(edge_.box, sample.point);
    }

    static double height(const Sample &start, const Sample &middle, const Sample &end) {
        return part_across(vec3_subtract(middle.point, start.point),
                           vec3_subtract(end.point, start.point));
    }

    void add_half(const Sample &start, const Sample &middle, const Sample &end) {
        const double two =
            vec3_distance(start.point, middle.point) + vec3_distance(middle.point, end.point);
        edge_.length += two + (two - vec3_distance(start.point, end.point)) / 3;
        edge_.sag = std::max(edge_.sag, 1.25 * height(start, middle, end));
        add(end);
    }

    void add_arc(const Sample &start, const Sample &middle, const Sample &end, int depth) {
        constexpr int deepest = 7;
        const Sample early = at((start.t + middle.t) / 2);
        const Sample late = at((middle.t + end.t) / 2);
        const auto miss = [&](const Sample &quarter, const Sample &near, const Sample &far) {
            return vec3_distance(
                quarter.point,
                vec3_along(vec3_combine(near.point, 0.375, middle.point, 0.75), far.point, -0.125));
        };
        const double allowed =
            0.002 * vec3_distance(start.point, end.point) + WSC_LENGTH_NEGLIGIBLE;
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
    const wsc_curve_evaluator &curve_;
};

// There even a straight edge can wander from the surface, and through its parameters.
bool is_on_free_form(const wsc_brep_edge &edge) {
    for (const wsc_coedge *use = edge.coedges; use; use = use->next_of_edge) {
        const wsc_surface_evaluator *surface = use->loop->face->surface;
        if (surface && !wsc_is_elementary(surface)) {
            return true;
        }
    }
    return false;
}

size_t segment_of(const Edge &edge, double position) {
    return std::min(static_cast<size_t>(std::max(0.0, position)), edge.samples.size() - 2);
}

QuadratureNode evaluate(const Edge &edge, double position) {
    const size_t i = segment_of(edge, position);
    wsc_vec3 d[2];
    wsc_curve_derivatives(edge.brep->curve, parameter_at(edge, position), 1, d);
    return {d[0], vec3_scale(d[1], edge.knots[i + 1] - edge.knots[i])};
}

} // namespace

Edge sample_edge(const wsc_brep_edge &brep) {
    Edge edge{&brep, brep.id};
    if (brep.curve) {
        Sampler(edge).sample(is_on_free_form(brep) ? 4 : 1);
    }
    return std::isfinite(edge.length) ? edge : Edge{&brep, brep.id};
}

double parameter_at(const Edge &edge, double position) {
    const size_t i = segment_of(edge, position);
    return wsc_interval_at({edge.knots[i], edge.knots[i + 1]}, position - double(i));
}

double position_of(const Edge &edge, double parameter) {
    const bool rises = edge.knots.front() < edge.knots.back();
    const auto next = std::partition_point(edge.knots.begin() + 1, edge.knots.end() - 1,
                                           [&](double t) { return (t < parameter) == rises; });
    const double step = next[0] - next[-1];
    return double(next - edge.knots.begin()) - (step != 0 ? (next[0] - parameter) / step : 0);
}

wsc_vec3 point_at(const Edge &edge, double position) {
    return wsc_curve_point(edge.brep->curve, parameter_at(edge, position));
}

wsc_vec3 tangent_at(const Edge &edge, double position) {
    return evaluate(edge, position).along;
}

std::vector<QuadratureNode> quadrature_along(const Edge &edge, double from, double to) {
    const wsc_interval range = wsc_interval_of(from, to);
    std::vector<QuadratureNode> steps;
    for (size_t i = segment_of(edge, range.low); i <= segment_of(edge, range.high); i++) {
        const wsc_interval piece{std::max(range.low, double(i)),
                                 std::min(range.high, double(i + 1))};
        const double weight = std::copysign(wsc_interval_length(piece) / 2, to - from);
        for (const double node : {0.5 - WSC_GAUSS_NODE, 0.5 + WSC_GAUSS_NODE}) {
            const QuadratureNode step = evaluate(edge, wsc_interval_at(piece, node));
            steps.push_back({step.at, vec3_scale(step.along, weight)});
        }
    }
    return steps;
}

std::optional<EdgeProjection> project_on_edge(const Edge &edge, double from, double to,
                                              wsc_vec3 point, double max_distance) {
    if (distance_to_box(edge.box, point) > max_distance) {
        return {};
    }
    EdgeProjection rough{from, INFINITY};
    for (size_t i = segment_of(edge, from); i <= segment_of(edge, to); i++) {
        const ChordProjection on = project_on_chord(edge.samples[i], edge.samples[i + 1], point);
        rough = on.distance < rough.distance ? EdgeProjection{double(i) + on.fraction, on.distance}
                                             : rough;
    }
    if (rough.distance > max_distance + 2 * edge.sag) {
        return {};
    }
    const auto parameter = [&](double step) {
        return parameter_at(edge, wsc_clamp(rough.position + step, {from, to}));
    };
    const double t = wsc_curve_project_near(edge.brep->curve, point, parameter(0),
                                            wsc_interval_of(parameter(-2), parameter(2)));
    const EdgeProjection found{wsc_clamp(position_of(edge, t), {from, to}),
                               vec3_distance(point, wsc_curve_point(edge.brep->curve, t))};
    return found.distance <= max_distance ? std::optional(found) : std::nullopt;
}

} // namespace wsc::diagnose
