#include "adaptor/replay/replay.h"

#include "adaptor/features/pmi_links.h"
#include "adaptor/features/recognition/changes.h"
#include "adaptor/model/counts.h"
#include "adaptor/model/placing.h"
#include "adaptor/occt/replay/replay.h"

bool wsc_restore_features(wsc_reading *reading, wsc_fault *fault) {
    const wsc_part_list parts = wsc_list_parts(&reading->model, &reading->model.arena);
    bool restored = true;
    for (size_t i = 0; restored && i < parts.count; i++) {
        if (parts.parts[i]->procedure) {
            restored =
                wsc_kernel_restore_features(wsc_reading_kernel(reading), parts.parts[i], fault);
        }
    }
    return restored;
}

/* A replay replaces the faces that tolerances are on. Bounds of parameters and general notes stay.
 */
static void drop_tolerances(wsc_model *model, wsc_part *part) {
    wsc_tolerances *all = part->tolerances;
    wsc_tolerances kept = {.notes = all->notes};
    for (size_t i = 0; i < all->note_count; i++) {
        if (all->notes[i].targets.count == 0) {
            kept.notes[kept.note_count++] = all->notes[i];
        }
    }
    if (all->dimension_count + all->geometric_count + all->datum_count + all->finish_count +
            all->note_count >
        kept.note_count) {
        wsc_warn(model, WSC_WARNING_NOT_CARRIED, (wsc_place){part->entity.id, 0},
                 "A replay makes new faces, so the tolerances on the old ones are not written. The "
                 "bounds of parameters are.");
    }
    *all = kept;
    for (size_t i = 0; i < part->procedure->feature_count; i++) {
        wsc_detach_bounds(part->procedure->features[i]);
    }
}

static bool replace_shape(wsc_kernel *kernel, wsc_part *part, wsc_procedure *steps,
                          wsc_fault *fault) {
    const wsc_colour *colour = NULL;
    size_t kept = 0;
    for (size_t i = 0; i < part->item_count; i++) {
        const wsc_item item = part->items[i];
        if (item.kind > WSC_ITEM_SHELL || item.supplemental) {
            part->items[kept++] = item;
        } else if (!colour) {
            colour = wsc_item_entity(&item)->colour;
        }
    }
    part->item_count = kept;
    part->entity.colour = part->entity.colour ? part->entity.colour : colour;
    wsc_procedure *whole = part->procedure;
    part->procedure = steps;
    const bool replayed = wsc_kernel_replay(kernel, part, fault);
    part->procedure = whole;
    return replayed;
}

/* Recognised features may not cover the whole shape, also when read from a file written from them.
 */
static bool is_from_recognition(const wsc_procedure *procedure, const wsc_changes *changes) {
    bool is_so =
        procedure->unclaimed.count > 0 || 2 * changes->unchanged_count > procedure->feature_count;
    for (size_t i = 0; i < procedure->feature_count; i++) {
        is_so |= procedure->features[i]->recognized;
    }
    return is_so && changes->original;
}

static bool builds_anything(const wsc_changes *changes) {
    bool any = changes->to_close.count > 0;
    for (size_t i = 0; i < changes->to_build.feature_count; i++) {
        const wsc_feature *feature = changes->to_build.features[i];
        any |= !wsc_is_listed_pattern(feature);
    }
    return any;
}

/* Uses the explicit shape as the stock, with the old faces of the changed features closed over. */
static bool change_shape(wsc_model *model, wsc_kernel *kernel, wsc_part *part, wsc_changes *changes,
                         wsc_fault *fault) {
    const wsc_place place = {part->entity.id, 0};
    if (changes->changes_base) {
        return wsc_fail_at(fault, WSC_FAULT_FEATURE_FAILED, place,
                           "The BaseShape cannot be changed: the features do not describe the "
                           "whole part, so it cannot be built from its stock.");
    }
    wsc_warn(model, WSC_WARNING_NOT_RECOGNIZED, place,
             "The features do not describe the whole part. So its shape is kept, and only the "
             "features that were changed are built anew.");
    if (!builds_anything(changes)) {
        return true;
    }
    wsc_feature *base = WSC_NEW_ENTITY(model, wsc_feature);
    base->entity.id = part->entity.id;
    base->own = (wsc_component){WSC_HOLDER_BaseShape, .kind = WSC_KIND_EXPLICIT};
    if (!wsc_kernel_close_faces(kernel, part, changes->to_close, base)) {
        const wsc_feature *first = changes->first;
        return wsc_fail_at(fault, WSC_FAULT_FEATURE_FAILED,
                           first ? (wsc_place){first->entity.id, first->line} : place,
                           "%.64s cannot be changed: the features do not describe the whole part, "
                           "and the faces around the change do not close over its old place.",
                           first ? first->entity.id : "The part");
    }
    changes->to_build.base = base;
    return replace_shape(kernel, part, &changes->to_build, fault);
}

static const wsc_solid *first_solid(const wsc_part *part) {
    for (size_t i = 0; i < part->item_count; i++) {
        if (part->items[i].kind == WSC_ITEM_SOLID && !part->items[i].supplemental) {
            return part->items[i].solid;
        }
    }
    return NULL;
}

static bool build_part(wsc_model *model, wsc_kernel *kernel, wsc_part *part, wsc_fault *fault) {
    const bool is_partial = part->procedure->unclaimed.count > 0;
    wsc_changes changes = wsc_find_changes(model, part);
    if (is_from_recognition(part->procedure, &changes) && first_solid(part) &&
        (is_partial || !wsc_kernel_is_made_by(part, changes.original))) {
        return change_shape(model, kernel, part, &changes, fault);
    }
    if (is_partial) {
        wsc_warn(model, WSC_WARNING_FEATURE_DOUBTFUL, (wsc_place){part->entity.id, 0},
                 "The part is built without what its UnclaimedFaces were. To keep that, send its "
                 "solid too.");
    }
    return replace_shape(kernel, part, part->procedure, fault);
}

static bool replay_part(wsc_model *model, wsc_kernel *kernel, wsc_part *part, bool keeps_features,
                        wsc_fault *fault) {
    const wsc_solid *before = first_solid(part);
    if (!build_part(model, kernel, part, fault)) {
        return false;
    }
    if (keeps_features && first_solid(part) != before) {
        wsc_find_faces_again(model, part);
        if (part->tolerances) {
            drop_tolerances(model, part);
        }
    }
    return true;
}

bool wsc_replay_parts(wsc_model *model, bool always, bool keeps_features, wsc_fault *fault) {
    const wsc_part_list parts = wsc_list_parts(model, &model->arena);
    wsc_kernel *kernel = NULL;
    bool replayed = true;
    for (size_t i = 0; replayed && i < parts.count; i++) {
        wsc_part *part = parts.parts[i];
        if (part->procedure && (always || !wsc_has_explicit_shape(part))) {
            kernel = kernel ? kernel : wsc_kernel_open(model);
            replayed = replay_part(model, kernel, part, keeps_features, fault);
        }
    }
    if (!kernel) {
        return !always || wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                                   "Replay is asked for, but the Part has no "
                                   "ProceduralShapeRepresentation. Retrieve it with its Features.");
    }
    wsc_kernel_close(kernel);
    return replayed;
}

void wsc_warn_of_partial_features(wsc_model *model) {
    const wsc_part_list parts = wsc_list_parts(model, &model->arena);
    for (size_t i = 0; i < parts.count; i++) {
        const wsc_part *part = parts.parts[i];
        const wsc_procedure *procedure = part->procedure;
        if (!procedure || procedure->feature_count == 0 || !procedure->features[0]->recognized) {
            continue;
        }
        if (procedure->unclaimed.count > 0 ||
            (first_solid(part) && !wsc_kernel_is_made_by(part, part->procedure))) {
            wsc_warn(model, WSC_WARNING_NOT_RECOGNIZED, (wsc_place){part->entity.id, 0},
                     "The stock and the features do not make exactly the shape that is written "
                     "with them.");
        }
    }
}
