/* A response element that wscd writes itself, perhaps with a page of a list in it. */
#ifndef WSC_SERVICE_SOAP_ANSWER_H
#define WSC_SERVICE_SOAP_ANSWER_H

#include "service/soap/call.h"
#include "service/store/store.h"

typedef struct {
    wsc_call *call;
    wsc_buffer xml;
    wsc_page page; /* one longer than what is shown, to learn whether there are more */
    int64_t count;
    char last[2 * WSC_FIELD_SIZE];
} wsc_answer_draft;

/* The element is named after the call's operation. */
wsc_answer_draft wsc_draft_answer(wsc_call *call);
wsc_answer_draft wsc_draft_page(wsc_call *call, const char *after, const int *limit);

/* Whether this entry is still on the page. If not, Next is written. */
bool wsc_draft_takes(wsc_answer_draft *draft, const char *position);

/* Nothing is written for a time of 0. */
void wsc_draft_time(wsc_answer_draft *draft, const char *name, int64_t milliseconds);
void wsc_draft_integer(wsc_answer_draft *draft, const char *name, int64_t value);

/* Ends the session, and sends the answer unless the call has a fault by then. */
bool wsc_send_draft(wsc_answer_draft *draft, wsc_session *session);

#endif
