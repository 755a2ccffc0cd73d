#include "adaptor/formats/step/read/product/validation.h"

#include <math.h>

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/part21/users.h"
#include "adaptor/formats/step/read/context/units.h"
#include "adaptor/formats/step/read/product/links.h"
#include "adaptor/formats/step/read/shape/placements.h"

/* Also one that is called a unit of volume, but is defined as a length: "INCH", of 25.4 mm. */
static bool is_length_unit(p21_file *file, p21_instance unit) {
    p21_record record;
    if (p21_is(file, unit, P21_CONVERSION_BASED_UNIT) && !p21_is(file, unit, P21_LENGTH_UNIT) &&
        p21_read(file, unit, P21_CONVERSION_BASED_UNIT, &record) &&
        p21_read(file, p21_reference_at(&record, P21_CONVERSION_BASED_UNIT, 1),
                 P21_MEASURE_WITH_UNIT, &record)) {
        const p21_value factor = p21_attribute(&record, P21_MEASURE_WITH_UNIT, 0);
        return p21_has_type(factor, "LENGTH_MEASURE") &&
               p21_is(file, p21_reference_at(&record, P21_MEASURE_WITH_UNIT, 1), P21_LENGTH_UNIT);
    }
    return p21_is(file, unit, P21_LENGTH_UNIT);
}

/* Older files give the unit of length, or a unit of no size, for an area or a volume. */
static bool read_size(step_reader *reader, const p21_record *item, int power, double *size) {
    p21_file *file = &reader->file;
    const p21_instance instance = p21_reference_at(item, P21_MEASURE_WITH_UNIT, 1);
    wsc_unit unit = reader->units->length;
    const bool has_size = p21_is(file, instance, P21_DERIVED_UNIT) ||
                          p21_is(file, instance, P21_CONVERSION_BASED_UNIT) ||
                          p21_is(file, instance, P21_SI_UNIT);
    if (has_size && !step_read_unit(reader, instance, &unit)) {
        return false;
    }
    const bool is_length = !has_size || is_length_unit(file, instance);
    *size = p21_real_at(item, P21_MEASURE_WITH_UNIT, 0) * pow(unit.factor, is_length ? power : 1);
    return step_check_size(reader, item->instance, *size);
}

static bool is_whole_area(p21_value name) {
    return p21_says(name, "surface area measure") || p21_says(name, "wetted area measure") ||
           p21_says(name, "surface area") || p21_says(name, "wetted area") || p21_says(name, "");
}

static void read_item(step_reader *reader, const p21_record *representation, const p21_record *item,
                      wsc_validation *found) {
    const p21_value name = p21_attribute(item, P21_REPRESENTATION_ITEM, 0);
    const p21_value measure = p21_attribute(item, P21_MEASURE_WITH_UNIT, 0);
    const bool is_centroid =
        p21_is(item->file, item->instance, P21_CARTESIAN_POINT) &&
        (p21_says(name, "centre point") ||
         p21_says(p21_attribute(representation, P21_REPRESENTATION, 0), "centroid"));
    const bool is_volume = p21_has_type(measure, "VOLUME_MEASURE");
    const bool is_area = p21_has_type(measure, "AREA_MEASURE") && is_whole_area(name);
    if (is_centroid || is_volume || is_area) {
        reader->units = step_units_of(reader, representation->instance);
    }
    if (is_centroid) {
        found->centroid = step_point(reader, item->instance);
        found->has_centroid = p21_ok(item->file);
    } else if (is_volume) {
        found->has_volume = read_size(reader, item, 3, &found->volume);
    } else if (is_area) {
        found->has_area = read_size(reader, item, 2, &found->area);
    }
}

static void read_property(step_reader *reader, p21_instance property, wsc_validation *found) {
    p21_file *file = &reader->file;
    const p21_instances all = step_representations_in(file, property);
    for (size_t i = 0; i < all.count; i++) {
        p21_record representation;
        p21_read(file, all.items[i], P21_REPRESENTATION, &representation);
        P21_EACH(value, &representation, p21_attribute(&representation, P21_REPRESENTATION, 1)) {
            p21_record item;
            if (p21_read(file, p21_reference(&representation, value), P21_NONE, &item) &&
                p21_ok(file)) {
                read_item(reader, &representation, &item, found);
            }
        }
        p21_warn_of_problem(file, "A validation property is left out");
    }
}

static void read_properties(step_reader *reader, p21_instance subject, wsc_validation *found) {
    p21_file *file = &reader->file;
    const p21_instances properties = p21_users(file, subject, P21_PROPERTY_DEFINITION, 2);
    for (size_t i = 0; i < properties.count; i++) {
        p21_record property;
        p21_read(file, properties.items[i], P21_PROPERTY_DEFINITION, &property);
        if (p21_says(p21_attribute(&property, P21_PROPERTY_DEFINITION, 0),
                     "geometric validation property")) {
            read_property(reader, property.instance, found);
        }
    }
}

static bool is_empty(const wsc_validation *validation) {
    return !validation->has_volume && !validation->has_area && !validation->has_centroid;
}

static wsc_validation read_whole(step_reader *reader, p21_instance definition) {
    wsc_validation found = {0};
    const p21_instances shapes = step_shapes_of(&reader->file, definition);
    read_properties(reader, definition, &found);
    for (size_t i = 0; i < shapes.count; i++) {
        read_properties(reader, shapes.items[i], &found);
    }
    return found;
}

/* The solid that is all of the aspect's shape, or 0. */
static p21_instance solid_of(p21_file *file, p21_instance aspect) {
    const p21_instances representations = step_shape_representations_of(file, aspect);
    p21_record record;
    p21_instance solid = 0;
    if (representations.count == 1 &&
        p21_read(file, representations.items[0], P21_REPRESENTATION, &record)) {
        const p21_value first = p21_first(&record, p21_attribute(&record, P21_REPRESENTATION, 1));
        solid = first && !p21_next(first) ? p21_reference(&record, first) : 0;
    }
    p21_warn_of_problem(file, "A validation property is left out");
    return p21_is(file, solid, P21_MANIFOLD_SOLID_BREP) ? solid : 0;
}

static void keep(step_reader *reader, wsc_part *part, wsc_validation found) {
    if (!is_empty(&found)) {
        *WSC_APPEND(&reader->model->arena, part->validations, part->validation_count) = found;
    }
}

void step_read_part_validation(step_reader *reader, p21_instance definition, wsc_part *part) {
    p21_file *file = &reader->file;
    keep(reader, part, read_whole(reader, definition));
    const p21_instances shapes = step_shapes_of(file, definition);
    for (size_t i = 0; i < shapes.count; i++) {
        const p21_instances aspects = p21_users(file, shapes.items[i], P21_SHAPE_ASPECT, 2);
        for (size_t j = 0; j < aspects.count; j++) {
            const p21_instance solid = solid_of(file, aspects.items[j]);
            if (solid != 0) {
                wsc_validation found = {.solid = step_id(reader, WSC_ID_SOLID, solid)};
                read_properties(reader, aspects.items[j], &found);
                keep(reader, part, found);
            }
        }
    }
}

const wsc_validation *step_read_usage_validation(step_reader *reader, p21_instance usage) {
    const wsc_validation found = read_whole(reader, usage);
    if (is_empty(&found)) {
        return NULL;
    }
    wsc_validation *kept = WSC_NEW(&reader->model->arena, wsc_validation);
    *kept = found;
    return kept;
}
