#include "adaptor/mesh/picture/palette.h"

#include "adaptor/geometry/box.h"

wsc_palette wsc_new_palette(wsc_arena *arena) {
    wsc_palette palette = {.numbers = {.arena = arena}};
    *WSC_APPEND(arena, palette.colours, palette.count) = (wsc_colour){0.74, 0.78, 0.84, 0};
    return palette;
}

uint32_t wsc_palette_number(wsc_palette *palette, const wsc_colour *colour, uint32_t inherited) {
    if (!colour) {
        return inherited;
    }
    const wsc_interval unit = {0, 1};
    const wsc_colour key = {wsc_clamp(colour->red, unit), wsc_clamp(colour->green, unit),
                            wsc_clamp(colour->blue, unit), wsc_clamp(colour->transparency, unit)};
    uint32_t *number = WSC_RECORD(&palette->numbers, key, uint32_t);
    if (*number == WSC_NO_COLOUR) {
        *number = palette->count;
        *WSC_APPEND(palette->numbers.arena, palette->colours, palette->count) = key;
    }
    return *number;
}
