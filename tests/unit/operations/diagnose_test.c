/* DiagnosePart on sound shapes, and on planted defects of known size. */
#include <math.h>

#include "tests/unit/operations/calls.h"
#include "tests/unit/operations/documents.h"

static bool counts(const response *report, const char *check, double count) {
    return has_number(report, text("//w:Check[@name='%s']/@count", check), count, 0);
}

/* `worst` is the value of the first finding. */
static bool finds(const response *report, const char *check, double count, double worst) {
    return counts(report, check, count) &&
           has_number(report, text("//w:Check[@name='%s']/w:Finding/w:Value", check), worst,
                      worst * 1e-3);
}

static bool finds_in(const char *part, const char *check, double count, double worst) {
    response report = diagnose(part, WSC_BUILD_STEP);
    const bool found = finds(&report, check, count, worst);
    close_response(&report);
    return found;
}

static void sound_solids_are_fit(void) {
    const char *parts[] = {
        box(10, 20, 30),
        block_with(feature("bore", "round_hole",
                           text("%s<Diameter>8</Diameter><Depth>10</Depth>"
                                "<Bottom kind='spherical'/>",
                                downward(50, 30, 40)))),
        bar_with(feature("round", "edge_round",
                         text("%s<Radius>3</Radius>", blended_edge((point){20, 0, 100}))))};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        response report = diagnose(parts[i], i == 0 ? WSC_BUILD_BREP : WSC_BUILD_STEP);
        CU_ASSERT(has(&report, "//w:Verdict = 'fit'"));
        CU_ASSERT(has_number(&report, "count(//w:Check[@count = 0])", WSC_CHECK_COUNT, 0));
        close_response(&report);
    }
}

static void a_foil_has_tiny_edges_and_narrow_faces(void) {
    response report = diagnose(box(10, 20, 0.004), WSC_BUILD_STEP);
    CU_ASSERT(has(&report, "//w:Verdict = 'unfit'"));
    CU_ASSERT(finds(&report, "tiny_edge", 4, 0.004));
    CU_ASSERT(finds(&report, "narrow_face", 4, 0.004));
    CU_ASSERT(counts(&report, "tiny_face", 0));
    close_response(&report);
}

static void a_needle_has_tiny_ends(void) {
    CU_ASSERT(finds_in(box(0.05, 0.05, 10), "tiny_face", 2, 0.05 * 0.05));
}

static void edges_lie_off_a_raised_plane(void) {
    const point corners[] = {{0, 0, 30}, {10, 0, 30}, {10, 20, 30}, {0, 20, 30}};
    const char *plane = text("<Plane>%s</Plane>", axes("Position", (point){0, 0, 30.05},
                                                       (point){0, 0, 1}, (point){1, 0, 0}));
    CU_ASSERT(finds_in(box_with_top(polygon_face(corners, 4, plane)), "edge_off_surface", 4, 0.05));
}

static void a_loop_crosses_itself_at_the_origin(void) {
    response report = diagnose(crossed_loop(), WSC_BUILD_STEP);
    CU_ASSERT(counts(&report, "self_intersecting_loop", 1));
    CU_ASSERT(has_number(
        &report, "//w:Check[@name='self_intersecting_loop']/w:Finding/w:Location/w:X", 0, 1e-6));
    close_response(&report);
}

static void surfaces_are_kinked_folded_or_of_high_degree(void) {
    CU_ASSERT(finds_in(bent_wall(3), "surface_discontinuity", 1, 3 * M_PI / 180));
    CU_ASSERT(finds_in(bent_wall(170), "twisted_surface", 1, 170 * M_PI / 180));
    CU_ASSERT(finds_in(parabolic_wall(), "high_degree", 1, 12));
}

static void a_surface_is_too_short_or_passes_through_itself(void) {
    const point stub[] = {{0, 0, 0}, {0.004, 0, 0}};
    CU_ASSERT(finds_in(wall(stub, 2, 1, NULL), "degenerate_surface", 1, 0.004));
    const point curl[] = {{-10, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {0, -10, 0}};
    response report = diagnose(wall(curl, 5, 1, NULL), WSC_BUILD_STEP);
    CU_ASSERT(counts(&report, "self_intersecting_surface", 1));
    close_response(&report);
}

static void loose_faces_are_paired_across_a_gap(void) {
    response report = diagnose(loose_box(0.03), WSC_BUILD_IGES);
    CU_ASSERT(finds(&report, "face_gap", 4, 0.03));
    CU_ASSERT(counts(&report, "sewing_candidate", 12));
    CU_ASSERT(counts(&report, "free_edge", 0));
    close_response(&report);
}

static void a_missing_face_leaves_free_edges(void) {
    response report = diagnose(box_with_top(""), WSC_BUILD_STEP);
    CU_ASSERT(finds(&report, "void_face", 1, 10 * 20));
    CU_ASSERT(finds(&report, "free_edge", 4, 20));
    close_response(&report);
}

static void a_reversed_face_is_found(void) {
    const point clockwise[] = {{0, 0, 30}, {0, 20, 30}, {10, 20, 30}, {10, 0, 30}};
    CU_ASSERT(finds_in(box_with_top(polygon_face(clockwise, 4, NULL)), "inconsistent_orientation",
                       1, 10 * 20));
}

static void a_fin_is_a_third_face_on_an_edge(void) {
    const point fin[] = {{0, 0, 30}, {10, 0, 30}, {10, -5, 35}, {0, -5, 35}};
    const char *top = box_side((point){0}, (point){10, 20, 30}, TOP);
    CU_ASSERT(finds_in(box_with_top(text("%s%s", top, polygon_face(fin, 4, NULL))),
                       "non_manifold_edge", 1, 3));
}

static void two_faces_are_nearly_tangent(void) {
    const point flat[] = {{-10, 0, 0}, {0, 0, 0}, {0, 10, 0}, {-10, 10, 0}};
    const point ramp[] = {{0, 0, 0}, {10, 0, 0.3}, {10, 10, 0.3}, {0, 10, 0}};
    const char *faces = text("%s%s", polygon_face(flat, 4, NULL), polygon_face(ramp, 4, NULL));
    CU_ASSERT(finds_in(shape(sheet(faces)), "non_tangent_faces", 1, atan(0.3 / 10)));
}

static void a_copy_is_a_duplicate_only_in_the_same_place(void) {
    const char *first = solid(box_sides((point){0}, (point){10, 20, 30}, SIDE_COUNT));
    const char *near = solid(box_sides((point){0.004, 0, 0}, (point){10.004, 20, 30}, SIDE_COUNT));
    const char *beside = solid(box_sides((point){10, 0, 0}, (point){20, 20, 30}, SIDE_COUNT));
    CU_ASSERT(finds_in(shape(text("%s%s%s", first, near, beside)), "duplicate_solid", 1, 0.004));
}

const CU_TestInfo test_cases[] = {CASE(sound_solids_are_fit),
                                  CASE(a_foil_has_tiny_edges_and_narrow_faces),
                                  CASE(a_needle_has_tiny_ends),
                                  CASE(edges_lie_off_a_raised_plane),
                                  CASE(a_loop_crosses_itself_at_the_origin),
                                  CASE(surfaces_are_kinked_folded_or_of_high_degree),
                                  CASE(a_surface_is_too_short_or_passes_through_itself),
                                  CASE(loose_faces_are_paired_across_a_gap),
                                  CASE(a_missing_face_leaves_free_edges),
                                  CASE(a_reversed_face_is_found),
                                  CASE(a_fin_is_a_third_face_on_an_edge),
                                  CASE(two_faces_are_nearly_tangent),
                                  CASE(a_copy_is_a_duplicate_only_in_the_same_place),
                                  CU_TEST_INFO_NULL};
