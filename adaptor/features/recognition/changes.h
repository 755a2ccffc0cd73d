/* What a document has changed in the features that its shape is recognised to have. */
#ifndef WSC_FEATURES_RECOGNITION_CHANGES_H
#define WSC_FEATURES_RECOGNITION_CHANGES_H

#include "adaptor/model/model.h"

typedef struct {
    wsc_procedure *original;  /* as recognised; NULL if the shape has none */
    wsc_procedure to_build;   /* new and changed features, with their dependents; no base */
    wsc_targets to_close;     /* the old faces of `to_build` and of removed features */
    const wsc_feature *first; /* the first new or changed feature; or NULL */
    size_t unchanged_count;
    bool changes_base;
} wsc_changes;

wsc_changes wsc_find_changes(wsc_model *model, const wsc_part *part);

/* Gives each feature the faces of the same feature as recognised on the part, or else none. */
void wsc_find_faces_again(wsc_model *model, const wsc_part *part);

#endif
