/* The items of a part, sorted into the representations that may hold them. */
#ifndef WSC_STEP_WRITE_SHAPE_SHAPE_H
#define WSC_STEP_WRITE_SHAPE_SHAPE_H

#include "adaptor/formats/step/write/output/state.h"

typedef struct {
    wsc_step_ref representation; /* the part's own, to which any others are related */
    wsc_step_ref origin;
    wsc_step_ref whole; /* the item that stands for all of it: the only one, or else the origin */
} wsc_step_shape;

/* `placements` are those of the part's occurrences, which its own representation must list. */
wsc_step_shape wsc_step_put_shape(wsc_step_writer *writer, const wsc_part *part,
                                  wsc_step_ref context, wsc_step_refs placements);

#endif
