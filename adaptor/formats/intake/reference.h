/* Finds, among the names of some files, the one that an external reference means. */
#ifndef WSC_INTAKE_REFERENCE_H
#define WSC_INTAKE_REFERENCE_H

#include "adaptor/formats/intake/path.h"

typedef struct {
    const char *name;
    const char *raw_name; /* NULL unless the name may be in a code page */
    wsc_path path;
} wsc_listed_file;

typedef struct {
    wsc_listed_file *files;
    size_t count;
} wsc_listing;

/* The files that fit best and equally well, in the order of the listing. */
typedef struct {
    size_t *indexes;
    size_t count;
    bool is_where_it_points;
} wsc_matches;

/* `from` is the index of the referring file. docs/files.md gives the order of preference. */
wsc_matches wsc_match_reference(wsc_listing listing, size_t from, const char *reference,
                                wsc_arena *arena);

#endif
