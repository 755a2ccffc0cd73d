/* Splits IGES text into the lines of its sections, whatever became of its columns and line ends. */
#ifndef WSC_INTAKE_IGES_LINES_H
#define WSC_INTAKE_IGES_LINES_H

#include "adaptor/formats/intake/bytes.h"

enum {
    WSC_IGES_FIELD_WIDTH = 8,
    WSC_IGES_DATA_WIDTH = 64, /* of a parameter line */
    WSC_IGES_BODY_WIDTH = 72,
    WSC_IGES_LINE_WIDTH = 80
};

typedef enum {
    WSC_IGES_START,
    WSC_IGES_GLOBAL,
    WSC_IGES_DIRECTORY,
    WSC_IGES_PARAMETER,
    WSC_IGES_TERMINATE,
    WSC_IGES_SECTION_COUNT
} wsc_iges_section;

#define WSC_IGES_SECTION_LETTERS "SGDPT"

typedef struct {
    wsc_bytes body; /* what stands before the section's letter; not always 72 bytes */
    size_t line;    /* in the file, from 1 */
} wsc_iges_line;

typedef struct {
    wsc_iges_line *lines[WSC_IGES_SECTION_COUNT];
    size_t counts[WSC_IGES_SECTION_COUNT];
} wsc_iges_sections;

/* Also true of the binary and compressed forms, which splitting refuses. */
bool wsc_is_iges(wsc_bytes text);

/* Fails unless the sections are all there, in order, with no line missing. */
bool wsc_split_iges(wsc_bytes text, const wsc_intake_context *context, wsc_arena *arena,
                    wsc_iges_sections *sections);

/* Takes the digits off the end of a field, with the blanks around them. 0 if there are none. */
size_t wsc_iges_take_last_number(wsc_bytes *field);

#endif
