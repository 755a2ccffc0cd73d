/* The renderer's pixels, for boxes whose picture follows from arithmetic. */
#include <string.h>

#include "adaptor/mesh/picture/picture.h"
#include "tests/unit/cases.h"
#include "tests/unit/mesh_files/boxes.h"

enum {
    SIZE = 200
};

enum {
    RED,
    GREEN,
    BLUE,
    ALPHA
};

static const wsc_colour red = {1, 0, 0, 0}, blue = {0, 0, 1, 0};
static const wsc_vec3 above = {0, 0, 1};

/* In RGBA, with y up. A square model goes from pixel 8 to pixel 192. */
static const uint8_t *render(wsc_model *model, wsc_vec3 toward_eye) {
    wsc_scene scene = {0};
    const wsc_picture_plan plan = {SIZE, SIZE, toward_eye, {0, 1, 0}, true};
    REQUIRE(wsc_build_scene(&scene, model, &(wsc_fault){0}));
    const uint8_t *pixels = wsc_render(&scene, &plan, &(wsc_fault){0});
    REQUIRE(pixels);
    const size_t size = (size_t)4 * SIZE * SIZE;
    const uint8_t *kept = memcpy(wsc_arena_alloc(&model->arena, size, 1), pixels, size);
    wsc_arena_free(&scene.arena);
    return kept;
}

static const uint8_t *pixel(const uint8_t *pixels, size_t x, size_t y) {
    return pixels + 4 * (y * SIZE + x);
}

static bool is_mainly(const uint8_t *colour, int channel) {
    return colour[channel] > 2 * colour[(channel + 1) % 3] &&
           colour[channel] > 2 * colour[(channel + 2) % 3];
}

static void the_nearer_box_hides_the_other_and_its_edges(void) {
    wsc_model model = {0};
    wsc_part *part = add_part(&model);
    add_box(&model, part, vec3(6, 6, 5), vec3(9, 9, 6))->entity.colour = &blue;
    add_box(&model, part, vec3(0, 0, 0), vec3(10, 10, 1))->entity.colour = &red;
    const uint8_t *top = render(&model, above);
    CU_ASSERT(is_mainly(pixel(top, 146, 54), BLUE));
    CU_ASSERT(is_mainly(pixel(top, 54, 54), RED) && is_mainly(pixel(top, 146, 146), RED));
    CU_ASSERT(pixel(top, 6, 100)[ALPHA] == 0 && pixel(top, 193, 100)[ALPHA] == 0);
    const uint8_t *bottom = render(&model, vec3(0, 0, -1));
    size_t others = 0;
    for (size_t y = 10; y < 190; y++) {
        for (size_t x = 10; x < 190; x++) {
            others += memcmp(pixel(bottom, x, y), pixel(bottom, 100, 100), 4) != 0;
        }
    }
    CU_ASSERT(is_mainly(pixel(bottom, 100, 100), RED) && others == 0);
    wsc_model_free(&model);
}

/* The picture is made in several bands, and the line must not break between them. */
static void an_edge_between_level_faces_is_an_even_line(void) {
    wsc_model model = {0};
    wsc_part *part = add_part(&model);
    add_box(&model, part, vec3(0, 0, 0), vec3(5, 10, 1));
    add_box(&model, part, vec3(5, 0, 0), vec3(10, 10, 1));
    const uint8_t *pixels = render(&model, above);
    CU_ASSERT(pixel(pixels, 100, 100)[GREEN] < 0.8 * pixel(pixels, 50, 100)[GREEN]);
    for (size_t y = 10; y < 190; y++) {
        CU_ASSERT(abs(pixel(pixels, 100, y)[GREEN] - pixel(pixels, 100, 100)[GREEN]) < 8);
    }
    wsc_model_free(&model);
}

static void each_transparent_face_counts_once(void) {
    static const wsc_colour glass = {0, 0, 1, 0.5};
    wsc_model model = {0};
    wsc_part *part = add_part(&model);
    add_box(&model, part, vec3(0, 0, 5), vec3(10, 10, 6))->entity.colour = &glass;
    add_box(&model, part, vec3(6, 1, 0), vec3(9, 4, 1))->entity.colour = &red;
    const uint8_t *pixels = render(&model, above);
    /* Both diagonals, on one of which the triangles of a face meet. */
    for (size_t i = 20; i < 100; i++) {
        CU_ASSERT(pixel(pixels, i, i)[ALPHA] == 191 &&
                  pixel(pixels, i, SIZE - 1 - i)[ALPHA] == 191);
    }
    const uint8_t *through = pixel(pixels, 146, 146);
    CU_ASSERT(through[ALPHA] == 255 && through[RED] > pixel(pixels, 54, 54)[RED] + 30);
    CU_ASSERT(is_mainly(pixel(render(&model, vec3(0, 0, -1)), 54, 146), RED));
    wsc_model_free(&model);
}

static void a_cube_has_three_shades_and_a_smooth_border(void) {
    wsc_model model = {0};
    add_box(&model, add_part(&model), vec3(0, 0, 0), vec3(1, 1, 1));
    const uint8_t *pixels = render(&model, vec3(1, 1, 1));
    CU_ASSERT(pixel(pixels, 100, 50)[GREEN] > pixel(pixels, 60, 130)[GREEN] + 15);
    CU_ASSERT(pixel(pixels, 60, 130)[GREEN] > pixel(pixels, 140, 130)[GREEN] + 15);
    double area = 0;
    size_t partly_covered = 0;
    for (size_t i = 0; i < (size_t)SIZE * SIZE; i++) {
        const int alpha = pixels[4 * i + ALPHA];
        area += alpha / 255.0;
        partly_covered += alpha > 0 && alpha < 255;
    }
    /* A regular hexagon, and at most half a pixel of line around it. */
    const double side = 92;
    const double rim = area - 1.5 * sqrt(3) * side * side;
    CU_ASSERT(rim > 0 && rim < 3 * side);
    CU_ASSERT((double)partly_covered > 5 * side);
    wsc_model_free(&model);
}

static void a_plan_that_gives_no_picture_is_refused(void) {
    wsc_model model = {0};
    add_box(&model, add_part(&model), vec3(0, 0, 0), vec3(1, 1, 1));
    wsc_scene scene = {0};
    REQUIRE(wsc_build_scene(&scene, &model, &(wsc_fault){0}));
    const wsc_picture_plan plans[] = {{0, 9, above, {0, 1, 0}, false},
                                      {9, WSC_LARGEST_PICTURE + 1, above, {0, 1, 0}, false},
                                      {9, 9, above, {0, 0, -2}, false}};
    for (size_t i = 0; i < sizeof plans / sizeof *plans; i++) {
        wsc_fault fault = {0};
        CU_ASSERT(!wsc_render(&scene, &plans[i], &fault) &&
                  fault.code == WSC_FAULT_INVALID_REQUEST);
    }
    wsc_arena_free(&scene.arena);
    wsc_model_free(&model);
}

const CU_TestInfo test_cases[] = {CASE(the_nearer_box_hides_the_other_and_its_edges),
                                  CASE(an_edge_between_level_faces_is_an_even_line),
                                  CASE(each_transparent_face_counts_once),
                                  CASE(a_cube_has_three_shades_and_a_smooth_border),
                                  CASE(a_plan_that_gives_no_picture_is_refused),
                                  CU_TEST_INFO_NULL};
