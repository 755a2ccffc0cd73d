#include <math.h>
#include <string.h>

#include "adaptor/formats/step/write/output/part21.h"
#include "adaptor/formats/step/write/shape/curve_extent.h"
#include "adaptor/formats/step/write/writer.h"
#include "tests/unit/cases.h"

static const wsc_placement standard_axes = {{0, 0, 0}, {0, 0, 1}, {1, 0, 0}};
static wsc_model model;
static wsc_buffer file = {.maximum = WSC_MAX_FILE_SIZE};
static wsc_step_output out = {.text = &file};

static wsc_part *new_model(void) {
    wsc_model_free(&model);
    model.root = WSC_NEW_ENTITY(&model, wsc_part);
    return model.root;
}

static void write_model(void) {
    wsc_buffer_free(&file);
    wsc_fault fault = {0};
    REQUIRE(wsc_step_write(&model, "a.stp", &file, &fault));
}

static size_t count(const char *text) {
    size_t found = 0;
    for (const char *at = file.bytes; (at = strstr(at, text)); at++) {
        found++;
    }
    return found;
}

static wsc_item *add_point(wsc_part *part, const char *id) {
    wsc_item *item = wsc_part_add_item(&model, part, WSC_ITEM_POINT);
    item->entity.id = item->entity.name = id;
    return item;
}

static bool is_written_as(const char *string, const char *expected) {
    wsc_buffer_free(&file);
    wsc_step_print(&out, "%s", string);
    return strcmp(file.bytes, expected) == 0;
}

static void escapes_strings(void) {
    CU_ASSERT(is_written_as(NULL, "''"));
    CU_ASSERT(is_written_as("it's a\\b %s", "'it''s a\\\\b %s'"));
    CU_ASSERT(is_written_as("6', 7' )", "'6\\X2\\0027\\X0\\, 7\\X2\\0027\\X0\\ )'"));
    CU_ASSERT(is_written_as("a\n\x7F", "'a\\X2\\000A007F\\X0\\'"));
    CU_ASSERT(
        is_written_as("\xC3\xA9\xF0\x9F\x94\xA9z", "'\\X2\\00E9\\X0\\\\X4\\0001F529\\X0\\z'"));
    CU_ASSERT(is_written_as("\xFF", "'\\X2\\FFFD\\X0\\'"));
}

static void reals_have_a_point_and_read_back(void) {
    wsc_buffer_free(&file);
    wsc_step_print(&out, "%r %r %r", -3.0, 1e21, 0.5);
    CU_ASSERT_STRING_EQUAL(file.bytes, "-3. 1.E21 0.5");
    uint64_t seed = 2;
    for (int i = 0; i < 10000; i++) {
        const uint64_t bits = next_random(&seed);
        double value = 0;
        memcpy(&value, &bits, sizeof value);
        if (isfinite(value)) {
            wsc_buffer_free(&file);
            wsc_step_print(&out, "%r", value);
            CU_ASSERT(count(".") == 1 && strtod(file.bytes, NULL) == value);
        }
    }
}

static void keeps_plain_unique_numbers(void) {
    wsc_part *part = new_model();
    part->entity.id = "p3";
    const char *const ids[] = {"r1", "r3", "r7_1", "r2147483647", "r4294967305"};
    for (size_t i = 0; i < sizeof ids / sizeof *ids; i++) {
        add_point(part, ids[i]);
    }
    write_model();
    CU_ASSERT(count("\n#3=PRODUCT_DEFINITION(") == 1 && count("\n#3=") == 1);
    CU_ASSERT(count("\n#1=CARTESIAN_POINT('r1'") == 1 && count("\n#1=") == 1);
    CU_ASSERT_EQUAL(count("\n#2147483647=CARTESIAN_POINT('r2147483647'"), 1);
    CU_ASSERT_EQUAL(count("#7=CARTESIAN_POINT") + count("#9=CARTESIAN_POINT"), 0);
    CU_ASSERT_EQUAL(count("=CARTESIAN_POINT('r"), 5);
}

static void writes_a_shared_part_once(void) {
    wsc_part *part = new_model();
    for (size_t level = 1; level < (size_t)wsc_max_assembly_depth(&model); level++) {
        wsc_part *component = WSC_NEW_ENTITY(&model, wsc_part);
        wsc_part_add_occurrence(&model, part, component, wsc_transform_identity());
        wsc_part_add_occurrence(&model, part, component, wsc_transform_identity());
        part = component;
    }
    model.root->occurrences->entity = (wsc_entity){"o5000", "left", NULL, model.entity_count++};
    part->entity.name = "pin";
    part->part_number = "P-1";
    part->revision = "B";
    part->description = "hard";
    part->uncertainty = 0.25;
    add_point(part, NULL);
    write_model();
    CU_ASSERT_EQUAL(count("=PRODUCT("), (size_t)wsc_max_assembly_depth(&model));
    CU_ASSERT_EQUAL(count("=NEXT_ASSEMBLY_USAGE"),
                    2 * (size_t)((size_t)wsc_max_assembly_depth(&model) - 1));
    CU_ASSERT(count("#5000=NEXT_ASSEMBLY_USAGE_OCCURRENCE(") == 1 && count(",'left',") == 1);
    CU_ASSERT(count("PRODUCT('P-1','pin','hard',") == 1 && count("FORMATION('B',") == 1);
    CU_ASSERT_EQUAL(count("LENGTH_MEASURE(0.25)"), 1);
    CU_ASSERT_EQUAL(model.warning_count, 0);
}

static void warns_of_a_scaled_occurrence(void) {
    wsc_part *assembly = new_model();
    wsc_part *component = WSC_NEW_ENTITY(&model, wsc_part);
    add_point(component, NULL);
    wsc_transform doubled = wsc_transform_identity();
    doubled.scale = 2;
    wsc_part_add_occurrence(&model, assembly, component, doubled);
    write_model();
    CU_ASSERT(count("CARTESIAN_TRANSFORMATION_OPERATOR_3D(") == 1 && count(",2.,#") == 1);
    CU_ASSERT(model.warning_count == 1 && model.warnings->code == WSC_WARNING_NOT_CARRIED);
}

static void sorts_and_styles_reference_geometry(void) {
    static const wsc_colour glass = {0.25, 0.5, 1, 0.75};
    wsc_part *part = new_model();
    wsc_item *plane = wsc_part_add_item(&model, part, WSC_ITEM_PLANE);
    plane->placement = standard_axes;
    plane->entity = (wsc_entity){"r900", NULL, &glass, plane->entity.index};
    add_point(part, "r901")->supplemental = true;
    add_point(part, "r902");
    write_model();
    CU_ASSERT_EQUAL(count("=SHAPE_REPRESENTATION('',(#900),"), 1);
    CU_ASSERT_EQUAL(count("GEOMETRY_REPRESENTATION('supplemental geometry',(#901),"), 1);
    CU_ASSERT_EQUAL(count("=GEOMETRIC_CURVE_SET('',(#902))"), 1);
    CU_ASSERT(count("COLOUR_RGB('',0.25,0.5,1.)") == 1 && count("_TRANSPARENT(0.75)") == 1);
    CU_ASSERT(count("=STYLED_ITEM(") == 1 && count("),#900);") == 1);
}

static void finds_the_ends_of_an_unclamped_spline(void) {
    double points[] = {0, 0, 0, 2, 4, 0, 6, 0, 0};
    double knots[] = {0, 1, 2, 3, 4, 5};
    int multiplicities[] = {1, 1, 1, 1, 1, 1};
    const wsc_curve curve = {.kind = WSC_CURVE_SPLINE,
                             .spline = {{2, false, 3, 6, knots, multiplicities}, points, NULL}};
    wsc_vec3 ends[2];
    REQUIRE(wsc_step_curve_ends(&curve, false, ends));
    /* A uniform quadratic runs between the middles of the sides of its polygon. */
    CU_ASSERT(ends[0].x == 4 && ends[0].y == 2 && ends[1].x == 1 && ends[1].y == 2);
}

static void fails_with_no_shape_or_no_room(void) {
    wsc_part *part = new_model();
    wsc_part_add_item(&model, part, WSC_ITEM_SHELL)->shell = WSC_NEW_ENTITY(&model, wsc_shell);
    wsc_fault fault = {0};
    CU_ASSERT(!wsc_step_write(&model, "", &file, &fault) && fault.code == WSC_FAULT_NO_EXACT_SHAPE);
    add_point(part, NULL);
    fault = (wsc_fault){0};
    wsc_buffer small = {.maximum = 500};
    CU_ASSERT(!wsc_step_write(&model, "", &small, &fault) &&
              fault.code == WSC_FAULT_LIMIT_EXCEEDED);
    wsc_buffer_free(&small);
}

const CU_TestInfo test_cases[] = {CASE(escapes_strings),
                                  CASE(reals_have_a_point_and_read_back),
                                  CASE(keeps_plain_unique_numbers),
                                  CASE(writes_a_shared_part_once),
                                  CASE(warns_of_a_scaled_occurrence),
                                  CASE(sorts_and_styles_reference_geometry),
                                  CASE(finds_the_ends_of_an_unclamped_spline),
                                  CASE(fails_with_no_shape_or_no_room),
                                  CU_TEST_INFO_NULL};
