/* Whether a volume is free of material, which every cut has to be before it counts as found. */
#ifndef WSC_FEATURES_RECOGNITION_CLEARANCE_H
#define WSC_FEATURES_RECOGNITION_CLEARANCE_H

#include <limits.h>

#include "adaptor/features/recognition/figure.h"

#define REC_ALL_BOSSES UINT_MAX

/* A figure in the frame's x-y plane, swept along z. With `is_turned` the figure is revolved about
 * z: its x runs along the axis, and its y is the radius. */
typedef struct {
    wsc_transform frame;
    rec_figure figure;
    wsc_interval height;
    bool is_turned;
    unsigned most_bosses; /* patches on more bosses are built later, and are no obstacle */
} rec_volume;

/* Fillets are no obstacle here, since they are added last. */
bool rec_is_clear(const rec_graph *graph, const rec_volume *volume);
bool rec_is_clear_between(const rec_graph *graph, wsc_vec3 from, wsc_vec3 to, unsigned most_bosses);
bool rec_is_clear_above(const rec_graph *graph, const rec_patch *plane, unsigned most_bosses);

/* The coedges that may reach into the volume. */
wsc_box_search rec_coedges_near(const rec_graph *graph, const rec_volume *volume);

#endif
