/* Parts and occurrences as the product data of AP214. */
#ifndef WSC_STEP_WRITE_PRODUCT_H
#define WSC_STEP_WRITE_PRODUCT_H

#include "adaptor/formats/step/write/output/state.h"

/* Writes every part once, with its shape. */
void wsc_step_put_products(wsc_step_writer *writer);

#endif
