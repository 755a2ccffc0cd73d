#include "adaptor/formats/mesh/mesh_file.h"

#include <string.h>

#include "adaptor/formats/mesh/writers.h"

static const char *const format_names[] = {[WSC_MESH_GLB] = "GLB",
                                           [WSC_MESH_STL] = "STL",
                                           [WSC_MESH_3MF] = "3MF",
                                           [WSC_MESH_OBJ] = "OBJ",
                                           [WSC_MESH_PNG] = "PNG"};

static double text_size(const char *text) {
    return text ? (double)strlen(text) : 0;
}

/* Nodes are expanded, with their names, but the triangles of a part are written once. */
static double glb_size(wsc_scene *scene) {
    double *expanded = WSC_NEW_ARRAY(&scene->arena, double, scene->node_count);
    bool *is_counted = WSC_NEW_ARRAY(&scene->arena, bool, scene->model->entity_count);
    double size = 0;
    for (size_t i = 0; i < scene->node_count; i++) {
        const wsc_scene_node *node = scene->nodes[i];
        const wsc_part *part = node->part;
        expanded[i] = 200 + text_size(part->entity.name) + text_size(part->part_number);
        for (size_t k = 0; k < part->occurrence_count; k++) {
            expanded[i] +=
                expanded[node->children[k]->number] + text_size(part->occurrences[k].entity.name);
        }
        size += 15 * (double)node->own->patch_count;
        if (!is_counted[part->entity.index]) {
            size += 24 * (double)node->own->point_count + 6 * (double)node->own->triangle_count;
        }
        is_counted[part->entity.index] = true;
    }
    return size + expanded[scene->root->number];
}

/* Of the model before it is packed. */
static double xml_size(const wsc_scene *scene) {
    double size = 0;
    for (size_t i = 0; i < scene->node_count; i++) {
        size += 70 * (double)scene->nodes[i]->own->triangle_count +
                100 * (double)scene->nodes[i]->part->occurrence_count;
    }
    return size;
}

static bool fail_for_size(wsc_mesh_format format, size_t limit, wsc_fault *fault) {
    return wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                    "As %s the model would take more than %zu bytes. Ask for a coarser mesh%s, or "
                    "convert the subassemblies one by one.",
                    format_names[format], limit,
                    format == WSC_MESH_3MF ? "" : " or for 3MF, which holds each part once");
}

/* Exact for STL; the others go by the usual length of their lines. */
static bool check_size(wsc_scene *scene, wsc_mesh_format format, size_t maximum, wsc_fault *fault) {
    const wsc_scene_totals *placed = &scene->root->totals;
    const size_t limit =
        format == WSC_MESH_3MF || maximum > WSC_MAX_FILE_SIZE ? WSC_MAX_FILE_SIZE : maximum;
    const double size = format == WSC_MESH_GLB   ? glb_size(scene)
                        : format == WSC_MESH_STL ? 84 + 50 * placed->triangles
                        : format == WSC_MESH_OBJ ? 30 * placed->points + 50 * placed->triangles
                        : format == WSC_MESH_3MF ? xml_size(scene)
                                                 : 0;
    return size <= (double)limit || fail_for_size(format, limit, fault);
}

static bool check_contents(const wsc_scene *scene, wsc_mesh_format format, wsc_fault *fault) {
    const wsc_scene_totals *placed = &scene->root->totals;
    if (placed->triangles > 0 || (format == WSC_MESH_PNG && placed->curve_points > 0)) {
        return true;
    }
    return wsc_fail(fault, WSC_FAULT_NO_EXACT_SHAPE, "The model has no face to put into %s. %s",
                    format_names[format],
                    placed->curve_points > 0 ? "PNG, STEP and IGES hold its curves."
                                             : "RetrievePartData shows what the file holds.");
}

static void warn_of_losses(const wsc_scene *scene, wsc_mesh_format format) {
    const wsc_scene_totals *placed = &scene->root->totals;
    const char *name = format_names[format];
    const wsc_place nowhere = {NULL, 0};
    if (placed->triangles > 0 && placed->curve_points > 0) {
        wsc_warn(scene->model, WSC_WARNING_NOT_CARRIED, nowhere,
                 "Curves that bound no face are left out of the %s.", name);
    }
    if (format != WSC_MESH_STL && format != WSC_MESH_OBJ) {
        return;
    }
    if (scene->palette.count > 1) {
        wsc_warn(scene->model, WSC_WARNING_NOT_CARRIED, nowhere,
                 "%s holds no colours. GLB and 3MF do.", name);
    }
    if (scene->root->part->occurrence_count > 0) {
        wsc_warn(scene->model, WSC_WARNING_NOT_CARRIED, nowhere,
                 "%s holds no assembly tree, so each part is written where it is placed. GLB and "
                 "3MF keep the tree.",
                 name);
    }
}

static bool write_scene(wsc_scene *scene, wsc_mesh_format format, const wsc_picture_plan *picture,
                        wsc_buffer *file, wsc_fault *fault) {
    warn_of_losses(scene, format);
    switch (format) {
    case WSC_MESH_GLB:
        wsc_write_glb(scene, file);
        break;
    case WSC_MESH_STL:
        wsc_write_stl(scene, file);
        break;
    case WSC_MESH_OBJ:
        wsc_write_obj(scene, file);
        break;
    case WSC_MESH_3MF:
        return wsc_write_3mf(scene, file, fault);
    case WSC_MESH_PNG:
        return wsc_write_png(scene, picture, file, fault);
    }
    return true;
}

bool wsc_write_mesh_file(wsc_model *model, wsc_mesh_format format, const wsc_picture_plan *picture,
                         wsc_buffer *file, wsc_fault *fault) {
    wsc_scene scene = {0};
    const bool done = wsc_build_scene(&scene, model, fault) &&
                      check_contents(&scene, format, fault) &&
                      check_size(&scene, format, file->maximum, fault) &&
                      write_scene(&scene, format, picture, file, fault);
    wsc_arena_free(&scene.arena);
    return done && (!file->overflowed || fail_for_size(format, file->maximum, fault));
}
