/* Rasterises triangles and lines into a band of a picture, with several samples to a pixel.
 * Coordinates are in samples: x to the right, y down, z toward the eye. */
#ifndef WSC_PICTURE_CANVAS_H
#define WSC_PICTURE_CANVAS_H

#include <stdint.h>

#include "adaptor/geometry/vector.h"
#include "base/arena.h"

/* The translucent faces in front of a sample, in any order. */
typedef struct {
    float colour[3], weight, opacity;
} wsc_layers;

typedef struct {
    int samples;       /* along a pixel's side */
    int width, height; /* in samples */
    int top;           /* the picture's row of samples that is the band's first */
    double pen_radius;
    float *depths; /* of the nearest opaque face, or -INFINITY */
    uint8_t (*colours)[4];
    uint8_t *ink;
    wsc_layers *layers; /* NULL if nothing is translucent */
} wsc_canvas;

typedef struct {
    wsc_vec3 at;
    wsc_vec3 colour; /* red, green and blue, from 0 to 1 */
} wsc_shaded_corner;

/* Allocates for the size that the canvas has. */
void wsc_canvas_allocate(wsc_canvas *canvas, bool has_layers, wsc_arena *arena);
void wsc_canvas_clear(wsc_canvas *canvas);

/* False if the triangle lies between the band's rows or columns of samples, and needs no shading.
 */
bool wsc_canvas_meets(const wsc_canvas *canvas, const wsc_shaded_corner corners[3]);

/* Translucent triangles and lines come after all opaque triangles. */
void wsc_canvas_triangle(wsc_canvas *canvas, const wsc_shaded_corner corners[3], double opacity);
void wsc_canvas_line(wsc_canvas *canvas, wsc_vec3 from, wsc_vec3 to, double strength);

/* Averages the samples of a row of the picture's pixels into RGBA, or over white into RGB. */
void wsc_canvas_resolve(const wsc_canvas *canvas, int row, bool has_alpha, uint8_t *pixels);

#endif
