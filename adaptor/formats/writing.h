/* From a model to a CAD file. */
#ifndef WSC_WRITING_H
#define WSC_WRITING_H

#include "adaptor/adaptor.h"
#include "adaptor/formats/step/write/writer.h"
#include "adaptor/formats/xml/write/response.h"

/* The file is named after `stem`, made harmless. Warnings go to the model. Free the contents also
 * after a fault. */
bool wsc_write_file(wsc_model *model, const char *stem, wsc_build_format format,
                    wsc_named_file *file, wsc_fault *fault);

typedef struct {
    wsc_build_format format;
    wsc_step_dialect dialect;
} wsc_file_form;

bool wsc_write_file_as(wsc_model *model, const char *stem, wsc_file_form form, wsc_named_file *file,
                       wsc_fault *fault);

double wsc_relative_difference(double meant, double found);

/* Callers save under this name, so it is harmless as one on any system. */
const char *wsc_safe_file_name(wsc_model *model, const char *name, const char *extension);

/* The fault for a response that its sink refused. Returns false. */
bool wsc_fail_undelivered(wsc_fault *fault);

#endif
