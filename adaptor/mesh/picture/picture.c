#include "adaptor/mesh/picture/picture.h"

#include "adaptor/geometry/tolerance.h"
#include "adaptor/mesh/picture/canvas.h"
#include "adaptor/mesh/picture/outline.h"

enum {
    MOST_DRAWN = 200 * 1000 * 1000 /* placed triangles, or points of curves */
};

typedef struct {
    wsc_scene *scene;
    wsc_canvas canvas;
    wsc_transform view; /* from the model to the canvas */
    wsc_box extent;     /* of the model in the view */
    bool draws_curves, is_translucent_pass;
    wsc_table outlines; /* by body */
} renderer;

static void widen_by(renderer *self, const wsc_transform *view, const double *points,
                     size_t count) {
    for (size_t i = 0; i < count; i++) {
        self->extent = wsc_box_with(self->extent, wsc_transform_point(view, vec3_at(points, i)));
    }
}

static void widen_extent(void *context, const wsc_placed_node *placed) {
    renderer *self = context;
    const wsc_transform view = wsc_transform_compose(&self->view, &placed->transform);
    const wsc_part_bodies *own = placed->node->own;
    for (const wsc_body *body = own->bodies; body != own->bodies + own->body_count; body++) {
        for (size_t i = 0; i < body->patch_count; i++) {
            widen_by(self, &view, body->patches[i].mesh->points,
                     body->patches[i].mesh->point_count);
        }
    }
    for (size_t i = 0; self->draws_curves && i < own->curve_count; i++) {
        widen_by(self, &view, own->curves[i]->points, own->curves[i]->point_count);
    }
}

/* Turns the view and fits the model into the picture, with a margin. */
static void aim(renderer *self, const wsc_placement *eye, double width, double height) {
    const wsc_vec3 up = eye->ref_direction;
    const wsc_transform frame = {
        {0, 0, 0}, vec3_cross(up, eye->axis), vec3_scale(up, -1), eye->axis, 1};
    self->view = wsc_transform_invert(&frame);
    self->extent = wsc_no_box();
    wsc_visit_placed(self->scene, self->draws_curves, widen_extent, self);
    const wsc_vec3 size = vec3_subtract(self->extent.high, self->extent.low);
    const double margin = 0.08 * wsc_min(width, height);
    const double least =
        wsc_max(WSC_LENGTH_NEGLIGIBLE, WSC_RELATIVE_ROUNDING * self->scene->root->reach);
    self->view.scale = wsc_min((width - margin) / wsc_max(size.x, least),
                               (height - margin) / wsc_max(size.y, least));
    self->view.origin = vec3_along(vec3((width - 1) / 2, (height - 1) / 2, 0),
                                   wsc_box_centre(self->extent), -self->view.scale);
}

static bool meets_band(const renderer *self, const wsc_transform *view, wsc_box box) {
    const wsc_vec3 down = vec3_scale(vec3(view->x.y, view->y.y, view->z.y), view->scale);
    return view->origin.y + wsc_box_reach(box, down) >= self->canvas.top &&
           view->origin.y - wsc_box_reach(box, vec3_scale(down, -1)) <=
               self->canvas.top + self->canvas.height;
}

/* The lights move with the eye: a main one from the upper left, and a weak one from the right. The
 * three sides of a box in an isometric view all differ. */
static wsc_vec3 shaded(wsc_vec3 colour, wsc_vec3 normal) {
    const double key = wsc_max(0, vec3_dot(normal, vec3(-0.36, -0.66, 0.66)));
    const double fill = wsc_max(0, vec3_dot(normal, vec3(0.8, 0, 0.6)));
    const double diffuse = 0.41 + 0.47 * key + 0.07 * fill + 0.21 * fabs(normal.z);
    double gloss = wsc_max(0, vec3_dot(normal, vec3(-0.2, -0.36, 0.91)));
    for (int i = 0; i < 4; i++) {
        gloss *= gloss;
    }

    return vec3_between(vec3_scale(colour, wsc_min(diffuse, 1)), vec3(1, 1, 1), 0.16 * gloss);
}

/* Black is raised to a grey on which shading and edges show, and white stays off the background. */
static wsc_vec3 surface_colour(const wsc_colour *colour) {
    const double darkness = 1 - wsc_max(colour->red, wsc_max(colour->green, colour->blue));
    const double lift = 0.08 + 0.26 * darkness * darkness;
    return vec3_along(vec3(lift, lift, lift), vec3(colour->red, colour->green, colour->blue), 0.88);
}

static void draw_patch(renderer *self, const wsc_transform *view, const wsc_patch *patch,
                       const wsc_colour *colour) {
    /* What is wholly transparent is still there, and a picture should show it. */
    const double opacity = wsc_max(1 - colour->transparency, 0.1);
    const wsc_vec3 surface = surface_colour(colour);
    const wsc_mesh *mesh = patch->mesh;
    for (const wsc_triangle *triangle = mesh->triangles;
         triangle < mesh->triangles + mesh->triangle_count; triangle++) {
        wsc_shaded_corner corners[3];
        for (int k = 0; k < 3; k++) {
            corners[k].at = wsc_transform_point(view, vec3_at(mesh->points, triangle->corners[k]));
        }
        if (!wsc_canvas_meets(&self->canvas, corners)) {
            continue;
        }
        wsc_vec3 facet = vec3_cross(vec3_subtract(corners[1].at, corners[0].at),
                                    vec3_subtract(corners[2].at, corners[0].at));
        facet = vec3_scale(facet, facet.z < 0 ? -1 : 1);
        for (int k = 0; k < 3; k++) {
            const wsc_vec3 normal =
                patch->has_normals
                    ? wsc_transform_direction(view, wsc_patch_normal(patch, triangle->corners[k]))
                    : vec3_unit(facet);
            corners[k].colour =
                shaded(surface, vec3_scale(normal, vec3_dot(normal, facet) < 0 ? -1 : 1));
        }
        wsc_canvas_triangle(&self->canvas, corners, opacity);
    }
}

static void draw_faces(void *context, const wsc_placed_node *placed) {
    renderer *self = context;
    const wsc_transform view = wsc_transform_compose(&self->view, &placed->transform);
    const wsc_part_bodies *own = placed->node->own;
    for (size_t i = 0; i < own->body_count; i++) {
        for (size_t k = 0; k < own->bodies[i].patch_count; k++) {
            const wsc_patch *patch = &own->bodies[i].patches[k];
            const wsc_colour *colour =
                &self->scene->palette.colours[wsc_colour_in(placed->node, patch)];
            if ((colour->transparency > 0) == self->is_translucent_pass &&
                meets_band(self, &view, patch->box)) {
                draw_patch(self, &view, patch, colour);
            }
        }
    }
}

static void draw_outline(renderer *self, const wsc_transform *view, const wsc_body *body) {
    static const double strengths[] = {
        [WSC_SIDE_SHARP] = 0.8, [WSC_SIDE_TANGENT] = 0.25, [WSC_SIDE_INNER] = 0};
    wsc_outline *outline = WSC_RECORD(&self->outlines, body, wsc_outline);
    if (!outline->points) {
        *outline = wsc_find_outline(body, &self->scene->arena);
    }
    const wsc_vec3 toward_eye = vec3(view->x.z, view->y.z, view->z.z);
    /* The edges of faces that are only a few lines wide would merge into a blot. */
    const double fading = view->scale / (20 * self->canvas.pen_radius);
    for (size_t i = 0; i < outline->side_count; i++) {
        const wsc_outline_side *side = &outline->sides[i];
        const double strength =
            strengths[wsc_is_silhouette(outline, side, toward_eye) ? WSC_SIDE_SHARP : side->kind];
        if (strength > 0) {
            wsc_canvas_line(&self->canvas,
                            wsc_transform_point(view, outline->points[side->ends[0]]),
                            wsc_transform_point(view, outline->points[side->ends[1]]),
                            strength * wsc_clamp(side->face_size * fading, (wsc_interval){0.3, 1}));
        }
    }
}

static void draw_lines(void *context, const wsc_placed_node *placed) {
    renderer *self = context;
    const wsc_transform view = wsc_transform_compose(&self->view, &placed->transform);
    const wsc_part_bodies *own = placed->node->own;
    for (size_t i = 0; i < own->body_count; i++) {
        if (meets_band(self, &view, own->bodies[i].box)) {
            draw_outline(self, &view, &own->bodies[i]);
        }
    }
    for (size_t i = 0; self->draws_curves && i < own->curve_count; i++) {
        const wsc_edge_polyline *curve = own->curves[i];
        for (size_t k = 1; k < curve->point_count; k++) {
            wsc_canvas_line(&self->canvas,
                            wsc_transform_point(&view, vec3_at(curve->points, k - 1)),
                            wsc_transform_point(&view, vec3_at(curve->points, k)), 1);
        }
    }
}

static void draw_band(renderer *self) {
    wsc_canvas_clear(&self->canvas);
    self->is_translucent_pass = false;
    wsc_visit_placed(self->scene, false, draw_faces, self);
    if (self->canvas.layers) {
        self->is_translucent_pass = true;
        wsc_visit_placed(self->scene, false, draw_faces, self);
    }
    wsc_visit_placed(self->scene, self->draws_curves, draw_lines, self);
}

static bool has_transparency(const wsc_palette *palette) {
    for (size_t i = 0; i < palette->count; i++) {
        if (palette->colours[i].transparency > 0) {
            return true;
        }
    }
    return false;
}

static bool can_render(const wsc_scene *scene, const wsc_picture_plan *plan, wsc_placement *eye,
                       wsc_fault *fault) {
    if (plan->width < 1 || plan->height < 1 || plan->width > WSC_LARGEST_PICTURE ||
        plan->height > WSC_LARGEST_PICTURE) {
        return wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                        "A picture has from 1 to %d pixels a side.", WSC_LARGEST_PICTURE);
    }
    if (!wsc_placement_normalise(eye)) {
        return wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                        "The view's two directions must have a length and must not be parallel.");
    }
    const wsc_scene_totals *totals = &scene->root->totals;
    const double drawn = totals->triangles > 0 ? totals->triangles : totals->curve_points;
    return drawn <= MOST_DRAWN ||
           wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                    "The placed model has %.3g triangles or lines, and a picture takes %d. Ask for "
                    "a coarser mesh, or convert the subassemblies one by one.",
                    drawn, MOST_DRAWN);
}

/* Each band costs a pass over the triangles, and each sample of a band costs fresh memory. Small
 * bands halve the time of a thumbnail. */
static int rows_in_band(const wsc_scene *scene, int samples_in_row, int height) {
    const double samples =
        wsc_clamp(16 * scene->root->totals.triangles, (wsc_interval){1 << 16, 1 << 22});
    return (int)wsc_min(height, wsc_max(samples / samples_in_row, 24));
}

const uint8_t *wsc_render(wsc_scene *scene, const wsc_picture_plan *plan, wsc_fault *fault) {
    wsc_placement eye = {.axis = plan->toward_eye, .ref_direction = plan->up};
    if (!can_render(scene, plan, &eye, fault)) {
        return NULL;
    }
    const int width = (int)plan->width;
    const int height = (int)plan->height;
    const int samples = width * height <= 400 * 400 ? 3 : 2;
    const double line_width = wsc_clamp(wsc_min(width, height) / 600 + 0.5, (wsc_interval){0.7, 3});
    /* A line just outside a band reaches into the band. */
    const int overlap = (int)(line_width * samples) + 2;
    const int band_rows = rows_in_band(scene, width * samples * samples, height);
    renderer self = {.scene = scene,
                     .canvas = {samples, width * samples, band_rows * samples + 2 * overlap,
                                .pen_radius = line_width * samples / 2},
                     .draws_curves = scene->root->totals.triangles == 0,
                     .outlines = {.arena = &scene->arena}};
    aim(&self, &eye, width * samples, height * samples);
    wsc_canvas_allocate(&self.canvas, has_transparency(&scene->palette), &scene->arena);
    const size_t row_size = (size_t)plan->width * (plan->is_transparent ? 4 : 3);
    uint8_t *pixels = wsc_arena_alloc(&scene->arena, plan->height, row_size);
    for (int row = 0; row < height; row++) {
        if (row % band_rows == 0) {
            self.canvas.top = row * samples - overlap;
            draw_band(&self);
        }
        wsc_canvas_resolve(&self.canvas, row, plan->is_transparent,
                           pixels + (size_t)row * row_size);
    }
    return pixels;
}
