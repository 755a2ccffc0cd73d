#include <math.h>

#include "adaptor/formats/xml/read/rules.h"
#include "adaptor/formats/xml/read/values.h"

typedef struct {
    const char *degree, *multiplicities, *knots, *closed;
} basis_names;

static const char *multiplicity_flaw(const wsc_spline_basis *basis) {
    for (size_t i = 0; i < basis->knot_count; i++) {
        if (basis->multiplicities[i] - 1 > basis->degree) {
            return "a knot's multiplicity is above degree + 1";
        }
    }
    return NULL;
}

static wsc_spline_basis read_basis(wsc_xml_document *document, const wsc_xml_element *element,
                                   basis_names names, size_t point_count) {
    const wsc_xml_numbers knots = wsc_xml_number_list(document, element, names.knots);
    const wsc_xml_numbers counts = wsc_xml_number_list(document, element, names.multiplicities);
    const wsc_spline_basis basis = {
        .degree = (int)wsc_xml_number(document, element, names.degree),
        .closed = names.closed && wsc_xml_boolean(document, element, names.closed, false),
        .point_count = point_count,
        .knot_count = knots.count,
        .knots = knots.items,
        .multiplicities = WSC_NEW_ARRAY(&document->model->arena, int, counts.count)};
    for (size_t i = 0; i < counts.count; i++) {
        basis.multiplicities[i] = (int)counts.items[i];
    }
    const char *flaw = knots.count == counts.count ? wsc_spline_basis_flaw(&basis)
                                                   : "it needs one multiplicity for each knot";
    flaw = flaw ? flaw : multiplicity_flaw(&basis);
    if (flaw) {
        wsc_xml_fail_at(document, WSC_FAULT_INVALID_PART, wsc_xml_place(element),
                        "%s is no B-spline: %s. Check %s, %s and %s.", element->name, flaw,
                        names.degree, names.multiplicities, names.knots);
    }
    return basis;
}

static double *read_weights(wsc_xml_document *document, const wsc_xml_element *element,
                            const char *name, size_t point_count) {
    const wsc_xml_numbers weights = wsc_xml_number_list(document, element, name);
    /* Some proxies write an absent list as an empty one. */
    if (weights.count == 0) {
        return NULL;
    }
    const wsc_xml_element *list = wsc_xml_child(element, name);
    bool sound = wsc_xml_require(document, weights.count == point_count, list,
                                 "must have one weight for each control point");
    for (size_t i = 0; sound && i < weights.count; i++) {
        sound = wsc_xml_require(document, weights.items[i] > 0, list,
                                "must have weights greater than 0");
    }
    return weights.items;
}

static wsc_spline_curve read_curve(wsc_xml_document *document, const wsc_xml_element *element,
                                   basis_names names, const char *points_name,
                                   const char *weights_name, size_t dimension) {
    const wsc_xml_numbers points = wsc_xml_number_list(document, element, points_name);
    wsc_xml_require(document, points.count % dimension == 0, wsc_xml_child(element, points_name),
                    dimension == 3 ? "must have x y z for each point"
                                   : "must have u v for each point");
    const size_t count = points.count / dimension;
    return (wsc_spline_curve){read_basis(document, element, names, count), points.items,
                              read_weights(document, element, weights_name, count)};
}

void wsc_xml_build_spline_curve(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_curve *curve = element->object;
    curve->kind = WSC_CURVE_SPLINE;
    curve->spline = read_curve(
        document, element, (basis_names){"Degree", "KnotMultiplicities", "Knots", "ClosedCurve"},
        "ControlPointsList", "WeightsData", 3);
}

void wsc_xml_build_spline_surface(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_surface *surface = element->object;
    surface->kind = WSC_SURFACE_SPLINE;
    const size_t u_count = (size_t)wsc_xml_positive(document, element, "UCount");
    const size_t v_count = (size_t)wsc_xml_positive(document, element, "VCount");
    const wsc_xml_numbers points = wsc_xml_number_list(document, element, "ControlPointsList");
    wsc_xml_require(document, points.count == (uint64_t)u_count * v_count * 3,
                    wsc_xml_child(element, "ControlPointsList"),
                    "must have x y z for each of UCount times VCount points");
    surface->spline = (wsc_spline_surface){
        read_basis(document, element,
                   (basis_names){"UDegree", "UMultiplicities", "UKnots", "UClosed"}, u_count),
        read_basis(document, element,
                   (basis_names){"VDegree", "VMultiplicities", "VKnots", "VClosed"}, v_count),
        points.items, read_weights(document, element, "WeightsData", points.count / 3)};
}

wsc_pcurve wsc_xml_pcurve(wsc_xml_document *document, const wsc_xml_element *element) {
    const wsc_xml_element *curve = wsc_xml_child(element, NULL);
    wsc_pcurve pcurve = {.is_line = wsc_xml_is(curve, "UvLine")};
    if (pcurve.is_line) {
        pcurve.line = (wsc_uv_line){
            wsc_xml_number(document, curve, "U"), wsc_xml_number(document, curve, "V"),
            wsc_xml_number(document, curve, "DeltaU"), wsc_xml_number(document, curve, "DeltaV")};
        wsc_xml_require(document, isnormal(hypot(pcurve.line.delta_u, pcurve.line.delta_v)), curve,
                        "has no direction: DeltaU and DeltaV are 0 or out of range");
    } else {
        pcurve.spline = read_curve(document, curve,
                                   (basis_names){"UvDegree", "UvMultiplicities", "UvKnots", NULL},
                                   "UvPoints", "UvWeights", 2);
    }
    return pcurve;
}
