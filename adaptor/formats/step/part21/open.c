#include "adaptor/formats/step/part21/open.h"

#include <stdlib.h>

#include "adaptor/formats/step/part21/lines.h"
#include "adaptor/formats/step/part21/problem.h"
#include "adaptor/formats/step/part21/scanner.h"

/* A table indexed by number pays while it has no more than this many slots an instance. */
enum {
    MAX_SLOTS_AN_INSTANCE = 16
};

static void group_by_kind(p21_file *file) {
    for (p21_instance instance = 1; instance < file->entry_count; instance++) {
        file->kinds[file->entries[instance].kind]->count++;
    }
    uint32_t first = 0;
    for (size_t i = 0; i < file->kind_count; i++) {
        file->kinds[i]->first = first;
        first += file->kinds[i]->count;
        file->kinds[i]->count = 0;
    }
    file->by_kind = WSC_NEW_ARRAY(&file->arena, p21_instance, file->entry_count);
    for (p21_instance instance = 1; instance < file->entry_count; instance++) {
        p21_kind *kind = file->kinds[file->entries[instance].kind];
        file->by_kind[kind->first + kind->count++] = instance;
    }
}

static void warn_of_duplicate(p21_file *file, p21_instance instance) {
    p21_flag(file, P21_MALFORMED, instance, "has the number of an earlier instance");
    p21_warn_of_problem(file, "An instance is left out");
    file->entries[instance].kind = 0;
}

static int compare_numbers(const void *left, const void *right, void *context) {
    const p21_entry *entries = context;
    const p21_instance a = *(const p21_instance *)left;
    const p21_instance b = *(const p21_instance *)right;
    if (entries[a].number != entries[b].number) {
        return entries[a].number < entries[b].number ? -1 : 1;
    }
    return (a > b) - (a < b);
}

static void sort_by_number(p21_file *file) {
    p21_instance *sorted = WSC_NEW_ARRAY(&file->arena, p21_instance, file->entry_count);
    for (p21_instance instance = 0; instance < file->entry_count; instance++) {
        sorted[instance] = instance;
    }
    qsort_r(sorted, file->entry_count, sizeof *sorted, compare_numbers, file->entries);
    size_t count = 0;
    for (size_t i = 0; file->entries[sorted[i]].number != P21_HEADER_NUMBER; i++) {
        if (count > 0 &&
            file->entries[sorted[count - 1]].number == file->entries[sorted[i]].number) {
            warn_of_duplicate(file, sorted[i]);
        } else {
            sorted[count++] = sorted[i];
        }
    }
    file->by_number = sorted;
    file->by_number_count = count;
}

static void index_by_number(p21_file *file) {
    uint64_t largest = 0;
    for (p21_instance instance = 1; instance < file->entry_count; instance++) {
        const uint64_t number = file->entries[instance].number;
        largest = number != P21_HEADER_NUMBER && number > largest ? number : largest;
    }
    file->dense = largest / MAX_SLOTS_AN_INSTANCE < file->entry_count;
    if (!file->dense) {
        sort_by_number(file);
        return;
    }
    file->by_number_count = largest + 1;
    file->by_number = WSC_NEW_ARRAY(&file->arena, p21_instance, file->by_number_count);
    for (p21_instance instance = 1; instance < file->entry_count; instance++) {
        const uint64_t number = file->entries[instance].number;
        if (number == P21_HEADER_NUMBER) {
            continue;
        }
        if (file->by_number[number] != 0) {
            warn_of_duplicate(file, instance);
        } else {
            file->by_number[number] = instance;
        }
    }
}

bool p21_open(p21_file *file, const char *source, size_t size, const char *label, wsc_model *model,
              wsc_fault *fault) {
    *file = (p21_file){.model = model, .label = label, .source = source, .source_size = size};
    if (size >= UINT32_MAX) {
        return wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                        "The STEP file has 4 GiB or more. Export the model in several files.");
    }
    if (!p21_join_lines(file, fault) || !p21_scan(file, fault)) {
        return false;
    }
    index_by_number(file);
    group_by_kind(file);
    return true;
}

void p21_close(p21_file *file) {
    free(file->text);
    free(file->entries);
    wsc_arena_free(&file->arena);
    *file = (p21_file){0};
}
