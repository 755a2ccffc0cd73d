/* Memory for uploads and responses. Unlike a wsc_buffer it grows without copying, fails without
 * ending the process, and is reused, so that an ordinary request causes no page fault. A block has
 * no maximum: the code that fills it checks the size. */
#ifndef WSC_BASE_BLOCK_H
#define WSC_BASE_BLOCK_H

#include <stdbool.h>
#include <stddef.h>

/* Start with {0}. */
typedef struct {
    char *bytes;
    size_t size;
    size_t capacity;
} wsc_block;

/* Makes room for `extra` bytes past the size. False if there is no memory for them. */
bool wsc_block_reserve(wsc_block *block, size_t extra);
bool wsc_block_append(wsc_block *block, const char *bytes, size_t size);
void wsc_block_release(wsc_block *block);

#endif
