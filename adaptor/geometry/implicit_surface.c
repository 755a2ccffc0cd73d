#include "adaptor/geometry/implicit_surface.h"

wsc_surface_distance wsc_distance_from(const wsc_implicit_surface *surface, wsc_vec3 point) {
    const wsc_vec3 offset = vec3_subtract(point, surface->origin);
    const wsc_vec3 axis = surface->axis;
    const double height = vec3_dot(offset, axis);
    if (surface->kind == WSC_SURFACE_PLANE) {
        return (wsc_surface_distance){height, axis, 0, 0};
    }
    const wsc_vec3 radial =
        surface->kind == WSC_SURFACE_SPHERE ? offset : vec3_along(offset, axis, -height);
    const double reach = vec3_length(radial);
    const wsc_vec3 outward = vec3_scale(radial, reach > WSC_LENGTH_RESOLUTION ? 1 / reach : 0);
    const double beyond = reach - surface->radius;
    if (surface->kind == WSC_SURFACE_CONE) {
        const double sine = sin(surface->second);
        const double cosine = cos(surface->second);
        return (wsc_surface_distance){beyond * cosine - height * sine,
                                      vec3_combine(outward, cosine, axis, -sine), -cosine,
                                      -beyond * sine - height * cosine};
    }
    if (surface->kind == WSC_SURFACE_TORUS) {
        const double tube = wsc_max(WSC_LEAST_NORM, sqrt(beyond * beyond + height * height));
        return (wsc_surface_distance){tube - surface->second,
                                      vec3_combine(outward, beyond / tube, axis, height / tube),
                                      -beyond / tube, -1};
    }
    return (wsc_surface_distance){beyond, outward, -1, 0};
}
