#include "adaptor/model/notation.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "adaptor/geometry/tolerance.h"

typedef struct {
    const char *name, *symbol;
} symbol_entry;

static const symbol_entry frame_symbols[] = {{"angularity", "∠"},       {"circular_runout", "↗"},
                                             {"coaxiality", "◎"},       {"concentricity", "◎"},
                                             {"cylindricity", "⌭"},     {"flatness", "⏥"},
                                             {"line_profile", "⌒"},     {"parallelism", "∥"},
                                             {"perpendicularity", "⟂"}, {"position", "⌖"},
                                             {"roundness", "○"},        {"straightness", "⏤"},
                                             {"surface_profile", "⌓"},  {"symmetry", "⌯"},
                                             {"total_runout", "⌰"},     {NULL, NULL}};

static const symbol_entry size_symbols[] = {{"diameter", "⌀"},
                                            {"radius", "R"},
                                            {"spherical diameter", "S⌀"},
                                            {"spherical radius", "SR"},
                                            {"cylindrical or circular", "⌀"},
                                            {"cylindrical", "⌀"},
                                            {"circular", "⌀"},
                                            {"within a cylinder", "⌀"},
                                            {"within a circle", "⌀"},
                                            {"spherical", "S⌀"},
                                            {"within a sphere", "S⌀"},
                                            {NULL, NULL}};

static const symbol_entry modifier_symbols[] = {{"maximum_material_requirement", "Ⓜ"},
                                                {"least_material_requirement", "Ⓛ"},
                                                {"regardless_of_feature_size", "Ⓢ"},
                                                {"reciprocity_requirement", "Ⓡ"},
                                                {"free_state", "Ⓕ"},
                                                {"tangent_plane", "Ⓣ"},
                                                {"envelope_requirement", "Ⓔ"},
                                                {"statistical_tolerance", "<ST>"},
                                                {"statistical", "<ST>"},
                                                {"common_zone", "CZ"},
                                                {"separate_requirement", "SEP REQT"},
                                                {"translation", "▷"},
                                                {"maximum", "MAX"},
                                                {"minimum", "MIN"},
                                                {"average", "AVG"},
                                                {NULL, NULL}};

/* These shape the value, and are not listed after it. */
static const symbol_entry enclosing[] = {
    {"basic", ""}, {"reference", ""}, {"square", ""}, {"controlled_radius", ""}, {NULL, NULL}};

static const char *symbol_of(const symbol_entry *table, const char *name) {
    while (table->name && !(name && strcasecmp(table->name, name) == 0)) {
        table++;
    }
    return table->symbol;
}

static void put(wsc_buffer *text, const char *words) {
    wsc_buffer_append_text(text, words ? words : "");
}

/* The decimals that the file asks for pad a value, but never round it. */
static void put_number(wsc_buffer *text, const wsc_measure *measure, double value) {
    char digits[64];
    snprintf(digits, sizeof digits, "%.*f", measure->decimals, value);
    if (measure->decimals < 0 ||
        fabs(strtod(digits, NULL) - value) > WSC_RELATIVE_ROUNDING * fabs(value)) {
        snprintf(digits, sizeof digits, "%.10g", value == 0 ? 0 : value);
    }
    put(text, digits);
    put(text, strncasecmp(measure->unit, "deg", 3) == 0  ? "°"
              : strcasecmp(measure->unit, "radian") == 0 ? " rad"
                                                         : "");
}

/* The unit is spelled out only where it differs from that of the main value. */
static void put_measure(wsc_buffer *text, const char *before, const wsc_measure *measure,
                        const wsc_measure *main) {
    if (!measure) {
        return;
    }
    put(text, before);
    put_number(text, measure, measure->written);
    if (main && strcasecmp(main->unit, measure->unit) != 0) {
        put(text, " ");
        put(text, measure->unit);
    }
}

static bool has_modifier(const wsc_modifiers *modifiers, const char *name) {
    for (size_t i = 0; i < modifiers->count; i++) {
        if (strcmp(modifiers->items[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

static void put_modifiers(wsc_buffer *text, const wsc_modifiers *modifiers,
                          const symbol_entry *skip) {
    for (size_t i = 0; i < modifiers->count; i++) {
        const wsc_modifier *modifier = &modifiers->items[i];
        const char *symbol = symbol_of(modifier_symbols, modifier->name);
        if (!skip || !symbol_of(skip, modifier->name)) {
            put(text, symbol ? " " : " [");
            put(text, symbol ? symbol : modifier->name);
            put_measure(text, " ", modifier->size, NULL);
            put(text, symbol ? "" : "]");
        }
    }
}

static void put_bounds(wsc_buffer *text, const wsc_dimension *dimension) {
    const wsc_measure *lower = dimension->lower_bound;
    const wsc_measure *upper = dimension->upper_bound;
    if (lower && upper && upper->value > 0 && lower->value == -upper->value) {
        put_measure(text, " ±", upper, dimension->nominal);
        return;
    }
    put_measure(text, upper && upper->value > 0 ? " +" : " ", upper, dimension->nominal);
    put(text, lower ? upper ? "/" : " " : "");
    put_measure(text, lower && lower->value > 0 ? "+" : "", lower, dimension->nominal);
}

void wsc_notate_dimension(wsc_buffer *text, const wsc_dimension *dimension) {
    const wsc_modifiers *modifiers = &dimension->modifiers;
    const bool basic = has_modifier(modifiers, "basic");
    const bool reference = has_modifier(modifiers, "reference");
    const bool limits = dimension->lower_limit || dimension->upper_limit;
    put(text, reference ? "(" : "");
    put(text, basic ? "[" : "");
    put(text, has_modifier(modifiers, "square") ? "□" : "");
    put(text, has_modifier(modifiers, "controlled_radius")
                  ? "CR"
                  : symbol_of(size_symbols, dimension->name));
    if (limits) {
        put_measure(text, dimension->upper_limit ? "" : "≥", dimension->lower_limit, NULL);
        put_measure(text, dimension->lower_limit ? " – " : "≤", dimension->upper_limit,
                    dimension->lower_limit);
    } else {
        put_measure(text, "", dimension->nominal, NULL);
    }
    if (dimension->fit) {
        put(text, " ");
        put(text, dimension->fit->form_variance);
        put(text, dimension->fit->grade);
    }
    put_bounds(text, dimension);
    put(text, basic ? "]" : "");
    put(text, reference ? ")" : "");
    put_modifiers(text, modifiers, enclosing);
}

static void put_compartment(wsc_buffer *text, const wsc_compartment *compartment) {
    for (size_t i = 0; i < compartment->use_count; i++) {
        put(text, i == 0 ? " | " : "-");
        put(text, compartment->uses[i].label);
        put_modifiers(text, &compartment->uses[i].modifiers, NULL);
    }
    put_modifiers(text, &compartment->modifiers, NULL);
}

const char *wsc_tolerance_symbol(const char *kind) {
    return symbol_of(frame_symbols, kind);
}

void wsc_notate_frame(wsc_buffer *text, const wsc_geometric_tolerance *tolerance) {
    const wsc_measure *magnitude = tolerance->magnitude;
    const char *symbol = wsc_tolerance_symbol(tolerance->kind);
    const char *area = tolerance->unit_area_type ? tolerance->unit_area_type : "";
    put(text, symbol ? symbol : "?");
    put(text, " | ");
    put(text,
        wsc_is_runout_tolerance(tolerance) ? NULL : symbol_of(size_symbols, tolerance->zone_form));
    put_measure(text, "", magnitude, NULL);
    put_measure(text,
                strcmp(area, "circular") == 0 ? " / ⌀"
                : strcmp(area, "square") == 0 ? " / □"
                                              : " / ",
                tolerance->unit_size, magnitude);
    put_measure(text, " × ", tolerance->second_unit_size, magnitude);
    put_measure(text, " at ", tolerance->runout_angle, NULL);
    put_measure(text, " Ⓤ ", tolerance->unequal_disposition, magnitude);
    put_modifiers(text, &tolerance->modifiers, NULL);
    put_measure(text, " Ⓟ ", tolerance->projected_length, magnitude);
    put_measure(text, " ", tolerance->maximum_upper_tolerance, magnitude);
    put(text, tolerance->maximum_upper_tolerance ? " MAX" : "");
    for (size_t i = 0; i < tolerance->compartment_count; i++) {
        put_compartment(text, &tolerance->compartments[i]);
    }
}
