/* Calls the operations as a worker does, and reads their responses. A fault ends the test case. */
#ifndef WSC_TESTS_CALLS_H
#define WSC_TESTS_CALLS_H

#include <libxml/tree.h>

#include "adaptor/adaptor.h"
#include "base/buffer.h"
#include "tests/unit/cases.h"

typedef struct {
    xmlDocPtr xml;
    wsc_buffer file; /* the response's Contents */
} response;

void close_response(response *answer);

/* `part` is what follows Name in a Part document. */
response build(const char *part, wsc_build_format format);
wsc_fault fault_of_building(const char *part);

/* Each builds a file from `part`, and calls the operation on that file. */
response retrieve(const char *part, wsc_retrieve_request request);
response diagnose(const char *part, wsc_build_format format);
response heal(const char *part, wsc_build_format format);

/* The value of an XPath expression, in which the contract's namespace is "w". NaN if the
 * expression selects nothing. */
double number_at(const response *answer, const char *expression);

/* Prints both values if they differ by more than `tolerance`. */
bool has_number(const response *answer, const char *expression, double expected, double tolerance);
bool has(const response *answer, const char *expression);

/* The numbers of an xs:list. The caller frees them. */
double *list_at(const response *answer, const char *expression, size_t *count);

#endif
