/* B-splines of every STEP form, with their knots written out. */
#ifndef WSC_STEP_READ_SHAPE_SPLINES_H
#define WSC_STEP_READ_SHAPE_SPLINES_H

#include "adaptor/formats/step/read/context/reader.h"

/* All but the control points, which the caller has read: they have two or three dimensions. */
bool step_complete_spline_curve(step_reader *reader, const p21_record *record,
                                wsc_spline_curve *spline);

bool step_spline_surface(step_reader *reader, const p21_record *record, wsc_spline_surface *spline);

/* False, with a problem, for a B-spline whose counts fit no form that any system writes. */
bool step_check_spline(step_reader *reader, const p21_record *record);

#endif
