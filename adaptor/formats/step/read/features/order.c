/* AP224 lists its features in no order. This finds an order that builds the part. */
#include <stdlib.h>

#include "adaptor/formats/step/read/features/sections.h"

enum {
    MAX_GROUP_NESTING = 8
};

typedef struct {
    wsc_feature *feature;
    int stage;
    uint64_t number;
    size_t delay; /* behind the feature that has this number */
} sort_key;

/* A boss is left standing by what is cut around it, and may have holes of its own. */
static int stage_of(const wsc_feature *feature) {
    const wsc_component *own = &feature->own;
    return wsc_is_kind(own, WSC_KIND_BOSS) || wsc_is_kind(own, WSC_KIND_PROTRUSION) ? 1
           : wsc_is_kind(own, WSC_KIND_ROUND_HOLE)                                  ? 2
           : wsc_is_transition(feature)                                             ? 3
           : wsc_has_trait(own, WSC_TRAIT_APPLIED)                                  ? 4
                                                                                    : 0;
}

static int compare_keys(const void *left, const void *right) {
    const sort_key *a = left;
    const sort_key *b = right;
    const uint64_t keys[2][4] = {
        {(uint64_t)a->stage, a->number, a->delay, a->feature->entity.index},
        {(uint64_t)b->stage, b->number, b->delay, b->feature->entity.index}};
    for (size_t i = 0; i < 4; i++) {
        if (keys[0][i] != keys[1][i]) {
            return keys[0][i] < keys[1][i] ? -1 : 1;
        }
    }
    return 0;
}

/* False if `later` was after `earlier` already. */
static bool put_after(sort_key *later, const sort_key *earlier) {
    if (!later || !earlier || compare_keys(later, earlier) > 0) {
        return false;
    }
    *later = (sort_key){later->feature, earlier->stage, earlier->number, earlier->delay + 1};
    return true;
}

void step_order_features(wsc_arena *scratch, size_t entity_count, wsc_feature **features,
                         size_t count) {
    sort_key *sort_keys = WSC_NEW_ARRAY(scratch, sort_key, count);
    sort_key **key_of = WSC_NEW_ARRAY(scratch, sort_key *, entity_count);
    for (size_t i = 0; i < count; i++) {
        sort_keys[i] =
            (sort_key){features[i], stage_of(features[i]), features[i]->source.number, 0};
        key_of[features[i]->entity.index] = &sort_keys[i];
    }
    bool moved = true;
    for (int round = 0; moved && round < MAX_GROUP_NESTING; round++) {
        moved = false;
        for (size_t i = 0; i < count; i++) {
            wsc_feature *const *members = features[i]->members;
            for (size_t k = 0; k < features[i]->member_count; k++) {
                sort_key *member = key_of[members[k]->entity.index];
                if (k > 0 && wsc_is_kind(&features[i]->own, WSC_KIND_COMPOSITE_HOLE)) {
                    moved |= put_after(member, key_of[members[k - 1]->entity.index]);
                }
                moved |= put_after(&sort_keys[i], member);
            }
        }
    }
    qsort(sort_keys, count, sizeof *sort_keys, compare_keys);
    for (size_t i = 0; i < count; i++) {
        features[i] = sort_keys[i].feature;
    }
}
