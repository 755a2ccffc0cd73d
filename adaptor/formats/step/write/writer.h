/* The model as a STEP file. Nothing is repaired or approximated. */
#ifndef WSC_STEP_WRITE_WRITER_H
#define WSC_STEP_WRITE_WRITER_H

#include "adaptor/formats/step/write/output/dialect.h"
#include "adaptor/model/model.h"
#include "base/buffer.h"

/* An entity whose id is a code and a plain number keeps that number in the file, so the file reads
 * back with the same ids. Warnings go to the model. */
bool wsc_step_write(wsc_model *model, const char *file_name, wsc_buffer *file, wsc_fault *fault);
bool wsc_step_write_as(wsc_model *model, const char *file_name, wsc_step_dialect dialect,
                       wsc_buffer *file, wsc_fault *fault);

#endif
