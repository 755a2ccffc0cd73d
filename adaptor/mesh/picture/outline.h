/* The triangle sides of a body that a picture draws as lines. They are found in the mesh, so a
 * body that the file has only as triangles gets them too. */
#ifndef WSC_PICTURE_OUTLINE_H
#define WSC_PICTURE_OUTLINE_H

#include "adaptor/mesh/picture/bodies.h"

typedef enum {
    WSC_SIDE_SHARP,   /* a crease or a free boundary */
    WSC_SIDE_TANGENT, /* between two faces that meet smoothly */
    WSC_SIDE_INNER    /* within a curved face; drawn only where it is a silhouette */
} wsc_side_kind;

typedef struct {
    uint32_t ends[2], triangles[2];
    float face_size; /* of the smaller face at the side */
    wsc_side_kind kind;
} wsc_outline_side;

typedef struct {
    const wsc_vec3 *points;
    const wsc_vec3 *normals; /* of the triangles */
    wsc_outline_side *sides;
    size_t side_count;
} wsc_outline;

wsc_outline wsc_find_outline(const wsc_body *body, wsc_arena *arena);

static inline bool wsc_is_silhouette(const wsc_outline *outline, const wsc_outline_side *side,
                                     wsc_vec3 toward_eye) {
    return (vec3_dot(outline->normals[side->triangles[0]], toward_eye) > 0) !=
           (vec3_dot(outline->normals[side->triangles[1]], toward_eye) > 0);
}

#endif
