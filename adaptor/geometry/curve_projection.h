/* The points of a curve that are nearest to given ones. */
#ifndef WSC_GEOMETRY_CURVE_PROJECTION_H
#define WSC_GEOMETRY_CURVE_PROJECTION_H

#include "adaptor/geometry/curve.h"

/* The parameter of the nearest point of the whole curve. */
double wsc_curve_project(const wsc_curve_evaluator *curve, wsc_vec3 point);

/* The same on a stretch, which may run on past the end of a closed curve. */
double wsc_curve_project_within(const wsc_curve_evaluator *curve, wsc_vec3 point,
                                wsc_interval stretch);

/* The nearest point in the neighbourhood of `start`, such as the last result. */
double wsc_curve_project_near(const wsc_curve_evaluator *curve, wsc_vec3 point, double start,
                              wsc_interval stretch);

/* A stretch of a curve. `from` is the greater where it runs against the curve. */
typedef struct {
    double from, to;
} wsc_curve_run;

/* From the point nearest to `start` to that nearest to `end`. On a closed curve `same_sense` says
 * which way round, and equal points give the whole of it. */
wsc_curve_run wsc_curve_run_between(const wsc_curve_evaluator *curve, wsc_vec3 start, wsc_vec3 end,
                                    bool same_sense);

/* Likewise between two parameters. */
wsc_curve_run wsc_curve_run_of(const wsc_curve_evaluator *curve, double from, double to,
                               bool same_sense);

#endif
