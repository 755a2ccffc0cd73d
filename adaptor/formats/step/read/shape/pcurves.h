/* Curves in a surface's parameters. They repeat the edges' own curves, so one of a form that the
 * model lacks is passed over without a warning. */
#ifndef WSC_STEP_READ_SHAPE_PCURVES_H
#define WSC_STEP_READ_SHAPE_PCURVES_H

#include "adaptor/formats/step/read/context/reader.h"

typedef struct {
    p21_instance instance;
    const wsc_surface *surface;
} step_basis_surface;

/* Gives the use of an edge those pcurves of its SURFACE_CURVE that lie on the basis surface. */
void step_add_pcurves(step_reader *reader, p21_instance surface_curve, step_basis_surface basis,
                      wsc_oriented_edge *use);

#endif
