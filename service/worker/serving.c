#include "service/worker/serving.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/socket_io.h"
#include "service/worker/jobs.h"
#include "service/worker/sandbox.h"

static bool send_frame(wsc_frame_kind kind, const void *bytes, size_t size) {
    const wsc_frame frame = {kind, (uint32_t)size};
    struct iovec pieces[] = {wsc_piece(&frame, sizeof frame), wsc_piece(bytes, size)};
    return wsc_send_pieces(WSC_WORKER_SOCKET, pieces, 2);
}

static bool send_output(void *kind, const char *bytes, size_t size) {
    for (size_t at = 0; at < size; at += WSC_MAX_DATA_FRAME) {
        const size_t count = size - at < WSC_MAX_DATA_FRAME ? size - at : WSC_MAX_DATA_FRAME;
        if (!send_frame(*(const wsc_frame_kind *)kind, bytes + at, count)) {
            return false;
        }
    }
    return true;
}

static void send_progress(unsigned percent) {
    send_frame(WSC_FRAME_PROGRESS, &(uint8_t){(uint8_t)percent}, 1);
}

static bool receive(void *bytes, size_t size) {
    for (size_t at = 0; at < size;) {
        const ssize_t count = recv(WSC_WORKER_SOCKET, (char *)bytes + at, size - at, MSG_WAITALL);
        if (count > 0) {
            at += (size_t)count;
        } else if (count == 0 || errno != EINTR) {
            return false;
        }
    }
    return true;
}

static bool receive_part(wsc_block *part, size_t size) {
    if (!wsc_block_reserve(part, size + 1)) {
        _exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    part->size = size;
    part->bytes[size] = '\0';
    return receive(part->bytes, size);
}

static bool serve_job(void) {
    wsc_job job;
    wsc_block parts[WSC_PART_COUNT] = {0};
    bool connected = receive(&job, sizeof job);
    for (size_t part = 0; connected && part < WSC_PART_COUNT; part++) {
        connected = receive_part(&parts[part], job.sizes[part]);
    }
    if (!connected || !send_frame(WSC_FRAME_TAKEN, NULL, 0)) {
        return false;
    }
    wsc_fault fault = {0};
    wsc_frame_kind text = WSC_FRAME_DATA;
    wsc_frame_kind file = WSC_FRAME_FILE;
    wsc_progress_listener = job.is_background ? send_progress : NULL;
    wsc_cap_address_space(job.memory_limit);
    const bool done =
        wsc_job_run(&job, parts, (wsc_answer){{send_output, &text}, {send_output, &file}}, &fault);
    /* Before the last frame, at which wscd measures this process; and in reverse, so that each
     * part gets its own memory back. */
    for (size_t part = WSC_PART_COUNT; part-- > 0;) {
        wsc_block_release(&parts[part]);
    }
    return done ? send_frame(WSC_FRAME_DONE, NULL, 0)
                : send_frame(WSC_FRAME_FAULT, &fault, sizeof fault);
}

void wsc_serve_jobs(void) {
    if (send_frame(WSC_FRAME_READY, NULL, 0)) {
        while (serve_job()) {
        }
    }
}
