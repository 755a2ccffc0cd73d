/* wsc-worker: starts as the fork server, and forks a worker for each socket that wscd sends. */
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/socket_io.h"
#include "service/pool/protocol.h"
#include "service/worker/sandbox.h"
#include "service/worker/serving.h"

/* Memory that a job frees stays mapped, so the next job of its size causes no page faults. */
static void keep_freed_memory(void) {
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
    mallopt(M_TOP_PAD, 4 << 20);
}

/* A library that turned a crash into an exception would go on with corrupt memory. And the
 * service's log may not get anything of a model. Sanitizers need their handlers and stderr to
 * report. */
static void reset_crash_handling(void) {
#ifndef __SANITIZE_ADDRESS__
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGSYS, SIGTRAP};
    for (size_t i = 0; i < sizeof crashes / sizeof *crashes; i++) {
        signal(crashes[i], SIG_DFL);
    }
    dup2(STDOUT_FILENO, STDERR_FILENO);
#endif
}

/* The worker's socket replaces the fork server's, which the worker must not keep. */
static _Noreturn void become_worker(int socket) {
    prctl(PR_SET_NAME, "wsc-worker");
    prctl(PR_SET_PDEATHSIG, SIGKILL); /* if wscd is gone already, READY cannot be sent */
    if (dup2(socket, WSC_WORKER_SOCKET) >= 0 && close(socket) == 0 && wsc_tighten_sandbox()) {
        wsc_serve_jobs();
    }
    _exit(EXIT_SUCCESS);
}

static bool tell(const void *bytes, size_t size) {
    struct iovec piece = wsc_piece(bytes, size);
    return wsc_send_pieces(WSC_WORKER_SOCKET, &piece, 1);
}

int main(void) {
    int type = 0;
    socklen_t size = sizeof type;
    if (getsockopt(WSC_WORKER_SOCKET, SOL_SOCKET, SO_TYPE, &type, &size) != 0) {
        fputs("wsc-worker is started by wscd; run that instead.\n", stderr);
        return EXIT_FAILURE;
    }
    prctl(PR_SET_NAME, "wsc-nursery");
    keep_freed_memory();
    wsc_adaptor_start();
    reset_crash_handling();
    const uint32_t guards = wsc_enter_sandbox();
    prctl(PR_SET_PDEATHSIG, SIGKILL); /* only now, because a change of user clears it */
    bool connected = tell(&guards, sizeof guards);
    for (int socket = 0; connected && (socket = wsc_receive_descriptor(WSC_WORKER_SOCKET)) >= 0;) {
        const pid_t id = (pid_t)syscall(SYS_clone, WSC_WORKER_CLONE_FLAGS, NULL, NULL, NULL, NULL);
        if (id == 0) {
            become_worker(socket);
        }
        close(socket);
        connected = tell(&id, sizeof id);
    }
    _exit(EXIT_SUCCESS);
}
