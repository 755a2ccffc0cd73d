#include "adaptor/formats/step/write/shape/style.h"

struct wsc_step_coloured {
    wsc_step_ref item;
    const wsc_colour *colour;
    wsc_step_style_kind kind;
};

static wsc_step_ref put_surface_style(wsc_step_writer *writer, wsc_step_ref rgb,
                                      double transparency) {
    wsc_step_output *out = writer->out;
    wsc_step_ref fill = wsc_step_instance(out, NULL, "FILL_AREA_STYLE_COLOUR('',%e)", rgb);
    fill = wsc_step_instance(out, NULL, "FILL_AREA_STYLE('',(%e))", fill);
    wsc_step_refs elements = {0};
    wsc_step_add(writer, &elements,
                 wsc_step_instance(out, NULL, "SURFACE_STYLE_FILL_AREA(%e)", fill));
    if (transparency > 0) {
        const wsc_step_ref property =
            wsc_step_instance(out, NULL, "SURFACE_STYLE_TRANSPARENT(%r)", transparency);
        wsc_step_add(
            writer, &elements,
            wsc_step_instance(out, NULL,
                              "SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,%e,(%e))",
                              rgb, property));
    }
    return wsc_step_instance(out, NULL, "SURFACE_STYLE_USAGE(.BOTH.,%e)",
                             wsc_step_instance(out, NULL, "SURFACE_SIDE_STYLE('',%E)", elements));
}

static wsc_step_ref put_style(wsc_step_writer *writer, const wsc_colour *colour,
                              wsc_step_style_kind kind) {
    const double key[] = {colour->red, colour->green, colour->blue, colour->transparency, kind};
    wsc_step_ref *style = WSC_RECORD(&writer->styles, key, wsc_step_ref);
    if (*style) {
        return *style;
    }
    wsc_step_output *out = writer->out;
    const wsc_step_ref rgb = wsc_step_instance(out, NULL, "COLOUR_RGB('',%r,%r,%r)", colour->red,
                                               colour->green, colour->blue);
    if (kind == WSC_STEP_SURFACE_STYLE) {
        *style = put_surface_style(writer, rgb, colour->transparency);
        return *style;
    }
    if (colour->transparency > 0) {
        wsc_step_warn(writer, WSC_WARNING_NOT_CARRIED, NULL,
                      "STEP has no transparency for curves and points; they are opaque.");
    }
    if (kind == WSC_STEP_CURVE_STYLE) {
        *style = wsc_step_instance(
            out, NULL, "CURVE_STYLE('',%e,POSITIVE_LENGTH_MEASURE(0.1),%e)",
            wsc_step_instance(out, NULL, "DRAUGHTING_PRE_DEFINED_CURVE_FONT('continuous')"), rgb);
    } else {
        *style = wsc_step_instance(
            out, NULL, "POINT_STYLE('',MARKER_TYPE(.DOT.),POSITIVE_LENGTH_MEASURE(1.),%e)", rgb);
    }
    return *style;
}

static wsc_step_ref put_styled_item(wsc_step_writer *writer, wsc_step_ref assignment,
                                    wsc_step_ref item, wsc_step_ref overridden) {
    const wsc_step_ref styled = wsc_step_instance(
        writer->out, NULL,
        overridden ? "OVER_RIDING_STYLED_ITEM('color',(%e),%e,%e)" : "STYLED_ITEM('color',(%e),%e)",
        assignment, item, overridden);
    wsc_step_add(writer, &writer->styled_items, styled);
    return styled;
}

bool wsc_step_holds_colours(wsc_step_writer *writer) {
    const wsc_step_protocol protocol = writer->dialect.protocol;
    const bool holds = protocol != WSC_AP203 && protocol != WSC_AP224;
    if (!holds) {
        wsc_step_warn(writer, WSC_WARNING_NOT_CARRIED, NULL,
                      protocol == WSC_AP203 ? "AP203 holds no colours. AP214 and AP242 do."
                                            : "AP224 holds no colours.");
    }
    return holds;
}

static wsc_step_ref put_coloured(wsc_step_writer *writer, struct wsc_step_coloured coloured,
                                 wsc_step_ref overridden) {
    const uint64_t key = coloured.item;
    wsc_step_ref *styled = WSC_RECORD(&writer->styled, key, wsc_step_ref);
    if (*styled || !wsc_step_holds_colours(writer)) {
        return *styled;
    }
    const wsc_step_ref assignment =
        wsc_step_instance(writer->out, NULL, "PRESENTATION_STYLE_ASSIGNMENT((%e))",
                          put_style(writer, coloured.colour, coloured.kind));
    *styled = put_styled_item(writer, assignment, coloured.item, overridden);
    return *styled;
}

void wsc_step_note_colour(wsc_step_writer *writer, wsc_step_ref item, const wsc_colour *colour,
                          wsc_step_style_kind kind) {
    if (item && colour) {
        *WSC_APPEND(writer->scratch, writer->coloured, writer->coloured_count) =
            (struct wsc_step_coloured){item, colour, kind};
    }
}

void wsc_step_style_item(wsc_step_writer *writer, wsc_step_ref item, const wsc_colour *colour,
                         wsc_step_style_kind kind) {
    const wsc_step_ref whole =
        item && colour ? put_coloured(writer, (struct wsc_step_coloured){item, colour, kind}, 0)
                       : 0;
    /* From the last noted, so that a face follows its shell for receivers that paint in order. */
    while (writer->coloured_count > 0) {
        put_coloured(writer, writer->coloured[--writer->coloured_count], whole);
    }
}

void wsc_step_style_in_context(wsc_step_writer *writer, wsc_step_ref item, const wsc_colour *colour,
                               wsc_step_ref representation) {
    const wsc_step_ref assignment =
        wsc_step_instance(writer->out, NULL, "PRESENTATION_STYLE_BY_CONTEXT((%e),%e)",
                          put_style(writer, colour, WSC_STEP_SURFACE_STYLE), representation);
    put_styled_item(writer, assignment, item, 0);
}

void wsc_step_put_presentation(wsc_step_writer *writer, wsc_step_ref context) {
    if (writer->styled_items.count > 0) {
        wsc_step_instance(writer->out, NULL,
                          "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',%E,%e)",
                          writer->styled_items, context);
        writer->styled_items = (wsc_step_refs){0};
    }
}
