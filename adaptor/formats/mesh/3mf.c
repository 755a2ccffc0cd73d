/* 3MF, core specification only: a mesh object for each body, and components for the assembly. */
#include <stdio.h>

#include "adaptor/formats/mesh/numbers.h"
#include "adaptor/formats/mesh/writers.h"
#include "adaptor/formats/zip.h"
#include "adaptor/mesh/picture/welding.h"
#include "base/markup.h"

#define XML_DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
#define MODEL_PATH "3D/3dmodel.model"

static const char content_types[] = XML_DECLARATION
    "<Types xmlns=\"http://schemas.openxmlformats.org/package/2006/content-types\">"
    "<Default Extension=\"rels\" "
    "ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
    "<Default Extension=\"model\" "
    "ContentType=\"application/vnd.ms-package.3dmanufacturing-3dmodel+xml\"/></Types>\n";

static const char relationships[] = XML_DECLARATION
    "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
    "<Relationship Id=\"model\" Target=\"/" MODEL_PATH "\" "
    "Type=\"http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel\"/></Relationships>\n";

enum {
    MATERIALS_ID = 1
};

typedef struct {
    wsc_scene *scene;
    wsc_buffer *xml;
    size_t last_id;
    size_t *object_ids; /* by node number */
} model_writer;

static void put_attribute(wsc_buffer *xml, const char *opening, const char *text) {
    if (text) {
        wsc_buffer_append_text(xml, opening);
        wsc_markup_text(xml, text, strlen(text));
        wsc_buffer_append_text(xml, "\"");
    }
}

static unsigned byte_of(double fraction) {
    return (unsigned)lround(255 * fraction);
}

static void put_materials(wsc_buffer *xml, const wsc_palette *palette) {
    wsc_put_count(xml, "<basematerials id=\"", MATERIALS_ID);
    wsc_buffer_append_text(xml, "\">\n");
    for (const wsc_colour *colour = palette->colours; colour < palette->colours + palette->count;
         colour++) {
        char code[sizeof "#RRGGBBAA"];
        snprintf(code, sizeof code, "#%02X%02X%02X%02X", byte_of(colour->red),
                 byte_of(colour->green), byte_of(colour->blue), byte_of(1 - colour->transparency));
        put_attribute(xml, "<base name=\"", colour == palette->colours ? "no colour" : code);
        put_attribute(xml, " displaycolor=\"", code);
        wsc_buffer_append_text(xml, "/>\n");
    }
    wsc_buffer_append_text(xml, "</basematerials>\n");
}

static void open_object(model_writer *self, const char *name, const char *part_number) {
    wsc_put_count(self->xml, "<object id=\"", ++self->last_id);
    put_attribute(self->xml, "\" name=\"", name);
    put_attribute(self->xml, " partnumber=\"", part_number);
}

static bool has_triangles(const wsc_welded *mesh) {
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        if (!wsc_is_collapsed(mesh->triangles[i])) {
            return true;
        }
    }
    return false;
}

static void put_triangles(wsc_buffer *xml, const wsc_scene_node *node, const wsc_body *body,
                          const wsc_triangle *triangle) {
    for (const wsc_patch *patch = body->patches; patch < body->patches + body->patch_count;
         patch++) {
        for (size_t i = 0; i < patch->mesh->triangle_count; i++, triangle++) {
            if (wsc_is_collapsed(*triangle)) {
                continue;
            }
            wsc_put_count(xml, "<triangle v1=\"", triangle->corners[0]);
            wsc_put_count(xml, "\" v2=\"", triangle->corners[1]);
            wsc_put_count(xml, "\" v3=\"", triangle->corners[2]);
            if (wsc_colour_in(node, patch) != wsc_colour_in(node, body->patches)) {
                wsc_put_count(xml, "\" pid=\"", MATERIALS_ID);
                wsc_put_count(xml, "\" p1=\"", wsc_colour_in(node, patch));
            }
            wsc_buffer_append_text(xml, "\"/>\n");
        }
    }
}

static void put_mesh(wsc_buffer *xml, const wsc_scene_node *node, const wsc_body *body,
                     const wsc_welded *mesh) {
    wsc_buffer_append_text(xml, "><mesh><vertices>\n");
    for (size_t i = 0; i < mesh->point_count; i++) {
        wsc_put_number(xml, "<vertex x=\"", mesh->points[i].x);
        wsc_put_number(xml, "\" y=\"", mesh->points[i].y);
        wsc_put_number(xml, "\" z=\"", mesh->points[i].z);
        wsc_buffer_append_text(xml, "\"/>\n");
    }
    wsc_buffer_append_text(xml, "</vertices><triangles>\n");
    put_triangles(xml, node, body, mesh->triangles);
    wsc_buffer_append_text(xml, "</triangles></mesh></object>\n");
}

static void put_body(model_writer *self, const wsc_scene_node *node, const wsc_body *body) {
    wsc_arena scratch = {0};
    const wsc_welded mesh = wsc_weld(body, &scratch);
    const wsc_side_pairs sides = wsc_pair_sides(&mesh, &scratch);
    const wsc_place place = {body->id ? body->id : node->part->entity.id, 0};
    if (!has_triangles(&mesh)) {
        wsc_warn(self->scene->model, WSC_WARNING_ENTITY_SKIPPED, place,
                 "A body is left out, because none of its triangles has an area.");
    } else {
        if (!sides.is_closed || sides.is_branched) {
            wsc_warn(
                self->scene->model, WSC_WARNING_SHAPE_INVALID, place,
                "The mesh of a body is open or touches itself, and may not print. DiagnosePart "
                "shows where, and HealPart sews faces into solids.");
        }
        open_object(self, wsc_body_name(node, body), node->part->part_number);
        /* Slicers mend a solid's cracks, but would pass over a "surface". */
        put_attribute(self->xml, " type=\"",
                      body->is_solid || sides.is_closed ? "model" : "surface");
        if (self->scene->palette.count > 1) {
            wsc_put_count(self->xml, " pid=\"", MATERIALS_ID);
            wsc_put_count(self->xml, "\" pindex=\"", wsc_colour_in(node, body->patches));
            wsc_buffer_append_text(self->xml, "\"");
        }
        put_mesh(self->xml, node, body, &mesh);
    }
    wsc_arena_free(&scratch);
}

static void put_component(wsc_buffer *xml, size_t id, const wsc_transform *transform) {
    wsc_put_count(xml, "<component objectid=\"", id);
    if (transform) {
        wsc_put_vector(xml, "\" transform=\"", vec3_scale(transform->x, transform->scale));
        wsc_put_vector(xml, " ", vec3_scale(transform->y, transform->scale));
        wsc_put_vector(xml, " ", vec3_scale(transform->z, transform->scale));
        wsc_put_vector(xml, " ", transform->origin);
    }
    wsc_buffer_append_text(xml, "\"/>\n");
}

/* Returns the id of the node's object, or 0 if the node holds nothing. */
static size_t put_node(model_writer *self, const wsc_scene_node *node) {
    const size_t first_body = self->last_id + 1;
    for (size_t i = 0; i < node->own->body_count; i++) {
        put_body(self, node, &node->own->bodies[i]);
    }
    const size_t body_count = self->last_id + 1 - first_body;
    bool has_children = false;
    for (size_t i = 0; i < node->part->occurrence_count; i++) {
        has_children |= self->object_ids[node->children[i]->number] != 0;
    }
    if (!has_children && body_count <= 1) {
        return body_count == 1 ? first_body : 0;
    }
    open_object(self, wsc_node_name(node), node->part->part_number);
    wsc_buffer_append_text(self->xml, "><components>\n");
    for (size_t i = 0; i < body_count; i++) {
        put_component(self->xml, first_body + i, NULL);
    }
    for (size_t i = 0; i < node->part->occurrence_count; i++) {
        const size_t id = self->object_ids[node->children[i]->number];
        if (id != 0) {
            put_component(self->xml, id, &node->part->occurrences[i].transform);
        }
    }
    wsc_buffer_append_text(self->xml, "</components></object>\n");
    return self->last_id;
}

/* False if there is no object to build. */
static bool put_model(wsc_scene *scene, wsc_buffer *xml) {
    model_writer self = {scene, xml, MATERIALS_ID,
                         WSC_NEW_ARRAY(&scene->arena, size_t, scene->node_count)};
    wsc_buffer_append_text(xml, XML_DECLARATION
                           "<model unit=\"millimeter\" "
                           "xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\">\n"
                           "<metadata name=\"Application\">WSC</metadata>\n<resources>\n");
    if (scene->palette.count > 1) {
        put_materials(xml, &scene->palette);
    }
    for (size_t i = 0; i < scene->node_count; i++) {
        self.object_ids[i] = put_node(&self, scene->nodes[i]);
    }
    const size_t root_id = self.object_ids[scene->root->number];
    wsc_put_count(xml, "</resources>\n<build><item objectid=\"", root_id);
    wsc_buffer_append_text(xml, "\"/></build>\n</model>\n");
    return root_id != 0;
}

bool wsc_write_3mf(wsc_scene *scene, wsc_buffer *file, wsc_fault *fault) {
    const wsc_buffer empty = {.maximum = WSC_MAX_FILE_SIZE};
    wsc_named_file entries[] = {
        {"[Content_Types].xml", empty}, {"_rels/.rels", empty}, {MODEL_PATH, empty}};
    const size_t count = sizeof entries / sizeof *entries;
    wsc_buffer_append_text(&entries[0].contents, content_types);
    wsc_buffer_append_text(&entries[1].contents, relationships);
    bool done = put_model(scene, &entries[2].contents) ||
                wsc_fail(fault, WSC_FAULT_NO_EXACT_SHAPE, "No triangle of the model has an area.");
    file->overflowed |= entries[2].contents.overflowed;
    done = done && (file->overflowed || wsc_pack_document(entries, count, file, fault));
    for (size_t i = 0; i < count; i++) {
        wsc_buffer_free(&entries[i].contents);
    }
    return done;
}
