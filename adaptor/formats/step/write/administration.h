/* The owners, dates, approvals and classifications that AP203 demands of every product. */
#ifndef WSC_STEP_WRITE_ADMINISTRATION_H
#define WSC_STEP_WRITE_ADMINISTRATION_H

#include "adaptor/formats/step/write/output/state.h"

typedef struct {
    wsc_step_refs products, formations, definitions, usages;
} wsc_step_administered;

/* The model knows none of this, so nobody is named and nothing is approved. */
void wsc_step_put_administration(wsc_step_writer *writer, const wsc_step_administered *items);

#endif
