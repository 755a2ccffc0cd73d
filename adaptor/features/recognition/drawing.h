/* A figure as the exact curves of an Outline. */
#ifndef WSC_FEATURES_RECOGNITION_DRAWING_H
#define WSC_FEATURES_RECOGNITION_DRAWING_H

#include "adaptor/features/recognition/body.h"

bool rec_can_draw(const rec_segment *segment, const wsc_transform *frame);

/* `from` is the figure's frame, and `to` the component's. Their z axes are parallel. */
void rec_draw(const rec_body *body, rec_figure figure, const wsc_transform *from,
              const wsc_transform *to, wsc_component *component);

#endif
