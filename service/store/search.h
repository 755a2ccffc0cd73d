/* The tables of parts, features and tolerances, and the questions that they answer. */
#ifndef WSC_SERVICE_STORE_SEARCH_H
#define WSC_SERVICE_STORE_SEARCH_H

#include "base/block.h"
#include "service/store/store.h"

/* The records are those of wsc_catalogue, from a worker, and are checked here. */
void wsc_index_model(wsc_session *session, const char *partner, const char *model,
                     const wsc_block *records);
void wsc_unindex_model(wsc_session *session, const char *model);

enum {
    WSC_MOST_CONDITIONS = 8 /* of each kind */
};

/* In all of these, NULL is anything. */
typedef struct {
    const char *kind;
    const char *parameter; /* NULL if the condition has no size */
    double minimum, maximum;
} wsc_feature_condition;

typedef struct {
    const char *kind;
    const double *tighter_than;
} wsc_tolerance_condition;

typedef struct {
    const char *number, *name, *material;
    wsc_feature_condition features[WSC_MOST_CONDITIONS];
    wsc_tolerance_condition tolerances[WSC_MOST_CONDITIONS];
    size_t feature_count, tolerance_count;
    wsc_page page; /* after "MODEL PART" */
} wsc_search;

typedef struct {
    const char *model, *file_name, *part, *name, *number, *revision, *material;
} wsc_found_part;

typedef void wsc_part_visitor(void *context, const wsc_found_part *part);

void wsc_search_parts(wsc_session *session, const char *partner, const wsc_search *search,
                      wsc_part_visitor *visit, void *context);

#endif
