#include "adaptor/geometry/sheets.h"

#include "adaptor/geometry/surface_preparation.h"
#include "adaptor/geometry/tolerance.h"

/* The parameters at which a profile meets the axis, rising. */
typedef struct {
    double at[WSC_MAX_SHEETS - 1];
    size_t count;
} crossings;

static void add_sheet(wsc_arena *arena, wsc_sheets *sheets, const wsc_surface_evaluator *whole,
                      wsc_interval ends, const bool has_pole[2]) {
    wsc_surface_evaluator *sheet = WSC_NEW(arena, wsc_surface_evaluator);
    *sheet = *whole;
    sheet->range[1].ends = ends;
    sheet->range[1].period = 0;
    if (whole->range[1].period > 0 && whole->range[1].break_count > 0) {
        /* The sheet may run on past the end of its closed profile. */
        double *breaks = NULL;
        sheet->range[1].break_count = 0;
        *WSC_APPEND(arena, breaks, sheet->range[1].break_count) = ends.low;
        for (double t = ends.low; t < ends.high;) {
            t = wsc_next_break(&whole->range[1], t, ends.high);
            *WSC_APPEND(arena, breaks, sheet->range[1].break_count) = t;
        }
        sheet->range[1].breaks = breaks;
    }
    for (int end = 0; end < 2; end++) {
        if (has_pole[end]) {
            const wsc_uv uv = {0, wsc_interval_end(ends, end)};
            sheet->poles[1][end] = (wsc_pole){true, wsc_surface_at(whole, uv)};
        }
    }
    if (wsc_is_elementary(whole)) {
        sheet->elementary.is_far_sheet = sheets->count > 0;
    }
    sheets->items[sheets->count++] = sheet;
}

static void add_nappes(wsc_arena *arena, wsc_sheets *sheets, const wsc_surface_evaluator *cone) {
    const double apex = -cone->elementary.radius / cone->elementary.slope;
    for (int far = 0; far < 2; far++) {
        const bool above = (cone->elementary.slope > 0) != far;
        add_sheet(arena, sheets, cone, wsc_interval_of(apex, above ? INFINITY : -INFINITY),
                  (bool[]){above, !above});
    }
}

static void add_apple_and_lemon(wsc_arena *arena, wsc_sheets *sheets,
                                const wsc_surface_evaluator *torus) {
    const double ratio = torus->elementary.radius / torus->elementary.minor_radius;
    const double pole =
        ratio < 1 - WSC_RELATIVE_ROUNDING ? acos(-ratio) : M_PI; /* of a horn torus */
    const bool both[] = {true, true};
    add_sheet(arena, sheets, torus, (wsc_interval){-pole, pole}, both);
    if (ratio < 1 - WSC_RELATIVE_NEGLIGIBLE) {
        add_sheet(arena, sheets, torus, (wsc_interval){pole, 2 * M_PI - pole}, both);
    }
}

/* The profile's distance from the axis, and how fast its square changes, halved. */
static double radius_at(const wsc_surface_evaluator *surface, double t, double *growth) {
    wsc_vec3 d[2];
    wsc_curve_derivatives(surface->swept.curve, t, 1, d);
    const wsc_vec3 radial =
        vec3_cross(surface->swept.axis, vec3_subtract(d[0], surface->swept.origin));
    *growth = vec3_dot(radial, vec3_cross(surface->swept.axis, d[1]));
    return vec3_length(radial);
}

static void add_if_on_axis(const wsc_surface_evaluator *surface, double t, double apart,
                           crossings *found) {
    double growth;
    if (radius_at(surface, t, &growth) < WSC_FILE_GAP && found->count < WSC_MAX_SHEETS - 1 &&
        (found->count == 0 || t - found->at[found->count - 1] > apart)) {
        found->at[found->count++] = t;
    }
}

static double least_radius_between(const wsc_surface_evaluator *surface, double low, double high) {
    for (int i = 0; i < 52; i++) {
        double growth;
        radius_at(surface, (low + high) / 2, &growth);
        *(growth < 0 ? &low : &high) = (low + high) / 2;
    }
    return high;
}

static crossings find_crossings(const wsc_surface_evaluator *surface, wsc_box around) {
    const wsc_curve_evaluator *profile = surface->swept.curve;
    crossings found = {0};
    if (wsc_box_is_empty(around)) {
        around = (wsc_box){surface->swept.origin, surface->swept.origin};
    }
    const wsc_vec3 centre = wsc_box_centre(around);
    const wsc_interval window = wsc_curve_window(
        profile, centre,
        100 * (1 + wsc_box_diagonal(around) + vec3_distance(centre, surface->swept.origin)));
    const double apart = WSC_RELATIVE_FAITHFUL * wsc_interval_length(window);
    add_if_on_axis(surface, window.low, apart, &found);
    double last = window.low;
    double growth;
    radius_at(surface, last, &growth);
    for (double from = window.low; from < window.high;) {
        const double to = wsc_next_step(&profile->range, from, window.high);
        for (int i = 1; i <= 2 * profile->range.degree; i++) {
            const double t = from + (to - from) * i / (2 * profile->range.degree);
            const bool was_nearing = growth < 0;
            radius_at(surface, t, &growth);
            if (was_nearing && growth >= 0) {
                const double nearest = least_radius_between(surface, last, t);
                if (window.high - nearest > apart) {
                    add_if_on_axis(surface, nearest, apart, &found);
                }
            }
            last = t;
        }
        from = to;
    }
    if (profile->range.period == 0 || found.count == 0 || found.at[0] > window.low) {
        add_if_on_axis(surface, window.high, apart, &found);
    }
    return found;
}

static void add_revolved_sheets(wsc_arena *arena, wsc_sheets *sheets,
                                const wsc_surface_evaluator *surface, wsc_box around) {
    const crossings found = find_crossings(surface, around);
    const wsc_parameter_range *range = &surface->range[1];
    for (size_t i = 0; found.count > 0 && i <= found.count; i++) {
        bool has_pole[] = {i > 0, i < found.count};
        wsc_interval ends = {has_pole[0] ? found.at[i - 1] : range->ends.low,
                             has_pole[1] ? found.at[i] : range->ends.high};
        if (range->period > 0 && i == 0) {
            ends.low = found.at[found.count - 1] - range->period;
            has_pole[0] = true;
        }
        if (ends.low < ends.high && (range->period == 0 || i < found.count)) {
            add_sheet(arena, sheets, surface, ends, has_pole);
        }
    }
}

wsc_sheets wsc_sheets_of(wsc_arena *arena, const wsc_surface_evaluator *surface, wsc_box around) {
    wsc_sheets sheets = {0};
    if (surface->kind == WSC_SURFACE_OFFSET) {
        sheets = wsc_sheets_of(arena, surface->offset.basis, around);
        for (size_t i = 0; i < sheets.count; i++) {
            sheets.items[i] =
                wsc_offset_evaluator(arena, sheets.items[i], surface->offset.distance);
        }
    } else if (surface->kind == WSC_SURFACE_CONE &&
               fabs(surface->elementary.slope) > WSC_ANGLE_ROUNDING) {
        add_nappes(arena, &sheets, surface);
    } else if (surface->kind == WSC_SURFACE_TORUS &&
               surface->elementary.radius < surface->elementary.minor_radius + WSC_JOINT_GAP) {
        add_apple_and_lemon(arena, &sheets, surface);
    } else if (surface->kind == WSC_SURFACE_REVOLUTION) {
        add_revolved_sheets(arena, &sheets, surface, around);
    }
    if (sheets.count == 0) {
        sheets.items[sheets.count++] = surface;
    }
    return sheets;
}
