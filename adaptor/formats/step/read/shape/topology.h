/* Topology as written. Each instance is mapped once, and shared from then on. A broken face is
 * left out of its shell with a warning; otherwise NULL means that the file has a problem. */
#ifndef WSC_STEP_READ_SHAPE_TOPOLOGY_H
#define WSC_STEP_READ_SHAPE_TOPOLOGY_H

#include "adaptor/formats/step/read/context/reader.h"

wsc_vertex *step_vertex(step_reader *reader, p21_instance instance);

/* These three take the entity itself, or an ORIENTED_ one around it. */
wsc_oriented_edge step_edge(step_reader *reader, p21_instance instance);
wsc_oriented_face step_face(step_reader *reader, p21_instance instance);
wsc_oriented_shell step_shell(step_reader *reader, p21_instance instance);

wsc_edge_list step_edge_list(step_reader *reader, const p21_record *record, p21_value list);
wsc_solid *step_solid(step_reader *reader, p21_instance instance);

/* If the problem concerns this instance alone, warns that it is left out, and returns true. What
 * another reader could read, or what passes a limit, stays a problem. */
bool step_leave_out(step_reader *reader, p21_instance instance);

#endif
