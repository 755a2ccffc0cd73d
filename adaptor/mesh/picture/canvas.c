#include "adaptor/mesh/picture/canvas.h"

#include <string.h>

#include "adaptor/geometry/box.h"

static size_t sample_count(const wsc_canvas *canvas) {
    return (size_t)canvas->width * (size_t)canvas->height;
}

static size_t row_start(const wsc_canvas *canvas, int y) {
    return (size_t)(y - canvas->top) * (size_t)canvas->width;
}

void wsc_canvas_allocate(wsc_canvas *canvas, bool has_layers, wsc_arena *arena) {
    const size_t count = sample_count(canvas);
    canvas->depths = WSC_NEW_ARRAY(arena, float, count);
    canvas->colours = wsc_arena_alloc(arena, count, sizeof *canvas->colours);
    canvas->ink = WSC_NEW_ARRAY(arena, uint8_t, count);
    canvas->layers = has_layers ? WSC_NEW_ARRAY(arena, wsc_layers, count) : NULL;
}

void wsc_canvas_clear(wsc_canvas *canvas) {
    const size_t count = sample_count(canvas);
    for (size_t i = 0; i < count; i++) {
        canvas->depths[i] = -INFINITY;
    }
    memset(canvas->colours, 0, count * sizeof *canvas->colours);
    memset(canvas->ink, 0, count);
    if (canvas->layers) {
        memset(canvas->layers, 0, count * sizeof *canvas->layers);
    }
}

/* The first sample at or past the coordinate, within the limits. */
static int sample_from(double coordinate, int low, int high) {
    const double within = wsc_clamp(coordinate, (wsc_interval){low, high});
    const int whole = (int)within;
    return whole + (whole < within);
}

static bool holds_sample(double a, double b, double c, int low, int high) {
    return sample_from(wsc_min(a, wsc_min(b, c)), low, high) <
           sample_from(wsc_max(a, wsc_max(b, c)), low, high);
}

bool wsc_canvas_meets(const wsc_canvas *canvas, const wsc_shaded_corner corners[3]) {
    return holds_sample(corners[0].at.y, corners[1].at.y, corners[2].at.y, canvas->top,
                        canvas->top + canvas->height) &&
           holds_sample(corners[0].at.x, corners[1].at.x, corners[2].at.x, 0, canvas->width);
}

/* Both triangles at a side get the same bits here, so each sample belongs to just one of them. */
static wsc_shaded_corner crossing(const wsc_shaded_corner *upper, const wsc_shaded_corner *lower,
                                  int y) {
    const double fraction = (y - upper->at.y) / (lower->at.y - upper->at.y);
    return (wsc_shaded_corner){vec3_between(upper->at, lower->at, fraction),
                               vec3_between(upper->colour, lower->colour, fraction)};
}

static void add_layer(wsc_layers *layers, wsc_vec3 colour, double opacity) {
    layers->colour[0] += (float)(colour.x * opacity);
    layers->colour[1] += (float)(colour.y * opacity);
    layers->colour[2] += (float)(colour.z * opacity);
    layers->weight += (float)opacity;
    layers->opacity += (1 - layers->opacity) * (float)opacity;
}

static void fill_span(wsc_canvas *canvas, int y, const wsc_shaded_corner *left,
                      const wsc_shaded_corner *right, double opacity) {
    const int first = sample_from(left->at.x, 0, canvas->width);
    const int end = sample_from(right->at.x, 0, canvas->width);
    if (first >= end) {
        return;
    }
    const double per_sample = 1 / (right->at.x - left->at.x);
    const double depth_step = (right->at.z - left->at.z) * per_sample;
    const wsc_vec3 colour_step = vec3_scale(vec3_subtract(right->colour, left->colour), per_sample);
    const wsc_shaded_corner start = *left;
    float *depths = canvas->depths + row_start(canvas, y);
    uint8_t(*colours)[4] = canvas->colours + row_start(canvas, y);
    for (int x = first; x < end; x++) {
        const double run = x - start.at.x;
        const float depth = (float)(start.at.z + run * depth_step);
        if (depth <= depths[x]) {
            continue;
        }
        const wsc_vec3 colour = vec3_along(start.colour, colour_step, run);
        if (opacity < 1) {
            add_layer(&canvas->layers[row_start(canvas, y) + (size_t)x], colour, opacity);
        } else {
            const uint8_t bytes[4] = {(uint8_t)(colour.x * 255), (uint8_t)(colour.y * 255),
                                      (uint8_t)(colour.z * 255), 255};
            memcpy(colours[x], bytes, sizeof bytes);
            depths[x] = depth;
        }
    }
}

static void order_by_y(const wsc_shaded_corner **upper, const wsc_shaded_corner **lower) {
    if ((*upper)->at.y > (*lower)->at.y) {
        const wsc_shaded_corner *kept = *upper;
        *upper = *lower;
        *lower = kept;
    }
}

void wsc_canvas_triangle(wsc_canvas *canvas, const wsc_shaded_corner corners[3], double opacity) {
    const wsc_shaded_corner *top = &corners[0];
    const wsc_shaded_corner *middle = &corners[1];
    const wsc_shaded_corner *bottom = &corners[2];
    order_by_y(&top, &middle);
    order_by_y(&middle, &bottom);
    order_by_y(&top, &middle);
    const int band_end = canvas->top + canvas->height;
    const int end = sample_from(bottom->at.y, canvas->top, band_end);
    for (int y = sample_from(top->at.y, canvas->top, band_end); y < end; y++) {
        const wsc_shaded_corner a = crossing(top, bottom, y);
        const wsc_shaded_corner b =
            y < middle->at.y ? crossing(top, middle, y) : crossing(middle, bottom, y);
        fill_span(canvas, y, a.at.x < b.at.x ? &a : &b, a.at.x < b.at.x ? &b : &a, opacity);
    }
}

/* A line is tested at its middle only, so that the faces beside it do not cut into its width. The
 * bias is for an edge in a groove, which lies deeper than all four samples around it. */
static bool is_visible(const wsc_canvas *canvas, wsc_vec3 point) {
    const double bias = 2;
    if (!(point.x >= 0 && point.x < canvas->width - 1 && point.y >= wsc_max(canvas->top, 0) &&
          point.y < canvas->top + canvas->height - 1)) {
        return false;
    }
    const float *above = canvas->depths + row_start(canvas, (int)point.y) + (int)point.x;
    const float *below = above + canvas->width;
    return point.z + bias >= wsc_min(wsc_min(above[0], above[1]), wsc_min(below[0], below[1]));
}

static void stamp(wsc_canvas *canvas, wsc_vec3 point, double strength) {
    const double reach = canvas->pen_radius + 0.5;
    const int band_end = canvas->top + canvas->height;
    const int first = sample_from(point.x - reach, 0, canvas->width);
    const int end = sample_from(point.x + reach, 0, canvas->width);
    const int end_y = sample_from(point.y + reach, canvas->top, band_end);
    for (int y = sample_from(point.y - reach, canvas->top, band_end); y < end_y; y++) {
        uint8_t *ink = canvas->ink + row_start(canvas, y);
        for (int x = first; x < end; x++) {
            const double distance = vec3_length(vec3(x - point.x, y - point.y, 0));
            const double cover = wsc_clamp(reach - distance, (wsc_interval){0, 1});
            const uint8_t added = (uint8_t)(255 * strength * cover);
            ink[x] = added > ink[x] ? added : ink[x];
        }
    }
}

void wsc_canvas_line(wsc_canvas *canvas, wsc_vec3 from, wsc_vec3 to, double strength) {
    if (wsc_max(from.y, to.y) < canvas->top ||
        wsc_min(from.y, to.y) > canvas->top + canvas->height) {
        return;
    }
    const int steps =
        1 + sample_from(vec3_length(vec3(to.x - from.x, to.y - from.y, 0)), 0, INT16_MAX);
    for (int i = 0; i < steps; i++) {
        const wsc_vec3 point = vec3_between(from, to, (i + 0.5) / steps);
        if (is_visible(canvas, point)) {
            stamp(canvas, point, strength);
        }
    }
}

/* Colours here are RGBA from 0 to 255, multiplied by their alpha. */
static void paint_over(float under[4], const float colour[4], float opacity) {
    for (int k = 0; k < 4; k++) {
        under[k] += (colour[k] - under[k]) * opacity;
    }
}

static void add_sample(const wsc_canvas *canvas, size_t at, float sum[4]) {
    static const float ink[4] = {10, 13, 18, 255};
    float colour[4];
    for (int k = 0; k < 4; k++) {
        colour[k] = canvas->colours[at][k];
    }
    if (canvas->layers && canvas->layers[at].weight > 0) {
        const wsc_layers *layers = &canvas->layers[at];
        const float scale = 255 / layers->weight;
        const float mean[4] = {layers->colour[0] * scale, layers->colour[1] * scale,
                               layers->colour[2] * scale, 255};
        paint_over(colour, mean, layers->opacity);
    }
    if (canvas->ink[at] > 0) {
        paint_over(colour, ink, (float)canvas->ink[at] / 255);
    }
    for (int k = 0; k < 4; k++) {
        sum[k] += colour[k];
    }
}

static uint8_t byte_of(float value) {
    return (uint8_t)wsc_min(value + 0.5, 255);
}

void wsc_canvas_resolve(const wsc_canvas *canvas, int row, bool has_alpha, uint8_t *pixels) {
    const int samples = canvas->samples;
    const float share = 1 / (float)(samples * samples);
    for (int left = 0; left < canvas->width; left += samples) {
        float sum[4] = {0};
        for (int y = row * samples; y < (row + 1) * samples; y++) {
            for (int x = left; x < left + samples; x++) {
                add_sample(canvas, row_start(canvas, y) + (size_t)x, sum);
            }
        }
        const float alpha = sum[3] * share;
        for (int k = 0; k < 3; k++) {
            *pixels++ = byte_of(!has_alpha  ? sum[k] * share + 255 - alpha
                                : alpha > 0 ? 255 * sum[k] / sum[3]
                                            : 255);
        }
        if (has_alpha) {
            *pixels++ = byte_of(alpha);
        }
    }
}
