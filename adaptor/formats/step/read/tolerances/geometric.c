#include <stdlib.h>
#include <string.h>

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/read/product/supplement.h"
#include "adaptor/formats/step/read/tolerances/measures.h"
#include "adaptor/formats/step/read/tolerances/sections.h"

/* The first editions have no subtypes, and say the kind in the name. */
static const char *kind_of(const p21_record *record) {
    static const struct {
        p21_type type;
        const char *kind, *other_name;
    } kinds[] = {{P21_ANGULARITY_TOLERANCE, "angularity", NULL},
                 {P21_CIRCULAR_RUNOUT_TOLERANCE, "circular_runout", NULL},
                 {P21_COAXIALITY_TOLERANCE, "coaxiality", NULL},
                 {P21_CONCENTRICITY_TOLERANCE, "concentricity", NULL},
                 {P21_CYLINDRICITY_TOLERANCE, "cylindricity", NULL},
                 {P21_FLATNESS_TOLERANCE, "flatness", NULL},
                 {P21_LINE_PROFILE_TOLERANCE, "line_profile", "linear profile"},
                 {P21_PARALLELISM_TOLERANCE, "parallelism", NULL},
                 {P21_PERPENDICULARITY_TOLERANCE, "perpendicularity", NULL},
                 {P21_POSITION_TOLERANCE, "position", NULL},
                 {P21_ROUNDNESS_TOLERANCE, "roundness", "circularity"},
                 {P21_STRAIGHTNESS_TOLERANCE, "straightness", NULL},
                 {P21_SURFACE_PROFILE_TOLERANCE, "surface_profile", NULL},
                 {P21_SYMMETRY_TOLERANCE, "symmetry", NULL},
                 {P21_TOTAL_RUNOUT_TOLERANCE, "total_runout", NULL}};
    const char *named = NULL;
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (p21_is(record->file, record->instance, kinds[i].type)) {
            return kinds[i].kind;
        }
        for (unsigned attribute = 0; attribute < 2; attribute++) {
            const p21_value text = p21_attribute(record, P21_GEOMETRIC_TOLERANCE, attribute);
            if (p21_says(text, kinds[i].kind) || p21_says(text, p21_type_name(kinds[i].type)) ||
                (kinds[i].other_name && p21_says(text, kinds[i].other_name))) {
                named = kinds[i].kind;
            }
        }
    }
    if (!named) {
        p21_flag(record->file, P21_MALFORMED, record->instance,
                 "does not say what kind of tolerance it is");
    }
    return named ? named : "unknown";
}

static void read_zone_definition(step_reader *reader, p21_instance instance,
                                 wsc_geometric_tolerance *tolerance) {
    p21_record record;
    p21_record orientation;
    p21_read(&reader->file, instance, P21_TOLERANCE_ZONE_DEFINITION, &record);
    const uint8_t *is = record.kind->place;
    if (is[P21_PROJECTED_ZONE_DEFINITION]) {
        tolerance->projected_length =
            step_measure_at(reader, &record, P21_PROJECTED_ZONE_DEFINITION, 1);
        tolerance->projected_offset =
            step_measure_at(reader, &record, P21_PROJECTED_ZONE_DEFINITION_WITH_OFFSET, 0);
    } else if (is[P21_NON_UNIFORM_ZONE_DEFINITION]) {
        step_add_modifier(reader, &tolerance->modifiers, "non_uniform", NULL);
    } else if (p21_read(&reader->file, p21_optional(&record, P21_RUNOUT_ZONE_DEFINITION, 0),
                        P21_RUNOUT_ZONE_ORIENTATION, &orientation)) {
        tolerance->runout_angle =
            step_measure_at(reader, &orientation, P21_RUNOUT_ZONE_ORIENTATION, 0);
    }
}

/* "modifier" is the tolerance's own, "modifier 2" a compartment's, and "modifier 2 1" a datum's. */
static wsc_modifiers *modifiers_named(const char *name, wsc_geometric_tolerance *tolerance) {
    if (strncmp(name, "modifier", strlen("modifier")) != 0) {
        return NULL;
    }
    char *rest = NULL;
    const size_t compartment = strtoul(name + strlen("modifier"), &rest, 10);
    const size_t use = strtoul(rest, NULL, 10);
    wsc_compartment *found = compartment > 0 && compartment <= tolerance->compartment_count
                                 ? &tolerance->compartments[compartment - 1]
                                 : NULL;
    return compartment == 0                   ? &tolerance->modifiers
           : !found || use > found->use_count ? NULL
           : use == 0                         ? &found->modifiers
                                              : &found->uses[use - 1].modifiers;
}

static void read_supplement(step_reader *reader, p21_instance zone,
                            wsc_geometric_tolerance *tolerance) {
    const struct {
        const char *name;
        const wsc_measure **size;
    } sizes[] = {{"maximum upper tolerance", &tolerance->maximum_upper_tolerance},
                 {"unequal disposition", &tolerance->unequal_disposition},
                 {"projected offset", &tolerance->projected_offset},
                 {"second unit size", &tolerance->second_unit_size}};
    const p21_instances items = step_supplement_of(&reader->file, zone).items;
    wsc_modifiers *latest = NULL;
    for (size_t i = 0; i < items.count; i++) {
        const step_entry entry = step_entry_of(&reader->file, items.items[i]);
        wsc_modifiers *modifiers = *entry.text ? modifiers_named(entry.name, tolerance) : NULL;
        if (modifiers) { /* the list is whole, and in its order */
            *modifiers = modifiers == latest ? *modifiers : (wsc_modifiers){NULL, 0};
            step_add_modifier(reader, latest = modifiers, entry.text, NULL);
        } else if (latest && strcmp(entry.name, "modifier size") == 0) {
            latest->items[latest->count - 1].size =
                step_qualified_measure(reader, items.items[i]).measure;
        } else if (strcmp(entry.name, "unit area type") == 0) {
            tolerance->unit_area_type = entry.text;
        }
        for (size_t k = 0; k < sizeof sizes / sizeof *sizes; k++) {
            if (strcmp(entry.name, sizes[k].name) == 0) {
                *sizes[k].size = step_qualified_measure(reader, items.items[i]).measure;
            }
        }
    }
}

static void read_zones(step_reader *reader, p21_instance instance,
                       wsc_geometric_tolerance *tolerance) {
    p21_file *file = &reader->file;
    const p21_instances zones = p21_users(file, instance, P21_TOLERANCE_ZONE, 0);
    for (size_t i = 0; i < zones.count; i++) {
        p21_record form;
        p21_read(file, p21_follow(file, zones.items[i], P21_TOLERANCE_ZONE, 1),
                 P21_TOLERANCE_ZONE_FORM, &form);
        const char *name = p21_text_at(&form, P21_TOLERANCE_ZONE_FORM, 0);
        tolerance->zone_form = name ? name : tolerance->zone_form;
        const p21_instances definitions =
            p21_users(file, zones.items[i], P21_TOLERANCE_ZONE_DEFINITION, 0);
        for (size_t k = 0; k < definitions.count; k++) {
            read_zone_definition(reader, definitions.items[k], tolerance);
        }
        read_supplement(reader, zones.items[i], tolerance);
    }
}

static void read_modifiers(step_reader *reader, const p21_record *record, p21_instance subject,
                           wsc_modifiers *modifiers) {
    p21_file *file = &reader->file;
    const p21_value list = p21_attribute(record, P21_GEOMETRIC_TOLERANCE_WITH_MODIFIERS, 0);
    if (p21_is_set(list)) {
        P21_EACH(value, record, list) {
            step_add_modifier(reader, modifiers, step_term(file, value), NULL);
        }
    }
    step_add_modifier(reader, modifiers,
                      step_term(file, p21_attribute(record, P21_MODIFIED_GEOMETRIC_TOLERANCE, 0)),
                      NULL);
    const uint8_t *is = p21_kind_of(file, subject)->place;
    step_add_modifier(reader, modifiers,
                      is[P21_ALL_AROUND_SHAPE_ASPECT]    ? "all_around"
                      : is[P21_BETWEEN_SHAPE_ASPECT]     ? "between"
                      : is[P21_PRODUCT_DEFINITION_SHAPE] ? "all_over"
                                                         : NULL,
                      NULL);
}

static void read_relationships(step_reader *reader, p21_instance instance,
                               wsc_geometric_tolerance *tolerance) {
    const p21_type type = P21_GEOMETRIC_TOLERANCE_RELATIONSHIP;
    for (unsigned end = 2; end <= 3; end++) {
        const p21_instances links = p21_users(&reader->file, instance, type, end);
        for (size_t i = 0; i < links.count; i++) {
            p21_record link;
            p21_read(&reader->file, links.items[i], type, &link);
            const p21_value name = p21_attribute(&link, type, 0);
            const p21_instance upper = p21_optional(&link, type, 2);
            if (!p21_says(name, "composite") && !p21_says(name, "composite tolerance")) {
                step_add_modifier(reader, &tolerance->modifiers, step_term(&reader->file, name),
                                  NULL);
            } else if (end == 3 && upper != 0) {
                tolerance->refines = step_id(reader, WSC_ID_TOLERANCE, upper);
            }
        }
    }
}

static void read_tolerance(step_aspects *aspects, p21_instance instance) {
    step_reader *reader = aspects->reader;
    const p21_type per_area = P21_GEOMETRIC_TOLERANCE_WITH_DEFINED_AREA_UNIT;
    p21_record record;
    p21_read(&reader->file, instance, P21_GEOMETRIC_TOLERANCE, &record);
    wsc_geometric_tolerance tolerance = {.id = step_id(reader, WSC_ID_TOLERANCE, instance),
                                         .kind = kind_of(&record),
                                         .name = p21_text_at(&record, P21_GEOMETRIC_TOLERANCE, 0)};
    step_warn_if_incomplete(aspects, tolerance.id);
    tolerance.magnitude = step_measure_at(reader, &record, P21_GEOMETRIC_TOLERANCE, 2);
    step_warn_if_incomplete(aspects, tolerance.id);
    step_warn_doubtful(
        reader, instance, tolerance.id,
        step_has_wrong_unit(tolerance.magnitude, false)         ? "has an angle as its magnitude"
        : tolerance.magnitude && tolerance.magnitude->value < 0 ? "has a negative magnitude"
                                                                : NULL);
    tolerance.maximum_upper_tolerance =
        step_measure_at(reader, &record, P21_GEOMETRIC_TOLERANCE_WITH_MAXIMUM_TOLERANCE, 0);
    tolerance.unequal_disposition =
        step_measure_at(reader, &record, P21_UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE, 0);
    tolerance.unit_size =
        step_measure_at(reader, &record, P21_GEOMETRIC_TOLERANCE_WITH_DEFINED_UNIT, 0);
    tolerance.second_unit_size = step_measure_at(reader, &record, per_area, 1);
    tolerance.unit_area_type = step_term(&reader->file, p21_attribute(&record, per_area, 0));
    const p21_instance subject = p21_optional(&record, P21_GEOMETRIC_TOLERANCE, 3);
    read_modifiers(reader, &record, subject, &tolerance.modifiers);
    step_read_frame(reader, &record, &tolerance);
    read_zones(reader, instance, &tolerance);
    read_relationships(reader, instance, &tolerance);
    tolerance.targets = step_require_targets(aspects, subject, instance, tolerance.id);
    wsc_tolerances *to = step_tolerances_of(aspects, subject);
    *WSC_APPEND(&reader->model->arena, to->geometric, to->geometric_count) = tolerance;
    step_warn_if_incomplete(aspects, tolerance.id);
}

void step_read_geometric_tolerances(step_aspects *aspects) {
    const p21_instances all = p21_all(&aspects->reader->file, P21_GEOMETRIC_TOLERANCE);
    for (size_t i = 0; i < all.count; i++) {
        read_tolerance(aspects, all.items[i]);
    }
}
