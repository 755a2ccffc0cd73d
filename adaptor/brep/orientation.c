#include "adaptor/brep/orientation.h"

#include "adaptor/brep/chaining.h"
#include "adaptor/brep/face_domain.h"
#include "base/table.h"

typedef struct {
    wsc_arena *arena;
    wsc_brep_shell *shell;
    wsc_table matches; /* from an edge to its wsc_free_edge */
    bool *is_overruled;
    wsc_orientation result;
} orienter;

/* The coedge across, and 1 if its edge runs the same way as this one's. */
typedef struct {
    const wsc_coedge *coedge;
    int direction;
} neighbour;

static neighbour neighbour_of(const orienter *self, const wsc_coedge *coedge) {
    const wsc_brep_edge *edge = coedge->edge;
    if (edge->size <= 2 * WSC_FILE_GAP) { /* too short to have a sure direction */
        return (neighbour){0};
    }
    const wsc_free_edge *const *free_edge =
        edge->coedge_count == 1 ? wsc_table_find(&self->matches, &edge, sizeof edge) : NULL;
    if (free_edge && (*free_edge)->match->coedge_count == 1) {
        return (neighbour){(*free_edge)->match->coedges, (*free_edge)->is_same_way ? 1 : -1};
    }
    return (neighbour){wsc_partner_of(coedge), 1};
}

/* -1 if the two faces agree, 1 if they do not, and 0 if that is not known. */
static int disagreement(const wsc_coedge *coedge, neighbour across) {
    return across.coedge
               ? wsc_coedge_sense(coedge) * wsc_coedge_sense(across.coedge) * across.direction
               : 0;
}

static wsc_vec3 outward_at(const wsc_brep_face *face, wsc_vec3 point) {
    const wsc_surface_evaluator *surface = face->domain->surface;
    return vec3_scale(
        wsc_surface_normal(surface, wsc_surface_project(surface, point, WSC_SEAM_GAP).uv),
        face->is_outward ? 1 : -1);
}

/* A blend that is taken for the rest of its sphere or torus folds back on its neighbours. */
static bool folds_back(const orienter *self, const wsc_brep_face *face) {
    int folds = 0;
    for (size_t i = 0; i < face->loop_count; i++) {
        for (size_t k = 0; k < face->loops[i].count; k++) {
            const wsc_coedge *coedge = &face->loops[i].coedges[k];
            const neighbour across = neighbour_of(self, coedge);
            if (disagreement(coedge, across) < 0 && across.coedge->loop->face != face) {
                const wsc_vec3 point =
                    wsc_curve_point(coedge->edge->curve, wsc_edge_parameter(coedge->edge, 0.47));
                folds += vec3_dot(outward_at(face, point),
                                  outward_at(across.coedge->loop->face, point)) < -0.99
                             ? 2
                             : -1;
            }
        }
    }
    return folds > 0;
}

static bool covers_most_of_surface(const wsc_domain *domain) {
    return 2 * domain->area > wsc_interval_length(domain->surface->range[0].ends) *
                                  wsc_interval_length(domain->surface->range[1].ends);
}

bool wsc_is_complement(const wsc_brep_face *face) {
    return face->domain->has_other_side && covers_most_of_surface(face->domain) &&
           folds_back(&(orienter){0}, face);
}

/* The face is then on the other side of its loops, and its normal still points the same way. */
static void take_other_side(const orienter *self, wsc_brep_face *face) {
    for (size_t i = 0; i < face->loop_count; i++) {
        face->loops[i].is_overruled = (face->loops[i].side > 0) == face->same_sense;
    }
    self->is_overruled[face - self->shell->faces] = true;
    wsc_find_domain(self->arena, face);
}

/* How much it counts that the face is as written: nothing if its own flags contradict each other,
 * and less if one wrong flag is enough to explain it. */
static int weight_of(const wsc_brep_face *face) {
    for (size_t i = 0; i < face->loop_count; i++) {
        if (!wsc_is_as_directed(&face->loops[i])) {
            return 0;
        }
    }
    return face->domain->has_other_side ? 2 : 3;
}

/* Turns each face to agree with the one that it is reached from. Returns the end of the queue. */
static size_t spread(orienter *self, size_t *queue, size_t first, bool *is_reached,
                     bool *is_turned) {
    wsc_brep_face *faces = self->shell->faces;
    size_t end = first + 1;
    for (size_t next = first; next < end; next++) {
        const wsc_brep_face *face = &faces[queue[next]];
        for (size_t i = 0; i < face->loop_count; i++) {
            for (size_t k = 0; k < face->loops[i].count; k++) {
                const wsc_coedge *coedge = &face->loops[i].coedges[k];
                const neighbour across = neighbour_of(self, coedge);
                const int verdict = disagreement(coedge, across);
                const size_t other =
                    verdict != 0 ? (size_t)(across.coedge->loop->face - faces) : queue[next];
                if (!is_reached[other]) {
                    is_reached[other] = true;
                    is_turned[other] = verdict > 0;
                    faces[other].is_outward = faces[other].is_outward != is_turned[other];
                    queue[end++] = other;
                } else if (verdict > 0 && !self->result.conflict) {
                    self->result.conflict = coedge->edge;
                }
            }
        }
    }
    return end;
}

static void turn_faces(orienter *self) {
    const size_t count = self->shell->face_count;
    size_t *queue = WSC_NEW_ARRAY(self->arena, size_t, count);
    bool *is_reached = WSC_NEW_ARRAY(self->arena, bool, count);
    bool *is_turned = WSC_NEW_ARRAY(self->arena, bool, count);
    for (size_t seed = 0, first = 0; seed < count; seed++) {
        if (is_reached[seed]) {
            continue;
        }
        is_reached[seed] = true;
        queue[first] = seed;
        const size_t end = spread(self, queue, first, is_reached, is_turned);
        int64_t balance = 0;
        for (size_t i = first; i < end; i++) {
            balance +=
                (is_turned[queue[i]] ? 1 : -1) * (int64_t)weight_of(&self->shell->faces[queue[i]]);
        }
        const bool turns_back = balance > 0;
        for (; first < end; first++) {
            wsc_brep_face *face = &self->shell->faces[queue[first]];
            face->is_outward = face->is_outward != turns_back;
            if (is_turned[queue[first]] != turns_back) {
                self->is_overruled[queue[first]] = true;
                if (face->domain
                        ->has_other_side) { /* its loop is wrong, more likely than all of it */
                    face->is_outward = !face->is_outward;
                    take_other_side(self, face);
                }
            }
        }
    }
}

/* Such a loop bounds the whole of a closed surface, whichever way it runs. */
static bool has_only_seams(const wsc_brep_loop *loop) {
    for (size_t i = 0; i < loop->count; i++) {
        const wsc_coedge *partner = wsc_partner_of(&loop->coedges[i]);
        if (!partner || partner->loop != loop) {
            return false;
        }
    }
    return true;
}

wsc_orientation wsc_orient_shell(wsc_arena *arena, wsc_brep_shell *shell, bool matches_edges) {
    orienter self = {arena,
                     shell,
                     {.arena = arena},
                     .is_overruled = WSC_NEW_ARRAY(arena, bool, shell->face_count)};
    wsc_chain_loops(arena, shell, self.is_overruled);
    for (size_t i = 0; i < shell->face_count; i++) {
        wsc_find_domain(arena, &shell->faces[i]);
    }
    if (matches_edges) {
        const double reach = wsc_box_diagonal(shell->box) / 100;
        self.result.free_edges = wsc_match_free_edges(arena, shell, reach);
    }
    for (size_t i = 0; i < self.result.free_edges.count; i++) {
        const wsc_free_edge *free_edge = &self.result.free_edges.items[i];
        if (free_edge->match) {
            *WSC_RECORD(&self.matches, free_edge->edge, const wsc_free_edge *) = free_edge;
        }
    }
    turn_faces(&self);
    for (wsc_brep_face *face = shell->faces; face < shell->faces + shell->face_count; face++) {
        if (face->domain->has_other_side && covers_most_of_surface(face->domain) &&
            folds_back(&self, face)) {
            face->is_outward = !face->is_outward;
            take_other_side(&self, face);
        }
    }
    for (size_t i = 0; i < shell->face_count; i++) {
        const wsc_brep_face *face = &shell->faces[i];
        for (size_t k = 0; k < face->loop_count; k++) {
            self.is_overruled[i] |=
                !wsc_is_as_directed(&face->loops[k]) && !has_only_seams(&face->loops[k]);
        }
        if (self.is_overruled[i]) {
            *WSC_APPEND(arena, self.result.overruled, self.result.overruled_count) = face;
        }
    }
    return self.result;
}
