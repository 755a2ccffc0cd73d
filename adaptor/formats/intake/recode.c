#include "adaptor/formats/intake/recode.h"

#include "adaptor/formats/intake/encoding.h"
#include "base/utf8.h"

enum {
    SAMPLE_SIZE = 4000,
    SAMPLE_WORD_SIZE = 200,
    ASCII_BLOCK = 128
};

size_t wsc_ascii_length(wsc_bytes text) {
    size_t length = 0;
    for (; text.size - length >= ASCII_BLOCK; length += ASCII_BLOCK) {
        uint64_t all = 0;
        for (size_t i = 0; i < ASCII_BLOCK; i += sizeof all) {
            uint64_t word = 0;
            memcpy(&word, text.at + length + i, sizeof word);
            all |= word;
        }
        if (all & 0x8080808080808080U) {
            break;
        }
    }
    while (length < text.size && (unsigned char)text.at[length] < 0x80) {
        length++;
    }
    return length;
}

/* No code page uses a byte below '0' in a character of several bytes, but a writer that wraps its
 * lines may put a line end there. */
static bool is_in_word(char c) {
    return (unsigned char)c >= '0' || wsc_is_line_end(c);
}

/* The next word that is not all ASCII; empty, and at the end of the text, if there is none. */
static wsc_bytes next_word(wsc_bytes text) {
    size_t start = wsc_ascii_length(text);
    size_t end = start;
    while (end < text.size && is_in_word(text.at[end])) {
        end++;
    }
    while (end > start && start > 0 && is_in_word(text.at[start - 1])) {
        start--;
    }
    return (wsc_bytes){text.at + start, end - start};
}

static wsc_bytes text_after(wsc_bytes text, wsc_bytes word) {
    return wsc_bytes_after(text, (size_t)(word.at - text.at) + word.size);
}

static void append_bytes(wsc_bytes word, bool line_ends, wsc_buffer *out) {
    for (size_t i = 0; i < word.size; i++) {
        if (wsc_is_line_end(word.at[i]) == line_ends) {
            wsc_buffer_append(out, word.at + i, 1);
        }
    }
}

static wsc_bytes unwrap(wsc_recoder *recoder, wsc_bytes word) {
    recoder->word.size = 0;
    append_bytes(word, false, &recoder->word);
    return wsc_bytes_of(&recoder->word);
}

/* False for UTF-16 and the like, which 8-bit text cannot be in, whatever the caller names. */
static bool extends_ascii(const char *encoding) {
    static const char ascii[] = "#1=PRODUCT('Az');\n";
    wsc_buffer read = {.maximum = sizeof ascii};
    const bool same = wsc_convert_to_utf8(encoding, ascii, sizeof ascii - 1, &read) &&
                      strcmp(wsc_bytes_of(&read).at, ascii) == 0;
    wsc_buffer_free(&read);
    return same;
}

wsc_recoder wsc_recoder_start(const char *encoding) {
    const bool is_named = encoding && extends_ascii(encoding);
    return (wsc_recoder){.encoding = is_named ? encoding : NULL,
                         .is_named = is_named,
                         .sample.maximum = SAMPLE_SIZE,
                         .word.maximum = WSC_MAX_FILE_SIZE};
}

void wsc_recoder_sample(wsc_recoder *recoder, wsc_bytes text) {
    for (wsc_bytes word = next_word(text); word.size > 0; word = next_word(text)) {
        text = text_after(text, word);
        if (!recoder->is_named && wsc_utf8_is_valid(word.at, word.size)) {
            continue;
        }
        recoder->must_convert = true;
        word = unwrap(recoder, word);
        if (recoder->sample.overflowed || wsc_utf8_is_valid(word.at, word.size)) {
            continue;
        }
        /* A name that the file repeats is no more evidence than a name that it has once. */
        word = wsc_bytes_first(wsc_bytes_after(word, wsc_ascii_length(word) / 32 * 32),
                               SAMPLE_WORD_SIZE);
        if (!wsc_bytes_find(wsc_bytes_of(&recoder->sample), word)) {
            wsc_buffer_append(&recoder->sample, word.at, word.size);
            wsc_buffer_append_text(&recoder->sample, "\n");
        }
    }
}

bool wsc_recoder_decide(wsc_recoder *recoder, wsc_arena *arena) {
    if (!recoder->is_named && recoder->sample.size > 0) {
        recoder->encoding = wsc_guess_encoding(recoder->sample.bytes, recoder->sample.size, arena);
    }
    return recoder->must_convert;
}

/* The length up to a backslash that follows a high byte and is doubled, or the whole length. A pair
 * before X or S may be a character's second byte and the start of an escape. */
static size_t length_to_doubled_backslash(wsc_bytes word) {
    for (size_t i = 1; i + 1 < word.size; i++) {
        if ((unsigned char)word.at[i - 1] >= 0x80 && word.at[i] == '\\') {
            /* The word is in a buffer, so a NUL follows it. */
            const size_t run = strspn(word.at + i, "\\");
            const char *after = word.at + i + run;
            const bool is_escape =
                (after[0] == 'X' || after[0] == 'S') &&
                (after[1] == '\\' || (wsc_is_digit(after[1]) && after[2] == '\\'));
            if (run % 2 == 0 && !is_escape) {
                return i + 1;
            }
        }
    }
    return word.size;
}

/* Some STEP writers double a backslash even where it is the second byte of a character. */
static void convert_word(wsc_recoder *recoder, wsc_bytes word, wsc_buffer *out) {
    while (word.size > 0 && !out->overflowed) {
        const size_t length = recoder->is_step ? length_to_doubled_backslash(word) : word.size;
        recoder->has_losses |= !wsc_convert_to_utf8(recoder->encoding, word.at, length, out);
        const bool was_second_byte = out->size > 0 && out->bytes[out->size - 1] != '\\';
        word = wsc_bytes_after(word, length + was_second_byte);
    }
}

void wsc_recoder_convert(wsc_recoder *recoder, wsc_bytes text, wsc_buffer *out) {
    while (text.size > 0) {
        const wsc_bytes wrapped = next_word(text);
        wsc_buffer_append(out, text.at, (size_t)(wrapped.at - text.at));
        text = text_after(text, wrapped);
        const wsc_bytes word = unwrap(recoder, wrapped);
        if (recoder->encoding && word.size > 0 &&
            (recoder->is_named || !wsc_utf8_is_valid(word.at, word.size) ||
             wsc_is_utf8_by_chance(recoder->encoding, word.at, word.size))) {
            convert_word(recoder, word, out);
        } else {
            wsc_buffer_append(out, word.at, word.size);
        }
        /* Line ends from inside the word go after it, so that later lines keep their numbers. */
        append_bytes(wrapped, true, out);
    }
}

void wsc_recoder_finish(wsc_recoder *recoder, const wsc_intake_context *context) {
    if (recoder->encoding && !recoder->is_named) {
        wsc_warn(context->model, WSC_WARNING_ENCODING_GUESSED, (wsc_place){0},
                 "Some names in '%s' are not Unicode, and were read as %s, which is a guess. If "
                 "they look wrong, name the encoding in the request.",
                 context->name, recoder->encoding);
    }
    if (recoder->has_losses) {
        wsc_warn(context->model, WSC_WARNING_ENCODING_GUESSED, (wsc_place){0},
                 "Some bytes in '%s' are not characters of %s, and were replaced with U+FFFD.",
                 context->name, recoder->encoding);
    }
    wsc_buffer_free(&recoder->sample);
    wsc_buffer_free(&recoder->word);
}
