/* Lays out the 80-column lines of one IGES section. */
#ifndef WSC_INTAKE_IGES_OUTPUT_H
#define WSC_INTAKE_IGES_OUTPUT_H

#include "adaptor/formats/intake/iges_lines.h"

enum {
    WSC_IGES_MAX_LINES = 9999999
};

/* Start with `out` and `section` set. */
typedef struct {
    wsc_buffer *out;
    wsc_iges_section section;
    size_t entry; /* the directory entry that parameter lines point back to */
    size_t line_count;
    size_t column;
    char body[WSC_IGES_BODY_WIDTH];
} wsc_iges_output;

/* Right-justifies a number in a field. */
void wsc_iges_put_number(char *field, size_t width, size_t number);

/* Goes on to further lines as they fill up. */
void wsc_iges_write(wsc_iges_output *output, wsc_bytes text);

/* Ends the line unless it has room for so many more bytes. */
void wsc_iges_keep_together(wsc_iges_output *output, size_t size);

/* Does nothing on an empty line. */
void wsc_iges_end_line(wsc_iges_output *output);

#endif
