/* What is integrated over a shell. By the divergence theorem, the integral over a solid of a
 * monomial of degree k is that of the monomial times p . n over its shell, divided by k + 3. */
#ifndef WSC_MEASURE_DENSITIES_H
#define WSC_MEASURE_DENSITIES_H

#include "adaptor/geometry/quadrature.h"
#include "adaptor/measure/moments.h"

/* Places in wsc_integrals. */
enum {
    WSC_AREA,
    WSC_AREA_VECTOR, /* three: of a solid the normal, which adds up to zero; else p */
    WSC_FLUX = WSC_AREA_VECTOR + 3,
    WSC_FIRST_MOMENTS,                         /* x, y, z */
    WSC_SECOND_MOMENTS = WSC_FIRST_MOMENTS + 3 /* xx, yy, zz, xy, xz, yz */
};

/* Points are taken from the middle of the shape and divided by its size, so that all densities
 * have the magnitude of the area's, and one error bound serves them all. */
typedef struct {
    wsc_vec3 origin;
    double size, inverse_size;
    bool is_solid;
} wsc_measuring_frame;

/* `normal` is as long as the element of area, with its sign for the flux. `area` is that length, or
 * 0 for a strip that closes a gap and is no part of a face. */
static inline void wsc_densities_at(const wsc_measuring_frame *frame, wsc_vec3 point,
                                    wsc_vec3 normal, double area, wsc_integrals *values) {
    const wsc_vec3 p = vec3_scale(vec3_subtract(point, frame->origin), frame->inverse_size);
    const wsc_vec3 vector = frame->is_solid ? normal : vec3_scale(p, area);
    const double flux = vec3_dot(p, normal);
    const wsc_vec3 first = vec3_scale(p, flux);
    const wsc_integrals all = {{area, vector.x, vector.y, vector.z, flux, first.x, first.y, first.z,
                                first.x * p.x, first.y * p.y, first.z * p.z, first.x * p.y,
                                first.x * p.z, first.y * p.z}};
    *values = all;
}

static inline wsc_vec3 wsc_vector_of(const wsc_integrals *sum, int place) {
    return vec3(sum->of[place], sum->of[place + 1], sum->of[place + 2]);
}

static inline double wsc_volume_of(const wsc_measuring_frame *frame, const wsc_integrals *sum) {
    return sum->of[WSC_FLUX] * frame->size / 3;
}

/* As if all normals pointed the other way. */
static inline void wsc_turn_over(const wsc_measuring_frame *frame, wsc_integrals *sum) {
    for (int i = frame->is_solid ? WSC_AREA_VECTOR : WSC_FLUX; i < WSC_INTEGRANDS; i++) {
        sum->of[i] = -sum->of[i];
    }
}

#endif
