#include "adaptor/formats/xml/write/features.h"

#include "adaptor/formats/xml/write/geometry.h"
#include "adaptor/formats/xml/write/properties.h"
#include "adaptor/formats/xml/write/shape.h"
#include "adaptor/formats/xml/write/tolerances.h"

static void write_number_attribute(xml_output *out, const char *name, double value) {
    xml_text_element(out, " ", name, "=\"");
    xml_double(out, value);
    XML_PUT(out, "\"");
}

static void write_value(xml_output *out, const char *element, const wsc_parameter *parameter) {
    if (parameter->quantity == WSC_QUANTITY_TEXT && (!parameter->text || !*parameter->text)) {
        return;
    }
    xml_text_element(out, "<", element, "");
    if (parameter->written) {
        write_number_attribute(out, "written", parameter->written->written);
        xml_attribute(out, "unit", parameter->written->unit);
    }
    if (parameter->lower_bound) {
        write_number_attribute(out, "lowerBound", parameter->lower_bound->value);
    }
    if (parameter->upper_bound) {
        write_number_attribute(out, "upperBound", parameter->upper_bound->value);
    }
    xml_attribute(out, "fit", parameter->fit);
    XML_PUT(out, ">");
    if (parameter->quantity < WSC_QUANTITY_TEXT) {
        xml_double(out, parameter->value);
    } else if (parameter->quantity == WSC_QUANTITY_TEXT) {
        xml_text(out, parameter->text);
    } else {
        xml_xyz(out, parameter->vector);
    }
    xml_text_element(out, "</", element, ">");
}

static void write_named(xml_output *out, const wsc_parameter *parameter) {
    XML_TEXT(out, "Name", parameter->name);
    write_value(out,
                parameter->quantity == WSC_QUANTITY_TEXT        ? "Text"
                : parameter->quantity == WSC_QUANTITY_DIRECTION ? "Direction"
                : parameter->quantity == WSC_QUANTITY_POINT     ? "Location"
                                                                : "Value",
                parameter);
}

static void write_contents(xml_output *out, const wsc_component *component) {
    if (component->placement) {
        XML_ELEMENT(out, "Placement", xml_placement(out, component->placement));
    }
    size_t named = 0;
    for (size_t i = 0; i < component->parameter_count; i++) {
        const wsc_parameter *parameter = &component->parameters[i];
        named += !parameter->typed;
        if (parameter->typed) {
            write_value(out, parameter->name, parameter);
        }
    }
    if (named > 0) {
        XML_PUT(out, "<Parameters>");
        for (size_t i = 0; i < component->parameter_count; i++) {
            if (!component->parameters[i].typed) {
                XML_ELEMENT(out, "Parameter", write_named(out, &component->parameters[i]));
            }
        }
        XML_PUT(out, "</Parameters>");
    }
    if (component->outline_count > 0) {
        component->outline_in_part ? XML_PUT(out, "<Outline frame=\"part\">")
                                   : XML_PUT(out, "<Outline>");
        for (size_t i = 0; i < component->outline_count; i++) {
            XML_ELEMENT(out, "OutlineCurve", xml_curve(out, component->outline[i]));
        }
        XML_PUT(out, "</Outline>");
    }
}

static void write_component(xml_output *out, const char *element, const wsc_component *component) {
    xml_text_element(out, "<", element, "");
    xml_attribute(out, "kind", wsc_kind_text(component));
    xml_attribute(out, "at", wsc_anchor_names[component->at]);
    XML_PUT(out, ">");
    write_contents(out, component);
    xml_text_element(out, "</", element, ">");
}

static void write_components(xml_output *out, const wsc_feature *feature) {
    for (wsc_role role = 0; role < WSC_ROLE_COUNT; role++) {
        if (feature->components[role]) {
            write_component(out, wsc_role_forms[role].element, feature->components[role]);
        }
    }
    for (wsc_series series = 0; series < WSC_SERIES_COUNT; series++) {
        const wsc_components *list = &feature->series[series];
        const char *element = list->count > 0 ? wsc_series_forms[series].element : NULL;
        xml_text_element(out, "<", element, ">");
        for (size_t i = 0; i < list->count; i++) {
            write_component(out, wsc_series_forms[series].item_element, &list->items[i]);
        }
        xml_text_element(out, "</", element, ">");
    }
}

static void write_restored(xml_output *out, const wsc_restored *restored) {
    const char *further = restored->solid_count > 1 ? "FurtherSolids" : NULL;
    xml_solid(out, restored->solids[0]);
    xml_text_element(out, "<", further, ">");
    for (size_t i = 1; i < restored->solid_count; i++) {
        xml_solid(out, restored->solids[i]);
    }
    xml_text_element(out, "</", further, ">");
    XML_PUT(out, "<Properties>");
    xml_properties(out, &restored->properties);
    if (restored->has_machined_area) {
        XML_DOUBLE(out, "MachinedArea", restored->machined_area);
    }
    if (restored->has_net_volume) {
        XML_DOUBLE(out, "NetVolume", restored->net_volume);
    }
    XML_PUT(out, "</Properties>");
}

static void write_feature(xml_output *out, const char *element, const wsc_feature *feature) {
    xml_is_first(out, &feature->entity);
    xml_text_element(out, "\n<", element, "");
    xml_attribute(out, "id", feature->entity.id);
    xml_attribute(out, "kind", wsc_kind_text(&feature->own));
    if (feature->own.holder == WSC_HOLDER_Feature) {
        xml_attribute(out, "origin", feature->recognized ? "recognized" : "declared");
        xml_attribute(out, "form", wsc_form_text(feature));
        xml_attribute(out, "operation", wsc_boolean_names[feature->operation]);
        xml_attribute(out, "suppressed", feature->suppressed ? "true" : NULL);
        xml_attribute(out, "pairedWith",
                      feature->paired_with ? feature->paired_with->entity.id : NULL);
    }
    XML_PUT(out, ">");
    XML_TEXT(out, "Name", feature->entity.name);
    write_contents(out, &feature->own);
    write_components(out, feature);
    if (feature->limit) {
        XML_ELEMENT(out, "Limit", xml_placement(out, feature->limit));
    }
    if (feature->member_count > 0) {
        XML_PUT(out, "<Members>");
        for (size_t i = 0; i < feature->member_count; i++) {
            XML_REFERENCE(out, "Feature", &feature->members[i]->entity);
        }
        XML_PUT(out, "</Members>");
    }
    if (feature->body) {
        XML_ELEMENT(out, "Body", xml_solid(out, feature->body));
    }
    if (feature->faces.count > 0) {
        xml_targets(out, "Faces", &feature->faces);
    }
    if (feature->restored) {
        write_restored(out, feature->restored);
    }
    xml_text_element(out, "</", element, ">");
}

void xml_procedure(xml_output *out, const wsc_procedure *procedure) {
    /* Include Topology omits geometry from the explicit shape only, not from features. */
    const bool geometry = out->geometry;
    out->geometry = true;
    XML_PUT(out, "\n<ProceduralShapeRepresentation>");
    if (procedure->base) {
        write_feature(out, "BaseShape", procedure->base);
    }
    for (size_t i = 0; i < procedure->feature_count; i++) {
        write_feature(out, "Feature", procedure->features[i]);
    }
    xml_targets(out, "UnclaimedFaces", &procedure->unclaimed);
    XML_PUT(out, "</ProceduralShapeRepresentation>");
    out->geometry = geometry;
}
