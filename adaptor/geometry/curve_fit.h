/* The line, circle or ellipse that samples of a curve lie on. Only their points are used. */
#ifndef WSC_GEOMETRY_CURVE_FIT_H
#define WSC_GEOMETRY_CURVE_FIT_H

#include "adaptor/geometry/surface_fit.h"

/* The curve runs the way of the samples. A line or a circle has the parameter 0 at the first. */
typedef struct {
    wsc_curve_kind kind;
    wsc_conic conic;  /* a line goes from the location along the ref_direction */
    double deviation; /* of the furthest sample; infinite if there is no such curve */
    bool is_simple;   /* the samples never turn back, and go round once at most */
} wsc_curve_fit;

/* A line goes through the first and the last sample; a conic is fitted by least squares. Sets the
 * parameter of each sample. With `is_closed` a simple curve goes round exactly once. */
wsc_curve_fit wsc_fit_curve_of_kind(wsc_curve_kind kind, wsc_samples samples, bool is_closed,
                                    double *parameters);

/* Finds the simplest kind within the tolerance; but an exact fit wins over one that is only near.
 */
bool wsc_fit_curve(wsc_samples samples, bool is_closed, double tolerance, wsc_curve_fit *fit,
                   double *parameters);

#endif
