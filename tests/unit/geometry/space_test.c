/* Vectors, transforms and the basis of a B-spline. */
#include <string.h>

#include "adaptor/geometry/geometry.h"
#include "tests/unit/cases.h"

static bool is_at(wsc_vec3 point, wsc_vec3 expected) {
    const wsc_vec3 gap = vec3_subtract(point, expected);
    return vec3_dot(gap, gap) < 1e-20;
}

static wsc_vec3 random_vector(uint64_t *seed) {
    const uint64_t bits = next_random(seed);
    return (wsc_vec3){(double)(bits % 100) - 49.5, (double)(bits / 100 % 100) - 49.25,
                      (double)(bits / 10000 % 100) - 49.125};
}

static void vectors_are_normalised(void) {
    wsc_vec3 v = {3, 0, -4};
    CU_ASSERT(vec3_normalise(&v) && is_at(v, (wsc_vec3){0.6, 0, -0.8}));
    v = (wsc_vec3){0.707106781186547, 0.707106781186548, 0};
    CU_ASSERT(vec3_normalise(&v) && v.x == 0.707106781186547);
    CU_ASSERT(!vec3_normalise(&(wsc_vec3){0, 0, 0}));
}

static void a_placement_keeps_its_axis_and_squares_the_other(void) {
    wsc_placement placement = {{0, 0, 0}, {0, 0, 2}, {0, 5, 5}};
    CU_ASSERT(wsc_placement_normalise(&placement));
    CU_ASSERT(is_at(placement.axis, (wsc_vec3){0, 0, 1}));
    CU_ASSERT(is_at(placement.ref_direction, (wsc_vec3){0, 1, 0}));
    CU_ASSERT(!wsc_placement_normalise(&(wsc_placement){{0, 0, 0}, {0, 0, 1}, {0, 0, -3}}));
}

static void the_inner_transform_applies_first(void) {
    const wsc_transform turn = wsc_transform_of(&(wsc_placement){{0, 0, 0}, {0, 0, 1}, {0, 1, 0}});
    wsc_transform move = wsc_transform_identity();
    move.origin.x = 10;
    const wsc_transform both = wsc_transform_compose(&turn, &move);
    CU_ASSERT(is_at(wsc_transform_point(&both, (wsc_vec3){1, 2, 3}), (wsc_vec3){-2, 11, 3}));
    CU_ASSERT(wsc_transform_is_rigid(&both));
    CU_ASSERT(!wsc_transform_is_identity(&turn) && !wsc_transform_is_identity(&move));
    move.y.y = -1;
    CU_ASSERT(!wsc_transform_is_rigid(&move));
}

static void an_inverse_undoes_its_transform(void) {
    uint64_t seed = 1;
    for (int round = 0; round < 200; round++) {
        wsc_placement placement = {random_vector(&seed), random_vector(&seed),
                                   random_vector(&seed)};
        REQUIRE(wsc_placement_normalise(&placement));
        wsc_transform transform = wsc_transform_of(&placement);
        transform.scale = round % 2 ? 25.4 : 1;
        CU_ASSERT_EQUAL(wsc_transform_is_rigid(&transform), round % 2 == 0);
        const wsc_transform inverse = wsc_transform_invert(&transform);
        const wsc_vec3 point = random_vector(&seed);
        CU_ASSERT(
            is_at(wsc_transform_point(&inverse, wsc_transform_point(&transform, point)), point));
    }
}

static bool has_flaw(int degree, size_t points, double last_knot, int repeats, const char *word) {
    const wsc_spline_basis basis = {.degree = degree,
                                    .point_count = points,
                                    .knot_count = 2,
                                    .knots = (double[]){0, last_knot},
                                    .multiplicities = (int[]){3, repeats}};
    const char *flaw = wsc_spline_basis_flaw(&basis);
    return flaw && strstr(flaw, word);
}

static void each_flaw_of_a_spline_basis_is_named(void) {
    CU_ASSERT(!has_flaw(2, 3, 1, 3, ""));
    CU_ASSERT(has_flaw(0, 3, 1, 3, "degree"));
    CU_ASSERT(has_flaw(3, 3, 1, 4, "too few"));
    CU_ASSERT(has_flaw(2, 3, 1, 0, "multiplicity"));
    CU_ASSERT(has_flaw(2, 3, -1, 3, "order"));
    CU_ASSERT(has_flaw(2, 4, 1, 3, "add up"));
    CU_ASSERT(has_flaw(2, 3, 0, 3, "same"));
}

const CU_TestInfo test_cases[] = {CASE(vectors_are_normalised),
                                  CASE(a_placement_keeps_its_axis_and_squares_the_other),
                                  CASE(the_inner_transform_applies_first),
                                  CASE(an_inverse_undoes_its_transform),
                                  CASE(each_flaw_of_a_spline_basis_is_named),
                                  CU_TEST_INFO_NULL};
