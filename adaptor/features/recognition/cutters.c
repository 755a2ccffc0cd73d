#include "adaptor/features/recognition/cutters.h"

bool rec_tee_of(rec_figure run, rec_tee *tee) {
    static const double turns[] = {-1, 1, 1, 1, 1, -1};
    const rec_segment *s = run.segments;
    bool all = run.count == 7 && s->type == REC_LINE;
    for (size_t i = 0; all && i < 6; i++) {
        all = s[i + 1].type == REC_LINE &&
              fabs(rec_turn_between(&s[i], &s[i + 1]) - turns[i] * M_PI / 2) < REC_PARALLEL;
    }
    if (!all || !are_same(rec_length(&s[1]), rec_length(&s[5])) ||
        !are_same(rec_length(&s[2]), rec_length(&s[4]))) {
        return false;
    }
    *tee = (rec_tee){vec3_between(s[3].start, s[3].end, 0.5),
                     vec3_unit(vec3_subtract(s[3].end, s[3].start)),
                     rec_length(&s[3]) - 2 * rec_length(&s[1]),
                     rec_length(&s[3]),
                     rec_length(&s[2]),
                     rec_length(&s[2]) + fmax(rec_length(&s[0]), rec_length(&s[6]))};
    return true;
}

bool rec_disc_of(rec_figure run, rec_disc *disc) {
    const rec_segment *first = run.segments;
    const rec_segment *last = first + run.count - 1;
    const rec_segment *floor = NULL;
    *disc = (rec_disc){.rises = {first->type == REC_ARC, last->type == REC_ARC},
                       .radius = first->type == REC_ARC ? first->radius : last->radius};
    bool all = run.count <= 3 && (disc->rises[0] || disc->rises[1]);
    REC_EACH_SEGMENT(segment, run) {
        const bool is_cutter_arc =
            segment->type == REC_ARC && segment->turns_left &&
            are_same(segment->radius, disc->radius) &&
            rec_sweep(segment) < (run.count == 1 ? M_PI : M_PI / 2) + REC_PARALLEL;
        all &=
            (is_cutter_arc || (segment->type == REC_LINE && !floor)) &&
            (segment == last || fabs(rec_turn_between(segment, segment + 1)) < 10 * REC_PARALLEL);
        floor = segment->type == REC_LINE ? segment : floor;
    }
    const rec_curve_point at = floor ? rec_segment_at(floor, 0) : rec_segment_at(first, 0.5);
    disc->start = at.point;
    disc->onward = at.tangent;
    disc->length = floor ? rec_length(floor) : 0;
    return all && (floor || run.count == 1);
}
