/* Triangles that approximate a face, and points along an edge. */
#ifndef WSC_MODEL_MESH_H
#define WSC_MODEL_MESH_H

#include <stdbool.h>
#include <stddef.h>

#include "adaptor/geometry/entity.h"
#include "adaptor/geometry/vector.h"

typedef struct {
    uint32_t corners[3];
} wsc_triangle;

typedef struct {
    wsc_entity entity; /* set only for a mesh that comes from the file */
    const char *face;  /* the id of the exact face that it was made from, or NULL */
    const char *body;  /* the id of the tessellated solid or shell, or NULL */
    bool supplemental;
    double *points; /* x y z each */
    size_t point_count;
    double *normals;
    size_t normal_count; /* 0, 1 or point_count */
    wsc_triangle *triangles;
    size_t triangle_count;
} wsc_mesh;

typedef struct {
    const char *edge; /* the id of an edge, or of a Path that is a bare curve */
    double *points;
    size_t point_count;
} wsc_edge_polyline;

typedef enum {
    WSC_MESH_MEDIUM,
    WSC_MESH_COARSE,
    WSC_MESH_FINE
} wsc_mesh_fineness;

typedef struct {
    wsc_mesh_fineness fineness;
    double deflection; /* 0 leaves it to the fineness and each part's size */
} wsc_mesh_plan;

typedef enum {
    WSC_MESH_GLB,
    WSC_MESH_STL,
    WSC_MESH_3MF,
    WSC_MESH_OBJ,
    WSC_MESH_PNG
} wsc_mesh_format;

enum {
    WSC_LARGEST_PICTURE = 4096 /* pixels a side */
};

/* An orthographic view that the model fills. */
typedef struct {
    unsigned width, height;
    wsc_vec3 toward_eye, up; /* of any length, and not parallel */
    bool is_transparent;     /* the background; else it is white */
} wsc_picture_plan;

#endif
