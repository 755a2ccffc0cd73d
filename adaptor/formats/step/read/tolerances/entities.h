/* From an instance of the file to what the model has for it, whichever reader made that. */
#ifndef WSC_STEP_READ_TOLERANCES_ENTITIES_H
#define WSC_STEP_READ_TOLERANCES_ENTITIES_H

#include "adaptor/formats/step/read/context/reader.h"

/* The kernel may have split a face or an edge into several. */
typedef struct step_piece {
    wsc_target target;
    struct step_piece *next;
} step_piece;

typedef struct {
    step_reader *reader;
    step_piece **pieces; /* by instance; NULL until the first look-up */
} step_entities;

const step_piece *step_pieces_of(step_entities *entities, p21_instance instance);

/* Makes supplemental geometry of a point, an axis, a curve or a surface that no shape holds. */
const step_piece *step_add_supplemental_item(step_entities *entities, wsc_part *part,
                                             p21_instance item, p21_instance representation);

#endif
