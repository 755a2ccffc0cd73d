/* One feature while it is written. It is a copy, completed with all that the schema demands. What
 * was added, and what the schema has no place for, goes into a supplement from which WSC reads the
 * original back. */
#ifndef WSC_STEP_WRITE_AP224_FEATURE_H
#define WSC_STEP_WRITE_AP224_FEATURE_H

#include "adaptor/formats/step/write/ap224/aspects.h"

typedef struct {
    const ap224_part *part;
    wsc_feature feature;
    const char *description;
    wsc_step_ref instance, property;
    wsc_transform inward; /* from the part's coordinates to the feature's */
    wsc_step_refs supplement;
    double reach; /* a length that goes through all of the part */
} ap224_feature;

/* completion.c. False if AP224 has no such feature. */
bool ap224_complete(ap224_feature *self);
void ap224_note(ap224_feature *self, const char *name, const char *text);

/* components.c */
wsc_step_ref ap224_shape_of(const ap224_part *part, wsc_step_ref instance);
void ap224_put_parameters(const ap224_feature *self, const wsc_component *component,
                          wsc_step_ref property);
void ap224_put_components(const ap224_feature *self);

/* transitions.c */
void ap224_put_transition(ap224_feature *self);

/* groups.c */
void ap224_put_bores(const ap224_feature *self, const wsc_feature *hole);
void ap224_put_members(const ap224_feature *self);

/* features.c. `position` is the place in the sequence, or 0 for the bore of a stepped hole. */
wsc_step_ref ap224_put_feature(const ap224_part *part, const wsc_feature *feature, size_t position,
                               double reach);

static inline bool ap224_has_bores(const wsc_feature *hole) {
    return wsc_is_hole(hole) && hole->member_count == 0 &&
           (hole->series[WSC_SERIES_STEPS].count > 0 ||
            (wsc_is_kind(hole->components[WSC_ROLE_BOTTOM], WSC_KIND_THROUGH) &&
             wsc_parameter_of(hole->components[WSC_ROLE_BOTTOM], "FinalDiameter")));
}

#endif
