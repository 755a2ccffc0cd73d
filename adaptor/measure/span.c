#include "adaptor/measure/span.h"

#include "adaptor/measure/extent.h"

wsc_interval wsc_span_between_ends(const wsc_brep_edge *edge, wsc_vec3 direction,
                                   wsc_interval so_far) {
    const wsc_vec3 ways[] = {vec3_scale(direction, -1), direction};
    double reach[] = {-so_far.low, so_far.high};
    wsc_extend_by_edge(&(wsc_extent){ways, reach, 2}, edge);
    return (wsc_interval){-reach[0], reach[1]};
}

wsc_interval wsc_span_of(const wsc_face *face, wsc_vec3 origin, wsc_vec3 direction,
                         wsc_interval so_far) {
    wsc_arena arena = {0};
    wsc_interval span = wsc_no_interval();
    for (size_t i = 0; i < face->bound_count; i++) {
        const wsc_loop *loop = face->bounds[i].loop;
        for (size_t k = 0; loop->kind == WSC_LOOP_EDGES && k < loop->edges.count; k++) {
            const wsc_brep_edge edge = wsc_brep_edge_of(&arena, loop->edges.items[k].edge);
            span = wsc_interval_with(span, vec3_dot(edge.start, direction));
            span = wsc_interval_with(span, vec3_dot(edge.end, direction));
            span = wsc_span_between_ends(&edge, direction, span);
        }
    }
    wsc_arena_free(&arena);
    const double level = vec3_dot(origin, direction);
    return (wsc_interval){wsc_min(span.low - level, so_far.low),
                          wsc_max(span.high - level, so_far.high)};
}
