/* Integrals against their primitives, and the box tree against a plain search. */
#include "adaptor/geometry/box_tree.h"
#include "adaptor/geometry/quadrature.h"
#include "tests/unit/cases.h"

static void evaluate_powers(void *first_power, const double *at, size_t count,
                            wsc_integrals *values) {
    for (size_t i = 0; i < count; i++) {
        for (int k = 0; k < WSC_INTEGRANDS; k++) {
            values[i].of[k] = pow(at[i], *(double *)first_power + k);
        }
    }
}

static void the_last_rule_is_exact_to_degree_23(void) {
    double first_power = 10;
    int64_t budget = 8; /* enough to go on to the last rule, and no further */
    wsc_quadrature quadrature = {evaluate_powers, &first_power, .budget = &budget};
    wsc_integrals sum = {0};
    wsc_integrate(&quadrature, 1, -0.5, &sum);
    for (int k = 0; k < WSC_INTEGRANDS; k++) {
        CU_ASSERT(fabs(sum.of[k] - (pow(-0.5, 11 + k) - 1) / (11 + k)) < 1e-15);
    }
    CU_ASSERT(budget == 8 - 15 && quadrature.error > 0);
}

static void a_singular_end_is_refined_to_the_aim(void) {
    double first_power = 0.5;
    int64_t budget = 10000;
    wsc_quadrature quadrature = {evaluate_powers, &first_power, .absolute = 1e-10,
                                 .budget = &budget};
    wsc_integrals sum = {0};
    wsc_integrate(&quadrature, 0, 1, &sum);
    CU_ASSERT(fabs(sum.of[0] - 2.0 / 3) < 1e-9 && quadrature.error == 0 && budget > 9000);
}

static void the_box_tree_finds_what_a_plain_search_does(void) {
    enum {
        COUNT = 300
    };
    wsc_vec3 points[COUNT];
    wsc_box_node leaves[COUNT];
    uint64_t state = 7;
    for (size_t i = 0; i < COUNT; i++) {
        const uint64_t bits = next_random(&state);
        points[i] = vec3((double)(bits % 23), (double)(bits / 23 % 17), (double)(bits / 391 % 11));
        leaves[i] = (wsc_box_node){{points[i], points[i]}, &points[i], 0};
    }
    wsc_arena arena = {0};
    const wsc_box_tree tree = wsc_box_tree_of(&arena, leaves, COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        bool is_found[COUNT] = {false};
        wsc_box_search search = wsc_search_near(&tree, points[i], 2.5);
        for (const wsc_vec3 *point; (point = wsc_search_next(&search));) {
            is_found[point - points] = true;
        }
        for (size_t k = 0; k < COUNT; k++) {
            const wsc_vec3 apart = vec3_subtract(points[k], points[i]);
            CU_ASSERT(is_found[k] == (fabs(apart.x) < 3 && fabs(apart.y) < 3 && fabs(apart.z) < 3));
        }
    }
    wsc_arena_free(&arena);
}

const CU_TestInfo test_cases[] = {
    CASE(the_last_rule_is_exact_to_degree_23), CASE(a_singular_end_is_refined_to_the_aim),
    CASE(the_box_tree_finds_what_a_plain_search_does), CU_TEST_INFO_NULL};
