// The few operations on shapes that all features are made with. What fails throws.
#ifndef WSC_OCCT_REPLAY_SOLIDS_HPP
#define WSC_OCCT_REPLAY_SOLIDS_HPP

#include <Bnd_Box.hxx>
#include <TopoDS_Shape.hxx>
#include <gp_Ax2.hxx>
#include <gp_Pln.hxx>

#include <vector>

#include "adaptor/geometry/tolerance.h"

namespace wsc::features {

using Shapes = std::vector<TopoDS_Shape>;

// Faces closer than this are one in a Boolean operation.
constexpr double fuzz = WSC_LENGTH_NEGLIGIBLE;

bool is_valid(const TopoDS_Shape &shape);
Bnd_Box box_of(const TopoDS_Shape &shape);
double volume_of(const TopoDS_Shape &shape);
double area_of(const TopoDS_Shape &shape);
double distance_between(const TopoDS_Shape &shape, const gp_Pnt &point);
gp_Pnt centre_of_area(const TopoDS_Shape &shape);
TopoDS_Shape compound_of(const Shapes &shapes);

// These copy the shape. `placed` takes it from the frame's coordinates to the part's.
TopoDS_Shape moved(const TopoDS_Shape &shape, const gp_Trsf &move);
TopoDS_Shape placed(const TopoDS_Shape &shape, const gp_Ax2 &frame);
TopoDS_Shape shifted(const TopoDS_Shape &shape, const gp_Vec &by);

TopoDS_Shape extruded(const TopoDS_Shape &section, const gp_Vec &by);

// Only what is on the same side of the axis as `side` is turned.
TopoDS_Shape revolved(const TopoDS_Shape &section, const gp_Ax1 &axis, const gp_Dir &side,
                      double angle);

// With no seams between the shapes.
TopoDS_Shape united(const Shapes &shapes);
TopoDS_Shape common(const TopoDS_Shape &a, const TopoDS_Shape &b);

// What is behind the plane, whose normal points to what is cut off.
TopoDS_Shape behind(const TopoDS_Shape &shape, const gp_Pln &plane);

// Neighbours on one surface or curve become one, unless that would harm the shape.
TopoDS_Shape unified(const TopoDS_Shape &shape);

bool lies_in(const TopoDS_Shape &face, const gp_Pln &plane);

// A point inside the face, with its outward normal.
gp_Ax1 point_on(const TopoDS_Shape &face);
bool holds(const TopoDS_Shape &solids, const gp_Pnt &point);

} // namespace wsc::features

#endif
