#include "adaptor/formats/xml/write/geometry.h"

static void write_vector(xml_output *out, wsc_vector vector) {
    XML_XYZ(out, "Orientation", vector.orientation);
    XML_DOUBLE(out, "Magnitude", vector.magnitude);
}

static void write_position(xml_output *out, const wsc_placement *position) {
    XML_ELEMENT(out, "Position", xml_placement(out, position));
}

static void write_multiplicities(xml_output *out, const wsc_spline_basis *basis) {
    xml_integers(out, basis->multiplicities, basis->knot_count);
}

static void write_knots(xml_output *out, const wsc_spline_basis *basis) {
    xml_doubles(out, basis->knots, basis->knot_count);
}

static void write_control_points(xml_output *out, const double *points, const double *weights,
                                 size_t count) {
    XML_ELEMENT(out, "ControlPointsList", xml_doubles(out, points, 3 * count));
    if (weights) {
        XML_ELEMENT(out, "WeightsData", xml_doubles(out, weights, count));
    }
}

static void write_spline_curve(xml_output *out, const wsc_curve *curve) {
    const wsc_spline_basis *basis = &curve->spline.basis;
    if (!xml_is_first(out, &curve->entity)) {
        XML_REFERENCE(out, "BSplineCurve", &curve->entity);
        return;
    }
    XML_START(out, "BSplineCurve", &curve->entity);
    XML_PUT(out, ">");
    XML_COUNT(out, "Degree", (uint64_t)basis->degree);
    write_control_points(out, curve->spline.points, curve->spline.weights, basis->point_count);
    XML_ELEMENT(out, "KnotMultiplicities", write_multiplicities(out, basis));
    XML_ELEMENT(out, "Knots", write_knots(out, basis));
    if (basis->closed) {
        XML_BOOLEAN(out, "ClosedCurve", true);
    }
    XML_PUT(out, "</BSplineCurve>");
}

static void write_trim(xml_output *out, const wsc_trim *trim) {
    if (trim->has_point) {
        XML_XYZ(out, "CartesianPoint", trim->point);
    }
    if (trim->has_parameter) {
        XML_DOUBLE(out, "ParameterValue", trim->parameter);
    }
}

static void write_trimmed_curve(xml_output *out, const wsc_trimmed_curve *trimmed) {
    static const char *const preferences[] = {[WSC_TRIM_CARTESIAN] = "cartesian",
                                              [WSC_TRIM_PARAMETER] = "parameter",
                                              [WSC_TRIM_UNSPECIFIED] = "unspecified"};
    XML_ELEMENT(out, "BasisCurve", xml_curve(out, trimmed->basis));
    XML_ELEMENT(out, "Trim1", write_trim(out, &trimmed->ends[0]));
    XML_ELEMENT(out, "Trim2", write_trim(out, &trimmed->ends[1]));
    XML_BOOLEAN(out, "SenseAgreement", trimmed->sense_agreement);
    XML_TEXT(out, "MasterRepresentation", preferences[trimmed->preference]);
}

static void write_segments(xml_output *out, const wsc_composite_curve *composite) {
    for (size_t i = 0; i < composite->segment_count; i++) {
        XML_PUT(out, "<Segment>");
        XML_BOOLEAN(out, "SameSense", composite->segments[i].same_sense);
        XML_ELEMENT(out, "ParentCurve", xml_curve(out, composite->segments[i].curve));
        XML_PUT(out, "</Segment>");
    }
}

void xml_curve(xml_output *out, const wsc_curve *curve) {
    const wsc_conic *conic = &curve->conic;
    switch (curve->kind) {
    case WSC_CURVE_LINE:
        XML_PUT(out, "<Line>");
        XML_XYZ(out, "Pnt", curve->line.point);
        XML_ELEMENT(out, "Dir", write_vector(out, curve->line.direction));
        XML_PUT(out, "</Line>");
        break;
    case WSC_CURVE_CIRCLE:
        XML_PUT(out, "<Circle>");
        write_position(out, &conic->position);
        XML_DOUBLE(out, "Radius", conic->first);
        XML_PUT(out, "</Circle>");
        break;
    case WSC_CURVE_ELLIPSE:
        XML_PUT(out, "<Ellipse>");
        write_position(out, &conic->position);
        XML_DOUBLE(out, "SemiAxis1", conic->first);
        XML_DOUBLE(out, "SemiAxis2", conic->second);
        XML_PUT(out, "</Ellipse>");
        break;
    case WSC_CURVE_HYPERBOLA:
        XML_PUT(out, "<Hyperbola>");
        write_position(out, &conic->position);
        XML_DOUBLE(out, "SemiAxis", conic->first);
        XML_DOUBLE(out, "SemiImagAxis", conic->second);
        XML_PUT(out, "</Hyperbola>");
        break;
    case WSC_CURVE_PARABOLA:
        XML_PUT(out, "<Parabola>");
        write_position(out, &conic->position);
        XML_DOUBLE(out, "FocalDist", conic->first);
        XML_PUT(out, "</Parabola>");
        break;
    case WSC_CURVE_POLYLINE:
        XML_PUT(out, "<Polyline><Points>");
        xml_doubles(out, curve->polyline.points, 3 * curve->polyline.point_count);
        XML_PUT(out, "</Points></Polyline>");
        break;
    case WSC_CURVE_SPLINE:
        write_spline_curve(out, curve);
        break;
    case WSC_CURVE_TRIMMED:
        XML_ELEMENT(out, "TrimmedCurve", write_trimmed_curve(out, &curve->trimmed));
        break;
    case WSC_CURVE_COMPOSITE:
        XML_ELEMENT(out, "CompositeCurve", write_segments(out, &curve->composite));
        break;
    case WSC_CURVE_OFFSET:
        XML_PUT(out, "<OffsetCurve3d>");
        XML_ELEMENT(out, "BasisCurve", xml_curve(out, curve->offset.basis));
        XML_DOUBLE(out, "Distance", curve->offset.distance);
        XML_XYZ(out, "RefDirection", curve->offset.ref_direction);
        XML_PUT(out, "</OffsetCurve3d>");
        break;
    }
}

void xml_pcurve(xml_output *out, const wsc_pcurve *pcurve) {
    if (pcurve->is_line) {
        XML_PUT(out, "<UvLine>");
        XML_DOUBLE(out, "U", pcurve->line.u);
        XML_DOUBLE(out, "V", pcurve->line.v);
        XML_DOUBLE(out, "DeltaU", pcurve->line.delta_u);
        XML_DOUBLE(out, "DeltaV", pcurve->line.delta_v);
        XML_PUT(out, "</UvLine>");
        return;
    }
    const wsc_spline_curve *spline = &pcurve->spline;
    XML_PUT(out, "<UvSpline>");
    XML_COUNT(out, "UvDegree", (uint64_t)spline->basis.degree);
    XML_ELEMENT(out, "UvPoints", xml_doubles(out, spline->points, 2 * spline->basis.point_count));
    if (spline->weights) {
        XML_ELEMENT(out, "UvWeights", xml_doubles(out, spline->weights, spline->basis.point_count));
    }
    XML_ELEMENT(out, "UvMultiplicities", write_multiplicities(out, &spline->basis));
    XML_ELEMENT(out, "UvKnots", write_knots(out, &spline->basis));
    XML_PUT(out, "</UvSpline>");
}

static void write_spline_surface(xml_output *out, const wsc_surface *surface) {
    const wsc_spline_surface *spline = &surface->spline;
    if (!xml_is_first(out, &surface->entity)) {
        XML_REFERENCE(out, "BSplineSurface", &surface->entity);
        return;
    }
    XML_START(out, "BSplineSurface", &surface->entity);
    XML_PUT(out, ">");
    XML_COUNT(out, "UDegree", (uint64_t)spline->u.degree);
    XML_COUNT(out, "VDegree", (uint64_t)spline->v.degree);
    XML_COUNT(out, "UCount", spline->u.point_count);
    XML_COUNT(out, "VCount", spline->v.point_count);
    write_control_points(out, spline->points, spline->weights,
                         spline->u.point_count * spline->v.point_count);
    XML_ELEMENT(out, "UMultiplicities", write_multiplicities(out, &spline->u));
    XML_ELEMENT(out, "VMultiplicities", write_multiplicities(out, &spline->v));
    XML_ELEMENT(out, "UKnots", write_knots(out, &spline->u));
    XML_ELEMENT(out, "VKnots", write_knots(out, &spline->v));
    if (spline->u.closed) {
        XML_BOOLEAN(out, "UClosed", true);
    }
    if (spline->v.closed) {
        XML_BOOLEAN(out, "VClosed", true);
    }
    XML_PUT(out, "</BSplineSurface>");
}

static void write_round(xml_output *out, const wsc_elementary_surface *surface) {
    write_position(out, &surface->position);
    XML_DOUBLE(out, "Radius", surface->radius);
}

static void write_torus(xml_output *out, const wsc_elementary_surface *torus) {
    write_position(out, &torus->position);
    XML_DOUBLE(out, "MajorRadius", torus->radius);
    XML_DOUBLE(out, "MinorRadius", torus->minor_radius);
    if (torus->sheet != WSC_TORUS_WHOLE) {
        XML_BOOLEAN(out, "SelectOuter", torus->sheet == WSC_TORUS_OUTER);
    }
}

static void write_trimmed_surface(xml_output *out, const wsc_trimmed_surface *trimmed) {
    XML_ELEMENT(out, "BasisSurface", xml_surface(out, trimmed->basis));
    XML_DOUBLE(out, "U1", trimmed->u1);
    XML_DOUBLE(out, "U2", trimmed->u2);
    XML_DOUBLE(out, "V1", trimmed->v1);
    XML_DOUBLE(out, "V2", trimmed->v2);
    XML_BOOLEAN(out, "Usense", trimmed->u_sense);
    XML_BOOLEAN(out, "Vsense", trimmed->v_sense);
}

static void write_bounded_surface(xml_output *out, const wsc_curve_bounded_surface *bounded) {
    XML_ELEMENT(out, "BasisSurface", xml_surface(out, bounded->basis));
    for (size_t i = 0; i < bounded->boundary_count; i++) {
        XML_ELEMENT(out, "Boundary", xml_curve(out, bounded->boundaries[i]));
    }
    XML_BOOLEAN(out, "ImplicitOuter", bounded->implicit_outer);
}

void xml_surface(xml_output *out, const wsc_surface *surface) {
    const wsc_elementary_surface *elementary = &surface->elementary;
    switch (surface->kind) {
    case WSC_SURFACE_PLANE:
        XML_ELEMENT(out, "Plane", write_position(out, &elementary->position));
        break;
    case WSC_SURFACE_CYLINDER:
        XML_ELEMENT(out, "CylindricalSurface", write_round(out, elementary));
        break;
    case WSC_SURFACE_CONE:
        XML_PUT(out, "<ConicalSurface>");
        write_round(out, elementary);
        XML_DOUBLE(out, "SemiAngle", elementary->semi_angle);
        XML_PUT(out, "</ConicalSurface>");
        break;
    case WSC_SURFACE_SPHERE:
        XML_ELEMENT(out, "SphericalSurface", write_round(out, elementary));
        break;
    case WSC_SURFACE_TORUS:
        XML_ELEMENT(out, "ToroidalSurface", write_torus(out, elementary));
        break;
    case WSC_SURFACE_EXTRUSION:
        XML_PUT(out, "<SurfaceOfLinearExtrusion>");
        XML_ELEMENT(out, "SweptCurve", xml_curve(out, surface->extrusion.curve));
        XML_ELEMENT(out, "ExtrusionAxis", write_vector(out, surface->extrusion.axis));
        XML_PUT(out, "</SurfaceOfLinearExtrusion>");
        break;
    case WSC_SURFACE_REVOLUTION:
        XML_PUT(out, "<SurfaceOfRevolution>");
        XML_ELEMENT(out, "SweptCurve", xml_curve(out, surface->revolution.curve));
        XML_PUT(out, "<AxisPosition>");
        XML_XYZ(out, "Location", surface->revolution.location);
        XML_XYZ(out, "Axis", surface->revolution.axis);
        XML_PUT(out, "</AxisPosition></SurfaceOfRevolution>");
        break;
    case WSC_SURFACE_OFFSET:
        XML_PUT(out, "<OffsetSurface>");
        XML_ELEMENT(out, "BasisSurface", xml_surface(out, surface->offset.basis));
        XML_DOUBLE(out, "Distance", surface->offset.distance);
        XML_PUT(out, "</OffsetSurface>");
        break;
    case WSC_SURFACE_SPLINE:
        write_spline_surface(out, surface);
        break;
    case WSC_SURFACE_TRIMMED:
        XML_ELEMENT(out, "RectangularTrimmedSurface",
                    write_trimmed_surface(out, &surface->trimmed));
        break;
    case WSC_SURFACE_CURVE_BOUNDED:
        XML_ELEMENT(out, "CurveBoundedSurface", write_bounded_surface(out, &surface->bounded));
        break;
    }
}
