/* AP242's holes: one definition, and an occurrence wherever it is drilled. The kinds share their
 * first and last attributes, and the attributes between are told apart by the types that they refer
 * to. */
#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/part21/users.h"
#include "adaptor/formats/step/read/features/parameters.h"
#include "adaptor/formats/step/read/tolerances/measures.h"
#include "adaptor/measure/span.h"

enum {
    /* depth, its tolerance, diameter, its tolerance; and through_hole */
    BORE_ATTRIBUTES = 4,
    FIRST_OWN_ATTRIBUTE = 2,
    DEFINITION_OF_OCCURRENCE = 4
};

static p21_instance instance_at(const p21_record *record, unsigned index) {
    return index < record->count && *record->attributes[index] == '#'
               ? p21_reference(record, record->attributes[index])
               : 0;
}

/* The measure at `index`, with the tolerance that follows it. */
static wsc_parameter toleranced(step_reader *reader, const p21_record *record, unsigned index) {
    p21_file *file = &reader->file;
    wsc_parameter parameter = step_measured_parameter(reader, instance_at(record, index));
    const p21_instance tolerance = instance_at(record, index + 1);
    p21_record range;
    p21_read(file, tolerance, P21_NONE, &range);
    if (p21_is(file, tolerance, P21_TOLERANCE_VALUE)) {
        parameter.lower_bound = step_measure_at(reader, &range, P21_TOLERANCE_VALUE, 0);
        parameter.upper_bound = step_measure_at(reader, &range, P21_TOLERANCE_VALUE, 1);
    } else if (p21_is(file, tolerance, P21_LIMITS_AND_FITS)) {
        const char *letter = p21_text_at(&range, P21_LIMITS_AND_FITS, 0);
        const char *grade = p21_text_at(&range, P21_LIMITS_AND_FITS, 2);
        parameter.fit =
            wsc_arena_format(&file->model->arena, "%s%s", letter ? letter : "", grade ? grade : "");
    }
    return parameter;
}

static void read_size(step_aspects *aspects, const p21_record *record, unsigned index,
                      wsc_component *component, const char *name) {
    if (instance_at(record, index)) {
        wsc_parameter size = toleranced(aspects->reader, record, index);
        size.name = name;
        if (p21_ok(record->file)) {
            wsc_add_parameter(step_arena(aspects), component, name, size);
        }
    }
}

static void read_bore(step_aspects *aspects, const p21_record *record, unsigned first,
                      wsc_component *component) {
    read_size(aspects, record, first + 2, component, "Diameter");
    read_size(aspects, record, first, component, "Depth");
}

static void read_counterbore(step_aspects *aspects, p21_instance instance, wsc_feature *hole) {
    p21_record record;
    if (p21_read(&aspects->reader->file, instance, P21_EXPLICIT_ROUND_HOLE, &record)) {
        wsc_component *step =
            wsc_extend_series(step_arena(aspects), hole, WSC_SERIES_STEPS, WSC_KIND_CYLINDRICAL);
        read_bore(aspects, &record, FIRST_OWN_ATTRIBUTE, step);
        read_size(aspects, &record, FIRST_OWN_ATTRIBUTE + BORE_ATTRIBUTES + 1, step,
                  "spotface radius");
    }
}

static void read_steps(step_aspects *aspects, const p21_record *record, unsigned end,
                       wsc_feature *hole) {
    p21_file *file = record->file;
    wsc_arena *arena = step_arena(aspects);
    wsc_component cone = {.holder = WSC_HOLDER_HoleStep, .kind = WSC_KIND_CONICAL};
    for (unsigned i = FIRST_OWN_ATTRIBUTE; i < end; i++) {
        const p21_instance other = instance_at(record, i);
        if (*record->attributes[i] == '(') {
            P21_EACH(value, record, record->attributes[i]) {
                read_counterbore(aspects, p21_reference(record, value), hole);
            }
        } else if (p21_is(file, other, P21_EXPLICIT_ROUND_HOLE)) {
            read_counterbore(aspects, other, hole);
        } else if (p21_is(file, other, P21_MEASURE_WITH_UNIT)) {
            const bool is_angle =
                step_measured_parameter(aspects->reader, other).quantity == WSC_QUANTITY_ANGLE;
            read_size(aspects, record, i, &cone, is_angle ? "Angle" : "Diameter");
        }
    }
    if (cone.parameter_count > 0) {
        *wsc_extend_series(arena, hole, WSC_SERIES_STEPS, WSC_KIND_NONE) = cone;
    }
}

static void read_bottom(step_aspects *aspects, p21_instance definition, bool is_through,
                        wsc_feature *hole) {
    p21_file *file = &aspects->reader->file;
    const p21_type type = P21_ROUND_HOLE_BOTTOM_CONDITION;
    const p21_instances conditions = p21_users(file, definition, type, 2);
    wsc_component *bottom = wsc_add_component(step_arena(aspects), hole, WSC_ROLE_BOTTOM,
                                              is_through ? WSC_KIND_THROUGH : WSC_KIND_FLAT);
    p21_record record;
    if (is_through || conditions.count == 0 ||
        !p21_read(file, conditions.items[0], type, &record)) {
        return;
    }
    const char *term = step_term(file, p21_attribute(&record, type, 1));
    if (term) {
        wsc_set_kind_text(bottom, term);
    }
    for (unsigned i = 0; i < record.count; i++) {
        if (p21_is(file, instance_at(&record, i), P21_MEASURE_WITH_UNIT)) {
            const bool is_angle =
                toleranced(aspects->reader, &record, i).quantity == WSC_QUANTITY_ANGLE;
            const char *name = wsc_is_kind(bottom, WSC_KIND_CONICAL)
                                   ? (is_angle ? "TipAngle" : "TipRadius")
                               : is_angle                                       ? "Angle"
                               : wsc_is_kind(bottom, WSC_KIND_SPHERICAL)        ? "Radius"
                               : wsc_is_kind(bottom, WSC_KIND_FLAT_WITH_RADIUS) ? "CornerRadius"
                                                                                : "FinalDiameter";
            read_size(aspects, &record, i, bottom, name);
        }
    }
}

static bool read_mapping(step_aspects *aspects, p21_instance occurrence, wsc_transform *move) {
    p21_file *file = &aspects->reader->file;
    const p21_type type = P21_ITEM_IDENTIFIED_REPRESENTATION_USAGE;
    const p21_instances usages = p21_users(file, occurrence, type, 2);
    for (size_t i = 0; i < usages.count; i++) {
        p21_record usage;
        p21_read(file, usages.items[i], type, &usage);
        p21_value value = p21_untyped(p21_attribute(&usage, type, 4));
        value = *value == '(' ? p21_first(&usage, value) : value;
        const p21_instance item = value ? p21_reference(&usage, value) : 0;
        if (p21_is(file, item, P21_MAPPED_ITEM)) {
            *move = step_mapping_of(aspects->reader, item, p21_optional(&usage, type, 3));
            return true;
        }
    }
    return false;
}

static wsc_feature_form form_of(const p21_record *definition) {
    const uint8_t *is = definition->kind->place;
    return is[P21_SPOTFACE_HOLE_DEFINITION]       ? WSC_FORM_SPOTFACE
           : is[P21_COUNTERBORE_HOLE_DEFINITION]  ? WSC_FORM_COUNTERBORE
           : is[P21_COUNTERSINK_HOLE_DEFINITION]  ? WSC_FORM_COUNTERSUNK
           : is[P21_COUNTERDRILL_HOLE_DEFINITION] ? WSC_FORM_COUNTERDRILL
                                                  : WSC_FORM_NONE;
}

/* A through hole has no depth of its own, and would go on through any wall behind it. */
static void take_depth_from_faces(wsc_arena *arena, wsc_feature *hole) {
    const wsc_placement *frame = hole->own.placement;
    double depth = 0;
    for (size_t i = 0; frame && i < hole->faces.count; i++) {
        const wsc_interval over =
            wsc_span_of(hole->faces.items[i].face, frame->location, frame->axis, wsc_no_interval());
        depth = over.high > depth ? over.high : depth;
    }
    if (depth > 0) {
        wsc_set_value(arena, &hole->own, "Depth", depth);
    }
}

static void read_occurrence(step_aspects *aspects, p21_instance instance) {
    p21_file *file = &aspects->reader->file;
    p21_record occurrence;
    p21_record record;
    p21_read(file, instance, P21_NONE, &occurrence);
    const p21_instance definition = instance_at(&occurrence, DEFINITION_OF_OCCURRENCE);
    p21_read(file, definition, P21_NONE, &record);
    const wsc_feature_form form = form_of(&record);
    if ((!form && !record.kind->place[P21_EXPLICIT_ROUND_HOLE]) || record.kind->complex ||
        record.count <= FIRST_OWN_ATTRIBUTE + BORE_ATTRIBUTES) {
        p21_flag(file, P21_MALFORMED, instance, "has no definition of a hole that can be read");
        p21_warn_of_problem(file, "A feature is left out");
        return;
    }
    wsc_feature *hole =
        step_new_feature(aspects, instance, form ? WSC_KIND_COMPOSITE_HOLE : WSC_KIND_ROUND_HOLE);
    hole->form = form;
    hole->entity.name = p21_text_at(&occurrence, P21_SHAPE_ASPECT, 0);
    hole->entity.name =
        hole->entity.name ? hole->entity.name : p21_text(file, record.attributes[0]);
    hole->faces = step_faces_of(aspects, instance);
    const unsigned bore = form ? record.count - 1 - BORE_ATTRIBUTES : FIRST_OWN_ATTRIBUTE;
    read_bore(aspects, &record, bore, &hole->own);
    read_steps(aspects, &record, bore, hole);
    read_bottom(aspects, definition, p21_is_enumeration(record.attributes[record.count - 1], "T"),
                hole);
    for (unsigned i = FIRST_OWN_ATTRIBUTE; i < record.count; i++) {
        step_read_representation(aspects, instance_at(&record, i), hole, &hole->own, false);
    }
    wsc_transform move;
    if (read_mapping(aspects, instance, &move)) {
        step_move_feature(aspects, hole, &move, true);
    } else {
        wsc_warn(file->model, WSC_WARNING_PLACEMENT_ASSUMED, p21_place(file, instance),
                 "An occurrence of a hole has no placement, and has that of its definition.");
    }
    take_depth_from_faces(step_arena(aspects), hole);
    step_add_feature(aspects, step_part_of(aspects, instance), hole);
}

void step_read_hole_occurrences(step_aspects *aspects) {
    p21_file *file = &aspects->reader->file;
    const p21_instances all = p21_all(file, P21_SHAPE_ASPECT_OCCURRENCE);
    for (size_t i = 0; i < all.count; i++) {
        if (step_is_hole_occurrence(file, all.items[i])) {
            read_occurrence(aspects, all.items[i]);
        }
    }
}
