/* What the readers of the several kinds of feature share. */
#ifndef WSC_STEP_READ_FEATURES_SECTIONS_H
#define WSC_STEP_READ_FEATURES_SECTIONS_H

#include "adaptor/formats/step/read/product/supplement.h"
#include "adaptor/formats/step/read/tolerances/aspects.h"

static inline wsc_arena *step_arena(const step_aspects *aspects) {
    return &aspects->reader->model->arena;
}

/* features.c */
wsc_feature *step_new_feature(step_aspects *aspects, p21_instance instance, wsc_kind kind);
wsc_feature *step_new_base_shape(step_aspects *aspects, p21_instance instance, wsc_kind kind);
wsc_procedure *step_procedure_of(step_aspects *aspects, wsc_part *part);

/* Adds the feature to the part, checks it against the shape, and warns of any reading problem. */
void step_add_feature(step_aspects *aspects, wsc_part *part, wsc_feature *feature);

/* The instance's most specific type name, in lower case. */
const char *step_kind_name(p21_file *file, p21_instance instance);

/* Moves what lies within the feature, and `with_placement` the feature itself. */
void step_move_feature(step_aspects *aspects, wsc_feature *feature, const wsc_transform *move,
                       bool with_placement);

/* The map of a MAPPED_ITEM that is in the `holder` representation. */
wsc_transform step_mapping_of(step_reader *reader, p21_instance item, p21_instance holder);

/* machining.c: AP224, and its entities in other protocols. */
void step_read_machining_features(step_aspects *aspects);

/* stock.c */
void step_read_stock(step_aspects *aspects);

/* transitions.c */
void step_read_transition(step_aspects *aspects, p21_instance instance, wsc_feature *feature,
                          bool finds_edges);
void step_pair_transition(step_aspects *aspects, p21_instance instance, wsc_feature *feature);

/* groups.c. Call after all features are read. */
void step_read_members(step_aspects *aspects, p21_instance instance, wsc_feature *feature,
                       bool has_bores);

/* supplements.c */
typedef struct {
    double number;  /* the feature's place in the sequence, from 1; else 0 */
    bool has_bores; /* its members are the steps of one hole */
} step_position;

step_position step_apply_supplement(step_aspects *aspects, step_supplement supplement,
                                    wsc_feature *feature);
void step_fold_bores(step_aspects *aspects, wsc_feature *hole);
void step_read_unclaimed_faces(step_aspects *aspects);

/* order.c. For features that their file does not order. */
void step_order_features(wsc_arena *scratch, size_t entity_count, wsc_feature **features,
                         size_t count);

/* hole_definitions.c: AP242's holes. */
void step_read_hole_occurrences(step_aspects *aspects);

/* history.c and modifications.c: Parts 55 and 111. */
void step_read_histories(step_aspects *aspects);
wsc_feature *step_read_modification(step_aspects *aspects, const p21_record *record);

/* A feature of a kind that is not modelled, with the numbers among its attributes. */
wsc_feature *step_read_unmodelled(step_aspects *aspects, const p21_record *record);

#endif
