/* Brings a feature into the form that the schema's rules demand. */
#include <math.h>
#include <string.h>

#include "adaptor/brep/elementary.h"
#include "adaptor/formats/step/write/ap224/feature.h"
#include "adaptor/geometry/tolerance.h"
#include "adaptor/measure/span.h"

static const wsc_placement at_origin = {{0, 0, 0}, {0, 0, 1}, {1, 0, 0}};

static wsc_arena *arena_of(const ap224_feature *self) {
    return self->part->writer->scratch;
}

void ap224_note(ap224_feature *self, const char *name, const char *text) {
    ap224_add(self->part, &self->supplement, ap224_put_text(self->part, name, text));
}

static bool is(const ap224_feature *self, wsc_kind kind) {
    return wsc_is_kind(&self->feature.own, kind);
}

/* Such as "Profile.Width"; the role WSC_ROLE_COUNT is the feature itself. */
static const char *path_of(const ap224_feature *self, wsc_role role, const char *name) {
    return role == WSC_ROLE_COUNT
               ? name
               : wsc_arena_format(arena_of(self), "%s.%s", wsc_role_forms[role].element, name);
}

static wsc_component *component_of(ap224_feature *self, wsc_role role) {
    return role == WSC_ROLE_COUNT ? &self->feature.own : self->feature.components[role];
}

static wsc_component copy_of(wsc_arena *arena, wsc_component original) {
    wsc_component copy = original;
    copy.parameters = NULL;
    copy.parameter_count = 0;
    for (size_t i = 0; i < original.parameter_count; i++) {
        *WSC_APPEND(arena, copy.parameters, copy.parameter_count) = original.parameters[i];
    }
    return copy;
}

static wsc_component *need(ap224_feature *self, wsc_role role, wsc_kind kind) {
    if (!self->feature.components[role]) {
        wsc_add_component(arena_of(self), &self->feature, role, kind);
        ap224_note(self, "implied", wsc_role_forms[role].element);
    }
    return self->feature.components[role];
}

static void need_value(ap224_feature *self, wsc_role role, const char *name, double value) {
    if (!wsc_parameter_of(component_of(self, role), name)) {
        wsc_set_value(arena_of(self), component_of(self, role), name, value);
        ap224_note(self, "implied", path_of(self, role, name));
    }
}

static void need_vector(ap224_feature *self, wsc_role role, const char *name, wsc_vec3 vector) {
    if (!wsc_parameter_of(component_of(self, role), name)) {
        wsc_set_vector(arena_of(self), component_of(self, role), name, vector);
        ap224_note(self, "implied", path_of(self, role, name));
    }
}

static const wsc_placement *need_placement(ap224_feature *self, wsc_role role,
                                           wsc_placement placement) {
    if (!component_of(self, role)->placement) {
        wsc_set_placement(arena_of(self), component_of(self, role), placement);
        ap224_note(self, "implied", path_of(self, role, "Placement"));
    }
    return component_of(self, role)->placement;
}

static void write_as(ap224_feature *self, wsc_role role, wsc_kind kind) {
    wsc_component *component = component_of(self, role);
    if (!wsc_is_kind(component, kind)) {
        ap224_note(self, path_of(self, role, "kind"), wsc_kind_text(component));
        component->kind = kind;
    }
}

static void move_down(ap224_feature *self, const char *from, wsc_role role, const char *to) {
    wsc_parameter parameter;
    if (wsc_take_parameter(&self->feature.own, from, &parameter)) {
        wsc_add_parameter(arena_of(self), self->feature.components[role], to, parameter);
    }
}

static void complete_profile(ap224_feature *self, wsc_placement frame, bool is_open) {
    wsc_component *profile = self->feature.components[WSC_ROLE_PROFILE];
    need_placement(self, WSC_ROLE_PROFILE, frame);
    if (is_open && wsc_is_kind(profile, WSC_KIND_CLOSED_PATH)) {
        write_as(self, WSC_ROLE_PROFILE, WSC_KIND_OPEN_PATH);
    } else if (wsc_is_kind(profile, WSC_KIND_SQUARE_U)) {
        need_value(self, WSC_ROLE_PROFILE, "FirstAngle", M_PI / 2);
        need_value(self, WSC_ROLE_PROFILE, "SecondAngle", M_PI / 2);
    } else if (wsc_is_kind(profile, WSC_KIND_VEE)) {
        need_value(self, WSC_ROLE_PROFILE, "TiltAngle",
                   (M_PI - wsc_value_of(profile, "ProfileAngle", 0)) / 2);
    }
}

/* A path that has its middle or its end at the placement gets a placement at its start. */
static wsc_vec3 complete_path(ap224_feature *self) {
    const bool is_endless = !self->feature.components[WSC_ROLE_PATH] &&
                            (is(self, WSC_KIND_SLOT) || is(self, WSC_KIND_STEP));
    const wsc_component *profile = self->feature.components[WSC_ROLE_PROFILE];
    wsc_component *path = need(self, WSC_ROLE_PATH, WSC_KIND_LINEAR);
    wsc_placement frame =
        profile && profile->placement ? *profile->placement : *self->feature.own.placement;
    if (!wsc_is_kind(path, WSC_KIND_LINEAR)) {
        return need_placement(self, WSC_ROLE_PATH, *self->feature.own.placement)->axis;
    }
    need_vector(self, WSC_ROLE_PATH, "Direction",
                path->placement ? path->placement->axis : frame.axis);
    move_down(self,
              is(self, WSC_KIND_BOSS)        ? "Height"
              : is(self, WSC_KIND_FLAT_FACE) ? ""
                                             : "Depth",
              WSC_ROLE_PATH, "Length");
    if (!wsc_parameter_of(path, "Length")) {
        wsc_set_value(arena_of(self), path, "Length", self->reach * (is_endless ? 2 : 1));
        ap224_note(self, "implied", is(self, WSC_KIND_BOSS) ? "Height" : "Depth");
    }
    const wsc_vec3 direction = wsc_parameter_of(path, "Direction")->vector;
    const double fraction = is_endless || path->at == WSC_AT_MIDDLE ? 0.5 : path->at == WSC_AT_END;
    frame.location =
        vec3_along(frame.location, direction, -fraction * wsc_value_of(path, "Length", 0));
    need_placement(self, WSC_ROLE_PATH, frame);
    return direction;
}

static void complete_floor(ap224_feature *self, wsc_role role, wsc_vec3 direction) {
    const wsc_component *path = self->feature.components[WSC_ROLE_PATH];
    const wsc_component *floor = need(self, role, WSC_KIND_PLANAR);
    const bool is_at_start = floor->at == WSC_AT_START;
    if (!wsc_is_kind(floor, WSC_KIND_THROUGH)) {
        write_as(self, role, WSC_KIND_PLANAR);
        need_vector(self, role, "Normal",
                    vec3_scale(direction, is_at_start == (role == WSC_ROLE_BOTTOM) ? 1 : -1));
        need_vector(self, role, "Location",
                    vec3_along(path->placement->location, direction,
                               is_at_start ? 0 : wsc_value_of(path, "Length", 0)));
    }
}

static void complete_ends(ap224_feature *self, bool is_endless) {
    for (wsc_role role = WSC_ROLE_START; role <= WSC_ROLE_END; role++) {
        const bool is_loop =
            wsc_is_kind(self->feature.components[WSC_ROLE_PATH], WSC_KIND_COMPLETE_CIRCULAR);
        const wsc_component *end = need(self, role,
                                        is_loop      ? WSC_KIND_LOOP
                                        : is_endless ? WSC_KIND_OPEN
                                                     : WSC_KIND_FLAT);
        if (wsc_is_kind(end, WSC_KIND_THROUGH)) {
            write_as(self, role, WSC_KIND_OPEN);
        } else if (wsc_is_kind(end, WSC_KIND_FLAT)) {
            need_value(self, role, "FirstRadius", 0);
            need_value(self, role, "SecondRadius", 0);
        }
    }
}

/* Moves a component that has no parameters into the supplement. */
static void set_aside(ap224_feature *self, wsc_role role) {
    if (self->feature.components[role]) {
        ap224_note(self, path_of(self, role, "kind"),
                   wsc_kind_text(self->feature.components[role]));
        self->feature.components[role] = NULL;
    }
}

/* The schema's step has a vee and no ends. Any other step is written as a slot. */
static void complete_sweep(ap224_feature *self) {
    wsc_component **components = self->feature.components;
    const bool is_endless = !components[WSC_ROLE_PATH];
    bool is_step = is(self, WSC_KIND_STEP) &&
                   wsc_is_kind(components[WSC_ROLE_PROFILE], WSC_KIND_VEE) &&
                   (is_endless || wsc_is_kind(components[WSC_ROLE_PATH], WSC_KIND_LINEAR));
    for (wsc_role role = WSC_ROLE_START; role <= WSC_ROLE_END; role++) {
        is_step &= !components[role] || (components[role]->parameter_count == 0 &&
                                         !wsc_is_kind(components[role], WSC_KIND_RADIUSED));
    }
    complete_profile(self, *self->feature.own.placement, true);
    complete_path(self);
    if (is_step) {
        set_aside(self, WSC_ROLE_START);
        set_aside(self, WSC_ROLE_END);
    } else {
        write_as(self, WSC_ROLE_COUNT, WSC_KIND_SLOT);
        complete_ends(self, is_endless);
    }
}

static void complete_prism(ap224_feature *self) {
    const wsc_component *profile = need(self, WSC_ROLE_PROFILE, WSC_KIND_CIRCULAR);
    if (is(self, WSC_KIND_ROUND_HOLE)) {
        move_down(self, "Diameter", WSC_ROLE_PROFILE, "Diameter");
    }
    complete_profile(self, *self->feature.own.placement, false);
    const wsc_vec3 direction = complete_path(self);
    if (is(self, WSC_KIND_ROUND_HOLE)) {
        need(self, WSC_ROLE_BOTTOM, WSC_KIND_FLAT);
    } else if (is(self, WSC_KIND_BOSS)) {
        complete_floor(self, WSC_ROLE_TOP, direction);
        self->description =
            wsc_is_kind(profile, WSC_KIND_CIRCULAR) || wsc_is_kind(profile, WSC_KIND_RECTANGULAR)
                ? wsc_kind_text(profile)
                : "complex";
    } else {
        complete_floor(self, WSC_ROLE_BOTTOM, direction);
        self->description = wsc_is_kind(profile, WSC_KIND_RECTANGULAR) ? "closed rectangular"
                            : wsc_is_kind(profile, WSC_KIND_SQUARE_U)  ? "open rectangular"
                                                                       : "complex";
    }
}

/* A flat face with no profile becomes the strip around its faces, or a strip as large as the
 * part. */
static void complete_flat_face(ap224_feature *self) {
    const wsc_transform frame = wsc_transform_of(self->feature.own.placement);
    const wsc_component *given = self->feature.components[WSC_ROLE_PROFILE];
    if (given) {
        const wsc_transform plane =
            wsc_transform_of(need_placement(self, WSC_ROLE_PROFILE, *self->feature.own.placement));
        need_vector(self, WSC_ROLE_COUNT, "RemovalDirection",
                    wsc_is_kind(given, WSC_KIND_LINEAR) ? plane.y : plane.z);
        if (wsc_is_kind(given, WSC_KIND_LINEAR)) {
            complete_path(self);
        }
        return;
    }
    wsc_interval spans[] = {wsc_no_interval(), wsc_no_interval()};
    for (size_t i = 0; i < 2; i++) {
        for (const wsc_target *at = self->feature.faces.items;
             at < self->feature.faces.items + self->feature.faces.count; at++) {
            spans[i] = at->face ? wsc_span_of(at->face, frame.origin,
                                              i ? vec3_scale(frame.y, -1) : frame.x, spans[i])
                                : spans[i];
        }
        spans[i] =
            spans[i].low < spans[i].high ? spans[i] : (wsc_interval){-self->reach, self->reach};
    }
    const wsc_vec3 onward = vec3_scale(frame.y, -1);
    need_vector(self, WSC_ROLE_COUNT, "RemovalDirection", frame.z);
    wsc_component *line = need(self, WSC_ROLE_PROFILE, WSC_KIND_LINEAR);
    wsc_set_placement(arena_of(self), line,
                      (wsc_placement){vec3_along(vec3_along(frame.origin, frame.x, spans[0].low),
                                                 onward, spans[1].low),
                                      onward, frame.x});
    wsc_set_value(arena_of(self), line, "Length", spans[0].high - spans[0].low);
    wsc_set_value(arena_of(self), need(self, WSC_ROLE_PATH, WSC_KIND_LINEAR), "Length",
                  spans[1].high - spans[1].low);
    complete_path(self);
}

static void complete_turned(ap224_feature *self) {
    const wsc_placement *axis = self->feature.own.placement;
    const wsc_component *profile = self->feature.components[WSC_ROLE_PROFILE];
    const wsc_parameter *away = wsc_parameter_of(&self->feature.own, "RemovalDirection");
    const wsc_parameter *material = wsc_parameter_of(&self->feature.own, "MaterialSide");
    const double outward = away       ? vec3_dot(away->vector, axis->ref_direction)
                           : material ? -vec3_dot(material->vector, axis->ref_direction)
                                      : 1;
    const wsc_vec3 up = vec3_scale(axis->ref_direction, outward < -WSC_ANGLE_NEGLIGIBLE ? -1 : 1);
    set_aside(self, WSC_ROLE_PATH);
    if (profile) {
        complete_profile(
            self, (wsc_placement){axis->location, vec3_cross(axis->axis, up), axis->axis}, true);
    }
    if (is(self, WSC_KIND_OUTER_ROUND)) {
        self->description = profile ? "outer diameter to shoulder" : "outer diameter";
        if (!profile) {
            need_value(self, WSC_ROLE_COUNT, "Length", self->reach);
        }
    } else if (profile) {
        const bool is_groove = self->feature.form == WSC_FORM_GROOVE;
        need_value(
            self, WSC_ROLE_COUNT, "Radius",
            wsc_offset_from(axis->location, axis->axis, profile->placement->location).across);
        need_vector(self, WSC_ROLE_COUNT, "RemovalDirection",
                    material ? vec3_scale(material->vector, -1)
                             : wsc_transform_of(profile->placement).y);
        self->description = wsc_is_kind(profile, WSC_KIND_LINEAR)             ? "flat"
                            : is_groove                                       ? "groove"
                            : wsc_is_kind(profile, WSC_KIND_OPEN_PATH)        ? "open profile"
                            : wsc_is_kind(profile, WSC_KIND_PARTIAL_CIRCULAR) ? "round"
                                                                              : "groove";
    }
}

static void complete_pattern(ap224_feature *self) {
    const wsc_transform frame = wsc_transform_of(self->feature.own.placement);
    const wsc_placement *first = self->feature.members[0]->own.placement;
    if (is(self, WSC_KIND_RECTANGULAR_PATTERN)) {
        need_vector(self, WSC_ROLE_COUNT, "RowLayoutDirection", frame.y);
        need_vector(self, WSC_ROLE_COUNT, "ColumnLayoutDirection", frame.x);
        need_value(self, WSC_ROLE_COUNT, "RowSpacing", 0);
        need_value(self, WSC_ROLE_COUNT, "ColumnSpacing", 0);
    } else if (is(self, WSC_KIND_CIRCULAR_PATTERN)) {
        need_value(self, WSC_ROLE_COUNT, "AngularSpacing",
                   2 * M_PI / fmax(1, wsc_value_of(&self->feature.own, "NumberOfFeatures", 1)));
        need_value(self, WSC_ROLE_COUNT, "Diameter",
                   first ? 2 * wsc_offset_from(frame.origin, frame.z, first->location).across : 0);
    }
}

static void complete_hole_group(ap224_feature *self) {
    const wsc_feature *hole = &self->feature;
    const wsc_components *steps = &hole->series[WSC_SERIES_STEPS];
    const bool is_sunk = hole->member_count > 0
                             ? hole->members[0]->components[WSC_ROLE_TAPER] != NULL
                             : steps->count > 0 && wsc_is_kind(steps->items, WSC_KIND_CONICAL);
    const bool flares = wsc_parameter_of(hole->components[WSC_ROLE_BOTTOM], "FinalDiameter") &&
                        wsc_is_kind(hole->components[WSC_ROLE_BOTTOM], WSC_KIND_THROUGH);
    const bool is_pair =
        hole->member_count > 0 ? hole->member_count == 2 : steps->count == 1 && !flares;
    if (hole->member_count == 0) {
        ap224_note(self, "members", "bores");
        self->feature.own.parameter_count = 0;
        memset(self->feature.components, 0, sizeof self->feature.components);
    }
    write_as(self, WSC_ROLE_COUNT, is_pair ? WSC_KIND_COMPOSITE_HOLE : WSC_KIND_COMPOUND_FEATURE);
    self->description = !is_pair ? "" : is_sunk ? "countersunk" : "counterbore";
}

static bool is_expressible(const wsc_feature *feature) {
    const wsc_component *own = &feature->own;
    const wsc_component *profile = feature->components[WSC_ROLE_PROFILE];
    const bool needs_profile = wsc_has_trait(own, WSC_TRAIT_NEEDS_PROFILE);
    return wsc_has_trait(own, WSC_TRAIT_MODELLED) && !wsc_has_trait(own, WSC_TRAIT_HISTORY_ONLY) &&
           !feature->suppressed && !feature->body &&
           !(wsc_is_pattern(feature) && feature->member_count == 0) &&
           (profile ? profile->kind != WSC_KIND_NONE && profile->at != WSC_AT_TOP : !needs_profile);
}

/* Notes the anchors and outline frames, which the reader would otherwise infer differently. */
static void note_anchors(ap224_feature *self) {
    for (wsc_role role = 0; role < WSC_ROLE_COUNT; role++) {
        const wsc_component *component = self->feature.components[role];
        if (component &&
            (component->at != WSC_AT_DEFAULT || role == WSC_ROLE_BOTTOM || role == WSC_ROLE_TOP)) {
            ap224_note(self, path_of(self, role, "at"), wsc_anchor_names[component->at]);
        }
        if (component && component->outline_in_part) {
            ap224_note(self, path_of(self, role, "frame"), "part");
        }
    }
}

bool ap224_complete(ap224_feature *self) {
    wsc_feature *feature = &self->feature;
    if (!is_expressible(feature)) {
        return false;
    }
    feature->own = copy_of(arena_of(self), feature->own);
    for (wsc_role role = 0; role < WSC_ROLE_COUNT; role++) {
        const wsc_component *given = feature->components[role];
        if (given) {
            *wsc_add_component(arena_of(self), feature, role, WSC_KIND_NONE) =
                copy_of(arena_of(self), *given);
        }
    }
    self->description = "";
    if (wsc_is_transition(feature)) {
        self->description = is(self, WSC_KIND_CHAMFER) ? "" : "constant radius";
        return true;
    }
    need_placement(self, WSC_ROLE_COUNT, at_origin);
    if (ap224_has_bores(feature) || is(self, WSC_KIND_COMPOSITE_HOLE)) {
        if (ap224_has_bores(feature) || feature->member_count > 0) {
            complete_hole_group(self);
            return true;
        }
        write_as(self, WSC_ROLE_COUNT, WSC_KIND_ROUND_HOLE);
    }
    note_anchors(self);
    if (is(self, WSC_KIND_ROUND_HOLE) || is(self, WSC_KIND_POCKET) || is(self, WSC_KIND_BOSS)) {
        complete_prism(self);
    } else if (is(self, WSC_KIND_SLOT) || is(self, WSC_KIND_STEP)) {
        complete_sweep(self);
    } else if (is(self, WSC_KIND_FLAT_FACE)) {
        complete_flat_face(self);
    } else if (wsc_has_trait(&feature->own, WSC_TRAIT_TURNED)) {
        complete_turned(self);
    } else if (wsc_is_pattern(feature)) {
        complete_pattern(self);
    }
    return true;
}
