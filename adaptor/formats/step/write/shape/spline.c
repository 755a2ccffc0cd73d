#include "adaptor/formats/step/write/shape/curve_extent.h"
#include "adaptor/formats/step/write/shape/geometry.h"

/* Part 42 wants each knot once, so equal neighbours become one. */
static wsc_spline_basis with_distinct_knots(wsc_step_writer *writer, const wsc_entity *owner,
                                            const wsc_spline_basis *basis) {
    if (basis->degree > WSC_STEP_MAX_DEGREE) {
        wsc_step_warn(writer, WSC_WARNING_NOT_CARRIED, owner,
                      "A B-spline has a degree above 25, which many receivers leave out.");
    }
    wsc_spline_basis merged = *basis;
    merged.knots = WSC_NEW_ARRAY(writer->scratch, double, basis->knot_count);
    merged.multiplicities = WSC_NEW_ARRAY(writer->scratch, int, basis->knot_count);
    merged.knot_count = 0;
    for (size_t i = 0; i < basis->knot_count; i++) {
        if (i == 0 || basis->knots[i] != basis->knots[i - 1]) {
            merged.knots[merged.knot_count++] = basis->knots[i];
        }
        merged.multiplicities[merged.knot_count - 1] += basis->multiplicities[i];
    }
    return merged;
}

wsc_step_ref wsc_step_put_spline_curve(wsc_step_writer *writer, const wsc_entity *owner,
                                       const wsc_spline_curve *spline, size_t dimension) {
    const wsc_spline_basis basis = with_distinct_knots(writer, owner, &spline->basis);
    const wsc_step_refs points =
        wsc_step_put_points(writer, spline->points, basis.point_count, dimension);
    const char *pattern =
        spline->weights
            ? "(BOUNDED_CURVE()B_SPLINE_CURVE(%i,%E,.UNSPECIFIED.,%b,.U.)\n"
              "  B_SPLINE_CURVE_WITH_KNOTS(%I,%R,.UNSPECIFIED.)CURVE()\n"
              "  GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE(%R)REPRESENTATION_ITEM(%n))"
            : "B_SPLINE_CURVE_WITH_KNOTS(%n,%i,%E,.UNSPECIFIED.,%b,.U.,\n  %I,%R,.UNSPECIFIED.)";
    return wsc_step_instance(writer->out, owner, pattern, basis.degree, points, basis.closed,
                             basis.multiplicities, basis.knot_count, basis.knots, basis.knot_count,
                             spline->weights, basis.point_count);
}

wsc_step_ref wsc_step_put_spline_surface(wsc_step_writer *writer, const wsc_entity *owner,
                                         const wsc_spline_surface *spline) {
    wsc_step_output *out = writer->out;
    const wsc_spline_basis u = with_distinct_knots(writer, owner, &spline->u);
    const wsc_spline_basis v = with_distinct_knots(writer, owner, &spline->v);
    const wsc_step_refs points =
        wsc_step_put_points(writer, spline->points, u.point_count * v.point_count, 3);

    const wsc_step_ref ref = wsc_step_begin_instance(out, owner);
    wsc_step_print(out,
                   spline->weights ? "(BOUNDED_SURFACE()B_SPLINE_SURFACE("
                                   : "B_SPLINE_SURFACE_WITH_KNOTS(%s,",
                   owner->name);
    wsc_step_print(out, "%i,%i,", u.degree, v.degree);
    for (size_t row = 0; row < u.point_count; row++) {
        wsc_step_print(out, row == 0 ? "(\n  %E" : ",\n  %E",
                       (wsc_step_refs){points.refs + row * v.point_count, v.point_count});
    }
    wsc_step_print(out, "),.UNSPECIFIED.,%b,%b,.U.%k", u.closed, v.closed,
                   spline->weights ? ")\n  B_SPLINE_SURFACE_WITH_KNOTS(" : ",\n  ");
    wsc_step_print(out, "%I,%I,\n  %R,\n  %R,.UNSPECIFIED.)", u.multiplicities, u.knot_count,
                   v.multiplicities, v.knot_count, u.knots, u.knot_count, v.knots, v.knot_count);
    if (spline->weights) {
        wsc_step_print(out, "\n  GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE(");
        for (size_t row = 0; row < u.point_count; row++) {
            wsc_step_print(out, row == 0 ? "(\n  %R" : ",\n  %R",
                           spline->weights + row * v.point_count, v.point_count);
        }
        wsc_step_print(out, "))REPRESENTATION_ITEM(%s)SURFACE())", owner->name);
    }
    wsc_step_print(out, ";\n");
    return ref;
}
