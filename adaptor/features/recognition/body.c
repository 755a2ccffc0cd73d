#include "adaptor/features/recognition/body.h"

bool rec_includes(rec_patches list, const rec_patch *patch) {
    for (size_t i = list.count; i-- > 0;) {
        if (list.items[i] == patch) {
            return true;
        }
    }
    return false;
}

void rec_include(wsc_arena *arena, rec_patches *list, rec_patch *patch) {
    if (patch && !rec_includes(*list, patch)) {
        *WSC_APPEND(arena, list->items, list->count) = patch;
    }
}

rec_finding *rec_begin(rec_body *body, wsc_kind kind, rec_stage stage) {
    rec_finding *finding = WSC_NEW(body->scratch, rec_finding);
    *finding = (rec_finding){WSC_NEW_ENTITY(body->model, wsc_feature), stage, 0};
    finding->feature->own = (wsc_component){.holder = WSC_HOLDER_Feature, .kind = kind};
    finding->feature->recognized = true;
    return *WSC_APPEND(body->scratch, body->findings, body->finding_count) = finding;
}

rec_finding *rec_begin_cut(rec_body *body, wsc_kind kind, bool holds_bosses,
                           unsigned within_bosses) {
    rec_finding *finding = rec_begin(body, kind, holds_bosses ? REC_STAGE_BOSSES : REC_STAGE_CUTS);
    finding->rank = within_bosses;
    return finding;
}

void rec_claim(rec_body *body, rec_finding *finding, rec_patch *patch) {
    wsc_targets *faces = &finding->feature->faces;
    for (size_t i = 0; !patch->owner && i < patch->face_count; i++) {
        const wsc_face *face = patch->faces[i]->source;
        *WSC_APPEND(&body->model->arena, faces->items, faces->count) =
            (wsc_target){WSC_TARGET_FACE, face->entity.id, face->entity.index, face};
    }
    patch->owner = patch->owner ? patch->owner : finding;
}

void rec_claim_all(rec_body *body, rec_finding *finding, rec_patches patches) {
    for (size_t i = 0; i < patches.count; i++) {
        rec_claim(body, finding, patches.items[i]);
    }
}

void rec_claim_coplanar(rec_body *body, rec_finding *finding, rec_patch *plane) {
    const double margin = body->graph->margin;
    wsc_box_search search = {&body->graph->patch_tree,
                             rec_frame(body, plane->origin, plane->axis),
                             {{-INFINITY, -INFINITY, -margin}, {INFINITY, INFINITY, margin}},
                             0};
    rec_claim(body, finding, plane);
    for (rec_patch *other; (other = wsc_search_next(&search));) {
        if (rec_are_on_one_surface(plane, other)) {
            rec_claim(body, finding, other);
        }
    }
}

static double rounded(double value, double steps) {
    return round(value * steps) / steps + 0.0;
}

static wsc_vec3 rounded_vector(wsc_vec3 v, double steps) {
    return (wsc_vec3){rounded(v.x, steps), rounded(v.y, steps), rounded(v.z, steps)};
}

void rec_set(const rec_body *body, wsc_component *component, const char *name, double value) {
    const bool is_angle =
        wsc_parameter_form(component->holder, name)->quantity == WSC_QUANTITY_ANGLE;
    const double degrees = rounded(value * 180 / M_PI, 1e7);
    wsc_set_value(&body->model->arena, component, name,
                  is_angle ? degrees * M_PI / 180 : rounded(value, 1e8));
}

void rec_set_vector(const rec_body *body, wsc_component *component, const char *name,
                    wsc_vec3 vector) {
    const bool is_point =
        wsc_parameter_form(component->holder, name)->quantity == WSC_QUANTITY_POINT;
    wsc_set_vector(&body->model->arena, component, name,
                   rounded_vector(vector, is_point ? 1e8 : 1e14));
}

void rec_place(const rec_body *body, wsc_component *component, wsc_vec3 origin, wsc_vec3 z,
               wsc_vec3 x) {
    wsc_set_placement(&body->model->arena, component,
                      (wsc_placement){rounded_vector(origin, 1e8), rounded_vector(z, 1e14),
                                      rounded_vector(wsc_frame_about(origin, z, x).x, 1e14)});
}

wsc_component *rec_add(const rec_body *body, const rec_finding *finding, wsc_role role,
                       wsc_kind kind) {
    return wsc_add_component(&body->model->arena, finding->feature, role, kind);
}

wsc_transform rec_frame(const rec_body *body, wsc_vec3 origin, wsc_vec3 z) {
    const wsc_transform *stock = &body->stock.frame;
    const wsc_vec3 aside = are_square(stock->x, z)   ? stock->x
                           : are_square(stock->y, z) ? stock->y
                                                     : stock->z;
    return wsc_frame_about(origin, z, aside);
}

bool rec_is_along_stock(const rec_body *body, wsc_vec3 direction) {
    const rec_stock *stock = &body->stock;
    return are_parallel(direction, stock->frame.z) ||
           (stock->radius == 0 &&
            (are_parallel(direction, stock->frame.x) || are_parallel(direction, stock->frame.y)));
}
