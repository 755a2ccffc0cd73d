#include <math.h>

#include "adaptor/formats/xml/read/rules.h"
#include "adaptor/formats/xml/read/symbols.h"
#include "adaptor/formats/xml/read/values.h"
#include "adaptor/geometry/tolerance.h"

static const double greatest_skew = WSC_ANGLE_NEGLIGIBLE;

static void read_reference_geometry(wsc_xml_document *document, const wsc_xml_element *element,
                                    wsc_item *item) {
    wsc_xml_add_definition(document, element, &item->entity, WSC_ID_REFERENCE);
    wsc_xml_name_and_colour(document, element, &item->entity);
    if (wsc_xml_is(element, "Surface")) {
        item->kind = WSC_ITEM_SURFACE;
        item->surface = wsc_xml_handled(element, "SurfaceGeometry");
    } else if (wsc_xml_child(element, "EdgeList")) {
        item->kind = WSC_ITEM_EDGES;
        item->edges = wsc_xml_edge_list(document, wsc_xml_child(element, "EdgeList"));
    } else if (wsc_xml_is(element, "Path")) {
        item->kind = WSC_ITEM_CURVE;
        item->curve = wsc_xml_handled(element, "PathGeometry");
    } else if (wsc_xml_is(element, "Plane")) {
        item->kind = WSC_ITEM_PLANE;
        item->placement = wsc_xml_position(document, element, "Position");
    } else if (wsc_xml_is(element, "Axis2Placement")) {
        item->kind = WSC_ITEM_AXIS2;
        item->placement = wsc_xml_placement(document, element);
    } else if (wsc_xml_is(element, "Axis1Placement")) {
        item->kind = WSC_ITEM_AXIS1;
        item->placement.location = wsc_xml_point(document, element, "Location");
        item->placement.axis = wsc_xml_direction(document, element, "Axis");
    } else {
        item->kind = WSC_ITEM_POINT;
        item->placement.location = wsc_xml_coordinates(document, element);
    }
}

static void read_item(wsc_xml_document *document, const wsc_xml_element *element, wsc_item *item) {
    item->supplemental = element->supplemental;
    if (!element->rule) {
        read_reference_geometry(document, element, item);
        return;
    }
    if (element->rule->kind == WSC_XML_SOLID) {
        item->kind = WSC_ITEM_SOLID;
        item->solid = element->object;
    } else {
        item->kind = WSC_ITEM_SHELL;
        item->shell = element->object;
    }
    if (element->rule->role == WSC_XML_REFERENCE) {
        *WSC_APPEND(&document->scratch, document->shared_items, document->shared_item_count) =
            (wsc_xml_shared_item){item, element->symbol};
    }
}

/* Items and occurrences are all added before any is read, as adding moves them. */
static void read_shape(wsc_xml_document *document, const wsc_xml_element *element, wsc_part *part) {
    part->uncertainty = wsc_xml_not_negative(document, element, "Uncertainty");
    const wsc_xml_element *first = wsc_xml_child(element, NULL);
    if (first && wsc_xml_is(first, "Uncertainty")) {
        first = wsc_xml_next(first, NULL);
    }
    for (const wsc_xml_element *at = first; at; at = wsc_xml_next(at, NULL)) {
        wsc_part_add_item(document->model, part, WSC_ITEM_POINT);
    }
    wsc_item *item = part->items;
    for (const wsc_xml_element *at = first; at; at = wsc_xml_next(at, NULL)) {
        read_item(document, at, item++);
    }
}

static bool are_perpendicular(wsc_vec3 a, wsc_vec3 b) {
    return fabs(vec3_dot(a, b)) <= greatest_skew;
}

static wsc_transform read_transform(wsc_xml_document *document, const wsc_xml_element *occurrence) {
    const wsc_xml_element *element = wsc_xml_child(occurrence, "Transformation");
    if (!element) {
        const wsc_placement placement = wsc_xml_position(document, occurrence, "Placement");
        return wsc_transform_of(&placement);
    }
    const wsc_transform map = {wsc_xml_point(document, element, "LocalOrigin"),
                               wsc_xml_direction(document, element, "Axis1"),
                               wsc_xml_direction(document, element, "Axis2"),
                               wsc_xml_direction(document, element, "Axis3"),
                               wsc_xml_positive(document, element, "Scale")};
    wsc_xml_require(document,
                    are_perpendicular(map.x, map.y) && are_perpendicular(map.y, map.z) &&
                        are_perpendicular(map.z, map.x),
                    element, "must have perpendicular axes");
    return map;
}

static void read_occurrences(wsc_xml_document *document, const wsc_xml_element *element,
                             wsc_part *part) {
    const wsc_xml_element *first = wsc_xml_child(element, "Occurrence");
    for (const wsc_xml_element *at = first; at; at = wsc_xml_next(at, "Occurrence")) {
        const wsc_xml_element *whole = wsc_xml_child(at, "Part");
        wsc_part_add_occurrence(document->model, part,
                                (whole ? whole : wsc_xml_child(at, "PartRef"))->object,
                                read_transform(document, at));
    }
    wsc_occurrence *occurrence = part->occurrences;
    for (const wsc_xml_element *at = first; at; at = wsc_xml_next(at, "Occurrence"), occurrence++) {
        wsc_xml_add_definition(document, at, &occurrence->entity, WSC_ID_OCCURRENCE);
        wsc_xml_name_and_colour(document, at, &occurrence->entity);
    }
}

void wsc_xml_build_part(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_part *part = element->object;
    wsc_xml_name_and_colour(document, element, &part->entity);
    part->part_number = wsc_xml_text(document, element, "PartNumber");
    part->revision = wsc_xml_text(document, element, "Revision");
    part->description = wsc_xml_text(document, element, "Description");
    part->material = wsc_xml_text(document, element, "Material");
    const wsc_xml_element *mesh = wsc_xml_child(element, "FaceMesh");
    if (mesh) {
        wsc_warn(document->model, WSC_WARNING_NOT_CARRIED, wsc_xml_place(mesh),
                 "Meshes are not written; only the exact shape is.");
    }
    const wsc_xml_element *selection = wsc_xml_child(element, "Selection");
    if (selection) {
        wsc_warn(document->model, WSC_WARNING_NOT_CARRIED, wsc_xml_place(selection),
                 "A Selection is not written; only ExplicitShapeRepresentation is.");
    }
    read_shape(document, wsc_xml_child(element, "ExplicitShapeRepresentation"), part);
    part->procedure =
        wsc_xml_procedure(document, wsc_xml_child(element, "ProceduralShapeRepresentation"));
    part->tolerances = wsc_xml_tolerances(document, wsc_xml_child(element, "Tolerances"));
    read_occurrences(document, element, part);
    if (element->parent == 0) {
        document->model->root = part;
    }
}
