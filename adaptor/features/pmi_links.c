#include "adaptor/features/pmi_links.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "adaptor/geometry/tolerance.h"

static const double same_size = WSC_SAME_SIZE;

typedef struct {
    uint32_t face;
    wsc_feature *feature;
} face_owner;

typedef struct {
    wsc_arena *arena;
    face_owner *owners; /* sorted by face index */
    size_t count;
} owner_index;

static int compare_owners(const void *a, const void *b) {
    const uint32_t first = ((const face_owner *)a)->face;
    const uint32_t second = ((const face_owner *)b)->face;
    return (first > second) - (first < second);
}

static wsc_feature *owner_of(const owner_index *self, const wsc_target *target) {
    const face_owner *found = target->kind == WSC_TARGET_FACE
                                  ? bsearch(&(face_owner){target->index, NULL}, self->owners,
                                            self->count, sizeof *self->owners, compare_owners)
                                  : NULL;
    return found ? found->feature : NULL;
}

/* Adds each face's feature as a target. Tolerances can share a list, so the list is copied. */
static void link_to_features(const owner_index *self, wsc_targets *targets) {
    wsc_targets all = {NULL, 0};
    for (size_t i = 0; i < targets->count; i++) {
        *WSC_APPEND(self->arena, all.items, all.count) = targets->items[i];
    }
    for (size_t i = 0; i < targets->count; i++) {
        const wsc_feature *feature = owner_of(self, &targets->items[i]);
        bool is_new = feature != NULL;
        for (size_t k = all.count; is_new && k-- > 0;) {
            is_new = strcmp(all.items[k].id, feature->entity.id) != 0;
        }
        if (is_new) {
            *WSC_APPEND(self->arena, all.items, all.count) =
                (wsc_target){WSC_TARGET_FEATURE, feature->entity.id, feature->entity.index, NULL};
        }
    }
    *targets = all;
}

static const wsc_measure *bound_of(wsc_arena *arena, const wsc_dimension *size,
                                   const wsc_measure *bound, const wsc_measure *limit,
                                   double value) {
    if (!limit && (!bound || !size->nominal)) {
        return NULL;
    }
    const double offset = limit ? limit->value - value : size->nominal->value - value;
    wsc_measure *measure = WSC_NEW(arena, wsc_measure);
    measure->value = round(((limit ? 0 : bound->value) + offset) * 1e9) / 1e9 + 0.0;
    *measure = (wsc_measure){measure->value, measure->value, "millimetre", -1};
    return measure;
}

/* A bound that the parameter has already stays, so a dimension may only repeat it. */
static bool allows(const wsc_measure *own, const wsc_measure *given) {
    return !own || (given && fabs(own->value - given->value) < WSC_SAME_STATED_VALUE);
}

/* Whether a ParameterTolerance only repeats the bounds that the parameter was declared with. */
static bool repeats_declared_bounds(const wsc_dimension *size, const wsc_parameter *parameter) {
    return strcmp(size->kind, "parameter") == 0 && size->nominal && parameter->written &&
           parameter->written->written == size->nominal->written &&
           (parameter->lower_bound || parameter->upper_bound);
}

/* Bounds are offsets from the modelled value, which can lie anywhere between the dimension's
 * limits. */
static void bound(wsc_arena *arena, const wsc_component *component, const char *name, double value,
                  const wsc_dimension *size) {
    wsc_parameter *parameter = (wsc_parameter *)wsc_parameter_of(component, name);
    if (!parameter || fabs(parameter->value - value) > same_size ||
        parameter->is_bounded_by_dimension) {
        return;
    }
    const wsc_measure *lower =
        bound_of(arena, size, size->lower_bound, size->lower_limit, parameter->value);
    const wsc_measure *upper =
        bound_of(arena, size, size->upper_bound, size->upper_limit, parameter->value);
    const bool is_nominal = size->nominal && fabs(size->nominal->value - value) < same_size;
    const char *fit =
        size->fit && size->fit->form_variance && size->fit->grade
            ? wsc_arena_format(arena, "%s%s", size->fit->form_variance, size->fit->grade)
            : NULL;
    if ((lower && upper ? lower->value < same_size && upper->value > -same_size : is_nominal) &&
        (lower || upper || fit) && allows(parameter->lower_bound, lower) &&
        allows(parameter->upper_bound, upper)) {
        parameter->is_bounded_by_dimension = !repeats_declared_bounds(size, parameter);
        parameter->lower_bound = lower;
        parameter->upper_bound = upper;
        parameter->fit = parameter->fit ? parameter->fit : fit;
    }
}

static void give_bounds(const owner_index *self, const wsc_dimension *size) {
    const bool is_diameter = size->name && strcasecmp(size->name, "diameter") == 0;
    const bool is_radius = size->name && strcasecmp(size->name, "radius") == 0;
    for (size_t i = 0; (is_diameter || is_radius) && i < size->targets.count; i++) {
        const wsc_feature *feature = owner_of(self, &size->targets.items[i]);
        const wsc_surface *surface = feature ? size->targets.items[i].face->surface : NULL;
        if (!surface || (surface->kind != WSC_SURFACE_CYLINDER &&
                         (is_diameter || surface->kind != WSC_SURFACE_TORUS))) {
            continue;
        }
        const char *name = is_diameter ? "Diameter" : "Radius";
        const double value = (surface->kind == WSC_SURFACE_TORUS ? surface->elementary.minor_radius
                                                                 : surface->elementary.radius) *
                             (is_diameter ? 2 : 1);
        const wsc_components *steps = &feature->series[WSC_SERIES_STEPS];
        bound(self->arena, &feature->own, name, value, size);
        bound(self->arena, feature->components[WSC_ROLE_PROFILE],
              is_diameter ? name : "CornerRadius", value, size);
        for (size_t k = 0; k < steps->count; k++) {
            bound(self->arena,
                  wsc_is_kind(&steps->items[k], WSC_KIND_CYLINDRICAL) ? &steps->items[k] : NULL,
                  name, value, size);
        }
    }
}

static owner_index index_owners(wsc_arena *arena, const wsc_procedure *procedure) {
    owner_index self = {.arena = arena};
    for (size_t i = 0; i < procedure->feature_count; i++) {
        wsc_feature *feature = procedure->features[i];
        const bool shapes =
            !wsc_has_trait(&feature->own, WSC_TRAIT_APPLIED) && feature->member_count == 0;
        for (size_t k = 0; shapes && k < feature->faces.count; k++) {
            if (feature->faces.items[k].kind == WSC_TARGET_FACE) {
                *WSC_APPEND(arena, self.owners, self.count) =
                    (face_owner){feature->faces.items[k].index, feature};
            }
        }
    }
    return self;
}

void wsc_link_tolerances(wsc_model *model, wsc_part *part) {
    wsc_tolerances *all = part->tolerances;
    const owner_index self =
        all && part->procedure ? index_owners(&model->arena, part->procedure) : (owner_index){0};
    if (self.count == 0) {
        return;
    }
    qsort(self.owners, self.count, sizeof *self.owners, compare_owners);
    for (wsc_dimension *size = all->dimensions; size < all->dimensions + all->dimension_count;
         size++) {
        give_bounds(&self, size);
        link_to_features(&self, &size->targets);
        link_to_features(&self, &size->from);
        link_to_features(&self, &size->to);
    }
    for (size_t i = 0; i < all->parameter_count; i++) {
        give_bounds(&self, &all->parameters[i]);
        link_to_features(&self, &all->parameters[i].targets);
    }
    for (size_t i = 0; i < all->geometric_count; i++) {
        link_to_features(&self, &all->geometric[i].targets);
    }
    for (size_t i = 0; i < all->finish_count; i++) {
        link_to_features(&self, &all->finishes[i].targets);
    }
    for (size_t i = 0; i < all->datum_feature_count; i++) {
        link_to_features(&self, &all->datum_features[i].targets);
    }
}

static void detach_bounds(wsc_component *component) {
    for (size_t i = 0; component && i < component->parameter_count; i++) {
        component->parameters[i].is_bounded_by_dimension = false;
    }
}

void wsc_detach_bounds(wsc_feature *feature) {
    detach_bounds(&feature->own);
    detach_bounds(feature->components[WSC_ROLE_PROFILE]);
    for (size_t i = 0; i < feature->series[WSC_SERIES_STEPS].count; i++) {
        detach_bounds(&feature->series[WSC_SERIES_STEPS].items[i]);
    }
}
