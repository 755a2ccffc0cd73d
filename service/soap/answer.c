#include "service/soap/answer.h"

#include <inttypes.h>
#include <time.h>

#include "base/markup.h"
#include "service/soap/reply.h"

enum {
    USUAL_PAGE = 100,
    LONGEST_PAGE = 1000
};

wsc_answer_draft wsc_draft_answer(wsc_call *call) {
    wsc_answer_draft draft = {.call = call, .xml.maximum = WSC_MAX_FILE_SIZE};
    wsc_buffer_append_text(&draft.xml, "<");
    wsc_buffer_append_text(&draft.xml, call->request->operation);
    wsc_buffer_append_text(&draft.xml, "Response xmlns=\"" WSC_NAMESPACE "\">");
    return draft;
}

wsc_answer_draft wsc_draft_page(wsc_call *call, const char *after, const int *limit) {
    wsc_answer_draft draft = wsc_draft_answer(call);
    if (limit && (*limit < 1 || *limit > LONGEST_PAGE)) {
        wsc_fail(&call->fault, WSC_FAULT_INVALID_REQUEST,
                 "Limit cannot be %d. Give a number from 1 to %d.", *limit, LONGEST_PAGE);
    }
    draft.page = (wsc_page){after ? after : "", (int64_t)(limit ? *limit : USUAL_PAGE) + 1};
    return draft;
}

bool wsc_draft_takes(wsc_answer_draft *draft, const char *position) {
    if (++draft->count == draft->page.limit) {
        wsc_markup_element(&draft->xml, "Next", draft->last);
        return false;
    }
    snprintf(draft->last, sizeof draft->last, "%s", position);
    return true;
}

void wsc_draft_time(wsc_answer_draft *draft, const char *name, int64_t milliseconds) {
    const time_t seconds = (time_t)(milliseconds / 1000);
    struct tm calendar;
    char text[48];
    if (milliseconds > 0 && gmtime_r(&seconds, &calendar)) {
        const size_t length = strftime(text, sizeof text, "%FT%T", &calendar);
        snprintf(text + length, sizeof text - length, ".%03dZ", (int)(milliseconds % 1000));
        wsc_markup_element(&draft->xml, name, text);
    }
}

void wsc_draft_integer(wsc_answer_draft *draft, const char *name, int64_t value) {
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRId64, value);
    wsc_markup_element(&draft->xml, name, digits);
}

static bool give_draft(void *context, const wsc_task_output *output, wsc_fault *fault) {
    const wsc_buffer *xml = context;
    return wsc_block_append(output->text, xml->bytes, xml->size) ||
           wsc_fail(fault, WSC_FAULT_OVERLOADED, "The service is out of memory. Try again later.");
}

bool wsc_send_draft(wsc_answer_draft *draft, wsc_session *session) {
    wsc_buffer_append_text(&draft->xml, "</");
    wsc_buffer_append_text(&draft->xml, draft->call->request->operation);
    wsc_buffer_append_text(&draft->xml, "Response>");
    const bool replied =
        wsc_end_session(session) && wsc_reply(draft->call, false, give_draft, &draft->xml);
    wsc_buffer_free(&draft->xml);
    return replied;
}
