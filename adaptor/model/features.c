#include "adaptor/model/features.h"

#include <math.h>
#include <string.h>

const wsc_component_form wsc_role_forms[WSC_ROLE_COUNT] = {
    [WSC_ROLE_PROFILE] = {"Profile", NULL, WSC_HOLDER_FeatureProfile},
    [WSC_ROLE_PATH] = {"Path", NULL, WSC_HOLDER_FeaturePath},
    [WSC_ROLE_BOTTOM] = {"Bottom", NULL, WSC_HOLDER_EndCondition},
    [WSC_ROLE_TOP] = {"Top", NULL, WSC_HOLDER_EndCondition},
    [WSC_ROLE_START] = {"StartCondition", NULL, WSC_HOLDER_EndCondition},
    [WSC_ROLE_END] = {"EndCondition", NULL, WSC_HOLDER_EndCondition},
    [WSC_ROLE_TAPER] = {"Taper", NULL, WSC_HOLDER_Taper}};

const wsc_component_form wsc_series_forms[WSC_SERIES_COUNT] = {
    [WSC_SERIES_STEPS] = {"HoleSteps", "HoleStep", WSC_HOLDER_HoleStep},
    [WSC_SERIES_EDGES] = {"BlendedEdges", "BlendedEdge", WSC_HOLDER_BlendedEdge},
    [WSC_SERIES_INSTANCES] = {"Instances", "Instance", WSC_HOLDER_PatternInstance}};

const char *const wsc_anchor_names[WSC_AT_COUNT] = {NULL, "start", "middle", "end", "top"};

const wsc_parameter *wsc_parameter_form(wsc_holder holder, const char *name) {
    static const struct {
        wsc_holder holder;
        wsc_parameter form;
    } forms[] = {
#define PARAMETER(type, element, of)                                                               \
    {WSC_HOLDER_##type, {.name = #element, .typed = true, .quantity = WSC_QUANTITY_##of}},
#include "adaptor/model/feature_parameters.def"
#undef PARAMETER
    };
    for (size_t i = 0; name && i < sizeof forms / sizeof *forms; i++) {
        if (forms[i].holder == holder && strcmp(forms[i].form.name, name) == 0) {
            return &forms[i].form;
        }
    }
    return NULL;
}

const wsc_parameter *wsc_parameter_of(const wsc_component *component, const char *name) {
    for (size_t i = 0; component && i < component->parameter_count; i++) {
        const wsc_parameter *parameter = &component->parameters[i];
        if (parameter->typed && strcmp(parameter->name, name) == 0) {
            return parameter;
        }
    }
    return NULL;
}

double wsc_value_of(const wsc_component *component, const char *name, double if_absent) {
    const wsc_parameter *parameter = wsc_parameter_of(component, name);
    return parameter ? parameter->value : if_absent;
}

bool wsc_is_kind(const wsc_component *component, wsc_kind kind) {
    return component && component->kind == kind;
}

bool wsc_has_trait(const wsc_component *component, wsc_trait trait) {
    return component && wsc_kind_has(component->kind, trait);
}

bool wsc_have_same_kind(const wsc_component *a, const wsc_component *b) {
    return a->kind == b->kind &&
           (a->kind != WSC_KIND_OTHER || strcmp(a->other_kind, b->other_kind) == 0);
}

static wsc_quantity family_of(wsc_quantity quantity) {
    return quantity == WSC_QUANTITY_COUNT ? WSC_QUANTITY_NUMBER : quantity;
}

void wsc_add_parameter(wsc_arena *arena, wsc_component *component, const char *name,
                       wsc_parameter value) {
    const wsc_parameter *form = wsc_parameter_form(component->holder, name);
    value.typed = form && family_of(form->quantity) == family_of(value.quantity) &&
                  !wsc_parameter_of(component, name);
    if (value.typed) {
        value.name = form->name;
        value.quantity = form->quantity;
    }
    if (value.name) {
        *WSC_APPEND(arena, component->parameters, component->parameter_count) = value;
    }
}

static void set(wsc_arena *arena, wsc_component *component, const char *name, wsc_parameter value) {
    const wsc_parameter *form = wsc_parameter_form(component->holder, name);
    value.quantity = form ? form->quantity : WSC_QUANTITY_NUMBER;
    wsc_add_parameter(arena, component, name, value);
}

void wsc_set_value(wsc_arena *arena, wsc_component *component, const char *name, double value) {
    set(arena, component, name, (wsc_parameter){.value = value});
}

void wsc_set_vector(wsc_arena *arena, wsc_component *component, const char *name, wsc_vec3 vector) {
    set(arena, component, name, (wsc_parameter){.vector = vector});
}

void wsc_set_placement(wsc_arena *arena, wsc_component *component, wsc_placement placement) {
    wsc_placement *kept = WSC_NEW(arena, wsc_placement);
    *kept = placement;
    component->placement = kept;
}

bool wsc_take_parameter(wsc_component *component, const char *name, wsc_parameter *taken) {
    const wsc_parameter *found = wsc_parameter_of(component, name);
    if (found) {
        const size_t index = (size_t)(found - component->parameters);
        *taken = *found;
        memmove(component->parameters + index, found + 1,
                (--component->parameter_count - index) * sizeof *found);
    }
    return found != NULL;
}

wsc_component *wsc_add_component(wsc_arena *arena, wsc_feature *feature, wsc_role role,
                                 wsc_kind kind) {
    wsc_component *component = WSC_NEW(arena, wsc_component);
    *component = (wsc_component){.holder = wsc_role_forms[role].holder, .kind = kind};
    return feature->components[role] = component;
}

wsc_component *wsc_extend_series(wsc_arena *arena, wsc_feature *feature, wsc_series series,
                                 wsc_kind kind) {
    wsc_components *list = &feature->series[series];
    wsc_component *component = WSC_APPEND(arena, list->items, list->count);
    *component = (wsc_component){.holder = wsc_series_forms[series].holder, .kind = kind};
    return component;
}

void wsc_set_kind_text(wsc_component *component, const char *text) {
    component->kind = wsc_kind_named(text);
    component->other_kind = component->kind == WSC_KIND_OTHER ? text : NULL;
}

const char *wsc_kind_text(const wsc_component *component) {
    return component->kind == WSC_KIND_OTHER ? component->other_kind
                                             : wsc_kind_names[component->kind];
}

void wsc_set_form_text(wsc_feature *feature, const char *text) {
    feature->form = wsc_form_named(text);
    feature->other_form = feature->form == WSC_FORM_OTHER ? text : NULL;
}

const char *wsc_form_text(const wsc_feature *feature) {
    return feature->form == WSC_FORM_OTHER ? feature->other_form : wsc_form_names[feature->form];
}

bool wsc_is_transition(const wsc_feature *feature) {
    return wsc_has_trait(&feature->own, WSC_TRAIT_TRANSITION);
}

bool wsc_is_pattern(const wsc_feature *feature) {
    return wsc_has_trait(&feature->own, WSC_TRAIT_PATTERN);
}

bool wsc_is_hole(const wsc_feature *feature) {
    return wsc_has_trait(&feature->own, WSC_TRAIT_HOLE);
}

bool wsc_is_listed_pattern(const wsc_feature *feature) {
    return wsc_is_pattern(feature) && feature->form == WSC_FORM_LISTED;
}

void wsc_suppress_members(const wsc_feature *group) {
    const bool repeats = wsc_is_pattern(group) && !wsc_is_listed_pattern(group);
    for (size_t i = 0; group->suppressed && !repeats && i < group->member_count; i++) {
        if (!group->members[i]->suppressed) {
            group->members[i]->suppressed = true;
            wsc_suppress_members(group->members[i]);
        }
    }
}
