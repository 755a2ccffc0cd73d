#include "adaptor/formats/xml/write/diagnosis_writer.h"

#include <stdlib.h>

#include "adaptor/model/histogram.h"
#include "adaptor/model/placing.h"

const char *xml_verdict_name(wsc_verdict verdict) {
    static const char *const names[] = {[WSC_VERDICT_FIT] = "fit",
                                        [WSC_VERDICT_UNFIT] = "unfit",
                                        [WSC_VERDICT_UNDECIDED] = "undecided"};
    return names[verdict];
}

static void write_bin(xml_output *out, const wsc_bin *bin) {
    XML_PUT(out, "<Bin from=\"");
    xml_double(out, bin->from);
    XML_PUT(out, "\" to=\"");
    xml_double(out, bin->to);
    XML_PUT(out, "\" values=\"");
    xml_count(out, bin->count);
    bin->beyond ? XML_PUT(out, "\" beyond=\"true\"/>") : XML_PUT(out, "\" beyond=\"false\"/>");
}

static void write_statistics(xml_output *out, const wsc_diagnosis *diagnosis, wsc_check check) {
    const size_t count = diagnosis->results[check].value_count;
    const wsc_histogram histogram = wsc_histogram_of(diagnosis, check);
    XML_COUNT(out, "Measured", count);
    XML_DOUBLE(out, "Minimum", histogram.minimum);
    XML_DOUBLE(out, "Maximum", histogram.maximum);
    XML_DOUBLE(out, "ShareWithin", (double)(count - histogram.beyond_count) / (double)count);
    XML_DOUBLE(out, "ShareBeyond", (double)histogram.beyond_count / (double)count);
    XML_PUT(out, "<Histogram>");
    for (size_t i = 0; i < histogram.bin_count; i++) {
        write_bin(out, &histogram.bins[i]);
    }
    XML_PUT(out, "</Histogram>");
}

static void write_finding(xml_output *out, const wsc_finding *finding, const wsc_part_list *parts) {
    const wsc_transform *transform = parts->transforms[finding->part->entity.index];
    XML_PUT(out, "\n<Finding>");
    for (size_t i = 0; i < finding->id_count; i++) {
        XML_TEXT(out, "EntityId", finding->ids[i]);
    }
    XML_TEXT(out, "PartId", finding->part->entity.id);
    XML_XYZ(out, "Location",
            finding->is_placed ? finding->location
                               : wsc_transform_point(transform, finding->location));
    XML_DOUBLE(out, "Value", finding->value);
    XML_TEXT(out, "Message", finding->message);
    XML_PUT(out, "</Finding>");
}

static int compare_findings(const void *left, const void *right, void *check) {
    const wsc_finding *a = left;
    const wsc_finding *b = right;
    const int rising = (a->value > b->value) - (a->value < b->value);
    const wsc_check which = *(const wsc_check *)check;
    /* Of sewing candidates, the pairs furthest apart are the worst. */
    const bool least_first =
        wsc_facts_of(which)->faulty_below && which != WSC_CHECK_SEWING_CANDIDATE;
    return rising == 0 ? strverscmp(a->ids[0], b->ids[0]) : least_first ? rising : -rising;
}

static void write_check(xml_output *out, wsc_diagnosis *diagnosis, wsc_check check,
                        const wsc_part_list *parts) {
    const wsc_check_facts *facts = wsc_facts_of(check);
    const wsc_check_result *result = &diagnosis->results[check];
    xml_text_element(out, "\n<Check name=\"", facts->name, "\" count=\"");
    xml_count(out, result->finding_count);
    xml_text_element(out, "\" code=\"", facts->code, "");
    XML_PUT(out, "\" stage=\"");
    xml_count(out, facts->stage);
    xml_text_element(out, "\" severity=\"", facts->is_error ? "error" : "notice", "\">");
    XML_DOUBLE(out, "Threshold", diagnosis->plan.thresholds[check]);
    XML_TEXT(out, "Unit", facts->unit);
    if (result->value_count > 0) {
        XML_ELEMENT(out, "Statistics", write_statistics(out, diagnosis, check));
    }
    if (result->findings) {
        qsort_r(result->findings, result->finding_count, sizeof(wsc_finding), compare_findings,
                &check);
        for (size_t i = 0; i < result->finding_count; i++) {
            write_finding(out, &result->findings[i], parts);
        }
    }
    for (size_t i = 0; i < result->unfinished_count; i++) {
        XML_PUT(out, "\n<Unfinished>");
        XML_TEXT(out, "EntityId", result->unfinished[i].id);
        XML_TEXT(out, "Reason", result->unfinished[i].reason);
        XML_PUT(out, "</Unfinished>");
    }
    XML_PUT(out, "</Check>");
}

bool wsc_xml_write_diagnosis(wsc_diagnosis *diagnosis, const wsc_named_file *copy,
                             wsc_answer response) {
    wsc_model *model = diagnosis->model;
    const wsc_part_list parts = wsc_list_parts(model, &model->arena);
    xml_output *out = xml_open(response.text, 0);
    XML_PUT(out, "<DiagnosePartResponse" XML_NAMESPACE ">");
    XML_TEXT(out, "Name", model->root->entity.name ? model->root->entity.name : "");
    xml_source(out, &model->source);
    XML_TEXT(out, "Verdict", xml_verdict_name(wsc_verdict_of(diagnosis)));
    for (wsc_check check = 0; check < WSC_CHECK_COUNT; check++) {
        if (diagnosis->plan.runs[check]) {
            write_check(out, diagnosis, check, &parts);
        }
    }
    xml_warnings(out, model);
    if (copy) {
        XML_ELEMENT(out, "ColouredCopy", xml_file(out, copy, response.binary));
    }
    XML_PUT(out, "</DiagnosePartResponse>");
    return xml_close(out);
}
