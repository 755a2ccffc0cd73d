#include "tests/unit/geometry/random_geometry.h"

#include "tests/unit/cases.h"

double uniform(generator *self, double low, double high) {
    return low + (high - low) * (double)(next_random(&self->state) >> 11U) / 0x1p53;
}

static size_t below(generator *self, size_t count) {
    return (size_t)uniform(self, 0, (double)count);
}

wsc_vec3 random_vector(generator *self, double size) {
    const double x = uniform(self, -size, size);
    const double y = uniform(self, -size, size);
    return vec3(x, y, uniform(self, -size, size));
}

static double put(generator *self, double value) {
    fprintf(self->text, "%.17g ", value);
    return value;
}

static wsc_vec3 put_vector(generator *self, wsc_vec3 v) {
    fprintf(self->text, "%.17g %.17g %.17g ", v.x, v.y, v.z);
    return v;
}

static wsc_placement random_placement(generator *self) {
    const wsc_vec3 origin = put_vector(self, random_vector(self, 5));
    const wsc_vec3 axis = put_vector(self, vec3_unit(random_vector(self, 1)));
    return (wsc_placement){
        origin, axis, put_vector(self, wsc_frame_about(origin, axis, random_vector(self, 1)).x)};
}

/* Clamped or not, with knots that repeat as often as leaves the tangent continuous. */
static wsc_spline_basis random_basis(generator *self, size_t highest_degree) {
    const size_t degree = 2 + below(self, highest_degree - 1);
    const bool is_clamped = below(self, 4) > 0;
    const size_t count = is_clamped ? 2 + below(self, 5) : 2 * degree + 2 + below(self, 3);
    wsc_spline_basis basis = {(int)degree,
                              false,
                              0,
                              count,
                              WSC_NEW_ARRAY(&self->arena, double, count),
                              WSC_NEW_ARRAY(&self->arena, int, count)};
    for (size_t i = 0; i < count; i++) {
        basis.knots[i] = (double)i + uniform(self, 0, 0.7);
        basis.multiplicities[i] = (int)(!is_clamped                ? 1
                                        : i == 0 || i + 1 == count ? degree + 1
                                                                   : 1 + below(self, degree - 1));
        basis.point_count += (size_t)basis.multiplicities[i];
    }
    basis.point_count -= degree + 1;
    fprintf(self->text, "%zu %zu %zu ", degree, basis.point_count, count);
    for (size_t i = 0; i < count; i++) {
        fprintf(self->text, "%.17g %d ", basis.knots[i], basis.multiplicities[i]);
    }
    return basis;
}

/* A wavy grid, so that no tangent vanishes. */
static void random_net(generator *self, size_t rows, size_t columns, double **points,
                       double **weights) {
    *points = WSC_NEW_ARRAY(&self->arena, double, 3 * rows * columns);
    *weights = below(self, 2) > 0 ? WSC_NEW_ARRAY(&self->arena, double, rows *columns) : NULL;
    for (size_t i = 0; i < rows * columns; i++) {
        const size_t row = i / columns;
        const wsc_vec3 point =
            put_vector(self, vec3_add(vec3(3 * (double)row, 3 * (double)(i % columns), 20),
                                      random_vector(self, 1)));
        (*points)[3 * i] = point.x, (*points)[3 * i + 1] = point.y, (*points)[3 * i + 2] = point.z;
        const double weight = put(self, *weights ? uniform(self, 0.6, 1.7) : 1);
        if (*weights) {
            (*weights)[i] = weight;
        }
    }
}

static void random_trim(generator *self, wsc_trimmed_curve *cut) {
    cut->basis = random_curve(self, (wsc_curve_kind)below(self, WSC_CURVE_PARABOLA + 1));
    cut->ends = WSC_NEW_ARRAY(&self->arena, wsc_trim, 2);
    cut->sense_agreement = below(self, 2) > 0;
    for (int i = 0; i < 2; i++) {
        const double sign = (i == 1) == cut->sense_agreement ? 1 : -1;
        cut->ends[i] = (wsc_trim){.has_parameter = true,
                                  .parameter = put(self, sign * uniform(self, 0.2, 1.5))};
    }
}

wsc_curve *random_curve(generator *self, wsc_curve_kind kind) {
    static const char *const names[] = {"line", "circle", "ellipse", "hyperbola", "parabola",
                                        "",     "spline", "trimmed", "",          "offset"};
    wsc_curve *curve = WSC_NEW(&self->arena, wsc_curve);
    curve->kind = kind;
    fprintf(self->text, "%s ", names[kind]);
    if (kind == WSC_CURVE_SPLINE) {
        curve->spline.basis = random_basis(self, 9);
        random_net(self, curve->spline.basis.point_count, 1, &curve->spline.points,
                   &curve->spline.weights);
    } else if (kind == WSC_CURVE_TRIMMED) {
        random_trim(self, &curve->trimmed);
    } else if (kind == WSC_CURVE_OFFSET) {
        curve->offset.basis = random_curve(self, WSC_CURVE_SPLINE);
        curve->offset.distance = put(self, uniform(self, -0.1, 0.1));
        curve->offset.ref_direction = put_vector(self, vec3(0, 0.6, 0.8));
    } else {
        const wsc_placement position = random_placement(self);
        const double first = put(self, uniform(self, 4, 8));
        curve->conic = (wsc_conic){position, first, put(self, uniform(self, 1, 4))};
        if (kind == WSC_CURVE_LINE) {
            curve->line = (wsc_line){position.location, {position.axis, first}};
        }
    }
    return curve;
}

wsc_surface *random_surface(generator *self, wsc_surface_kind kind) {
    static const char *const names[] = {"plane",     "cylinder",   "cone",   "sphere", "torus",
                                        "extrusion", "revolution", "offset", "spline"};
    wsc_surface *surface = WSC_NEW(&self->arena, wsc_surface);
    surface->kind = kind;
    fprintf(self->text, "%s ", names[kind]);
    if (kind == WSC_SURFACE_SPLINE) {
        wsc_spline_surface *spline = &surface->spline;
        spline->u = random_basis(self, 5);
        spline->v = random_basis(self, 5);
        random_net(self, spline->u.point_count, spline->v.point_count, &spline->points,
                   &spline->weights);
        return surface;
    }
    if (kind == WSC_SURFACE_OFFSET) {
        static const wsc_surface_kind bases[] = {WSC_SURFACE_SPLINE, WSC_SURFACE_SPLINE,
                                                 WSC_SURFACE_TORUS, WSC_SURFACE_REVOLUTION};
        surface->offset.basis = random_surface(self, bases[below(self, 4)]);
        surface->offset.distance = put(self, uniform(self, -0.05, 0.05));
        return surface;
    }
    const wsc_placement at = random_placement(self);
    const double first = put(self, uniform(self, 4, 8));
    const double second = put(self, uniform(self, 0.2, 1.2));
    surface->elementary = (wsc_elementary_surface){
        at, first, second, kind == WSC_SURFACE_CONE ? second : 0, WSC_TORUS_WHOLE};
    if (kind > WSC_SURFACE_TORUS) {
        wsc_curve *profile =
            random_curve(self, below(self, 2) > 0 ? WSC_CURVE_SPLINE : WSC_CURVE_TRIMMED);
        if (kind == WSC_SURFACE_EXTRUSION) {
            surface->extrusion = (wsc_extrusion){profile, {at.axis, first}};
        } else {
            surface->revolution = (wsc_revolution){profile, at.location, at.axis};
        }
    }
    return surface;
}
