#include "adaptor/formats/step/read/context/colours.h"

#include <math.h>

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/part21/users.h"

/* One style assignment may colour the faces and the curves of a thing differently. */
typedef struct {
    const wsc_colour *surface, *curve;
} style_colours;

static double read_fraction(const p21_record *record, p21_type type, unsigned index) {
    const double fraction = p21_real_at(record, type, index);
    if (fraction < 0 || fraction > 1.001) {
        p21_flag(record->file, P21_MALFORMED, record->instance, "has a value outside 0 to 1");
    }
    return fmin(fraction, 1);
}

static bool read_colour(p21_file *file, p21_instance instance, wsc_colour *colour) {
    static const struct {
        const char *name;
        double red, green, blue;
    } predefined[] = {{"red", 1, 0, 0},     {"green", 0, 1, 0}, {"blue", 0, 0, 1},
                      {"yellow", 1, 1, 0},  {"cyan", 0, 1, 1},  {"black", 0, 0, 0},
                      {"magenta", 1, 0, 1}, {"white", 1, 1, 1}};
    p21_record record;
    if (!p21_read(file, instance, P21_NONE, &record)) {
        return false;
    }
    if (p21_is(file, instance, P21_COLOUR_RGB)) {
        colour->red = read_fraction(&record, P21_COLOUR_RGB, 0);
        colour->green = read_fraction(&record, P21_COLOUR_RGB, 1);
        colour->blue = read_fraction(&record, P21_COLOUR_RGB, 2);
        return p21_ok(file);
    }
    for (size_t i = 0; i < sizeof predefined / sizeof *predefined; i++) {
        if (p21_says(p21_attribute(&record, P21_PRE_DEFINED_ITEM, 0), predefined[i].name)) {
            *colour = (wsc_colour){predefined[i].red, predefined[i].green, predefined[i].blue,
                                   colour->transparency};
            return true;
        }
    }
    return false;
}

static bool read_fill_colour(p21_file *file, p21_instance fill_area, wsc_colour *colour) {
    p21_record area;
    if (!p21_read(file, fill_area, P21_FILL_AREA_STYLE, &area)) {
        return false;
    }
    P21_EACH(value, &area, p21_attribute(&area, P21_FILL_AREA_STYLE, 1)) {
        const p21_instance style = p21_reference(&area, value);
        if (read_colour(file, p21_follow(file, style, P21_FILL_AREA_STYLE_COLOUR, 1), colour)) {
            return true;
        }
    }
    return false;
}

static void read_transparency(p21_file *file, p21_instance instance, wsc_colour *colour) {
    const p21_type type = P21_SURFACE_STYLE_RENDERING_WITH_PROPERTIES;
    p21_record rendering;
    if (!p21_is(file, instance, type) || !p21_read(file, instance, type, &rendering)) {
        return;
    }
    P21_EACH(value, &rendering, p21_attribute(&rendering, type, 0)) {
        const p21_instance property = p21_reference(&rendering, value);
        p21_record record;
        if (p21_is(file, property, P21_SURFACE_STYLE_TRANSPARENT) &&
            p21_read(file, property, P21_SURFACE_STYLE_TRANSPARENT, &record)) {
            colour->transparency = read_fraction(&record, P21_SURFACE_STYLE_TRANSPARENT, 0);
        }
    }
}

static bool read_side_colour(p21_file *file, p21_instance instance, wsc_colour *colour) {
    p21_record side;
    if (!p21_is(file, instance, P21_SURFACE_SIDE_STYLE) ||
        !p21_read(file, instance, P21_SURFACE_SIDE_STYLE, &side)) {
        return false;
    }
    bool filled = false;
    bool rendered = false;
    P21_EACH(value, &side, p21_attribute(&side, P21_SURFACE_SIDE_STYLE, 1)) {
        const p21_instance element = p21_reference(&side, value);
        filled = filled ||
                 read_fill_colour(file, p21_follow(file, element, P21_SURFACE_STYLE_FILL_AREA, 0),
                                  colour);
        rendered =
            rendered ||
            (!filled &&
             read_colour(file, p21_follow(file, element, P21_SURFACE_STYLE_RENDERING, 1), colour));
        read_transparency(file, element, colour);
    }
    return filled || rendered;
}

static const wsc_colour *keep(step_reader *reader, wsc_colour colour) {
    wsc_colour *kept = WSC_NEW(&reader->model->arena, wsc_colour);
    *kept = colour;
    return p21_ok(&reader->file) ? kept : NULL;
}

static void read_style(step_reader *reader, p21_instance style, style_colours *colours) {
    p21_file *file = &reader->file;
    wsc_colour colour = {0, 0, 0, 0};
    p21_record usage;
    if (p21_is(file, style, P21_SURFACE_STYLE_USAGE) &&
        p21_read(file, style, P21_SURFACE_STYLE_USAGE, &usage)) {
        const bool back =
            p21_is_enumeration(p21_attribute(&usage, P21_SURFACE_STYLE_USAGE, 0), "NEGATIVE");
        if (!(back && colours->surface) &&
            read_side_colour(file, p21_reference_at(&usage, P21_SURFACE_STYLE_USAGE, 1), &colour)) {
            colours->surface = keep(reader, colour);
        }
    } else if (read_colour(file, p21_follow(file, style, P21_CURVE_STYLE, 3), &colour) ||
               read_colour(file, p21_follow(file, style, P21_POINT_STYLE, 3), &colour)) {
        colours->curve = keep(reader, colour);
    }
}

static style_colours colours_of_assignment(step_reader *reader, p21_instance instance) {
    p21_file *file = &reader->file;
    p21_record assignment;
    if (!p21_read(file, instance, P21_PRESENTATION_STYLE_ASSIGNMENT, &assignment)) {
        return (style_colours){NULL, NULL};
    }
    style_colours *colours = reader->slots[instance].mapped;
    if (!colours) {
        colours = reader->slots[instance].mapped = WSC_NEW(&file->arena, style_colours);
        P21_EACH(value, &assignment,
                 p21_attribute(&assignment, P21_PRESENTATION_STYLE_ASSIGNMENT, 0)) {
            if (*value == '#') {
                read_style(reader, p21_reference(&assignment, value), colours);
            }
        }
    }
    return *colours;
}

/* Styles that are bound to a context count only if `in_context`. */
static const wsc_colour *colour_of_styled_item(step_reader *reader, p21_instance styled_item,
                                               p21_instance item, bool in_context) {
    p21_file *file = &reader->file;
    style_colours found = {NULL, NULL};
    p21_record record;
    if (p21_read(file, styled_item, P21_STYLED_ITEM, &record)) {
        P21_EACH(value, &record, p21_attribute(&record, P21_STYLED_ITEM, 0)) {
            const p21_instance assignment = p21_reference(&record, value);
            if (in_context || !p21_is(file, assignment, P21_PRESENTATION_STYLE_BY_CONTEXT)) {
                const style_colours colours = colours_of_assignment(reader, assignment);
                found.surface = found.surface ? found.surface : colours.surface;
                found.curve = found.curve ? found.curve : colours.curve;
            }
        }
    }
    p21_warn_of_problem(file, "A colour is left out");
    const bool is_line = p21_is(file, item, P21_CURVE) || p21_is(file, item, P21_EDGE) ||
                         p21_is(file, item, P21_POINT) || p21_is(file, item, P21_VERTEX) ||
                         p21_is(file, item, P21_GEOMETRIC_CURVE_SET);
    const bool has_faces = p21_is(file, item, P21_SOLID_MODEL) || p21_is(file, item, P21_FACE) ||
                           p21_is(file, item, P21_CONNECTED_FACE_SET) ||
                           p21_is(file, item, P21_SHELL_BASED_SURFACE_MODEL);
    if (is_line) {
        return found.curve ? found.curve : found.surface;
    }
    return found.surface || has_faces ? found.surface : found.curve;
}

const wsc_colour *step_colour_of(step_reader *reader, p21_instance item) {
    p21_file *file = &reader->file;
    const p21_instances styles = p21_users(file, item, P21_STYLED_ITEM, 1);
    const wsc_colour *colour = NULL;
    for (size_t i = 0; i < styles.count && p21_ok(file); i++) {
        const p21_instance style = styles.items[i];
        if (p21_is(file, style, P21_CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM) ||
            (colour && !p21_is(file, style, P21_OVER_RIDING_STYLED_ITEM))) {
            continue;
        }
        const wsc_colour *own = colour_of_styled_item(reader, style, item, false);
        colour = own ? own : colour;
    }
    return colour;
}

static wsc_occurrence *occurrence_of(step_reader *reader, p21_instance context) {
    p21_file *file = &reader->file;
    if (p21_is(file, context, P21_REPRESENTATION)) {
        const p21_instance link =
            p21_first_user(file, context, P21_PROPERTY_DEFINITION_REPRESENTATION, 1,
                           P21_SHAPE_DEFINITION_REPRESENTATION);
        const p21_instance shape =
            p21_follow(file, link, P21_PROPERTY_DEFINITION_REPRESENTATION, 0);
        context = p21_follow(file, shape, P21_PROPERTY_DEFINITION, 2);
    }
    const bool places = p21_is(file, context, P21_NEXT_ASSEMBLY_USAGE_OCCURRENCE) ||
                        p21_is(file, context, P21_REPRESENTATION_RELATIONSHIP) ||
                        p21_is(file, context, P21_MAPPED_ITEM);
    return places ? reader->slots[context].mapped : NULL;
}

static size_t count_bodies(const step_reader *reader, const wsc_part *part) {
    size_t count = 0;
    for (size_t i = 0; i < reader->shape_count; i++) {
        count += reader->shapes[i].part == part &&
                 p21_is(&reader->file, reader->shapes[i].item, P21_SOLID_MODEL);
    }
    return count;
}

static void colour_occurrence(step_reader *reader, p21_instance styled_item,
                              wsc_occurrence *occurrence) {
    p21_file *file = &reader->file;
    const p21_instance item = p21_follow(file, styled_item, P21_STYLED_ITEM, 1);
    const wsc_colour *colour = colour_of_styled_item(reader, styled_item, item, true);
    const bool is_whole =
        occurrence && !p21_is(file, item, P21_TOPOLOGICAL_REPRESENTATION_ITEM) &&
        !(p21_is(file, item, P21_SOLID_MODEL) && count_bodies(reader, occurrence->part) > 1);
    if (colour && is_whole) {
        occurrence->entity.colour = colour;
    } else if (colour && (occurrence || reader->slots[item].reached)) {
        wsc_warn(reader->model, WSC_WARNING_NOT_CARRIED, p21_place(file, styled_item),
                 "A colour that holds only in one view, along one path through the assembly or for "
                 "a piece of one occurrence is left out.");
    }
}

void step_colour_occurrences(step_reader *reader) {
    p21_file *file = &reader->file;
    const p21_type overriding = P21_CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM;
    const p21_instances overrides = p21_all(file, overriding);
    for (size_t i = 0; i < overrides.count; i++) {
        p21_record record;
        p21_read(file, overrides.items[i], overriding, &record);
        wsc_occurrence *occurrence = NULL;
        size_t path_length = 0;
        P21_EACH(value, &record, p21_attribute(&record, overriding, 0)) {
            wsc_occurrence *step = occurrence_of(reader, p21_reference(&record, value));
            occurrence = step ? step : occurrence;
            path_length += step != NULL;
        }
        colour_occurrence(reader, overrides.items[i], path_length == 1 ? occurrence : NULL);
    }
    const p21_instances bound = p21_all(file, P21_PRESENTATION_STYLE_BY_CONTEXT);
    for (size_t i = 0; i < bound.count; i++) {
        wsc_occurrence *occurrence = occurrence_of(
            reader, p21_follow(file, bound.items[i], P21_PRESENTATION_STYLE_BY_CONTEXT, 0));
        const p21_instances styled = p21_users(file, bound.items[i], P21_STYLED_ITEM, 0);
        for (size_t j = 0; j < styled.count; j++) {
            colour_occurrence(reader, styled.items[j], occurrence);
        }
    }
    p21_warn_of_problem(file, "A colour is left out");
}
