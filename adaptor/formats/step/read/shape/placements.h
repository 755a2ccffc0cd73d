/* Points, directions and coordinate systems, in the reader's current units. Like all mappings here,
 * these leave a problem on the file when they fail. */
#ifndef WSC_STEP_READ_SHAPE_PLACEMENTS_H
#define WSC_STEP_READ_SHAPE_PLACEMENTS_H

#include "adaptor/formats/step/read/context/reader.h"

wsc_vec3 step_point(step_reader *reader, p21_instance instance);
wsc_vec3 step_direction(step_reader *reader, p21_instance instance);
wsc_vector step_vector(step_reader *reader, p21_instance instance);

/* Reads a list of points into x y z each. */
wsc_polyline step_point_list(step_reader *reader, const p21_record *record, p21_value list);

/* An AXIS1_PLACEMENT or an AXIS2_PLACEMENT_3D, with Part 42's defaults for what it leaves out. */
wsc_placement step_placement(step_reader *reader, p21_instance instance);

/* An AXIS2_PLACEMENT_3D or a CARTESIAN_TRANSFORMATION_OPERATOR_3D. */
wsc_transform step_transform(step_reader *reader, p21_instance instance);

#endif
