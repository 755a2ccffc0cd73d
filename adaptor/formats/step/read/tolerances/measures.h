/* Values with their units and qualifiers. */
#ifndef WSC_STEP_READ_TOLERANCES_MEASURES_H
#define WSC_STEP_READ_TOLERANCES_MEASURES_H

#include "adaptor/formats/step/read/context/reader.h"

typedef struct {
    const wsc_measure *measure; /* NULL for instance 0, and on a problem */
    /* From STANDARD_UNCERTAINTY qualifiers, signed. */
    const wsc_measure *lower_bound, *upper_bound;
    wsc_modifiers modifiers; /* maximum, average and so on */
} step_qualified;

step_qualified step_qualified_measure(step_reader *reader, p21_instance instance);

/* The measure that an attribute refers to, or NULL if it is unset. */
const wsc_measure *step_measure_at(step_reader *reader, const p21_record *record, p21_type type,
                                   unsigned index);

/* Whether the measure is there, and has a length unit where an angle belongs, or the reverse. */
bool step_has_wrong_unit(const wsc_measure *measure, bool should_be_angle);

/* Warns that `id`, which is returned as written, has the flaw. Nothing if that is NULL. */
void step_warn_doubtful(step_reader *reader, p21_instance instance, const char *id,
                        const char *flaw);

/* An enumeration or a string as a name: lower case, with '_' for blanks. NULL if it is neither. */
const char *step_term(p21_file *file, p21_value value);

/* Adds the modifier, under the name that AP242 uses, unless it is NULL or there already. */
void step_add_modifier(step_reader *reader, wsc_modifiers *modifiers, const char *name,
                       const wsc_measure *size);

#endif
