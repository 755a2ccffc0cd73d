#include "adaptor/formats/step/write/ap224/aspects.h"

#include <string.h>

static bool holds(wsc_targets targets, const char *id) {
    bool any = false;
    for (size_t i = 0; !any && i < targets.count; i++) {
        any = strcmp(targets.items[i].id, id) == 0;
    }
    return any;
}

const wsc_feature *ap224_feature_named(const ap224_part *part, const char *id) {
    const wsc_procedure *procedure = part->part->procedure;
    for (size_t i = 0; procedure && i < procedure->feature_count; i++) {
        if (strcmp(procedure->features[i]->entity.id, id) == 0) {
            return procedure->features[i];
        }
    }
    return NULL;
}

void ap224_give_geometry(const ap224_part *part, wsc_step_ref aspect, wsc_targets targets) {
    const wsc_step_refs items = ap224_geometry_of(part, targets);
    if (items.count > 0) {
        ap224_represent(part, ap224_put_property(part, aspect), "SHAPE_REPRESENTATION", "", items);
    }
}

wsc_step_ref ap224_put_occurrence(const ap224_part *part, const char *description,
                                  wsc_step_ref shape) {
    return wsc_step_instance(part->out, NULL, "SHAPE_ASPECT('',%s,%e,.F.)", description, shape);
}

void ap224_relate(const ap224_part *part, const char *name, const char *description,
                  wsc_step_ref relating, wsc_step_ref related) {
    wsc_step_instance(part->out, NULL, "FEATURE_COMPONENT_RELATIONSHIP(%s,%s,%e,%e)", name,
                      description, relating, related);
}

/* By the id, so also for a declared feature that was not retrieved. Its faces stand in for it. */
static bool is_feature(const wsc_target *target) {
    return strncmp(target->id, WSC_ID_FEATURE, strlen(WSC_ID_FEATURE)) == 0;
}

wsc_step_ref ap224_put_aspect(const ap224_part *part, const char *id, wsc_targets targets) {
    wsc_arena *arena = part->writer->scratch;
    wsc_step_refs pieces = {0};
    wsc_targets covered = {NULL, 0};
    wsc_targets rest = {NULL, 0};
    for (const wsc_target *target = targets.items; target < targets.items + targets.count;
         target++) {
        const wsc_feature *feature =
            target->kind == WSC_TARGET_FEATURE ? ap224_feature_named(part, target->id) : NULL;
        bool is_whole = feature && wsc_step_number_of(part->out, target->id);
        for (size_t i = 0; is_whole && i < feature->faces.count; i++) {
            is_whole = holds(targets, feature->faces.items[i].id);
        }
        for (size_t i = 0; is_whole && i < feature->faces.count; i++) {
            *WSC_APPEND(arena, covered.items, covered.count) = feature->faces.items[i];
        }
        ap224_add(part, &pieces, is_whole ? wsc_step_number_of(part->out, target->id) : 0);
    }
    for (const wsc_target *target = targets.items; target < targets.items + targets.count;
         target++) {
        if (!is_feature(target) && !holds(covered, target->id)) {
            *WSC_APPEND(arena, rest.items, rest.count) = *target;
        }
    }
    const size_t found = ap224_geometry_of(part, rest).count;
    if (found < rest.count || (found + pieces.count == 0 && targets.count > 0)) {
        ap224_warn_not_carried(
            part, id,
            "A tolerance applies to something that is not in the file, and is written "
            "without that.");
    }
    if (found > 0 || pieces.count == 0) {
        ap224_add(part, &pieces,
                  wsc_step_instance(part->out, NULL, "SHAPE_ASPECT('','',%e,.T.)", part->shape));
        ap224_give_geometry(part, pieces.refs[pieces.count - 1], rest);
    }
    if (pieces.count == 1) {
        return pieces.refs[0];
    }
    const wsc_step_ref all =
        wsc_step_instance(part->out, NULL, "COMPOSITE_SHAPE_ASPECT('','',%e,.T.)", part->shape);
    for (size_t i = 0; i < pieces.count; i++) {
        ap224_relate(part, "", "", all, pieces.refs[i]);
    }
    return all;
}
