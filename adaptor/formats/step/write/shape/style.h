/* Colours, as the styled items of ISO 10303-46. */
#ifndef WSC_STEP_WRITE_SHAPE_STYLE_H
#define WSC_STEP_WRITE_SHAPE_STYLE_H

#include "adaptor/formats/step/write/output/state.h"

typedef enum {
    WSC_STEP_SURFACE_STYLE,
    WSC_STEP_CURVE_STYLE,
    WSC_STEP_POINT_STYLE
} wsc_step_style_kind;

/* Notes the colour, if any, of a shell, a face, a loop, an edge or a vertex. */
void wsc_step_note_colour(wsc_step_writer *writer, wsc_step_ref item, const wsc_colour *colour,
                          wsc_step_style_kind kind);

/* Styles an item of a representation, if it has a colour, and then what was noted within it.
 * What has a style keeps it. */
void wsc_step_style_item(wsc_step_writer *writer, wsc_step_ref item, const wsc_colour *colour,
                         wsc_step_style_kind kind);

/* Styles an item only where it appears through the given representation. */
void wsc_step_style_in_context(wsc_step_writer *writer, wsc_step_ref item, const wsc_colour *colour,
                               wsc_step_ref representation);

/* Gathers the styled items since the last call. */
void wsc_step_put_presentation(wsc_step_writer *writer, wsc_step_ref context);

/* Call it only with a colour to write: it warns if the protocol holds no colours. */
bool wsc_step_holds_colours(wsc_step_writer *writer);

#endif
