/* What each partner has in the store, and its quotas. */
#ifndef WSC_SERVICE_STORE_USAGE_H
#define WSC_SERVICE_STORE_USAGE_H

#include "service/access/roster.h"
#include "service/store/store.h"

typedef struct {
    int64_t bytes, models, jobs;
} wsc_holdings;

/* Adds to them, and fails if what grows passes a quota; with no settings there is none. It locks
 * the partner's row, so it comes after the statement that locks a model or a job. */
void wsc_charge(wsc_session *session, const char *partner, wsc_holdings change,
                const wsc_config *config);

/* A model or a job whose row has been deleted. */
typedef struct {
    char id[WSC_STORE_ID_SIZE];
    char partner[WSC_NAME_SIZE];
    int64_t size;
} wsc_removal;

#define WSC_RETURNING_REMOVAL "RETURNING id, partner, size"
void wsc_take_removal(void *removal, const wsc_sql_value *row);

/* Drops its chunks, and gives its partner their bytes back, with this change. */
void wsc_release(wsc_session *session, const wsc_removal *removed, wsc_holdings change);

int64_t wsc_bytes_held(wsc_session *session, const char *partner);

#endif
