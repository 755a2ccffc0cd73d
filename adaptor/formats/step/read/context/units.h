/* The file's units, in millimetres and radians. */
#ifndef WSC_STEP_READ_CONTEXT_UNITS_H
#define WSC_STEP_READ_CONTEXT_UNITS_H

#include "adaptor/formats/step/read/context/reader.h"

/* Never NULL: what the context lacks is assumed, with a warning. */
const step_units *step_units_of_context(step_reader *reader, p21_instance context);
const step_units *step_units_of(step_reader *reader, p21_instance representation);

/* A unit's name, and its size as a product of millimetres and radians. False, with a problem, if it
 * is a unit of something else. */
bool step_read_unit(step_reader *reader, p21_instance instance, wsc_unit *unit);

/* A MEASURE_WITH_UNIT, converted by its own unit. */
bool step_read_measure(step_reader *reader, p21_instance instance, double *value);

/* Both convert by the reader's current units. */
double step_length(step_reader *reader, const p21_record *record, p21_type type, unsigned index);
double step_angle_factor(step_reader *reader);

/* Notes a problem if a converted number is too large to compute with. */
bool step_check_size(step_reader *reader, p21_instance instance, double number);

#endif
