/* Meshes of curved faces, against the exact volume and area. */
#include <math.h>

#include "tests/unit/operations/calls.h"
#include "tests/unit/operations/documents.h"

static const double deflection = 0.05;

typedef struct {
    double faces, area;
    double volume; /* right only if the meshes close and all face outward */
} totals;

static void add_triangle(totals *sum, const double *a, const double *b, const double *c) {
    double square = 0;
    for (size_t i = 0; i < 3; i++) {
        const size_t j = (i + 1) % 3;
        const size_t k = (i + 2) % 3;
        const double normal = (b[j] - a[j]) * (c[k] - a[k]) - (b[k] - a[k]) * (c[j] - a[j]);
        square += normal * normal;
        sum->volume += a[i] * normal / 6;
    }
    sum->area += sqrt(square) / 2;
}

static void add_face(totals *sum, const response *part, const char *mesh) {
    size_t coordinate_count = 0;
    size_t index_count = 0;
    double *coordinates = list_at(part, text("%s/w:Coordinates", mesh), &coordinate_count);
    double *indices = list_at(part, text("%s/w:Triangles", mesh), &index_count);
    for (size_t i = 0; i + 2 < index_count; i += 3) {
        const double *corners[3];
        for (size_t k = 0; k < 3; k++) {
            const size_t first = 3 * (size_t)indices[i + k];
            REQUIRE(first + 2 < coordinate_count);
            corners[k] = coordinates + first;
        }
        add_triangle(sum, corners[0], corners[1], corners[2]);
    }
    free(coordinates);
    free(indices);
}

static totals mesh(const char *part, wsc_reader reader) {
    response meshed = retrieve(part, (wsc_retrieve_request){.reader = reader,
                                                            .includes = WSC_INCLUDE_MESH,
                                                            .mesh_plan.deflection = deflection});
    totals sum = {.faces = number_at(&meshed, "count(//w:FaceMesh)")};
    for (int i = 1; i <= (int)sum.faces; i++) {
        add_face(&sum, &meshed, text("//w:FaceMesh[%d]", i));
    }
    close_response(&meshed);
    return sum;
}

/* A mesh within the deflection of the faces misses at most a layer of that thickness. */
static void check_solid(const char *part, totals exact) {
    const wsc_reader readers[] = {WSC_READER_DIRECT, WSC_READER_KERNEL};
    for (size_t i = 0; i < 2; i++) {
        const totals found = mesh(part, readers[i]);
        CU_ASSERT_EQUAL(found.faces, exact.faces);
        CU_ASSERT_DOUBLE_EQUAL(found.volume, exact.volume, exact.area * deflection);
        CU_ASSERT_DOUBLE_EQUAL(found.area, exact.area, exact.area * 0.01);
    }
}

static const char *closed_surface(const char *kind, const char *sizes) {
    const char *position = axes("Position", (point){1, 2, 3}, (point){0, 1, 1}, (point){1, 0, 0});
    return shape(solid(unbounded_face(text("<%s>%s%s</%s>", kind, position, sizes, kind))));
}

static void a_sphere(void) {
    check_solid(closed_surface("SphericalSurface", "<Radius>10</Radius>"),
                (totals){1, 4 * M_PI * 100, 4 * M_PI * 1000 / 3});
}

static void a_torus(void) {
    check_solid(closed_surface("ToroidalSurface",
                               "<MajorRadius>20</MajorRadius><MinorRadius>5</MinorRadius>"),
                (totals){1, 4 * M_PI * M_PI * 20 * 5, 2 * M_PI * M_PI * 20 * 25});
}

static void a_bar_with_a_drilled_hole(void) {
    const char *hole = feature("hole", "round_hole",
                               text("%s<Diameter>20</Diameter><Depth>30</Depth>"
                                    "<Bottom kind='conical'><TipAngle>%.17g</TipAngle></Bottom>",
                                    downward(0, 0, 100), M_PI / 2));
    const double bar_area = 2 * 400 + 40 * 100;
    const double hole_area = 20 * 30 + 100 * M_SQRT2 - 100;
    check_solid(bar_with(hole), (totals){5, M_PI * (bar_area + hole_area),
                                         M_PI * (400 * 100 - 100 * 30 - 1000.0 / 3)});
}

static void a_rational_b_spline(void) {
    const point poles[] = {{20, 0, 0}, {20, 20, 0}, {0, 20, 0}};
    const double weights[] = {1, M_SQRT1_2, 1};
    const totals found = mesh(wall(poles, 3, 2, weights), WSC_READER_DIRECT);
    CU_ASSERT_EQUAL(found.faces, 1);
    CU_ASSERT_DOUBLE_EQUAL(found.area, M_PI / 2 * 20 * 10, 0.5);
}

const CU_TestInfo test_cases[] = {CASE(a_sphere), CASE(a_torus), CASE(a_bar_with_a_drilled_hole),
                                  CASE(a_rational_b_spline), CU_TEST_INFO_NULL};
