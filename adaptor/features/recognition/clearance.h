/* Whether a volume is free of material, which every cut has to be before it counts as found. */
#ifndef WSC_FEATURES_RECOGNITION_CLEARANCE_H
#define WSC_FEATURES_RECOGNITION_CLEARANCE_H

#include <limits.h>

#include "adaptor/features/recognition/figure.h"

#define REC_ALL_BOSSES UINT_MAX

/* A figure in the frame's x-y plane, swept along z. If it is turned, the figure's x is along z, and
 * its y the distance from it. */
typedef struct {
    wsc_transform frame;
    rec_figure figure;
    wsc_span height;
    bool is_turned;
    unsigned most_bosses; /* what is on more bosses is added after it, and is no obstacle */
} rec_volume;

/* Fillets are no obstacle here, since they are added last. */
bool rec_is_clear(const rec_graph *graph, const rec_volume *volume);
bool rec_is_clear_between(const rec_graph *graph, vec from, vec to, unsigned most_bosses);
bool rec_is_clear_above(const rec_graph *graph, const rec_patch *plane, unsigned most_bosses);

/* The sides that may reach into a prism. */
rec_search rec_sides_near(const rec_graph *graph, const rec_volume *volume);

#endif
