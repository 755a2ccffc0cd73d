/* What the files of the writer share while one model is written. An instance is written after
 * those that it refers to. */
#ifndef WSC_STEP_WRITE_OUTPUT_STATE_H
#define WSC_STEP_WRITE_OUTPUT_STATE_H

#include "adaptor/formats/step/write/output/dialect.h"
#include "adaptor/formats/step/write/output/part21.h"
#include "adaptor/model/model.h"

typedef struct {
    wsc_step_ref ref; /* 0 if it was left out, with a warning */
    bool irregular;   /* it uses what an advanced_face, or its like among edges, may not */
} wsc_step_written;

/* The forms in which one object of the model may be written; they combine. */
enum {
    WSC_STEP_AS_IS = 0,
    WSC_STEP_REVERSED = 1,
    WSC_STEP_FACETED = 2,
    WSC_STEP_CLOSED = 4,
    WSC_STEP_ADAPTED = 8 /* a visit mark of extract/kernel_item.c */
};

typedef struct {
    wsc_model *model;
    wsc_step_output *out;
    wsc_arena *scratch;
    wsc_step_dialect dialect;
    wsc_table written;        /* object and form -> what stands for it */
    wsc_table pcurves;        /* edge -> wsc_step_pcurves */
    wsc_table pieces;         /* edge on a composite curve -> wsc_edge_list */
    wsc_table corner_points;  /* position -> wsc_step_ref */
    wsc_table tuples;         /* coordinates and their kind -> wsc_step_ref */
    wsc_table corners;        /* position -> vertex */
    wsc_table sides;          /* two vertices -> edge */
    wsc_table styles;         /* colour and kind -> wsc_step_ref */
    wsc_table styled;         /* instance -> its styled item */
    wsc_table holders;        /* solid -> the first part that holds it */
    wsc_table owners;         /* id -> the wsc_entity that stands for a feature or a tolerance */
    wsc_table feature_shapes; /* instance -> its product_definition_shape */
    wsc_step_ref parameter_space;
    struct wsc_step_coloured *coloured; /* what awaits its style, within the current item */
    size_t coloured_count;
    wsc_step_refs styled_items; /* of the current part */
    size_t item_count;          /* how many were written, of all parts */
} wsc_step_writer;

wsc_step_writer wsc_step_new_writer(wsc_model *model, wsc_step_output *out, wsc_arena *scratch);

/* Where the instance for this form of the object is kept. Sets `is_new` the first time. */
wsc_step_written *wsc_step_recall(wsc_step_writer *writer, const void *object, unsigned form,
                                  bool *is_new);

/* Adds the instance, unless it is 0. */
void wsc_step_add(wsc_step_writer *writer, wsc_step_refs *list, wsc_step_ref ref);

void wsc_step_warn(wsc_step_writer *writer, wsc_warning_code code, const wsc_entity *entity,
                   const char *message);

#endif
