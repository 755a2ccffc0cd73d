// Integrals over faces of extrusion and revolution. The kernel's quadrature takes too few points
// along such a surface's curve and round its axis, whatever precision it is asked for.
#ifndef WSC_OCCT_MEASURE_SWEPT_INTEGRALS_HPP
#define WSC_OCCT_MEASURE_SWEPT_INTEGRALS_HPP

#include <TopoDS_Face.hxx>
#include <gp_Mat.hxx>
#include <gp_XYZ.hxx>

namespace wsc {

// About a given origin, so that they add up.
struct Integrals {
    double mass = 0;
    gp_XYZ moment;
    gp_Mat inertia;

    static Integrals of_point(double mass, const gp_XYZ &at);
    void add(const Integrals &other, double weight = 1);
};

bool is_swept_face(const TopoDS_Shape &face);

Integrals swept_area(const TopoDS_Face &face, const gp_XYZ &origin, double relative_error);

// Of the cone from the origin to the face; negative where the face looks at the origin.
Integrals swept_volume(const TopoDS_Face &face, const gp_XYZ &origin, double relative_error);

} // namespace wsc

#endif
