/* What must be known of the whole model before its first instance is written. */
#ifndef WSC_STEP_WRITE_SHAPE_PREPASS_H
#define WSC_STEP_WRITE_SHAPE_PREPASS_H

#include "adaptor/formats/step/write/output/state.h"

/* The model has pcurves on the uses of an edge; STEP has them on the edge, and at most two. */
typedef struct {
    const wsc_pcurve *curves[2];
    const wsc_face *faces[2];
    size_t count;
    const wsc_face *first_user;
    bool has_several_users;
} wsc_step_pcurves;

/* Reserves the numbers of ids, and gathers the pcurves of each edge. */
void wsc_step_prepass(wsc_step_writer *writer);

#endif
