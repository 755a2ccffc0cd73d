#include "adaptor/features/recognition/cutters.h"

bool rec_tee_of(rec_figure run, rec_tee *tee) {
    static const double turns[] = {-1, 1, 1, 1, 1, -1};
    const rec_stroke *s = run.strokes;
    bool all = run.count == 7 && s->course == REC_LINE;
    for (size_t i = 0; all && i < 6; i++) {
        all = s[i + 1].course == REC_LINE &&
              fabs(rec_turn_between(&s[i], &s[i + 1]) - turns[i] * M_PI / 2) < REC_PARALLEL;
    }
    if (!all || !are_same(rec_length(&s[1]), rec_length(&s[5])) ||
        !are_same(rec_length(&s[2]), rec_length(&s[4]))) {
        return false;
    }
    *tee = (rec_tee){wsc_vec3_between(s[3].start, s[3].end, 0.5),
                     unit(minus(s[3].end, s[3].start)),
                     rec_length(&s[3]) - 2 * rec_length(&s[1]),
                     rec_length(&s[3]),
                     rec_length(&s[2]),
                     rec_length(&s[2]) + fmax(rec_length(&s[0]), rec_length(&s[6]))};
    return true;
}

bool rec_disc_of(rec_figure run, rec_disc *disc) {
    const rec_stroke *first = run.strokes;
    const rec_stroke *last = first + run.count - 1;
    const rec_stroke *floor = NULL;
    *disc = (rec_disc){.rises = {first->course == REC_ARC, last->course == REC_ARC},
                       .radius = first->course == REC_ARC ? first->radius : last->radius};
    bool all = run.count <= 3 && (disc->rises[0] || disc->rises[1]);
    REC_EACH_STROKE(stroke, run) {
        const bool is_rim = stroke->course == REC_ARC && stroke->turns_left &&
                            are_same(stroke->radius, disc->radius) &&
                            rec_sweep(stroke) < (run.count == 1 ? M_PI : M_PI / 2) + REC_PARALLEL;
        all &= (is_rim || (stroke->course == REC_LINE && !floor)) &&
               (stroke == last || fabs(rec_turn_between(stroke, stroke + 1)) < 10 * REC_PARALLEL);
        floor = stroke->course == REC_LINE ? stroke : floor;
    }
    const rec_foot at = floor ? rec_stroke_at(floor, 0) : rec_stroke_at(first, 0.5);
    disc->start = at.point;
    disc->onward = at.tangent;
    disc->length = floor ? rec_length(floor) : 0;
    return all && (floor || run.count == 1);
}
