/* Makes UTF-8 of text that is mostly ASCII. It goes word by word, so a file that mixes UTF-8 with a
 * code page keeps the names of both. Sample all of the text first, then decide, then convert. */
#ifndef WSC_INTAKE_RECODE_H
#define WSC_INTAKE_RECODE_H

#include "adaptor/formats/intake/bytes.h"

typedef struct {
    const char *encoding; /* NULL while no conversion is known to be needed */
    bool is_named;        /* by the caller */
    bool is_step;         /* the text doubles its backslashes */
    bool must_convert, has_losses;
    wsc_buffer sample, word;
} wsc_recoder;

/* The number of bytes before the first that is not ASCII. */
size_t wsc_ascii_length(wsc_bytes text);

/* `encoding` is NULL to have it guessed. */
wsc_recoder wsc_recoder_start(const char *encoding);
void wsc_recoder_sample(wsc_recoder *recoder, wsc_bytes text);

/* Ends the sampling and chooses the encoding. False if the text is UTF-8 as it stands. */
bool wsc_recoder_decide(wsc_recoder *recoder, wsc_arena *arena);
void wsc_recoder_convert(wsc_recoder *recoder, wsc_bytes text, wsc_buffer *out);

/* Warns of a guess or a loss, and frees the recoder. */
void wsc_recoder_finish(wsc_recoder *recoder, const wsc_intake_context *context);

#endif
