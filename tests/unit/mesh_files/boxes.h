/* Models of meshed boxes, made without a reader or a mesher. */
#ifndef WSC_TESTS_BOXES_H
#define WSC_TESTS_BOXES_H

#include "adaptor/model/model.h"

/* The first part of a model is its root. */
wsc_part *add_part(wsc_model *model);

/* Its faces are -x, +x, -y, +y, -z, +z. */
wsc_solid *add_box(wsc_model *model, wsc_part *part, wsc_vec3 low, wsc_vec3 high);

wsc_transform moved_by(double x, double y, double z);

#endif
