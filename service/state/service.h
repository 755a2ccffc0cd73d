/* What all requests share. */
#ifndef WSC_SERVICE_STATE_SERVICE_H
#define WSC_SERVICE_STATE_SERVICE_H

#include "service/state/config.h"

typedef struct {
    const wsc_config *_Atomic config; /* a reload replaces it; the old one stays valid */
    struct wsc_pool *pool;
    /* These three are NULL if there is no store. */
    struct wsc_pool *job_pool;
    struct wsc_store *store;
    struct wsc_runners *runners;
    _Atomic size_t connections;
    _Atomic bool is_draining;
} wsc_service;

#endif
