/* Gives the shapes of a STEP model to the kernel reader. */
#ifndef WSC_STEP_EXTRACT_HAND_OVER_H
#define WSC_STEP_EXTRACT_HAND_OVER_H

#include "adaptor/formats/step/read/step.h"
#include "adaptor/model/shape_extract.h"

typedef bool (*wsc_extract_reader)(void *context, const wsc_shape_extract *extract,
                                   wsc_fault *fault);

/* Hands over each file's shapes: to be added to the parts, or after the direct reader only to be
 * measured. */
bool wsc_step_hand_over(wsc_step *step, bool add_to_parts, wsc_extract_reader read, void *context,
                        wsc_fault *fault);

#endif
