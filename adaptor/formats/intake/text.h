/* Undoes what editors and transfers do to any text file: wide encodings, marks and padding. */
#ifndef WSC_INTAKE_TEXT_H
#define WSC_INTAKE_TEXT_H

#include "adaptor/formats/intake/bytes.h"

typedef struct {
    wsc_bytes bytes;
    bool is_unicode; /* it had a byte-order mark, or was UTF-16 or UTF-32 */
    bool has_losses;
} wsc_text;

/* The text in 8-bit form, with no byte-order mark and no Ctrl-Z or NULs at its end. `storage` is
 * used only for UTF-16 and UTF-32. */
wsc_text wsc_plain_text(wsc_bytes bytes, wsc_buffer *storage);

#endif
