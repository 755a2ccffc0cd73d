/* Random text, for ids, secrets and MIME boundaries. */
#ifndef WSC_BASE_TOKEN_H
#define WSC_BASE_TOKEN_H

#include <stddef.h>

/* Fills the text with lower-case letters and digits, five bits each, and a final NUL. */
void wsc_random_token(char *text, size_t size);

#endif
