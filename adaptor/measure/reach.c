#include "adaptor/measure/reach.h"

enum {
    MOST_DIRECTIONS = 200000
};

typedef struct {
    wsc_vec3 *directions;
    size_t count;
    double *of_faces, *of_curves; /* the part's own reach; points count as curves */
} wsc_part_reach;

/* How far a part reaches in a direction, with its components. */
typedef struct {
    size_t place; /* among the part's directions */
    bool is_answered;
    double answer;
} question;

typedef struct {
    const wsc_part *part;
    int64_t direction[3];
} question_key;

static double reach_of(wsc_reach *self, const wsc_part *part, wsc_vec3 direction);

/* From the part's own box. */
static double estimate(wsc_reach *self, const wsc_part *part, wsc_vec3 direction) {
    const wsc_vec3 sides[] = {{direction.x, 0, 0}, {0, direction.y, 0}, {0, 0, direction.z}};
    double sum = 0;
    self->is_estimated = true;
    for (int i = 0; i < 3; i++) {
        const double length = vec3_length(sides[i]);
        sum += length > 0 ? length * reach_of(self, part, vec3_unit(sides[i])) : 0;
    }
    return sum;
}

static int64_t rounded(double component) {
    return llround(component / WSC_ANGLE_NOISE);
}

/* The same walk first asks the questions, and later answers them. */
static double reach_of(wsc_reach *self, const wsc_part *part, wsc_vec3 direction) {
    const question_key key = {part,
                              {rounded(direction.x), rounded(direction.y), rounded(direction.z)}};
    const bool is_axis =
        (key.direction[0] == 0) + (key.direction[1] == 0) + (key.direction[2] == 0) == 2;
    wsc_part_reach *own = WSC_RECORD(&self->parts, part, wsc_part_reach);
    question *asked = wsc_table_find(&self->questions, &key, sizeof key);
    if (asked && (self->is_asking || asked->is_answered)) {
        return asked->answer;
    }
    if (!asked && !is_axis && (!self->is_asking || self->questions.count >= MOST_DIRECTIONS)) {
        return estimate(self, part, direction);
    }
    if (!asked) {
        asked = WSC_RECORD(&self->questions, key, question);
        asked->place = own->count;
        *WSC_APPEND(self->arena, own->directions, own->count) = direction;
    }
    const double *known = self->is_of_faces ? own->of_faces : own->of_curves;
    double best = known ? known[asked->place] : -INFINITY;
    for (size_t i = 0; i < part->occurrence_count; i++) {
        const wsc_transform *by = &part->occurrences[i].transform;
        const double inner =
            reach_of(self, part->occurrences[i].part, wsc_local_direction(by, direction));
        best = wsc_max(vec3_dot(direction, by->origin) + by->scale * inner, best);
    }
    asked->is_answered = !self->is_asking;
    return asked->answer = best;
}

static wsc_box box_of_root(wsc_reach *self) {
    double high[3];
    double low[3];
    for (int i = 0; i < 3; i++) {
        const wsc_vec3 axis = {i == 0, i == 1, i == 2};
        high[i] = reach_of(self, self->root, axis);
        low[i] = 0 - reach_of(self, self->root, vec3_scale(axis, -1));
    }
    return (wsc_box){vec3_at(low, 0), vec3_at(high, 0)};
}

wsc_reach wsc_start_reach(wsc_arena *arena, const wsc_part *root) {
    wsc_reach self = {arena, root, .parts.arena = arena, .questions.arena = arena,
                      .is_asking = true};
    box_of_root(&self);
    self.is_asking = false;
    return self;
}

wsc_extent wsc_extent_of(wsc_reach *reach, const wsc_part *part, bool of_faces) {
    wsc_part_reach *own = WSC_RECORD(&reach->parts, part, wsc_part_reach);
    double **values = of_faces ? &own->of_faces : &own->of_curves;
    if (!*values) {
        *values = WSC_NEW_ARRAY(reach->arena, double, own->count);
        for (size_t i = 0; i < own->count; i++) {
            (*values)[i] = -INFINITY;
        }
    }
    return (wsc_extent){own->directions, *values, own->count};
}

wsc_box wsc_finish_reach(wsc_reach *reach, bool of_faces) {
    reach->is_of_faces = of_faces;
    return box_of_root(reach);
}
