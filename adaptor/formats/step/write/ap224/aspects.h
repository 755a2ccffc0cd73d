/* Shape aspects, and the links between them. */
#ifndef WSC_STEP_WRITE_AP224_ASPECTS_H
#define WSC_STEP_WRITE_AP224_ASPECTS_H

#include "adaptor/formats/step/write/ap224/values.h"

/* What a tolerance applies to: a feature itself, where the targets are all of its faces. */
wsc_step_ref ap224_put_aspect(const ap224_part *part, const char *id, wsc_targets targets);

/* Attaches the geometry among the targets to an aspect that is written already. */
void ap224_give_geometry(const ap224_part *part, wsc_step_ref aspect, wsc_targets targets);

/* Where a component, or a piece of a pattern, is within the shape. */
wsc_step_ref ap224_put_occurrence(const ap224_part *part, const char *description,
                                  wsc_step_ref shape);
void ap224_relate(const ap224_part *part, const char *name, const char *description,
                  wsc_step_ref relating, wsc_step_ref related);

/* frames.c */
void ap224_put_datums(const ap224_part *part, const wsc_tolerances *all);
void ap224_put_frames(const ap224_part *part, const wsc_tolerances *all);

/* NULL if the part has none with that id. */
const wsc_feature *ap224_feature_named(const ap224_part *part, const char *id);

#endif
