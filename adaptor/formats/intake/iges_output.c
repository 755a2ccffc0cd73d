#include "adaptor/formats/intake/iges_output.h"

static size_t room(const wsc_iges_output *output) {
    const size_t width =
        output->section == WSC_IGES_PARAMETER ? WSC_IGES_DATA_WIDTH : WSC_IGES_BODY_WIDTH;
    return width - output->column;
}

void wsc_iges_put_number(char *field, size_t width, size_t number) {
    memset(field, ' ', width);
    do {
        field[--width] = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0 && width > 0);
}

void wsc_iges_end_line(wsc_iges_output *output) {
    if (output->column == 0) {
        return;
    }
    char line[WSC_IGES_LINE_WIDTH + 1];
    memset(line, ' ', sizeof line);
    memcpy(line, output->body, output->column);
    if (output->section == WSC_IGES_PARAMETER) {
        wsc_iges_put_number(line + WSC_IGES_DATA_WIDTH, WSC_IGES_FIELD_WIDTH, output->entry);
    }
    wsc_iges_put_number(line + WSC_IGES_BODY_WIDTH, WSC_IGES_FIELD_WIDTH, ++output->line_count);
    line[WSC_IGES_BODY_WIDTH] = WSC_IGES_SECTION_LETTERS[output->section];
    line[WSC_IGES_LINE_WIDTH] = '\n';
    wsc_buffer_append(output->out, line, sizeof line);
    output->column = 0;
}

void wsc_iges_keep_together(wsc_iges_output *output, size_t size) {
    if (size > room(output)) {
        wsc_iges_end_line(output);
    }
}

void wsc_iges_write(wsc_iges_output *output, wsc_bytes text) {
    for (size_t i = 0; i < text.size; i++) {
        wsc_iges_keep_together(output, 1);
        /* A NUL or a Ctrl-Z would end the line or the file. */
        output->body[output->column++] = (char)(wsc_is_blank(text.at[i]) ? ' ' : text.at[i]);
    }
}
