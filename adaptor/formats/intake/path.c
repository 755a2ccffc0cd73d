#include "adaptor/formats/intake/path.h"

#include <stdlib.h>
#include <string.h>
#include <unicase.h>

#include "adaptor/formats/intake/bytes.h"

/* macOS stores an accent or a Korean syllable in pieces, and Windows ignores case. */
static char *fold(wsc_bytes text, wsc_arena *arena) {
    size_t size = 0;
    uint8_t *folded =
        u8_casefold((const uint8_t *)text.at, text.size, NULL, UNINORM_NFC, NULL, &size);
    char *copy = folded ? wsc_arena_text(arena, (const char *)folded, size)
                        : wsc_arena_text(arena, text.at, text.size);
    free(folded);
    return copy;
}

/* Packing a file changes its extension, but not the references to it. */
static void drop_compression(char *name) {
    char *extension = strrchr(name, '.');
    if (extension && (strcmp(extension, ".gz") == 0 || strcmp(extension, ".zip") == 0)) {
        extension[0] = '\0';
    } else if (extension && strcmp(extension, ".stpz") == 0) {
        extension[4] = '\0';
    }
}

wsc_path wsc_path_parse(const char *text, const wsc_path *from, wsc_arena *arena) {
    char *rest =
        fold(wsc_bytes_trim_end(wsc_bytes_trim_start((wsc_bytes){text, strlen(text)})), arena);
    drop_compression(rest);
    const size_t most = (from ? from->count : 0) + strlen(rest) / 2 + 1;
    wsc_path path = {WSC_NEW_ARRAY(arena, const char *, most), 0};
    for (size_t i = 0; from && i + 1 < from->count; i++) {
        path.parts[path.count++] = from->parts[i];
    }
    while (rest) {
        const char *part = strsep(&rest, "/\\:");
        if (strcmp(part, "..") == 0) {
            path.count -= path.count > 0;
        } else if (*part && strcmp(part, ".") != 0) {
            path.parts[path.count++] = part;
        }
    }
    return path;
}

size_t wsc_path_shared_end(wsc_path a, wsc_path b) {
    size_t shared = 0;
    while (shared < a.count && shared < b.count &&
           strcmp(a.parts[a.count - 1 - shared], b.parts[b.count - 1 - shared]) == 0) {
        shared++;
    }
    return shared;
}

size_t wsc_path_distance(wsc_path a, wsc_path b) {
    const size_t a_folders = a.count - (a.count > 0);
    const size_t b_folders = b.count - (b.count > 0);
    size_t shared = 0;
    while (shared < a_folders && shared < b_folders &&
           strcmp(a.parts[shared], b.parts[shared]) == 0) {
        shared++;
    }
    return a_folders + b_folders - 2 * shared;
}
