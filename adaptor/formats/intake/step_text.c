#include "adaptor/formats/intake/step_text.h"

#include "adaptor/formats/intake/recode.h"

enum {
    HEADER_SIZE = 65536,
    PREAMBLE_SIZE = 4096
};

/* Steps over the word, in any case and with line ends anywhere in it. */
static bool take(wsc_bytes *text, const char *word) {
    size_t at = 0;
    for (; *word; word++, at++) {
        while (at < text->size && wsc_is_line_end(text->at[at])) {
            at++;
        }
        if (at == text->size || (text->at[at] != *word && (*word < 'A' || *word > 'Z' ||
                                                           text->at[at] != *word + 'a' - 'A'))) {
            return false;
        }
    }
    *text = wsc_bytes_after(*text, at);
    return true;
}

/* As take, after any blanks and comments. */
static bool take_token(wsc_bytes *text, const char *word) {
    for (*text = wsc_bytes_trim_start(*text); take(text, "/*");
         *text = wsc_bytes_trim_start(*text)) {
        while (text->size > 0 && (text->at[0] != '*' || !take(text, "*/"))) {
            *text = wsc_bytes_after(*text, 1);
        }
    }
    return take(text, word);
}

bool wsc_is_step(wsc_bytes text) {
    return take_token(&text, "ISO-10303-21");
}

bool wsc_step_mentions(wsc_bytes text, const char *word, char rare) {
    const size_t offset = (size_t)(strchr(word, rare) - word);
    const char letters[] = {rare, (char)(rare + 'a' - 'A')};
    for (size_t i = 0; i < sizeof letters; i++) {
        for (const char *at = memchr(text.at, letters[i], text.size); at;
             at = memchr(at + 1, letters[i], text.size - (size_t)(at + 1 - text.at))) {
            size_t start = (size_t)(at - text.at);
            for (size_t before = offset; before > 0 && start > 0;) {
                before -= !wsc_is_line_end(text.at[--start]);
            }
            wsc_bytes rest = wsc_bytes_after(text, start);
            if (take(&rest, word)) {
                return true;
            }
        }
    }
    return false;
}

bool wsc_is_ifc(wsc_bytes text) {
    text = wsc_bytes_first(text, HEADER_SIZE);
    bool in_string = false;
    while (text.size > 0) {
        if (!in_string && take_token(&text, "FILE_SCHEMA")) {
            while (take_token(&text, "(")) {
            }
            return take_token(&text, "'") && take_token(&text, "IFC");
        }
        in_string ^= text.size > 0 && text.at[0] == '\'';
        text = wsc_bytes_after(text, 1);
    }
    return false;
}

size_t wsc_step_preamble_size(wsc_bytes text) {
    const char *start =
        wsc_bytes_find(wsc_bytes_first(text, PREAMBLE_SIZE), WSC_LITERAL("ISO-10303-21;"));
    if (!start || !wsc_bytes_find(text, WSC_LITERAL("END-ISO-10303-21"))) {
        return 0;
    }
    const size_t size = (size_t)(start - text.at);
    /* An archive or a web page may hold such text too, but not as it was written. */
    const bool is_plain = !memchr(text.at, '\0', size) && wsc_bytes_trim_start(text).at[0] != '<';
    wsc_bytes rest = wsc_bytes_after(text, size);
    return is_plain && take(&rest, "ISO-10303-21;") && take_token(&rest, "HEADER") ? size : 0;
}

void wsc_normalise_step(wsc_bytes text, const wsc_intake_context *context, wsc_buffer *out) {
    wsc_recoder recoder = wsc_recoder_start(context->encoding);
    recoder.is_step = true;
    wsc_recoder_sample(&recoder, text);
    if (wsc_recoder_decide(&recoder, &context->model->arena)) {
        wsc_recoder_convert(&recoder, text, out);
    }
    wsc_recoder_finish(&recoder, context);
}
