/* The choices that a STEP file leaves to its writer. */
#ifndef WSC_STEP_WRITE_OUTPUT_DIALECT_H
#define WSC_STEP_WRITE_OUTPUT_DIALECT_H

#include <stdbool.h>

typedef enum {
    WSC_AP214,
    WSC_AP203,
    WSC_AP242,
    WSC_AP224 /* with the features and the tolerances */
} wsc_step_protocol;

typedef struct {
    wsc_step_protocol protocol;
    bool shares_points; /* equal points and directions are one, and lose digits that are noise */
    bool omits_pcurves;
} wsc_step_dialect;

#endif
