#include "adaptor/brep/chaining.h"

#include "base/table.h"

enum {
    MOST_TO_REORDER = 4096 /* the search is quadratic */
};

static wsc_vec3 start_of(const wsc_coedge *coedge, bool is_reversed) {
    return coedge->is_forward != is_reversed ? coedge->edge->start : coedge->edge->end;
}

static double gap_between(const wsc_coedge *first, bool reverses_first, const wsc_coedge *second,
                          bool reverses_second) {
    return vec3_distance(start_of(first, !reverses_first), start_of(second, reverses_second));
}

static double total_gap(const wsc_brep_loop *loop) {
    double sum = 0;
    for (size_t i = 0; i < loop->count; i++) {
        sum += gap_between(&loop->coedges[i], false,
                           &loop->coedges[i + 1 < loop->count ? i + 1 : 0], false);
    }
    return sum;
}

/* Each coedge is turned to start where the last one ends. Returns the gaps that remain. */
static double follow(const wsc_coedge *coedges, size_t count, bool reverses_first, bool *reverses) {
    double sum = 0;
    reverses[0] = reverses_first;
    for (size_t i = 1; i < count; i++) {
        const double as_written = gap_between(&coedges[i - 1], reverses[i - 1], &coedges[i], false);
        const double reversed = gap_between(&coedges[i - 1], reverses[i - 1], &coedges[i], true);
        reverses[i] = reversed < as_written / 2;
        sum += reverses[i] ? reversed : as_written;
    }
    return sum + gap_between(&coedges[count - 1], reverses[count - 1], coedges, reverses_first);
}

static void relink(wsc_brep_loop *loop, const wsc_coedge *ordered) {
    for (size_t i = 0; i < loop->count; i++) {
        wsc_coedge **link = &loop->coedges[i].edge->coedges;
        while (*link != &loop->coedges[i]) {
            link = &(*link)->next_of_edge;
        }
        *link = loop->coedges[i].next_of_edge;
    }
    for (size_t i = 0; i < loop->count; i++) {
        loop->coedges[i] = ordered[i];
        loop->coedges[i].next_of_edge = ordered[i].edge->coedges;
        ordered[i].edge->coedges = &loop->coedges[i];
    }
}

/* A closed edge goes first at its vertex, or the loop would leave without it. */
static bool reorder(wsc_arena *arena, wsc_brep_loop *loop, double allowed) {
    if (loop->count > MOST_TO_REORDER) {
        return false;
    }
    wsc_brep_loop trial = {.coedges = WSC_NEW_ARRAY(arena, wsc_coedge, loop->count),
                           .count = loop->count};
    wsc_coedge *ordered = trial.coedges;
    for (size_t i = 0; i < loop->count; i++) {
        ordered[i] = loop->coedges[i];
    }
    for (size_t i = 1; i < loop->count; i++) {
        size_t best = i;
        double least = INFINITY;
        for (size_t k = i; k < loop->count; k++) {
            const bool is_closed = gap_between(&ordered[k], false, &ordered[k], false) == 0;
            const double gap = gap_between(&ordered[i - 1], false, &ordered[k], false) +
                               (is_closed ? 0 : WSC_LENGTH_NEGLIGIBLE);
            best = gap < least ? k : best;
            least = wsc_min(gap, least);
        }
        const wsc_coedge next = ordered[best];
        ordered[best] = ordered[i];
        ordered[i] = next;
    }
    if (total_gap(&trial) > allowed) {
        return false;
    }
    relink(loop, ordered);
    return true;
}

/* Notes each coedge that is to be reversed. False if the loop is sound, or cannot be mended. */
static bool find_reversals(wsc_arena *arena, wsc_brep_loop *loop, wsc_table *reversals) {
    const double gap = total_gap(loop);
    if (gap < WSC_FILE_GAP) {
        return false;
    }
    if (reorder(arena, loop, gap / 100)) {
        return true;
    }
    bool *reverses = WSC_NEW_ARRAY(arena, bool, loop->count);
    const bool reverses_first = follow(loop->coedges, loop->count, true, reverses) <
                                follow(loop->coedges, loop->count, false, reverses) / 2;
    if (follow(loop->coedges, loop->count, reverses_first, reverses) > gap / 100) {
        return false;
    }
    for (size_t i = 0; i < loop->count; i++) {
        const wsc_coedge *coedge = &loop->coedges[i];
        *WSC_RECORD(reversals, coedge, bool) = reverses[i];
    }
    return true;
}

static bool needs_reversal(const wsc_table *reversals, const wsc_coedge *coedge) {
    const bool *found = wsc_table_find(reversals, &coedge, sizeof coedge);
    return found && *found;
}

static void reverse_where_needed(wsc_brep_edge *edge, const wsc_table *reversals) {
    bool is_needed = false;
    bool is_needed_by_all = edge->curve != NULL;
    for (const wsc_coedge *use = edge->coedges; use; use = use->next_of_edge) {
        is_needed = is_needed || needs_reversal(reversals, use);
        /* A loop of two closes whichever way both its edges run. */
        is_needed_by_all =
            is_needed_by_all && (needs_reversal(reversals, use) || use->loop->count <= 2);
    }
    if (is_needed && is_needed_by_all && edge->coedge_count > 1) {
        const wsc_vec3 start = edge->start;
        const wsc_curve_run run = wsc_curve_run_of(edge->curve, edge->run.to, edge->run.from,
                                                   edge->run.from < edge->run.to);
        edge->start = edge->end;
        edge->end = start;
        edge->size *=
            edge->size > 0 ? fabs((run.to - run.from) / (edge->run.to - edge->run.from)) : 1;
        edge->run = run;
        return;
    }
    for (wsc_coedge *use = edge->coedges; use; use = use->next_of_edge) {
        use->is_forward = use->is_forward != needs_reversal(reversals, use);
    }
}

/* False if nothing was to be reversed. */
static bool chain_once(wsc_arena *arena, wsc_brep_shell *shell, bool *is_mended) {
    wsc_table reversals = {.arena = arena};
    for (size_t i = 0; i < shell->face_count; i++) {
        for (size_t k = 0; k < shell->faces[i].loop_count; k++) {
            const bool has_changed = find_reversals(arena, &shell->faces[i].loops[k], &reversals);
            is_mended[i] = is_mended[i] || (has_changed && !shell->faces[i].is_undirected);
        }
    }
    for (wsc_brep_edge *edge = shell->edges; edge && reversals.count > 0; edge = edge->next) {
        reverse_where_needed(edge, &reversals);
    }
    return reversals.count > 0;
}

void wsc_chain_loops(wsc_arena *arena, wsc_brep_shell *shell, bool *is_mended) {
    /* An edge whose vertices are exchanged may open a loop of two. */
    if (chain_once(arena, shell, is_mended)) {
        chain_once(arena, shell, is_mended);
    }
}
