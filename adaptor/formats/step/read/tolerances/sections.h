/* Each reads one kind of a file's tolerances into the parts that they belong to. */
#ifndef WSC_STEP_READ_TOLERANCES_SECTIONS_H
#define WSC_STEP_READ_TOLERANCES_SECTIONS_H

#include "adaptor/formats/step/read/tolerances/aspects.h"

void step_read_datums(step_aspects *aspects);
void step_read_dimensions(step_aspects *aspects);
void step_read_parameter_tolerances(step_aspects *aspects);
void step_read_geometric_tolerances(step_aspects *aspects);
void step_read_annotations(step_aspects *aspects);

const char *step_datum_label(p21_file *file, p21_instance datum);

/* The datum reference frame of a geometric tolerance, in either form. */
void step_read_frame(step_reader *reader, const p21_record *record,
                     wsc_geometric_tolerance *tolerance);

#endif
