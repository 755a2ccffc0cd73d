#include "adaptor/formats/xml/write/tolerances.h"

#include "adaptor/model/notation.h"

static void start(xml_output *out, const char *name, const char *id, const char *kind) {
    xml_text_element(out, "\n<", name, "");
    xml_attribute(out, "id", id);
    xml_attribute(out, "kind", kind);
}

static void end(xml_output *out, const char *name) {
    xml_text_element(out, "</", name, ">");
}

static void write_measure(xml_output *out, const char *name, const wsc_measure *measure) {
    if (!measure) {
        return;
    }
    xml_text_element(out, "<", name, " written=\"");
    xml_double(out, measure->written);
    XML_PUT(out, "\"");
    xml_attribute(out, "unit", measure->unit);
    if (measure->decimals >= 0) {
        XML_PUT(out, " decimals=\"");
        xml_count(out, (uint64_t)measure->decimals);
        XML_PUT(out, "\"");
    }
    XML_PUT(out, ">");
    xml_double(out, measure->value);
    end(out, name);
}

static void write_modifiers(xml_output *out, const wsc_modifiers *modifiers) {
    for (size_t i = 0; i < modifiers->count; i++) {
        XML_PUT(out, "<Modifier");
        if (modifiers->items[i].size) {
            XML_PUT(out, " size=\"");
            xml_double(out, modifiers->items[i].size->value);
            XML_PUT(out, "\"");
        }
        xml_text_element(out, ">", modifiers->items[i].name, "</Modifier>");
    }
}

void xml_targets(xml_output *out, const char *name, const wsc_targets *targets) {
    static const char *const starts[] = {"<FaceRef ref=\"",    "<EdgeRef ref=\"",
                                         "<VertexRef ref=\"",  "<ItemRef ref=\"",
                                         "<FeatureRef ref=\"", "<EntityId>"};
    if (targets->count == 0) {
        return; /* clients turn an empty element into one that they cannot send back */
    }
    xml_text_element(out, "<", name, ">");
    for (wsc_target_kind kind = WSC_TARGET_FACE; kind <= WSC_TARGET_OTHER; kind++) {
        for (size_t i = 0; i < targets->count; i++) {
            const wsc_target *target = &targets->items[i];
            const bool written = target->kind != WSC_TARGET_OTHER && out->written[target->index];
            if ((written ? target->kind : WSC_TARGET_OTHER) == kind) {
                xml_text_element(out, starts[kind], target->id, written ? "\"/>" : "</EntityId>");
            }
        }
    }
    end(out, name);
}

static void write_basis(xml_output *out, const char *name, const wsc_datum_basis *basis) {
    start(out, name, basis->id, NULL);
    XML_PUT(out, ">");
    XML_TEXT(out, "Name", basis->name);
    XML_TEXT(out, "Label", basis->label);
    XML_TEXT(out, "Form", basis->form);
    if (basis->placement) {
        XML_ELEMENT(out, "Placement", xml_placement(out, basis->placement));
    }
    write_measure(out, "Length", basis->length);
    write_measure(out, "Width", basis->width);
    write_measure(out, "Diameter", basis->diameter);
    xml_targets(out, "AppliesTo", &basis->targets);
    end(out, name);
}

static void write_datum(xml_output *out, const wsc_datum *datum) {
    start(out, "Datum", datum->id, NULL);
    XML_PUT(out, ">");
    XML_TEXT(out, "Label", datum->label);
    for (size_t i = 0; i < datum->feature_count; i++) {
        XML_TEXT(out, "DatumFeatureId", datum->feature_ids[i]);
    }
    for (size_t i = 0; i < datum->target_count; i++) {
        XML_TEXT(out, "DatumTargetId", datum->target_ids[i]);
    }
    xml_targets(out, "AppliesTo", &datum->targets);
    end(out, "Datum");
}

static void write_notation(xml_output *out, wsc_buffer *text) {
    XML_TEXT(out, "Notation", text->bytes ? text->bytes : "");
    wsc_buffer_free(text);
}

static void write_fit(xml_output *out, const wsc_fit *fit) {
    XML_TEXT(out, "FormVariance", fit->form_variance);
    XML_TEXT(out, "ZoneVariance", fit->zone_variance);
    XML_TEXT(out, "Grade", fit->grade);
    XML_TEXT(out, "FitSource", fit->source);
}

static void write_dimension(xml_output *out, const char *name, const wsc_dimension *dimension) {
    wsc_buffer notation = {.maximum = WSC_MAX_FILE_SIZE};
    wsc_notate_dimension(&notation, dimension);
    start(out, name, dimension->id, dimension->kind);
    XML_PUT(out, ">");
    XML_TEXT(out, "Name", dimension->name);
    write_notation(out, &notation);
    write_measure(out, "Nominal", dimension->nominal);
    write_measure(out, "LowerBound", dimension->lower_bound);
    write_measure(out, "UpperBound", dimension->upper_bound);
    write_measure(out, "LowerLimit", dimension->lower_limit);
    write_measure(out, "UpperLimit", dimension->upper_limit);
    if (dimension->fit) {
        XML_ELEMENT(out, "Fit", write_fit(out, dimension->fit));
    }
    write_modifiers(out, &dimension->modifiers);
    XML_TEXT(out, "AngleSelection", dimension->angle_selection);
    xml_targets(out, "AppliesTo", &dimension->targets);
    if (dimension->has_ends) {
        xml_targets(out, "From", &dimension->from);
        xml_targets(out, "To", &dimension->to);
    }
    end(out, name);
}

static void write_compartment(xml_output *out, const wsc_compartment *compartment) {
    for (size_t i = 0; i < compartment->use_count; i++) {
        XML_PUT(out, "<DatumUse");
        xml_attribute(out, "label", compartment->uses[i].label);
        xml_attribute(out, "datum", compartment->uses[i].datum_id);
        XML_PUT(out, ">");
        write_modifiers(out, &compartment->uses[i].modifiers);
        XML_PUT(out, "</DatumUse>");
    }
    write_modifiers(out, &compartment->modifiers);
}

static void write_geometric(xml_output *out, const wsc_geometric_tolerance *tolerance) {
    wsc_buffer notation = {.maximum = WSC_MAX_FILE_SIZE};
    wsc_notate_frame(&notation, tolerance);
    start(out, "GeometricTolerance", tolerance->id, tolerance->kind);
    xml_attribute(out, "refines", tolerance->refines);
    XML_PUT(out, ">");
    XML_TEXT(out, "Name", tolerance->name);
    write_notation(out, &notation);
    write_measure(out, "Magnitude", tolerance->magnitude);
    XML_TEXT(out, "ZoneForm", tolerance->zone_form);
    write_modifiers(out, &tolerance->modifiers);
    write_measure(out, "MaximumUpperTolerance", tolerance->maximum_upper_tolerance);
    write_measure(out, "UnequalDisposition", tolerance->unequal_disposition);
    write_measure(out, "ProjectedLength", tolerance->projected_length);
    write_measure(out, "ProjectedOffset", tolerance->projected_offset);
    write_measure(out, "RunoutAngle", tolerance->runout_angle);
    write_measure(out, "UnitSize", tolerance->unit_size);
    write_measure(out, "SecondUnitSize", tolerance->second_unit_size);
    XML_TEXT(out, "UnitAreaType", tolerance->unit_area_type);
    for (size_t i = 0; i < tolerance->compartment_count; i++) {
        XML_ELEMENT(out, "DatumReference", write_compartment(out, &tolerance->compartments[i]));
    }
    xml_targets(out, "AppliesTo", &tolerance->targets);
    end(out, "GeometricTolerance");
}

static void write_annotation(xml_output *out, const char *name, const wsc_annotation *annotation) {
    start(out, name, annotation->id, NULL);
    XML_PUT(out, ">");
    XML_TEXT(out, "Name", annotation->name);
    for (size_t i = 0; i < annotation->line_count; i++) {
        XML_TEXT(out, "Text", annotation->lines[i]);
    }
    for (size_t i = 0; i < annotation->parameter_count; i++) {
        XML_PUT(out, "<Parameter>");
        XML_TEXT(out, "Name", annotation->parameters[i].name);
        write_measure(out, "Measure", annotation->parameters[i].measure);
        XML_PUT(out, "</Parameter>");
    }
    xml_targets(out, "AppliesTo", &annotation->targets);
    end(out, name);
}

void xml_tolerances(xml_output *out, const wsc_tolerances *tolerances) {
    XML_PUT(out, "\n<Tolerances>");
    for (size_t i = 0; i < tolerances->datum_feature_count; i++) {
        write_basis(out, "DatumFeature", &tolerances->datum_features[i]);
    }
    for (size_t i = 0; i < tolerances->datum_target_count; i++) {
        write_basis(out, "DatumTarget", &tolerances->datum_targets[i]);
    }
    for (size_t i = 0; i < tolerances->datum_count; i++) {
        write_datum(out, &tolerances->datums[i]);
    }
    for (size_t i = 0; i < tolerances->dimension_count; i++) {
        write_dimension(out, "Dimension", &tolerances->dimensions[i]);
    }
    for (size_t i = 0; i < tolerances->parameter_count; i++) {
        write_dimension(out, "ParameterTolerance", &tolerances->parameters[i]);
    }
    for (size_t i = 0; i < tolerances->geometric_count; i++) {
        write_geometric(out, &tolerances->geometric[i]);
    }
    for (size_t i = 0; i < tolerances->finish_count; i++) {
        write_annotation(out, "SurfaceFinish", &tolerances->finishes[i]);
    }
    for (size_t i = 0; i < tolerances->note_count; i++) {
        write_annotation(out, "Note", &tolerances->notes[i]);
    }
    XML_PUT(out, "</Tolerances>");
}
