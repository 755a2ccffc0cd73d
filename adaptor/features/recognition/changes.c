#include "adaptor/features/recognition/changes.h"

#include "adaptor/features/comparison.h"
#include "adaptor/features/recognition/recognition.h"

typedef struct {
    wsc_arena *arena;
    wsc_changes changes;
    /* By entity index. */
    const wsc_feature **original_at;
    bool *is_known;   /* a face that the document gives to a feature, or calls unclaimed */
    bool *is_touched; /* a face or an edge that will go */
    bool *is_chosen;  /* a feature to build */
} comparison;

#define EACH_FACE(target, targets)                                                                 \
    for (const wsc_target *(target) = (targets).items;                                             \
         (target) < (targets).items + (targets).count; (target)++)                                 \
        if ((target)->face)

/* Whether any edge of the faces is marked already. With `touches`, marks them all. */
static bool visit_edges(comparison *self, wsc_targets faces, bool touches) {
    bool any = false;
    EACH_FACE(target, faces) {
        for (size_t i = 0; i < target->face->bound_count; i++) {
            const wsc_loop *loop = target->face->bounds[i].loop;
            for (size_t k = 0; loop->kind == WSC_LOOP_EDGES && k < loop->edges.count; k++) {
                bool *is_touched = &self->is_touched[loop->edges.items[k].edge->entity.index];
                any |= *is_touched;
                *is_touched |= touches;
            }
        }
    }
    return any;
}

static void close_faces(comparison *self, wsc_targets faces) {
    wsc_targets *all = &self->changes.to_close;
    EACH_FACE(target, faces) {
        if (!self->is_touched[target->index]) {
            self->is_touched[target->index] = true;
            *WSC_APPEND(self->arena, all->items, all->count) = *target;
        }
    }
    visit_edges(self, faces, true);
}

static bool shapes_faces(const wsc_feature *feature) {
    return feature->member_count == 0 && !wsc_has_trait(&feature->own, WSC_TRAIT_APPLIED);
}

static void choose(comparison *self, const wsc_feature *feature) {
    self->is_chosen[feature->entity.index] = true;
    if (shapes_faces(feature)) {
        close_faces(self, feature->faces);
    }
}

static void compare_features(comparison *self, const wsc_procedure *given) {
    for (size_t i = 0; i < given->feature_count; i++) {
        const wsc_feature *feature = given->features[i];
        const wsc_feature *original = NULL;
        EACH_FACE(target, feature->faces) {
            self->is_known[target->index] |= shapes_faces(feature);
            original = original ? original : self->original_at[target->index];
        }
        if (wsc_is_listed_pattern(feature) || wsc_are_same_features(feature, original)) {
            self->changes.unchanged_count++;
        } else {
            self->changes.first = self->changes.first ? self->changes.first : feature;
            choose(self, feature);
        }
    }
}

static void close_removed(comparison *self, const wsc_procedure *given) {
    EACH_FACE(target, given->unclaimed) {
        self->is_known[target->index] = true;
    }
    const wsc_procedure *original = self->changes.original;
    for (size_t i = 0; i < original->feature_count; i++) {
        bool is_known = !shapes_faces(original->features[i]);
        EACH_FACE(target, original->features[i]->faces) {
            is_known |= self->is_known[target->index];
        }
        if (!is_known) {
            close_faces(self, original->features[i]->faces);
        }
    }
}

/* A blend goes with the faces that it joins, and a boss with the floor that it stands on. */
static void choose_dependents(comparison *self, const wsc_procedure *given) {
    for (bool is_growing = true; is_growing;) {
        is_growing = false;
        for (size_t i = 0; i < given->feature_count; i++) {
            const wsc_feature *feature = given->features[i];
            if (!self->is_chosen[feature->entity.index] &&
                (wsc_is_transition(feature) || wsc_is_kind(&feature->own, WSC_KIND_BOSS)) &&
                visit_edges(self, feature->faces, false)) {
                choose(self, feature);
                is_growing = true;
            }
        }
    }
}

wsc_changes wsc_find_changes(wsc_model *model, const wsc_part *part) {
    const wsc_procedure *given = part->procedure;
    wsc_procedure *original = wsc_recognized_procedure(model, part);
    if (!original) {
        return (wsc_changes){0};
    }
    wsc_arena *arena = &model->arena;
    comparison self = {
        arena,
        {original, .changes_base = !wsc_are_same_features(given->base, original->base)},
        WSC_NEW_ARRAY(arena, const wsc_feature *, model->entity_count),
        WSC_NEW_ARRAY(arena, bool, model->entity_count),
        WSC_NEW_ARRAY(arena, bool, model->entity_count),
        WSC_NEW_ARRAY(arena, bool, model->entity_count)};
    for (size_t i = 0; i < original->feature_count; i++) {
        EACH_FACE(target, original->features[i]->faces) {
            if (shapes_faces(original->features[i])) {
                self.original_at[target->index] = original->features[i];
            }
        }
    }
    compare_features(&self, given);
    close_removed(&self, given);
    choose_dependents(&self, given);
    wsc_procedure *to_build = &self.changes.to_build;
    for (size_t i = 0; i < given->feature_count; i++) {
        /* A listed pattern builds nothing, but warns if it no longer describes its members. */
        if (self.is_chosen[given->features[i]->entity.index] ||
            wsc_is_listed_pattern(given->features[i])) {
            *WSC_APPEND(arena, to_build->features, to_build->feature_count) = given->features[i];
        }
    }
    return self.changes;
}

void wsc_find_faces_again(wsc_model *model, const wsc_part *part) {
    wsc_procedure *given = part->procedure;
    const wsc_procedure *found = wsc_recognized_procedure(model, part);
    given->unclaimed = found && given->unclaimed.count > 0 ? found->unclaimed : (wsc_targets){0};
    for (size_t i = 0; i < given->feature_count; i++) {
        wsc_feature *feature = given->features[i];
        feature->faces = (wsc_targets){0};
        for (size_t k = 0; found && feature->faces.count == 0 && k < found->feature_count; k++) {
            if (wsc_are_same_features(feature, found->features[k])) {
                feature->faces = found->features[k]->faces;
            }
        }
    }
}
