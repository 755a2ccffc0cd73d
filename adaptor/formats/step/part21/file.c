#include "adaptor/formats/step/part21/file.h"

#include <stdlib.h>
#include <string.h>

p21_instance p21_find_sparse(const p21_file *file, uint64_t number) {
    size_t low = 0;
    size_t high = file->by_number_count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        const uint64_t found = file->entries[file->by_number[middle]].number;
        if (found == number) {
            return file->by_number[middle];
        }
        if (found < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return 0;
}

static int compare_instances(const void *left, const void *right) {
    const p21_instance a = *(const p21_instance *)left;
    const p21_instance b = *(const p21_instance *)right;
    return (a > b) - (a < b);
}

p21_instances p21_all(p21_file *file, p21_type type) {
    p21_instances all = {file->by_kind, 0};
    size_t kinds_found = 0;
    for (size_t i = 0; i < file->kind_count; i++) {
        if (file->kinds[i]->place[type] != 0) {
            all.items = file->by_kind + file->kinds[i]->first;
            all.count += file->kinds[i]->count;
            kinds_found++;
        }
    }
    if (kinds_found > 1) {
        p21_instance *merged = WSC_NEW_ARRAY(&file->arena, p21_instance, all.count);
        all.items = merged;
        for (size_t i = 0; i < file->kind_count; i++) {
            const p21_kind *kind = file->kinds[i];
            if (kind->place[type] != 0) {
                memcpy(merged, file->by_kind + kind->first, kind->count * sizeof *merged);
                merged += kind->count;
            }
        }
        qsort(merged - all.count, all.count, sizeof *merged, compare_instances);
    }
    return all;
}
