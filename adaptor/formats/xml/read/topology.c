#include "adaptor/formats/xml/read/rules.h"
#include "adaptor/formats/xml/read/values.h"

void wsc_xml_build_vertex(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_vertex *vertex = element->object;
    wsc_xml_name_and_colour(document, element, &vertex->entity);
    const wsc_xml_element *point = wsc_xml_child(wsc_xml_child(element, "VertexGeometry"), "Point");
    wsc_xml_require(
        document, point != NULL, element,
        "has no VertexGeometry. Give it a point, or retrieve the Part with its geometry");
    if (point) {
        vertex->point = wsc_xml_coordinates(document, wsc_xml_bare(document, point));
    }
}

void wsc_xml_build_edge(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_edge *edge = element->object;
    wsc_xml_name_and_colour(document, element, &edge->entity);
    edge->start = wsc_xml_handled(element, "EdgeStart");
    edge->end = wsc_xml_handled(element, "EdgeEnd");
    edge->curve = wsc_xml_handled(element, "EdgeGeometry");
    edge->same_sense = wsc_xml_boolean(document, element, "SameSense", true);
    wsc_xml_require(document, edge->curve != NULL, element,
                    "has no EdgeGeometry. Give it a curve, or retrieve the Part with its geometry");
}

static wsc_oriented_edge read_edge_use(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_oriented_edge use = {.edge = wsc_xml_handled(element, "EdgeElement"),
                             .orientation =
                                 wsc_xml_boolean(document, element, "Orientation", true)};
    const size_t count = wsc_xml_count(element, "Pcurve");
    use.pcurves = count > 0 ? WSC_NEW_ARRAY(&document->model->arena, wsc_pcurve, count) : NULL;
    for (const wsc_xml_element *at = wsc_xml_child(element, "Pcurve"); use.pcurve_count < count;
         at = wsc_xml_next(at, "Pcurve")) {
        use.pcurves[use.pcurve_count++] = wsc_xml_pcurve(document, at);
    }
    return use;
}

wsc_edge_list wsc_xml_edge_list(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_edge_list list = {
        WSC_NEW_ARRAY(&document->model->arena, wsc_oriented_edge, wsc_xml_count(element, NULL)), 0};
    WSC_XML_EACH(at, element, NULL) {
        list.items[list.count++] = read_edge_use(document, at);
    }
    return list;
}

static wsc_polyline read_polygon(wsc_xml_document *document, const wsc_xml_element *element) {
    const size_t count = wsc_xml_count(element, NULL);
    const wsc_polyline polygon = {WSC_NEW_ARRAY(&document->model->arena, double, 3 * count), count};
    double *next = polygon.points;
    WSC_XML_EACH(at, element, NULL) {
        const wsc_vec3 corner = wsc_xml_coordinates(document, wsc_xml_bare(document, at));
        *next++ = corner.x;
        *next++ = corner.y;
        *next++ = corner.z;
    }
    return polygon;
}

void wsc_xml_build_loop(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_loop *loop = element->object;
    wsc_xml_name_and_colour(document, element, &loop->entity);
    const wsc_xml_element *edges = wsc_xml_child(element, "EdgeList");
    const wsc_xml_element *polygon = wsc_xml_child(element, "Polygon");
    if (edges) {
        loop->kind = WSC_LOOP_EDGES;
        loop->edges = wsc_xml_edge_list(document, edges);
    } else if (polygon) {
        loop->kind = WSC_LOOP_POLYGON;
        loop->polygon = read_polygon(document, polygon);
    } else {
        loop->kind = WSC_LOOP_VERTEX;
        loop->vertex = wsc_xml_handled(element, "LoopVertex");
    }
}

void wsc_xml_build_face(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_face *face = element->object;
    wsc_xml_name_and_colour(document, element, &face->entity);
    const wsc_xml_element *bounds = wsc_xml_child(element, "FaceBounds");
    face->bounds = WSC_NEW_ARRAY(&document->model->arena, wsc_bound, wsc_xml_count(bounds, NULL));
    WSC_XML_EACH(at, bounds, NULL) {
        face->bounds[face->bound_count++] =
            (wsc_bound){wsc_xml_handled(at, "Bound"),
                        wsc_xml_boolean(document, at, "Orientation", true), at->outer};
    }
    face->surface = wsc_xml_handled(element, "FaceGeometry");
    face->same_sense = wsc_xml_boolean(document, element, "SameSense", true);
}

void wsc_xml_build_shell(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_shell *shell = element->object;
    wsc_xml_name_and_colour(document, element, &shell->entity);
    shell->closed |= element->closed;
    const wsc_xml_element *faces = wsc_xml_child(element, "CfsFaces");
    shell->faces =
        WSC_NEW_ARRAY(&document->model->arena, wsc_oriented_face, wsc_xml_count(faces, NULL));
    WSC_XML_EACH(at, faces, NULL) {
        shell->faces[shell->face_count++] = (wsc_oriented_face){
            wsc_xml_child(at, NULL)->object, wsc_xml_boolean(document, at, "Orientation", true)};
    }
}

static wsc_oriented_shell read_shell_use(wsc_xml_document *document,
                                         const wsc_xml_element *element) {
    wsc_shell *shell = wsc_xml_child(element, NULL)->object;
    shell->closed = true;
    return (wsc_oriented_shell){shell, wsc_xml_boolean(document, element, "Orientation", true)};
}

void wsc_xml_build_solid(wsc_xml_document *document, const wsc_xml_element *element) {
    wsc_solid *solid = element->object;
    wsc_xml_name_and_colour(document, element, &solid->entity);
    solid->outer = read_shell_use(document, wsc_xml_child(element, "Outer"));
    WSC_XML_EACH(at, wsc_xml_child(element, "Voids"), NULL) {
        *WSC_APPEND(&document->model->arena, solid->voids, solid->void_count) =
            read_shell_use(document, at);
    }
}
