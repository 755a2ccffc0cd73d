#include "tests/unit/mesh_files/boxes.h"

static void name(wsc_model *model, wsc_entity *entity, const char *code) {
    entity->id = wsc_model_id(model, code, (wsc_origin){entity->index + 1, 0, 0});
}

wsc_part *add_part(wsc_model *model) {
    wsc_part *part = WSC_NEW_ENTITY(model, wsc_part);
    name(model, &part->entity, WSC_ID_PART);
    model->root = model->root ? model->root : part;
    return part;
}

static wsc_mesh side_of(wsc_arena *arena, const wsc_vec3 ends[2], int axis, int level) {
    wsc_mesh mesh = {.points = WSC_NEW_ARRAY(arena, double, 12),
                     .point_count = 4,
                     .normals = WSC_NEW_ARRAY(arena, double, 3),
                     .normal_count = 1,
                     .triangles = WSC_NEW_ARRAY(arena, wsc_triangle, 2),
                     .triangle_count = 2};
    mesh.normals[axis] = level ? 1 : -1;
    mesh.triangles[0] = level ? (wsc_triangle){{0, 1, 3}} : (wsc_triangle){{0, 3, 1}};
    mesh.triangles[1] = level ? (wsc_triangle){{0, 3, 2}} : (wsc_triangle){{0, 2, 3}};
    for (size_t corner = 0; corner < 4; corner++) {
        size_t end[3];
        end[axis] = (size_t)level;
        end[(axis + 1) % 3] = corner % 2;
        end[(axis + 2) % 3] = corner / 2;
        mesh.points[3 * corner] = ends[end[0]].x;
        mesh.points[3 * corner + 1] = ends[end[1]].y;
        mesh.points[3 * corner + 2] = ends[end[2]].z;
    }
    return mesh;
}

wsc_solid *add_box(wsc_model *model, wsc_part *part, wsc_vec3 low, wsc_vec3 high) {
    wsc_shell *shell = WSC_NEW_ENTITY(model, wsc_shell);
    for (int side = 0; side < 6; side++) {
        wsc_face *face = WSC_NEW_ENTITY(model, wsc_face);
        name(model, &face->entity, WSC_ID_FACE);
        *WSC_APPEND(&model->arena, shell->faces, shell->face_count) =
            (wsc_oriented_face){face, true};
        wsc_mesh mesh = side_of(&model->arena, (const wsc_vec3[]){low, high}, side / 2, side % 2);
        mesh.face = face->entity.id;
        *WSC_APPEND(&model->arena, part->meshes, part->mesh_count) = mesh;
    }
    wsc_solid *solid = WSC_NEW_ENTITY(model, wsc_solid);
    name(model, &solid->entity, WSC_ID_SOLID);
    solid->outer = (wsc_oriented_shell){shell, true};
    wsc_part_add_item(model, part, WSC_ITEM_SOLID)->solid = solid;
    return solid;
}

wsc_transform moved_by(double x, double y, double z) {
    wsc_transform transform = wsc_transform_identity();
    transform.origin = vec3(x, y, z);
    return transform;
}
