/* Inverse references, as EXPRESS's USEDIN. Each attribute is indexed when it is first asked
 * about. */
#ifndef WSC_STEP_PART21_USERS_H
#define WSC_STEP_PART21_USERS_H

#include "adaptor/formats/step/part21/file.h"

/* The instances of `type` whose attribute `index` refers to the target, alone or in a list. A
 * broken reference in any of them is warned of. */
p21_instances p21_users(p21_file *file, p21_instance target, p21_type type, unsigned index);

/* The first of them that is a `subtype`, or 0. */
p21_instance p21_first_user(p21_file *file, p21_instance target, p21_type type, unsigned index,
                            p21_type subtype);

#endif
