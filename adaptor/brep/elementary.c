#include "adaptor/brep/elementary.h"

#include "adaptor/geometry/tolerance.h"

enum {
    MAX_DEGREE = 25,
    MAX_ITERATIONS = 30,
    SPAN_SAMPLES = 16
};

static const double same_point = WSC_LENGTH_RESOLUTION;

wsc_axial_offset wsc_offset_from(wsc_vec3 origin, wsc_vec3 axis, wsc_vec3 point) {
    const wsc_vec3 reach = vec3_subtract(point, origin);
    const double along = vec3_dot(reach, axis);
    const wsc_vec3 aside = vec3_along(reach, axis, -along);
    const double across = vec3_length(aside);
    return (wsc_axial_offset){along, across,
                              vec3_scale(aside, across > same_point ? 1 / across : 0)};
}

const wsc_elementary_surface *wsc_elementary_of(const wsc_surface *surface) {
    return surface && surface->kind <= WSC_SURFACE_TORUS ? &surface->elementary : NULL;
}

double wsc_distance_to_surface(const wsc_surface *surface, wsc_vec3 point) {
    const wsc_elementary_surface *shape = wsc_elementary_of(surface);
    if (!shape) {
        return 0;
    }
    const wsc_axial_offset at =
        wsc_offset_from(shape->position.location, shape->position.axis, point);
    switch (surface->kind) {
    case WSC_SURFACE_PLANE:
        return fabs(at.along);
    case WSC_SURFACE_SPHERE:
        return fabs(hypot(at.along, at.across) - shape->radius);
    case WSC_SURFACE_TORUS:
        return fmin(fabs(hypot(at.along, at.across - shape->radius) - shape->minor_radius),
                    fabs(hypot(at.along, at.across + shape->radius) - shape->minor_radius));
    default: /* a cylinder is a cone of no angle */
        return fabs(at.across - fabs(shape->radius + at.along * tan(shape->semi_angle))) *
               cos(shape->semi_angle);
    }
}

bool wsc_face_normal(const wsc_face *face, wsc_vec3 point, wsc_vec3 *normal) {
    const wsc_elementary_surface *shape = wsc_elementary_of(face->surface);
    if (!shape) {
        return false;
    }
    const wsc_vec3 axis = shape->position.axis;
    const wsc_axial_offset at = wsc_offset_from(shape->position.location, axis, point);
    double outward = at.across;
    double along = at.along;
    if (face->surface->kind == WSC_SURFACE_PLANE) {
        outward = 0;
        along = 1;
    } else if (face->surface->kind == WSC_SURFACE_TORUS) {
        outward -= shape->sheet == WSC_TORUS_INNER ? -shape->radius : shape->radius;
    } else if (face->surface->kind != WSC_SURFACE_SPHERE) {
        outward = 1;
        along = -tan(shape->semi_angle);
    }
    *normal = vec3_scale(vec3_along(vec3_scale(at.outward, outward), axis, along),
                         face->same_sense ? 1 : -1);
    return vec3_normalise(normal);
}

double wsc_height_above(const wsc_face *face, wsc_vec3 point) {
    wsc_vec3 normal;
    const double gap = wsc_distance_to_surface(face->surface, point);
    if (!wsc_face_normal(face, point, &normal)) {
        return gap;
    }
    const double down = wsc_distance_to_surface(face->surface, vec3_along(point, normal, -gap));
    const double up = wsc_distance_to_surface(face->surface, vec3_along(point, normal, gap));
    return down <= up ? gap : -gap;
}

/* Newton's method. */
bool wsc_find_corner(const wsc_face *const faces[2], wsc_vec3 *point, wsc_vec3 normals[2]) {
    for (int i = 0; i < MAX_ITERATIONS; i++) {
        if (!wsc_face_normal(faces[0], *point, &normals[0]) ||
            !wsc_face_normal(faces[1], *point, &normals[1])) {
            return false;
        }
        const double first = wsc_height_above(faces[0], *point);
        const double second = wsc_height_above(faces[1], *point);
        const double cosine = vec3_dot(normals[0], normals[1]);
        const double determinant = 1 - cosine * cosine;
        if (determinant < WSC_ANGLE_NEGLIGIBLE) {
            return false;
        }
        if (fabs(first) + fabs(second) < WSC_LENGTH_ROUNDING) {
            return true;
        }
        *point = vec3_along(*point, normals[0], (cosine * second - first) / determinant);
        *point = vec3_along(*point, normals[1], (cosine * first - second) / determinant);
    }
    return false;
}

static wsc_vec3 conic_point(const wsc_edge *edge, const wsc_curve *curve, bool forward,
                            double share) {
    const wsc_transform frame = wsc_transform_of(&curve->conic.position);
    const double a = curve->conic.first;
    const double b = curve->kind == WSC_CURVE_CIRCLE ? a : curve->conic.second;
    double angles[2];
    for (size_t i = 0; i < 2; i++) {
        const wsc_vec3 at = vec3_subtract((i ? edge->end : edge->start)->point, frame.origin);
        angles[i] = atan2(vec3_dot(at, frame.y) / b, vec3_dot(at, frame.x) / a);
    }
    const double sign = forward ? 1 : -1;
    double sweep = fmod(sign * (angles[1] - angles[0]) + 4 * M_PI, 2 * M_PI);
    if (vec3_distance(edge->start->point, edge->end->point) < same_point) {
        sweep = 2 * M_PI;
    }
    const double angle = angles[0] + sign * sweep * share;
    return wsc_transform_point(&frame, (wsc_vec3){a * cos(angle), b * sin(angle), 0});
}

static double knot_at(const wsc_spline_basis *basis, size_t index) {
    size_t i = 0;
    for (; i + 1 < basis->knot_count && index >= (size_t)basis->multiplicities[i]; i++) {
        index -= (size_t)basis->multiplicities[i];
    }
    return basis->knots[i];
}

/* De Boor's algorithm, in homogeneous coordinates. */
static wsc_vec3 spline_point(const wsc_spline_curve *spline, double share) {
    const wsc_spline_basis *basis = &spline->basis;
    const size_t degree = (size_t)basis->degree;
    const double first = knot_at(basis, degree);
    const double t = first + share * (knot_at(basis, basis->point_count) - first);
    size_t span = 0;
    for (size_t i = 0; i < basis->knot_count && basis->knots[i] <= t; i++) {
        span += (size_t)basis->multiplicities[i];
    }
    span = span <= degree ? degree : span > basis->point_count ? basis->point_count - 1 : span - 1;
    wsc_vec3 points[MAX_DEGREE + 1];
    double weights[MAX_DEGREE + 1];
    for (size_t j = 0; j <= degree; j++) {
        const size_t index = span - degree + j;
        const double *xyz = spline->points + 3 * index;
        weights[j] = spline->weights ? spline->weights[index] : 1;
        points[j] = vec3_scale((wsc_vec3){xyz[0], xyz[1], xyz[2]}, weights[j]);
    }
    for (size_t round = 1; round <= degree; round++) {
        for (size_t j = degree; j >= round; j--) {
            const double low = knot_at(basis, span - degree + j);
            const double width = knot_at(basis, span + 1 + j - round) - low;
            const double blend = width > 0 ? (t - low) / width : 0;
            points[j] = vec3_between(points[j - 1], points[j], blend);
            weights[j] = weights[j - 1] + blend * (weights[j] - weights[j - 1]);
        }
    }
    return vec3_scale(points[degree], 1 / weights[degree]);
}

static bool point_at(const wsc_edge *edge, double share, wsc_vec3 *point) {
    const wsc_curve *curve = edge->curve;
    bool forward = edge->same_sense;
    for (; curve && curve->kind == WSC_CURVE_TRIMMED; curve = curve->trimmed.basis) {
        forward = forward == curve->trimmed.sense_agreement;
    }
    if (!curve || curve->kind == WSC_CURVE_LINE) {
        *point = vec3_between(edge->start->point, edge->end->point, share);
    } else if (curve->kind == WSC_CURVE_CIRCLE || curve->kind == WSC_CURVE_ELLIPSE) {
        *point = conic_point(edge, curve, forward, share);
    } else if (curve->kind == WSC_CURVE_SPLINE && curve->spline.basis.degree <= MAX_DEGREE) {
        *point = spline_point(&curve->spline, forward ? share : 1 - share);
    } else {
        return false;
    }
    return isfinite(vec3_length(*point));
}

bool wsc_edge_point(const wsc_edge *edge, double share, wsc_vec3 *point, wsc_vec3 *tangent) {
    static const double step = WSC_RELATIVE_FAITHFUL;
    wsc_vec3 before;
    wsc_vec3 after;
    if (!point_at(edge, share, point) || !point_at(edge, fmax(share - step, 0), &before) ||
        !point_at(edge, fmin(share + step, 1), &after)) {
        return false;
    }
    *tangent = vec3_subtract(after, before);
    return vec3_normalise(tangent);
}

wsc_span wsc_span_of(const wsc_face *face, wsc_vec3 origin, wsc_vec3 direction, wsc_span so_far) {
    for (const wsc_bound *bound = face->bounds; bound < face->bounds + face->bound_count; bound++) {
        for (size_t k = 0; bound->loop->kind == WSC_LOOP_EDGES && k < bound->loop->edges.count;
             k++) {
            const wsc_edge *edge = bound->loop->edges.items[k].edge;
            for (int i = 0; i <= SPAN_SAMPLES; i++) {
                wsc_vec3 point = (i == 0 ? edge->start : edge->end)->point;
                if (i % SPAN_SAMPLES == 0 || point_at(edge, (double)i / SPAN_SAMPLES, &point)) {
                    const double along = vec3_dot(vec3_subtract(point, origin), direction);
                    so_far = (wsc_span){fmin(so_far.low, along), fmax(so_far.high, along)};
                }
            }
        }
    }
    return so_far;
}
