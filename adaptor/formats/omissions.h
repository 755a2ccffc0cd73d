/* What a source holds that a healed file does not. */
#ifndef WSC_OMISSIONS_H
#define WSC_OMISSIONS_H

#include "adaptor/formats/step/read/extras.h"
#include "adaptor/model/healing.h"

/* Of the model as it was read. */
void wsc_note_omissions(wsc_healing *healing, const wsc_extras *extras);

#endif
