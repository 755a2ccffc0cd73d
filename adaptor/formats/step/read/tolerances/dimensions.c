#include <string.h>

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/part21/users.h"
#include "adaptor/formats/step/read/tolerances/measures.h"
#include "adaptor/formats/step/read/tolerances/sections.h"

static void take_nominal(step_reader *reader, step_qualified value, wsc_dimension *dimension) {
    dimension->nominal = value.measure;
    dimension->lower_bound = value.lower_bound;
    dimension->upper_bound = value.upper_bound;
    for (size_t i = 0; i < value.modifiers.count; i++) {
        step_add_modifier(reader, &dimension->modifiers, value.modifiers.items[i].name, NULL);
    }
}

static bool is_only(const wsc_modifiers *modifiers, const char *name) {
    return modifiers->count == 1 && strcmp(modifiers->items[0].name, name) == 0;
}

/* A maximum alone is the value with MAX after it; together with a minimum, they are limits. */
static bool take_as_limits(step_qualified second, wsc_dimension *dimension) {
    const bool falls =
        is_only(&dimension->modifiers, "maximum") && is_only(&second.modifiers, "minimum");
    if (!falls &&
        !(is_only(&dimension->modifiers, "minimum") && is_only(&second.modifiers, "maximum"))) {
        return false;
    }
    dimension->lower_limit = falls ? second.measure : dimension->nominal;
    dimension->upper_limit = falls ? dimension->nominal : second.measure;
    dimension->nominal = NULL;
    dimension->modifiers.count = 0;
    return true;
}

/* The standard's own words are lower case; anything else, such as "M8x1.25-6H", must stay as it is.
 */
static const char *note_of(p21_file *file, p21_value value) {
    const char *text = p21_text(file, value);
    return text && text[strspn(text, "abcdefghijklmnopqrstuvwxyz ")] == '\0'
               ? step_term(file, value)
               : text;
}

static void read_value(step_reader *reader, const p21_record *item, wsc_dimension *dimension) {
    const p21_value name = p21_attribute(item, P21_REPRESENTATION_ITEM, 0);
    const step_qualified value = step_qualified_measure(reader, item->instance);
    if (p21_says(name, "upper limit") || p21_says(name, "upper range")) {
        dimension->upper_limit = value.measure;
    } else if (p21_says(name, "lower limit") || p21_says(name, "lower range")) {
        dimension->lower_limit = value.measure;
    } else if (!dimension->nominal) {
        take_nominal(reader, value, dimension);
    } else if (!take_as_limits(value, dimension)) {
        p21_flag(item->file, P21_UNSUPPORTED, item->instance,
                 "is a further value of no known meaning");
        if (value.measure && p21_says(name, "nominal value")) {
            take_nominal(reader, value, dimension);
        }
    }
}

static void read_items(step_reader *reader, const p21_record *holder, p21_value list,
                       wsc_dimension *dimension) {
    p21_file *file = &reader->file;
    P21_EACH(value, holder, p21_untyped(list)) {
        p21_record item;
        p21_read(file, p21_reference(holder, value), P21_NONE, &item);
        const uint8_t *is = item.kind->place;
        if (is[P21_MEASURE_WITH_UNIT]) {
            read_value(reader, &item, dimension);
        } else if (is[P21_DESCRIPTIVE_REPRESENTATION_ITEM]) {
            const p21_value text = p21_attribute(&item, P21_DESCRIPTIVE_REPRESENTATION_ITEM, 0);
            step_add_modifier(reader, &dimension->modifiers, note_of(file, text), NULL);
        } else if (is[P21_COMPOUND_REPRESENTATION_ITEM] && step_enter(reader, item.instance)) {
            read_items(reader, &item, p21_attribute(&item, P21_COMPOUND_REPRESENTATION_ITEM, 0),
                       dimension);
            step_leave(reader, item.instance);
        } else if (item.instance != 0 && !is[P21_GEOMETRIC_REPRESENTATION_ITEM]) {
            p21_flag(file, P21_UNSUPPORTED, item.instance, "is a form of value that is not read");
        }
    }
}

static void read_range(step_reader *reader, p21_instance instance, wsc_dimension *dimension) {
    const p21_type fits = P21_LIMITS_AND_FITS;
    p21_record range;
    if (p21_is(&reader->file, instance, fits) ? dimension->fit != NULL
                                              : dimension->lower_bound || dimension->upper_bound) {
        step_warn_doubtful(reader, instance, dimension->id,
                           "has more than one tolerance, of which the first is taken");
        return;
    }
    if (!p21_is(&reader->file, instance, fits)) {
        p21_read(&reader->file, instance, P21_TOLERANCE_VALUE, &range);
        dimension->lower_bound = step_measure_at(reader, &range, P21_TOLERANCE_VALUE, 0);
        dimension->upper_bound = step_measure_at(reader, &range, P21_TOLERANCE_VALUE, 1);
    } else if (p21_read(&reader->file, instance, fits, &range)) {
        wsc_fit *fit = WSC_NEW(&reader->model->arena, wsc_fit);
        *fit = (wsc_fit){p21_text_at(&range, fits, 0), p21_text_at(&range, fits, 1),
                         p21_text_at(&range, fits, 2), p21_text_at(&range, fits, 3)};
        dimension->fit = fit;
    }
}

static bool is_empty_range(const wsc_measure *lower, const wsc_measure *upper) {
    return lower && upper &&
           (lower->value > upper->value || (lower->value == upper->value && lower->value != 0));
}

static void check_values(step_reader *reader, p21_instance instance,
                         const wsc_dimension *dimension) {
    const wsc_measure *values[] = {dimension->nominal, dimension->lower_limit,
                                   dimension->upper_limit, dimension->lower_bound,
                                   dimension->upper_bound};
    const wsc_measure *value = values[0] ? values[0] : values[1] ? values[1] : values[2];
    /* Not every angle is declared as one, so the first value decides. */
    const bool is_angle = wsc_is_angular_dimension(dimension) || step_has_wrong_unit(value, false);
    const char *flaw = value ? NULL : "has no value that could be read";
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
        flaw = step_has_wrong_unit(values[i], is_angle) ? "mixes a length and an angle" : flaw;
    }
    if (is_empty_range(dimension->lower_bound, dimension->upper_bound) ||
        is_empty_range(dimension->lower_limit, dimension->upper_limit)) {
        flaw = "has a lower bound that is not below its upper bound";
    } else if (!is_angle && dimension->lower_limit && dimension->lower_limit->value < 0) {
        flaw = "has a negative limit, which may be meant as a deviation";
    }
    step_warn_doubtful(reader, instance, dimension->id, flaw);
}

static void read_values(step_reader *reader, p21_instance instance, wsc_dimension *dimension) {
    p21_file *file = &reader->file;
    const p21_type link = P21_DIMENSIONAL_CHARACTERISTIC_REPRESENTATION;
    const p21_instances links = p21_users(file, instance, link, 0);
    for (size_t i = 0; i < links.count; i++) {
        p21_record values;
        p21_read(file, p21_follow(file, links.items[i], link, 1), P21_REPRESENTATION, &values);
        read_items(reader, &values, p21_attribute(&values, P21_REPRESENTATION, 1), dimension);
        /* The representation's name carries the tolerancing principle. */
        const p21_value principle = p21_attribute(&values, P21_REPRESENTATION, 0);
        if (p21_says(principle, "envelope requirement") || p21_says(principle, "independency")) {
            step_add_modifier(reader, &dimension->modifiers, step_term(file, principle), NULL);
        }
    }
    const p21_instances ranges = p21_users(file, instance, P21_PLUS_MINUS_TOLERANCE, 1);
    for (size_t i = 0; i < ranges.count; i++) {
        read_range(reader, p21_follow(file, ranges.items[i], P21_PLUS_MINUS_TOLERANCE, 0),
                   dimension);
    }
}

static void read_dimension(step_aspects *aspects, p21_instance instance) {
    step_reader *reader = aspects->reader;
    p21_file *file = &reader->file;
    p21_record record;
    p21_read(file, instance, P21_NONE, &record);
    const uint8_t *is = p21_kind_of(file, instance)->place;
    const bool is_size = is[P21_DIMENSIONAL_SIZE];
    const p21_type angular = is_size ? P21_ANGULAR_SIZE : P21_ANGULAR_LOCATION;
    wsc_dimension dimension = {
        .id = step_id(reader, WSC_ID_DIMENSION, instance),
        .kind = is[angular] ? (is_size ? "angular_size" : "angular_location")
                            : (is_size ? "size" : "location"),
        .name = is_size ? p21_text_at(&record, P21_DIMENSIONAL_SIZE, 1)
                        : p21_text_at(&record, P21_SHAPE_ASPECT_RELATIONSHIP, 0),
        .angle_selection = step_term(file, p21_attribute(&record, angular, 0)),
        .has_ends = !is_size};
    read_values(reader, instance, &dimension);
    step_add_modifier(reader, &dimension.modifiers,
                      is[P21_DIRECTED_DIMENSIONAL_LOCATION] ? "directed" : NULL, NULL);
    if (is_size) {
        dimension.targets = step_require_targets(aspects, instance, instance, dimension.id);
    } else {
        const p21_instance from = p21_optional(&record, P21_SHAPE_ASPECT_RELATIONSHIP, 2);
        const p21_instance to = p21_optional(&record, P21_SHAPE_ASPECT_RELATIONSHIP, 3);
        dimension.from = step_require_targets(aspects, from, instance, dimension.id);
        dimension.to = step_require_targets(aspects, to, instance, dimension.id);
        dimension.targets = step_targets_of(aspects, instance);
    }
    check_values(reader, instance, &dimension);
    wsc_tolerances *to = step_tolerances_of(aspects, instance);
    *WSC_APPEND(&reader->model->arena, to->dimensions, to->dimension_count) = dimension;
    step_warn_if_incomplete(aspects, dimension.id);
}

void step_read_dimensions(step_aspects *aspects) {
    p21_file *file = &aspects->reader->file;
    const p21_instances sizes = p21_all(file, P21_DIMENSIONAL_SIZE);
    const p21_instances locations = p21_all(file, P21_DIMENSIONAL_LOCATION);
    for (size_t i = 0; i < sizes.count; i++) {
        read_dimension(aspects, sizes.items[i]);
    }
    for (size_t i = 0; i < locations.count; i++) {
        if (!p21_is(file, locations.items[i], P21_DIMENSIONAL_SIZE)) {
            read_dimension(aspects, locations.items[i]);
        }
    }
}

static void read_parameter(step_aspects *aspects, p21_instance item, p21_instance subject) {
    step_reader *reader = aspects->reader;
    p21_record record;
    p21_read(&reader->file, item, P21_NONE, &record);
    wsc_dimension parameter = {.kind = "parameter", .name = step_item_name(&record)};
    take_nominal(reader, step_qualified_measure(reader, item), &parameter);
    if (parameter.lower_bound || parameter.upper_bound) {
        parameter.id = step_next_id(reader, WSC_ID_PARAMETER, item);
        /* Only a base shape is given by parameters as a whole. */
        if (step_is_product_shape(&reader->file, subject)) {
            step_add_modifier(reader, &parameter.modifiers, "of_stock", NULL);
        } else {
            parameter.targets = step_require_targets(aspects, subject, item, parameter.id);
        }
        check_values(reader, item, &parameter);
        wsc_tolerances *to = step_tolerances_of(aspects, subject);
        *WSC_APPEND(&reader->model->arena, to->parameters, to->parameter_count) = parameter;
    }
    p21_warn_of_problem(&reader->file, "The bounds of a parameter are left out");
}

void step_read_parameter_tolerances(step_aspects *aspects) {
    p21_file *file = &aspects->reader->file;
    const p21_type link_type = P21_PROPERTY_DEFINITION_REPRESENTATION;
    if (p21_all(file, P21_STANDARD_UNCERTAINTY).count == 0) {
        return;
    }
    const p21_instances items = p21_all(file, P21_MEASURE_REPRESENTATION_ITEM);
    for (size_t i = 0; i < items.count; i++) {
        const p21_instances holders = p21_users(file, items.items[i], P21_REPRESENTATION, 1);
        for (size_t j = 0;
             p21_is(file, items.items[i], P21_QUALIFIED_REPRESENTATION_ITEM) && j < holders.count;
             j++) {
            const p21_instances links = p21_users(file, holders.items[j], link_type, 1);
            for (size_t k = 0; k < links.count; k++) {
                const p21_instance property = p21_follow(file, links.items[k], link_type, 0);
                const bool is_shape = p21_is(file, property, P21_PRODUCT_DEFINITION_SHAPE);
                read_parameter(aspects, items.items[i],
                               is_shape ? property
                                        : p21_follow(file, property, P21_PROPERTY_DEFINITION, 2));
            }
        }
    }
}
