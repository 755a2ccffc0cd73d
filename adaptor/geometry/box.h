/* Intervals, and boxes along the axes. */
#ifndef WSC_GEOMETRY_BOX_H
#define WSC_GEOMETRY_BOX_H

#include "adaptor/geometry/vector.h"

typedef struct {
    double low, high;
} wsc_interval;

static inline wsc_interval wsc_interval_of(double a, double b) {
    const wsc_interval interval = {wsc_min(a, b), wsc_max(a, b)};
    return interval;
}

static inline wsc_interval wsc_no_interval(void) {
    const wsc_interval empty = {HUGE_VAL, -HUGE_VAL};
    return empty;
}

static inline wsc_interval wsc_interval_with(wsc_interval interval, double value) {
    const wsc_interval wider = {wsc_min(value, interval.low), wsc_max(value, interval.high)};
    return wider;
}

static inline double wsc_interval_length(wsc_interval interval) {
    return interval.high - interval.low;
}

static inline double wsc_interval_at(wsc_interval interval, double fraction) {
    return interval.low + fraction * (interval.high - interval.low);
}

/* `end` is 0 for the low one. */
static inline double wsc_interval_end(wsc_interval interval, int end) {
    return end == 0 ? interval.low : interval.high;
}

static inline double wsc_clamp(double value, wsc_interval interval) {
    return wsc_min(wsc_max(value, interval.low), interval.high);
}

typedef struct {
    wsc_vec3 low, high;
} wsc_box;

static inline wsc_box wsc_no_box(void) {
    const wsc_box empty = {{HUGE_VAL, HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL}};
    return empty;
}

static inline wsc_box wsc_box_of_both(wsc_box a, wsc_box b) {
    const wsc_box both = {
        {wsc_min(b.low.x, a.low.x), wsc_min(b.low.y, a.low.y), wsc_min(b.low.z, a.low.z)},
        {wsc_max(b.high.x, a.high.x), wsc_max(b.high.y, a.high.y), wsc_max(b.high.z, a.high.z)}};
    return both;
}

static inline wsc_box wsc_box_with(wsc_box box, wsc_vec3 point) {
    const wsc_box of_point = {point, point};
    return wsc_box_of_both(box, of_point);
}

static inline wsc_box wsc_box_widened(wsc_box box, double margin) {
    const wsc_vec3 all = {margin, margin, margin};
    const wsc_box wider = {vec3_subtract(box.low, all), vec3_add(box.high, all)};
    return wider;
}

static inline bool wsc_box_is_empty(wsc_box box) {
    return !(box.low.x <= box.high.x);
}

static inline wsc_vec3 wsc_box_centre(wsc_box box) {
    return vec3_between(box.low, box.high, 0.5);
}

static inline double wsc_box_diagonal(wsc_box box) {
    return wsc_box_is_empty(box) ? 0 : vec3_distance(box.low, box.high);
}

/* The greatest dot product of a point of the box with the direction. */
static inline double wsc_box_reach(wsc_box box, wsc_vec3 direction) {
    return vec3_dot(direction, vec3(direction.x < 0 ? box.low.x : box.high.x,
                                    direction.y < 0 ? box.low.y : box.high.y,
                                    direction.z < 0 ? box.low.z : box.high.z));
}

#endif
