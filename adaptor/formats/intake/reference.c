#include "adaptor/formats/intake/reference.h"

#include <stdint.h>
#include <string.h>

#include "adaptor/formats/intake/encoding.h"

typedef struct {
    const char *text;
    wsc_path path;
    wsc_path resolved; /* as seen from the referring file */
    const wsc_listed_file *from;
} reference_query;

/* Compared in this order; more is better. */
enum {
    SHARES_NAME,
    IS_ANOTHER_FILE,
    IS_WHERE_IT_POINTS,
    SHARED_END,
    NEARNESS,
    IS_SPELLED_ALIKE,
    CRITERION_COUNT
};

typedef struct {
    size_t of[CRITERION_COUNT];
} rank;

static const char *last_part(const char *name) {
    const char *last = name;
    for (; *name; name++) {
        last = strchr("/\\:", *name) ? name + 1 : last;
    }
    return last;
}

static rank rank_entry(const reference_query *query, const wsc_listed_file *entry, wsc_path path) {
    const size_t shared = wsc_path_shared_end(query->path, path);
    if (shared == 0) {
        return (rank){0};
    }
    return (rank){
        {[SHARES_NAME] = 1,
         [IS_ANOTHER_FILE] = entry != query->from,
         [IS_WHERE_IT_POINTS] = wsc_path_distance(query->resolved, path) == 0,
         [SHARED_END] = shared,
         [NEARNESS] = SIZE_MAX - wsc_path_distance(query->from->path, path),
         [IS_SPELLED_ALIKE] = strcmp(last_part(query->text), last_part(entry->name)) == 0}};
}

static int compare(rank a, rank b) {
    for (size_t i = 0; i < CRITERION_COUNT; i++) {
        if (a.of[i] != b.of[i]) {
            return a.of[i] > b.of[i] ? 1 : -1;
        }
    }
    return 0;
}

/* Empty unless the entry's name is in a code page and can be in this one. */
static wsc_path path_read_as(const wsc_listed_file *entry, const char *encoding, wsc_arena *arena) {
    wsc_path path = {0};
    wsc_buffer name = {.maximum = WSC_MAX_FILE_SIZE};
    if (entry->raw_name &&
        wsc_convert_to_utf8(encoding, entry->raw_name, strlen(entry->raw_name), &name)) {
        path = wsc_path_parse(name.bytes, NULL, arena);
    }
    wsc_buffer_free(&name);
    return path;
}

/* With an encoding, the listed names are decoded again in that encoding. */
static wsc_matches find_best(wsc_listing listing, const reference_query *query,
                             const char *encoding, wsc_arena *arena) {
    rank best = {0};
    wsc_matches matches = {0};
    for (size_t i = 0; i < listing.count; i++) {
        const wsc_listed_file *entry = &listing.files[i];
        const rank next =
            rank_entry(query, entry, encoding ? path_read_as(entry, encoding, arena) : entry->path);
        const int order = compare(next, best);
        if (order > 0) {
            best = next;
            matches = (wsc_matches){.is_where_it_points =
                                        best.of[IS_ANOTHER_FILE] && best.of[IS_WHERE_IT_POINTS]};
        }
        if (order >= 0 && best.of[SHARES_NAME]) {
            *WSC_APPEND(arena, matches.indexes, matches.count) = i;
        }
    }
    return matches;
}

wsc_matches wsc_match_reference(wsc_listing listing, size_t from, const char *reference,
                                wsc_arena *arena) {
    const wsc_listed_file *referrer = &listing.files[from];
    const reference_query query = {reference, wsc_path_parse(reference, NULL, arena),
                                   wsc_path_parse(reference, &referrer->path, arena), referrer};
    wsc_matches matches = find_best(listing, &query, NULL, arena);
    /* The guess at the code page of the names may have been wrong. */
    for (size_t i = 0; matches.count == 0 && wsc_common_encoding(i); i++) {
        matches = find_best(listing, &query, wsc_common_encoding(i), arena);
    }
    return matches;
}
