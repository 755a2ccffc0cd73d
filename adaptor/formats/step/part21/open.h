/* Opens a Part 21 file: scans it, and indexes its instances by number and by type. */
#ifndef WSC_STEP_PART21_OPEN_H
#define WSC_STEP_PART21_OPEN_H

#include "adaptor/formats/step/part21/file.h"

/* The source must outlive the file. `label` becomes the file's own. Close the file also after a
 * fault. */
bool p21_open(p21_file *file, const char *source, size_t size, const char *label, wsc_model *model,
              wsc_fault *fault);
void p21_close(p21_file *file);

#endif
