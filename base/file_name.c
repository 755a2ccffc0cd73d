#include "base/file_name.h"

#include <string.h>
#include <strings.h>

static size_t without_extension(const char *name, size_t length) {
    const char *dot = memrchr(name, '.', length);
    return dot ? (size_t)(dot - name) : length;
}

const char *wsc_file_stem(wsc_arena *arena, const char *name) {
    for (const char *at = name; *at != '\0'; at++) {
        name = *at == '/' || *at == '\\' ? at + 1 : name;
    }
    size_t length = without_extension(name, strlen(name));
    if (strcasecmp(name + length, ".gz") == 0 || strcasecmp(name + length, ".zip") == 0) {
        length = without_extension(name, length);
    }
    return length > 0 ? wsc_arena_text(arena, name, length) : "part";
}
