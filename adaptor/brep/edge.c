#include "adaptor/brep/edge.h"

#include "adaptor/geometry/curve_preparation.h"

void wsc_set_edge_run(wsc_brep_edge *edge, const wsc_curve_evaluator *curve, wsc_curve_run run) {
    const wsc_vec3 start = wsc_curve_point(curve, run.from);
    const wsc_vec3 end = wsc_curve_point(curve, run.to);
    edge->curve = curve;
    edge->run = run;
    edge->vertex_gap = wsc_max(vec3_distance(start, edge->start), vec3_distance(end, edge->end));
    if (curve->kind <= WSC_CURVE_CIRCLE) {
        edge->size = fabs(run.to - run.from) * vec3_length(curve->conic.x);
    } else {
        const wsc_vec3 early = wsc_curve_point(curve, wsc_edge_parameter(edge, 0.35));
        const wsc_vec3 late = wsc_curve_point(curve, wsc_edge_parameter(edge, 0.69));
        edge->size =
            vec3_distance(start, early) + vec3_distance(early, late) + vec3_distance(late, end);
    }
    if (!isfinite(edge->size)) {
        edge->curve = NULL;
    }
}

static bool is_trimmed(const wsc_curve_evaluator *curve) {
    return curve->kind == WSC_CURVE_COMPOSITE && curve->composite.count == 1;
}

/* The vertices have the last word over a trim, which some systems write in other units. But where
 * the two agree, the trim says which way round the edge goes. */
static bool sense_on_basis(const wsc_brep_edge *edge, const wsc_curve_evaluator *trimmed,
                           bool same_sense) {
    const wsc_vec3 first = wsc_curve_point(trimmed, trimmed->range.ends.low);
    const wsc_vec3 last = wsc_curve_point(trimmed, trimmed->range.ends.high);
    const double miss[2] = {vec3_distance(edge->start, last) + vec3_distance(edge->end, first),
                            vec3_distance(edge->start, first) + vec3_distance(edge->end, last)};
    if (miss[!same_sense] < WSC_FILE_GAP && miss[same_sense] > 10 * WSC_FILE_GAP) {
        same_sense = !same_sense;
    }
    return same_sense == (trimmed->composite.pieces[0].sense > 0);
}

void wsc_find_edge_range(wsc_brep_edge *edge, const wsc_curve_evaluator *curve, bool same_sense) {
    for (; curve && is_trimmed(curve); curve = curve->composite.pieces[0].basis) {
        same_sense = sense_on_basis(edge, curve, same_sense);
    }
    if (curve) {
        wsc_set_edge_run(edge, curve,
                         wsc_curve_run_between(curve, edge->start, edge->end, same_sense));
    }
}

void wsc_span_whole_curve(wsc_brep_edge *edge, const wsc_curve_evaluator *curve) {
    if (!curve || !isfinite(wsc_interval_length(curve->range.ends))) {
        return;
    }
    wsc_curve_run run = {curve->range.ends.low, curve->range.ends.high};
    for (; is_trimmed(curve); curve = curve->composite.pieces[0].basis) {
        const wsc_curve_piece *piece = &curve->composite.pieces[0];
        run = (wsc_curve_run){piece->start + piece->sense * run.from,
                              piece->start + piece->sense * run.to};
    }
    edge->start = wsc_curve_point(curve, run.from);
    edge->end = wsc_curve_point(curve, run.to);
    wsc_set_edge_run(edge, curve, run);
}

wsc_brep_edge wsc_brep_edge_of(wsc_arena *arena, const wsc_edge *edge) {
    wsc_brep_edge made = {edge->entity.id, edge, .start = edge->start->point,
                          .end = edge->end->point};
    wsc_find_edge_range(&made, wsc_prepare_curve(arena, edge->curve), edge->same_sense);
    return made;
}
