/* Writes pieces of Part documents, for shapes of known size. The texts last until the exit. */
#ifndef WSC_TESTS_DOCUMENTS_H
#define WSC_TESTS_DOCUMENTS_H

#include <stddef.h>

#include "base/report.h"

typedef struct {
    double x, y, z;
} point;

const char *text(const char *format, ...) WSC_PRINTF(1);
const char *xyz(const char *element, point at);
const char *axes(const char *element, point at, point axis, point reference);

/* Faces. A NULL surface is the plane of the corners. */
const char *polygon_face(const point *corners, size_t count, const char *surface);
const char *unbounded_face(const char *surface);

/* The sides are -x, +x, -y, +y, -z and +z, and face outward. */
enum {
    TOP = 5,
    SIDE_COUNT
};
const char *box_side(point low, point high, unsigned side);
const char *box_sides(point low, point high, unsigned count);

/* Items, and the representation that holds them. */
const char *solid(const char *faces);
const char *sheet(const char *faces);
const char *shape(const char *items);

/* Whole shapes. A box is at the origin. */
const char *box(double x, double y, double z);
const char *box_with_top(const char *top); /* of 10 x 20 x 30 */
const char *loose_box(double lift);        /* the same as six sheets, with the top lifted */
const char *crossed_loop(void);            /* two triangles, of 200 and 50 mm2 */

/* A B-spline in the x-y plane, of Bezier pieces, extruded 10 mm along z. NULL weights are 1. */
const char *wall(const point *poles, size_t count, size_t degree, const double *weights);
const char *bent_wall(double degrees); /* two flat pieces of 10 mm */
const char *parabolic_wall(void);      /* of degree 12 */

/* Procedural models. The block fills 0..100 x 0..60 x 0..40. The bar, of diameter 40 and length
 * 100, stands on the origin. */
const char *block_with(const char *features);
const char *bar_with(const char *features);
const char *feature(const char *id, const char *kind, const char *parameters);
const char *downward(double x, double y, double z);
const char *blended_edge(point on_edge);

#endif
