#include "adaptor/formats/step/read/features/parameters.h"

#include <ctype.h>
#include <string.h>

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/read/context/units.h"
#include "adaptor/formats/step/read/features/outlines.h"
#include "adaptor/formats/step/read/product/links.h"
#include "adaptor/formats/step/read/shape/placements.h"
#include "adaptor/formats/step/read/tolerances/measures.h"

typedef struct {
    step_aspects *aspects;
    wsc_feature *feature;
    wsc_component *component;
    bool typed;
    const char *title; /* of the representation, or NULL */
} destination;

/* "corner radius" is CornerRadius. These are the names that the editions spell otherwise. */
static const char *element_for(wsc_arena *scratch, const char *words) {
    static const char *const others[][2] = {{"Distance", "Length"},
                                            {"ProfileLength", "Length"},
                                            {"FeatureLength", "Length"},
                                            {"AreaLength", "Length"},
                                            {"EffectiveLength", "Length"},
                                            {"ProfileRadius", "Radius"},
                                            {"FloorRadius", "Radius"},
                                            {"TopRadius", "Radius"},
                                            {"BaseRadius", "FilletRadius"},
                                            {"TaperAngle", "Angle"},
                                            {"TaperDiameter", "Angle"},
                                            {"ChamferAngle", "Angle"},
                                            {"OffsetAngle", "Angle"},
                                            {"Offset", "Angle"},
                                            {"RemovalDepth", "Depth"},
                                            {"FirstFaceOffset", "FirstOffset"},
                                            {"SecondFaceOffset", "SecondOffset"},
                                            {"FloorNormal", "Normal"},
                                            {"TopNormal", "Normal"},
                                            {"FloorLocation", "Location"},
                                            {"TopLocation", "Location"},
                                            {"MarkingText", "Text"},
                                            {"Form", "ThreadForm"},
                                            {"IndexNumber", "Index"}};
    char *element = wsc_arena_text(scratch, words, strlen(words));
    size_t size = 0;
    for (const char *at = words; *at != '\0'; at++) {
        const bool starts = at == words || at[-1] == ' ' || at[-1] == '_';
        if (*at != ' ' && *at != '_') {
            element[size++] =
                (char)(starts ? toupper((unsigned char)*at) : tolower((unsigned char)*at));
        }
    }
    element[size] = '\0';
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        if (strcmp(element, others[i][0]) == 0) {
            return others[i][1];
        }
    }
    return element;
}

static void add(const destination *to, const char *words, wsc_parameter parameter) {
    p21_file *file = &to->aspects->reader->file;
    const char *element = element_for(&file->arena, words);
    /* A path has one direction, whatever the file calls it. */
    if (to->component->holder == WSC_HOLDER_FeaturePath &&
        parameter.quantity == WSC_QUANTITY_DIRECTION) {
        element = "Direction";
    }
    parameter.name = words;
    if (p21_ok(file)) {
        wsc_add_parameter(step_arena(to->aspects), to->component, to->typed ? element : NULL,
                          parameter);
    }
}

wsc_parameter step_measured_parameter(step_reader *reader, p21_instance measure) {
    p21_file *file = &reader->file;
    p21_record record;
    p21_read(file, measure, P21_MEASURE_WITH_UNIT, &record);
    const p21_value value = p21_attribute(&record, P21_MEASURE_WITH_UNIT, 0);
    const p21_instance unit = p21_optional(&record, P21_MEASURE_WITH_UNIT, 1);
    const bool has_size =
        p21_is(file, unit, P21_SI_UNIT) || p21_is(file, unit, P21_CONVERSION_BASED_UNIT);
    if (!has_size || p21_has_type(value, "COUNT_MEASURE") || p21_has_type(value, "RATIO_MEASURE")) {
        return (wsc_parameter){.quantity = WSC_QUANTITY_NUMBER, .value = p21_real(&record, value)};
    }
    const step_qualified found = step_qualified_measure(reader, measure);
    return (wsc_parameter){.quantity = step_has_wrong_unit(found.measure, false)
                                           ? WSC_QUANTITY_ANGLE
                                           : WSC_QUANTITY_LENGTH,
                           .value = found.measure ? found.measure->value : 0,
                           .written = found.measure,
                           .lower_bound = found.lower_bound,
                           .upper_bound = found.upper_bound};
}

double step_add_attribute(step_aspects *aspects, wsc_component *component, const char *name,
                          const p21_record *record, p21_value value, double scale) {
    step_reader *reader = aspects->reader;
    wsc_parameter parameter = *wsc_parameter_form(component->holder, name);
    const bool is_angle = parameter.quantity == WSC_QUANTITY_ANGLE;
    const double written = p21_real(record, value) * scale;
    parameter.value = written;
    if (is_angle || parameter.quantity == WSC_QUANTITY_LENGTH) {
        const wsc_unit *unit = is_angle ? &reader->units->angle : &reader->units->length;
        parameter.value *= is_angle ? step_angle_factor(reader) : unit->factor;
        wsc_measure *measure = WSC_NEW(step_arena(aspects), wsc_measure);
        *measure = (wsc_measure){parameter.value, written, unit->name, -1};
        parameter.written = measure;
    }
    if (!step_check_size(reader, record->instance, parameter.value)) {
        return 0;
    }
    wsc_add_parameter(step_arena(aspects), component, name, parameter);
    return parameter.value;
}

static void read_text(const destination *to, const char *name, const p21_record *item) {
    const char *text = p21_text_at(item, P21_DESCRIPTIVE_REPRESENTATION_ITEM, 0);
    const wsc_anchor end = step_end_named(text);
    if (to->component->holder == WSC_HOLDER_EndCondition && end != WSC_AT_DEFAULT) {
        to->component->at = end;
    } else {
        add(to, name, (wsc_parameter){.quantity = WSC_QUANTITY_TEXT, .text = text});
    }
}

static void read_placement(const destination *to, const p21_record *item) {
    wsc_arena *arena = step_arena(to->aspects);
    const wsc_placement placement = step_placement(to->aspects->reader, item->instance);
    const p21_value name = p21_attribute(item, P21_REPRESENTATION_ITEM, 0);
    const wsc_holder holder = to->component->holder;
    if (p21_says(name, "base feature placement")) {
        wsc_set_placement(
            arena, wsc_extend_series(arena, to->feature, WSC_SERIES_INSTANCES, WSC_KIND_PLACED),
            placement);
    } else if (holder <= WSC_HOLDER_FeaturePath &&
               (!to->component->placement || p21_says(name, "orientation"))) {
        wsc_set_placement(arena, to->component, placement);
    }
}

static void read_plane(const destination *to, p21_instance plane) {
    step_reader *reader = to->aspects->reader;
    wsc_component found = {0};
    wsc_set_placement(
        step_arena(to->aspects), &found,
        step_placement(reader, p21_follow(&reader->file, plane, P21_ELEMENTARY_SURFACE, 0)));
    if (to->title && strcasestr(to->title, "limit")) {
        to->feature->limit = found.placement;
    } else if (to->component->holder == WSC_HOLDER_EndCondition) {
        add(to, "location",
            (wsc_parameter){.quantity = WSC_QUANTITY_POINT, .vector = found.placement->location});
        add(to, "normal",
            (wsc_parameter){.quantity = WSC_QUANTITY_DIRECTION, .vector = found.placement->axis});
    }
}

static void read_item(const destination *to, const p21_record *item) {
    step_reader *reader = to->aspects->reader;
    const uint8_t *is = item->kind->place;
    const wsc_holder holder = to->component->holder;
    const char *name = step_item_name(item);
    const char *title = to->title ? to->title : name;
    if (is[P21_MEASURE_WITH_UNIT]) {
        add(to, name ? name : "value", step_measured_parameter(reader, item->instance));
    } else if (is[P21_DESCRIPTIVE_REPRESENTATION_ITEM]) {
        read_text(to, name ? name : "text", item);
    } else if (is[P21_AXIS2_PLACEMENT_3D]) {
        read_placement(to, item);
    } else if (is[P21_DIRECTION]) {
        add(to, title ? title : "direction",
            (wsc_parameter){.quantity = WSC_QUANTITY_DIRECTION,
                            .vector = step_direction(reader, item->instance)});
    } else if (is[P21_CARTESIAN_POINT]) {
        add(to, title ? title : "location",
            (wsc_parameter){.quantity = WSC_QUANTITY_POINT,
                            .vector = step_point(reader, item->instance)});
    } else if (is[P21_PLANE]) {
        read_plane(to, item->instance);
    } else if (holder == WSC_HOLDER_FeatureProfile || holder == WSC_HOLDER_FeaturePath) {
        step_add_outline(to->aspects, to->feature, to->component, item->instance);
    } else if (is[P21_MANIFOLD_SOLID_BREP]) {
        to->feature->body = step_body(to->aspects, item->instance);
    } else if (!is[P21_GEOMETRIC_REPRESENTATION_ITEM] && !is[P21_MAPPED_ITEM] &&
               !is[P21_TOPOLOGICAL_REPRESENTATION_ITEM] && item->instance != 0) {
        p21_flag(item->file, P21_UNSUPPORTED, item->instance,
                 "is a form of value that is not read");
    }
}

void step_read_representation(step_aspects *aspects, p21_instance representation,
                              wsc_feature *feature, wsc_component *component, bool typed) {
    step_reader *reader = aspects->reader;
    p21_record record;
    if (!p21_is(&reader->file, representation, P21_SHAPE_REPRESENTATION) ||
        !p21_read(&reader->file, representation, P21_REPRESENTATION, &record)) {
        return;
    }
    const destination to = {aspects, feature, component, typed,
                            p21_text_at(&record, P21_REPRESENTATION, 0)};
    step_warn_if_incomplete(aspects, feature->entity.id);
    reader->units = step_units_of(reader, representation);
    P21_EACH(value, &record, p21_attribute(&record, P21_REPRESENTATION, 1)) {
        p21_record item;
        p21_read(&reader->file, p21_reference(&record, value), P21_NONE, &item);
        read_item(&to, &item);
        step_warn_if_incomplete(aspects, feature->entity.id);
    }
}

void step_read_parameters(step_aspects *aspects, p21_instance subject, wsc_feature *feature,
                          wsc_component *component, bool typed) {
    const p21_instances found = step_representations_of(&aspects->reader->file, subject);
    for (size_t i = 0; i < found.count; i++) {
        step_read_representation(aspects, found.items[i], feature, component, typed);
    }
}

wsc_anchor step_end_named(const char *words) {
    const char *space = words ? strrchr(words, ' ') : NULL;
    const char *last = space ? space + 1 : words ? words : "";
    return strcasecmp(last, "start") == 0 || strcasecmp(last, "starting") == 0 ? WSC_AT_START
           : strcasecmp(last, "end") == 0 || strcasecmp(last, "ending") == 0   ? WSC_AT_END
                                                                               : WSC_AT_DEFAULT;
}
