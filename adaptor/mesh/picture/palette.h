/* The distinct colours of a model, by number. */
#ifndef WSC_PICTURE_PALETTE_H
#define WSC_PICTURE_PALETTE_H

#include "adaptor/geometry/entity.h"
#include "base/table.h"

enum {
    WSC_NO_COLOUR = 0 /* its entry is the grey that stands in for a colour */
};

typedef struct {
    wsc_colour *colours; /* each value from 0 to 1 */
    uint32_t count;
    wsc_table numbers;
} wsc_palette;

wsc_palette wsc_new_palette(wsc_arena *arena);

/* The number of the colour, or `inherited` if the colour is NULL. */
uint32_t wsc_palette_number(wsc_palette *palette, const wsc_colour *colour, uint32_t inherited);

#endif
