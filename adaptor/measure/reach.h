/* The box of an assembly. Each part is measured once, in all the directions that the axes have for
 * it at its occurrences. */
#ifndef WSC_MEASURE_REACH_H
#define WSC_MEASURE_REACH_H

#include "adaptor/measure/extent.h"
#include "base/table.h"

typedef struct {
    wsc_arena *arena;
    const wsc_part *root;
    wsc_table parts, questions;
    bool is_asking, is_of_faces;
    bool is_estimated; /* there were too many directions, and the box may be larger than needed */
} wsc_reach;

/* Lists the directions of each part that is placed below the root. */
wsc_reach wsc_start_reach(wsc_arena *arena, const wsc_part *root);

wsc_extent wsc_extent_of(wsc_reach *reach, const wsc_part *part, bool of_faces);

/* Once every part has extended its extent. */
wsc_box wsc_finish_reach(wsc_reach *reach, bool of_faces);

#endif
