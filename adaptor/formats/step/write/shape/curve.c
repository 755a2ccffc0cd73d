#include <math.h>

#include "adaptor/formats/step/write/shape/curve_extent.h"
#include "adaptor/formats/step/write/shape/geometry.h"

bool wsc_step_curve_is_regular(const wsc_curve *curve) {
    if (curve->kind == WSC_CURVE_POLYLINE) {
        return curve->polyline.point_count > 2;
    }
    return curve->kind != WSC_CURVE_TRIMMED && curve->kind != WSC_CURVE_COMPOSITE &&
           curve->kind != WSC_CURVE_OFFSET;
}

static wsc_step_ref put_conic(wsc_step_writer *writer, const wsc_entity *owner, const char *pattern,
                              wsc_conic conic) {
    /* Only a focal distance can be negative. Half a turn gives the same curve with a positive one,
     * which is all that some receivers take. */
    if (conic.first < 0) {
        conic.position.ref_direction = vec3_scale(conic.position.ref_direction, -1);
    }
    return wsc_step_instance(writer->out, owner, pattern,
                             wsc_step_put_placement(writer, NULL, conic.position),
                             fabs(conic.first), conic.second);
}

static wsc_step_ref put_trimmed(wsc_step_writer *writer, const wsc_entity *owner,
                                const wsc_trimmed_curve *trimmed) {
    static const char *const preferences[] = {[WSC_TRIM_CARTESIAN] = ".CARTESIAN.",
                                              [WSC_TRIM_PARAMETER] = ".PARAMETER.",
                                              [WSC_TRIM_UNSPECIFIED] = ".UNSPECIFIED."};
    const wsc_step_ref basis = wsc_step_put_curve(writer, trimmed->basis);
    wsc_trim_preference preference = trimmed->preference;
    wsc_step_ref points[2] = {0, 0};
    for (size_t i = 0; i < 2; i++) {
        const wsc_trim *end = &trimmed->ends[i];
        /* Receivers disagree on the parameter of a parabola, but not on its points. */
        wsc_vec3 point;
        if (trimmed->basis->kind == WSC_CURVE_PARABOLA && end->has_parameter &&
            (!end->has_point || trimmed->preference == WSC_TRIM_PARAMETER) &&
            wsc_step_curve_point(trimmed->basis, end->parameter, &point)) {
            points[i] = wsc_step_put_point(writer, NULL, point);
        } else if (end->has_point) {
            points[i] = wsc_step_put_point(writer, NULL, end->point);
        }
    }
    if (trimmed->basis->kind == WSC_CURVE_PARABOLA) {
        preference = WSC_TRIM_CARTESIAN;
    }

    const wsc_step_ref ref = wsc_step_begin_instance(writer->out, owner);
    wsc_step_print(writer->out, "TRIMMED_CURVE(%s,%e,", owner->name, basis);
    for (size_t i = 0; i < 2; i++) {
        const wsc_trim *end = &trimmed->ends[i];
        if (points[i]) {
            wsc_step_print(writer->out, end->has_parameter ? "(%e,PARAMETER_VALUE(%r))," : "(%e),",
                           points[i], end->parameter);
        } else {
            wsc_step_print(writer->out, "(PARAMETER_VALUE(%r)),", end->parameter);
        }
    }
    wsc_step_print(writer->out, "%b,%k);\n", trimmed->sense_agreement, preferences[preference]);
    return ref;
}

static wsc_step_ref put_segment(wsc_step_writer *writer, wsc_step_ref parent, bool same_sense,
                                bool joins_next) {
    return wsc_step_instance(writer->out, NULL, "COMPOSITE_CURVE_SEGMENT(%k,%b,%e)",
                             joins_next ? ".CONTINUOUS." : ".DISCONTINUOUS.", same_sense, parent);
}

static wsc_step_ref put_composite(wsc_step_writer *writer, const wsc_entity *owner,
                                  const wsc_curve *curve) {
    wsc_vec3 ends[2];
    const bool closed =
        wsc_step_curve_ends(curve, true, ends) && wsc_step_ends_meet(ends[0], ends[1]);
    wsc_step_refs segments = {0};
    for (size_t i = 0; i < curve->composite.segment_count; i++) {
        const wsc_segment *segment = &curve->composite.segments[i];
        wsc_step_add(writer, &segments,
                     put_segment(writer, wsc_step_put_curve(writer, segment->curve),
                                 segment->same_sense,
                                 closed || i + 1 < curve->composite.segment_count));
    }
    return wsc_step_instance(writer->out, owner, "COMPOSITE_CURVE(%n,%E,.U.)", segments);
}

wsc_step_ref wsc_step_put_curve_as(wsc_step_writer *writer, const wsc_entity *owner,
                                   const wsc_curve *curve) {
    switch (curve->kind) {
    case WSC_CURVE_LINE: {
        const wsc_step_ref point = wsc_step_put_point(writer, NULL, curve->line.point);
        return wsc_step_instance(writer->out, owner, "LINE(%n,%e,%e)", point,
                                 wsc_step_put_vector(writer, curve->line.direction));
    }
    case WSC_CURVE_CIRCLE:
        return put_conic(writer, owner, "CIRCLE(%n,%e,%r)", curve->conic);
    case WSC_CURVE_ELLIPSE:
        return put_conic(writer, owner, "ELLIPSE(%n,%e,%r,%r)", curve->conic);
    case WSC_CURVE_HYPERBOLA:
        return put_conic(writer, owner, "HYPERBOLA(%n,%e,%r,%r)", curve->conic);
    case WSC_CURVE_PARABOLA:
        return put_conic(writer, owner, "PARABOLA(%n,%e,%r)", curve->conic);
    case WSC_CURVE_POLYLINE:
        return wsc_step_instance(
            writer->out, owner, "POLYLINE(%n,%E)",
            wsc_step_put_points(writer, curve->polyline.points, curve->polyline.point_count, 3));
    case WSC_CURVE_SPLINE:
        return wsc_step_put_spline_curve(writer, owner, &curve->spline, 3);
    case WSC_CURVE_TRIMMED:
        return put_trimmed(writer, owner, &curve->trimmed);
    case WSC_CURVE_COMPOSITE:
        return put_composite(writer, owner, curve);
    case WSC_CURVE_OFFSET:
        break;
    }
    const wsc_step_ref basis = wsc_step_put_curve(writer, curve->offset.basis);
    return wsc_step_instance(writer->out, owner, "OFFSET_CURVE_3D(%n,%e,%r,.U.,%e)", basis,
                             curve->offset.distance,
                             wsc_step_put_direction(writer, curve->offset.ref_direction));
}

wsc_step_ref wsc_step_put_curve(wsc_step_writer *writer, const wsc_curve *curve) {
    bool is_new = false;
    wsc_step_written *written = wsc_step_recall(writer, curve, WSC_STEP_AS_IS, &is_new);
    if (is_new) {
        written->ref = wsc_step_put_curve_as(writer, &curve->entity, curve);
    }
    return written->ref;
}

static wsc_step_ref put_uv_line(wsc_step_output *out, const wsc_uv_line *line) {
    const double length = hypot(line->delta_u, line->delta_v);
    const wsc_step_ref point =
        wsc_step_instance(out, NULL, "CARTESIAN_POINT('',(%r,%r))", line->u, line->v);
    const wsc_step_ref direction = wsc_step_instance(
        out, NULL, "DIRECTION('',(%r,%r))", line->delta_u / length, line->delta_v / length);
    return wsc_step_instance(out, NULL, "LINE('',%e,%e)", point,
                             wsc_step_instance(out, NULL, "VECTOR('',%e,%r)", direction, length));
}

wsc_step_ref wsc_step_put_pcurve(wsc_step_writer *writer, const wsc_pcurve *pcurve,
                                 wsc_step_ref surface) {
    if (!writer->parameter_space) {
        writer->parameter_space = wsc_step_instance(
            writer->out, NULL,
            "(GEOMETRIC_REPRESENTATION_CONTEXT(2)PARAMETRIC_REPRESENTATION_CONTEXT()\n"
            "  REPRESENTATION_CONTEXT('uv','2D'))");
    }
    const wsc_step_ref curve = pcurve->is_line
                                   ? put_uv_line(writer->out, &pcurve->line)
                                   : wsc_step_put_spline_curve(writer, NULL, &pcurve->spline, 2);
    const wsc_step_ref definition =
        wsc_step_instance(writer->out, NULL, "DEFINITIONAL_REPRESENTATION('',(%e),%e)", curve,
                          writer->parameter_space);
    return wsc_step_instance(writer->out, NULL, "PCURVE('',%e,%e)", surface, definition);
}

/* Each segment of a boundary must be bounded and name the surface that it lies on. */
static void add_boundary_segments(wsc_step_writer *writer, wsc_step_refs *segments,
                                  const wsc_curve *curve, bool same_sense, wsc_step_ref surface) {
    if (curve->kind == WSC_CURVE_COMPOSITE) {
        const size_t count = curve->composite.segment_count;
        for (size_t i = 0; i < count; i++) {
            const wsc_segment *segment = &curve->composite.segments[same_sense ? i : count - 1 - i];
            add_boundary_segments(writer, segments, segment->curve,
                                  segment->same_sense == same_sense, surface);
        }
        return;
    }
    const wsc_step_ref on_surface = wsc_step_instance(
        writer->out, NULL,
        "(BOUNDED_CURVE()CURVE()GEOMETRIC_REPRESENTATION_ITEM()REPRESENTATION_ITEM('')\n"
        "  SURFACE_CURVE(%e,(%e),.CURVE_3D.))",
        wsc_step_put_curve(writer, curve), surface);
    wsc_step_add(writer, segments, put_segment(writer, on_surface, same_sense, true));
}

wsc_step_ref wsc_step_put_boundary(wsc_step_writer *writer, const wsc_curve *curve,
                                   wsc_step_ref surface, bool outer) {
    wsc_step_refs segments = {0};
    add_boundary_segments(writer, &segments, curve, true, surface);
    return wsc_step_instance(writer->out, NULL, "%kBOUNDARY_CURVE('',%E,.U.)",
                             outer ? "OUTER_" : "", segments);
}
