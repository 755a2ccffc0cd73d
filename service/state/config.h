/* The settings of wscd, from its command line and its configuration file. */
#ifndef WSC_SERVICE_STATE_CONFIG_H
#define WSC_SERVICE_STATE_CONFIG_H

#include <limits.h>
#include <stdint.h>
#include <stdio.h>

#include "base/limits.h"

/* The configuration file of the packaged service. */
#define WSC_SYSTEM_CONFIG "/etc/wsc/wscd.conf"

typedef enum {
    WSC_PROXY_NONE,
    WSC_PROXY_TLS,
    WSC_PROXY_TLS_AND_CREDENTIALS
} wsc_proxy_role;

/* Sizes are in bytes and times in milliseconds. A text that is not set is empty, and a choice is
 * its number. */
typedef struct {
    char listen[PATH_MAX];
    char data[PATH_MAX];
    char log[PATH_MAX];

    char tls_certificate[PATH_MAX];
    char tls_key[PATH_MAX];
    char tls_client_ca[PATH_MAX];
    char partners[PATH_MAX];
    uint64_t proxy_provides; /* a wsc_proxy_role */

    uint64_t workers; /* 0 for one a core, at least 2 */
    uint64_t fresh_workers;
    uint64_t time_limit;
    uint64_t memory_limit;
    uint64_t idle_memory;

    uint64_t request_size;
    wsc_limits limits;
    uint64_t upload_memory;
    uint64_t response_buffer;
    uint64_t connections;
    uint64_t queue_length;
    uint64_t partner_requests;
    uint64_t partner_workers; /* 0 for all but one */
    uint64_t head_timeout;
    uint64_t io_timeout;
    uint64_t minimum_rate;
    uint64_t drain_time;

    char database[PATH_MAX];
    uint64_t partner_storage;
    uint64_t partner_models;
    uint64_t partner_jobs;
    uint64_t model_expiry; /* 0 for never */
    uint64_t job_expiry;
    uint64_t job_workers; /* 0 for one a core */
    uint64_t job_time_limit;
    uint64_t job_tries;
    uint64_t job_lease;
} wsc_config;

/* The defaults, then the file that --config names, then the other flags. The arguments do not
 * include the program's name. */
bool wsc_config_load(wsc_config *config, int count, const char *const *arguments, wsc_fault *fault);

/* Prints the fault, if there is one. 2 is for wrong usage. */
int wsc_exit_status(const wsc_fault *fault);

/* One line for each flag. */
void wsc_config_describe(FILE *out);

#endif
