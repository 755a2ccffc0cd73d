/* Composite holes, compound features and patterns. */
#include <math.h>

#include "adaptor/formats/step/write/ap224/feature.h"

static void put_compound(const ap224_feature *self, wsc_step_refs members) {
    const ap224_part *part = self->part;
    const bool is_pair = wsc_is_kind(&self->feature.own, WSC_KIND_COMPOSITE_HOLE);
    const wsc_step_ref all = wsc_step_instance(
        part->out, NULL, "COMPOSITE_SHAPE_ASPECT('compound feature in solid','',%e,.F.)",
        ap224_shape_of(part, self->instance));
    for (size_t i = 0; i < members.count; i++) {
        ap224_relate(part,
                     !is_pair ? ""
                     : i == 0 ? "large hole"
                              : "small hole",
                     "", all, members.refs[i]);
    }
}

typedef struct {
    const ap224_feature *hole;
    wsc_arena *arena;
    wsc_step_refs bores;
} bore_list;

static wsc_feature bore_at(const bore_list *self, double level, double way,
                           const wsc_parameter *diameter) {
    const wsc_placement *mouth = self->hole->feature.own.placement;
    wsc_feature bore = {.own = {WSC_HOLDER_Feature, .kind = WSC_KIND_ROUND_HOLE}};
    wsc_set_placement(self->arena, &bore.own,
                      (wsc_placement){vec3_along(mouth->location, mouth->axis, level),
                                      vec3_scale(mouth->axis, way), mouth->ref_direction});
    if (diameter) {
        wsc_add_parameter(self->arena, &bore.own, "Diameter", *diameter);
    }
    return bore;
}

static void add_bore(bore_list *self, const wsc_feature *bore) {
    ap224_add(self->hole->part, &self->bores,
              ap224_put_feature(self->hole->part, bore, 0, self->hole->reach));
}

/* A conical step as a tapered hole, from its wide end to the bore that it leads into. */
static void add_cone(bore_list *self, double level, double way, const wsc_parameter *diameter,
                     double angle, double narrow) {
    wsc_feature cone = bore_at(self, level, way, diameter);
    const double depth = (wsc_value_of(&cone.own, "Diameter", 0) - narrow) / 2 / tan(angle / 2);
    wsc_set_value(self->arena, &cone.own, "Depth", isfinite(depth) ? fabs(depth) : 0);
    wsc_set_value(self->arena,
                  wsc_add_component(self->arena, &cone, WSC_ROLE_TAPER, WSC_KIND_ANGLE), "Angle",
                  angle / 2);
    wsc_add_component(self->arena, &cone, WSC_ROLE_BOTTOM, WSC_KIND_THROUGH);
    add_bore(self, &cone);
}

/* Each step becomes a hole that starts on the floor of the one before. */
void ap224_put_bores(const ap224_feature *self, const wsc_feature *hole) {
    bore_list bores = {self, .arena = self->part->writer->scratch};
    const wsc_components *steps = &hole->series[WSC_SERIES_STEPS];
    const wsc_component *bottom = hole->components[WSC_ROLE_BOTTOM];
    const wsc_parameter *exit =
        wsc_is_kind(bottom, WSC_KIND_THROUGH) ? wsc_parameter_of(bottom, "FinalDiameter") : NULL;
    const wsc_parameter *wider = NULL;
    double level = 0;
    for (size_t i = 0; i < steps->count; i++) {
        const wsc_component *step = &steps->items[i];
        const wsc_parameter *diameter = wsc_parameter_of(step, "Diameter");
        if (wsc_is_kind(step, WSC_KIND_CONICAL)) {
            add_cone(&bores, level, 1, diameter ? diameter : wider, wsc_value_of(step, "Angle", 0),
                     wsc_value_of(i + 1 < steps->count ? step + 1 : &hole->own, "Diameter", 0));
            continue;
        }
        wsc_feature bore = bore_at(&bores, level, 1, diameter);
        if (wsc_parameter_of(step, "Depth")) {
            wsc_add_parameter(bores.arena, &bore.own, "Depth", *wsc_parameter_of(step, "Depth"));
        }
        add_bore(&bores, &bore);
        level += wsc_value_of(step, "Depth", 0);
        wider = diameter;
    }
    wsc_feature last = bore_at(&bores, level, 1, wsc_parameter_of(&hole->own, "Diameter"));
    const wsc_parameter *depth = wsc_parameter_of(&hole->own, "Depth");
    if (depth) {
        wsc_parameter rest = *depth;
        rest.value -= level;
        wsc_add_parameter(bores.arena, &last.own, "Depth", rest);
    }
    last.components[WSC_ROLE_BOTTOM] =
        exit ? &(wsc_component){WSC_HOLDER_EndCondition, .kind = WSC_KIND_THROUGH}
             : hole->components[WSC_ROLE_BOTTOM];
    add_bore(&bores, &last);
    if (exit) {
        add_cone(&bores, depth ? depth->value : self->reach, -1, exit,
                 wsc_value_of(bottom, "Angle", 0), wsc_value_of(&hole->own, "Diameter", 0));
    }
    put_compound(self, bores.bores);
}

static void put_modified_instances(const ap224_feature *self, wsc_step_ref base) {
    const ap224_part *part = self->part;
    const wsc_components *instances = &self->feature.series[WSC_SERIES_INSTANCES];
    if (instances->count == 0 || wsc_is_kind(&self->feature.own, WSC_KIND_FEATURE_PATTERN)) {
        return;
    }
    const wsc_step_ref modified =
        wsc_step_instance(part->out, NULL, "MODIFIED_PATTERN('','',%e,.F.)", part->shape);
    const wsc_step_ref whole =
        ap224_put_occurrence(part, "base pattern occurrence", ap224_shape_of(part, self->instance));
    const wsc_step_ref result =
        ap224_put_occurrence(part, "modified pattern occurrence", part->shape);
    ap224_relate(part, "", "base pattern", modified, whole);
    ap224_relate(part, "", "base shape", modified,
                 ap224_put_occurrence(part, "base shape occurrence", ap224_shape_of(part, base)));
    ap224_relate(part, "", "modified pattern", modified, result);
    for (const wsc_component *each = instances->items; each < instances->items + instances->count;
         each++) {
        const wsc_step_ref link = wsc_step_instance(
            part->out, NULL, "PATTERN_%k_MEMBERSHIP('','',%e,%e)",
            wsc_is_kind(each, WSC_KIND_OMITTED) ? "OMIT" : "OFFSET", whole, result);
        ap224_put_parameters(self, each, ap224_put_property(part, link));
    }
}

void ap224_put_members(const ap224_feature *self) {
    const ap224_part *part = self->part;
    const wsc_feature *group = &self->feature;
    wsc_step_refs members = {0};
    for (size_t i = 0; i < group->member_count; i++) {
        ap224_add(part, &members, wsc_step_number_of(part->out, group->members[i]->entity.id));
    }
    if (members.count < group->member_count) {
        ap224_warn_not_carried(
            part, group->entity.id,
            "A member that is not written before its group is left out of that.");
    }
    if (!wsc_is_pattern(group)) {
        put_compound(self, members);
    } else if (members.count > 0) {
        for (size_t i = 0; i < members.count; i++) {
            ap224_relate(part, i == 0 ? "pattern basis" : "pattern member", "", self->instance,
                         members.refs[i]);
        }
        put_modified_instances(self, members.refs[0]);
    }
}
