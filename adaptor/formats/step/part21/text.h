/* Part 21 strings as UTF-8. */
#ifndef WSC_STEP_PART21_TEXT_H
#define WSC_STEP_PART21_TEXT_H

#include "adaptor/formats/step/part21/record.h"

/* The text without the blanks around it, kept in the model. NULL if it is blank or no string. */
const char *p21_text(p21_file *file, p21_value value);

static inline const char *p21_text_at(const p21_record *record, p21_type type, unsigned index) {
    return p21_text(record->file, p21_attribute(record, type, index));
}

/* Compares with an ASCII phrase, ignoring case, blanks around it, and '_' against ' ', as CAD
 * systems differ in those. */
bool p21_says(p21_value value, const char *phrase);

#endif
