/* Paints a model so that any viewer shows what is wrong with it. */
#ifndef WSC_DIAGNOSE_HIGHLIGHTING_H
#define WSC_DIAGNOSE_HIGHLIGHTING_H

#include "adaptor/model/diagnosis.h"

/* Errors are red, notices amber, and all else grey. An edge at fault is also added as a curve of
 * its own, since few viewers colour the edges of a face. */
void wsc_highlight_findings(const wsc_diagnosis *diagnosis);

#endif
