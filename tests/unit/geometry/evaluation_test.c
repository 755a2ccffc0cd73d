/* The evaluators and projections against stock Open CASCADE's, on seeded random geometry. */
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "adaptor/geometry/curve_preparation.h"
#include "adaptor/geometry/curve_projection.h"
#include "adaptor/geometry/isoline.h"
#include "adaptor/geometry/surface_preparation.h"
#include "adaptor/geometry/surface_projection.h"
#include "tests/unit/cases.h"
#include "tests/unit/geometry/random_geometry.h"

enum {
    CASES_A_KIND = 40,
    MOST_CASES = 9 * CASES_A_KIND
};

typedef struct {
    wsc_vec3 derivatives[6];
    double distance;
    size_t count; /* of the derivatives that stock judges */
} answer;

static answer ours[MOST_CASES];

static generator start_questions(char *path) {
    const generator self = {.state = 16, .text = fdopen(mkstemp(path), "w")};
    REQUIRE(self.text);
    return self;
}

static double next_number(FILE *answers) {
    char word[64];
    REQUIRE(fscanf(answers, "%63s", word) == 1);
    return strtod(word, NULL);
}

/* Stock finds only the feet of perpendiculars, and not always the nearest, so ours may be nearer.
 */
static void compare_with_stock(generator *self, char *path, size_t count, size_t derivatives) {
    REQUIRE(fclose(self->text) == 0);
    FILE *answers = tmpfile();
    char *const arguments[] = {STOCK_GEOMETRY, path, NULL};
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    int status = 0;
    REQUIRE(answers && posix_spawn_file_actions_init(&actions) == 0);
    posix_spawn_file_actions_adddup2(&actions, fileno(answers), STDOUT_FILENO);
    REQUIRE(posix_spawn(&child, STOCK_GEOMETRY, &actions, NULL, arguments, environ) == 0);
    posix_spawn_file_actions_destroy(&actions);
    REQUIRE(waitpid(child, &status, 0) == child && unlink(path) == 0 && status == 0);
    rewind(answers);
    size_t equally_near = 0;
    for (size_t i = 0; i < count; i++) {
        double error = 0;
        for (size_t k = 0; k < derivatives; k++) {
            const double x = next_number(answers);
            const double y = next_number(answers);
            const wsc_vec3 stock = {x, y, next_number(answers)};
            error += k < ours[i].count
                         ? vec3_distance(stock, ours[i].derivatives[k]) / (1 + vec3_length(stock))
                         : 0;
        }
        const double distance = next_number(answers);
        if (!(error < 1e-9) || (distance >= 0 && !(ours[i].distance < distance + 1e-8))) {
            printf("\ncase %zu: derivatives off by %g, distance %.12g for %.12g", i, error,
                   ours[i].distance, distance);
            CU_FAIL("differs from stock");
        }
        equally_near += fabs(ours[i].distance - distance) < 1e-8;
    }
    CU_ASSERT(equally_near > 0.8 * (double)count);
    fclose(answers);
    wsc_arena_free(&self->arena);
}

static double any_parameter(generator *self, const wsc_parameter_range *range) {
    const double t = isfinite(wsc_interval_length(range->ends))
                         ? wsc_interval_at(range->ends, uniform(self, 0.05, 0.95))
                         : uniform(self, -1.5, 1.5);
    fprintf(self->text, "%.17g ", t);
    return t;
}

static wsc_vec3 any_point_near(generator *self, wsc_vec3 centre) {
    const wsc_vec3 point = vec3_add(centre, random_vector(self, 0.3));
    fprintf(self->text, "%.17g %.17g %.17g\n", point.x, point.y, point.z);
    return point;
}

/* Stock's higher derivatives of an offset curve are not the rates of its own lower ones, so central
 * differences judge ours. */
static void check_by_differences(const wsc_curve_evaluator *curve, double t, const wsc_vec3 *d) {
    const double step = 1e-6;
    wsc_vec3 before[3];
    wsc_vec3 after[3];
    wsc_curve_derivatives(curve, t - step, 2, before);
    wsc_curve_derivatives(curve, t + step, 2, after);
    for (int k = 0; k < 3; k++) {
        const wsc_vec3 rate = vec3_scale(vec3_subtract(after[k], before[k]), 0.5 / step);
        CU_ASSERT(vec3_distance(rate, d[k + 1]) < 1e-6 * (1 + vec3_length(rate)));
    }
}

static void curves_agree_with_stock(void) {
    static const wsc_curve_kind kinds[] = {
        WSC_CURVE_LINE,     WSC_CURVE_CIRCLE, WSC_CURVE_ELLIPSE, WSC_CURVE_HYPERBOLA,
        WSC_CURVE_PARABOLA, WSC_CURVE_SPLINE, WSC_CURVE_TRIMMED, WSC_CURVE_OFFSET};
    const size_t count = CASES_A_KIND * sizeof kinds / sizeof *kinds;
    char path[] = P_tmpdir "/wsc-XXXXXX";
    generator self = start_questions(path);
    for (size_t i = 0; i < count; i++) {
        fputs("curve ", self.text);
        const wsc_curve_evaluator *curve =
            wsc_prepare_curve(&self.arena, random_curve(&self, kinds[i / CASES_A_KIND]));
        REQUIRE(curve);
        const double t = any_parameter(&self, &curve->range);
        wsc_curve_derivatives(curve, t, 3, ours[i].derivatives);
        ours[i].count = curve->kind == WSC_CURVE_OFFSET ? 2 : 4;
        check_by_differences(curve, t, ours[i].derivatives);
        const wsc_vec3 point = any_point_near(&self, ours[i].derivatives[0]);
        ours[i].distance =
            vec3_distance(point, wsc_curve_point(curve, wsc_curve_project(curve, point)));
    }
    compare_with_stock(&self, path, count, 4);
}

static void check_isolines(const wsc_surface_evaluator *surface, wsc_uv uv,
                           const wsc_surface_point *at) {
    for (int axis = 0; axis < 2; axis++) {
        wsc_isoline line;
        wsc_vec3 point;
        wsc_vec3 normal;
        const double running = uv_on(uv, 1 - axis);
        wsc_start_isoline(&line, surface, axis, uv_on(uv, axis));
        wsc_enter_isoline_piece(&line, running);
        wsc_isoline_points(&line, &running, 1, &point, &normal);
        CU_ASSERT(vec3_distance(point, at->point) < 1e-11);
        CU_ASSERT(vec3_distance(normal, vec3_cross(at->u, at->v)) < 1e-11 * vec3_length(normal));
    }
}

/* Against a central difference. */
static void check_rate(const wsc_surface_evaluator *surface, wsc_vec3 point, wsc_vec3 velocity,
                       wsc_uv uv) {
    const double step = 1e-5;
    const wsc_projection here = wsc_surface_project_near(surface, point, velocity, uv);
    const wsc_uv change = uv_subtract(
        wsc_surface_project_near(surface, vec3_along(point, velocity, step), velocity, uv).uv,
        wsc_surface_project_near(surface, vec3_along(point, velocity, -step), velocity, uv).uv);
    const wsc_uv miss = uv_along(here.rate, change, -0.5 / step);
    CU_ASSERT(hypot(miss.u, miss.v) < 1e-4 * hypot(here.rate.u, here.rate.v));
}

static void surfaces_agree_with_stock(void) {
    char path[] = P_tmpdir "/wsc-XXXXXX";
    generator self = start_questions(path);
    for (size_t i = 0; i < MOST_CASES; i++) {
        fputs("surface ", self.text);
        const wsc_surface_evaluator *surface = wsc_prepare_surface(
            &self.arena, random_surface(&self, (wsc_surface_kind)(i / CASES_A_KIND)));
        REQUIRE(surface);
        const double u = any_parameter(&self, &surface->range[0]);
        const wsc_uv uv = {u, any_parameter(&self, &surface->range[1])};
        wsc_surface_point at;
        wsc_surface_derivatives(surface, uv, 2, &at);
        const wsc_vec3 point = any_point_near(&self, at.point);
        const wsc_projection nearest = wsc_surface_project(surface, point, 0);
        ours[i] = (answer){{at.point, at.u, at.v, at.uu, at.uv, at.vv},
                           vec3_distance(point, wsc_surface_at(surface, nearest.uv)),
                           6};
        CU_ASSERT(fabs(vec3_length(nearest.away) - ours[i].distance) < 1e-9);
        check_isolines(surface, uv, &at);
        check_rate(surface, vec3_along(at.point, wsc_surface_normal(surface, uv), 0.002),
                   random_vector(&self, 1), uv);
    }
    compare_with_stock(&self, path, MOST_CASES, 6);
}

/* The standard numbers a composite by its segments' own parameters, end to end. */
static void a_composite_runs_through_its_segments(void) {
    double corners[] = {0, 0, 0, 4, 0, 0, 4, 2, 0};
    wsc_curve polyline = {.kind = WSC_CURVE_POLYLINE, .polyline = {corners, 3}};
    wsc_curve circle = {.kind = WSC_CURVE_CIRCLE,
                        .conic = {{{4, 3, 0}, {0, 0, -1}, {0, 1, 0}}, 1, 0}};
    wsc_trim ends[] = {{.has_point = true, .point = {4, 4, 0}},
                       {.has_point = true, .point = {4, 2, 0}}};
    wsc_curve arc = {.kind = WSC_CURVE_TRIMMED,
                     .trimmed = {&circle, ends, true, WSC_TRIM_CARTESIAN}};
    wsc_segment segments[] = {{&polyline, true}, {&arc, false}};
    wsc_arena arena = {0};
    const wsc_curve_evaluator *curve = wsc_prepare_curve(
        &arena, &(wsc_curve){.kind = WSC_CURVE_COMPOSITE, .composite = {segments, 2}});
    REQUIRE(curve);
    wsc_vec3 d[2];
    wsc_curve_derivatives(curve, 2 + M_PI / 2, 1, d);
    CU_ASSERT(fabs(curve->range.ends.high - 2 - M_PI) < 1e-12);
    CU_ASSERT(vec3_distance(d[0], vec3(5, 3, 0)) < 1e-12 &&
              vec3_distance(d[1], vec3(0, 1, 0)) < 1e-12);
    CU_ASSERT(fabs(wsc_curve_project(curve, vec3(5, 0.5, 1)) - 1.25) < 1e-12);
    wsc_arena_free(&arena);
}

static void a_trimmed_surface_starts_at_its_corner(void) {
    wsc_surface cylinder = {.kind = WSC_SURFACE_CYLINDER,
                            .elementary = {{{0, 0, 0}, {0, 0, 1}, {1, 0, 0}}, .radius = 2}};
    wsc_surface patch = {.kind = WSC_SURFACE_TRIMMED,
                         .trimmed = {&cylinder, M_PI / 2, M_PI, 1, 4, false, true}};
    wsc_arena arena = {0};
    const wsc_surface_evaluator *surface = wsc_prepare_surface(
        &arena, &(wsc_surface){.kind = WSC_SURFACE_OFFSET, .offset = {&patch, 0.5}});
    REQUIRE(surface);
    wsc_surface_point at;
    wsc_surface_derivatives(surface, (wsc_uv){M_PI / 2, 1}, 1, &at);
    CU_ASSERT(fabs(surface->range[0].ends.high - 1.5 * M_PI) < 1e-12);
    CU_ASSERT(vec3_distance(at.point, vec3(1.5, 0, 2)) < 1e-12 &&
              vec3_distance(at.u, vec3(0, -1.5, 0)) < 1e-12);
    wsc_arena_free(&arena);
}

static void ill_defined_geometry_is_refused(void) {
    double points[] = {0, 0, 0, 1, 0, 0};
    double knots[] = {0, 1};
    double weights[] = {1, -1};
    int multiplicities[] = {2, 2};
    const wsc_placement at = {{0, 0, 0}, {0, 0, 1}, {1, 0, 0}};
    wsc_arena arena = {0};
    CU_ASSERT(!wsc_prepare_curve(
        &arena,
        &(wsc_curve){.kind = WSC_CURVE_SPLINE,
                     .spline = {{1, false, 2, 2, knots, multiplicities}, points, weights}}));
    CU_ASSERT(
        !wsc_prepare_curve(&arena, &(wsc_curve){.kind = WSC_CURVE_CIRCLE, .conic = {at, 0, 0}}));
    CU_ASSERT(!wsc_prepare_surface(
        &arena, &(wsc_surface){.kind = WSC_SURFACE_SPHERE, .elementary.position = at}));
    wsc_arena_free(&arena);
}

const CU_TestInfo test_cases[] = {CASE(curves_agree_with_stock),
                                  CASE(surfaces_agree_with_stock),
                                  CASE(a_composite_runs_through_its_segments),
                                  CASE(a_trimmed_surface_starts_at_its_corner),
                                  CASE(ill_defined_geometry_is_refused),
                                  CU_TEST_INFO_NULL};
