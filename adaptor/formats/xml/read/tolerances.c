#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "adaptor/formats/xml/read/rules.h"
#include "adaptor/formats/xml/read/symbols.h"
#include "adaptor/formats/xml/read/values.h"

#define APPEND(items, count) *WSC_APPEND(&document->model->arena, items, count)

static const char *own_text(wsc_xml_document *document, const wsc_xml_element *element) {
    return wsc_arena_text(&document->model->arena, document->text.bytes + element->text,
                          element->text_size);
}

static const char *attribute_or_empty(const wsc_xml_element *element, const char *name) {
    return wsc_xml_attribute(element, name) ? wsc_xml_attribute(element, name) : "";
}

const wsc_measure *wsc_xml_measure_attribute(wsc_xml_document *document,
                                             const wsc_xml_element *element, const char *name) {
    const char *text = wsc_xml_attribute(element, name);
    if (!text) {
        return NULL;
    }
    wsc_measure *measure = WSC_NEW(&document->model->arena, wsc_measure);
    const double value = strtod(text, NULL);
    *measure = (wsc_measure){value, value, "millimetre", -1};
    return wsc_xml_require(document, isfinite(value), element,
                           "has an attribute that is no finite number")
               ? measure
               : NULL;
}

const wsc_measure *wsc_xml_measure(wsc_xml_document *document, const wsc_xml_element *parent,
                                   const char *name) {
    const wsc_xml_element *element = wsc_xml_child(parent, name);
    if (!element) {
        return NULL;
    }
    const wsc_measure *written = wsc_xml_measure_attribute(document, element, "written");
    const wsc_measure *decimals = wsc_xml_measure_attribute(document, element, "decimals");
    wsc_measure *measure = WSC_NEW(&document->model->arena, wsc_measure);
    *measure =
        (wsc_measure){wsc_xml_number(document, parent, name), written ? written->value : 0,
                      attribute_or_empty(element, "unit"),
                      decimals && decimals->value >= 0 ? (int)fmin(decimals->value, 15) : -1};
    return measure;
}

/* A face that the document lacks is kept without its geometry. */
wsc_targets wsc_xml_targets(wsc_xml_document *document, const wsc_xml_element *element) {
    static const char *const names[] = {"FaceRef", "EdgeRef", "VertexRef", "ItemRef", "FeatureRef"};
    wsc_targets targets = {NULL, 0};
    WSC_XML_EACH(at, element, NULL) {
        wsc_target target = {WSC_TARGET_FACE, .id = wsc_xml_attribute(at, "ref")};
        while (target.kind < WSC_TARGET_OTHER && !wsc_xml_is(at, names[target.kind])) {
            target.kind++;
        }
        target.id = target.id ? target.id : own_text(document, at);
        target.face = wsc_xml_defined(document, target.id, WSC_XML_FACE);
        target.index = target.face ? target.face->entity.index : 0;
        target.kind = target.face                      ? WSC_TARGET_FACE
                      : target.kind == WSC_TARGET_FACE ? WSC_TARGET_OTHER
                                                       : target.kind;
        APPEND(targets.items, targets.count) = target;
    }
    return targets;
}

static wsc_targets targets_in(wsc_xml_document *document, const wsc_xml_element *element) {
    return wsc_xml_targets(document, wsc_xml_child(element, "AppliesTo"));
}

static wsc_modifiers modifiers_in(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_modifiers modifiers = {NULL, 0};
    WSC_XML_EACH(at, element, "Modifier") {
        APPEND(modifiers.items, modifiers.count) =
            (wsc_modifier){own_text(document, at), wsc_xml_measure_attribute(document, at, "size")};
    }
    return modifiers;
}

static wsc_datum_basis read_basis(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_placement *placement = wsc_xml_child(element, "Placement")
                                   ? WSC_NEW(&document->model->arena, wsc_placement)
                                   : NULL;
    if (placement) {
        *placement = wsc_xml_position(document, element, "Placement");
    }
    return (wsc_datum_basis){element->id,
                             wsc_xml_text(document, element, "Name"),
                             wsc_xml_text(document, element, "Label"),
                             wsc_xml_text(document, element, "Form"),
                             placement,
                             wsc_xml_measure(document, element, "Length"),
                             wsc_xml_measure(document, element, "Width"),
                             wsc_xml_measure(document, element, "Diameter"),
                             targets_in(document, element)};
}

static wsc_datum read_datum(wsc_xml_document *document, const wsc_xml_element *element) {
    const char *label = wsc_xml_text(document, element, "Label");
    wsc_datum datum = {element->id, label ? label : "", .targets = targets_in(document, element)};
    WSC_XML_EACH(at, element, "DatumFeatureId") {
        APPEND(datum.feature_ids, datum.feature_count) = own_text(document, at);
    }
    WSC_XML_EACH(at, element, "DatumTargetId") {
        APPEND(datum.target_ids, datum.target_count) = own_text(document, at);
    }
    return datum;
}

static wsc_dimension read_dimension(wsc_xml_document *document, const wsc_xml_element *element) {
    const wsc_xml_element *given = wsc_xml_child(element, "Fit");
    wsc_fit *fit = given ? WSC_NEW(&document->model->arena, wsc_fit) : NULL;
    if (fit) {
        *fit = (wsc_fit){wsc_xml_text(document, given, "FormVariance"),
                         wsc_xml_text(document, given, "ZoneVariance"),
                         wsc_xml_text(document, given, "Grade"),
                         wsc_xml_text(document, given, "FitSource")};
    }
    return (wsc_dimension){.id = element->id,
                           .kind = attribute_or_empty(element, "kind"),
                           .name = wsc_xml_text(document, element, "Name"),
                           .angle_selection = wsc_xml_text(document, element, "AngleSelection"),
                           .nominal = wsc_xml_measure(document, element, "Nominal"),
                           .lower_bound = wsc_xml_measure(document, element, "LowerBound"),
                           .upper_bound = wsc_xml_measure(document, element, "UpperBound"),
                           .lower_limit = wsc_xml_measure(document, element, "LowerLimit"),
                           .upper_limit = wsc_xml_measure(document, element, "UpperLimit"),
                           .fit = fit,
                           .modifiers = modifiers_in(document, element),
                           .targets = targets_in(document, element),
                           .from = wsc_xml_targets(document, wsc_xml_child(element, "From")),
                           .to = wsc_xml_targets(document, wsc_xml_child(element, "To"))};
}

static wsc_geometric_tolerance read_geometric(wsc_xml_document *document,
                                              const wsc_xml_element *element) {
    wsc_geometric_tolerance tolerance = {
        .id = element->id,
        .kind = attribute_or_empty(element, "kind"),
        .name = wsc_xml_text(document, element, "Name"),
        .zone_form = wsc_xml_text(document, element, "ZoneForm"),
        .unit_area_type = wsc_xml_text(document, element, "UnitAreaType"),
        .refines = wsc_xml_attribute(element, "refines"),
        .magnitude = wsc_xml_measure(document, element, "Magnitude"),
        .maximum_upper_tolerance = wsc_xml_measure(document, element, "MaximumUpperTolerance"),
        .unequal_disposition = wsc_xml_measure(document, element, "UnequalDisposition"),
        .projected_length = wsc_xml_measure(document, element, "ProjectedLength"),
        .projected_offset = wsc_xml_measure(document, element, "ProjectedOffset"),
        .runout_angle = wsc_xml_measure(document, element, "RunoutAngle"),
        .unit_size = wsc_xml_measure(document, element, "UnitSize"),
        .second_unit_size = wsc_xml_measure(document, element, "SecondUnitSize"),
        .modifiers = modifiers_in(document, element),
        .targets = targets_in(document, element)};
    WSC_XML_EACH(reference, element, "DatumReference") {
        wsc_compartment compartment = {.modifiers = modifiers_in(document, reference)};
        WSC_XML_EACH(use, reference, "DatumUse") {
            APPEND(compartment.uses, compartment.use_count) =
                (wsc_datum_use){wsc_xml_attribute(use, "datum"), wsc_xml_attribute(use, "label"),
                                modifiers_in(document, use)};
        }
        APPEND(tolerance.compartments, tolerance.compartment_count) = compartment;
    }
    return tolerance;
}

static wsc_annotation read_annotation(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_annotation annotation = {element->id, wsc_xml_text(document, element, "Name"),
                                 .targets = targets_in(document, element)};
    WSC_XML_EACH(at, element, "Text") {
        APPEND(annotation.lines, annotation.line_count) = own_text(document, at);
    }
    WSC_XML_EACH(at, element, "Parameter") {
        APPEND(annotation.parameters, annotation.parameter_count) = (wsc_named_measure){
            wsc_xml_text(document, at, "Name"), wsc_xml_measure(document, at, "Measure")};
    }
    return annotation;
}

wsc_tolerances *wsc_xml_tolerances(wsc_xml_document *document, const wsc_xml_element *element) {
    if (!element) {
        return NULL;
    }
    wsc_tolerances *all = WSC_NEW(&document->model->arena, wsc_tolerances);
    WSC_XML_EACH(at, element, NULL) {
        if (wsc_xml_is(at, "DatumFeature")) {
            APPEND(all->datum_features, all->datum_feature_count) = read_basis(document, at);
        } else if (wsc_xml_is(at, "DatumTarget")) {
            APPEND(all->datum_targets, all->datum_target_count) = read_basis(document, at);
        } else if (wsc_xml_is(at, "Datum")) {
            APPEND(all->datums, all->datum_count) = read_datum(document, at);
        } else if (wsc_xml_is(at, "Dimension")) {
            APPEND(all->dimensions, all->dimension_count) = read_dimension(document, at);
        } else if (wsc_xml_is(at, "ParameterTolerance")) {
            APPEND(all->parameters, all->parameter_count) = read_dimension(document, at);
        } else if (wsc_xml_is(at, "GeometricTolerance")) {
            APPEND(all->geometric, all->geometric_count) = read_geometric(document, at);
        } else if (wsc_xml_is(at, "SurfaceFinish")) {
            APPEND(all->finishes, all->finish_count) = read_annotation(document, at);
        } else {
            APPEND(all->notes, all->note_count) = read_annotation(document, at);
        }
    }
    return all;
}
