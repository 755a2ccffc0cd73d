/* Equal holes on a circle or a grid. Each stays a feature of its own, and the pattern lists
 * them. */
#include <stdlib.h>

#include "adaptor/features/comparison.h"
#include "adaptor/features/recognition/body.h"
#include "adaptor/geometry/tolerance.h"

static const double in_place = WSC_SAME_POSITION; /* a drawing's rounding of inches */

typedef struct {
    wsc_feature *feature;
    wsc_vec3 point;
    double key;
    size_t row, column;
} member;

typedef struct {
    rec_body *body;
    wsc_transform frame; /* z is along the holes */
    member *members;
    size_t count;
} group;

static int compare_keys(const void *a, const void *b) {
    const double lead = ((const member *)a)->key - ((const member *)b)->key;
    return (lead > 0) - (lead < 0);
}

static void sort(const group *self) {
    qsort(self->members, self->count, sizeof *self->members, compare_keys);
}

static wsc_component *add_pattern(const group *self, wsc_kind kind, wsc_vec3 origin, wsc_vec3 x) {
    wsc_feature *pattern = rec_begin(self->body, kind, REC_STAGE_PATTERNS)->feature;
    pattern->form = WSC_FORM_LISTED;
    rec_place(self->body, &pattern->own, wsc_transform_point(&self->frame, origin), self->frame.z,
              wsc_transform_direction(&self->frame, x));
    for (size_t i = 0; i < self->count; i++) {
        *WSC_APPEND(&self->body->model->arena, pattern->members, pattern->member_count) =
            self->members[i].feature;
    }
    return &pattern->own;
}

static wsc_vec3 centre_of(const group *self) {
    const wsc_vec3 first = self->members[0].point;
    const wsc_vec3 a = vec3_subtract(self->members[self->count / 3].point, first);
    const wsc_vec3 b = vec3_subtract(self->members[self->count - 1].point, first);
    return vec3_along(
        first, left_of(vec3_subtract(vec3_scale(a, vec3_dot(b, b)), vec3_scale(b, vec3_dot(a, a)))),
        0.5 / vec3_cross(a, b).z);
}

/* Any three holes are on a circle, so an arc needs four. */
static bool try_circle(const group *self) {
    const wsc_vec3 centre = centre_of(self);
    const size_t count = self->count;
    const double radius = vec3_distance(centre, self->members[0].point);
    for (member *at = self->members; at < self->members + count; at++) {
        if (!(fabs(vec3_distance(at->point, centre) - radius) < in_place &&
              radius < self->body->graph->size * 10)) {
            return false;
        }
        at->key =
            within_turn(atan2(at->point.y - centre.y, at->point.x - centre.x) + WSC_ANGLE_GRAZING);
    }
    sort(self);
    double start = self->members[0].key;
    double widest = start + 2 * M_PI - self->members[count - 1].key;
    for (size_t i = 1; i < count; i++) {
        const double gap = self->members[i].key - self->members[i - 1].key;
        start = gap > widest + in_place / radius ? self->members[i].key : start;
        widest = fmax(widest, gap);
    }
    for (size_t i = 0; i < count; i++) {
        self->members[i].key = within_turn(self->members[i].key - start);
    }
    sort(self);
    const bool is_whole = (widest - 2 * M_PI / (double)count) * radius < in_place;
    const double spacing =
        is_whole ? 2 * M_PI / (double)count : (2 * M_PI - widest) / (double)(count - 1);
    for (size_t i = 0; i < count; i++) {
        if (fabs(self->members[i].key - spacing * (double)i) * radius > in_place ||
            (!is_whole && count < 4)) {
            return false;
        }
    }
    wsc_component *own = add_pattern(self, WSC_KIND_CIRCULAR_PATTERN, centre,
                                     vec3_unit(vec3_subtract(self->members[0].point, centre)));
    rec_set(self->body, own, "NumberOfFeatures", (double)count);
    rec_set(self->body, own, "Diameter", 2 * radius);
    rec_set(self->body, own, "AngularSpacing", spacing);
    return true;
}

typedef struct {
    size_t count;
    double spacing;
} lines;

/* Numbers the rows or the columns. None if they are not evenly spaced. */
static lines lines_along(const group *self, wsc_vec3 direction, bool are_rows) {
    for (member *at = self->members; at < self->members + self->count; at++) {
        at->key = vec3_dot(at->point, direction);
    }
    sort(self);
    lines found = {1, 0};
    for (size_t i = 0; i < self->count; i++) {
        member *at = &self->members[i];
        found.count += i > 0 && at->key - at[-1].key > 2 * in_place;
        *(are_rows ? &at->row : &at->column) = found.count - 1;
    }
    found.spacing = found.count > 1 ? (self->members[self->count - 1].key - self->members[0].key) /
                                          (double)(found.count - 1)
                                    : 0;
    for (const member *at = self->members; at < self->members + self->count; at++) {
        if (fabs(at->key - self->members[0].key -
                 found.spacing * (double)(are_rows ? at->row : at->column)) > in_place) {
            return (lines){0, 0};
        }
    }
    return found;
}

static void add_omissions(const group *self, wsc_feature *pattern, size_t columns) {
    size_t node = 0;
    for (const member *at = self->members; at < self->members + self->count; at++, node++) {
        for (; node < at->row * columns + at->column; node++) {
            wsc_component *instance = wsc_extend_series(&self->body->model->arena, pattern,
                                                        WSC_SERIES_INSTANCES, WSC_KIND_OMITTED);
            const size_t row = node / columns;
            rec_set(self->body, instance, "RowIndex", (double)row + 1);
            rec_set(self->body, instance, "ColumnIndex", (double)(node % columns) + 1);
        }
    }
}

/* A grid needs holes at its first and last positions, and at two thirds of all positions. */
static bool try_grid(const group *self, wsc_vec3 x) {
    const lines columns = lines_along(self, x, false);
    const lines rows = lines_along(self, left_of(x), true);
    const size_t places = columns.count * rows.count;
    for (member *at = self->members; at < self->members + self->count; at++) {
        at->key = (double)(at->row * columns.count + at->column);
    }
    sort(self);
    if (places < self->count || 3 * self->count < 2 * places + (self->count < 4) ||
        self->members[0].key > 0 || self->members[self->count - 1].key + 1 < (double)places ||
        (places > self->count && self->count < 6)) {
        return false;
    }
    wsc_component *own = add_pattern(self, WSC_KIND_RECTANGULAR_PATTERN, self->members[0].point, x);
    rec_set(self->body, own, "NumberOfRows", (double)rows.count);
    rec_set(self->body, own, "NumberOfColumns", (double)columns.count);
    rec_set(self->body, own, "RowSpacing", rows.spacing);
    rec_set(self->body, own, "ColumnSpacing", columns.spacing);
    add_omissions(self, self->body->findings[self->body->finding_count - 1]->feature,
                  columns.count);
    return true;
}

static wsc_vec3 nearest_direction(const group *self) {
    wsc_vec3 best = vec3_subtract(self->members[1].point, self->members[0].point);
    for (size_t i = 2; i < self->count; i++) {
        const wsc_vec3 step = vec3_subtract(self->members[i].point, self->members[0].point);
        best = vec3_length(step) < vec3_length(best) ? step : best;
    }
    return upward(vec3_unit(best));
}

/* Four holes at the corners of a square are a circle on a round part, and else a grid. */
static bool try_patterns(const group *self) {
    const bool is_round = self->body->stock.radius > 0;
    return self->count >= 3 &&
           ((is_round && try_circle(self)) || try_grid(self, (wsc_vec3){1, 0, 0}) ||
            try_grid(self, nearest_direction(self)) || (!is_round && try_circle(self)));
}

/* If the whole group is no pattern, the holes at one distance from its centroid may be a bolt
 * circle. */
static void find_in(group self) {
    wsc_vec3 middle = {0, 0, 0};
    self.frame = rec_frame(self.body, self.members->feature->own.placement->location,
                           self.members->feature->own.placement->axis);
    for (member *at = self.members; at < self.members + self.count; at++) {
        at->point = flattened(wsc_local_point(&self.frame, at->feature->own.placement->location));
        middle = vec3_along(middle, at->point, 1 / (double)self.count);
    }
    if (try_patterns(&self)) {
        return;
    }
    for (member *at = self.members; at < self.members + self.count; at++) {
        at->key = vec3_distance(at->point, middle);
    }
    sort(&self);
    for (size_t first = 0, end = 0; first < self.count; first = end) {
        while (end < self.count && self.members[end].key - self.members[first].key < in_place) {
            end++;
        }
        const group ring = {self.body, self.frame, self.members + first, end - first};
        if (ring.count >= 3 && (self.count < 16 || ring.count > 4) && ring.count < self.count) {
            try_patterns(&ring);
        }
    }
}

static bool are_alike(const wsc_feature *a, const wsc_feature *b) {
    const wsc_placement *first = a->own.placement;
    const wsc_placement *second = b->own.placement;
    return vec3_distance(first->axis, second->axis) < REC_PARALLEL &&
           fabs(vec3_dot(vec3_subtract(first->location, second->location), first->axis)) <
               in_place &&
           wsc_have_same_sizes(a, b, REC_SAME);
}

void rec_find_patterns(rec_body *body) {
    group all = {body, .members = WSC_NEW_ARRAY(body->scratch, member, body->finding_count)};
    for (size_t i = 0; i < body->finding_count; i++) {
        wsc_feature *hole = body->findings[i]->feature;
        if (wsc_is_hole(hole)) {
            all.members[all.count++] =
                (member){hole, .key = wsc_value_of(&hole->own, "Diameter", 0) +
                                      0.37 * wsc_value_of(&hole->own, "Depth", 0)};
        }
    }
    sort(&all);
    bool *is_taken = WSC_NEW_ARRAY(body->scratch, bool, all.count);
    for (size_t i = 0; i < all.count; i++) {
        group like = {.body = body};
        for (size_t k = i; !is_taken[i] && k < all.count &&
                           all.members[k].key - all.members[i].key < 2 * REC_SAME;
             k++) {
            if (!is_taken[k] && are_alike(all.members[i].feature, all.members[k].feature)) {
                *WSC_APPEND(body->scratch, like.members, like.count) = all.members[k];
                is_taken[k] = k > i;
            }
        }
        if (like.count >= 3) {
            find_in(like);
        }
    }
}
