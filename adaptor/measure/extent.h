/* How far edges and faces reach in a direction. Every answer is a point of the shape, so a box that
 * is made of six has no padding. */
#ifndef WSC_MEASURE_EXTENT_H
#define WSC_MEASURE_EXTENT_H

#include "adaptor/brep/domain.h"

/* For each direction, of length 1, the greatest dot product with a point so far. Start with minus
 * infinity. What cannot beat that costs little, so edges go before faces. */
typedef struct {
    const wsc_vec3 *directions;
    double *reach;
    size_t count;
} wsc_extent;

void wsc_extend_by_point(const wsc_extent *extent, wsc_vec3 point);

/* Its two ends; and the rest of it. */
void wsc_extend_by_edge_ends(const wsc_extent *extent, const wsc_brep_edge *edge);
void wsc_extend_by_edge(const wsc_extent *extent, const wsc_brep_edge *edge);

/* What the face's edges do not reach. */
void wsc_extend_by_face(const wsc_extent *extent, const wsc_domain *domain);

/* The faces have their domains. */
void wsc_extend_by_shell(const wsc_extent *extent, const wsc_brep_shell *shell);

#endif
