/* A surface of revolution that meets its axis falls into sheets there: a cone's two nappes, the
 * apple and the lemon of a torus, the two halves of an ellipse. A face is on one of them. */
#ifndef WSC_GEOMETRY_SHEETS_H
#define WSC_GEOMETRY_SHEETS_H

#include "adaptor/geometry/surface.h"

enum {
    WSC_MAX_SHEETS = 9
};

typedef struct {
    const wsc_surface_evaluator *items[WSC_MAX_SHEETS];
    size_t count;
} wsc_sheets;

/* Each keeps the surface's parameters, with a narrower range and its poles. The near nappe and the
 * apple come first. Any other surface, which may not be a trimmed one, is its own only sheet.
 * `around` holds the face, and limits the search on an endless profile. */
wsc_sheets wsc_sheets_of(wsc_arena *arena, const wsc_surface_evaluator *surface, wsc_box around);

#endif
