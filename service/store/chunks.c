#include "service/store/chunks.h"

/* Part of the format: all but the last chunk of a file are whole groups of base64. */
enum {
    CHUNK_SIZE = 3 << 18
};

void wsc_put_chunks(wsc_session *session, const char *owner, wsc_piece_kind piece,
                    const char *bytes, size_t size) {
    for (size_t at = 0; at < size; at += CHUNK_SIZE) {
        WSC_EXECUTE(session, "INSERT INTO chunks VALUES ($1, $2, $3, $4)", WSC_TEXT(owner),
                    WSC_INTEGER(piece), WSC_INTEGER(at / CHUNK_SIZE),
                    WSC_BYTES(bytes + at, size - at < CHUNK_SIZE ? size - at : CHUNK_SIZE));
    }
}

void wsc_drop_chunks(wsc_session *session, const char *owner) {
    WSC_EXECUTE(session, "DELETE FROM chunks WHERE owner = $1", WSC_TEXT(owner));
}

typedef struct {
    const wsc_task_output *output;
    wsc_fault *fault;
    int64_t piece, number;
    uint64_t size;
} cursor;

static void take_chunk(void *context, const wsc_sql_value *row) {
    cursor *at = context;
    at->piece = row[0].integer;
    at->number = row[1].integer;
    at->size += (uint64_t)row[2].integer;
    if (!wsc_block_append(at->piece == WSC_PIECE_FILE ? at->output->file : at->output->text,
                          row[2].text, (size_t)row[2].integer)) {
        wsc_fail(at->fault, WSC_FAULT_OVERLOADED, "The service is out of memory. Try again later.");
    }
}

bool wsc_read_chunks(wsc_store *store, const char *owner, uint64_t size,
                     const wsc_task_output *output, wsc_fault *fault) {
    cursor at = {output, fault, -1, 0, 0};
    while (at.size < size) {
        wsc_session session = wsc_begin_reading(store, fault);
        const size_t count =
            WSC_QUERY(&session, take_chunk, &at,
                      "SELECT piece, number, bytes FROM chunks WHERE owner = $1 AND (piece, "
                      "number) > ($2, $3) ORDER BY piece, number LIMIT 1",
                      WSC_TEXT(owner), WSC_INTEGER(at.piece), WSC_INTEGER(at.number));
        if (!wsc_end_session(&session) || count == 0 ||
            (output->grew && !output->grew(output->caller.context))) {
            break;
        }
    }
    return fault->code == WSC_FAULT_NONE &&
           (at.size == size ||
            wsc_fail(fault, WSC_FAULT_NOT_FOUND, "%s was deleted while it was being read.", owner));
}

bool wsc_load_chunks(wsc_store *store, const char *owner, uint64_t size, wsc_block *block,
                     wsc_fault *fault) {
    return wsc_read_chunks(store, owner, size, &(wsc_task_output){.text = block, .file = block},
                           fault);
}
