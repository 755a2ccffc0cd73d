#include "adaptor/features/recognition/face_sampling.h"

#include "adaptor/brep/containment.h"
#include "adaptor/brep/elementary.h"
#include "adaptor/brep/face_domain.h"
#include "adaptor/geometry/surface_fit.h"
#include "adaptor/geometry/surface_preparation.h"

enum {
    GRID_SIDE = 13,
    GRID_SIZE = GRID_SIDE * GRID_SIDE,
    MOST_INNER_LINES = 12 /* and as many in a whole turn of a sphere or a torus */
};

static wsc_sample sample_at(const wsc_surface_evaluator *surface, wsc_uv uv) {
    wsc_surface_point at;
    wsc_surface_derivatives(surface, uv, 1, &at);
    const wsc_vec3 normal = vec3_cross(at.u, at.v);
    const bool has_normal =
        vec3_length(normal) > WSC_RELATIVE_ROUNDING * (vec3_square(at.u) + vec3_square(at.v));
    return (wsc_sample){at.point, has_normal ? vec3_unit(normal) : vec3(0, 0, 0)};
}

/* The whole surface is fitted where it has ends, since a small piece of anything is nearly flat. */
static bool fit_face(wsc_arena *arena, wsc_brep_face *face, wsc_surface_fit *fit) {
    wsc_interval range[2] = {face->natural[0], face->natural[1]};
    for (int axis = 0; axis < 2; axis++) {
        if (!isfinite(wsc_interval_length(range[axis]))) {
            const wsc_domain *domain = face->domain ? face->domain : wsc_find_domain(arena, face);
            if (domain->problem) {
                return false;
            }
            range[axis] = domain->range[axis];
        }
    }
    wsc_sample dense[GRID_SIZE];
    wsc_sample coarse[GRID_SIZE / 4];
    size_t coarse_count = 0;
    for (size_t i = 0; i < GRID_SIZE; i++) {
        const size_t row = i / GRID_SIDE;
        const size_t column = i % GRID_SIDE;
        dense[i] = sample_at(face->surface,
                             (wsc_uv){wsc_interval_at(range[0], (double)row / (GRID_SIDE - 1)),
                                      wsc_interval_at(range[1], (double)column / (GRID_SIDE - 1))});
        if (row % 2 == 1 && column % 2 == 1) {
            coarse[coarse_count++] = dense[i];
        }
    }
    return wsc_fit_surface((wsc_samples){coarse, coarse_count}, (wsc_samples){dense, GRID_SIZE},
                           WSC_JOINT_GAP, fit);
}

static wsc_surface *surface_of(wsc_arena *arena, wsc_implicit_surface form) {
    const wsc_transform frame = wsc_frame_about(form.origin, form.axis, form.axis);
    wsc_surface *surface = WSC_NEW(arena, wsc_surface);
    surface->kind = form.kind;
    surface->elementary = (wsc_elementary_surface){{frame.origin, frame.z, frame.x},
                                                   form.radius,
                                                   form.kind == WSC_SURFACE_TORUS ? form.second : 0,
                                                   form.kind == WSC_SURFACE_CONE ? form.second : 0,
                                                   WSC_TORUS_WHOLE};
    return surface;
}

/* The pcurves are of the old surface, and so are dropped. */
static void move_face(wsc_brep_face *face, const wsc_surface_evaluator *surface, bool is_reversed) {
    face->surface = surface;
    face->same_sense ^= is_reversed;
    face->is_outward ^= is_reversed;
    face->natural[0] = surface->range[0].ends;
    face->natural[1] = surface->range[1].ends;
    face->domain = NULL;
    for (size_t i = 0; i < face->loop_count; i++) {
        for (size_t k = 0; k < face->loops[i].count; k++) {
            face->loops[i].coedges[k].source = NULL;
        }
    }
}

wsc_surface *rec_simplify_surface(wsc_arena *arena, wsc_brep_face *face) {
    wsc_surface *given = face->source->surface;
    if (!given) { /* a polygon */
        const wsc_transform *plane = &face->surface->elementary.frame;
        return surface_of(arena,
                          (wsc_implicit_surface){WSC_SURFACE_PLANE, plane->origin, plane->z, 0, 0});
    }
    wsc_surface_fit fit;
    if (wsc_elementary_of(given) || !fit_face(arena, face, &fit)) {
        return given;
    }
    wsc_surface *simple = surface_of(arena, fit.surface);
    const wsc_surface_evaluator *evaluator = wsc_prepare_surface(arena, simple);
    if (!evaluator) {
        return given;
    }
    move_face(face, evaluator, fit.is_reversed);
    return simple;
}

static int line_count(const wsc_domain *domain, int axis) {
    const double turns = wsc_is_elementary(domain->surface)
                             ? wsc_interval_length(domain->range[axis]) / (2 * M_PI)
                             : 1;
    return (int)wsc_clamp(round(turns * MOST_INNER_LINES), (wsc_interval){1, MOST_INNER_LINES});
}

wsc_sample *rec_inner_samples(wsc_arena *arena, const wsc_brep_face *face, size_t *count) {
    const wsc_domain *domain = face->domain;
    const int rows = domain->problem ? 0 : line_count(domain, 0);
    const int columns = domain->problem ? 0 : line_count(domain, 1);
    wsc_sample *samples = NULL;
    *count = 0;
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            const wsc_uv uv = {wsc_interval_at(domain->range[0], (row + 0.5) / rows),
                               wsc_interval_at(domain->range[1], (column + 0.5) / columns)};
            if (wsc_domain_contains(domain, uv)) {
                wsc_sample at = sample_at(domain->surface, uv);
                at.normal = vec3_scale(at.normal, face->is_outward ? 1 : -1);
                *WSC_APPEND(arena, samples, *count) = at;
            }
        }
    }
    return samples;
}
