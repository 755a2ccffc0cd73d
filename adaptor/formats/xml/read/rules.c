#include "adaptor/formats/xml/read/rules.h"

#include <stdlib.h>
#include <string.h>

#define ENTITY(builder, of_kind) .build = (builder), .kind = (of_kind)
#define REFERENCE(to_kind) .role = WSC_XML_REFERENCE, .kind = (to_kind)
#define CURVE(of_kind)                                                                             \
    .build = wsc_xml_build_curve, .role = WSC_XML_CURVE, .geometry_kind = (of_kind)
#define SURFACE(of_kind)                                                                           \
    .build = wsc_xml_build_surface, .role = WSC_XML_SURFACE, .geometry_kind = (of_kind)

/* In the order of strcmp. */
static const wsc_xml_rule rules[] = {
    {"BSplineCurve", ENTITY(wsc_xml_build_spline_curve, WSC_XML_SPLINE_CURVE)},
    {"BSplineCurveRef", REFERENCE(WSC_XML_SPLINE_CURVE)},
    {"BSplineSurface", ENTITY(wsc_xml_build_spline_surface, WSC_XML_SPLINE_SURFACE)},
    {"BSplineSurfaceRef", REFERENCE(WSC_XML_SPLINE_SURFACE)},
    {"BaseShape", ENTITY(wsc_xml_build_feature, WSC_XML_BASE_SHAPE)},
    {"Circle", CURVE(WSC_CURVE_CIRCLE)},
    {"CompositeCurve", CURVE(WSC_CURVE_COMPOSITE)},
    {"ConicalSurface", SURFACE(WSC_SURFACE_CONE)},
    {"CurveBoundedSurface", SURFACE(WSC_SURFACE_CURVE_BOUNDED)},
    {"CylindricalSurface", SURFACE(WSC_SURFACE_CYLINDER)},
    {"Edge", ENTITY(wsc_xml_build_edge, WSC_XML_EDGE)},
    {"EdgePolyline", .role = WSC_XML_IGNORED},
    {"EdgeRef", REFERENCE(WSC_XML_EDGE)},
    {"Ellipse", CURVE(WSC_CURVE_ELLIPSE)},
    {"Face", ENTITY(wsc_xml_build_face, WSC_XML_FACE)},
    {"FaceMesh", .role = WSC_XML_IGNORED},
    {"FaceRef", REFERENCE(WSC_XML_FACE)},
    {"Feature", ENTITY(wsc_xml_build_feature, WSC_XML_FEATURE)},
    {"FeatureRef", REFERENCE(WSC_XML_FEATURE)},
    {"FurtherSolids", .role = WSC_XML_IGNORED},
    {"Hyperbola", CURVE(WSC_CURVE_HYPERBOLA)},
    {"Line", CURVE(WSC_CURVE_LINE)},
    {"Loop", ENTITY(wsc_xml_build_loop, WSC_XML_LOOP)},
    {"LoopRef", REFERENCE(WSC_XML_LOOP)},
    {"OffsetCurve3d", CURVE(WSC_CURVE_OFFSET)},
    {"OffsetSurface", SURFACE(WSC_SURFACE_OFFSET)},
    {"OpenShell", ENTITY(wsc_xml_build_shell, WSC_XML_SHELL)},
    {"OpenShellRef", REFERENCE(WSC_XML_SHELL)},
    {"Parabola", CURVE(WSC_CURVE_PARABOLA)},
    {"Part", ENTITY(wsc_xml_build_part, WSC_XML_PART)},
    {"PartRef", REFERENCE(WSC_XML_PART)},
    {"Plane", SURFACE(WSC_SURFACE_PLANE)},
    {"Polyline", CURVE(WSC_CURVE_POLYLINE)},
    {"Properties", .role = WSC_XML_IGNORED},
    {"RectangularTrimmedSurface", SURFACE(WSC_SURFACE_TRIMMED)},
    {"Selection", .role = WSC_XML_IGNORED},
    {"Shell", ENTITY(wsc_xml_build_shell, WSC_XML_SHELL)},
    {"ShellRef", REFERENCE(WSC_XML_SHELL)},
    {"SolidModel", ENTITY(wsc_xml_build_solid, WSC_XML_SOLID)},
    {"SolidModelRef", REFERENCE(WSC_XML_SOLID)},
    {"Source", .role = WSC_XML_IGNORED},
    {"SphericalSurface", SURFACE(WSC_SURFACE_SPHERE)},
    {"SurfaceOfLinearExtrusion", SURFACE(WSC_SURFACE_EXTRUSION)},
    {"SurfaceOfRevolution", SURFACE(WSC_SURFACE_REVOLUTION)},
    {"ToroidalSurface", SURFACE(WSC_SURFACE_TORUS)},
    {"TrimmedCurve", CURVE(WSC_CURVE_TRIMMED)},
    {"ValidationProperties", .role = WSC_XML_IGNORED},
    {"Vertex", ENTITY(wsc_xml_build_vertex, WSC_XML_VERTEX)},
    {"VertexRef", REFERENCE(WSC_XML_VERTEX)},
    {"Warning", .role = WSC_XML_IGNORED},
};

static int compare_names(const void *name, const void *rule) {
    return strcmp(name, ((const wsc_xml_rule *)rule)->name);
}

const wsc_xml_rule *wsc_xml_find_rule(const char *name, const wsc_xml_element *parent) {
    static const wsc_xml_rule restored_solid = {"SolidModel", .role = WSC_XML_IGNORED};
    if (parent->rule && parent->rule->build == wsc_xml_build_feature &&
        strcmp(name, "SolidModel") == 0) {
        return &restored_solid;
    }
    /* What features and tolerances apply to need not be there: the shape may have been taken out.
     */
    if (parent->keeps_attributes &&
        (wsc_xml_is(parent, "Faces") || wsc_xml_is(parent, "UnclaimedFaces") ||
         wsc_xml_is(parent, "AppliesTo") || wsc_xml_is(parent, "From") ||
         wsc_xml_is(parent, "To"))) {
        return NULL;
    }
    const wsc_xml_rule *rule =
        bsearch(name, rules, sizeof rules / sizeof *rules, sizeof *rules, compare_names);
    /* Directly under ExplicitShapeRepresentation, a Plane is an item, which its part reads. */
    const bool is_item =
        rule && rule->role == WSC_XML_SURFACE && wsc_xml_is(parent, "ExplicitShapeRepresentation");
    return is_item ? NULL : rule;
}

void wsc_xml_build(wsc_xml_document *document, wsc_xml_element *element) {
    const wsc_xml_rule *rule = element->rule;
    if (rule->role == WSC_XML_CURVE) {
        element->object = WSC_NEW_ENTITY(document->model, wsc_curve);
    } else if (rule->role == WSC_XML_SURFACE) {
        element->object = WSC_NEW_ENTITY(document->model, wsc_surface);
    }
    const bool is_geometry = rule->role == WSC_XML_CURVE || rule->role == WSC_XML_SURFACE ||
                             rule->kind == WSC_XML_SPLINE_CURVE ||
                             rule->kind == WSC_XML_SPLINE_SURFACE;
    if (is_geometry && ++element->geometry_depth > WSC_MAX_GEOMETRY_DEPTH) {
        wsc_xml_fail_at(document, WSC_FAULT_LIMIT_EXCEEDED, wsc_xml_place(element),
                        "curves and surfaces are nested more than %d deep.",
                        WSC_MAX_GEOMETRY_DEPTH);
    } else if (rule->build) {
        rule->build(document, element);
    }
}
