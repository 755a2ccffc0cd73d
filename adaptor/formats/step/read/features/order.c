/* AP224 lists its features in no order. This is one that builds the part. */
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
} turn;

/* A boss is left standing by what is cut around it, and may have holes of its own. */
static int stage_of(const wsc_feature *feature) {
    const wsc_component *own = &feature->own;
    return wsc_is_kind(own, WSC_KIND_BOSS) || wsc_is_kind(own, WSC_KIND_PROTRUSION) ? 1
           : wsc_is_kind(own, WSC_KIND_ROUND_HOLE)                                  ? 2
           : wsc_is_transition(feature)                                             ? 3
           : wsc_has_trait(own, WSC_TRAIT_APPLIED)                                  ? 4
                                                                                    : 0;
}

static int compare_turns(const void *left, const void *right) {
    const turn *a = left;
    const turn *b = right;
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

/* False if it was there already. */
static bool put_after(turn *later, const turn *earlier) {
    if (!later || !earlier || compare_turns(later, earlier) > 0) {
        return false;
    }
    *later = (turn){later->feature, earlier->stage, earlier->number, earlier->delay + 1};
    return true;
}

void step_order_features(wsc_arena *scratch, size_t entity_count, wsc_feature **features,
                         size_t count) {
    turn *turns = WSC_NEW_ARRAY(scratch, turn, count);
    turn **turn_of = WSC_NEW_ARRAY(scratch, turn *, entity_count);
    for (size_t i = 0; i < count; i++) {
        turns[i] = (turn){features[i], stage_of(features[i]), features[i]->source.number, 0};
        turn_of[features[i]->entity.index] = &turns[i];
    }
    bool moved = true;
    for (int round = 0; moved && round < MAX_GROUP_NESTING; round++) {
        moved = false;
        for (size_t i = 0; i < count; i++) {
            wsc_feature *const *members = features[i]->members;
            for (size_t k = 0; k < features[i]->member_count; k++) {
                turn *member = turn_of[members[k]->entity.index];
                if (k > 0 && wsc_is_kind(&features[i]->own, WSC_KIND_COMPOSITE_HOLE)) {
                    moved |= put_after(member, turn_of[members[k - 1]->entity.index]);
                }
                moved |= put_after(&turns[i], member);
            }
        }
    }
    qsort(turns, count, sizeof *turns, compare_turns);
    for (size_t i = 0; i < count; i++) {
        features[i] = turns[i].feature;
    }
}
