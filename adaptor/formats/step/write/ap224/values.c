#include "adaptor/formats/step/write/ap224/values.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "adaptor/formats/step/write/shape/geometry.h"
#include "adaptor/geometry/tolerance.h"

typedef struct {
    const char *name;
    double factor;
    bool is_angle;
    const char *prefix; /* of an SI unit */
} known_unit;

static const known_unit units[] = {{"millimetre", 1, false, NULL},
                                   {"radian", 1, true, NULL},
                                   {"metre", 1e3, false, "$"},
                                   {"centimetre", 10, false, ".CENTI."},
                                   {"micrometre", 1e-3, false, ".MICRO."},
                                   {"inch", 25.4, false, NULL},
                                   {"inches", 25.4, false, NULL},
                                   {"in", 25.4, false, NULL},
                                   {"foot", 304.8, false, NULL},
                                   {"microinch", 25.4e-6, false, NULL},
                                   {"millimeter", 1, false, NULL},
                                   {"mm", 1, false, NULL},
                                   {"degree", M_PI / 180, true, NULL},
                                   {"degrees", M_PI / 180, true, NULL},
                                   {"deg", M_PI / 180, true, NULL}};

/* The millimetre or the radian, unless the value was written in another unit and is unedited.
 */
static const known_unit *unit_for(const ap224_value *value) {
    for (const known_unit *unit = units;
         value->written && unit < units + sizeof units / sizeof *units; unit++) {
        if (value->written->unit && strcasecmp(value->written->unit, unit->name) == 0 &&
            unit->is_angle == value->is_angle &&
            fabs(value->written->written * unit->factor - value->value) <=
                WSC_RELATIVE_RESOLUTION * fabs(value->value)) {
            return unit;
        }
    }
    return &units[value->is_angle];
}

static wsc_step_ref put_unit(const ap224_part *part, const known_unit *unit,
                             const ap224_value *value) {
    const wsc_step_ref base = unit->is_angle ? part->radian : part->millimetre;
    bool is_new = false;
    wsc_step_written *written =
        unit < units + 2 ? NULL : wsc_step_recall(part->writer, unit, WSC_STEP_AS_IS, &is_new);
    if (is_new && unit->prefix) {
        written->ref = wsc_step_instance(
            part->out, NULL, "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(%k,.METRE.))", unit->prefix);
    } else if (is_new) {
        const char *quantity = unit->is_angle ? "PLANE_ANGLE" : "LENGTH";
        const wsc_step_ref size =
            wsc_step_instance(part->out, NULL, "%k_MEASURE_WITH_UNIT(%k_MEASURE(%r),%e)", quantity,
                              quantity, unit->factor, base);
        const wsc_step_ref powers =
            wsc_step_instance(part->out, NULL, "DIMENSIONAL_EXPONENTS(%r,0.,0.,0.,0.,0.,0.)",
                              unit->is_angle ? 0.0 : 1.0);
        written->ref = wsc_step_instance(
            part->out, NULL,
            unit->is_angle ? "(CONVERSION_BASED_UNIT(%s,%e)NAMED_UNIT(%e)PLANE_ANGLE_UNIT())"
                           : "(CONVERSION_BASED_UNIT(%s,%e)LENGTH_UNIT()NAMED_UNIT(%e))",
            value->written->unit, size, powers);
    }
    return written ? written->ref : base;
}

static double number_in(const known_unit *unit, const ap224_value *value) {
    return unit < units + 2 ? value->value : value->written->written;
}

static void note_decimals(const ap224_part *part, wsc_step_ref measure, const known_unit *unit,
                          const ap224_value *value) {
    if (value->written && value->written->decimals >= 0 && value->written->unit &&
        strcasecmp(value->written->unit, unit->name) == 0) {
        wsc_step_instance(part->out, NULL, "MEASURE_QUALIFICATION('decimal places','',%e,(%e))",
                          measure,
                          wsc_step_instance(part->out, NULL, "PRECISION_QUALIFIER(%i)",
                                            value->written->decimals));
    }
}

static wsc_step_refs put_qualifiers(const ap224_part *part, const known_unit *unit,
                                    const ap224_value *value) {
    const wsc_measure *bounds[] = {value->upper_bound, value->lower_bound};
    wsc_step_refs all = {0};
    for (size_t i = 0; i < 2; i++) {
        if (bounds[i]) {
            ap224_add(part, &all,
                      wsc_step_instance(part->out, NULL, "STANDARD_UNCERTAINTY(%s,%s,%r)",
                                        i ? "lower limit" : "upper limit",
                                        bounds[i]->value < 0 ? "minus" : "plus",
                                        round(bounds[i]->value / unit->factor * 1e12) / 1e12));
        }
    }
    for (size_t i = 0; i < value->qualifiers.count; i++) {
        ap224_add(part, &all,
                  wsc_step_instance(part->out, NULL, "TYPE_QUALIFIER(%s)",
                                    ap224_words(part, value->qualifiers.items[i].name)));
    }
    return all;
}

wsc_step_ref ap224_put_item(const ap224_part *part, ap224_value value) {
    const known_unit *unit = unit_for(&value);
    const wsc_step_ref unit_ref = put_unit(part, unit, &value);
    const wsc_step_refs qualifiers = put_qualifiers(part, unit, &value);
    const wsc_step_ref item = wsc_step_begin_instance(part->out, NULL);
    wsc_step_print(part->out,
                   value.is_angle ? "(MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(PLANE_ANGLE_"
                                    "MEASURE(%r),%e)\n  PLANE_ANGLE_MEASURE_WITH_UNIT()"
                                  : "(LENGTH_MEASURE_WITH_UNIT()MEASURE_REPRESENTATION_ITEM()\n  "
                                    "MEASURE_WITH_UNIT(LENGTH_MEASURE(%r),%e)",
                   number_in(unit, &value), unit_ref);
    if (qualifiers.count > 0) {
        wsc_step_print(part->out, "QUALIFIED_REPRESENTATION_ITEM(%E)", qualifiers);
    }
    wsc_step_print(part->out, "REPRESENTATION_ITEM(%s));\n", value.name);
    note_decimals(part, item, unit, &value);
    return item;
}

static ap224_value value_of(const char *name, const wsc_measure *measure) {
    return (ap224_value){name, measure, measure->value,
                         .is_angle = wsc_is_angle_unit(measure->unit)};
}

wsc_step_ref ap224_put_measure_item(const ap224_part *part, const char *name,
                                    const wsc_measure *measure) {
    return measure ? ap224_put_item(part, value_of(name, measure)) : 0;
}

wsc_step_ref ap224_put_measure(const ap224_part *part, const wsc_measure *measure) {
    const ap224_value value = value_of(NULL, measure);
    const known_unit *unit = unit_for(&value);
    const char *quantity = value.is_angle ? "PLANE_ANGLE" : "LENGTH";
    const wsc_step_ref ref =
        wsc_step_instance(part->out, NULL, "%k_MEASURE_WITH_UNIT(%k_MEASURE(%r),%e)", quantity,
                          quantity, number_in(unit, &value), put_unit(part, unit, &value));
    note_decimals(part, ref, unit, &value);
    return ref;
}

wsc_step_ref ap224_put_number(const ap224_part *part, const char *name, double value,
                              bool is_count) {
    static const char keys[2];
    bool is_new = false;
    wsc_step_written *unit =
        wsc_step_recall(part->writer, &keys[is_count], WSC_STEP_AS_IS, &is_new);
    if (is_new) {
        unit->ref = wsc_step_instance(
            part->out, NULL, is_count ? "CONTEXT_DEPENDENT_UNIT(%e,'count')" : "RATIO_UNIT(%e)",
            wsc_step_instance(part->out, NULL, "DIMENSIONAL_EXPONENTS(0.,0.,0.,0.,0.,0.,0.)"));
    }
    return is_count
               ? wsc_step_instance(part->out, NULL,
                                   "MEASURE_REPRESENTATION_ITEM(%s,COUNT_MEASURE(%r),%e)", name,
                                   value, unit->ref)
               : wsc_step_instance(part->out, NULL,
                                   "(MEASURE_REPRESENTATION_ITEM()MEASURE_WITH_UNIT(RATIO_MEASURE(%"
                                   "r),%e)\n  RATIO_MEASURE_WITH_UNIT()REPRESENTATION_ITEM(%s))",
                                   value, unit->ref, name);
}

wsc_step_ref ap224_put_text(const ap224_part *part, const char *name, const char *text) {
    return wsc_step_instance(part->out, NULL, "DESCRIPTIVE_REPRESENTATION_ITEM(%s,%s)", name, text);
}

wsc_step_ref ap224_put_vector(const ap224_part *part, const char *name, wsc_vec3 vector,
                              bool is_point) {
    return wsc_step_instance(part->out, NULL, "%k(%s,(%r,%r,%r))",
                             is_point ? "CARTESIAN_POINT" : "DIRECTION", name, vector.x, vector.y,
                             vector.z);
}

wsc_step_ref ap224_put_placement(const ap224_part *part, const char *name,
                                 wsc_placement placement) {
    return wsc_step_put_placement(part->writer, &(wsc_entity){.name = name}, placement);
}

void ap224_add(const ap224_part *part, wsc_step_refs *list, wsc_step_ref ref) {
    wsc_step_add(part->writer, list, ref);
}

wsc_step_ref ap224_put_property(const ap224_part *part, wsc_step_ref subject) {
    return wsc_step_instance(part->out, NULL, "PROPERTY_DEFINITION('','',%e)", subject);
}

void ap224_represent(const ap224_part *part, wsc_step_ref property, const char *type,
                     const char *name, wsc_step_refs items) {
    if (items.count > 0) {
        wsc_step_instance(
            part->out, NULL, "%k_DEFINITION_REPRESENTATION(%e,%e)",
            strstr(type, "SHAPE") ? "SHAPE" : "PROPERTY", property,
            wsc_step_instance(part->out, NULL, "%k(%s,%E,%e)", type, name, items, part->context));
    }
}

const char *ap224_words(const ap224_part *part, const char *name) {
    char *words = WSC_NEW_ARRAY(part->writer->scratch, char, 2 * strlen(name) + 1);
    for (char *end = words; *name; name++) {
        if (isupper((unsigned char)*name) && end > words) {
            *end++ = ' ';
        }
        *end++ = (char)(*name == '_' ? ' ' : tolower((unsigned char)*name));
    }
    return words;
}

const wsc_entity *ap224_owner(wsc_step_writer *writer, const char *id) {
    const uint64_t key = (uintptr_t)id;
    wsc_entity *owner = WSC_RECORD(&writer->owners, key, wsc_entity);
    owner->id = id;
    return owner;
}

wsc_step_refs ap224_geometry_of(const ap224_part *part, wsc_targets targets) {
    wsc_step_refs all = {0};
    for (size_t i = 0; i < targets.count; i++) {
        ap224_add(part, &all,
                  targets.items[i].kind < WSC_TARGET_FEATURE
                      ? wsc_step_number_of(part->out, targets.items[i].id)
                      : 0);
    }
    return all;
}

void ap224_warn_not_carried(const ap224_part *part, const char *id, const char *message) {
    wsc_step_warn(part->writer, WSC_WARNING_NOT_CARRIED, &(wsc_entity){.id = id}, message);
}
