#include <string.h>

#include "adaptor/formats/xml/read/rules.h"
#include "adaptor/formats/xml/read/symbols.h"
#include "adaptor/formats/xml/read/values.h"

static bool says(const wsc_xml_element *element, const char *attribute, const char *value) {
    const char *given = wsc_xml_attribute(element, attribute);
    return given && strcmp(given, value) == 0;
}

static wsc_parameter read_value(wsc_xml_document *document, const wsc_xml_element *holder,
                                const char *name, wsc_parameter parameter) {
    const wsc_xml_element *element = wsc_xml_child(holder, name);
    if (parameter.quantity == WSC_QUANTITY_TEXT) {
        parameter.text = wsc_xml_text(document, holder, name);
    } else if (parameter.quantity == WSC_QUANTITY_DIRECTION) {
        parameter.vector = wsc_xml_direction(document, holder, name);
    } else if (parameter.quantity == WSC_QUANTITY_POINT) {
        parameter.vector = wsc_xml_point(document, holder, name);
    } else {
        parameter.value = wsc_xml_number(document, holder, name);
        parameter.written =
            wsc_xml_attribute(element, "written") ? wsc_xml_measure(document, holder, name) : NULL;
        parameter.lower_bound = wsc_xml_measure_attribute(document, element, "lowerBound");
        parameter.upper_bound = wsc_xml_measure_attribute(document, element, "upperBound");
        parameter.fit = wsc_xml_attribute(element, "fit");
    }
    return parameter;
}

static void read_named_parameters(wsc_xml_document *document, const wsc_xml_element *list,
                                  wsc_component *component) {
    static const char *const elements[] = {
        [WSC_QUANTITY_NUMBER] = "Value", "Text", "Direction", "Location"};
    WSC_XML_EACH(at, list, NULL) {
        for (wsc_quantity quantity = WSC_QUANTITY_NUMBER; quantity <= WSC_QUANTITY_POINT;
             quantity++) {
            if (wsc_xml_child(at, elements[quantity])) {
                wsc_parameter parameter = read_value(
                    document, at, elements[quantity],
                    (wsc_parameter){wsc_xml_text(document, at, "Name"), .quantity = quantity});
                if (parameter.written) {
                    parameter.quantity = wsc_is_angle_unit(parameter.written->unit)
                                             ? WSC_QUANTITY_ANGLE
                                             : WSC_QUANTITY_LENGTH;
                }
                wsc_add_parameter(&document->model->arena, component, NULL, parameter);
            }
        }
    }
}

static void read_component(wsc_xml_document *document, const wsc_xml_element *element,
                           wsc_component *component) {
    wsc_arena *arena = &document->model->arena;
    wsc_set_kind_text(component, wsc_xml_attribute(element, "kind"));
    for (wsc_anchor at = WSC_AT_START; at < WSC_AT_COUNT; at++) {
        component->at = says(element, "at", wsc_anchor_names[at]) ? at : component->at;
    }
    if (wsc_xml_child(element, "Placement")) {
        wsc_set_placement(arena, component, wsc_xml_position(document, element, "Placement"));
    }
    WSC_XML_EACH(at, element, NULL) {
        const wsc_parameter *form = wsc_parameter_form(component->holder, at->name);
        if (form) {
            wsc_add_parameter(arena, component, form->name,
                              read_value(document, element, form->name, *form));
        }
    }
    read_named_parameters(document, wsc_xml_child(element, "Parameters"), component);
    const wsc_xml_element *outline = wsc_xml_child(element, "Outline");
    component->outline_in_part = outline && says(outline, "frame", "part");
    WSC_XML_EACH(at, outline, NULL) {
        *WSC_APPEND(arena, component->outline, component->outline_count) =
            wsc_xml_child(at, NULL)->object;
    }
}

static void read_components(wsc_xml_document *document, const wsc_xml_element *element,
                            wsc_feature *feature) {
    wsc_arena *arena = &document->model->arena;
    for (wsc_role role = 0; role < WSC_ROLE_COUNT; role++) {
        const wsc_xml_element *given = wsc_xml_child(element, wsc_role_forms[role].element);
        if (given) {
            read_component(document, given, wsc_add_component(arena, feature, role, WSC_KIND_NONE));
        }
    }
    for (wsc_series series = 0; series < WSC_SERIES_COUNT; series++) {
        const wsc_xml_element *list = wsc_xml_child(element, wsc_series_forms[series].element);
        WSC_XML_EACH(at, list, NULL) {
            read_component(document, at, wsc_extend_series(arena, feature, series, WSC_KIND_NONE));
        }
    }
}

static wsc_boolean_operation operation_of(const wsc_xml_element *element) {
    if (!wsc_xml_attribute(element, "operation")) {
        return WSC_BOOLEAN_NONE;
    }
    wsc_boolean_operation operation = WSC_BOOLEAN_ADD;
    while (operation < WSC_BOOLEAN_INTERSECT &&
           !says(element, "operation", wsc_boolean_names[operation])) {
        operation++;
    }
    return operation;
}

void wsc_xml_build_feature(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_arena *arena = &document->model->arena;
    wsc_feature *feature = element->object;
    feature->entity.name = wsc_xml_text(document, element, "Name");
    feature->line = element->line;
    feature->own.holder =
        element->rule->kind == WSC_XML_FEATURE ? WSC_HOLDER_Feature : WSC_HOLDER_BaseShape;
    wsc_set_form_text(feature, wsc_xml_attribute(element, "form"));
    feature->operation = operation_of(element);
    feature->recognized = says(element, "origin", "recognized");
    feature->suppressed = says(element, "suppressed", "true") || says(element, "suppressed", "1");
    feature->paired_with =
        wsc_xml_defined(document, wsc_xml_attribute(element, "pairedWith"), WSC_XML_FEATURE);
    feature->body = wsc_xml_handled(element, "Body");
    read_component(document, element, &feature->own);
    read_components(document, element, feature);
    feature->faces = wsc_xml_targets(document, wsc_xml_child(element, "Faces"));
    if (wsc_xml_child(element, "Limit")) {
        wsc_placement *limit = WSC_NEW(arena, wsc_placement);
        *limit = wsc_xml_position(document, element, "Limit");
        feature->limit = limit;
    }
    WSC_XML_EACH(at, wsc_xml_child(element, "Members"), NULL) {
        *WSC_APPEND(arena, feature->members, feature->member_count) = at->object;
    }
}

wsc_procedure *wsc_xml_procedure(wsc_xml_document *document, const wsc_xml_element *element) {
    if (!wsc_xml_child(element, NULL)) {
        return NULL;
    }
    wsc_arena *arena = &document->model->arena;
    wsc_procedure *procedure = WSC_NEW(arena, wsc_procedure);
    const wsc_xml_element *base = wsc_xml_child(element, "BaseShape");
    procedure->base = base ? base->object : NULL;
    WSC_XML_EACH(at, element, "Feature") {
        *WSC_APPEND(arena, procedure->features, procedure->feature_count) = at->object;
    }
    procedure->unclaimed = wsc_xml_targets(document, wsc_xml_child(element, "UnclaimedFaces"));
    return procedure;
}
