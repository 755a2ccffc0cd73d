#include "adaptor/formats/xml/write/shape.h"

#include <stdlib.h>

#include "adaptor/formats/xml/write/geometry.h"

static void write_vertex(xml_output *out, const wsc_vertex *vertex) {
    if (!xml_is_first(out, &vertex->entity)) {
        XML_REFERENCE(out, "Vertex", &vertex->entity);
        return;
    }
    XML_START(out, "Vertex", &vertex->entity);
    xml_item_head(out, &vertex->entity);
    if (out->geometry) {
        XML_PUT(out, "<VertexGeometry><Point>");
        xml_xyz(out, vertex->point);
        XML_PUT(out, "</Point></VertexGeometry>");
    }
    XML_PUT(out, "</Vertex>");
}

static void write_edge(xml_output *out, const wsc_edge *edge) {
    if (!xml_is_first(out, &edge->entity)) {
        XML_REFERENCE(out, "Edge", &edge->entity);
        return;
    }
    XML_START(out, "Edge", &edge->entity);
    xml_item_head(out, &edge->entity);
    XML_ELEMENT(out, "EdgeStart", write_vertex(out, edge->start));
    XML_ELEMENT(out, "EdgeEnd", write_vertex(out, edge->end));
    if (out->geometry) {
        XML_ELEMENT(out, "EdgeGeometry", xml_curve(out, edge->curve));
    }
    XML_BOOLEAN(out, "SameSense", edge->same_sense);
    XML_PUT(out, "</Edge>");
}

static void write_edge_list(xml_output *out, const wsc_edge_list *edges) {
    XML_PUT(out, "<EdgeList>");
    for (const wsc_oriented_edge *use = edges->items; use < edges->items + edges->count; use++) {
        XML_PUT(out, "<EdgeListItem>");
        XML_ELEMENT(out, "EdgeElement", write_edge(out, use->edge));
        XML_BOOLEAN(out, "Orientation", use->orientation);
        for (size_t i = 0; out->geometry && i < use->pcurve_count; i++) {
            XML_ELEMENT(out, "Pcurve", xml_pcurve(out, &use->pcurves[i]));
        }
        XML_PUT(out, "</EdgeListItem>");
    }
    XML_PUT(out, "</EdgeList>");
}

static void write_polygon(xml_output *out, const wsc_polyline *polygon) {
    for (size_t i = 0; i < polygon->point_count; i++) {
        const double *xyz = polygon->points + 3 * i;
        XML_XYZ(out, "Point", ((wsc_vec3){xyz[0], xyz[1], xyz[2]}));
    }
}

static void write_loop(xml_output *out, const wsc_loop *loop) {
    if (!xml_is_first(out, &loop->entity)) {
        XML_REFERENCE(out, "Loop", &loop->entity);
        return;
    }
    XML_START(out, "Loop", &loop->entity);
    xml_item_head(out, &loop->entity);
    switch (loop->kind) {
    case WSC_LOOP_EDGES:
        write_edge_list(out, &loop->edges);
        break;
    case WSC_LOOP_VERTEX:
        XML_ELEMENT(out, "LoopVertex", write_vertex(out, loop->vertex));
        break;
    case WSC_LOOP_POLYGON:
        XML_ELEMENT(out, "Polygon", write_polygon(out, &loop->polygon));
        break;
    }
    XML_PUT(out, "</Loop>");
}

static void write_face(xml_output *out, const wsc_face *face) {
    if (!xml_is_first(out, &face->entity)) {
        XML_REFERENCE(out, "Face", &face->entity);
        return;
    }
    XML_START(out, "Face", &face->entity);
    xml_item_head(out, &face->entity);
    XML_PUT(out, "<FaceBounds>");
    for (size_t i = 0; i < face->bound_count; i++) {
        const wsc_bound *bound = &face->bounds[i];
        bound->outer ? XML_PUT(out, "<FaceBound outer=\"true\">") : XML_PUT(out, "<FaceBound>");
        XML_ELEMENT(out, "Bound", write_loop(out, bound->loop));
        XML_BOOLEAN(out, "Orientation", bound->orientation);
        XML_PUT(out, "</FaceBound>");
    }
    XML_PUT(out, "</FaceBounds>");
    if (out->geometry && face->surface) {
        XML_ELEMENT(out, "FaceGeometry", xml_surface(out, face->surface));
    }
    XML_BOOLEAN(out, "SameSense", face->same_sense);
    XML_PUT(out, "</Face>");
}

static void write_reversal(xml_output *out, bool orientation) {
    if (!orientation) {
        XML_BOOLEAN(out, "Orientation", false);
    }
}

/* A face to a line keeps the document within reach of line-based tools. */
static void write_faces(xml_output *out, const wsc_shell *shell) {
    XML_PUT(out, "<CfsFaces>\n");
    for (size_t i = 0; i < shell->face_count && !out->failed; i++) {
        XML_PUT(out, "<CfsFace>");
        write_face(out, shell->faces[i].face);
        write_reversal(out, shell->faces[i].orientation);
        XML_PUT(out, "</CfsFace>\n");
    }
    XML_PUT(out, "</CfsFaces>");
}

static void write_shell(xml_output *out, const wsc_shell *shell) {
    if (!xml_is_first(out, &shell->entity)) {
        XML_REFERENCE(out, "Shell", &shell->entity);
        return;
    }
    XML_START(out, "Shell", &shell->entity);
    xml_item_head(out, &shell->entity);
    write_faces(out, shell);
    XML_PUT(out, "</Shell>");
}

static void write_shell_use(xml_output *out, wsc_oriented_shell use) {
    write_shell(out, use.shell);
    write_reversal(out, use.orientation);
}

static void write_solid(xml_output *out, const wsc_solid *solid) {
    XML_ELEMENT(out, "Outer", write_shell_use(out, solid->outer));
    if (solid->void_count > 0) {
        XML_PUT(out, "<Voids>");
        for (size_t i = 0; i < solid->void_count; i++) {
            XML_ELEMENT(out, "Void", write_shell_use(out, solid->voids[i]));
        }
        XML_PUT(out, "</Voids>");
    }
}

void xml_solid(xml_output *out, const wsc_solid *solid) {
    if (!xml_is_first(out, &solid->entity)) {
        XML_REFERENCE(out, "SolidModel", &solid->entity);
        return;
    }
    XML_START(out, "SolidModel", &solid->entity);
    xml_item_head(out, &solid->entity);
    write_solid(out, solid);
    XML_PUT(out, "</SolidModel>");
}

static void write_item_content(xml_output *out, const wsc_item *item) {
    switch (item->kind) {
    case WSC_ITEM_SOLID:
        write_solid(out, item->solid);
        break;
    case WSC_ITEM_SHELL:
        write_faces(out, item->shell);
        break;
    case WSC_ITEM_SURFACE:
        XML_ELEMENT(out, "SurfaceGeometry", xml_surface(out, item->surface));
        break;
    case WSC_ITEM_EDGES:
        write_edge_list(out, &item->edges);
        break;
    case WSC_ITEM_CURVE:
        XML_ELEMENT(out, "PathGeometry", xml_curve(out, item->curve));
        break;
    case WSC_ITEM_PLANE:
        XML_ELEMENT(out, "Position", xml_placement(out, &item->placement));
        break;
    case WSC_ITEM_AXIS2:
        xml_placement(out, &item->placement);
        break;
    case WSC_ITEM_AXIS1:
        XML_XYZ(out, "Location", item->placement.location);
        XML_XYZ(out, "Axis", item->placement.axis);
        break;
    case WSC_ITEM_POINT:
        xml_xyz(out, item->placement.location);
        break;
    }
}

static const char *const item_names[] = {
    [WSC_ITEM_SOLID] = "SolidModel",     [WSC_ITEM_SHELL] = "OpenShell",
    [WSC_ITEM_SURFACE] = "Surface",      [WSC_ITEM_EDGES] = "Path",
    [WSC_ITEM_CURVE] = "Path",           [WSC_ITEM_PLANE] = "Plane",
    [WSC_ITEM_AXIS2] = "Axis2Placement", [WSC_ITEM_AXIS1] = "Axis1Placement",
    [WSC_ITEM_POINT] = "Point"};

static void write_item(xml_output *out, const wsc_item *item) {
    xml_text_element(out, "<", item_names[item->kind], " id=\"");
    xml_id_value(out, wsc_item_entity(item)->id);
    if (item->supplemental) {
        XML_PUT(out, " supplemental=\"true\"");
    }
    if (item->kind == WSC_ITEM_SHELL && item->shell->closed) {
        XML_PUT(out, " closed=\"true\"");
    }
    xml_item_head(out, wsc_item_entity(item));
    write_item_content(out, item);
    xml_text_element(out, "</", item_names[item->kind], ">\n");
}

static bool is_topology(wsc_item_kind kind) {
    return kind == WSC_ITEM_SOLID || kind == WSC_ITEM_SHELL || kind == WSC_ITEM_EDGES;
}

void xml_shape(xml_output *out, const wsc_part *part) {
    if (part->item_count == 0) {
        return;
    }
    XML_PUT(out, "\n<ExplicitShapeRepresentation>");
    if (part->uncertainty > 0) {
        XML_DOUBLE(out, "Uncertainty", part->uncertainty);
    }
    const wsc_item **repeats = wsc_reallocate(NULL, part->item_count, sizeof *repeats);
    for (wsc_item_kind kind = WSC_ITEM_SOLID; kind <= WSC_ITEM_POINT; kind++) {
        size_t repeat_count = 0;
        for (const wsc_item *item = part->items; item < part->items + part->item_count; item++) {
            if (item->kind != kind || (!out->geometry && !is_topology(kind))) {
                continue;
            }
            if (xml_is_first(out, wsc_item_entity(item))) {
                write_item(out, item);
            } else {
                repeats[repeat_count++] = item;
            }
        }
        for (size_t i = 0; i < repeat_count; i++) {
            xml_text_element(out, "<", item_names[kind], "Ref ref=\"");
            xml_id_value(out, wsc_item_entity(repeats[i])->id);
            XML_PUT(out, "/>\n");
        }
    }
    free(repeats);
    XML_PUT(out, "</ExplicitShapeRepresentation>");
}

static void write_selected(xml_output *out, wsc_selected selected) {
    const void *entity = selected.entity;
    switch (selected.kind) {
    case WSC_ENTITY_SHELL:
        XML_ELEMENT(out, "SelectedShell", write_shell(out, entity));
        break;
    case WSC_ENTITY_FACE:
        XML_ELEMENT(out, "SelectedFace", write_face(out, entity));
        break;
    case WSC_ENTITY_LOOP:
        XML_ELEMENT(out, "SelectedLoop", write_loop(out, entity));
        break;
    case WSC_ENTITY_EDGE:
        XML_ELEMENT(out, "SelectedEdge", write_edge(out, entity));
        break;
    case WSC_ENTITY_VERTEX:
        XML_ELEMENT(out, "SelectedVertex", write_vertex(out, entity));
        break;
    case WSC_ENTITY_SURFACE:
        XML_ELEMENT(out, "SelectedSurface", xml_surface(out, entity));
        break;
    case WSC_ENTITY_CURVE:
        XML_ELEMENT(out, "SelectedCurve", xml_curve(out, entity));
        break;
    }
    XML_PUT(out, "\n");
}

void xml_selection(xml_output *out, const wsc_part *part) {
    if (part->selection_count == 0) {
        return;
    }
    XML_PUT(out, "\n<Selection>");
    for (wsc_entity_kind kind = WSC_ENTITY_SHELL; kind <= WSC_ENTITY_CURVE; kind++) {
        for (size_t i = 0; i < part->selection_count; i++) {
            if (part->selection[i].kind == kind) {
                write_selected(out, part->selection[i]);
            }
        }
    }
    XML_PUT(out, "</Selection>");
}
