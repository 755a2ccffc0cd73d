/* Line ends mean nothing in Part 21, even inside a token or a string. They are taken out once, and
 * found again only for a message. */
#ifndef WSC_STEP_PART21_LINES_H
#define WSC_STEP_PART21_LINES_H

#include "adaptor/formats/step/part21/file.h"

/* Sets the file's text from its source. */
bool p21_join_lines(p21_file *file, wsc_fault *fault);

/* The line of the source that a place in the text came from. */
size_t p21_line_at(p21_file *file, const char *at);

#endif
