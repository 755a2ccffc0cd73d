/* A hand-made extract: two tetrahedra, above and below the triangle of corners 0, 1 and 2.
 * Instances are named after their corners: vertex #1a, edge #1ab, loop #2abc, face #3abc. The
 * source is taken to number each 50000 higher. */
#include "tests/unit/occt/session.h"

enum {
    UPPER = 91,
    LOWER = 92,
    OPEN = 93,
    TURNED = 94,
    FLAWED = 95,
    REPRESENTATION = 99
};

static const wsc_vec3 corners[] = {{0, 0, 0}, {6, 0, 0}, {0, 6, 0}, {0, 0, 6}, {0, 0, -3}};
static const wsc_colour red = {1, 0, 0, 0};

static wsc_source_entity look_up(void *context, uint32_t instance) {
    (void)context;
    const bool is_lid = instance == 3123;
    return (wsc_source_entity){
        {50000 + instance, 0, 0}, is_lid ? "lid" : NULL, is_lid ? &red : NULL};
}

static void put_triple(wsc_buffer *text, int name, const char *type, wsc_vec3 v) {
    append(text, "#%d=%s('',(%f,%f,%f));\n", name, type, v.x, v.y, v.z);
}

/* From the lower corner to the higher, against its line. */
static void put_edge(wsc_buffer *text, int a, int b) {
    const int n = 10 * a + b;
    put_triple(text, 200 + n, "DIRECTION", vec3_subtract(corners[a], corners[b]));
    append(text, "#%d=VECTOR('',#%d,1.);\n#%d=LINE('',#%d,#%d);\n", 300 + n, 200 + n, 400 + n,
           20 + a, 300 + n);
    append(text, "#%d=EDGE_CURVE('',#%d,#%d,#%d,.F.);\n", 100 + n, 10 + a, 10 + b, 400 + n);
    append(text, "#%d=ORIENTED_EDGE('',*,*,#%d,.T.);\n", 500 + n, 100 + n);
    append(text, "#%d=ORIENTED_EDGE('',*,*,#%d,.F.);\n", 500 + 10 * b + a, 100 + n);
}

/* Its normal is that of a, b, c, but its plane and its loop are written the other way round. */
static void put_face(wsc_buffer *text, int a, int b, int c) {
    const int n = 100 * a + 10 * b + c;
    const wsc_vec3 side = vec3_subtract(corners[c], corners[a]);
    put_triple(text, 4000 + n, "DIRECTION",
               vec3_cross(side, vec3_subtract(corners[b], corners[a])));
    put_triple(text, 5000 + n, "DIRECTION", side);
    append(text, "#%d=AXIS2_PLACEMENT_3D('',#%d,#%d,#%d);\n#%d=PLANE('',#%d);\n", 6000 + n, 20 + a,
           4000 + n, 5000 + n, 7000 + n, 6000 + n);
    append(text, "#%d=EDGE_LOOP('',(#5%d%d,#5%d%d,#5%d%d));\n", 2000 + n, a, c, c, b, b, a);
    append(text, "#%d=FACE_OUTER_BOUND('',#%d,.F.);\n", 8000 + n, 2000 + n);
    append(text, "#%d=ADVANCED_FACE('',(#%d),#%d,.F.);\n", 3000 + n, 8000 + n, 7000 + n);
}

static wsc_buffer extract_text(const char *prefix) {
    static const int faces[][3] = {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3},
                                   {1, 0, 4}, {2, 1, 4}, {0, 2, 4}};
    static const char *const shells[] = {"#3021,#3013,#3123,#3203", "#70,#3104,#3214,#3024",
                                         "#3021,#3013,#3203", "#3021,#3013,#71,#3203",
                                         "#3021,#3013,#3123,#3203,#72"};
    wsc_buffer text = new_buffer();
    append(&text,
           "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
           "FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;"
           "\nDATA;\n"
           "#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(%s,.METRE.));\n"
           "#2=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#1))"
           "REPRESENTATION_CONTEXT('',''));\n"
           "#99=SHAPE_REPRESENTATION('',(#91),#2);\n#70=ORIENTED_FACE('',*,#3021,.F.);\n"
           "#71=ORIENTED_FACE('',*,#3123,.F.);\n#72=FACE('',(#8214));\n",
           prefix);
    for (int a = 0; a < 5; a++) {
        put_triple(&text, 20 + a, "CARTESIAN_POINT", corners[a]);
        append(&text, "#%d=VERTEX_POINT('',#%d);\n", 10 + a, 20 + a);
        append(&text, "#%d=CLOSED_SHELL('',(%s));\n#%d=MANIFOLD_SOLID_BREP('',#%d);\n", 81 + a,
               shells[a], UPPER + a, 81 + a);
        for (int b = a + 1; b < 5; b++) {
            put_edge(&text, a, b);
        }
    }
    for (size_t i = 0; i < 7; i++) {
        put_face(&text, faces[i][0], faces[i][1], faces[i][2]);
    }
    append(&text, "ENDSEC;\nEND-ISO-10303-21;\n");
    return text;
}

/* `second` may be 0. */
static wsc_part *read_items(session *run, const char *prefix, bool add_to_part, uint32_t first,
                            uint32_t second) {
    session_open(run);
    wsc_part *part = run->model.root = WSC_NEW_ENTITY(&run->model, wsc_part);
    const wsc_extracted_shape shapes[] = {{part, REPRESENTATION, first, false, add_to_part},
                                          {part, REPRESENTATION, second, false, add_to_part}};
    wsc_buffer text = extract_text(prefix);
    const wsc_shape_extract extract = {text.bytes,     text.size, shapes,
                                       second ? 2 : 1, look_up,   NULL};
    REQUIRE(wsc_kernel_read_step(run->kernel, &extract, &run->fault));
    wsc_buffer_free(&text);
    return part;
}

static void ids_and_flags_are_those_of_the_source(void) {
    session run;
    const wsc_solid *solid = read_items(&run, ".MILLI.", true, UPPER, 0)->items[0].solid;
    const wsc_face *lid = solid->outer.shell->faces[2].face;
    CU_ASSERT_STRING_EQUAL(solid->entity.id, "s50091");
    CU_ASSERT_STRING_EQUAL(solid->outer.shell->entity.id, "sh50081");
    CU_ASSERT_STRING_EQUAL(lid->entity.id, "f53123");
    CU_ASSERT_STRING_EQUAL(lid->entity.name, "lid");
    CU_ASSERT_PTR_EQUAL(lid->entity.colour, &red);
    CU_ASSERT(!lid->same_sense && !lid->bounds[0].orientation && lid->bounds[0].outer);
    CU_ASSERT_STRING_EQUAL(lid->bounds[0].loop->entity.id, "l52123");
    const wsc_oriented_edge *first = lid->bounds[0].loop->edges.items;
    CU_ASSERT_STRING_EQUAL(first->edge->entity.id, "e50113");
    CU_ASSERT(first->orientation && !first->edge->same_sense);
    CU_ASSERT_STRING_EQUAL(first->edge->start->entity.id, "v50011");
    CU_ASSERT_EQUAL(run.model.warning_count, 0);
    session_close(&run);
}

static void lengths_become_millimetres(void) {
    session run;
    read_items(&run, ".CENTI.", false, UPPER, 0);
    CU_ASSERT(is_near(kept_measures(&run).volume, 36000, 1e-12));
    CU_ASSERT_EQUAL(run.model.root->item_count, 0);
    session_close(&run);
}

static void a_face_of_two_solids_stays_one(void) {
    session run;
    const wsc_part *part = read_items(&run, ".MILLI.", true, UPPER, LOWER);
    REQUIRE(part->item_count == 2);
    const wsc_oriented_face *above = part->items[0].solid->outer.shell->faces;
    const wsc_oriented_face *below = part->items[1].solid->outer.shell->faces;
    CU_ASSERT(above->face == below->face && above->orientation && !below->orientation);
    CU_ASSERT(is_near(kept_measures(&run).volume, 36 + 18, 1e-12));
    CU_ASSERT_EQUAL(run.model.warning_count, 0);
    session_close(&run);
}

static void an_item_used_twice_is_converted_once(void) {
    session run;
    const wsc_part *part = read_items(&run, ".MILLI.", true, UPPER, UPPER);
    CU_ASSERT_PTR_EQUAL(part->items[0].solid, part->items[1].solid);
    session_close(&run);
}

static void check_warning(uint32_t item, bool add_to_part, wsc_warning_code code,
                          const char *entity, double volume) {
    session run;
    read_items(&run, ".MILLI.", add_to_part, item, 0);
    const wsc_warning *warning = warning_of(&run, code, "");
    REQUIRE(warning);
    CU_ASSERT_STRING_EQUAL(warning->place.entity, entity);
    CU_ASSERT(is_near(kept_measures(&run).volume, volume, 1e-12));
    session_close(&run);
}

static void losses_and_repairs_name_their_entity(void) {
    check_warning(OPEN, true, WSC_WARNING_SHAPE_INVALID, "s50093", 0);
    check_warning(OPEN, false, WSC_WARNING_SHAPE_INVALID, "s50093", 0);
    check_warning(TURNED, true, WSC_WARNING_SHAPE_REPAIRED, "#50094", 36);
    check_warning(FLAWED, true, WSC_WARNING_ENTITY_SKIPPED, "f50072", 36);
    check_warning(1, true, WSC_WARNING_ENTITY_SKIPPED, "#50001", 0);
}

const CU_TestInfo test_cases[] = {
    CASE(ids_and_flags_are_those_of_the_source), CASE(lengths_become_millimetres),
    CASE(a_face_of_two_solids_stays_one),        CASE(an_item_used_twice_is_converted_once),
    CASE(losses_and_repairs_name_their_entity),  CU_TEST_INFO_NULL};
