/* A pocket, a slot or a step: a figure, swept straight, that is free of material. */
#ifndef WSC_FEATURES_RECOGNITION_CAVITY_H
#define WSC_FEATURES_RECOGNITION_CAVITY_H

#include "adaptor/features/recognition/sketch.h"

typedef struct {
    rec_sketch sketch;
    rec_outline outline;
    rec_figure figure; /* the outline, and any islands */
    rec_patches islands;
    wsc_interval height;
    bool holds_bosses;
} rec_cavity;

/* Whether `figure`, swept over the cavity's height and just past its open ends, is free of
 * material. */
bool rec_is_clear_as(const rec_body *body, const rec_cavity *cavity, rec_figure figure);

/* Whether a cavity with a ceiling is a slot: open to one side, and not a rectangular pocket seen
 * sideways. */
bool rec_is_closed_slot(const rec_body *body, const rec_cavity *cavity);
void rec_add_cavity(rec_body *body, const rec_cavity *cavity);

#endif
