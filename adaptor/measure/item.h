/* The mass properties of one item of a part, and what was wrong with it. */
#ifndef WSC_MEASURE_ITEM_H
#define WSC_MEASURE_ITEM_H

#include "adaptor/measure/extent.h"
#include "adaptor/measure/moments.h"

typedef enum {
    /* The measures are right in spite of these. */
    WSC_FLAW_FACE_OVERRULED,
    WSC_FLAW_INSIDE_OUT,
    WSC_FLAW_VOID_OUTSIDE,
    WSC_FLAW_UNSHARED_EDGE,
    WSC_FLAW_EDGE_GAP,
    WSC_FLAW_VERTEX_GAP,
    /* These put them in doubt. */
    WSC_FLAW_ROUGH_FACE,
    WSC_FLAW_HOLE, /* a small one, which is capped */
    WSC_FLAW_OPEN, /* its size is the volume that caps would give */
    WSC_FLAW_NO_VOLUME,
    /* A repair may mend these. */
    WSC_FLAW_FACE_UNMEASURED,
    WSC_FLAW_LOOP_OPEN,
    WSC_FLAW_LOOP_CROSSED,
    WSC_FLAW_NOT_CLOSED,
    WSC_FLAW_COUNT
} wsc_flaw_kind;

typedef struct {
    size_t count;
    const char *id;     /* of the worst, or the first */
    double size;        /* of a gap in millimetres, or of a relative error */
    const char *reason; /* why a face is unmeasured */
} wsc_flaw;

typedef struct {
    wsc_moments volume, area, length; /* the length is that of a path */
    uint64_t solids, faces;
    wsc_flaw flaws[WSC_FLAW_COUNT];
} wsc_item_measures;

void wsc_note_flaw(wsc_flaw *flaw, const char *id, double size);

/* `flaws` is by kind, and the shell's faces have their domains. */
void wsc_note_gaps(wsc_flaw *flaws, const wsc_brep_shell *shell, double usual_gap);

static inline double wsc_usual_gap_of(double uncertainty) {
    return wsc_max(WSC_USUAL_GAP, 2 * uncertainty);
}

/* Gaps up to `usual_gap` are no flaws. The extent may have no directions. */
wsc_item_measures wsc_measure_item(const wsc_item *item, double usual_gap,
                                   const wsc_extent *extent);

/* The faces as their flags and loops have them: none is overruled or turned, and no gap is closed.
 * Gives the area, the flaws of single faces and edges, and the volume with its sign, which means
 * something only if the faces close; no centres or second moments. */
wsc_item_measures wsc_measure_as_written(wsc_shell *faces);

/* Measures a brep that has shells, and leaves it as it was understood: the faces have their domains
 * and point out of the material, and a shell is a void only if it lies in the solid. */
wsc_item_measures wsc_measure_brep(wsc_arena *arena, const wsc_brep *brep, double usual_gap);

bool wsc_needs_repair(const wsc_item_measures *measures);

#endif
