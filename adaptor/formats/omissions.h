/* What a source holds that a healed file does not. */
#ifndef WSC_OMISSIONS_H
#define WSC_OMISSIONS_H

#include "adaptor/formats/step/read/extras.h"
#include "adaptor/model/healing.h"

/* Adds a NotCarried note for each omission. Call it on the model as read, before healing. */
void wsc_note_omissions(wsc_healing *healing, const wsc_extras *extras);

#endif
