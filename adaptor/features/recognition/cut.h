/* A cavity while it is being described as a feature. */
#ifndef WSC_FEATURES_RECOGNITION_CUT_H
#define WSC_FEATURES_RECOGNITION_CUT_H

#include "adaptor/features/recognition/cavity.h"

typedef struct {
    rec_body *body;
    const rec_cavity *cavity;
    const wsc_transform *frame;
    double depth;
    rec_finding *finding;
} rec_cut;

static inline wsc_vec3 rec_cut_point(const rec_cut *self, wsc_vec3 point, double level) {
    return wsc_transform_point(self->frame, (wsc_vec3){point.x, point.y, level});
}

static inline wsc_vec3 rec_cut_direction(const rec_cut *self, wsc_vec3 direction) {
    return wsc_transform_direction(self->frame, direction);
}

static inline wsc_component *rec_cut_add(const rec_cut *self, wsc_role role, wsc_kind kind) {
    return rec_add(self->body, self->finding, role, kind);
}

/* Claims the faces, and returns the feature's frame. */
wsc_transform rec_cut_begin(rec_cut *self, wsc_kind kind, wsc_vec3 origin, wsc_vec3 z, wsc_vec3 x);
void rec_cut_add_path(const rec_cut *self, double length, wsc_kind start, wsc_kind end);

/* The bar or the bore that both ends of the walls run along; or NULL. */
const rec_patch *rec_keyed_cylinder(const rec_cut *self);
/* Whether the figure removes all the stock that the cavity does, and none of the part. */
bool rec_is_equivalent_cut(const rec_cut *self, rec_figure figure);

#endif
