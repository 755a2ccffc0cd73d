#include "adaptor/geometry/box_tree.h"

#include <stdlib.h>

static int compare_leaves(const void *a, const void *b, void *direction) {
    const wsc_box *first = &((const wsc_box_node *)a)->box;
    const wsc_box *second = &((const wsc_box_node *)b)->box;
    const double lead = vec3_dot(
        vec3_subtract(vec3_add(first->low, first->high), vec3_add(second->low, second->high)),
        *(const wsc_vec3 *)direction);
    return (lead > 0) - (lead < 0);
}

static void add_branch(wsc_box_tree *tree, wsc_box_node *leaves, size_t count) {
    wsc_box_node *node = &tree->nodes[tree->count++];
    *node =
        (wsc_box_node){wsc_no_box(), count == 1 ? leaves->item : NULL, tree->count + 2 * count - 2};
    wsc_box middles = wsc_no_box();
    for (size_t i = 0; i < count; i++) {
        node->box = wsc_box_of_both(node->box, leaves[i].box);
        middles = wsc_box_with(middles, vec3_add(leaves[i].box.low, leaves[i].box.high));
    }
    if (count > 1) {
        const wsc_vec3 size = vec3_subtract(middles.high, middles.low);
        const double most = wsc_max(size.x, wsc_max(size.y, size.z));
        wsc_vec3 direction = size.x == most   ? vec3(1, 0, 0)
                             : size.y == most ? vec3(0, 1, 0)
                                              : vec3(0, 0, 1);
        qsort_r(leaves, count, sizeof *leaves, compare_leaves, &direction);
        add_branch(tree, leaves, count / 2);
        add_branch(tree, leaves + count / 2, count - count / 2);
    }
}

wsc_box_tree wsc_box_tree_of(wsc_arena *arena, wsc_box_node *leaves, size_t count) {
    wsc_box_tree tree = {WSC_NEW_ARRAY(arena, wsc_box_node, 2 * count), 0};
    if (count > 0) {
        add_branch(&tree, leaves, count);
    }
    return tree;
}

wsc_box_search wsc_search_box(const wsc_box_tree *tree, wsc_box zone) {
    return (wsc_box_search){tree, wsc_transform_identity(), zone, 0};
}

wsc_box_search wsc_search_near(const wsc_box_tree *tree, wsc_vec3 point, double reach) {
    return wsc_search_box(tree, wsc_box_widened((wsc_box){point, point}, reach));
}

static bool overlaps_along(wsc_vec3 axis, wsc_vec3 middle, wsc_vec3 half, double low, double high) {
    const double reach = vec3_dot(half, vec3(fabs(axis.x), fabs(axis.y), fabs(axis.z)));
    return vec3_dot(middle, axis) + reach >= low && vec3_dot(middle, axis) - reach <= high;
}

void *wsc_search_next(wsc_box_search *search) {
    const wsc_box *zone = &search->zone;
    while (search->next < search->tree->count) {
        const wsc_box_node *node = &search->tree->nodes[search->next];
        const wsc_vec3 half = vec3_scale(vec3_subtract(node->box.high, node->box.low), 0.5);
        const wsc_vec3 middle = vec3_subtract(vec3_add(node->box.low, half), search->frame.origin);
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
