/* What the representations of one part hold: its shapes, and other representations placed in it. */
#ifndef WSC_STEP_READ_PRODUCT_CONTENTS_H
#define WSC_STEP_READ_PRODUCT_CONTENTS_H

#include "adaptor/formats/step/read/context/reader.h"

typedef struct {
    p21_instance link; /* a MAPPED_ITEM, or a relationship with a transformation */
    p21_instance parent, child;
    bool claimed; /* by a usage */
} step_inclusion;

typedef struct {
    step_reader *reader;
    wsc_part *part;
    p21_instance definition; /* 0 for a representation that no product owns */
    uint32_t walk;           /* the mark of the representations and items that it holds */
    const step_units *units; /* of the first representation, or NULL */
    step_inclusion *inclusions;
    size_t inclusion_count;
    bool has_shape; /* more than coordinate systems */
} step_contents;

/* Of a product definition, or of a representation alone. Its shapes go to the reader's list. */
step_contents step_gather(step_reader *reader, p21_instance holder, wsc_part *part);

/* Adds bodies that only the part's shape aspects hold. Call it after the components are
 * gathered. */
void step_gather_aspects(step_contents *contents);

/* Adds one item that no representation holds. */
void step_gather_item(step_contents *contents, p21_instance item, const step_units *units);

/* A sequence, or a solid that is given by how it is made. */
bool step_is_procedural(const p21_file *file, p21_instance item);

/* Marks the shapes of a stock or a feature volume as reached, so that they are not reported as left
 * out. */
void step_mark_shapes_reached(step_reader *reader, p21_instance subject);

#endif
