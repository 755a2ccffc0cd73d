#include "service/pool/fork_server.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/socket_io.h"
#include "service/pool/protocol.h"

enum {
    START_TIMEOUT_MS = 60000,
    FORK_TIMEOUT_MS = 5000
};

static bool find_program(char path[PATH_MAX], wsc_fault *fault) {
    static const char *const folders[] = {".", WSC_WORKER_FOLDER};
    char home[PATH_MAX] = "";
    if (readlink("/proc/self/exe", home, sizeof home - 1) < 0) {
        return wsc_fail(fault, WSC_FAULT_INTERNAL, "cannot read /proc/self/exe: %s",
                        strerror(errno));
    }
    char *slash = strrchr(home, '/');
    if (slash) {
        *slash = '\0';
    }
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++) {
        if (snprintf(path, PATH_MAX, "%s/%s/wsc-worker", home, folders[i]) < PATH_MAX &&
            access(path, X_OK) == 0) {
            return true;
        }
    }
    return wsc_fail(fault, WSC_FAULT_INTERNAL,
                    "the program wsc-worker is neither in %s nor in %s/%s", home, home,
                    WSC_WORKER_FOLDER);
}

/* Returns an errno value. The child gets its own process group, so that Ctrl-C reaches only wscd,
 * and a standard output that leads nowhere, because libraries print. */
static int spawn(pid_t *id, const char *program, int socket) {
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, socket, WSC_WORKER_SOCKET);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    posix_spawn_file_actions_addclosefrom_np(&files, WSC_WORKER_SOCKET + 1);
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
    char *const arguments[] = {"wsc-worker", NULL};
    /* The environment may hold secrets. */
    char *libraries = getenv("LD_LIBRARY_PATH");
    char *const environment[] = {libraries ? libraries - strlen("LD_LIBRARY_PATH=") : NULL, NULL};
    const int error = posix_spawn(id, program, &files, &attributes, arguments, environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return error;
}

static void stop_fork_server(wsc_fork_server *fork_server) {
    if (fork_server->id > 0) {
        kill(fork_server->id, SIGKILL);
        waitpid(fork_server->id, NULL, 0);
        close(fork_server->socket);
    }
    fork_server->id = 0;
}

static bool start_fork_server(wsc_fork_server *fork_server, wsc_fault *fault) {
    int sockets[2];
    int error = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) == 0 ? 0 : errno;
    if (error == 0) {
        fork_server->socket = sockets[0];
        error = spawn(&fork_server->id, fork_server->program, sockets[1]);
        close(sockets[1]);
        if (error != 0) {
            close(sockets[0]);
            fork_server->id = 0;
        }
    }
    return (error == 0 && wsc_receive_within(fork_server->socket, &fork_server->guards,
                                             sizeof fork_server->guards, START_TIMEOUT_MS)) ||
           wsc_fail(fault, WSC_FAULT_INTERNAL, "cannot start %s: %s", fork_server->program,
                    error != 0 ? strerror(error) : "it did not report ready");
}

bool wsc_fork_server_init(wsc_fork_server *fork_server, wsc_fault *fault) {
    *fork_server = (wsc_fork_server){.lock = PTHREAD_MUTEX_INITIALIZER};
    return find_program(fork_server->program, fault);
}

void wsc_fork_server_free(wsc_fork_server *fork_server) {
    stop_fork_server(fork_server);
}

pid_t wsc_fork_worker(wsc_fork_server *fork_server, int socket, wsc_fault *fault) {
    pid_t id = 0;
    pthread_mutex_lock(&fork_server->lock);
    if ((fork_server->id == 0 && !start_fork_server(fork_server, fault)) ||
        !wsc_send_descriptor(fork_server->socket, socket) ||
        !wsc_receive_within(fork_server->socket, &id, sizeof id, FORK_TIMEOUT_MS) || id <= 0) {
        wsc_fail(fault, WSC_FAULT_INTERNAL, "%s could not fork a worker", fork_server->program);
        stop_fork_server(fork_server);
        id = 0;
    }
    pthread_mutex_unlock(&fork_server->lock);
    return id;
}
