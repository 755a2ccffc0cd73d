/* What every element of a model starts with. */
#ifndef WSC_GEOMETRY_ENTITY_H
#define WSC_GEOMETRY_ENTITY_H

#include <stdint.h>

typedef struct {
    double red, green, blue, transparency;
} wsc_colour;

typedef struct {
    const char *id;           /* NULL on geometry that is written in place */
    const char *name;         /* UTF-8, or NULL */
    const wsc_colour *colour; /* or NULL */
    uint32_t index;           /* below the model's entity_count, for side tables */
} wsc_entity;

/* The letter codes of ids. */
#define WSC_ID_PART "p"
#define WSC_ID_OCCURRENCE "o"
#define WSC_ID_SOLID "s"
#define WSC_ID_SHELL "sh"
#define WSC_ID_FACE "f"
#define WSC_ID_LOOP "l"
#define WSC_ID_EDGE "e"
#define WSC_ID_VERTEX "v"
#define WSC_ID_CURVE "c"
#define WSC_ID_OUTLINE "oc" /* a B-spline of a recognised profile */
#define WSC_ID_SURFACE "su"
#define WSC_ID_MESH "m"
#define WSC_ID_FEATURE "ft"
#define WSC_ID_BASE_SHAPE "b"
#define WSC_ID_TOLERANCE "t"
#define WSC_ID_DIMENSION "d"
#define WSC_ID_PARAMETER "pt"
#define WSC_ID_DATUM "da"
#define WSC_ID_DATUM_FEATURE "df"
#define WSC_ID_DATUM_TARGET "dt"
#define WSC_ID_FINISH "sf"
#define WSC_ID_NOTE "n"
#define WSC_ID_REFERENCE "r" /* paths, points, axes and lone surfaces */

/* The rest of an id: number, then "_serial" and ".file" unless they are 0. */
typedef struct {
    uint64_t number; /* the entity's own in the source, or that of the nearest one that has one */
    uint32_t serial; /* from 1, where the number is not the entity's own or is already taken */
    uint32_t file;   /* 0 for the first file of an assembly */
} wsc_origin;

#endif
