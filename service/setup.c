#include "service/setup.h"

#include <errno.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/arena.h"
#include "service/access/access_control.h"
#include "service/access/credentials.h"
#include "service/http/tls.h"
#include "service/pool/protocol.h"
#include "service/report/log.h"
#include "service/soap/job_request.h"
#include "service/store/store.h"

/* Requests under way may still use earlier settings, so all are kept. */
typedef struct generation {
    wsc_config config;
    struct generation *earlier;
} generation;

static generation *latest;

static bool prepare_data_folder(const char *path, wsc_fault *fault) {
    char inside[PATH_MAX + 2];
    snprintf(inside, sizeof inside, "%s/.", path);
    if (*path && ((mkdir(path, S_IRWXU) != 0 && errno != EEXIST) || access(inside, W_OK) != 0)) {
        return wsc_fail(fault, WSC_FAULT_INTERNAL, "cannot use \"%s\" as the data folder: %s", path,
                        strerror(errno));
    }
    return true;
}

static bool can_change(const wsc_config *old, const wsc_config *new, wsc_fault *fault) {
    const char *fixed = strcmp(old->listen, new->listen) != 0              ? "listen"
                        : strcmp(old->data, new->data) != 0                ? "data"
                        : strcmp(old->partners, new->partners) != 0        ? "partners"
                        : strcmp(old->database, new->database) != 0        ? "database"
                        : old->job_workers != new->job_workers             ? "job_workers"
                        : old->workers != new->workers                     ? "workers"
                        : !*old->tls_certificate != !*new->tls_certificate ? "whether there is TLS"
                                                                           : NULL;
    return !fixed || wsc_fail(fault, WSC_FAULT_INTERNAL, "changing %s needs a restart", fixed);
}

static bool start_up(const wsc_config *config, int *listener, wsc_fault *fault) {
    *listener = wsc_listen(config->listen, fault);
    return *listener >= 0 && prepare_data_folder(config->data, fault) &&
           wsc_credentials_load(config, fault);
}

bool wsc_set_up(wsc_service *service, int *listener, int count, const char *const *arguments,
                wsc_fault *fault) {
    generation *next = wsc_reallocate(NULL, 1, sizeof *next);
    const wsc_config *config = &next->config;
    if (!wsc_config_load(&next->config, count, arguments, fault) ||
        !(latest ? can_change(&latest->config, config, fault)
                 : start_up(config, listener, fault)) ||
        !wsc_check_exposure(config, *listener, fault) || !wsc_log_open(config->log, fault) ||
        !wsc_tls_load(config, fault)) {
        free(next);
        return false;
    }
    next->earlier = latest;
    latest = next;
    service->config = config;
    return true;
}

static size_t count_cores(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
}

/* With partners there is one more worker, so that a partner on every core still leaves one free. */
static size_t count_workers(const wsc_config *config) {
    const size_t cores = count_cores();
    return config->workers > 0 ? config->workers
                               : (cores > 2 ? cores : 2) + wsc_credentials_are_required();
}

static wsc_store *open_store(const wsc_config *config, wsc_fault *fault) {
    if (*config->database) {
        return wsc_store_open(&wsc_postgresql_engine, config->database, wsc_store_history, fault);
    }
    char path[PATH_MAX + 16];
    snprintf(path, sizeof path, "%s%s/store.sqlite", *config->data == '/' ? "" : "./",
             config->data);
    return wsc_store_open(&wsc_sqlite_engine, path, wsc_store_history, fault);
}

bool wsc_start_service(wsc_service *service, wsc_fault *fault) {
    const wsc_config *config = service->config;
    if ((*config->data || *config->database) &&
        !((service->store = open_store(config, fault)) &&
          (service->job_pool = wsc_pool_start(
               config->job_workers > 0 ? config->job_workers : count_cores(), fault)))) {
        return false;
    }
    service->pool = wsc_pool_start(count_workers(config), fault);
    return service->pool &&
           (!service->store || (service->runners = wsc_runners_start(service, wsc_plan_job)) ||
            wsc_fail(fault, WSC_FAULT_INTERNAL, "cannot start a thread"));
}

void wsc_halt_service(wsc_service *service) {
    wsc_runners_stop(service->runners);
    if (service->pool) {
        wsc_pool_stop(service->pool);
    }
}

void wsc_free_service(wsc_service *service) {
    wsc_runners_free(service->runners);
    wsc_pool *const pools[] = {service->job_pool, service->pool};
    for (size_t i = 0; i < 2; i++) {
        if (pools[i]) {
            wsc_pool_stop(pools[i]);
            wsc_pool_free(pools[i]);
        }
    }
    wsc_store_close(service->store);
}

static void announce_access(const wsc_config *config) {
    if (wsc_credentials_are_required()) {
        const size_t count = wsc_credentials_count();
        printf("wscd: access: %zu partner%s, by password%s\n", count, count == 1 ? "" : "s",
               *config->tls_client_ca ? " and client certificate" : "");
    } else {
        printf("wscd: access: no partners; open to %s\n", config->proxy_provides == WSC_PROXY_NONE
                                                              ? "this machine"
                                                              : "all that the proxy lets in");
    }
}

static void announce_sandbox(wsc_pool_state pool) {
    static const struct {
        wsc_guard guard;
        const char *description;
    } guards[] = {{WSC_GUARD_UNPRIVILEGED, "an unprivileged user"},
                  {WSC_GUARD_SECCOMP, "seccomp (no network, no new process, no signal)"},
                  {WSC_GUARD_LANDLOCK, "Landlock (no files)"},
                  {WSC_GUARD_RLIMITS, "rlimits (memory, descriptors, no core file)"}};
    printf("wscd: %zu workers, contained by", pool.workers);
    const char *separator = ": ";
    for (size_t i = 0; i < sizeof guards / sizeof *guards; i++) {
        if (pool.guards & guards[i].guard) {
            printf("%s%s", separator, guards[i].description);
            separator = ", ";
        } else {
            fprintf(stderr, "wscd: warning: not in force on this system: %s\n",
                    guards[i].description);
        }
    }
    puts(pool.guards ? "" : " nothing");
}

void wsc_announce(const wsc_service *service, int listener) {
    const wsc_config *config = service->config;
    char address[WSC_ADDRESS_SIZE];
    wsc_local_address(listener, address);
    printf("wscd: listening on %s://%s/wsc\n", *config->tls_certificate ? "https" : "http",
           address);
    announce_access(config);
    announce_sandbox(wsc_pool_state_of(service->pool));
    if (service->store) {
        printf("wscd: store: %s, with job_workers = %zu\n",
               *config->database ? "PostgreSQL" : "SQLite",
               wsc_pool_state_of(service->job_pool).workers);
    }
    fflush(stdout);
}
