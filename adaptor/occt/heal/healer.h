/* The kernel's side of HealPart, behind C like kernel.h. */
#ifndef WSC_OCCT_HEAL_HEALER_H
#define WSC_OCCT_HEAL_HEALER_H

#include "adaptor/occt/kernel.h"

#ifdef __cplusplus
extern "C" {
#endif

#include "adaptor/model/healing.h"

/* Measures the kept shapes for the healing's `before`, and runs steps 2 to 6 on them. Adds the
 * healed parts to the model, apart from its root. `found` is the model's diagnosis, which names the
 * duplicates. */
bool wsc_kernel_heal(wsc_kernel *kernel, const wsc_diagnosis *found, wsc_healing *healing,
                     wsc_fault *fault);

/* Sets the summary's mass properties, over all occurrences, and whether every shape is valid. */
bool wsc_kernel_measure_summary(wsc_kernel *kernel, wsc_heal_summary *summary, wsc_fault *fault);

/* The fraction by which the area or the volume differs from `measured`, which is of the kept
 * shapes, for a receiver that bounds their faces by their pcurves. */
double wsc_kernel_pcurve_error(wsc_kernel *kernel, wsc_mass_properties measured);

#ifdef __cplusplus
}
#endif

#endif
