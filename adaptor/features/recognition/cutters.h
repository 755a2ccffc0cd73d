/* Recognises the walls that a T-slot cutter or a disc cutter leaves. */
#ifndef WSC_FEATURES_RECOGNITION_CUTTERS_H
#define WSC_FEATURES_RECOGNITION_CUTTERS_H

#include "adaptor/features/recognition/profiles.h"

typedef struct {
    wsc_vec3 origin, x;
    double width, bar_width, bar_depth, depth;
} rec_tee;

bool rec_tee_of(rec_figure run, rec_tee *tee);

/* A disc, seen along its axis, that may have travelled straight. */
typedef struct {
    wsc_vec3 start, onward; /* of the floor */
    double length, radius;
    bool rises[2]; /* at its start and its end */
} rec_disc;

bool rec_disc_of(rec_figure run, rec_disc *disc);

#endif
