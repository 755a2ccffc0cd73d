#include "adaptor/formats/step/write/shape/curve_extent.h"
#include "adaptor/formats/step/write/shape/geometry.h"
#include "adaptor/formats/step/write/shape/prepass.h"
#include "adaptor/formats/step/write/shape/style.h"
#include "adaptor/formats/step/write/shape/topology.h"

wsc_step_ref wsc_step_put_vertex(wsc_step_writer *writer, const wsc_vertex *vertex) {
    bool is_new = false;
    wsc_step_written *written = wsc_step_recall(writer, vertex, WSC_STEP_AS_IS, &is_new);
    if (is_new) {
        written->ref = wsc_step_instance(writer->out, &vertex->entity, "VERTEX_POINT(%n,%e)",
                                         wsc_step_put_point(writer, NULL, vertex->point));
        wsc_step_note_colour(writer, written->ref, vertex->entity.colour, WSC_STEP_POINT_STYLE);
    }
    return written->ref;
}

static wsc_step_ref put_surface_curve(wsc_step_writer *writer, wsc_step_ref curve,
                                      const wsc_step_pcurves *pcurves) {
    wsc_step_refs list = {0};
    for (size_t i = 0; i < pcurves->count; i++) {
        const wsc_step_ref surface =
            wsc_step_put_surface(writer, wsc_step_face_surface(pcurves->faces[i]));
        wsc_step_add(writer, &list, wsc_step_put_pcurve(writer, pcurves->curves[i], surface));
    }
    /* Receivers take a seam_curve for a seam of every face that it bounds. */
    const bool is_seam = pcurves->count == 2 && !pcurves->has_several_users;
    return wsc_step_instance(writer->out, NULL, "%k_CURVE('',%e,%E,.CURVE_3D.)",
                             is_seam ? "SEAM" : "SURFACE", curve, list);
}

/* The vertices of an edge say all that the trimming of a line or a conic does. */
static bool is_needlessly_trimmed(const wsc_curve *curve) {
    return curve->kind == WSC_CURVE_TRIMMED && curve->trimmed.basis->kind <= WSC_CURVE_PARABOLA;
}

static wsc_step_written put_edge(wsc_step_writer *writer, const wsc_edge *edge) {
    bool is_new = false;
    wsc_step_written *written = wsc_step_recall(writer, edge, WSC_STEP_AS_IS, &is_new);
    if (!is_new) {
        return *written;
    }
    const wsc_step_ref start = wsc_step_put_vertex(writer, edge->start);
    const wsc_step_ref end = wsc_step_put_vertex(writer, edge->end);
    const uint64_t key = (uintptr_t)edge;
    const wsc_step_pcurves *pcurves = wsc_table_find(&writer->pcurves, &key, sizeof key);
    const wsc_curve *curve = edge->curve;
    bool same_sense = edge->same_sense;
    wsc_step_ref geometry = 0;
    if (pcurves && pcurves->count > 0) {
        geometry = put_surface_curve(writer, wsc_step_put_curve(writer, curve), pcurves);
    } else {
        if (is_needlessly_trimmed(curve)) {
            same_sense = same_sense == curve->trimmed.sense_agreement;
            curve = curve->trimmed.basis;
        }
        geometry = wsc_step_put_curve(writer, curve);
        written->irregular = !wsc_step_curve_is_regular(curve);
    }
    written->ref = wsc_step_instance(writer->out, &edge->entity, "EDGE_CURVE(%n,%e,%e,%e,%b)",
                                     start, end, geometry, same_sense);
    wsc_step_note_colour(writer, written->ref, edge->entity.colour, WSC_STEP_CURVE_STYLE);
    return *written;
}

/* An edge for each segment, in the order of the curve; none unless the edge spans all of it. */
static wsc_edge_list split(wsc_step_writer *writer, const wsc_edge *edge) {
    const size_t count = edge->curve->composite.segment_count;
    const wsc_edge_list pieces = {WSC_NEW_ARRAY(writer->scratch, wsc_oriented_edge, count), count};
    wsc_vertex *start = edge->same_sense ? edge->start : edge->end;
    for (size_t i = 0; i < count; i++) {
        const wsc_segment *segment = &edge->curve->composite.segments[i];
        wsc_vec3 ends[2];
        if (!wsc_step_curve_ends(segment->curve, segment->same_sense, ends)) {
            return (wsc_edge_list){0};
        }
        wsc_vertex *end = edge->same_sense ? edge->end : edge->start;
        if (i + 1 < count) {
            end = WSC_NEW(writer->scratch, wsc_vertex);
            end->point = ends[1];
        }
        if (!wsc_step_ends_meet(start->point, ends[0]) ||
            !wsc_step_ends_meet(end->point, ends[1])) {
            return (wsc_edge_list){0};
        }
        pieces.items[i].edge = WSC_NEW(writer->scratch, wsc_edge);
        *pieces.items[i].edge =
            (wsc_edge){edge->entity, start, end, segment->curve, segment->same_sense};
        start = end;
    }
    return pieces;
}

/* Few receivers take an edge on a composite curve. */
static wsc_edge_list pieces_of(wsc_step_writer *writer, const wsc_edge *edge) {
    if (edge->curve->kind != WSC_CURVE_COMPOSITE) {
        return (wsc_edge_list){0};
    }
    const uint64_t key = (uintptr_t)edge;
    wsc_edge_list *pieces = wsc_table_find(&writer->pieces, &key, sizeof key);
    if (!pieces) {
        pieces = WSC_RECORD(&writer->pieces, key, wsc_edge_list);
        *pieces = split(writer, edge);
        if (pieces->count == 0) {
            wsc_step_warn(writer, WSC_WARNING_NOT_CARRIED, &edge->entity,
                          "An edge lies on a composite curve, which many receivers leave out. "
                          "Give each segment an edge of its own.");
        }
    }
    return *pieces;
}

static void add_use(wsc_step_writer *writer, wsc_step_members *uses, const wsc_edge *edge,
                    bool orientation, bool in_loop) {
    const wsc_edge_list pieces = pieces_of(writer, edge);
    if (pieces.count > 0) {
        const bool forward = orientation == edge->same_sense;
        for (size_t i = 0; i < pieces.count; i++) {
            add_use(writer, uses, pieces.items[forward ? i : pieces.count - 1 - i].edge, forward,
                    in_loop);
        }
        return;
    }
    wsc_step_written use = put_edge(writer, edge);
    if (in_loop || !orientation) {
        use.ref = wsc_step_instance(writer->out, NULL, "ORIENTED_EDGE('',*,*,%e,%b)", use.ref,
                                    orientation);
        use.irregular |= !in_loop;
    }
    wsc_step_add(writer, &uses->list, use.ref);
    uses->irregular |= use.irregular;
}

wsc_step_members wsc_step_put_edges(wsc_step_writer *writer, const wsc_edge_list *edges,
                                    bool in_loop) {
    wsc_step_members uses = {0};
    for (size_t i = 0; i < edges->count; i++) {
        add_use(writer, &uses, edges->items[i].edge, edges->items[i].orientation, in_loop);
    }
    return uses;
}
