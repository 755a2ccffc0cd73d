#include "adaptor/formats/xml/write/healing_writer.h"

#include "adaptor/formats/xml/write/diagnosis_writer.h"

static void write_summary(xml_output *out, const wsc_heal_summary *summary) {
    XML_TEXT(out, "Verdict", xml_verdict_name(summary->verdict));
    XML_BOOLEAN(out, "Valid", summary->is_valid);
    XML_COUNT(out, "SolidCount", (uint64_t)summary->mass_properties.solids);
    XML_COUNT(out, "FaceCount", summary->faces);
    XML_DOUBLE(out, "Volume", summary->mass_properties.volume);
    XML_DOUBLE(out, "Area", summary->mass_properties.area);
    XML_COUNT(out, "FileSize", summary->file_size);
    for (wsc_check check = 0; check < WSC_CHECK_COUNT; check++) {
        const wsc_check_facts *facts = wsc_facts_of(check);
        xml_text_element(out, "\n<Check name=\"", facts->name, "\" count=\"");
        xml_count(out, summary->findings[check]);
        XML_PUT(out, "\" unfinished=\"");
        xml_count(out, summary->unfinished[check]);
        xml_text_element(out, "\" severity=\"", facts->is_error ? "error" : "notice", "\"/>");
    }
}

static void write_note(xml_output *out, const wsc_heal_note *note) {
    static const char *const elements[] = {[WSC_HEAL_CHANGE] = "Change",
                                           [WSC_HEAL_UNDONE] = "Undone",
                                           [WSC_HEAL_UNREPAIRED] = "Unrepaired",
                                           [WSC_HEAL_NOT_CARRIED] = "NotCarried"};
    xml_text_element(out, "\n<", elements[note->outcome], " step=\"");
    xml_count(out, note->step);
    xml_text_element(out, "\" kind=\"", note->kind, "\">");
    for (size_t i = 0; i < note->id_count; i++) {
        XML_TEXT(out, "EntityId", note->ids[i]);
    }
    XML_TEXT(out, "PartId", note->part_id);
    XML_TEXT(out, "Message", note->message);
    if (note->moved > 0) {
        XML_DOUBLE(out, "Moved", note->moved);
    }
    xml_text_element(out, "</", elements[note->outcome], ">");
}

bool wsc_xml_write_healing(const wsc_healing *healing, const wsc_named_file *file,
                           wsc_answer response) {
    xml_output *out = xml_open(response.text, 0);
    XML_PUT(out, "<HealPartResponse" XML_NAMESPACE ">");
    xml_file(out, file, response.binary);
    XML_PUT(out, "<HealReport>");
    xml_source(out, &healing->model->source);
    XML_BOOLEAN(out, "Assembly", healing->was_assembly);
    XML_ELEMENT(out, "Before", write_summary(out, &healing->before));
    XML_ELEMENT(out, "After", write_summary(out, &healing->after));
    XML_DOUBLE(out, "LargestMove", healing->moved);
    for (wsc_heal_outcome outcome = 0; outcome < WSC_HEAL_OUTCOME_COUNT; outcome++) {
        for (size_t i = 0; i < healing->note_count; i++) {
            if (healing->notes[i].outcome == outcome) {
                write_note(out, &healing->notes[i]);
            }
        }
    }
    xml_warnings(out, healing->model);
    XML_PUT(out, "</HealReport></HealPartResponse>");
    return xml_close(out);
}
