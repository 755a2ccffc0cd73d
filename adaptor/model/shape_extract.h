/* What the kernel is shown of a STEP file: clean Part 21 text with only the shapes, their geometry
 * and their units. Product structure, names, colours and external references are read in
 * formats/step/read, so they are the same for both readers, and the kernel never sees a file name
 * to follow. */
#ifndef WSC_MODEL_SHAPE_EXTRACT_H
#define WSC_MODEL_SHAPE_EXTRACT_H

#include "adaptor/model/model.h"

typedef struct {
    wsc_part *part;
    /* Instance names in the extract: a SHAPE_REPRESENTATION, with the units, and its only item.
     * That is a solid, a surface or wireframe model, a face, or a GEOMETRIC_SET of one element. */
    uint32_t representation, item;
    bool supplemental; /* not kept for measuring or writing */
    bool add_to_part;  /* false if the part's items already hold it */
} wsc_extracted_shape;

/* What the source file says of one instance. The name and the colour live in the model. */
typedef struct {
    wsc_origin origin;
    const char *name;
    const wsc_colour *colour;
} wsc_source_entity;

typedef struct {
    const char *text;
    size_t size;
    const wsc_extracted_shape *shapes; /* an item may stand in several, for several parts */
    size_t shape_count;
    /* Takes an instance name in the extract. For the GEOMETRIC_SET around one element it answers
     * for the element. */
    wsc_source_entity (*look_up)(void *context, uint32_t instance);
    void *context;
} wsc_shape_extract;

#endif
