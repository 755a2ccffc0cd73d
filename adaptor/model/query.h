/* Cuts a model down to what a request asks for. */
#ifndef WSC_MODEL_QUERY_H
#define WSC_MODEL_QUERY_H

#include "adaptor/model/model.h"

typedef struct {
    const char *const *items;
    size_t count;
} wsc_texts;

/* Keeps the occurrences that have one of these ids or names, whole, and the assemblies above them
 * without their own shapes. An id or a name that matches none is a fault. */
bool wsc_keep_occurrences(wsc_model *model, wsc_texts wanted, wsc_fault *fault);

/* Keeps of the shapes only the entities with these ids, and the faces on surfaces of these kinds,
 * which are bits by wsc_surface_kind. An id that names nothing is a fault. */
bool wsc_select_entities(wsc_model *model, wsc_texts ids, unsigned surface_kinds, wsc_fault *fault);

#endif
