/* Fits to samples that are computed from the shapes' equations, in a slanted frame. */
#include "adaptor/geometry/curve_fit.h"
#include "adaptor/geometry/fit_algebra.h"
#include "tests/unit/cases.h"

enum {
    SIDE = 9,
    COUNT = SIDE * SIDE
};

static const wsc_transform frame = {{100, -50, 20},
                                    {2.0 / 3, 2.0 / 3, 1.0 / 3},
                                    {-2.0 / 3, 1.0 / 3, 2.0 / 3},
                                    {1.0 / 3, -2.0 / 3, 2.0 / 3},
                                    1};

static wsc_sample items[COUNT];
static const wsc_samples samples = {items, COUNT};
static double parameters[COUNT];

static bool is_near(double a, double b) {
    return fabs(a - b) < 1e-8;
}

static bool is_parallel(wsc_vec3 a, wsc_vec3 b) {
    return is_near(vec3_length(vec3_cross(a, b)), 0);
}

static double distance_from_axis(wsc_vec3 point) {
    const wsc_vec3 local = wsc_local_point(&frame, point);
    return hypot(local.x, local.y);
}

/* A meridian gives a point and a normal in the x-z plane, for t from 0 to 1. */
typedef wsc_sample meridian(double t);

static wsc_vec3 turned(wsc_vec3 v, double angle) {
    return vec3(v.x * cos(angle), v.x * sin(angle), v.z);
}

static void revolve(meridian *at, double sweep, double side) {
    for (int row = 0; row < SIDE; row++) {
        const wsc_sample flat = at((double)row / (SIDE - 1));
        for (int column = 0; column < SIDE; column++) {
            const double angle = sweep * column / (SIDE - 1);
            items[row * SIDE + column] = (wsc_sample){
                wsc_transform_point(&frame, turned(flat.point, angle)),
                wsc_transform_direction(&frame, vec3_scale(turned(flat.normal, angle), side))};
        }
    }
}

static wsc_sample of_disc(double t) {
    return (wsc_sample){{1 + 4 * t, 0, 3}, {0, 0, 1}};
}

static wsc_sample of_cylinder(double t) {
    return (wsc_sample){{7, 0, 20 * t}, {1, 0, 0}};
}

static wsc_sample of_cone(double t) {
    return (wsc_sample){{3 * t, 0, 4 * t},
                        vec3_scale(vec3(0.8, 0, -0.6), t > 0)}; /* none at the apex */
}

static wsc_sample of_sphere(double t) {
    return (wsc_sample){{5 * cos(t), 0, 5 * sin(t)}, {cos(t), 0, sin(t)}};
}

static wsc_sample of_torus(double t) {
    return (wsc_sample){{12 + 2 * cos(t), 0, 2 * sin(t)}, {cos(t), 0, sin(t)}};
}

static wsc_sample of_paraboloid(double t) {
    return (wsc_sample){{10 * t, 0, 10 * t * t}, vec3_unit(vec3(2 * t, 0, -1))};
}

static wsc_implicit_surface exact_fit(meridian *at, wsc_surface_kind kind) {
    wsc_surface_fit fit;
    revolve(at, 1.5, 1);
    CU_ASSERT(wsc_may_fit_surface(samples, 1e-4));
    REQUIRE(wsc_fit_surface(samples, samples, 1e-4, &fit));
    CU_ASSERT(fit.surface.kind == kind && fit.deviation < 1e-9);
    CU_ASSERT(kind == WSC_SURFACE_SPHERE || is_parallel(fit.surface.axis, frame.z));
    CU_ASSERT(kind == WSC_SURFACE_PLANE || is_near(distance_from_axis(fit.surface.origin), 0));
    CU_ASSERT_EQUAL(fit.is_reversed,
                    kind == WSC_SURFACE_PLANE && vec3_dot(fit.surface.axis, frame.z) < 0);
    return fit.surface;
}

static void each_elementary_surface_is_found(void) {
    CU_ASSERT(is_near(wsc_local_point(&frame, exact_fit(of_disc, WSC_SURFACE_PLANE).origin).z, 3));
    CU_ASSERT(is_near(exact_fit(of_cylinder, WSC_SURFACE_CYLINDER).radius, 7));
    const wsc_implicit_surface cone = exact_fit(of_cone, WSC_SURFACE_CONE);
    CU_ASSERT(is_near(tan(cone.second) * vec3_dot(cone.axis, frame.z), 0.75));
    CU_ASSERT(is_near(cone.radius, 0.75 * wsc_local_point(&frame, cone.origin).z));
    const wsc_implicit_surface sphere = exact_fit(of_sphere, WSC_SURFACE_SPHERE);
    CU_ASSERT(is_near(sphere.radius, 5) && is_near(vec3_distance(sphere.origin, frame.origin), 0));
    const wsc_implicit_surface torus = exact_fit(of_torus, WSC_SURFACE_TORUS);
    CU_ASSERT(is_near(torus.radius, 12) && is_near(torus.second, 2));
}

static void the_normals_must_agree_on_a_side(void) {
    wsc_surface_fit fit;
    revolve(of_cylinder, 2 * M_PI, -1);
    CU_ASSERT(wsc_fit_surface(samples, samples, 1e-4, &fit) && fit.is_reversed);
    wsc_sample folded[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        folded[i] = (wsc_sample){items[i].point, vec3_scale(items[i].normal, i == 40 ? -1 : 1)};
    }
    CU_ASSERT(!wsc_fit_surface(samples, (wsc_samples){folded, COUNT}, 1e-4, &fit));
}

static void a_paraboloid_is_no_elementary_surface(void) {
    wsc_surface_fit fit;
    revolve(of_paraboloid, 3, 1);
    CU_ASSERT(!wsc_may_fit_surface(samples, 1e-3) &&
              !wsc_fit_surface(samples, samples, 1e-3, &fit));
    CU_ASSERT(!wsc_may_fit_surface((wsc_samples){items, 0}, 1e-3));
}

static void an_exact_cylinder_wins_over_a_near_plane(void) {
    wsc_surface_fit fit;
    revolve(of_cylinder, 0.02, 1); /* it sags by 7 (1 - cos 0.01) = 0.00035 */
    CU_ASSERT(wsc_fit_plane(samples).deviation < 0.00035);
    REQUIRE(wsc_fit_surface(samples, samples, 1e-3, &fit));
    CU_ASSERT(fit.surface.kind == WSC_SURFACE_CYLINDER && fabs(fit.surface.radius - 7) < 1e-6);
}

static void the_tolerance_decides_on_rough_samples(void) {
    wsc_surface_fit fit;
    revolve(of_cylinder, 3, 1);
    for (size_t i = 0; i < COUNT; i++) {
        items[i].point = vec3_along(items[i].point, items[i].normal, i % 2 ? 1e-3 : -1e-3);
    }
    CU_ASSERT(!wsc_fit_surface(samples, samples, 5e-4, &fit));
    REQUIRE(wsc_fit_surface(samples, samples, 2e-3, &fit));
    CU_ASSERT(fit.surface.kind == WSC_SURFACE_CYLINDER && fabs(fit.surface.radius - 7) < 1e-3);
    CU_ASSERT(fit.deviation > 0.99e-3);
}

static void trace_ellipse(double a, double b, double from, double to) {
    for (int i = 0; i < COUNT; i++) {
        const double t = from + (to - from) * i / (COUNT - 1);
        items[i].point = wsc_transform_point(&frame, vec3(a * cos(t), b * sin(t), 0));
    }
}

static void a_line_must_not_turn_back(void) {
    wsc_curve_fit fit;
    trace_ellipse(5, 0, M_PI, 0);
    REQUIRE(wsc_fit_curve(samples, false, 1e-4, &fit, parameters));
    CU_ASSERT(fit.kind == WSC_CURVE_LINE && is_near(parameters[COUNT - 1], 10));
    CU_ASSERT(is_near(vec3_dot(fit.conic.position.ref_direction, frame.x), 1));
    trace_ellipse(5, 0, M_PI, -0.5);
    CU_ASSERT(!wsc_fit_curve(samples, false, 1e-4, &fit, parameters));
}

static void a_circle_runs_the_way_of_its_samples(void) {
    wsc_curve_fit fit;
    trace_ellipse(4, 4, 1, -1.5);
    REQUIRE(wsc_fit_curve(samples, false, 1e-4, &fit, parameters));
    CU_ASSERT(fit.kind == WSC_CURVE_CIRCLE && is_near(fit.conic.first, 4));
    CU_ASSERT(is_near(vec3_distance(fit.conic.position.location, frame.origin), 0));
    CU_ASSERT(is_near(vec3_dot(fit.conic.position.axis, frame.z), -1));
    CU_ASSERT(is_near(parameters[0], 0) && is_near(parameters[COUNT - 1], 2.5));
    trace_ellipse(4, 4, 0, 7);
    CU_ASSERT(!wsc_fit_curve(samples, false, 1e-4, &fit, parameters));
}

static void a_closed_ellipse_goes_round_once(void) {
    wsc_curve_fit fit;
    trace_ellipse(3, 8, 0.4, 0.4 + 2 * M_PI);
    REQUIRE(wsc_fit_curve(samples, true, 1e-4, &fit, parameters));
    CU_ASSERT(fit.kind == WSC_CURVE_ELLIPSE &&
              is_parallel(fit.conic.position.ref_direction, frame.y));
    CU_ASSERT(is_near(fit.conic.first, 8) && is_near(fit.conic.second, 3));
    CU_ASSERT(is_near(parameters[COUNT - 1] - parameters[0], 2 * M_PI));
}

static void a_near_line_keeps_its_own_parameters(void) {
    wsc_curve_fit fit;
    trace_ellipse(5, 0, 2, 1);
    items[40].point = vec3_along(items[40].point, frame.y, 5e-5);
    REQUIRE(wsc_fit_curve(samples, false, 1e-4, &fit, parameters));
    CU_ASSERT(fit.kind == WSC_CURVE_LINE && is_near(fit.deviation, 5e-5));
    CU_ASSERT(is_near(parameters[COUNT - 1], 5 * (cos(1) - cos(2))));
}

static void principal_axes_come_least_first(void) {
    wsc_matrix3 matrix = {0};
    wsc_add_outer_product(&matrix, frame.x, vec3_scale(frame.x, 9));
    wsc_add_outer_product(&matrix, frame.y, vec3_scale(frame.y, 1));
    wsc_add_outer_product(&matrix, frame.z, vec3_scale(frame.z, 4));
    const wsc_matrix3 axes = wsc_principal_axes(matrix);
    CU_ASSERT(is_parallel(axes.rows[0], frame.y) && is_parallel(axes.rows[1], frame.z));
    CU_ASSERT(is_near(fabs(vec3_dot(axes.rows[2], frame.x)), 1));
}

const CU_TestInfo test_cases[] = {CASE(each_elementary_surface_is_found),
                                  CASE(the_normals_must_agree_on_a_side),
                                  CASE(a_paraboloid_is_no_elementary_surface),
                                  CASE(an_exact_cylinder_wins_over_a_near_plane),
                                  CASE(the_tolerance_decides_on_rough_samples),
                                  CASE(a_line_must_not_turn_back),
                                  CASE(a_circle_runs_the_way_of_its_samples),
                                  CASE(a_closed_ellipse_goes_round_once),
                                  CASE(a_near_line_keeps_its_own_parameters),
                                  CASE(principal_axes_come_least_first),
                                  CU_TEST_INFO_NULL};
