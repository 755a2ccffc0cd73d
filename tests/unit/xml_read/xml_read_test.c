#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "adaptor/formats/xml/read/part_reader.h"
#include "base/buffer.h"
#include "tests/unit/cases.h"

#define EL(name, content) "<" #name ">" content "</" #name ">"
#define XYZ(x, y, z) EL(X, #x) EL(Y, #y) EL(Z, #z)
#define AXES EL(Location, XYZ(0, 0, 0)) EL(Axis, XYZ(0, 0, 2)) EL(RefDirection, XYZ(1, 0, 1))
#define ROOT "<Part xmlns='urn:wsc:cad:1' id='top'>" EL(Name, "n")
#define SHAPE(items) EL(ExplicitShapeRepresentation, items)
#define PART(items) ROOT SHAPE(items) "</Part>"
#define POINT EL(Point, XYZ(1, 2, 3))
#define PATH(curve) PART("<Path id='here'>" EL(PathGeometry, curve) "</Path>")
#define SURFACE(surface) PART(EL(Surface, EL(SurfaceGeometry, surface)))
#define CIRCLE(radius) EL(Circle, EL(Position, AXES) EL(Radius, radius))
#define SPLINE(points, weights, multiplicities, knots)                                             \
    EL(BSplineCurve, EL(Degree, " 1 ") EL(ControlPointsList, points)                               \
                         weights EL(KnotMultiplicities, multiplicities) EL(Knots, knots))
#define VERTEX(id, x) "<Vertex id='" id "'>" EL(VertexGeometry, EL(Point, XYZ(x, 0, 0))) "</Vertex>"
#define TO(id) "<VertexRef ref='" id "'/>"
#define EDGE_LIST(start, end, geometry)                                                            \
    EL(EdgeList, EL(EdgeListItem, EL(EdgeElement, EL(Edge, EL(EdgeStart, start) EL(EdgeEnd, end)   \
                                                               geometry EL(SameSense, "1")))       \
                                      EL(Orientation, "0")))
#define RING(radius) EL(EdgeGeometry, CIRCLE(radius))
#define EDGE(start, end, geometry) PART(EL(Path, EDGE_LIST(start, end, geometry)))
#define FACE(loop, geometry)                                                                       \
    PART(EL(                                                                                       \
        OpenShell,                                                                                 \
        EL(CfsFaces, EL(CfsFace, EL(Face, EL(FaceBounds, EL(FaceBound, EL(Bound, EL(Loop, loop))   \
                                                                           EL(Orientation, "1")))  \
                                              geometry EL(SameSense, "1"))))))
#define PLANE EL(FaceGeometry, EL(Plane, EL(Position, AXES)))
#define USE_START "<Occurrence>" EL(Name, "") EL(Placement, AXES)

static wsc_model model;
static wsc_fault fault;

static bool read_bytes(const char *text, size_t size) {
    wsc_model_free(&model);
    fault = (wsc_fault){0};
    return wsc_xml_read_part(text, size, &model, &fault);
}

static bool read_text(const char *text) {
    return read_bytes(text, strlen(text));
}

static bool read_buffer(wsc_buffer *text) {
    const bool sound = read_bytes(text->bytes, text->size);
    wsc_buffer_free(text);
    return sound;
}

static void repeat(wsc_buffer *text, const char *piece, size_t count) {
    for (size_t i = 0; i < count; i++) {
        wsc_buffer_append_text(text, piece);
    }
}

static void expect_fault(const char *text, wsc_fault_code code, const char *cause) {
    if (read_text(text) || fault.code != code || !strstr(fault.message, cause)) {
        printf("\nwanted \"%s\", got \"%s\"\n", cause, fault.message);
        CU_FAIL("wrong fault");
    }
}

static void expect_invalid(const char *text, const char *cause) {
    expect_fault(text, WSC_FAULT_INVALID_PART, cause);
}

static void reads_what_proxies_write(void) {
    REQUIRE(read_text(
        "<?xml version='1.0' encoding='ISO-8859-1'?><!-- c -->\n"
        "<a:Part xmlns:a='urn:wsc:cad:1' xmlns:i='http://www.w3.org/2001/XMLSchema-instance'\n"
        " i:type='a:Part' i:schemaLocation='urn:wsc:cad:1 nowhere.xsd' id=' any-name '>\n"
        " <a:Name> \xE9&amp;<![CDATA[<x>]]><!-- c -->&#10;</a:Name><a:Revision/>\n"
        " <a:Source><a:Format>STEP</a:Format><a:Reader>direct</a:Reader></a:Source>\n"
        " <a:ExplicitShapeRepresentation>\n  <a:Point supplemental='1'>\n"
        "   <a:X>\n +1.5e1 </a:X><a:Y>.<?pi?>5</a:Y><a:Z>0.1</a:Z></a:Point>\n"
        " </a:ExplicitShapeRepresentation>\n</a:Part>\n"));
    CU_ASSERT_STRING_EQUAL(model.root->entity.id, "any-name");
    CU_ASSERT_STRING_EQUAL(model.root->entity.name, " \xC3\xA9&<x>\n");
    CU_ASSERT_STRING_EQUAL(model.root->revision, "");
    CU_ASSERT_PTR_NULL(model.root->part_number);
    const wsc_item *item = model.root->items;
    CU_ASSERT(item->kind == WSC_ITEM_POINT && item->supplemental);
    const wsc_vec3 at = item->placement.location;
    CU_ASSERT(at.x == 15 && at.y == 0.5 && at.z == 0.1);
}

static void resolves_forward_references_and_completes_ids(void) {
    REQUIRE(read_text(EDGE(TO("e0_1"), VERTEX("e0_1", 5), RING("5"))));
    const wsc_oriented_edge *use = model.root->items->edges.items;
    CU_ASSERT(use->edge->start == use->edge->end && use->edge->start->point.x == 5);
    CU_ASSERT(use->edge->same_sense && !use->orientation);
    CU_ASSERT_STRING_EQUAL(use->edge->entity.id, "e0_2");
    const wsc_placement *position = &use->edge->curve->conic.position;
    CU_ASSERT(position->axis.z == 1 && position->ref_direction.x == 1);
    CU_ASSERT_EQUAL(model.warning_count, 0);
}

static void faults_name_the_line_and_the_nearest_id(void) {
    expect_invalid("\n\n" PATH("\n" CIRCLE("-1")), "Line 4 of the Part, in here: Radius must be");
    CU_ASSERT_EQUAL(fault.line, 4);
    CU_ASSERT_STRING_EQUAL(fault.entity, "here");
    expect_invalid(PATH("\n<Spiral/>"), "Line 2 of the Part, in here: it does not follow");
    CU_ASSERT_PTR_NOT_NULL(strstr(fault.message, "'Spiral'"));
}

static void refuses_what_is_no_part(void) {
    expect_fault("", WSC_FAULT_INVALID_XML, "empty");
    expect_fault(ROOT, WSC_FAULT_INVALID_XML, "well-formed");
    expect_fault(PART(POINT) "<more/>", WSC_FAULT_INVALID_XML, "well-formed");
    expect_fault("<!DOCTYPE Part [<!ENTITY a 'b'>]>" PART(POINT), WSC_FAULT_INVALID_XML, "DTD");
    expect_fault(ROOT EL(Revision, "&a;") "</Part>", WSC_FAULT_INVALID_XML, "'a'");
    expect_invalid("<Part/>", "namespace");
    expect_invalid(PART("words" POINT), "schema");
    expect_invalid(PART(EL(Point, EL(X, "1"))), "Missing child");
    expect_invalid(PART("<SolidModelRef/>"), "'ref'");
    expect_invalid(ROOT SHAPE(POINT) "<Warning/></Part>", "schema");
    expect_fault(PART(""), WSC_FAULT_NO_EXACT_SHAPE, "Include Shape");
}

static void refuses_bad_references(void) {
    expect_invalid(EDGE(VERTEX("v", 1), VERTEX("v", 1), RING("1")), "defined twice");
    expect_invalid(EDGE(VERTEX("v", 1), TO("w"), RING("1")), "ref=\"w\" names nothing");
    expect_invalid(EDGE(VERTEX("v", 1), TO("top"), RING("1")), "must name a Vertex");
    expect_invalid(PART("<SolidModelRef ref='a'/><Point id='a'>" XYZ(0, 0, 0) "</Point>"),
                   "must name a SolidModel");
    expect_invalid(ROOT USE_START "<PartRef ref='top'/></Occurrence></Part>", "contains itself");
}

static void refuses_bad_geometry(void) {
    expect_invalid(PATH(CIRCLE("NaN")), "finite");
    expect_invalid(PATH(CIRCLE("INF")), "finite");
    expect_invalid(PATH(CIRCLE("1e999")), "finite");
    expect_invalid(PART(EL(Axis1Placement, EL(Location, XYZ(0, 0, 0)) EL(Axis, XYZ(0, 0, 0)))),
                   "Axis is no direction");
    expect_invalid(PATH(EL(Polyline, EL(Points, "0 0 0 1 1 1 2"))), "x y z");
    expect_invalid(PATH(SPLINE("0 0 0 1 1", "", "2 2", "0 1")), "x y z");
    expect_invalid(PATH(SPLINE("0 0 0 1 1 1", EL(WeightsData, "1"), "2 2", "0 1")), "one weight");
    expect_invalid(PATH(SPLINE("0 0 0 1 1 1", EL(WeightsData, "1 0"), "2 2", "0 1")), "greater");
    expect_invalid(PATH(SPLINE("0 0 0 1 1 1", "", "2", "0 1")), "one multiplicity");
    expect_invalid(PATH(SPLINE("0 0 0 1 1 1", "", "2 2", "1 0")), "rising");
    expect_invalid(PATH(SPLINE("0 0 0 1 1 1", "", "3 1", "0 1")), "above degree");
    expect_invalid(PATH(SPLINE("0 0 0 1 1 1", "", "", "")), "add up");
    expect_invalid(
        SURFACE(EL(ConicalSurface, EL(Position, AXES) EL(Radius, "1") EL(SemiAngle, "30"))),
        "radians");
    expect_invalid(EDGE(VERTEX("v", 1), TO("v"), ""), "no EdgeGeometry");
    expect_invalid(FACE(EDGE_LIST(VERTEX("v", 1), TO("v"), RING("1")), ""), "no FaceGeometry");
}

static void expect_warning(const char *text, const char *cause) {
    REQUIRE(read_text(text) && model.warning_count == 1);
    CU_ASSERT_EQUAL(model.warnings->code, WSC_WARNING_SHAPE_INVALID);
    CU_ASSERT_PTR_NOT_NULL(strstr(model.warnings->message, cause));
}

static void warns_of_inconsistent_edits(void) {
    expect_warning(EDGE(VERTEX("v", 5), TO("v"), RING("6")), "off the curve");
    expect_warning(FACE(EDGE_LIST(VERTEX("v", 5), VERTEX("w", -5), RING("5")), PLANE), "not join");
    expect_warning(FACE(EL(Polygon, POINT POINT POINT), PLANE), "off the surface");
}

static void warns_that_a_mesh_is_left_out(void) {
    REQUIRE(read_text(
        ROOT SHAPE(POINT) "<FaceMesh exact='0'><Coordinates/><Triangles/></FaceMesh></Part>"));
    CU_ASSERT(model.warning_count == 1 && model.warnings->code == WSC_WARNING_NOT_CARRIED);
}

static bool read_nested_parts(size_t depth) {
    wsc_buffer text = {.maximum = SIZE_MAX};
    repeat(&text, ROOT SHAPE(POINT), 1);
    repeat(&text, USE_START "<Part>" EL(Name, ""), depth - 1);
    repeat(&text, "</Part></Occurrence>", depth - 1);
    repeat(&text, "</Part>", 1);
    return read_buffer(&text);
}

static bool read_chained_parts(int depth) {
    wsc_buffer text = {.maximum = SIZE_MAX};
    repeat(&text, ROOT SHAPE(POINT) USE_START "<Part id='p2'><Name/></Part></Occurrence>", 1);
    for (int i = 3; i <= depth; i++) {
        repeat(&text,
               wsc_arena_format(&model.arena,
                                USE_START "<Part id='p%d'><Name/>" USE_START
                                          "<PartRef ref='p%d'/></Occurrence></Part></Occurrence>",
                                i, i - 1),
               1);
    }
    repeat(&text, "</Part>", 1);
    return read_buffer(&text);
}

static bool read_nested_curves(size_t depth) {
    wsc_buffer text = {.maximum = SIZE_MAX};
    repeat(&text, ROOT "<ExplicitShapeRepresentation><Path><PathGeometry>", 1);
    repeat(&text, "<CompositeCurve><Segment>" EL(SameSense, "1") "<ParentCurve>", depth - 1);
    repeat(&text, CIRCLE("1"), 1);
    repeat(&text, "</ParentCurve></Segment></CompositeCurve>", depth - 1);
    repeat(&text, "</PathGeometry></Path></ExplicitShapeRepresentation></Part>", 1);
    return read_buffer(&text);
}

static void limits_nesting(void) {
    CU_ASSERT(read_nested_parts((size_t)wsc_max_assembly_depth(&model)));
    CU_ASSERT(read_chained_parts((size_t)wsc_max_assembly_depth(&model)));
    CU_ASSERT(read_nested_curves(WSC_MAX_GEOMETRY_DEPTH));
    const wsc_fault_code limit = WSC_FAULT_LIMIT_EXCEEDED;
    CU_ASSERT(!read_nested_parts((size_t)wsc_max_assembly_depth(&model) + 1) &&
              fault.code == limit);
    CU_ASSERT(!read_nested_parts(5000) && fault.code == limit);
    CU_ASSERT(!read_chained_parts((size_t)wsc_max_assembly_depth(&model) + 1) &&
              fault.code == limit);
    CU_ASSERT(!read_nested_curves(WSC_MAX_GEOMETRY_DEPTH + 1) && fault.code == limit);
}

static void reads_a_text_of_over_ten_megabytes(void) {
    const size_t count = 200000;
    wsc_buffer text = {.maximum = SIZE_MAX};
    repeat(&text, ROOT "<ExplicitShapeRepresentation><Path><PathGeometry><Polyline><Points>", 1);
    repeat(&text, "0.12345678901234567 0.12345678901234567 0.12345678901234567\r\n", count);
    repeat(&text, "</Points></Polyline></PathGeometry></Path></ExplicitShapeRepresentation></Part>",
           1);
    REQUIRE(read_buffer(&text));
    const wsc_polyline *polyline = &model.root->items->curve->polyline;
    REQUIRE(polyline->point_count == count);
    CU_ASSERT(polyline->points[3 * count - 1] == 0.12345678901234567);
}

static void survives_damage_in_silence(void) {
    static const char sound[] = FACE(EDGE_LIST(VERTEX("v", 5), TO("v"), RING("5")), PLANE);
    FILE *errors = tmpfile();
    const int usual_errors = dup(STDERR_FILENO);
    REQUIRE(errors && usual_errors >= 0 && dup2(fileno(errors), STDERR_FILENO) >= 0);
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof sound - 1; i++) {
        CU_ASSERT(!read_bytes(sound, i) && wsc_fault_is_callers(fault.code));
        char damaged[sizeof sound];
        memcpy(damaged, sound, sizeof sound);
        damaged[i] = (char)next_random(&seed);
        CU_ASSERT(read_bytes(damaged, sizeof sound - 1) == (fault.code == WSC_FAULT_NONE));
    }
    expect_fault("<?xml version='1.0' encoding='EUC-JP'?>" PART("\xFF\xFF"), WSC_FAULT_INVALID_XML,
                 "XML");
    dup2(usual_errors, STDERR_FILENO);
    close(usual_errors);
    CU_ASSERT_EQUAL(lseek(fileno(errors), 0, SEEK_END), 0);
    fclose(errors);
}

const CU_TestInfo test_cases[] = {CASE(reads_what_proxies_write),
                                  CASE(resolves_forward_references_and_completes_ids),
                                  CASE(faults_name_the_line_and_the_nearest_id),
                                  CASE(refuses_what_is_no_part),
                                  CASE(refuses_bad_references),
                                  CASE(refuses_bad_geometry),
                                  CASE(warns_of_inconsistent_edits),
                                  CASE(warns_that_a_mesh_is_left_out),
                                  CASE(limits_nesting),
                                  CASE(reads_a_text_of_over_ten_megabytes),
                                  CASE(survives_damage_in_silence),
                                  CU_TEST_INFO_NULL};
