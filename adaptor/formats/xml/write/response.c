#include "adaptor/formats/xml/write/response.h"

#include <string.h>

static void write_unit(xml_output *out, wsc_unit unit) {
    XML_TEXT(out, "UnitName", unit.name);
    XML_DOUBLE(out, "Factor", unit.factor);
}

void xml_source(xml_output *out, const wsc_source *source) {
    XML_PUT(out, "<Source>");
    XML_TEXT(out, "FileName", source->file_name);
    XML_TEXT(out, "Format", wsc_format_name(source->format));
    XML_TEXT(out, "Schema", source->schema);
    XML_TEXT(out, "OriginatingSystem", source->originating_system);
    XML_TEXT(out, "PreprocessorVersion", source->preprocessor);
    XML_TEXT(out, "TimeStamp", source->time_stamp);
    if (source->length_unit.name) {
        XML_ELEMENT(out, "LengthUnit", write_unit(out, source->length_unit));
    }
    if (source->angle_unit.name) {
        XML_ELEMENT(out, "AngleUnit", write_unit(out, source->angle_unit));
    }
    static const char *const readers[] = {
        [WSC_READER_DIRECT] = "direct", [WSC_READER_KERNEL] = "kernel"};
    XML_TEXT(out, "Reader", readers[source->reader]);
    XML_PUT(out, "</Source>");
}

static void write_warning(xml_output *out, const wsc_warning *warning) {
    XML_PUT(out, "\n<Warning>");
    XML_TEXT(out, "Code", wsc_warning_code_name(warning->code));
    XML_TEXT(out, "Message", warning->message);
    XML_TEXT(out, "SourceEntity", warning->place.entity);
    if (warning->place.line > 0) {
        XML_COUNT(out, "Line", warning->place.line);
    }
    XML_COUNT(out, "Count", warning->count);
    XML_PUT(out, "</Warning>");
}

void xml_warnings(xml_output *out, const wsc_model *model) {
    for (size_t i = 0; i < model->warning_count; i++) {
        write_warning(out, &model->warnings[i]);
    }
}

void xml_file(xml_output *out, const wsc_named_file *file, wsc_sink binary) {
    XML_TEXT(out, "FileName", file->name);
    XML_PUT(out, "<Contents>");
    xml_flush(out);
    out->failed =
        out->failed || !binary.write(binary.context, file->contents.bytes, file->contents.size);
    XML_PUT(out, "</Contents>");
}

static bool write_file_response(const char *start_tag, const char *end_tag, const wsc_model *model,
                                const wsc_named_file *file, wsc_answer response) {
    xml_output *out = xml_open(response.text, 0);
    out->at = xml_copy(xml_room(out), start_tag, strlen(start_tag));
    xml_file(out, file, response.binary);
    xml_warnings(out, model);
    out->at = xml_copy(xml_room(out), end_tag, strlen(end_tag));
    return xml_close(out);
}

bool wsc_xml_write_build_response(const wsc_model *model, const wsc_named_file *file,
                                  wsc_answer response) {
    return write_file_response("<BuildPartResponse" XML_NAMESPACE ">", "</BuildPartResponse>",
                               model, file, response);
}

bool wsc_xml_write_convert_response(const wsc_model *model, const wsc_named_file *file,
                                    wsc_answer response) {
    return write_file_response("<ConvertPartResponse" XML_NAMESPACE ">", "</ConvertPartResponse>",
                               model, file, response);
}
