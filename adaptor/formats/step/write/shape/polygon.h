/* Poly loops. STEP has them only in faceted solids; elsewhere their sides become edges. Corners at
 * the same position are one, which is what joins the faces. */
#ifndef WSC_STEP_WRITE_SHAPE_POLYGON_H
#define WSC_STEP_WRITE_SHAPE_POLYGON_H

#include "adaptor/formats/step/write/output/state.h"

/* Whether it is flat and has poly loops alone. */
bool wsc_step_is_facet(const wsc_face *face);

/* Of a facet: the bound that encloses the others. */
const wsc_bound *wsc_step_outer_polygon(const wsc_face *face);

/* Of a facet: its plane, with the normal of the face or the opposite. NULL if it has no area. */
const wsc_surface *wsc_step_facet_plane(wsc_step_writer *writer, const wsc_face *face,
                                        bool reversed);

/* 0 if fewer than three corners differ. */
wsc_step_ref wsc_step_put_poly_loop(wsc_step_writer *writer, const wsc_loop *loop, bool reversed);

/* Lets the shell's poly loops use the vertices and straight edges of its other loops. */
void wsc_step_index_edges(wsc_step_writer *writer, const wsc_shell *shell);

wsc_edge_list wsc_step_polygon_sides(wsc_step_writer *writer, const wsc_polyline *polygon);

#endif
