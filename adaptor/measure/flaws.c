#include "adaptor/measure/flaws.h"

static void warn_of(wsc_model *model, wsc_flaw_kind kind, const wsc_flaw *flaw) {
    const wsc_place place = {flaw->id, 0};
    switch (kind) {
    case WSC_FLAW_FACE_OVERRULED:
        wsc_warn(model, WSC_WARNING_SHAPE_REPAIRED, place,
                 "The direction of a face, or of its loops or edges, contradicts the rest of its "
                 "shell. It is measured as its neighbours imply.");
        break;
    case WSC_FLAW_INSIDE_OUT:
        wsc_warn(model, WSC_WARNING_SHAPE_REPAIRED, place,
                 "A shell of a solid is inside out. It is measured as if its faces pointed out of "
                 "the material.");
        break;
    case WSC_FLAW_VOID_OUTSIDE:
        wsc_warn(
            model, WSC_WARNING_SHAPE_REPAIRED, place,
            "A void lies outside its solid. It is measured and counted as a solid of its own.");
        break;
    case WSC_FLAW_UNSHARED_EDGE:
        wsc_warn(model, WSC_WARNING_SHAPE_REPAIRED, place,
                 "Faces of a solid do not share their edges, which are up to %.2g mm apart. It is "
                 "measured as if they were joined halfway.",
                 flaw->size < WSC_LENGTH_RESOLUTION ? 0 : flaw->size);
        break;
    case WSC_FLAW_EDGE_GAP:
    case WSC_FLAW_VERTEX_GAP:
        wsc_warn(model, WSC_WARNING_GAP_TOLERATED, place,
                 "%s by about %.2g mm, the widest gap in its shape. Measures near it are no more "
                 "exact than that.",
                 kind == WSC_FLAW_EDGE_GAP ? "An edge misses one of its faces"
                                           : "A vertex misses its edges or faces",
                 flaw->size);
        break;
    case WSC_FLAW_ROUGH_FACE:
        wsc_warn(model, WSC_WARNING_NOT_EXACT, place,
                 "A face is so rough that its measures may be off by a relative %.1g.", flaw->size);
        break;
    case WSC_FLAW_HOLE:
        wsc_warn(
            model, WSC_WARNING_SHAPE_INVALID, place,
            "The faces of a solid leave a small hole. It is measured as if a cap closed that.");
        break;
    case WSC_FLAW_OPEN:
        wsc_warn(
            model, WSC_WARNING_SHAPE_INVALID, place,
            "The faces of a solid do not close, so it counts as an open shell, with no volume. "
            "With flat caps on its holes it would have %.6g mm3; HealPart closes them properly.",
            flaw->size);
        break;
    case WSC_FLAW_NO_VOLUME:
        wsc_warn(model, WSC_WARNING_SHAPE_INVALID, place,
                 "The faces of a solid enclose no volume.");
        break;
    case WSC_FLAW_FACE_UNMEASURED:
        wsc_warn(
            model, WSC_WARNING_SHAPE_INVALID, place,
            "A face cannot be measured, and is left out, so that Properties cannot be trusted. %s",
            flaw->reason);
        break;
    case WSC_FLAW_LOOP_OPEN:
        wsc_warn(model, WSC_WARNING_SHAPE_INVALID, place,
                 "The boundary of a face is open, or off its surface, by %.2g mm. Measures that "
                 "include it cannot be trusted.",
                 flaw->size);
        break;
    case WSC_FLAW_LOOP_CROSSED:
        wsc_warn(model, WSC_WARNING_SHAPE_INVALID, place,
                 "The boundary of a face crosses itself. Measures that include the face cannot be "
                 "trusted.");
        break;
    default:
        wsc_warn(model, WSC_WARNING_SHAPE_INVALID, place,
                 "The faces of a solid do not close, or cannot all point the same way. Its volume, "
                 "centroid and inertia cannot be trusted.");
    }
}

static wsc_flaw_kind wider_gap(const wsc_flaw *flaws) {
    return flaws[WSC_FLAW_VERTEX_GAP].size > 1.01 * flaws[WSC_FLAW_EDGE_GAP].size
               ? WSC_FLAW_VERTEX_GAP
               : WSC_FLAW_EDGE_GAP;
}

/* The kernel reader has reported the widest gap of a STEP file itself. */
static void warn_of_gap(wsc_model *model, const wsc_flaw *flaws) {
    const wsc_flaw_kind kind = wider_gap(flaws);
    if (flaws[kind].count > 0 &&
        (model->source.reader != WSC_READER_KERNEL || model->source.format != WSC_FORMAT_STEP)) {
        warn_of(model, kind, &flaws[kind]);
    }
}

void wsc_warn_of_flaws(wsc_model *model, const wsc_item_measures *measures) {
    const wsc_flaw *flaws = measures->flaws;
    for (wsc_flaw_kind kind = 0; kind < WSC_FLAW_COUNT; kind++) {
        if (kind == WSC_FLAW_EDGE_GAP) {
            warn_of_gap(model, flaws);
        } else if (kind != WSC_FLAW_VERTEX_GAP && flaws[kind].count > 0) {
            warn_of(model, kind, &flaws[kind]);
        }
    }
}

void wsc_warn_of_turns_and_gap(wsc_model *model, const wsc_flaw *flaws) {
    for (wsc_flaw_kind kind = WSC_FLAW_FACE_OVERRULED; kind <= WSC_FLAW_VOID_OUTSIDE; kind++) {
        if (flaws[kind].count > 0) {
            wsc_warn(
                model, WSC_WARNING_SHAPE_REPAIRED, (wsc_place){flaws[kind].id, 0},
                "Wrong orientations in a shape were repaired before it was meshed or converted.");
        }
    }
    warn_of_gap(model, flaws);
}

void wsc_warn_of_repair(wsc_model *model, const wsc_item_measures *as_written) {
    const wsc_flaw *flaw = &as_written->flaws[WSC_FLAW_FACE_UNMEASURED];
    while (flaw->count == 0 && flaw < &as_written->flaws[WSC_FLAW_COUNT - 1]) {
        flaw++;
    }
    wsc_warn(model, WSC_WARNING_SHAPE_REPAIRED, (wsc_place){flaw->id, 0},
             "A shape cannot be measured as it is written, so Properties are those of a repaired "
             "copy. %s",
             flaw->reason ? flaw->reason
                          : "Its loops cross themselves, or its loops or its faces do not close.");
}
