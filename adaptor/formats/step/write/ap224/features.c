#include <math.h>
#include <string.h>
#include <strings.h>

#include "adaptor/formats/step/supplement.h"
#include "adaptor/formats/step/write/ap224/feature.h"
#include "adaptor/model/walk.h"

/* A complex instance lists its entities in the order of the alphabet. */
static wsc_step_ref put_instance(const ap224_feature *self, const wsc_entity *owner) {
    static const char *const entities[] = {"BOSS",
                                           "CHARACTERIZED_OBJECT",
                                           "CIRCULAR_PATTERN",
                                           "COMPOSITE_HOLE",
                                           "COMPOUND_FEATURE",
                                           "FEATURE_DEFINITION",
                                           "FEATURE_PATTERN",
                                           "FLAT_FACE",
                                           "INSTANCED_FEATURE",
                                           "MARKING",
                                           "OUTER_ROUND",
                                           "POCKET",
                                           "PROTRUSION",
                                           "RECTANGULAR_PATTERN",
                                           "REMOVAL_VOLUME",
                                           "REPLICATE_FEATURE",
                                           "REVOLVED_PROFILE",
                                           "ROUND_HOLE",
                                           "SHAPE_ASPECT",
                                           "SLOT",
                                           "STEP",
                                           "THREAD"};
    const wsc_feature *feature = &self->feature;
    const char *family = wsc_is_pattern(feature)                               ? "REPLICATE_FEATURE"
                         : wsc_is_kind(&feature->own, WSC_KIND_COMPOSITE_HOLE) ? "COMPOUND_FEATURE"
                                                                               : "";
    wsc_step_output *out = self->part->out;
    if (wsc_is_transition(feature)) {
        const char *entity = wsc_is_kind(&feature->own, WSC_KIND_CHAMFER)  ? "CHAMFER"
                             : wsc_is_kind(&feature->own, WSC_KIND_FILLET) ? "FILLET"
                                                                           : "EDGE_ROUND";
        return wsc_step_instance(out, owner, "%k(%s,%s,%e,.T.)", entity, feature->entity.name,
                                 self->description, self->part->shape);
    }
    const wsc_step_ref instance = wsc_step_begin_instance(out, owner);
    wsc_step_print(out, "(");
    for (const char *const *entity = entities;
         entity < entities + sizeof entities / sizeof *entities; entity++) {
        if (strcmp(*entity, "CHARACTERIZED_OBJECT") == 0) {
            wsc_step_print(out, "%k(%s,%s)", *entity, feature->entity.name, self->description);
        } else if (strcmp(*entity, "SHAPE_ASPECT") == 0) {
            wsc_step_print(out, "\n  %k(%s,%s,%e,.T.)", *entity, feature->entity.name,
                           self->description, self->part->shape);
        } else if (strcasecmp(*entity, wsc_kind_text(&feature->own)) == 0 ||
                   strcmp(*entity, family) == 0 || strcmp(*entity, "FEATURE_DEFINITION") == 0 ||
                   strcmp(*entity, "INSTANCED_FEATURE") == 0) {
            wsc_step_print(out, "%k()", *entity);
        }
    }
    wsc_step_print(out, ");\n");
    return instance;
}

/* A thread or a marking is applied to its faces, and a removal volume is bounded by them. */
static void put_faces(const ap224_feature *self) {
    const ap224_part *part = self->part;
    const wsc_component *own = &self->feature.own;
    const wsc_step_refs faces = ap224_geometry_of(part, self->feature.faces);
    const bool is_applied = wsc_has_trait(own, WSC_TRAIT_APPLIED);
    ap224_represent(part, self->property, "SHAPE_REPRESENTATION", "", faces);
    if (faces.count > 0 && (is_applied || wsc_is_kind(own, WSC_KIND_REMOVAL_VOLUME))) {
        const wsc_step_ref aspect =
            wsc_step_instance(part->out, NULL, "SHAPE_ASPECT('','',%e,.T.)", part->shape);
        const wsc_step_ref place = ap224_put_occurrence(
            part, is_applied ? "applied shape occurrence" : "shape volume occurrence",
            ap224_shape_of(part, self->instance));
        ap224_give_geometry(part, aspect, self->feature.faces);
        wsc_step_instance(part->out, NULL, "SHAPE_DEFINING_RELATIONSHIP(%s,%s,%e,%e)",
                          is_applied ? "applied shape" : "volume shape",
                          is_applied ? "applied shape" : "volume shape usage", aspect, place);
    }
}

wsc_step_ref ap224_put_feature(const ap224_part *part, const wsc_feature *feature, size_t position,
                               double reach) {
    ap224_feature self = {part, *feature, .inward = wsc_transform_identity(), .reach = reach};
    if (!ap224_complete(&self)) {
        ap224_warn_not_carried(
            part, feature->entity.id,
            "A feature that is suppressed, or that AP224 has no entity for, is left out.");
        return 0;
    }
    self.instance =
        put_instance(&self, position > 0 ? ap224_owner(part->writer, feature->entity.id) : NULL);
    self.property = ap224_put_property(part, self.instance);
    if (wsc_is_transition(feature)) {
        ap224_put_transition(&self);
    } else {
        const wsc_transform frame = wsc_transform_of(self.feature.own.placement);
        self.inward = wsc_transform_invert(&frame);
        ap224_put_components(&self);
        put_faces(&self);
    }
    if (ap224_has_bores(feature)) {
        ap224_put_bores(&self, feature);
    } else if (feature->member_count > 0) {
        ap224_put_members(&self);
    }
    ap224_note(&self, "form", wsc_form_text(feature));
    ap224_add(part, &self.supplement, ap224_put_number(part, "turn", (double)position, true));
    ap224_represent(part, self.property, "REPRESENTATION", WSC_SUPPLEMENT, self.supplement);
    return self.instance;
}

/* The stock is a product of its own, which the part is made from. */
static void put_stock(const ap224_part *part, const wsc_feature *base) {
    wsc_step_output *out = part->out;
    ap224_feature self = {
        part,
        .feature.own = {WSC_HOLDER_BaseShape, base->own.kind, .placement = base->own.placement},
        .inward = wsc_transform_identity()};
    wsc_component *own = &self.feature.own;
    if (!wsc_has_trait(own, WSC_TRAIT_PRIMITIVE_STOCK)) {
        ap224_warn_not_carried(
            part, base->entity.id,
            "A BaseShape other than a block, a cylinder or an ngon is left out.");
        return;
    }
    for (size_t i = 0; i < base->own.parameter_count; i++) {
        wsc_add_parameter(part->writer->scratch, own, base->own.parameters[i].name,
                          base->own.parameters[i]);
    }
    if (wsc_is_kind(own, WSC_KIND_NGON)) {
        wsc_set_value(part->writer->scratch, own, "CornerRadius", 0);
    }
    own->placement =
        own->placement ? own->placement : &(const wsc_placement){{0, 0, 0}, {0, 0, 1}, {1, 0, 0}};
    const char *name =
        wsc_arena_format(part->writer->scratch, "stock of %s",
                         part->part->entity.name ? part->part->entity.name : "the part");
    const wsc_step_ref product =
        wsc_step_instance(out, NULL, "PRODUCT(%s,%s,'',(%e))", name, name, part->product_context);
    const wsc_step_ref definition = wsc_step_instance(
        out, NULL, "PRODUCT_DEFINITION('stock','',%e,%e)",
        wsc_step_instance(out, NULL, "PRODUCT_DEFINITION_FORMATION('','',%e)", product),
        part->definition_context);
    wsc_step_instance(out, NULL, "MAKE_FROM_USAGE_OPTION('','','',%e,%e,1,'',%e)", part->definition,
                      definition, ap224_put_number(part, "", 1, true));
    ap224_put_parameters(
        &self, own,
        wsc_step_instance(out, NULL, "PRODUCT_DEFINITION_SHAPE('base shape','',%e)", definition));
}

static bool take_in_vertex(void *context, wsc_entity_kind kind, wsc_entity *entity) {
    double *furthest = context;
    if (kind == WSC_ENTITY_VERTEX) {
        *furthest = fmax(*furthest, vec3_length(((const wsc_vertex *)entity)->point));
    }
    return true;
}

/* A length well above the distance between any two points of the part. */
static double reach_of(const ap224_part *part) {
    double furthest = 1;
    const wsc_walk walk = {
        take_in_vertex, &furthest,
        WSC_NEW_ARRAY(part->writer->scratch, bool, part->writer->model->entity_count)};
    for (size_t i = 0; i < part->part->item_count; i++) {
        wsc_walk_item(&walk, &part->part->items[i]);
    }
    return ceil(4 * furthest);
}

void ap224_put_features(const ap224_part *part) {
    const wsc_procedure *procedure = part->part->procedure;
    if (!procedure) {
        return;
    }
    if (procedure->base) {
        put_stock(part, procedure->base);
    }
    const double reach = reach_of(part);
    for (size_t i = 0; i < procedure->feature_count; i++) {
        ap224_put_feature(part, procedure->features[i], i + 1, reach);
    }
    if (ap224_geometry_of(part, procedure->unclaimed).count > 0) {
        const wsc_step_ref aspect = wsc_step_instance(part->out, NULL, "SHAPE_ASPECT(%s,'',%e,.T.)",
                                                      WSC_UNCLAIMED_ASPECT, part->shape);
        ap224_give_geometry(part, aspect, procedure->unclaimed);
    }
}
