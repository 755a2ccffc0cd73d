#include "service/pool/arguments.h"

#include <string.h>

void wsc_add_argument(wsc_buffer *arguments, const char *name, const char *text) {
    if (text) {
        wsc_buffer_append(arguments, name, strlen(name) + 1);
        wsc_buffer_append(arguments, text, strlen(text) + 1);
    }
}

wsc_texts wsc_arguments_named(wsc_arena *arena, const char *bytes, size_t size, const char *name) {
    const char **found = NULL;
    size_t count = 0;
    for (const char *at = bytes; at < bytes + size;) {
        const char *text = at + strlen(at) + 1;
        if (strcmp(at, name) == 0) {
            *WSC_APPEND(arena, found, count) = text;
        }
        at = text + strlen(text) + 1;
    }
    return (wsc_texts){found, count};
}
