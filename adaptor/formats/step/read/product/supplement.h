/* What WSC writes beside AP224's entities, to read its own model back. */
#ifndef WSC_STEP_READ_PRODUCT_SUPPLEMENT_H
#define WSC_STEP_READ_PRODUCT_SUPPLEMENT_H

#include "adaptor/formats/step/part21/users.h"

typedef struct {
    p21_instance representation; /* 0 if the subject has none */
    p21_instances items;
} step_supplement;

step_supplement step_supplement_of(p21_file *file, p21_instance subject);

/* The name of an item, and its text if it is one. Neither is NULL. */
typedef struct {
    const char *name, *text;
} step_entry;

step_entry step_entry_of(p21_file *file, p21_instance item);

#endif
