/* An ISO 10303-21 file. Opening it finds the instances and their types; an instance's attributes
 * are parsed when they are asked for (record.h), so what no reader wants costs only a scan. */
#ifndef WSC_STEP_PART21_FILE_H
#define WSC_STEP_PART21_FILE_H

#include "adaptor/formats/step/part21/types.h"
#include "adaptor/model/model.h"

enum {
    P21_MAX_SCOPES = 64,  /* within each other */
    P21_MAX_KINDS = 4096, /* different type names and combinations of them */
    P21_PROBLEM_SIZE = 400
};

/* The position of an instance in the file, from 1. 0 is none. */
typedef uint32_t p21_instance;

typedef struct {
    uint64_t number; /* P21_HEADER_NUMBER in the header */
    uint32_t offset; /* of its first '(' */
    uint16_t kind;
    bool unbalanced;
} p21_entry;

#define P21_HEADER_NUMBER UINT64_MAX

typedef enum {
    P21_NO_PROBLEM,
    P21_MALFORMED,
    P21_DANGLING,
    P21_UNSUPPORTED,
    P21_TOO_DEEP
} p21_problem_kind;

/* The first thing that went wrong and is not yet reported (problem.h). Readers carry on with
 * default values, and look here before they use what they read. */
typedef struct {
    p21_problem_kind kind;
    p21_instance instance;
    char text[P21_PROBLEM_SIZE]; /* a sentence without its full stop: "#5 (LINE, line 9) ..." */
} p21_problem;

typedef struct {
    const p21_instance *items; /* in the order of the file */
    size_t count;
} p21_instances;

typedef struct {
    wsc_model *model;  /* takes the warnings and the strings */
    const char *label; /* "" or " of NAME", to follow a line number */
    wsc_arena arena;
    const char *source;
    size_t source_size;
    char *text; /* the source without its line ends */
    size_t size;
    p21_entry *entries;
    uint32_t entry_count; /* with the unused entry 0 */
    p21_kind **kinds;
    size_t kind_count;
    p21_instance *by_kind;
    p21_instance *by_number; /* indexed by number if `dense`, else sorted by it */
    size_t by_number_count;
    bool dense;
    uint32_t *line_starts;
    size_t line_count;
    struct p21_use_index *use_indexes[P21_TYPE_COUNT];
    p21_problem problem;
} p21_file;

static inline const p21_kind *p21_kind_of(const p21_file *file, p21_instance instance) {
    return file->kinds[file->entries[instance].kind];
}

/* True for subtypes too, and never for instance 0. */
static inline bool p21_is(const p21_file *file, p21_instance instance, p21_type type) {
    return p21_kind_of(file, instance)->place[type] != 0;
}

p21_instance p21_find_sparse(const p21_file *file, uint64_t number);

static inline p21_instance p21_find_number(const p21_file *file, uint64_t number) {
    if (!file->dense) {
        return p21_find_sparse(file, number);
    }
    return number < file->by_number_count ? file->by_number[number] : 0;
}

/* All instances of the type and its subtypes. */
p21_instances p21_all(p21_file *file, p21_type type);

#endif
