/* What each partner has in the store, and its quotas. */
#ifndef WSC_SERVICE_STORE_USAGE_H
#define WSC_SERVICE_STORE_USAGE_H

#include "service/access/partners.h"
#include "service/store/store.h"

typedef struct {
    int64_t bytes, models, jobs;
} wsc_usage;

/* Adds to the partner's usage, and fails if a growing count passes its quota; a NULL config has no
 * quotas. This locks the partner's row in the table `holdings`, so call it after the statement that
 * locks a model or a job. */
void wsc_add_usage(wsc_session *session, const char *partner, wsc_usage change,
                   const wsc_config *config);

/* A model or a job whose row has been deleted. */
typedef struct {
    char id[WSC_STORE_ID_SIZE];
    char partner[WSC_NAME_SIZE];
    int64_t size;
} wsc_removal;

#define WSC_RETURNING_REMOVAL "RETURNING id, partner, size"
void wsc_take_removal(void *removal, const wsc_sql_value *row);

/* Drops the removed item's chunks, takes their bytes off the usage, and applies `change`. */
void wsc_release(wsc_session *session, const wsc_removal *removed, wsc_usage change);

int64_t wsc_bytes_used(wsc_session *session, const char *partner);

#endif
