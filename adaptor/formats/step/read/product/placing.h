/* Where the components of an assembly go. */
#ifndef WSC_STEP_READ_PRODUCT_PLACING_H
#define WSC_STEP_READ_PRODUCT_PLACING_H

#include "adaptor/formats/step/read/product/contents.h"

typedef struct {
    p21_instance usage;     /* or 0 */
    p21_instance link;      /* the relationship or the mapped item that places it, or 0 */
    p21_instance component; /* a product definition, or a representation that none owns */
    wsc_transform transform;
} step_placing;

typedef struct {
    step_placing *items;
    size_t count;
} step_placings;

/* Call it before anything else is gathered: it relies on the marks of these contents. */
step_placings step_place_components(step_contents *contents);

#endif
