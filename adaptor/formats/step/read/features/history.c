/* Construction history, after Part 55: each solid is made from an earlier one, and a sequence lists
 * them. Here the history is laid out as one list of features. */
#include "adaptor/formats/step/read/context/units.h"
#include "adaptor/formats/step/read/features/outlines.h"
#include "adaptor/formats/step/read/features/parameters.h"
#include "adaptor/formats/step/read/product/contents.h"
#include "adaptor/formats/step/read/shape/placements.h"

typedef struct {
    p21_instance solid;
    wsc_boolean_operation operation; /* NONE for a modification */
} entry;

typedef struct {
    step_aspects *aspects;
    wsc_part *part;
    bool *is_listed; /* by instance */
    entry *entries;  /* the last first */
    size_t count;
} history;

static p21_instance unwrapped(p21_file *file, p21_instance solid) {
    return p21_is(file, solid, P21_CSG_SOLID) ? p21_follow(file, solid, P21_CSG_SOLID, 0) : solid;
}

static bool has_history(const p21_file *file, p21_instance solid) {
    return p21_is(file, solid, P21_MODIFIED_SOLID) || p21_is(file, solid, P21_BOOLEAN_RESULT);
}

static void list_predecessors(history *self, p21_instance solid) {
    p21_file *file = &self->aspects->reader->file;
    for (solid = unwrapped(file, solid); solid && !self->is_listed[solid];) {
        self->is_listed[solid] = true;
        entry found = {solid, WSC_BOOLEAN_ADD};
        p21_record record;
        p21_read(file, solid, P21_NONE, &record);
        solid = 0;
        if (record.kind->place[P21_MODIFIED_SOLID]) {
            found.operation = WSC_BOOLEAN_NONE;
            solid = p21_reference_at(&record, P21_MODIFIED_SOLID, 1);
        } else if (record.kind->place[P21_BOOLEAN_RESULT]) {
            const p21_value operation = p21_attribute(&record, P21_BOOLEAN_RESULT, 0);
            found.operation = p21_is_enumeration(operation, "UNION")        ? WSC_BOOLEAN_ADD
                              : p21_is_enumeration(operation, "DIFFERENCE") ? WSC_BOOLEAN_REMOVE
                                                                            : WSC_BOOLEAN_INTERSECT;
            const p21_instance operand =
                unwrapped(file, p21_reference_at(&record, P21_BOOLEAN_RESULT, 2));
            /* An operand with a history of its own has no place in one list. */
            found.solid = has_history(file, operand) || !operand ? found.solid : operand;
            self->is_listed[found.solid] = true;
            solid = p21_reference_at(&record, P21_BOOLEAN_RESULT, 1);
        }
        *WSC_APPEND(&file->arena, self->entries, self->count) = found;
        solid = unwrapped(file, solid);
    }
    p21_warn_of_problem(file, "A construction history is incomplete");
}

static wsc_placement placement_at(step_reader *reader, const p21_record *record, p21_type type,
                                  unsigned index) {
    return step_placement(reader, p21_reference_at(record, type, index));
}

/* A block or a cylinder: the stock, or a profile that is extruded. */
static wsc_feature *read_primitive(step_aspects *aspects, const p21_record *record, bool is_base) {
    wsc_arena *arena = step_arena(aspects);
    const bool is_block = record->kind->place[P21_BLOCK] != 0;
    const p21_type type = is_block ? P21_BLOCK : P21_RIGHT_CIRCULAR_CYLINDER;
    wsc_feature *feature = is_base
                               ? step_new_base_shape(aspects, record->instance,
                                                     is_block ? WSC_KIND_BLOCK : WSC_KIND_CYLINDER)
                               : step_new_feature(aspects, record->instance, WSC_KIND_EXTRUSION);
    wsc_component *section =
        is_base ? &feature->own
                : wsc_add_component(arena, feature, WSC_ROLE_PROFILE,
                                    is_block ? WSC_KIND_RECTANGULAR : WSC_KIND_CIRCULAR);
    wsc_placement placement = placement_at(aspects->reader, record, type, 0);
    step_add_attribute(aspects, &feature->own, is_base ? "Length" : "Depth", record,
                       p21_attribute(record, type, is_block ? 3 : 1), 1);
    if (is_block) {
        const double x = step_add_attribute(aspects, section, is_base ? "Width" : "Length", record,
                                            p21_attribute(record, type, 1), 1);
        const double y = step_add_attribute(aspects, section, is_base ? "Height" : "Width", record,
                                            p21_attribute(record, type, 2), 1);
        const wsc_transform corner = wsc_transform_of(&placement);
        placement.location = wsc_transform_point(&corner, (wsc_vec3){x / 2, y / 2, 0});
    } else {
        step_add_attribute(aspects, section, "Diameter", record, p21_attribute(record, type, 2), 2);
    }
    wsc_set_placement(arena, &feature->own, placement);
    return feature;
}

/* Trimming by lengths moves the ends; other trim conditions are not modelled. */
static bool read_extent(step_aspects *aspects, const p21_record *record, p21_type type,
                        wsc_feature *feature) {
    const p21_type trims = P21_EXTRUDED_FACE_SOLID_WITH_TRIM_CONDITIONS;
    p21_value depth = p21_attribute(record, type, 1);
    if (record->kind->place[trims]) {
        const p21_value ends[] = {p21_attribute(record, trims, 0), p21_attribute(record, trims, 1)};
        for (unsigned i = 0; i < 2; i++) {
            if (*ends[i] == '#' ||
                p21_is_enumeration(p21_attribute(record, trims, 2 + i), "THROUGH_ALL")) {
                return false;
            }
        }
        if (p21_real(record, ends[0]) != 0 && p21_real(record, ends[1]) != 0) {
            return false;
        }
        depth = ends[p21_real(record, ends[0]) == 0];
    }
    step_add_attribute(aspects, &feature->own, "Depth", record, depth, 1);
    return !record->kind->place[P21_EXTRUDED_FACE_SOLID_WITH_MULTIPLE_DRAFT_ANGLES];
}

static wsc_feature *read_sweep(step_aspects *aspects, const p21_record *record) {
    step_reader *reader = aspects->reader;
    wsc_arena *arena = step_arena(aspects);
    const uint8_t *is = record->kind->place;
    const p21_type extruded =
        is[P21_EXTRUDED_FACE_SOLID] ? P21_EXTRUDED_FACE_SOLID : P21_EXTRUDED_AREA_SOLID;
    const p21_type revolved =
        is[P21_REVOLVED_FACE_SOLID] ? P21_REVOLVED_FACE_SOLID : P21_REVOLVED_AREA_SOLID;
    wsc_feature *feature = step_new_feature(
        aspects, record->instance, is[extruded] ? WSC_KIND_EXTRUSION : WSC_KIND_REVOLUTION);
    wsc_component *profile =
        wsc_add_component(arena, feature, WSC_ROLE_PROFILE, WSC_KIND_CLOSED_PATH);
    profile->outline_in_part = true;
    step_add_outline(
        aspects, feature, profile,
        p21_reference_at(
            record, is[P21_SWEPT_FACE_SOLID] ? P21_SWEPT_FACE_SOLID : P21_SWEPT_AREA_SOLID, 0));
    bool is_modelled = !is[P21_REVOLVED_FACE_SOLID_WITH_TRIM_CONDITIONS];
    if (is[extruded]) {
        wsc_set_vector(arena, wsc_add_component(arena, feature, WSC_ROLE_PATH, WSC_KIND_LINEAR),
                       "Direction", step_direction(reader, p21_reference_at(record, extruded, 0)));
        is_modelled = read_extent(aspects, record, extruded, feature);
    } else {
        wsc_set_placement(arena, &feature->own, placement_at(reader, record, revolved, 0));
        step_add_attribute(aspects, &feature->own, "Angle", record,
                           p21_attribute(record, revolved, 1), 1);
    }
    if (is[P21_EXTRUDED_FACE_SOLID_WITH_DRAFT_ANGLE]) {
        step_add_attribute(
            aspects, wsc_add_component(arena, feature, WSC_ROLE_TAPER, WSC_KIND_ANGLE), "Angle",
            record, p21_attribute(record, P21_EXTRUDED_FACE_SOLID_WITH_DRAFT_ANGLE, 0), 1);
    }
    if (!is_modelled) {
        wsc_set_kind_text(&feature->own, step_kind_name(record->file, record->instance));
    }
    return feature;
}

wsc_feature *step_read_unmodelled(step_aspects *aspects, const p21_record *record) {
    wsc_arena *arena = step_arena(aspects);
    wsc_feature *feature = step_new_feature(aspects, record->instance, WSC_KIND_NONE);
    wsc_set_kind_text(&feature->own, step_kind_name(record->file, record->instance));
    for (unsigned i = 0; i < record->count; i++) {
        const char first = *p21_untyped(record->attributes[i]);
        if ((first >= '0' && first <= '9') || first == '-' || first == '+') {
            const wsc_parameter number = {
                .name = wsc_arena_format(arena, "attribute %u, in the file's units", i + 1),
                .quantity = WSC_QUANTITY_NUMBER,
                .value = p21_real(record, record->attributes[i])};
            wsc_add_parameter(arena, &feature->own, NULL, number);
        }
    }
    return feature;
}

static wsc_feature *read_entry(const history *self, entry step) {
    step_aspects *aspects = self->aspects;
    const wsc_procedure *so_far = self->part->procedure;
    const bool is_first = !so_far || (!so_far->base && so_far->feature_count == 0);
    p21_record record;
    p21_read(&aspects->reader->file, step.solid, P21_NONE, &record);
    const uint8_t *is = record.kind->place;
    wsc_feature *feature = NULL;
    if (step.operation == WSC_BOOLEAN_NONE) {
        feature = step_read_modification(aspects, &record);
    } else if (is[P21_BLOCK] || is[P21_RIGHT_CIRCULAR_CYLINDER]) {
        feature = read_primitive(aspects, &record, is_first);
    } else if (is[P21_EXTRUDED_FACE_SOLID] || is[P21_EXTRUDED_AREA_SOLID] ||
               is[P21_REVOLVED_FACE_SOLID] || is[P21_REVOLVED_AREA_SOLID]) {
        feature = read_sweep(aspects, &record);
    } else if (is[P21_MANIFOLD_SOLID_BREP]) {
        feature = is_first ? step_new_base_shape(aspects, step.solid, WSC_KIND_EXPLICIT)
                           : step_new_feature(aspects, step.solid, WSC_KIND_PROTRUSION);
        feature->body = step_body(aspects, step.solid);
    } else {
        feature = step_read_unmodelled(aspects, &record);
    }
    feature->operation = step.operation;
    feature->entity.name = step_item_name(&record);
    return feature;
}

static bool is_solid(const p21_file *file, p21_instance item) {
    return step_is_procedural(file, item) || p21_is(file, item, P21_MANIFOLD_SOLID_BREP);
}

static void read_history(history *self, p21_instance item) {
    p21_file *file = &self->aspects->reader->file;
    const p21_type type = P21_PROCEDURAL_REPRESENTATION_SEQUENCE;
    p21_record sequence;
    p21_read(file, item, P21_NONE, &sequence);
    p21_instance *elements = NULL;
    size_t count = 0;
    for (p21_value at = p21_is(file, item, type)
                            ? p21_first(&sequence, p21_attribute(&sequence, type, 0))
                            : NULL;
         at; at = p21_next(at)) {
        *WSC_APPEND(&file->arena, elements, count) = p21_reference(&sequence, at);
    }
    if (!p21_is(file, item, type)) {
        list_predecessors(self, item);
    }
    /* From the last back, so that an operand is met in its operation first. */
    while (count > 0) {
        const p21_instance element = elements[--count];
        if (is_solid(file, element) && !p21_is(file, element, type)) {
            list_predecessors(self, element);
        }
    }
    while (self->count > 0) {
        step_add_feature(self->aspects, self->part, read_entry(self, self->entries[--self->count]));
    }
    const p21_value suppressed = p21_attribute(&sequence, type, 1);
    for (p21_value at = *suppressed == '(' ? p21_first(&sequence, suppressed) : NULL; at;
         at = p21_next(at)) {
        p21_instance solid = p21_reference(&sequence, at);
        if (p21_is(file, solid, P21_BOOLEAN_RESULT) && !step_feature_at(self->aspects, solid)) {
            solid = unwrapped(file, p21_follow(file, solid, P21_BOOLEAN_RESULT, 2));
        }
        if (step_feature_at(self->aspects, solid)) {
            step_feature_at(self->aspects, solid)->suppressed = true;
        }
    }
    p21_warn_of_problem(file, "A construction history is incomplete");
}

void step_read_histories(step_aspects *aspects) {
    step_reader *reader = aspects->reader;
    history self = {.aspects = aspects};
    for (size_t i = 0; i < reader->history_count; i++) {
        const step_shape *found = &reader->histories[i];
        if (!self.is_listed || found->part != self.part) {
            self.part = found->part;
            self.is_listed = WSC_NEW_ARRAY(&reader->file.arena, bool, reader->file.entry_count);
        }
        self.entries = NULL;
        reader->units = found->units;
        read_history(&self, found->item);
    }
}
