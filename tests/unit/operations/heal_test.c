/* Each step of HealPart, on a planted defect whose repaired volume or area is known. */
#include <math.h>
#include <string.h>

#include "tests/unit/operations/calls.h"
#include "tests/unit/operations/documents.h"

enum {
    BOX_VOLUME = 10 * 20 * 30
};

static bool changed(const response *healed, int step, const char *kind) {
    return has(healed, text("//w:Change[@step=%d and @kind='%s']", step, kind));
}

static bool is_sound(const response *healed, double faces, double volume) {
    return has_number(healed, "//w:After/w:FaceCount", faces, 0) &&
           has_number(healed, "//w:After/w:Volume", volume, volume * 1e-6) &&
           has(healed, "//w:After[w:Verdict = 'fit' and w:Valid = 'true']");
}

static bool has_area(const response *healed, double area) {
    return has_number(healed, "//w:After/w:Area", area, area * 1e-4);
}

static void a_sound_solid_is_left_alone(void) {
    response healed = heal(bar_with(""), WSC_BUILD_STEP);
    CU_ASSERT(is_sound(&healed, 3, M_PI * 20 * 20 * 100));
    CU_ASSERT_FALSE(has(&healed, "//w:Change[@step > 1] | //w:Undone | //w:Unrepaired"));
    close_response(&healed);
}

static const char *occurrence(double x, const char *component) {
    return text("<Occurrence><Name>box</Name>%s%s</Occurrence>",
                axes("Placement", (point){x, 0, 0}, (point){0, 0, 1}, (point){1, 0, 0}), component);
}

static void an_assembly_becomes_one_part_without_its_duplicate(void) {
    const char *whole = text("<Part id='box'><Name>box</Name>%s</Part>", box(10, 20, 30));
    const char *again = "<PartRef ref='box'/>";
    response healed =
        heal(text("%s%s%s", occurrence(0, whole), occurrence(50, again), occurrence(50, again)),
             WSC_BUILD_STEP);
    CU_ASSERT(changed(&healed, 2, "assembly_flattened"));
    CU_ASSERT(changed(&healed, 3, "duplicate_removed"));
    CU_ASSERT(is_sound(&healed, 12, 2 * BOX_VOLUME));
    close_response(&healed);
}

static void a_stray_face_is_removed(void) {
    const char *body = solid(box_sides((point){0}, (point){10, 20, 30}, SIDE_COUNT));
    const char *stray = sheet(box_side((point){2, 2, 2}, (point){8, 8, 8}, TOP));
    response healed = heal(shape(text("%s%s", body, stray)), WSC_BUILD_STEP);
    CU_ASSERT(changed(&healed, 3, "reference_removed"));
    CU_ASSERT(is_sound(&healed, 6, BOX_VOLUME));
    close_response(&healed);
}

static void a_rational_quarter_circle_becomes_a_cylinder(void) {
    const point poles[] = {{5, 0, 0}, {5, 5, 0}, {0, 5, 0}};
    const double weights[] = {1, M_SQRT1_2, 1};
    response healed = heal(wall(poles, 3, 2, weights), WSC_BUILD_STEP);
    CU_ASSERT(changed(&healed, 4, "surface_replaced"));
    CU_ASSERT_PTR_NOT_NULL(strstr(healed.file.bytes, "CYLINDRICAL_SURFACE"));
    CU_ASSERT(has_area(&healed, M_PI / 2 * 5 * 10));
    close_response(&healed);
}

static void a_slight_kink_is_smoothed_and_a_crease_is_left(void) {
    response healed = heal(bent_wall(3), WSC_BUILD_STEP);
    CU_ASSERT(changed(&healed, 5, "surface_smoothed"));
    CU_ASSERT(has(&healed, "//w:After/w:Check[@name='surface_discontinuity']/@count = 0"));
    CU_ASSERT(has_area(&healed, 20 * 10));
    close_response(&healed);
    healed = heal(bent_wall(60), WSC_BUILD_STEP);
    CU_ASSERT(has(&healed, "//w:Unrepaired[@step=5 and @kind='surface_discontinuity']"));
    close_response(&healed);
}

static void a_needless_degree_is_lowered(void) {
    response healed = heal(parabolic_wall(), WSC_BUILD_STEP);
    CU_ASSERT(changed(&healed, 5, "degree_reduced"));
    const double end_slope = 10.0 / 12;
    const double arc_length = 6 * (hypot(1, end_slope) + asinh(end_slope) / end_slope);
    CU_ASSERT(has_area(&healed, arc_length * 10));
    close_response(&healed);
}

static void a_crossed_loop_becomes_two_faces(void) {
    response healed = heal(crossed_loop(), WSC_BUILD_STEP);
    CU_ASSERT(has_number(&healed, "//w:After/w:FaceCount", 2, 0));
    CU_ASSERT(has_area(&healed, 200 + 50));
    close_response(&healed);
}

static void loose_faces_are_sewn_into_a_solid(void) {
    response healed = heal(loose_box(0), WSC_BUILD_IGES);
    CU_ASSERT(changed(&healed, 6, "edges_stitched") && changed(&healed, 6, "solid_made"));
    CU_ASSERT(is_sound(&healed, 6, BOX_VOLUME));
    close_response(&healed);
}

static void a_lifted_face_goes_back(void) {
    response healed = heal(loose_box(0.03), WSC_BUILD_IGES);
    CU_ASSERT(changed(&healed, 6, "faces_moved"));
    CU_ASSERT(has_number(&healed, "//w:LargestMove", 0.03, 1e-4));
    CU_ASSERT(is_sound(&healed, 6, BOX_VOLUME));
    close_response(&healed);
}

static void a_missing_face_is_filled(void) {
    response healed = heal(box_with_top(""), WSC_BUILD_STEP);
    CU_ASSERT(changed(&healed, 6, "void_filled"));
    CU_ASSERT(is_sound(&healed, 6, BOX_VOLUME));
    close_response(&healed);
}

static void a_reversed_face_is_turned(void) {
    const point clockwise[] = {{0, 0, 30}, {0, 20, 30}, {10, 20, 30}, {10, 0, 30}};
    const char *faces = text("%s%s", box_sides((point){0}, (point){10, 20, 30}, TOP),
                             polygon_face(clockwise, 4, NULL));
    response healed = heal(shape(sheet(faces)), WSC_BUILD_STEP);
    CU_ASSERT(has(&healed, "//w:Before/w:Check[@name='inconsistent_orientation']/@count = 1"));
    CU_ASSERT(is_sound(&healed, 6, BOX_VOLUME));
    close_response(&healed);
}

static void a_sliver_is_removed(void) {
    const char *chamfer =
        feature("sliver", "chamfer",
                text("%s<FirstOffset>0.004</FirstOffset>", blended_edge((point){50, 0, 40})));
    response healed = heal(block_with(chamfer), WSC_BUILD_STEP);
    CU_ASSERT(changed(&healed, 6, "sliver_removed"));
    CU_ASSERT(is_sound(&healed, 6, 100 * 60 * 40));
    close_response(&healed);
}

const CU_TestInfo test_cases[] = {CASE(a_sound_solid_is_left_alone),
                                  CASE(an_assembly_becomes_one_part_without_its_duplicate),
                                  CASE(a_stray_face_is_removed),
                                  CASE(a_rational_quarter_circle_becomes_a_cylinder),
                                  CASE(a_slight_kink_is_smoothed_and_a_crease_is_left),
                                  CASE(a_needless_degree_is_lowered),
                                  CASE(a_crossed_loop_becomes_two_faces),
                                  CASE(loose_faces_are_sewn_into_a_solid),
                                  CASE(a_lifted_face_goes_back),
                                  CASE(a_missing_face_is_filled),
                                  CASE(a_reversed_face_is_turned),
                                  CASE(a_sliver_is_removed),
                                  CU_TEST_INFO_NULL};
