/* One body under recognition, and the features that are found on it. */
#ifndef WSC_FEATURES_RECOGNITION_BODY_H
#define WSC_FEATURES_RECOGNITION_BODY_H

#include "adaptor/features/recognition/clearance.h"
#include "adaptor/features/recognition/patch.h"
#include "adaptor/model/model.h"

/* In the order that builds the part. */
typedef enum {
    REC_STAGE_STOCK_EDGES,
    REC_STAGE_BOSSES, /* and the cuts that bosses stand in */
    REC_STAGE_CUTS,
    REC_STAGE_HOLES,
    REC_STAGE_PATTERNS,
    REC_STAGE_BLENDS
} rec_stage;

typedef struct rec_finding {
    wsc_feature *feature;
    rec_stage stage;
    double rank; /* within the stage */
} rec_finding;

typedef struct {
    wsc_transform frame; /* at the centre of one end */
    wsc_vec3 size;
    double radius;  /* of a cylinder, or across the flats of a bar; 0 for a block */
    int side_count; /* of a bar */
} rec_stock;

typedef struct {
    rec_graph *graph;
    wsc_model *model;
    wsc_arena *scratch;
    rec_stock stock;
    rec_finding **findings;
    size_t finding_count;
} rec_body;

typedef struct {
    rec_patch **items;
    size_t count;
} rec_patches;

bool rec_includes(rec_patches list, const rec_patch *patch);
void rec_include(wsc_arena *arena, rec_patches *list, rec_patch *patch);

static inline bool rec_is_free(const rec_patch *patch) {
    return !patch->owner && !patch->is_stock;
}

rec_finding *rec_begin(rec_body *body, wsc_kind kind, rec_stage stage);

/* A cut is built before the bosses that stand in it, and after the bosses that it cuts into. */
rec_finding *rec_begin_cut(rec_body *body, wsc_kind kind, bool holds_bosses,
                           unsigned within_bosses);

/* Gives the patch's faces to the feature, unless another feature has claimed them. */
void rec_claim(rec_body *body, rec_finding *finding, rec_patch *patch);
void rec_claim_all(rec_body *body, rec_finding *finding, rec_patches patches);
void rec_claim_coplanar(rec_body *body, rec_finding *finding,
                        rec_patch *plane); /* and coplanar patches */

/* These round off the noise of the arithmetic. */
void rec_set(const rec_body *body, wsc_component *component, const char *name, double value);
void rec_set_vector(const rec_body *body, wsc_component *component, const char *name,
                    wsc_vec3 vector);
void rec_place(const rec_body *body, wsc_component *component, wsc_vec3 origin, wsc_vec3 z,
               wsc_vec3 x);
wsc_component *rec_add(const rec_body *body, const rec_finding *finding, wsc_role role,
                       wsc_kind kind);

/* A frame whose x is along an axis of the stock where possible. */
wsc_transform rec_frame(const rec_body *body, wsc_vec3 origin, wsc_vec3 z);
bool rec_is_along_stock(const rec_body *body, wsc_vec3 direction);

/* The recognisers, in the order in which they run. */
void rec_find_stock(rec_body *body);
void rec_mark_transitions(rec_body *body);
void rec_find_grooves(rec_body *body);
void rec_find_holes(rec_body *body);
void rec_find_outer_rounds(rec_body *body);
void rec_find_bosses(rec_body *body);
void rec_find_cavities(rec_body *body);
void rec_find_transitions(rec_body *body);
void rec_find_flats(rec_body *body);
void rec_find_patterns(rec_body *body);

bool rec_stock_contains(const rec_stock *stock, wsc_vec3 point, double margin);
wsc_feature *rec_base_shape(const rec_body *body);

#endif
