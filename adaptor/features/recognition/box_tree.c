#include "adaptor/features/recognition/box_tree.h"

#include <stdlib.h>

rec_box rec_box_of_both(rec_box box, rec_box other) {
    return (rec_box){
        {fmin(box.low.x, other.low.x), fmin(box.low.y, other.low.y), fmin(box.low.z, other.low.z)},
        {fmax(box.high.x, other.high.x), fmax(box.high.y, other.high.y),
         fmax(box.high.z, other.high.z)}};
}

rec_box rec_box_with(rec_box box, vec point) {
    return rec_box_of_both(box, (rec_box){point, point});
}

rec_box rec_box_widened(rec_box box, double margin) {
    const vec all = {margin, margin, margin};
    return (rec_box){minus(box.low, all), plus(box.high, all)};
}

static int compare_leaves(const void *a, const void *b, void *direction) {
    const rec_box *first = &((const rec_node *)a)->box;
    const rec_box *second = &((const rec_node *)b)->box;
    const double lead = dot(minus(plus(first->low, first->high), plus(second->low, second->high)),
                            *(const vec *)direction);
    return (lead > 0) - (lead < 0);
}

static void add_branch(rec_tree *tree, rec_node *leaves, size_t count) {
    rec_node *node = &tree->nodes[tree->count++];
    *node = (rec_node){REC_NO_BOX, count == 1 ? leaves->item : NULL, tree->count + 2 * count - 2};
    rec_box middles = REC_NO_BOX;
    for (size_t i = 0; i < count; i++) {
        node->box = rec_box_of_both(node->box, leaves[i].box);
        middles = rec_box_with(middles, plus(leaves[i].box.low, leaves[i].box.high));
    }
    if (count > 1) {
        const vec size = minus(middles.high, middles.low);
        const double most = fmax(size.x, fmax(size.y, size.z));
        vec direction = size.x == most   ? (vec){1, 0, 0}
                        : size.y == most ? (vec){0, 1, 0}
                                         : (vec){0, 0, 1};
        qsort_r(leaves, count, sizeof *leaves, compare_leaves, &direction);
        add_branch(tree, leaves, count / 2);
        add_branch(tree, leaves + count / 2, count - count / 2);
    }
}

rec_tree rec_tree_of(wsc_arena *arena, rec_node *leaves, size_t count) {
    rec_tree tree = {WSC_NEW_ARRAY(arena, rec_node, 2 * count), 0};
    if (count > 0) {
        add_branch(&tree, leaves, count);
    }
    return tree;
}

rec_search rec_search_near(const rec_tree *tree, vec point, double reach) {
    return (rec_search){tree, wsc_transform_identity(),
                        rec_box_widened((rec_box){point, point}, reach), 0};
}

static bool overlaps_along(vec axis, vec middle, vec half, double low, double high) {
    const double reach = dot(half, (vec){fabs(axis.x), fabs(axis.y), fabs(axis.z)});
    return dot(middle, axis) + reach >= low && dot(middle, axis) - reach <= high;
}

void *rec_search_next(rec_search *search) {
    const rec_box *zone = &search->zone;
    while (search->next < search->tree->count) {
        const rec_node *node = &search->tree->nodes[search->next];
        const vec half = scaled(minus(node->box.high, node->box.low), 0.5);
        const vec middle = minus(plus(node->box.low, half), search->frame.origin);
        const bool reaches =
            overlaps_along(search->frame.x, middle, half, zone->low.x, zone->high.x) &&
            overlaps_along(search->frame.y, middle, half, zone->low.y, zone->high.y) &&
            overlaps_along(search->frame.z, middle, half, zone->low.z, zone->high.z);
        search->next = reaches ? search->next + 1 : node->end;
        if (reaches && node->item) {
            return node->item;
        }
    }
    return NULL;
}
