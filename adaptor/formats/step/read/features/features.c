#include "adaptor/formats/step/read/features/features.h"

#include <ctype.h>
#include <string.h>

#include "adaptor/formats/step/read/context/units.h"
#include "adaptor/formats/step/read/features/agreement.h"
#include "adaptor/formats/step/read/features/sections.h"
#include "adaptor/formats/step/read/shape/placements.h"

static wsc_feature *new_feature(step_aspects *aspects, p21_instance instance, const char *code,
                                wsc_component own) {
    step_reader *reader = aspects->reader;
    wsc_feature *feature = WSC_NEW_ENTITY(reader->model, wsc_feature);
    feature->source = (wsc_origin){reader->file.entries[instance].number, 0, reader->file_number};
    feature->entity.id = step_next_id(reader, code, instance);
    feature->own = own;
    return feature;
}

wsc_feature *step_new_feature(step_aspects *aspects, p21_instance instance, wsc_kind kind) {
    p21_file *file = &aspects->reader->file;
    if (!aspects->features) {
        aspects->features = WSC_NEW_ARRAY(&file->arena, wsc_feature *, file->entry_count);
    }
    return aspects->features[instance] =
               new_feature(aspects, instance, WSC_ID_FEATURE,
                           (wsc_component){.holder = WSC_HOLDER_Feature, .kind = kind});
}

wsc_feature *step_new_base_shape(step_aspects *aspects, p21_instance instance, wsc_kind kind) {
    return new_feature(aspects, instance, WSC_ID_BASE_SHAPE,
                       (wsc_component){.holder = WSC_HOLDER_BaseShape, .kind = kind});
}

wsc_procedure *step_procedure_of(step_aspects *aspects, wsc_part *part) {
    if (!part->procedure) {
        part->procedure = WSC_NEW(step_arena(aspects), wsc_procedure);
    }
    return part->procedure;
}

void step_add_feature(step_aspects *aspects, wsc_part *part, wsc_feature *feature) {
    wsc_procedure *procedure = step_procedure_of(aspects, part);
    if (feature->own.holder == WSC_HOLDER_BaseShape) {
        procedure->base = feature;
    } else {
        *WSC_APPEND(step_arena(aspects), procedure->features, procedure->feature_count) = feature;
    }
    step_warn_if_incomplete(aspects, feature->entity.id);
    step_compare_with_shape(aspects, part, feature);
}

/* 0 for the names that any feature has, 1 for those of a family, 2 for the rest. */
static int specificity_of(const char *name, size_t size) {
    static const char *const general[] = {"CHARACTERIZED_OBJECT",
                                          "FEATURE_DEFINITION",
                                          "INSTANCED_FEATURE",
                                          "MACHINING_FEATURE",
                                          "SHAPE_ASPECT",
                                          "TRANSITION_FEATURE",
                                          "DATUM_FEATURE",
                                          "REPRESENTATION_ITEM",
                                          "GEOMETRIC_REPRESENTATION_ITEM",
                                          "SOLID_MODEL",
                                          "MODIFIED_SOLID",
                                          "EXTERNALLY_DEFINED_ITEM",
                                          NULL,
                                          "COMPOUND_FEATURE",
                                          "REPLICATE_FEATURE",
                                          "EDGE_BLENDED_SOLID",
                                          "COMPOSITE_SHAPE_ASPECT"};
    int specificity = 0;
    for (size_t i = 0; i < sizeof general / sizeof *general; i++) {
        if (!general[i]) {
            specificity++;
        } else if (strlen(general[i]) == size && memcmp(general[i], name, size) == 0) {
            return specificity;
        }
    }
    return 2;
}

const char *step_kind_name(p21_file *file, p21_instance instance) {
    char *best = wsc_arena_format(&file->model->arena, "feature");
    int best_specificity = 0;
    for (const char *name = p21_kind_of(file, instance)->name; *name != '\0';) {
        const size_t size = strcspn(name, " ");
        if (specificity_of(name, size) > best_specificity) {
            best = wsc_arena_text(&file->model->arena, name, size);
            best_specificity = specificity_of(name, size);
        }
        name += size + (name[size] == ' ');
    }
    for (char *at = best; *at != '\0'; at++) {
        *at = (char)tolower((unsigned char)*at);
    }
    return best;
}

static void move_component(wsc_arena *arena, wsc_component *component, const wsc_transform *move,
                           bool with_placement) {
    if (component->placement && with_placement) {
        wsc_set_placement(arena, component, wsc_transform_placement(move, *component->placement));
    }
    for (size_t i = 0; i < component->parameter_count; i++) {
        wsc_parameter *parameter = &component->parameters[i];
        parameter->vector = parameter->quantity == WSC_QUANTITY_POINT
                                ? wsc_transform_point(move, parameter->vector)
                                : wsc_transform_direction(move, parameter->vector);
    }
}

void step_move_feature(step_aspects *aspects, wsc_feature *feature, const wsc_transform *move,
                       bool with_placement) {
    wsc_arena *arena = step_arena(aspects);
    move_component(arena, &feature->own, move, with_placement);
    for (wsc_role role = 0; role < WSC_ROLE_COUNT; role++) {
        if (feature->components[role]) {
            move_component(arena, feature->components[role], move, true);
        }
    }
    wsc_component limit = {.placement = feature->limit};
    move_component(arena, &limit, move, true);
    feature->limit = limit.placement;
}

wsc_transform step_mapping_of(step_reader *reader, p21_instance item, p21_instance holder) {
    p21_file *file = &reader->file;
    const p21_instance map = p21_follow(file, item, P21_MAPPED_ITEM, 0);
    reader->units = step_units_of(reader, p21_follow(file, map, P21_REPRESENTATION_MAP, 1));
    const wsc_transform origin =
        step_transform(reader, p21_follow(file, map, P21_REPRESENTATION_MAP, 0));
    const wsc_transform back = wsc_transform_invert(&origin);
    reader->units = step_units_of(reader, holder);
    const wsc_transform target = step_transform(reader, p21_follow(file, item, P21_MAPPED_ITEM, 1));
    return wsc_transform_compose(&target, &back);
}

void step_read_features(step_aspects *aspects) {
    step_read_histories(aspects);
    step_read_stock(aspects);
    step_read_machining_features(aspects);
    step_read_hole_occurrences(aspects);
    if (aspects->features || aspects->root->part->procedure) {
        step_read_unclaimed_faces(aspects);
    }
}
