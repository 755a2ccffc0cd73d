#include "service/pool/process.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/socket_io.h"
#include "service/pool/protocol.h"

enum {
    READY_TIMEOUT_MS = 10000,
    SOCKET_BUFFER = 1 << 20 /* an ordinary file crosses without its sender having to wait */
};

static bool becomes_ready(const wsc_process *process) {
    wsc_frame frame;
    return wsc_receive_within(process->socket, &frame, sizeof frame, READY_TIMEOUT_MS) &&
           frame.kind == WSC_FRAME_READY && frame.size == 0;
}

static bool launch(wsc_process *process, wsc_fork_server *fork_server, wsc_fault *fault) {
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0) {
        return wsc_fail(fault, WSC_FAULT_INTERNAL, "cannot start a worker: %s", strerror(errno));
    }
    const int buffer = SOCKET_BUFFER;
    for (size_t i = 0; i < 2; i++) {
        setsockopt(sockets[i], SOL_SOCKET, SO_SNDBUF, &buffer, sizeof buffer);
    }
    process->socket = sockets[0];
    fcntl(process->socket, F_SETFL, O_NONBLOCK);
    process->id = wsc_fork_worker(fork_server, sockets[1], fault);
    close(sockets[1]);
    char path[32];
    snprintf(path, sizeof path, "/proc/%d/statm", process->id);
    process->memory_file = open(path, O_RDONLY | O_CLOEXEC);
    return process->memory_file >= 0 ||
           wsc_fail(fault, WSC_FAULT_INTERNAL, "cannot read %s: %s", path, strerror(errno));
}

bool wsc_process_start(wsc_process *process, wsc_fork_server *fork_server, wsc_fault *fault) {
    *process = (wsc_process){.socket = -1, .memory_file = -1};
    if (launch(process, fork_server, fault) && becomes_ready(process)) {
        return true;
    }
    wsc_process_free(process);
    return wsc_fail(fault, WSC_FAULT_INTERNAL, "a new worker did not report ready");
}

uint64_t wsc_process_memory(const wsc_process *process) {
    char text[128] = "";
    const char *second_number =
        pread(process->memory_file, text, sizeof text - 1, 0) > 0 ? strchr(text, ' ') : NULL;
    const uint64_t pages = second_number ? strtoull(second_number, NULL, 10) : 0;
    return pages * (uint64_t)getpagesize();
}

uint64_t wsc_own_memory(void) {
    wsc_process own = {.socket = -1, .memory_file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC)};
    const uint64_t memory = wsc_process_memory(&own);
    wsc_process_free(&own);
    return memory;
}

void wsc_process_kill(const wsc_process *process) {
    kill(process->id, SIGKILL);
}

siginfo_t wsc_process_wait(const wsc_process *process) {
    siginfo_t end = {0};
    while (waitid(P_PID, (id_t)process->id, &end, WEXITED | WNOWAIT) != 0 && errno == EINTR) {
    }
    return end;
}

void wsc_process_free(wsc_process *process) {
    if (process->id > 0) {
        wsc_process_kill(process);
        waitpid(process->id, NULL, 0);
    }
    if (process->socket >= 0) {
        close(process->socket);
    }
    if (process->memory_file >= 0) {
        close(process->memory_file);
    }
}
