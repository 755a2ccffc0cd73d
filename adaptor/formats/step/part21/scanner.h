/* The one pass over the whole text, which fills the file's entries and kinds. */
#ifndef WSC_STEP_PART21_SCANNER_H
#define WSC_STEP_PART21_SCANNER_H

#include "adaptor/formats/step/part21/file.h"

bool p21_scan(p21_file *file, wsc_fault *fault);

#endif
