#include "adaptor/formats/step/read/context/units.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/geometry/tolerance.h"

static const double largest_number = 1e150;
static const double degree = M_PI / 180;

static bool read_si_unit(step_reader *reader, const p21_record *record, wsc_unit *unit) {
    static const struct {
        const char *name;
        double factor;
    } prefixes[] = {{"exa", 1e18},  {"peta", 1e15},  {"tera", 1e12},   {"giga", 1e9},
                    {"mega", 1e6},  {"kilo", 1e3},   {"hecto", 1e2},   {"deca", 1e1},
                    {"deci", 1e-1}, {"centi", 1e-2}, {"milli", 1e-3},  {"micro", 1e-6},
                    {"nano", 1e-9}, {"pico", 1e-12}, {"femto", 1e-15}, {"atto", 1e-18}};
    static const struct {
        const char *name;
        int millimetres; /* the power */
    } names[] = {
        {"metre", 1}, {"meter", 1}, {"radian", 0}, {"square_metre", 2}, {"cubic_metre", 3}};

    const p21_value prefix = p21_attribute(record, P21_SI_UNIT, 0);
    const char *prefix_name = p21_is_set(prefix) ? NULL : "";
    double factor = 1;
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++) {
        if (p21_is_enumeration(prefix, prefixes[i].name)) {
            prefix_name = prefixes[i].name;
            factor = prefixes[i].factor;
        }
    }
    for (size_t i = 0; prefix_name && i < sizeof names / sizeof *names; i++) {
        if (p21_is_enumeration(p21_attribute(record, P21_SI_UNIT, 1), names[i].name)) {
            unit->name =
                wsc_arena_format(&reader->model->arena, "%s%s", prefix_name, names[i].name);
            unit->factor = names[i].millimetres ? pow(1000 * factor, names[i].millimetres) : factor;
            return true;
        }
    }
    return p21_flag(&reader->file, P21_MALFORMED, record->instance,
                    "is no unit of length or of angle");
}

static bool read_derived_unit(step_reader *reader, const p21_record *record, wsc_unit *unit) {
    *unit = (wsc_unit){"derived", 1};
    P21_EACH(value, record, p21_attribute(record, P21_DERIVED_UNIT, 0)) {
        p21_record element;
        wsc_unit base;
        if (!p21_read(&reader->file, p21_reference(record, value), P21_DERIVED_UNIT_ELEMENT,
                      &element) ||
            !step_read_unit(reader, p21_reference_at(&element, P21_DERIVED_UNIT_ELEMENT, 0),
                            &base)) {
            return false;
        }
        unit->factor *= pow(base.factor, p21_real_at(&element, P21_DERIVED_UNIT_ELEMENT, 1));
    }
    return p21_ok(&reader->file);
}

/* 0.0254 metres are 25.4 millimetres, not 25.399999999999999; and a degree that the file gives to
 * seven digits is a degree, or a full turn would not close. */
static double round_factor(double factor) {
    if (fabs(factor / degree - 1) < WSC_RELATIVE_NEGLIGIBLE) {
        return degree;
    }
    char digits[32];
    snprintf(digits, sizeof digits, "%.15g", factor);
    return strtod(digits, NULL);
}

static bool read_any_unit(step_reader *reader, const p21_record *record, wsc_unit *unit) {
    p21_file *file = &reader->file;
    if (p21_is(file, record->instance, P21_CONVERSION_BASED_UNIT)) {
        const char *name = p21_text_at(record, P21_CONVERSION_BASED_UNIT, 0);
        unit->name = name ? name : "unnamed";
        return step_read_measure(reader, p21_reference_at(record, P21_CONVERSION_BASED_UNIT, 1),
                                 &unit->factor);
    }
    if (p21_is(file, record->instance, P21_SI_UNIT)) {
        return read_si_unit(reader, record, unit);
    }
    if (p21_is(file, record->instance, P21_DERIVED_UNIT)) {
        return read_derived_unit(reader, record, unit);
    }
    return p21_flag(file, P21_MALFORMED, record->instance, "is a unit of no known size");
}

bool step_read_unit(step_reader *reader, p21_instance instance, wsc_unit *unit) {
    p21_file *file = &reader->file;
    *unit = (wsc_unit){NULL, 1};
    if (p21_is(file, instance, P21_NAMED_UNIT) && reader->slots[instance].mapped) {
        *unit = *(const wsc_unit *)reader->slots[instance].mapped;
        return true;
    }
    p21_record record;
    if (!p21_read(file, instance, P21_NONE, &record) || !step_enter(reader, instance)) {
        return false;
    }
    wsc_unit found = *unit;
    const bool read = read_any_unit(reader, &record, &found);
    step_leave(reader, instance);
    if (!read || found.factor < 1 / largest_number || !(found.factor < largest_number)) {
        return p21_flag(file, P21_MALFORMED, instance, "is a unit of impossible size");
    }
    found.factor = round_factor(found.factor);
    *unit = found;
    if (p21_is(file, instance, P21_NAMED_UNIT)) {
        reader->slots[instance].mapped = WSC_NEW(&file->arena, wsc_unit);
        *(wsc_unit *)reader->slots[instance].mapped = found;
    }
    return true;
}

bool step_read_measure(step_reader *reader, p21_instance instance, double *value) {
    p21_record record;
    wsc_unit unit;
    if (!p21_read(&reader->file, instance, P21_MEASURE_WITH_UNIT, &record) ||
        !step_read_unit(reader, p21_reference_at(&record, P21_MEASURE_WITH_UNIT, 1), &unit)) {
        return false;
    }
    *value = p21_real_at(&record, P21_MEASURE_WITH_UNIT, 0) * unit.factor;
    return step_check_size(reader, instance, *value);
}

/* Some systems leave LENGTH_UNIT out of the complex instance; the SI name still tells. */
static bool is_unit_of(p21_file *file, p21_instance unit, p21_type type, const char *si_name) {
    p21_record record;
    return p21_is(file, unit, type) ||
           (p21_is(file, unit, P21_SI_UNIT) && p21_read(file, unit, P21_SI_UNIT, &record) &&
            p21_is_enumeration(p21_attribute(&record, P21_SI_UNIT, 1), si_name));
}

/* By the standard a unit's factor is what counts; a name that disagrees with it gets a warning. */
static void check_unit_name(step_reader *reader, p21_instance instance, wsc_unit unit) {
    static const wsc_unit usual[] = {
        {"inch", 25.4},          {"in", 25.4},      {"foot", 304.8}, {"feet", 304.8},
        {"millimetre", 1},       {"millimeter", 1}, {"mm", 1},       {"centimetre", 10},
        {"centimeter", 10},      {"metre", 1000},   {"meter", 1000}, {"degree", M_PI / 180},
        {"degrees", M_PI / 180}, {"radian", 1}};
    for (size_t i = 0; i < sizeof usual / sizeof *usual; i++) {
        if (strcasecmp(unit.name, usual[i].name) == 0 &&
            fabs(unit.factor / usual[i].factor - 1) > WSC_RELATIVE_FAITHFUL) {
            wsc_warn(reader->model, WSC_WARNING_UNIT_ASSUMED, p21_place(&reader->file, instance),
                     "The file defines %s as %g millimetres or radians, not %g. Its definition is "
                     "used; check a known size before you rely on any.",
                     unit.name, unit.factor, usual[i].factor);
        }
    }
}

static void assign_unit(step_reader *reader, p21_instance instance, wsc_unit *assigned) {
    wsc_unit unit;
    if (!step_read_unit(reader, instance, &unit) || !unit.name) {
        return;
    }
    if (!assigned->name) {
        *assigned = unit;
        check_unit_name(reader, instance, unit);
    } else if (unit.factor != assigned->factor) {
        wsc_warn(
            reader->model, WSC_WARNING_UNIT_ASSUMED, p21_place(&reader->file, instance),
            "A shape has two units for one quantity, %.80s and %.80s. The first is used; check "
            "a known size before you rely on any.",
            assigned->name, unit.name);
    }
}

static void read_assigned_units(step_reader *reader, const p21_record *context, step_units *units) {
    p21_file *file = &reader->file;
    P21_EACH(value, context, p21_attribute(context, P21_GLOBAL_UNIT_ASSIGNED_CONTEXT, 0)) {
        const p21_instance unit = p21_reference(context, value);
        if (is_unit_of(file, unit, P21_LENGTH_UNIT, "metre")) {
            assign_unit(reader, unit, &units->length);
        } else if (is_unit_of(file, unit, P21_PLANE_ANGLE_UNIT, "radian")) {
            assign_unit(reader, unit, &units->angle);
        }
        p21_warn_of_problem(file, "A unit is not used");
    }
}

static void read_uncertainty(step_reader *reader, const p21_record *context, step_units *units) {
    p21_file *file = &reader->file;
    P21_EACH(value, context, p21_attribute(context, P21_GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT, 0)) {
        const p21_instance measure = p21_reference(context, value);
        const p21_instance unit = p21_follow(file, measure, P21_MEASURE_WITH_UNIT, 1);
        double length = 0;
        if (is_unit_of(file, unit, P21_LENGTH_UNIT, "metre") &&
            step_read_measure(reader, measure, &length) && length > 0 &&
            (units->uncertainty == 0 || length < units->uncertainty)) {
            units->uncertainty = length;
        }
        p21_warn_of_problem(file, "An uncertainty is not used");
    }
}

const step_units *step_units_of_context(step_reader *reader, p21_instance context) {
    p21_file *file = &reader->file;
    p21_record record;
    const bool found = p21_read(file, context, P21_REPRESENTATION_CONTEXT, &record);
    p21_warn_of_problem(file, "Units are unknown");
    if (found && reader->slots[context].mapped) {
        return reader->slots[context].mapped;
    }
    step_units *units = WSC_NEW(&file->arena, step_units);
    units->length.factor = units->angle.factor = 1;
    if (found) {
        reader->slots[context].mapped = units;
        units->two_dimensional =
            *p21_attribute(&record, P21_GEOMETRIC_REPRESENTATION_CONTEXT, 0) == '2';
    }
    if (found && p21_is(file, context, P21_GLOBAL_UNIT_ASSIGNED_CONTEXT)) {
        read_assigned_units(reader, &record, units);
    }
    if (found && p21_is(file, context, P21_GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT)) {
        read_uncertainty(reader, &record, units);
    }
    p21_warn_of_problem(file, "Units are unknown");
    if (!units->length.name && !units->two_dimensional) {
        wsc_warn(
            reader->model, WSC_WARNING_UNIT_ASSUMED,
            found ? p21_place(file, context) : (wsc_place){NULL, 0},
            "The file gives no length unit for a shape; millimetres are assumed. Check a known "
            "size before you rely on any length.");
    }
    return units;
}

const step_units *step_units_of(step_reader *reader, p21_instance representation) {
    return step_units_of_context(reader,
                                 p21_follow(&reader->file, representation, P21_REPRESENTATION, 2));
}

bool step_check_size(step_reader *reader, p21_instance instance, double number) {
    if (!(fabs(number) < largest_number)) {
        p21_flag(&reader->file, P21_MALFORMED, instance, "has a number of absurd size");
    }
    return p21_ok(&reader->file);
}

double step_length(step_reader *reader, const p21_record *record, p21_type type, unsigned index) {
    const double length = p21_real_at(record, type, index) * reader->units->length.factor;
    return step_check_size(reader, record->instance, length) ? length : 0;
}

double step_angle_factor(step_reader *reader) {
    if (!reader->units->angle.name) {
        wsc_warn(reader->model, WSC_WARNING_UNIT_ASSUMED, (wsc_place){NULL, 0},
                 "The file gives no angle unit for a shape; radians are assumed.");
    }
    return reader->units->angle.factor;
}
