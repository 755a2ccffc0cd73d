#include <math.h>
#include <string.h>

#include "adaptor/formats/xml/read/rules.h"
#include "adaptor/formats/xml/read/values.h"

static wsc_conic read_conic(wsc_xml_document *document, const wsc_xml_element *element,
                            const char *first, const char *second) {
    return (wsc_conic){wsc_xml_position(document, element, "Position"),
                       wsc_xml_positive(document, element, first),
                       second ? wsc_xml_positive(document, element, second) : 0};
}

static wsc_polyline read_polyline(wsc_xml_document *document, const wsc_xml_element *element) {
    const wsc_xml_numbers points = wsc_xml_number_list(document, element, "Points");
    wsc_xml_require(document, points.count >= 6 && points.count % 3 == 0, element,
                    "must have x y z for each of at least two Points");
    return (wsc_polyline){points.items, points.count / 3};
}

static wsc_trim read_trim(wsc_xml_document *document, const wsc_xml_element *element) {
    const wsc_trim trim = {.has_point = wsc_xml_child(element, "CartesianPoint") != NULL,
                           .has_parameter = wsc_xml_child(element, "ParameterValue") != NULL,
                           .point = wsc_xml_point(document, element, "CartesianPoint"),
                           .parameter = wsc_xml_number(document, element, "ParameterValue")};
    wsc_xml_require(document, trim.has_point || trim.has_parameter, element,
                    "must have a CartesianPoint or a ParameterValue");
    return trim;
}

static wsc_trimmed_curve read_trimmed_curve(wsc_xml_document *document,
                                            const wsc_xml_element *element) {
    wsc_trim *ends = WSC_NEW_ARRAY(&document->model->arena, wsc_trim, 2);
    ends[0] = read_trim(document, wsc_xml_child(element, "Trim1"));
    ends[1] = read_trim(document, wsc_xml_child(element, "Trim2"));
    const char *master = wsc_xml_text(document, element, "MasterRepresentation");
    return (wsc_trimmed_curve){wsc_xml_handled(element, "BasisCurve"), ends,
                               wsc_xml_boolean(document, element, "SenseAgreement", true),
                               strstr(master, "cartesian")   ? WSC_TRIM_CARTESIAN
                               : strstr(master, "parameter") ? WSC_TRIM_PARAMETER
                                                             : WSC_TRIM_UNSPECIFIED};
}

static wsc_composite_curve read_composite(wsc_xml_document *document,
                                          const wsc_xml_element *element) {
    wsc_composite_curve composite = {0};
    WSC_XML_EACH(at, element, NULL) {
        *WSC_APPEND(&document->model->arena, composite.segments, composite.segment_count) =
            (wsc_segment){wsc_xml_handled(at, "ParentCurve"),
                          wsc_xml_boolean(document, at, "SameSense", true)};
    }
    return composite;
}

void wsc_xml_build_curve(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_curve *curve = element->object;
    curve->kind = (wsc_curve_kind)element->rule->geometry_kind;
    switch (curve->kind) {
    case WSC_CURVE_LINE:
        curve->line = (wsc_line){wsc_xml_point(document, element, "Pnt"),
                                 wsc_xml_vector(document, element, "Dir")};
        break;
    case WSC_CURVE_CIRCLE:
        curve->conic = read_conic(document, element, "Radius", NULL);
        break;
    case WSC_CURVE_ELLIPSE:
        curve->conic = read_conic(document, element, "SemiAxis1", "SemiAxis2");
        break;
    case WSC_CURVE_HYPERBOLA:
        curve->conic = read_conic(document, element, "SemiAxis", "SemiImagAxis");
        break;
    case WSC_CURVE_PARABOLA:
        curve->conic.position = wsc_xml_position(document, element, "Position");
        curve->conic.first = wsc_xml_number(document, element, "FocalDist");
        wsc_xml_require(document, curve->conic.first != 0, element, "has a FocalDist of 0");
        break;
    case WSC_CURVE_POLYLINE:
        curve->polyline = read_polyline(document, element);
        break;
    case WSC_CURVE_TRIMMED:
        curve->trimmed = read_trimmed_curve(document, element);
        break;
    case WSC_CURVE_COMPOSITE:
        curve->composite = read_composite(document, element);
        break;
    default:
        curve->offset = (wsc_offset_curve){wsc_xml_handled(element, "BasisCurve"),
                                           wsc_xml_number(document, element, "Distance"),
                                           wsc_xml_direction(document, element, "RefDirection")};
    }
}

static wsc_elementary_surface
read_elementary(wsc_xml_document *document, const wsc_xml_element *element, wsc_surface_kind kind) {
    wsc_elementary_surface shape = {
        .position = wsc_xml_position(document, wsc_xml_bare(document, element), "Position")};
    if (kind == WSC_SURFACE_CONE) {
        shape.radius = wsc_xml_not_negative(document, element, "Radius");
        shape.semi_angle = wsc_xml_number(document, element, "SemiAngle");
        wsc_xml_require(document, shape.semi_angle != 0 && fabs(shape.semi_angle) < M_PI_2, element,
                        "must have a SemiAngle between 0 and a right angle, in radians");
    } else if (kind == WSC_SURFACE_TORUS) {
        shape.radius = wsc_xml_positive(document, element, "MajorRadius");
        shape.minor_radius = wsc_xml_positive(document, element, "MinorRadius");
        if (wsc_xml_child(element, "SelectOuter")) {
            shape.sheet = wsc_xml_boolean(document, element, "SelectOuter", true) ? WSC_TORUS_OUTER
                                                                                  : WSC_TORUS_INNER;
        }
    } else if (kind != WSC_SURFACE_PLANE) {
        shape.radius = wsc_xml_positive(document, element, "Radius");
    }
    return shape;
}

static wsc_trimmed_surface read_trimmed_surface(wsc_xml_document *document,
                                                const wsc_xml_element *element) {
    const wsc_trimmed_surface trimmed = {
        .basis = wsc_xml_handled(element, "BasisSurface"),
        .u1 = wsc_xml_number(document, element, "U1"),
        .u2 = wsc_xml_number(document, element, "U2"),
        .v1 = wsc_xml_number(document, element, "V1"),
        .v2 = wsc_xml_number(document, element, "V2"),
        .u_sense = wsc_xml_boolean(document, element, "Usense", true),
        .v_sense = wsc_xml_boolean(document, element, "Vsense", true)};
    wsc_xml_require(document, trimmed.u1 != trimmed.u2 && trimmed.v1 != trimmed.v2, element,
                    "is empty: U1 must differ from U2, and V1 from V2");
    return trimmed;
}

static wsc_curve_bounded_surface read_bounded_surface(wsc_xml_document *document,
                                                      const wsc_xml_element *element) {
    wsc_curve_bounded_surface bounded = {
        .basis = wsc_xml_handled(element, "BasisSurface"),
        .implicit_outer = wsc_xml_boolean(document, element, "ImplicitOuter", false)};
    WSC_XML_EACH(at, element, "Boundary") {
        *WSC_APPEND(&document->model->arena, bounded.boundaries, bounded.boundary_count) =
            wsc_xml_child(at, NULL)->object;
    }
    return bounded;
}

void wsc_xml_build_surface(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_surface *surface = element->object;
    surface->kind = (wsc_surface_kind)element->rule->geometry_kind;
    switch (surface->kind) {
    case WSC_SURFACE_EXTRUSION:
        surface->extrusion = (wsc_extrusion){wsc_xml_handled(element, "SweptCurve"),
                                             wsc_xml_vector(document, element, "ExtrusionAxis")};
        break;
    case WSC_SURFACE_REVOLUTION: {
        const wsc_xml_element *axis =
            wsc_xml_bare(document, wsc_xml_child(element, "AxisPosition"));
        surface->revolution = (wsc_revolution){wsc_xml_handled(element, "SweptCurve"),
                                               wsc_xml_point(document, axis, "Location"),
                                               wsc_xml_direction(document, axis, "Axis")};
        break;
    }
    case WSC_SURFACE_OFFSET:
        surface->offset = (wsc_offset_surface){wsc_xml_handled(element, "BasisSurface"),
                                               wsc_xml_number(document, element, "Distance")};
        break;
    case WSC_SURFACE_TRIMMED:
        surface->trimmed = read_trimmed_surface(document, element);
        break;
    case WSC_SURFACE_CURVE_BOUNDED:
        surface->bounded = read_bounded_surface(document, element);
        break;
    default:
        surface->elementary = read_elementary(document, element, surface->kind);
    }
}
