/* BREP files to the model and its Properties. A stock import repairs wrong orientations and wrong
 * pcurves, so those are checked here, by the equations of the standard. */
#include <math.h>
#include <string.h>

#include "tests/unit/occt/session.h"

static wsc_vec3 start_of(const wsc_oriented_edge *use) {
    return (use->orientation ? use->edge->start : use->edge->end)->point;
}

/* By the divergence theorem, over the loops of flat faces, whose normals must agree with them. */
static double volume_of_polyhedron(const wsc_oriented_shell *shell) {
    double volume = 0;
    for (size_t i = 0; i < shell->shell->face_count; i++) {
        const wsc_oriented_face *use = &shell->shell->faces[i];
        const wsc_bound *bound = &use->face->bounds[0];
        const wsc_edge_list *edges = &bound->loop->edges;
        wsc_vec3 area = {0, 0, 0};
        for (size_t k = 0; k < edges->count; k++) {
            area = vec3_add(area, vec3_cross(start_of(&edges->items[k]),
                                             start_of(&edges->items[(k + 1) % edges->count])));
        }
        area = vec3_scale(area, bound->orientation ? 0.5 : -0.5);
        CU_ASSERT(bound->outer);
        CU_ASSERT_EQUAL(vec3_dot(area, use->face->surface->elementary.position.axis) > 0,
                        use->face->same_sense);
        volume += vec3_dot(area, start_of(edges->items)) / (use->orientation ? 3 : -3);
    }
    return shell->orientation ? volume : -volume;
}

static void a_box_has_its_measures_and_ids(void) {
    session run;
    session_read_shape(&run, "box");
    const wsc_properties *box = run.model.properties;
    CU_ASSERT(is_near(box->volume, 6000, 1e-12) && is_near(box->area, 2200, 1e-12));
    CU_ASSERT(box->has_extent && is_at(box->centroid, 5, 10, 15));
    CU_ASSERT(is_at(box->min, 0, 0, 0) && is_at(box->max, 10, 20, 30));
    CU_ASSERT(box->has_inertia && is_near(box->ixx, 500 * (400 + 900), 1e-12));
    CU_ASSERT(is_near(box->izz, 500 * (100 + 400), 1e-12) && is_near(box->ixy, 0, 1e-6));
    const wsc_solid *solid = run.model.root->items[0].solid;
    CU_ASSERT_STRING_EQUAL(run.model.root->entity.name, "sample");
    CU_ASSERT_STRING_EQUAL(solid->entity.id, "s1");
    CU_ASSERT_STRING_EQUAL(solid->outer.shell->faces[5].face->entity.id, "f6");
    CU_ASSERT(is_near(volume_of_polyhedron(&solid->outer), 6000, 1e-12));
    session_close(&run);
}

static void cells_share_their_wall(void) {
    session run;
    session_read_shape(&run, "two-cells");
    REQUIRE(run.model.root->item_count == 2);
    const wsc_oriented_shell *low = &run.model.root->items[0].solid->outer;
    const wsc_oriented_shell *high = &run.model.root->items[1].solid->outer;
    int shared = 0;
    for (size_t i = 0; i < 36; i++) {
        shared += low->shell->faces[i / 6].face == high->shell->faces[i % 6].face;
    }
    CU_ASSERT_EQUAL(shared, 1);
    CU_ASSERT(is_near(volume_of_polyhedron(low), 2000, 1e-12));
    CU_ASSERT(is_near(volume_of_polyhedron(high), 4000, 1e-12));
    session_close(&run);
}

static void a_void_is_a_shell_used_inside_out(void) {
    session run;
    session_read_shape(&run, "hollow");
    const wsc_solid *solid = run.model.root->items[0].solid;
    REQUIRE(solid->void_count == 1);
    const wsc_oriented_face *wall = solid->voids[0].shell->faces;
    CU_ASSERT(!solid->voids[0].orientation && wall->orientation && wall->face->same_sense);
    CU_ASSERT_EQUAL(wall->face->bounds[0].loop->kind, WSC_LOOP_VERTEX);
    session_close(&run);
}

static wsc_vec3 cone_point(const wsc_elementary_surface *cone, double u, double v) {
    const wsc_transform frame = wsc_transform_of(&cone->position);
    const double radius = cone->radius + v * tan(cone->semi_angle);
    return wsc_transform_point(&frame, (wsc_vec3){radius * cos(u), radius * sin(u), v});
}

/* It narrows from radius 6 to 3 over a height of 4, in a left-handed frame. */
static void pcurves_follow_the_parameters_of_a_cone(void) {
    session run;
    session_read_shape(&run, "mirrored-cone");
    const wsc_face *face = run.model.root->items[0].solid->outer.shell->faces[0].face;
    const wsc_elementary_surface *cone = &face->surface->elementary;
    REQUIRE(face->surface->kind == WSC_SURFACE_CONE && face->bounds[0].loop->edges.count == 4);
    CU_ASSERT(face->same_sense && is_near(tan(cone->semi_angle), 0.75, 1e-12));
    for (size_t i = 0; i < 4; i++) {
        const wsc_oriented_edge *use = &face->bounds[0].loop->edges.items[i];
        const wsc_curve *curve = use->edge->curve;
        const bool is_seam = curve->kind == WSC_CURVE_LINE;
        REQUIRE(use->pcurve_count == (is_seam ? 2 : 1) && use->pcurves[0].is_line);
        wsc_vec3 at_one = vec3_add(curve->line.point, curve->line.direction.orientation);
        if (!is_seam) {
            const wsc_transform frame = wsc_transform_of(&curve->conic.position);
            at_one = wsc_transform_point(
                &frame, vec3_scale((wsc_vec3){cos(1), sin(1), 0}, curve->conic.first));
        }
        const wsc_uv_line *uv = &use->pcurves[0].line;
        CU_ASSERT(is_at(cone_point(cone, uv->u + uv->delta_u, uv->v + uv->delta_v), at_one.x,
                        at_one.y, at_one.z));
    }
    session_close(&run);
}

static void the_box_is_tight_around_curved_faces(void) {
    session run;
    session_read_shape(&run, "ball-cut-at-side");
    CU_ASSERT(is_at(run.model.properties->min, -10, -10, -10));
    CU_ASSERT(is_at(run.model.properties->max, 10, 8, 10));
    session_close(&run);
}

/* The box at the origin, its mirror image in x, and one twice the size from x = 50. */
static void scaled_and_mirrored_occurrences_add_up(void) {
    session run;
    session_read_shape(&run, "scaled-and-mirrored");
    const wsc_part *root = run.model.root;
    REQUIRE(root->occurrence_count == 3);
    CU_ASSERT_PTR_EQUAL(root->occurrences[0].part, root->occurrences[2].part);
    const wsc_properties *all = run.model.properties;
    CU_ASSERT(is_near(all->volume, 60000, 1e-12) && is_at(all->centroid, 48, 18, 27));
    CU_ASSERT(is_at(all->min, -10, 0, 0) && is_at(all->max, 70, 40, 60));
    CU_ASSERT(is_near(all->ixx, 650000 * 34 + 12000 * (64 + 144) + 48000 * (4 + 9), 1e-12));
    CU_ASSERT(is_near(all->ixy, -(6000 * (43 + 53) * 8 + 48000 * 12 * 2), 1e-12));
    session_close(&run);
}

static void nested_assemblies_are_not_expanded(void) {
    session run;
    session_read_shape(&run, "doubling-tree");
    CU_ASSERT_EQUAL(run.model.properties->solid_count, UINT64_C(1) << 40U);
    CU_ASSERT(is_near(run.model.properties->volume, ldexp(6000, 40), 1e-12));
    CU_ASSERT_PTR_NOT_NULL(warning_of(&run, WSC_WARNING_NOT_EXACT, "bounding box"));
    session_close(&run);
}

static void kept_shapes_are_measured_with_no_trace_in_the_model(void) {
    static const struct {
        const char *name;
        double solids, volume, area;
    } cases[] = {{"scaled-and-mirrored", 3, 60000, 6 * 2200},
                 {"inside-out", 1, 6000, 2200},
                 {"two-cells", 2, 6000, 2200 + 2 * 200},
                 {"inclusions", 1, 6000, 2200},
                 {"ball-cut-at-side", 1, M_PI * 18 * 18 * (10 - 6), M_PI * (20 * 18 + 36)},
                 {"endless", 0, 0, 0}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        session run;
        session_read_shape(&run, cases[i].name);
        const wsc_model before = run.model;
        const wsc_mass_properties found = kept_measures(&run);
        CU_ASSERT_EQUAL(found.solids, cases[i].solids);
        CU_ASSERT(is_near(found.volume, cases[i].volume, 1e-9));
        CU_ASSERT(is_near(found.area, cases[i].area, 1e-9));
        CU_ASSERT_EQUAL(run.model.entity_count, before.entity_count);
        CU_ASSERT_EQUAL(run.model.warning_count, before.warning_count);
        session_close(&run);
    }
}

static void an_inside_out_solid_is_told_of(void) {
    session run;
    session_read_shape(&run, "inside-out");
    CU_ASSERT(is_near(run.model.properties->volume, 6000, 1e-12));
    CU_ASSERT_PTR_NOT_NULL(warning_of(&run, WSC_WARNING_SHAPE_REPAIRED, "inside out"));
    session_close(&run);
}

static void what_bounds_nothing_stands_alone(void) {
    session run;
    session_read_shape(&run, "inclusions");
    REQUIRE(run.model.root->item_count == 3);
    CU_ASSERT_EQUAL(run.model.root->items[1].kind, WSC_ITEM_EDGES);
    CU_ASSERT(is_at(run.model.root->items[2].placement.location, 5, 5, 5));
    session_close(&run);
}

static void endless_shapes_have_no_measures(void) {
    session run;
    session_read_shape(&run, "endless");
    REQUIRE(run.model.root->item_count == 2);
    CU_ASSERT_EQUAL(run.model.root->items[0].kind, WSC_ITEM_PLANE);
    CU_ASSERT_EQUAL(run.model.root->items[1].curve->kind, WSC_CURVE_LINE);
    CU_ASSERT(!run.model.properties->has_extent && run.model.properties->face_count == 0);
    session_close(&run);
}

static void an_edge_without_a_curve_gets_one_and_a_warning(void) {
    session run;
    session_read_shape(&run, "helix-without-curve");
    const wsc_edge *edge = run.model.root->items[0].edges.items[0].edge;
    const double turn = 4 / sqrt(2);
    CU_ASSERT_EQUAL(edge->curve->kind, WSC_CURVE_SPLINE);
    CU_ASSERT(is_at(edge->end->point, 5 * cos(turn), 5 * sin(turn), turn));
    CU_ASSERT_PTR_NOT_NULL(warning_of(&run, WSC_WARNING_SHAPE_APPROXIMATED, "fitted"));
    session_close(&run);
}

static wsc_fault_code outcome_of(const char *bytes, size_t size) {
    session run;
    session_open(&run);
    const bool read = wsc_kernel_read_brep(run.kernel, bytes, size, &run.fault);
    CU_ASSERT_EQUAL(read, run.fault.code == WSC_FAULT_NONE);
    session_close(&run);
    return run.fault.code;
}

static void a_file_cut_anywhere_is_truncated(void) {
    for (int binary = 0; binary <= 1; binary++) {
        wsc_buffer file = stock_shape("mirrored-rod", binary ? "--binary" : NULL);
        CU_ASSERT_EQUAL(outcome_of(file.bytes, file.size), WSC_FAULT_NONE);
        for (size_t size = 30; size + 3 < file.size; size++) {
            CU_ASSERT_EQUAL(outcome_of(file.bytes, size), WSC_FAULT_TRUNCATED_FILE);
        }
        wsc_buffer_free(&file);
    }
}

static void a_garbled_number_is_not_taken_for_zero(void) {
    wsc_buffer file = stock_shape("box", NULL);
    char *number = strstr(file.bytes, " 30");
    REQUIRE(number);
    number[1] = 'x';
    CU_ASSERT_EQUAL(outcome_of(file.bytes, file.size), WSC_FAULT_MALFORMED_FILE);
    wsc_buffer_free(&file);
}

static void a_mesh_is_no_exact_shape(void) {
    static const char mesh[] =
        "CASCADE Topology V1, (c) Matra-Datavision\nLocations 0\nCurve2ds 0\n"
        "Curves 0\nPolygon3D 0\nPolygonOnTriangulations 0\nSurfaces 0\nTriangulations 1\n"
        "3 1 0 0\n0 0 0 1 0 0 0 1 0 1 2 3\n\nTShapes 1\nFa\n0 0 0 0\n2 1\n0101000\n*\n\n+1 0\n";
    CU_ASSERT_EQUAL(outcome_of(mesh, strlen(mesh)), WSC_FAULT_NO_EXACT_SHAPE);
}

const CU_TestInfo test_cases[] = {CASE(a_box_has_its_measures_and_ids),
                                  CASE(cells_share_their_wall),
                                  CASE(a_void_is_a_shell_used_inside_out),
                                  CASE(pcurves_follow_the_parameters_of_a_cone),
                                  CASE(the_box_is_tight_around_curved_faces),
                                  CASE(scaled_and_mirrored_occurrences_add_up),
                                  CASE(nested_assemblies_are_not_expanded),
                                  CASE(kept_shapes_are_measured_with_no_trace_in_the_model),
                                  CASE(an_inside_out_solid_is_told_of),
                                  CASE(what_bounds_nothing_stands_alone),
                                  CASE(endless_shapes_have_no_measures),
                                  CASE(an_edge_without_a_curve_gets_one_and_a_warning),
                                  CASE(a_file_cut_anywhere_is_truncated),
                                  CASE(a_garbled_number_is_not_taken_for_zero),
                                  CASE(a_mesh_is_no_exact_shape),
                                  CU_TEST_INFO_NULL};
