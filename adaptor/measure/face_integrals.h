/* Integrals over a face, as integrals along its boundary. */
#ifndef WSC_MEASURE_FACE_INTEGRALS_H
#define WSC_MEASURE_FACE_INTEGRALS_H

#include "adaptor/brep/domain.h"
#include "adaptor/measure/densities.h"

wsc_measuring_frame wsc_measuring_frame_of(wsc_box around, bool is_solid);

/* Sets the densities' integrals, with the surface's own normal. In a solid's frame they take in the
 * strip between the face and each edge that lies off its surface, so that the faces of a shell
 * meet exactly. Returns the estimated error beyond the aim, as a fraction of the area: 0 unless the
 * surface is so rough that the work had to be cut short. */
double wsc_integrate_face(const wsc_measuring_frame *frame, const wsc_domain *domain,
                          wsc_integrals *sum);

/* Sets the solid angle under which each of up to WSC_INTEGRANDS points sees the back of the face's
 * surface, to about four digits. */
void wsc_find_solid_angles(const wsc_domain *domain, const wsc_vec3 *viewpoints, size_t count,
                           wsc_integrals *angles);

#endif
