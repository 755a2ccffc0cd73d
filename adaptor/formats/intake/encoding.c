#include "adaptor/formats/intake/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

const char *wsc_resolve_encoding(const char *name) {
    static const char *const supersets[][2] = {
        {"SHIFT_JIS", "CP932"},      {"SHIFT-JIS", "CP932"},     {"SJIS", "CP932"},
        {"EUC-KR", "CP949"},         {"EUCKR", "CP949"},         {"UHC", "CP949"},
        {"KS_C_5601-1987", "CP949"}, {"WINDOWS-949", "CP949"},   {"WINDOWS-932", "CP932"},
        {"GB2312", "GB18030"},       {"GBK", "GB18030"},         {"ISO-8859-1", "WINDOWS-1252"},
        {"LATIN1", "WINDOWS-1252"},  {"LATIN-1", "WINDOWS-1252"}};
    for (size_t i = 0; i < sizeof supersets / sizeof *supersets; i++) {
        if (strcasecmp(name, supersets[i][0]) == 0) {
            return supersets[i][1];
        }
    }
    /* iconv takes an empty name for the locale's encoding, and options after a slash. */
    static const char allowed[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_.:";
    if (!*name || name[strspn(name, allowed)]) {
        return NULL;
    }
    iconv_t converter = iconv_open("UTF-8", name);
    if ((intptr_t)converter == -1) {
        return NULL;
    }
    iconv_close(converter);
    return name;
}

static size_t unit_size(const char *encoding) {
    if (strncasecmp(encoding, "UTF-16", 6) == 0) {
        return 2;
    }
    return strncasecmp(encoding, "UTF-32", 6) == 0 ? 4 : 1;
}

bool wsc_convert_to_utf8(const char *encoding, const char *bytes, size_t size, wsc_buffer *out) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    bool whole = true;
    char *in = (char *)bytes;
    for (bool done = false; !done && !out->overflowed;) {
        char chunk[16384];
        char *end = chunk;
        size_t room = sizeof chunk;
        /* The last call has no input, and releases a letter that was held back for its accent. */
        done = size == 0;
        const bool stuck =
            iconv(converter, done ? NULL : &in, &size, &end, &room) == SIZE_MAX && errno != E2BIG;
        wsc_buffer_append(out, chunk, (size_t)(end - chunk));
        if (stuck) {
            const size_t skipped = unit_size(encoding) < size ? unit_size(encoding) : size;
            wsc_buffer_append_text(out, "\uFFFD");
            whole = false;
            in += skipped;
            size -= skipped;
        }
    }
    iconv_close(converter);
    return whole && !out->overflowed;
}
