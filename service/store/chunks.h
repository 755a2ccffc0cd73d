/* Files and results, in rows that are small enough to hold and to send. */
#ifndef WSC_SERVICE_STORE_CHUNKS_H
#define WSC_SERVICE_STORE_CHUNKS_H

#include "service/pool/task.h"
#include "service/store/store.h"

typedef enum {
    WSC_PIECE_INPUT,
    WSC_PIECE_HEAD, /* a result up to its file */
    WSC_PIECE_FILE,
    WSC_PIECE_TAIL
} wsc_piece_kind;

void wsc_put_chunks(wsc_session *session, const char *owner, wsc_piece_kind piece,
                    const char *bytes, size_t size);
void wsc_drop_chunks(wsc_session *session, const char *owner);

/* Passes the owner's chunks to the output, and holds no connection while the output sends. Fails if
 * they do not add up to `size`, as when the owner is deleted meanwhile. */
bool wsc_read_chunks(wsc_store *store, const char *owner, uint64_t size,
                     const wsc_task_output *output, wsc_fault *fault);

/* Appends an input to the block. */
bool wsc_load_chunks(wsc_store *store, const char *owner, uint64_t size, wsc_block *block,
                     wsc_fault *fault);

#endif
