/* wscd: start-up, signals and shutdown. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/clock.h"
#include "service/access/partner_command.h"
#include "service/jobs/runners.h"
#include "service/server.h"
#include "service/setup.h"

static void print_help(void) {
    puts("Usage: wscd [--listen HOST:PORT] [--data DIR] [--config FILE] [SETTING...]\n"
         "       wscd partner add|reset NAME [--password-stdin] [SETTING...]\n"
         "       wscd partner revoke NAME | list [SETTING...]\n"
         "Serves CAD models as XML over SOAP. SIGTERM drains it, SIGINT stops it at once,\n"
         "and SIGHUP reloads its settings.\n");
    wsc_config_describe(stdout);
    puts("  --config FILE            lines such as \"time_limit = 30s\"; flags take precedence\n"
         "  --help, --version");
}

/* The signals are blocked before any thread starts, so that only sigwait gets them. */
static sigset_t prepare_process(void) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGCHLD, SIG_DFL); /* an inherited SIG_IGN would discard the workers' exit statuses */
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0}); /* a core file would hold models */
    struct rlimit descriptors;
    if (getrlimit(RLIMIT_NOFILE, &descriptors) == 0) {
        descriptors.rlim_cur = descriptors.rlim_max;
        setrlimit(RLIMIT_NOFILE, &descriptors);
    }
    return signals;
}

/* Waits until the last request has ended, the time is up or another signal says to stop. */
static void drain(const wsc_service *service, wsc_server *server, const sigset_t *signals) {
    const uint64_t deadline = wsc_milliseconds() + service->config->drain_time;
    const struct timespec pause = {0, 10000000};
    wsc_server_drain(server);
    wsc_runners_stop(service->runners);
    fputs("wscd: draining; it takes no new request\n", stderr);
    while (service->connections > 0 && wsc_milliseconds() < deadline) {
        const int received = sigtimedwait(signals, NULL, &pause);
        if (received == SIGTERM || received == SIGINT) {
            return;
        }
    }
}

static void serve(int count, const char *const *arguments, wsc_fault *fault) {
    const sigset_t signals = prepare_process();
    wsc_service service = {0};
    int listener = -1;
    const bool has_started = wsc_set_up(&service, &listener, count, arguments, fault) &&
                             wsc_start_service(&service, fault);
    wsc_server *server = has_started ? wsc_server_start(listener, &service, fault) : NULL;
    if (server) {
        wsc_announce(&service, listener);
        int received = 0;
        while (sigwait(&signals, &received) == 0 && received == SIGHUP) {
            wsc_fault refusal = {0};
            const bool reloaded = wsc_set_up(&service, &listener, count, arguments, &refusal);
            fprintf(stderr, "wscd: %s%s\n",
                    reloaded ? "reloaded" : "not reloaded: ", refusal.message);
        }
        if (received == SIGTERM) {
            drain(&service, server, &signals);
        }
    }
    wsc_halt_service(&service);
    if (server) {
        wsc_server_stop(server);
    }
    wsc_free_service(&service);
}

int main(int argc, char **argv) {
    const char *const *arguments = (const char *const *)argv + 1;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) {
            print_help();
            return EXIT_SUCCESS;
        }
        if (strcmp(argv[i], "--version") == 0) {
            puts("wscd " WSC_VERSION);
            return EXIT_SUCCESS;
        }
    }
    if (argc > 1 && strcmp(argv[1], "partner") == 0) {
        return wsc_partner_command(argc - 2, arguments + 1);
    }
    wsc_fault fault = {0};
    serve(argc - 1, arguments, &fault);
    return wsc_exit_status(&fault);
}
