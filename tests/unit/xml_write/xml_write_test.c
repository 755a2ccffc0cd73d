#include <string.h>

#include "adaptor/formats/xml/write/part_writer.h"
#include "base/buffer.h"
#include "tests/unit/cases.h"

static wsc_part *new_part(wsc_model *model, const char *id, const char *name) {
    wsc_part *part = WSC_NEW_ENTITY(model, wsc_part);
    part->entity.id = id;
    part->entity.name = name;
    return part;
}

static wsc_buffer written(wsc_model *model) {
    wsc_buffer xml = {.maximum = WSC_MAX_FILE_SIZE};
    REQUIRE(wsc_xml_write_part(model, (wsc_xml_sections){.shape = true}, wsc_buffer_sink(&xml)));
    wsc_model_free(model);
    return xml;
}

static void text_stays_text(void) {
    wsc_model model = {0};
    model.root = new_part(&model, "p1", "<a b=\"&\">\r\x01\xFF\xC3\xA4]]>");
    wsc_buffer xml = written(&model);
    CU_ASSERT_STRING_EQUAL(xml.bytes,
                           "<Part id=\"p1\" xmlns=\"urn:wsc:cad:1\"><Name>&lt;a "
                           "b=&quot;&amp;&quot;&gt;&#13;\uFFFD\uFFFDä]]&gt;</Name></Part>");
    wsc_buffer_free(&xml);
}

static void a_part_is_whole_once_and_a_reference_after(void) {
    wsc_model model = {0};
    model.root = new_part(&model, "p1", "pair");
    wsc_part *child = new_part(&model, "p2", "bolt");
    wsc_transform mirror = wsc_transform_identity();
    mirror.x.x = -1;
    wsc_part_add_occurrence(&model, model.root, child, wsc_transform_identity())->entity.id = "o1";
    wsc_part_add_occurrence(&model, model.root, child, mirror)->entity.id = "o2";
    wsc_buffer xml = written(&model);
    const char *whole = strstr(xml.bytes, "</Placement><Part id=\"p2\">");
    REQUIRE(whole);
    CU_ASSERT_PTR_NOT_NULL(strstr(whole, "</Transformation><PartRef ref=\"p2\"/>"));
    wsc_buffer_free(&xml);
}

static void add_long_polyline(wsc_model *model, size_t count) {
    model->root = new_part(model, "p1", "wire");
    wsc_item *item = wsc_part_add_item(model, model->root, WSC_ITEM_CURVE);
    item->entity.id = "r1";
    item->curve = WSC_NEW_ENTITY(model, wsc_curve);
    item->curve->kind = WSC_CURVE_POLYLINE;
    item->curve->polyline = (wsc_polyline){WSC_NEW_ARRAY(&model->arena, double, 3 * count), count};
    for (size_t i = 0; i < 3 * count; i++) {
        item->curve->polyline.points[i] = (double)i / 7;
    }
}

static void a_list_longer_than_a_block_reads_back(void) {
    const size_t count = 30000;
    wsc_model model = {0};
    add_long_polyline(&model, count);
    wsc_buffer xml = written(&model);
    char *at = strstr(xml.bytes, "<Points>");
    REQUIRE(at);
    at += strlen("<Points>");
    size_t wrong = 0;
    for (size_t i = 0; i < 3 * count; i++) {
        wrong += strtod(at, &at) != (double)i / 7;
    }
    CU_ASSERT_EQUAL(wrong, 0);
    CU_ASSERT_NSTRING_EQUAL(at, "</Points>", strlen("</Points>"));
    wsc_buffer_free(&xml);
}

static bool refuse(void *calls, const char *bytes, size_t size) {
    (void)bytes;
    (void)size;
    ++*(int *)calls;
    return false;
}

static void a_sink_that_failed_is_not_called_again(void) {
    wsc_model model = {0};
    int calls = 0;
    add_long_polyline(&model, 30000);
    CU_ASSERT_FALSE(
        wsc_xml_write_part(&model, (wsc_xml_sections){.shape = true}, (wsc_sink){refuse, &calls}));
    CU_ASSERT_EQUAL(calls, 1);
    wsc_model_free(&model);
}

const CU_TestInfo test_cases[] = {
    CASE(text_stays_text),
    CASE(a_part_is_whole_once_and_a_reference_after),
    CASE(a_list_longer_than_a_block_reads_back),
    CASE(a_sink_that_failed_is_not_called_again),
    CU_TEST_INFO_NULL,
};
