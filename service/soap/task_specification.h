/* From a request, as gSOAP has read it, to what a worker is to do. A bad option sets the fault. */
#ifndef WSC_SERVICE_SOAP_TASK_SPECIFICATION_H
#define WSC_SERVICE_SOAP_TASK_SPECIFICATION_H

#include "service/pool/task.h"
#include "soapH.h"

typedef struct {
    wsc_task task;                            /* still without its file */
    const char *file_name, *model, *encoding; /* each may be NULL */
    const wsc_block *contents;
} wsc_task_spec;

wsc_task_spec wsc_specify_retrieval(wsc_fault *fault,
                                    const struct _wsc__PartBinaryContents *request);
wsc_task_spec wsc_specify_diagnosis(wsc_fault *fault,
                                    const struct _wsc__DiagnosePartRequest *request);
wsc_task_spec wsc_specify_healing(wsc_fault *fault, const struct _wsc__HealPartRequest *request);
wsc_task_spec wsc_specify_conversion(wsc_fault *fault,
                                     const struct _wsc__ConvertPartRequest *request);
wsc_job wsc_job_of_building(wsc_fault *fault, const struct _wsc__BuildPartRequest *request);

/* Fails unless the request had FileName and Contents, or else ModelId. */
bool wsc_check_task_spec(const wsc_task_spec *spec, const char *element, wsc_fault *fault);

/* Gives the task its file name and encoding. For a stored model both come from the store, and
 * `size` is the number of bytes to load. */
bool wsc_complete_task_spec(wsc_task_spec *spec, struct wsc_store *store, const char *partner,
                            uint64_t *size, wsc_fault *fault);

#endif
