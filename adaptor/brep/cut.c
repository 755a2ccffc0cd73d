#include "adaptor/brep/cut.h"

#include "adaptor/brep/face_cut.h"

typedef struct {
    wsc_cut_edge *edge;
    double t;
} split;

typedef struct {
    wsc_arena *arena;
    wsc_cut cut;
    wsc_table vertices; /* by the model's vertex, or else by the point */
    split *splits;      /* made once every ring has its half edges */
    size_t split_count;
} cutter;

wsc_cut_edge *wsc_pieces_of(const wsc_cut *cut, const wsc_brep_edge *edge) {
    return wsc_table_find(&cut->pieces, &edge, sizeof edge);
}

/* Chaining may have exchanged the edge's vertices. */
static wsc_cut_vertex *vertex_of(cutter *self, const wsc_brep_edge *edge, bool is_start) {
    const wsc_vec3 point = is_start ? edge->start : edge->end;
    const wsc_vertex *source = NULL;
    if (edge->source) {
        const bool is_as_written = vec3_distance(edge->start, edge->source->start->point) == 0;
        source = is_start == is_as_written ? edge->source->start : edge->source->end;
    }
    wsc_cut_vertex *vertex = source ? WSC_RECORD(&self->vertices, source, wsc_cut_vertex)
                                    : WSC_RECORD(&self->vertices, point, wsc_cut_vertex);
    vertex->point = point;
    vertex->source = source;
    return vertex;
}

/* The edge's parameter is start + sense * that of the curve. */
static void add_joints(cutter *self, wsc_cut_edge *edge, const wsc_curve_evaluator *curve,
                       double start, double sense) {
    for (size_t i = 0; curve->kind == WSC_CURVE_COMPOSITE && i < curve->composite.count; i++) {
        const wsc_curve_piece *piece = &curve->composite.pieces[i];
        const double joint = start + sense * curve->composite.starts[i];
        const double t = wsc_parameter_beside(&edge->source->curve->range, joint,
                                              wsc_interval_at(edge->range, 0.5));
        *WSC_APPEND(self->arena, self->splits, self->split_count) = (split){edge, t};
        add_joints(self, edge, piece->basis, joint - sense * piece->sense * piece->start,
                   sense * piece->sense);
    }
}

static void add_edge(cutter *self, const wsc_brep_edge *source) {
    if (!source->curve || source->size < WSC_LENGTH_ROUNDING) {
        return;
    }
    const bool rises = source->run.from < source->run.to;
    wsc_cut_edge *edge = WSC_RECORD(&self->cut.pieces, source, wsc_cut_edge);
    *edge = (wsc_cut_edge){
        WSC_CUT_PIECE, source, wsc_interval_of(source->run.from, source->run.to),
        .vertices = {vertex_of(self, source, rises), vertex_of(self, source, !rises)}};
    add_joints(self, edge, source->curve, 0, 1);
}

/* The coedge goes through a pole if a join between two of its segments touches one. */
static void add_passage(cutter *self, wsc_cut_edge *edge, const wsc_surface_evaluator *surface,
                        const wsc_ring_segment *before, const wsc_ring_segment *after) {
    for (const wsc_ring_segment *join = before + 1; join <= after; join++) {
        if (after > before + 1 && wsc_pole_axis(surface, join->from) >= 0) {
            const wsc_interval stretch = wsc_interval_of(before->run.to, after->run.from);
            const double t =
                wsc_curve_project_near(edge->source->curve, wsc_surface_at(surface, join->from),
                                       wsc_interval_at(stretch, 0.5), edge->range);
            *WSC_APPEND(self->arena, self->splits, self->split_count) = (split){edge, t};
            return;
        }
    }
}

/* Takes the segments of the coedge that starts at `*next`. */
static wsc_half_edge *take_coedge(cutter *self, const wsc_surface_evaluator *surface,
                                  const wsc_ring *ring, size_t *next) {
    const wsc_ring_segment *first = &ring->segments[*next];
    wsc_cut_edge *edge = wsc_pieces_of(&self->cut, first->coedge->edge);
    const wsc_ring_segment **segments = NULL;
    size_t count = 0;
    for (; *next < ring->count; ++*next) {
        const wsc_ring_segment *segment = &ring->segments[*next];
        if (segment->coedge == first->coedge) {
            if (count > 0) {
                add_passage(self, edge, surface, segments[count - 1], segment);
            }
            *WSC_APPEND(self->arena, segments, count) = segment;
        } else if (segment->coedge) {
            break;
        }
    }
    const bool rises = first->run.from < first->run.to;
    for (size_t i = 0; !rises && 2 * i + 1 < count; i++) {
        const wsc_ring_segment *swapped = segments[i];
        segments[i] = segments[count - 1 - i];
        segments[count - 1 - i] = swapped;
    }
    return wsc_use_piece(self->arena, edge, rises == (ring->side > 0), surface, segments, count);
}

static wsc_cut_ring ring_of(cutter *self, const wsc_surface_evaluator *surface,
                            const wsc_ring *traced) {
    wsc_cut_ring ring = {.loop = traced->loop,
                         .is_outer = traced->side * wsc_ring_area(surface, traced, 0) > 0,
                         .winding = {traced->side * traced->turns[0] * surface->range[0].period,
                                     traced->side * traced->turns[1] * surface->range[1].period}};
    for (size_t next = 0; next < traced->count;) {
        if (!traced->segments[next].coedge) {
            next++;
            continue;
        }
        wsc_half_edge *half = take_coedge(self, surface, traced, &next);
        if (ring.first) {
            wsc_link_half_edges(ring.first->previous, half);
            wsc_link_half_edges(half, ring.first);
        }
        ring.first = ring.first && traced->side > 0 ? ring.first : half;
    }
    return ring;
}

static void start_face(cutter *self, wsc_cut_face *cut, double widest_gap) {
    const wsc_domain *domain = cut->face->domain;
    cut->problem = domain->problem;
    if (!cut->problem && wsc_max(domain->jump, domain->gap) > widest_gap) {
        cut->problem = "The boundary of the face is open, or off its surface.";
    }
    for (size_t i = 0; !cut->problem && i < domain->ring_count; i++) {
        const wsc_cut_ring ring = domain->rings[i].loop
                                      ? ring_of(self, domain->surface, &domain->rings[i])
                                      : (wsc_cut_ring){0};
        if (ring.first) {
            *WSC_APPEND(self->arena, cut->rings, cut->ring_count) = ring;
        }
    }
}

wsc_cut wsc_cut_shell(wsc_arena *arena, const wsc_brep_shell *shell, double widest_gap) {
    cutter self = {arena,
                   {WSC_NEW_ARRAY(arena, wsc_cut_face, shell->face_count), {.arena = arena}},
                   .vertices.arena = arena};
    for (const wsc_brep_edge *edge = shell->edges; edge; edge = edge->next) {
        add_edge(&self, edge);
    }
    for (size_t i = 0; i < shell->face_count; i++) {
        self.cut.faces[i].face = &shell->faces[i];
        start_face(&self, &self.cut.faces[i], widest_gap);
    }
    for (size_t i = 0; i < self.split_count; i++) {
        wsc_split_edge(arena, self.splits[i].edge, self.splits[i].t);
    }
    for (size_t i = 0; i < shell->face_count; i++) {
        wsc_cut_face *face = &self.cut.faces[i];
        if (!face->problem) {
            face->problem = wsc_cut_face_open(arena, face->face, &face->rings, &face->ring_count);
        }
        face->ring_count = face->problem ? 0 : face->ring_count;
    }
    return self.cut;
}
