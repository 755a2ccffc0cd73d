/* Numbers to and from decimal text: exact, independent of the locale, and quick, because a CAD
 * file is mostly numbers and glibc's conversions would take most of a request. */
#ifndef WSC_BASE_NUMBER_H
#define WSC_BASE_NUMBER_H

#include <stdint.h>

/* The buffer size for printing a number. Printing may overwrite all of the buffer. */
enum {
    WSC_NUMBER_SIZE = 48
};

/* Both return the end of the text, and add no NUL. */
char *wsc_print_unsigned(char *out, uint64_t value);

/* The shortest text that reads back to the same finite value: 25.4, -3, 1.5E-7, 1E21. */
char *wsc_print_double(char *out, double value);

/* Reads [sign] digits [. digits] [E [sign] digits], rounding correctly; the digits on one side of
 * the point may be missing. Returns the end of it, or NULL if there is no number or it is too large
 * for a double. The text is not read at or past `end`. */
const char *wsc_scan_double(const char *text, const char *end, double *value);

#endif
