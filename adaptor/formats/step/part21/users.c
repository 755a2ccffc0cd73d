#include "adaptor/formats/step/part21/users.h"

#include <stdlib.h>

#include "adaptor/formats/step/part21/record.h"

struct p21_use_index {
    struct p21_use_index *next; /* for another attribute of the same type */
    unsigned attribute;
    size_t count;
    p21_instance *targets, *users; /* sorted by target */
};

typedef struct {
    uint64_t *pairs; /* the target above the user, so that they sort as numbers */
    size_t count;
    bool sorted;
} use_list;

static void add_uses(use_list *uses, const p21_record *user, p21_value value) {
    value = p21_untyped(value);
    if (*value == '(') {
        P21_EACH(element, user, value) {
            add_uses(uses, user, element);
        }
    } else if (*value == '#') {
        const uint64_t pair = (uint64_t)p21_reference(user, value) << 32U | user->instance;
        uses->sorted = uses->sorted && (uses->count == 0 || uses->pairs[uses->count - 1] <= pair);
        *WSC_APPEND(&user->file->arena, uses->pairs, uses->count) = pair;
    }
}

static int compare_pairs(const void *left, const void *right) {
    const uint64_t a = *(const uint64_t *)left;
    const uint64_t b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

static struct p21_use_index *build_index(p21_file *file, p21_type type, unsigned attribute) {
    const p21_problem pending = file->problem;
    file->problem.kind = P21_NO_PROBLEM;
    use_list uses = {.sorted = true};
    const p21_instances all = p21_all(file, type);
    for (size_t i = 0; i < all.count; i++) {
        p21_record user;
        if (p21_read(file, all.items[i], type, &user)) {
            add_uses(&uses, &user, p21_attribute(&user, type, attribute));
        }
        p21_warn_of_problem(file, "A link between entities is lost");
    }
    file->problem = pending;
    if (uses.pairs && !uses.sorted) {
        qsort(uses.pairs, uses.count, sizeof *uses.pairs, compare_pairs);
    }
    struct p21_use_index *index = WSC_NEW(&file->arena, struct p21_use_index);
    *index = (struct p21_use_index){file->use_indexes[type], attribute, uses.count,
                                    WSC_NEW_ARRAY(&file->arena, p21_instance, uses.count),
                                    WSC_NEW_ARRAY(&file->arena, p21_instance, uses.count)};
    for (size_t i = 0; uses.pairs && i < uses.count; i++) {
        index->targets[i] = (p21_instance)(uses.pairs[i] >> 32U);
        index->users[i] = (p21_instance)uses.pairs[i];
    }
    file->use_indexes[type] = index;
    return index;
}

static size_t count_below(const struct p21_use_index *index, p21_instance target) {
    size_t low = 0;
    for (size_t span = index->count; span > 0;) {
        const size_t half = span / 2;
        low += index->targets[low + half] < target ? span - half : 0;
        span = half;
    }
    return low;
}

p21_instances p21_users(p21_file *file, p21_instance target, p21_type type, unsigned index) {
    const struct p21_use_index *uses = file->use_indexes[type];
    while (uses && uses->attribute != index) {
        uses = uses->next;
    }
    if (!uses) {
        uses = build_index(file, type, index);
    }
    const size_t first = count_below(uses, target);
    const bool any = target != 0 && first < uses->count && uses->targets[first] == target;
    return (p21_instances){uses->users + first, any ? count_below(uses, target + 1) - first : 0};
}

p21_instance p21_first_user(p21_file *file, p21_instance target, p21_type type, unsigned index,
                            p21_type subtype) {
    const p21_instances users = p21_users(file, target, type, index);
    for (size_t i = 0; i < users.count; i++) {
        if (p21_is(file, users.items[i], subtype)) {
            return users.items[i];
        }
    }
    return 0;
}
