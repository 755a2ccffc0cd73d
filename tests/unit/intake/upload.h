/* Makes uploads, and takes them in. */
#ifndef WSC_TESTS_INTAKE_UPLOAD_H
#define WSC_TESTS_INTAKE_UPLOAD_H

#include "adaptor/formats/intake/bytes.h"
#include "adaptor/formats/intake/intake.h"
#include "tests/unit/cases.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

typedef struct {
    wsc_model model;
    wsc_fault fault;
    wsc_intake *intake;
    wsc_cad_file file; /* the first, unless there is a fault */
} upload;

typedef struct {
    const char *name;
    wsc_bytes content;
} zip_member;

/* The result holds until the next call. The bytes are copied to a block of their exact size. */
upload *take(wsc_bytes bytes, const char *encoding);

bool gives(const upload *result, wsc_format format, wsc_bytes text);
bool fails(const upload *result, wsc_fault_code code, const char *words);
bool warns(const upload *result, wsc_warning_code code, const char *words);

/* What these return is followed by a NUL, and holds until the program ends. */
wsc_bytes text_of(const char *format, ...) WSC_PRINTF(1);
wsc_bytes joined(wsc_bytes first, wsc_bytes second);
wsc_bytes replaced(wsc_bytes text, const char *old, const char *with);
wsc_bytes encoded(wsc_bytes utf8, const char *encoding);
wsc_bytes step_named(const char *name);
wsc_bytes gzipped(wsc_bytes content);
wsc_bytes zipped(const zip_member *members, size_t count);

#endif
