#include "adaptor/features/recognition/cut.h"

wsc_transform rec_cut_begin(rec_cut *self, wsc_kind kind, wsc_vec3 origin, wsc_vec3 z, wsc_vec3 x) {
    const rec_sketch *sketch = &self->cavity->sketch;
    self->finding =
        rec_begin_cut(self->body, kind, self->cavity->holds_bosses, rec_bosses_under(sketch));
    rec_place(self->body, &self->finding->feature->own, origin, z, x);
    rec_claim_all(self->body, self->finding, sketch->floors);
    rec_claim_all(self->body, self->finding, sketch->walls);
    rec_claim_all(self->body, self->finding, self->cavity->islands);
    if (sketch->ceiling) {
        rec_claim(self->body, self->finding, sketch->ceiling);
    }
    return wsc_frame_about(origin, z, x);
}

void rec_cut_add_path(const rec_cut *self, double length, wsc_kind start, wsc_kind end) {
    rec_set(self->body, rec_cut_add(self, WSC_ROLE_PATH, WSC_KIND_LINEAR), "Length", length);
    rec_cut_add(self, WSC_ROLE_START, start);
    rec_cut_add(self, WSC_ROLE_END, end);
}

static const rec_patch *cylinder_beside(const rec_cut *self, const rec_patch *wall) {
    REC_EACH_COEDGE(coedge, wall) {
        const rec_patch *other = rec_neighbour(coedge);
        if (coedge->convexity == REC_CONVEX && other->kind == WSC_SURFACE_CYLINDER &&
            !other->is_blend && are_parallel(other->axis, self->frame->z)) {
            return other;
        }
    }
    return NULL;
}

const rec_patch *rec_keyed_cylinder(const rec_cut *self) {
    const rec_figure run = self->cavity->outline.run;
    const rec_patch *first = cylinder_beside(self, run.segments->wall);
    const rec_patch *last = cylinder_beside(self, run.segments[run.count - 1].wall);
    return first && last && rec_are_on_one_surface(first, last) ? first : NULL;
}

bool rec_is_equivalent_cut(const rec_cut *self, rec_figure figure) {
    const double margin = self->body->graph->margin;
    const double level = self->cavity->height.low + self->depth / 2;
    REC_EACH_SEGMENT(segment, self->cavity->outline.figure) {
        for (int i = 0; i < 2; i++) {
            const wsc_vec3 point = rec_segment_at(segment, i / 2.0).point;
            if (!rec_contains(figure, point, -margin) &&
                rec_stock_contains(&self->body->stock, rec_cut_point(self, point, level), margin)) {
                return false;
            }
        }
    }
    return rec_is_clear_as(self->body, self->cavity, figure);
}
