#include "adaptor/formats/xml/write/part_writer.h"

#include "adaptor/formats/xml/write/features.h"
#include "adaptor/formats/xml/write/properties.h"
#include "adaptor/formats/xml/write/response.h"
#include "adaptor/formats/xml/write/shape.h"
#include "adaptor/formats/xml/write/tolerances.h"

typedef struct {
    xml_output *out;
    const wsc_model *model;
    wsc_xml_sections sections;
} document;

static void write_part(const document *doc, const wsc_part *part);

static void write_validation(xml_output *out, const wsc_validation *validation) {
    XML_PUT(out, "<ValidationProperties");
    xml_text_element(out, " solid=\"", validation->solid, "\"");
    XML_PUT(out, ">");
    if (validation->has_volume) {
        XML_DOUBLE(out, "DeclaredVolume", validation->volume);
    }
    if (validation->has_area) {
        XML_DOUBLE(out, "DeclaredArea", validation->area);
    }
    if (validation->has_centroid) {
        XML_XYZ(out, "DeclaredCentroid", validation->centroid);
    }
    XML_PUT(out, "</ValidationProperties>");
}

static void write_transform(xml_output *out, const wsc_transform *transform) {
    if (wsc_transform_is_rigid(transform)) {
        const wsc_placement placement = {transform->origin, transform->z, transform->x};
        XML_ELEMENT(out, "Placement", xml_placement(out, &placement));
        return;
    }
    XML_PUT(out, "<Transformation>");
    XML_XYZ(out, "LocalOrigin", transform->origin);
    XML_XYZ(out, "Axis1", transform->x);
    XML_XYZ(out, "Axis2", transform->y);
    XML_XYZ(out, "Axis3", transform->z);
    XML_DOUBLE(out, "Scale", transform->scale);
    XML_PUT(out, "</Transformation>");
}

static void write_occurrence(const document *doc, const wsc_occurrence *occurrence) {
    xml_output *out = doc->out;
    XML_PUT(out, "\n");
    XML_START(out, "Occurrence", &occurrence->entity);
    XML_PUT(out, ">");
    XML_TEXT(out, "Name", occurrence->entity.name ? occurrence->entity.name : "");
    xml_colour(out, occurrence->entity.colour);
    write_transform(out, &occurrence->transform);
    write_part(doc, occurrence->part);
    if (occurrence->validation) {
        write_validation(out, occurrence->validation);
    }
    XML_PUT(out, "</Occurrence>");
}

static void write_mesh(xml_output *out, const wsc_mesh *mesh) {
    XML_PUT(out, "\n");
    if (mesh->face) {
        xml_text_element(out, "<FaceMesh face=\"", mesh->face, "\"");
    } else {
        XML_START(out, "FaceMesh", &mesh->entity);
    }
    XML_PUT(out, " exact=\"false\"");
    xml_text_element(out, " body=\"", mesh->body, "\"");
    if (mesh->supplemental) {
        XML_PUT(out, " supplemental=\"true\"");
    }
    xml_item_head(out, &mesh->entity);
    XML_ELEMENT(out, "Coordinates", xml_doubles(out, mesh->points, 3 * mesh->point_count));
    if (mesh->normal_count > 0) {
        XML_ELEMENT(out, "Normals", xml_doubles(out, mesh->normals, 3 * mesh->normal_count));
    }
    XML_PUT(out, "<Triangles>");
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++) {
        if (i > 0) {
            XML_PUT(out, " ");
        }
        xml_count(out, mesh->triangles[i / 3].corners[i % 3]);
    }
    XML_PUT(out, "</Triangles></FaceMesh>");
}

static void write_part(const document *doc, const wsc_part *part) {
    xml_output *out = doc->out;
    const wsc_model *model = doc->model;
    const bool is_root = part == model->root;
    if (!xml_is_first(out, &part->entity)) {
        XML_REFERENCE(out, "Part", &part->entity);
        return;
    }
    XML_START(out, "Part", &part->entity);
    is_root ? XML_PUT(out, XML_NAMESPACE ">") : XML_PUT(out, ">");
    XML_TEXT(out, "Name", part->entity.name ? part->entity.name : "");
    XML_TEXT(out, "PartNumber", part->part_number);
    XML_TEXT(out, "Revision", part->revision);
    XML_TEXT(out, "Description", part->description);
    XML_TEXT(out, "Material", part->material);
    xml_colour(out, part->entity.colour);
    if (is_root && model->source.format != WSC_FORMAT_NONE) {
        xml_source(out, &model->source);
    }
    if (doc->sections.shape) {
        xml_shape(out, part);
        xml_selection(out, part);
    }
    if (part->procedure) {
        xml_procedure(out, part->procedure);
    }
    if (part->tolerances) {
        xml_tolerances(out, part->tolerances);
    }
    for (size_t i = 0; i < part->occurrence_count; i++) {
        write_occurrence(doc, &part->occurrences[i]);
    }
    for (size_t i = 0; i < part->validation_count; i++) {
        write_validation(out, &part->validations[i]);
    }
    if (is_root && model->properties) {
        XML_ELEMENT(out, "Properties", xml_properties(out, model->properties));
    }
    const bool with_meshes = doc->sections.meshes || (doc->sections.shape && out->geometry);
    for (size_t i = 0; with_meshes && i < part->mesh_count; i++) {
        write_mesh(out, &part->meshes[i]);
    }
    for (size_t i = 0; i < part->polyline_count; i++) {
        const wsc_edge_polyline *line = &part->polylines[i];
        xml_text_element(out, "\n<EdgePolyline edge=\"", line->edge, "\">");
        XML_ELEMENT(out, "Coordinates", xml_doubles(out, line->points, 3 * line->point_count));
        XML_PUT(out, "</EdgePolyline>");
    }
    if (is_root) {
        xml_warnings(out, model);
    }
    XML_PUT(out, "</Part>");
}

bool wsc_xml_write_part(const wsc_model *model, wsc_xml_sections sections, wsc_sink sink) {
    const document doc = {xml_open(sink, model->entity_count), model, sections};
    doc.out->geometry = !sections.topology_only;
    write_part(&doc, model->root);
    return xml_close(doc.out);
}
