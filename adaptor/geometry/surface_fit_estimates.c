#include "adaptor/geometry/surface_fit_estimates.h"

#include <stdlib.h>

#include "adaptor/geometry/fit_algebra.h"
#include "base/arena.h"

static wsc_sample mean_of(wsc_samples samples) {
    const double weight = 1 / (double)samples.count;
    wsc_sample mean = {{0, 0, 0}, {0, 0, 0}};
    for (size_t i = 0; i < samples.count; i++) {
        mean.point = vec3_along(mean.point, samples.items[i].point, weight);
        mean.normal = vec3_along(mean.normal, samples.items[i].normal, weight);
    }
    return mean;
}

/* The centre and radius that make each point the centre plus the radius times its normal. */
static wsc_implicit_surface sphere_through(wsc_samples samples) {
    const wsc_sample mean = mean_of(samples);
    double agreement = 0;
    double spread = WSC_LEAST_DIVISOR;
    for (size_t i = 0; i < samples.count; i++) {
        const wsc_vec3 turn = vec3_subtract(samples.items[i].normal, mean.normal);
        agreement += vec3_dot(vec3_subtract(samples.items[i].point, mean.point), turn);
        spread += vec3_square(turn);
    }
    const double radius = agreement / spread;
    return (wsc_implicit_surface){WSC_SURFACE_SPHERE,
                                  vec3_along(mean.point, mean.normal, -radius),
                                  {0, 0, 1},
                                  fabs(radius),
                                  0};
}

static wsc_implicit_surface cylinder_through(wsc_samples samples, wsc_vec3 axis, wsc_sample *flat) {
    const wsc_vec3 middle = mean_of(samples).point;
    for (size_t i = 0; i < samples.count; i++) {
        const wsc_sample *at = &samples.items[i];
        flat[i] = (wsc_sample){
            vec3_along(at->point, axis, -vec3_dot(axis, vec3_subtract(at->point, middle))),
            vec3_along(at->normal, axis, -vec3_dot(axis, at->normal))};
    }
    const wsc_implicit_surface circle = sphere_through((wsc_samples){flat, samples.count});
    return (wsc_implicit_surface){WSC_SURFACE_CYLINDER, circle.origin, axis, circle.radius, 0};
}

typedef struct {
    wsc_vec3 origin, direction;
} revolution_axis;

/* A cone or a torus, from the samples' places in a half plane through the axis. */
static wsc_implicit_surface revolved_through(wsc_samples samples, wsc_surface_kind kind,
                                             revolution_axis axis, wsc_sample *flat) {
    for (size_t i = 0; i < samples.count; i++) {
        const wsc_vec3 offset = vec3_subtract(samples.items[i].point, axis.origin);
        const wsc_vec3 normal = samples.items[i].normal;
        const double height = vec3_dot(axis.direction, offset);
        const wsc_vec3 radial = vec3_along(offset, axis.direction, -height);
        flat[i] = (wsc_sample){
            {vec3_length(radial), height, 0},
            {vec3_dot(normal, vec3_unit(radial)), vec3_dot(normal, axis.direction), 0}};
    }
    const wsc_samples meridian = {flat, samples.count};
    const wsc_sample mean = mean_of(meridian);
    const wsc_implicit_surface tube = sphere_through(meridian);
    const wsc_vec3 at = kind == WSC_SURFACE_CONE ? mean.point : tube.origin;
    return (wsc_implicit_surface){
        kind, vec3_along(axis.origin, axis.direction, at.y), axis.direction, at.x,
        kind == WSC_SURFACE_CONE ? atan(-mean.normal.y / mean.normal.x) : tube.radius};
}

static wsc_vec3 times(const wsc_matrix3 *matrix, wsc_vec3 v) {
    return vec3(vec3_dot(matrix->rows[0], v), vec3_dot(matrix->rows[1], v),
                vec3_dot(matrix->rows[2], v));
}

/* Every normal of a surface of revolution meets its axis, which is linear in Pluecker's
 * coordinates. A narrow strip nearly has two axes, so the best two are set. `normals` is the sum of
 * the normals' outer products. */
static size_t find_axes(wsc_samples samples, const wsc_matrix3 *normals, revolution_axis axes[2]) {
    const wsc_vec3 *n = normals->rows;
    const double determinant = vec3_dot(n[0], vec3_cross(n[1], n[2]));
    if (!(determinant > WSC_SQUARE_ROUNDING)) {
        return 0;
    }
    const wsc_matrix3 adjugate = {
        {vec3_cross(n[1], n[2]), vec3_cross(n[2], n[0]), vec3_cross(n[0], n[1])}};
    const wsc_vec3 middle = mean_of(samples).point;
    wsc_matrix3 regression = {0}; /* of the normals' moments on the normals */
    for (const wsc_sample *at = samples.items; at < samples.items + samples.count; at++) {
        wsc_add_outer_product(&regression, vec3_cross(vec3_subtract(at->point, middle), at->normal),
                              vec3_scale(times(&adjugate, at->normal), 1 / determinant));
    }
    wsc_matrix3 residuals = {0};
    for (const wsc_sample *at = samples.items; at < samples.items + samples.count; at++) {
        const wsc_vec3 rest =
            vec3_subtract(vec3_cross(vec3_subtract(at->point, middle), at->normal),
                          times(&regression, at->normal));
        wsc_add_outer_product(&residuals, rest, rest);
    }
    const wsc_matrix3 directions = wsc_principal_axes(residuals);
    for (size_t i = 0; i < 2; i++) {
        const wsc_vec3 d = directions.rows[i];
        const wsc_vec3 moment =
            vec3_along(vec3_combine(regression.rows[0], d.x, regression.rows[1], d.y),
                       regression.rows[2], d.z);
        axes[i] = (revolution_axis){vec3_subtract(middle, vec3_cross(d, moment)), d};
    }
    return 2;
}

size_t wsc_estimate_curved_surfaces(wsc_samples samples, wsc_implicit_surface *estimates) {
    wsc_sample *kept = wsc_reallocate(NULL, 2 * samples.count + 1, sizeof *kept);
    wsc_sample *flat = kept + samples.count;
    wsc_samples with_normals = {kept, 0};
    wsc_matrix3 normals = {0};
    for (size_t i = 0; i < samples.count; i++) {
        if (vec3_square(samples.items[i].normal) > 0) {
            kept[with_normals.count++] = samples.items[i];
            wsc_add_outer_product(&normals, samples.items[i].normal, samples.items[i].normal);
        }
    }
    size_t count = 0;
    if (with_normals.count >= WSC_MOST_UNKNOWNS) {
        revolution_axis axes[2];
        const size_t axis_count = find_axes(with_normals, &normals, axes);
        estimates[count++] =
            cylinder_through(with_normals, wsc_principal_axes(normals).rows[0], flat);
        for (size_t i = 0; i < axis_count; i++) {
            estimates[count++] = revolved_through(with_normals, WSC_SURFACE_CONE, axes[i], flat);
        }
        estimates[count++] = sphere_through(with_normals);
        for (size_t i = 0; i < axis_count; i++) {
            estimates[count++] = revolved_through(with_normals, WSC_SURFACE_TORUS, axes[i], flat);
        }
    }
    free(kept);
    return count;
}
