/* The schema knows a chamfer or a round by the faces on either side, and the model by its edges. */
#include <math.h>

#include "adaptor/brep/elementary.h"
#include "adaptor/formats/step/write/ap224/feature.h"
#include "adaptor/geometry/tolerance.h"
#include "adaptor/model/walk.h"

static const double on_surface = WSC_FILE_GAP;

typedef struct {
    const ap224_feature *feature;
    const char *normal; /* FirstNormal or SecondNormal */
    wsc_step_refs touching, others;
} side_search;

static bool has_edge(const wsc_face *face, const wsc_edge *edge) {
    bool any = false;
    for (const wsc_bound *bound = face->bounds; bound < face->bounds + face->bound_count; bound++) {
        for (size_t i = 0; bound->loop->kind == WSC_LOOP_EDGES && i < bound->loop->edges.count;
             i++) {
            any |= bound->loop->edges.items[i].edge == edge;
        }
    }
    return any;
}

static bool touches(const wsc_face *face, wsc_targets own) {
    bool any = false;
    for (size_t k = 0; k < own.count; k++) {
        const wsc_face *other = own.items[k].face;
        for (size_t b = 0; other && b < other->bound_count; b++) {
            const wsc_loop *loop = other->bounds[b].loop;
            for (size_t i = 0; !any && loop->kind == WSC_LOOP_EDGES && i < loop->edges.count; i++) {
                any = has_edge(face, loop->edges.items[i].edge);
            }
        }
    }
    return any;
}

static bool take_if_beside(void *context, wsc_entity_kind kind, wsc_entity *entity) {
    side_search *search = context;
    const ap224_feature *self = search->feature;
    const wsc_components *edges = &self->feature.series[WSC_SERIES_EDGES];
    const wsc_face *face = (const wsc_face *)entity;
    for (size_t i = 0; kind == WSC_ENTITY_FACE && i < edges->count; i++) {
        const wsc_parameter *location = wsc_parameter_of(&edges->items[i], "Location");
        const wsc_parameter *wanted = wsc_parameter_of(&edges->items[i], search->normal);
        wsc_vec3 normal;
        if (location && wanted &&
            wsc_distance_to_surface(face->surface, location->vector) < on_surface &&
            wsc_face_normal(face, location->vector, &normal) &&
            fabs(vec3_dot(normal, wanted->vector)) > 0.9999) {
            ap224_add(self->part,
                      touches(face, self->feature.faces) ? &search->touching : &search->others,
                      wsc_step_number_of(self->part->out, entity->id));
            break;
        }
    }
    return kind == WSC_ENTITY_SHELL;
}

/* Prefers faces that touch the transition, but another feature may have removed those. */
static void put_side(const ap224_feature *self, wsc_step_ref property, bool is_second) {
    const ap224_part *part = self->part;
    side_search search = {self, .normal = is_second ? "SecondNormal" : "FirstNormal"};
    wsc_arena arena = {0};
    const wsc_walk walk = {take_if_beside, &search,
                           WSC_NEW_ARRAY(&arena, bool, part->writer->model->entity_count)};
    for (size_t i = 0; i < part->part->item_count; i++) {
        if (part->part->items[i].kind <= WSC_ITEM_SHELL) {
            wsc_walk_item(&walk, &part->part->items[i]);
        }
    }
    wsc_arena_free(&arena);
    ap224_represent(part, property, "FACE_SHAPE_REPRESENTATION",
                    is_second ? "second face shape" : "first face shape",
                    search.touching.count > 0 ? search.touching : search.others);
}

static void put_offset(const ap224_feature *self, wsc_parameter size, bool is_second) {
    const ap224_part *part = self->part;
    const wsc_step_ref offset =
        wsc_step_instance(part->out, NULL, "CHAMFER_OFFSET('',%s,%e,.F.)",
                          is_second ? "second offset" : "first offset", part->shape);
    const wsc_step_ref property = ap224_put_property(part, offset);
    size.typed = false;
    size.name = size.quantity == WSC_QUANTITY_ANGLE ? "offset angle" : "offset amount";
    ap224_put_parameters(self, &(wsc_component){WSC_HOLDER_Feature, .parameters = &size, 1},
                         property);
    put_side(self, property, is_second);
    ap224_relate(part, "", "", self->instance, offset);
}

static void put_offsets(ap224_feature *self) {
    const wsc_parameter *first = wsc_parameter_of(&self->feature.own, "FirstOffset");
    const wsc_parameter *second = wsc_parameter_of(&self->feature.own, "SecondOffset");
    second = second ? second : wsc_parameter_of(&self->feature.own, "Angle");
    if (!second) {
        ap224_note(self, "implied", "SecondOffset");
    }
    if (first) {
        put_offset(self, *first, false);
        put_offset(self, second ? *second : (wsc_parameter){.value = first->value}, true);
    }
}

void ap224_put_transition(ap224_feature *self) {
    const ap224_part *part = self->part;
    const wsc_feature *feature = &self->feature;
    if (wsc_is_kind(&feature->own, WSC_KIND_CHAMFER)) {
        put_offsets(self);
    } else {
        ap224_put_parameters(self, &feature->own, self->property);
        put_side(self, self->property, false);
        put_side(self, self->property, true);
    }
    ap224_represent(part, self->property, "FACE_SHAPE_REPRESENTATION",
                    wsc_arena_format(part->writer->scratch, "%s face",
                                     ap224_words(part, wsc_kind_text(&feature->own))),
                    ap224_geometry_of(part, feature->faces));
    const wsc_components *edges = &feature->series[WSC_SERIES_EDGES];
    for (const wsc_component *edge = edges->items; edge < edges->items + edges->count; edge++) {
        ap224_note(self, "BlendedEdge", "");
        for (const wsc_parameter *each = edge->parameters;
             each < edge->parameters + edge->parameter_count; each++) {
            ap224_add(part, &self->supplement,
                      each->typed ? ap224_put_vector(part, each->name, each->vector,
                                                     each->quantity == WSC_QUANTITY_POINT)
                                  : 0);
        }
    }
    const wsc_step_ref other =
        feature->paired_with ? wsc_step_number_of(part->out, feature->paired_with->entity.id) : 0;
    if (other) {
        wsc_step_instance(part->out, NULL, "SHAPE_ASPECT_RELATIONSHIP('','',%e,%e)", other,
                          self->instance);
    }
}
