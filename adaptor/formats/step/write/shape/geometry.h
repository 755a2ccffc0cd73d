/* Points, placements, curves and surfaces as instances of ISO 10303-42. An `owner` gives the
 * instance its name and number, and may be NULL. */
#ifndef WSC_STEP_WRITE_SHAPE_GEOMETRY_H
#define WSC_STEP_WRITE_SHAPE_GEOMETRY_H

#include "adaptor/formats/step/write/output/state.h"

/* placement.c */
wsc_step_ref wsc_step_put_point(wsc_step_writer *writer, const wsc_entity *owner, wsc_vec3 point);
wsc_step_refs wsc_step_put_points(wsc_step_writer *writer, const double *coordinates, size_t count,
                                  size_t dimension);
wsc_step_ref wsc_step_put_direction(wsc_step_writer *writer, wsc_vec3 direction);
wsc_step_ref wsc_step_put_vector(wsc_step_writer *writer, wsc_vector vector);
wsc_step_ref wsc_step_put_axis(wsc_step_writer *writer, const wsc_entity *owner, wsc_vec3 location,
                               wsc_vec3 axis);
wsc_step_ref wsc_step_put_placement(wsc_step_writer *writer, const wsc_entity *owner,
                                    wsc_placement placement);

/* spline.c */
wsc_step_ref wsc_step_put_spline_curve(wsc_step_writer *writer, const wsc_entity *owner,
                                       const wsc_spline_curve *spline, size_t dimension);
wsc_step_ref wsc_step_put_spline_surface(wsc_step_writer *writer, const wsc_entity *owner,
                                         const wsc_spline_surface *spline);

/* curve.c. A curve or a surface is written once, and once more for each item that it is. */
wsc_step_ref wsc_step_put_curve(wsc_step_writer *writer, const wsc_curve *curve);
wsc_step_ref wsc_step_put_curve_as(wsc_step_writer *writer, const wsc_entity *owner,
                                   const wsc_curve *curve);
wsc_step_ref wsc_step_put_pcurve(wsc_step_writer *writer, const wsc_pcurve *pcurve,
                                 wsc_step_ref surface);
wsc_step_ref wsc_step_put_boundary(wsc_step_writer *writer, const wsc_curve *curve,
                                   wsc_step_ref surface, bool outer);

/* Whether an advanced_face may use it. */
bool wsc_step_curve_is_regular(const wsc_curve *curve);

/* surface.c */
wsc_step_ref wsc_step_put_surface(wsc_step_writer *writer, const wsc_surface *surface);
wsc_step_ref wsc_step_put_surface_as(wsc_step_writer *writer, const wsc_entity *owner,
                                     const wsc_surface *surface);
bool wsc_step_surface_is_regular(const wsc_surface *surface);
bool wsc_step_surface_is_bounded(const wsc_surface *surface);

/* Whether the written surface has the model's parameters, so that pcurves hold on it. */
bool wsc_step_keeps_parameters(const wsc_surface *surface);

#endif
