/* Dimensions, finishes and notes. */
#include <math.h>
#include <string.h>
#include <strings.h>

#include "adaptor/formats/step/write/ap224/aspects.h"
#include "adaptor/geometry/tolerance.h"

static void reserve(wsc_step_writer *writer, const char *id) {
    wsc_step_reserve_number(writer->out, ap224_owner(writer, id));
}

void ap224_reserve_numbers(wsc_step_writer *writer, const wsc_part *part) {
    const wsc_tolerances none = {.datum_count = 0};
    const wsc_tolerances *all = part->tolerances ? part->tolerances : &none;
#define RESERVE(items, count)                                                                      \
    for (size_t i = 0; i < (count); i++) {                                                         \
        reserve(writer, (items)[i].id);                                                            \
    }
    RESERVE(all->geometric, all->geometric_count)
    RESERVE(all->dimensions, all->dimension_count)
    RESERVE(all->datums, all->datum_count)
    RESERVE(all->datum_features, all->datum_feature_count)
    RESERVE(all->datum_targets, all->datum_target_count)
    RESERVE(all->finishes, all->finish_count)
    RESERVE(all->notes, all->note_count)
#undef RESERVE
    for (size_t i = 0; part->procedure && i < part->procedure->feature_count; i++) {
        reserve(writer, part->procedure->features[i]->entity.id);
    }
}

static bool has_modifier(const wsc_dimension *dimension, const char *name) {
    bool any = false;
    for (size_t i = 0; i < dimension->modifiers.count; i++) {
        any |= strcmp(dimension->modifiers.items[i].name, name) == 0;
    }
    return any;
}

static wsc_step_ref put_characteristic(const ap224_part *part, const wsc_dimension *dimension) {
    const wsc_entity *owner = ap224_owner(part->writer, dimension->id);
    const char *selection = dimension->angle_selection ? dimension->angle_selection : "";
    const char *angle = strcasecmp(selection, "large") == 0   ? ",.LARGE."
                        : strcasecmp(selection, "small") == 0 ? ",.SMALL."
                                                              : ",.EQUAL.";
    const bool is_angular = wsc_is_angular_dimension(dimension);
    if (!wsc_is_location_dimension(dimension)) {
        return wsc_step_instance(part->out, owner, "%k_SIZE(%e,%s%k)",
                                 is_angular ? "ANGULAR" : "DIMENSIONAL",
                                 ap224_put_aspect(part, dimension->id, dimension->targets),
                                 dimension->name, is_angular ? angle : "");
    }
    const wsc_step_ref from = ap224_put_aspect(part, dimension->id, dimension->from);
    const wsc_step_ref to = ap224_put_aspect(part, dimension->id, dimension->to);
    return wsc_step_instance(part->out, owner, "%k_LOCATION(%s,'',%e,%e%k)",
                             is_angular                            ? "ANGULAR"
                             : has_modifier(dimension, "directed") ? "DIRECTED_DIMENSIONAL"
                                                                   : "DIMENSIONAL",
                             dimension->name, from, to, is_angular ? angle : "");
}

/* The standard's own words qualify the value. Other text is a note beside it. */
static wsc_step_refs put_values(const ap224_part *part, const wsc_dimension *dimension) {
    const wsc_measure *nominal = dimension->nominal;
    const bool has_range = dimension->lower_bound && dimension->upper_bound;
    wsc_modifiers qualifiers = {NULL, 0};
    wsc_step_refs notes = {0};
    for (const wsc_modifier *each = dimension->modifiers.items;
         each < dimension->modifiers.items + dimension->modifiers.count; each++) {
        if (nominal && notes.count == 0 &&
            each->name[strspn(each->name, "abcdefghijklmnopqrstuvwxyz_")] == '\0') {
            *WSC_APPEND(part->writer->scratch, qualifiers.items, qualifiers.count) = *each;
        } else {
            ap224_add(part, &notes, ap224_put_text(part, "dimensional note", each->name));
        }
    }
    wsc_step_refs items = {0};
    if (nominal) {
        ap224_add(part, &items,
                  ap224_put_item(part, (ap224_value){"nominal value", nominal, nominal->value,
                                                     wsc_is_angle_unit(nominal->unit),
                                                     has_range ? NULL : dimension->lower_bound,
                                                     has_range ? NULL : dimension->upper_bound,
                                                     qualifiers}));
    }
    ap224_add(part, &items, ap224_put_measure_item(part, "lower limit", dimension->lower_limit));
    ap224_add(part, &items, ap224_put_measure_item(part, "upper limit", dimension->upper_limit));
    for (size_t i = 0; i < notes.count; i++) {
        ap224_add(part, &items, notes.refs[i]);
    }
    return items;
}

static void put_dimension(const ap224_part *part, const wsc_dimension *dimension) {
    wsc_step_output *out = part->out;
    const wsc_step_ref instance = put_characteristic(part, dimension);
    const wsc_step_refs values = put_values(part, dimension);
    const wsc_fit *fit = dimension->fit;
    if (values.count > 0) {
        wsc_step_instance(out, NULL, "DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(%e,%e)", instance,
                          wsc_step_instance(out, NULL, "SHAPE_DIMENSION_REPRESENTATION('',%E,%e)",
                                            values, part->context));
    }
    if (dimension->lower_bound && dimension->upper_bound) {
        const wsc_step_ref lower = ap224_put_measure(part, dimension->lower_bound);
        const wsc_step_ref range =
            wsc_step_instance(out, NULL, "TOLERANCE_VALUE(%e,%e)", lower,
                              ap224_put_measure(part, dimension->upper_bound));
        wsc_step_instance(out, NULL, "PLUS_MINUS_TOLERANCE(%e,%e)", range, instance);
    }
    if (fit) {
        wsc_step_instance(out, NULL, "PLUS_MINUS_TOLERANCE(%e,%e)",
                          wsc_step_instance(out, NULL, "LIMITS_AND_FITS(%s,%s,%s,%s)",
                                            fit->form_variance, fit->zone_variance, fit->grade,
                                            fit->source),
                          instance);
    }
}

static void put_annotation(const ap224_part *part, const wsc_annotation *annotation,
                           const char *kind) {
    const wsc_step_ref subject = annotation->targets.count > 0
                                     ? ap224_put_aspect(part, annotation->id, annotation->targets)
                                     : part->definition;
    wsc_step_refs items = {0};
    for (size_t i = 0; i < annotation->line_count; i++) {
        ap224_add(part, &items, ap224_put_text(part, "", annotation->lines[i]));
    }
    for (size_t i = 0; i < annotation->parameter_count; i++) {
        ap224_add(part, &items,
                  ap224_put_measure_item(part, annotation->parameters[i].name,
                                         annotation->parameters[i].measure));
    }
    ap224_represent(part,
                    wsc_step_instance(part->out, ap224_owner(part->writer, annotation->id),
                                      "PROPERTY_DEFINITION(%s,%s,%e)", kind, annotation->name,
                                      subject),
                    "REPRESENTATION", "", items);
}

static bool are_same(const wsc_measure *a, const wsc_measure *b) {
    return a && b ? fabs(a->value - b->value) < WSC_SAME_STATED_VALUE : a == b;
}

static bool has_bounded(const wsc_component *component, const wsc_dimension *tolerance) {
    bool any = false;
    for (size_t i = 0; component && i < component->parameter_count; i++) {
        const wsc_parameter *each = &component->parameters[i];
        any |= !each->is_bounded_by_dimension &&
               fabs(each->value - tolerance->nominal->value) < WSC_SAME_STATED_VALUE &&
               are_same(each->lower_bound, tolerance->lower_bound) &&
               are_same(each->upper_bound, tolerance->upper_bound);
    }
    return any;
}

static bool carries(const wsc_feature *feature, const wsc_dimension *tolerance) {
    bool any = feature && has_bounded(&feature->own, tolerance);
    for (wsc_role role = 0; feature && role < WSC_ROLE_COUNT; role++) {
        any |= has_bounded(feature->components[role], tolerance);
    }
    for (size_t i = 0; feature && i < WSC_SERIES_COUNT; i++) {
        for (size_t k = 0; k < feature->series[i].count; k++) {
            any |= has_bounded(&feature->series[i].items[k], tolerance);
        }
    }
    return any;
}

/* A tolerance is written with its parameter; if no feature has the parameter, alone on its
 * faces. */
static void put_parameter_tolerance(const ap224_part *part, const wsc_dimension *tolerance) {
    const wsc_procedure *procedure = part->part->procedure;
    const bool is_of_stock = has_modifier(tolerance, "of_stock");
    bool is_carried =
        !tolerance->nominal || (is_of_stock && procedure && carries(procedure->base, tolerance));
    for (size_t i = 0; !is_carried && i < tolerance->targets.count; i++) {
        is_carried = carries(ap224_feature_named(part, tolerance->targets.items[i].id), tolerance);
    }
    if (is_carried) {
        return;
    }
    const wsc_measure *nominal = tolerance->nominal;
    wsc_step_refs items = {0};
    ap224_add(
        part, &items,
        ap224_put_item(part, (ap224_value){tolerance->name, nominal, nominal->value,
                                           wsc_is_angle_unit(nominal->unit), tolerance->lower_bound,
                                           .upper_bound = tolerance->upper_bound}));
    const wsc_step_ref subject =
        is_of_stock ? part->shape : ap224_put_aspect(part, tolerance->id, tolerance->targets);
    ap224_represent(part, ap224_put_property(part, subject), "REPRESENTATION", "", items);
}

void ap224_put_tolerances(const ap224_part *part) {
    const wsc_tolerances *all = part->part->tolerances;
    if (!all) {
        return;
    }
    for (size_t i = 0; i < all->parameter_count; i++) {
        put_parameter_tolerance(part, &all->parameters[i]);
    }
    ap224_put_datums(part, all);
    for (size_t i = 0; i < all->dimension_count; i++) {
        put_dimension(part, &all->dimensions[i]);
    }
    ap224_put_frames(part, all);
    for (size_t i = 0; i < all->finish_count; i++) {
        put_annotation(part, &all->finishes[i], "surface property");
    }
    for (size_t i = 0; i < all->note_count; i++) {
        put_annotation(part, &all->notes[i], "part property");
    }
}
