#include "adaptor/formats/intake/brep_text.h"

static wsc_bytes from_version_line(wsc_bytes text) {
    const wsc_bytes drawable = WSC_LITERAL("DBRep_DrawableShape");
    text = wsc_bytes_trim_start(text);
    return wsc_bytes_start_with(text, drawable)
               ? wsc_bytes_trim_start(wsc_bytes_after(text, drawable.size))
               : text;
}

bool wsc_is_text_brep(wsc_bytes text) {
    return wsc_bytes_start_with(from_version_line(text), WSC_LITERAL("CASCADE Topology V"));
}

bool wsc_is_binary_brep(wsc_bytes bytes) {
    return wsc_bytes_start_with(from_version_line(bytes), WSC_LITERAL("Open CASCADE Topology V"));
}

static size_t take_number(wsc_bytes *text) {
    size_t number = 0;
    for (*text = wsc_bytes_trim_start(*text); text->size > 0 && wsc_is_digit(text->at[0]);
         *text = wsc_bytes_after(*text, 1)) {
        number = number * 10 + (size_t)(text->at[0] - '0');
    }
    return number;
}

/* The last table gives its number of shapes, each of which ends in a star. After it stands the
 * whole shape: its orientation and number, then the number of its location. */
static bool is_complete(wsc_bytes text) {
    const wsc_bytes title = WSC_LITERAL("TShapes");
    const char *table = wsc_bytes_find(text, title);
    if (!table) {
        return false;
    }
    text = wsc_bytes_after(text, (size_t)(table - text.at) + title.size);
    for (size_t shapes = take_number(&text); shapes > 0; shapes--) {
        const char *star = memchr(text.at, '*', text.size);
        if (!star) {
            return false;
        }
        text = wsc_bytes_after(text, (size_t)(star - text.at) + 1);
    }
    text = wsc_bytes_trim_start(text);
    if (wsc_bytes_start_with(text, WSC_LITERAL("*"))) {
        return true;
    }
    text = wsc_bytes_after(text, 1);
    return take_number(&text) > 0 && wsc_bytes_trim_start(text).size > 0;
}

static void rewrite_lines(wsc_bytes text, wsc_buffer *out) {
    while (text.size > 0) {
        size_t length = 0;
        while (length < text.size && !wsc_is_line_end(text.at[length])) {
            length++;
        }
        wsc_buffer_append(out, text.at, wsc_bytes_trim_end(wsc_bytes_first(text, length)).size);
        wsc_buffer_append_text(out, "\n");
        text = wsc_bytes_after(text, length);
        /* A file that was converted twice has CR CR LF. */
        const size_t ending = wsc_bytes_start_with(text, WSC_LITERAL("\r\r\n")) ? 3
                              : wsc_bytes_start_with(text, WSC_LITERAL("\r\n")) ? 2
                                                                                : 1;
        text = wsc_bytes_after(text, ending);
    }
}

bool wsc_normalise_brep(wsc_bytes text, const wsc_intake_context *context, wsc_buffer *out) {
    if (!is_complete(text)) {
        return wsc_fail(context->fault, WSC_FAULT_TRUNCATED_FILE,
                        "The BREP file '%s' is cut short: it ends before its table of shapes does. "
                        "Copy or export it again.",
                        context->name);
    }
    const wsc_bytes version = wsc_bytes_first(from_version_line(text), 64);
    if (memchr(text.at, '\r', text.size) || wsc_bytes_find(version, WSC_LITERAL("  ")) ||
        wsc_bytes_find(version, WSC_LITERAL(" \n"))) {
        rewrite_lines(text, out);
    }
    return true;
}
