/* Names that the writer and the reader of AP224 agree on. docs/ap224.md says what they hold. */
#ifndef WSC_STEP_SUPPLEMENT_H
#define WSC_STEP_SUPPLEMENT_H

#define WSC_SUPPLEMENT "WSC supplement"
#define WSC_UNCLAIMED_ASPECT "faces in no feature"

#endif
