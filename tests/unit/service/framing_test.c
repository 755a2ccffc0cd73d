/* The worker protocol, and the pieces that its messages are made of. */
#include <string.h>

#include "base/block.h"
#include "base/markup.h"
#include "service/pool/protocol.h"
#include "tests/unit/cases.h"

static void frames_come_in_order_and_size(void) {
    CU_ASSERT(wsc_frame_is_valid((wsc_frame){WSC_FRAME_TAKEN, 0}, false));
    CU_ASSERT(wsc_frame_is_valid((wsc_frame){WSC_FRAME_DATA, WSC_MAX_DATA_FRAME}, true));
    CU_ASSERT(wsc_frame_is_valid((wsc_frame){WSC_FRAME_FAULT, sizeof(wsc_fault)}, true));
    CU_ASSERT_FALSE(wsc_frame_is_valid((wsc_frame){WSC_FRAME_TAKEN, 0}, true));
    CU_ASSERT_FALSE(wsc_frame_is_valid((wsc_frame){WSC_FRAME_DONE, 0}, false));
    CU_ASSERT_FALSE(wsc_frame_is_valid((wsc_frame){WSC_FRAME_DONE, 1}, true));
    CU_ASSERT_FALSE(wsc_frame_is_valid((wsc_frame){WSC_FRAME_DATA, 0}, true));
    CU_ASSERT_FALSE(wsc_frame_is_valid((wsc_frame){WSC_FRAME_DATA, WSC_MAX_DATA_FRAME + 1}, true));
    CU_ASSERT_FALSE(wsc_frame_is_valid((wsc_frame){WSC_FRAME_FAULT, 4}, true));
    CU_ASSERT_FALSE(wsc_frame_is_valid((wsc_frame){WSC_FRAME_READY, 0}, true));
}

static void a_workers_fault_is_made_safe(void) {
    wsc_fault fault;
    memset(&fault, 0xFF, sizeof fault);
    CU_ASSERT_FALSE(wsc_fault_accept(&fault));
    CU_ASSERT_EQUAL(strspn(fault.message, "?"), sizeof fault.message - 1);
    CU_ASSERT_EQUAL(strspn(fault.entity, "?"), sizeof fault.entity - 1);
    CU_ASSERT_EQUAL(fault.line, 0);
    fault.code = WSC_FAULT_NONE;
    CU_ASSERT_FALSE(wsc_fault_accept(&fault));
    fault.code = WSC_FAULT_EMPTY_FILE;
    CU_ASSERT(wsc_fault_accept(&fault));
}

static void a_block_keeps_its_bytes_as_it_grows(void) {
    const uint64_t count = 1000000;
    wsc_block block = {0};
    for (uint64_t i = 0; i < count; i++) {
        REQUIRE(wsc_block_append(&block, (const char *)&i, sizeof i));
    }
    CU_ASSERT_FALSE(wsc_block_reserve(&block, SIZE_MAX));
    const uint64_t *numbers = (const void *)block.bytes;
    uint64_t same = 0;
    while (same < count && numbers[same] == same) {
        same++;
    }
    CU_ASSERT_EQUAL(same, count);

    wsc_block_release(&block);
    REQUIRE(wsc_block_reserve(&block, 1));
    CU_ASSERT_PTR_EQUAL(block.bytes, numbers);
    CU_ASSERT_EQUAL(block.size, 0);
    wsc_block_release(&block);
}

static void text_stays_text(void) {
    wsc_buffer xml = {.maximum = 100};
    wsc_markup_element(&xml, "A", "<&\"\r\x01\xFF\xC3\xA9]]>");
    wsc_markup_element(&xml, "B", NULL);
    wsc_markup_number(&xml, "C", 0);
    wsc_markup_number(&xml, "D", 42);
    CU_ASSERT_STRING_EQUAL(xml.bytes, "<A>&lt;&amp;&quot;&#13;??\xC3\xA9]]&gt;</A><D>42</D>");
    wsc_buffer_free(&xml);
}

const CU_TestInfo test_cases[] = {
    CASE(frames_come_in_order_and_size),
    CASE(a_workers_fault_is_made_safe),
    CASE(a_block_keeps_its_bytes_as_it_grows),
    CASE(text_stays_text),
    CU_TEST_INFO_NULL,
};
