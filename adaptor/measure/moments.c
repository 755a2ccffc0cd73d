#include "adaptor/measure/moments.h"

void wsc_add_moments(wsc_moments *sum, const wsc_moments *more) {
    const double mass = sum->mass + more->mass;
    if (more->mass != 0 && mass != 0) {
        const wsc_vec3 apart = vec3_subtract(more->centre, sum->centre);
        const wsc_vec3 weighed = vec3_scale(apart, sum->mass * (more->mass / mass));
        const double rows[] = {apart.x, apart.y, apart.z};
        for (int i = 0; i < 3; i++) {
            sum->second[i] =
                vec3_along(vec3_add(sum->second[i], more->second[i]), weighed, rows[i]);
        }
        sum->centre = vec3_along(sum->centre, apart, more->mass / mass);
    }
    sum->mass = mass;
}

wsc_moments wsc_placed_moments(const wsc_moments *moments, const wsc_transform *by, int dimension) {
    const double factor = pow(by->scale, dimension);
    wsc_moments placed = {
        moments->mass * factor, wsc_transform_point(by, moments->centre), {{0, 0, 0}}};
    wsc_vec3 turned[3];
    for (int i = 0; i < 3; i++) {
        turned[i] = wsc_transform_direction(
            by, vec3_scale(moments->second[i], factor * by->scale * by->scale));
    }
    placed.second[0] = wsc_transform_direction(by, vec3(turned[0].x, turned[1].x, turned[2].x));
    placed.second[1] = wsc_transform_direction(by, vec3(turned[0].y, turned[1].y, turned[2].y));
    placed.second[2] = wsc_transform_direction(by, vec3(turned[0].z, turned[1].z, turned[2].z));
    return placed;
}
