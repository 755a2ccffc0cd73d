// The part of its surface that a face uses, and samples of it.
#ifndef WSC_OCCT_FIT_SURFACE_REGION_HPP
#define WSC_OCCT_FIT_SURFACE_REGION_HPP

#include <GeomAdaptor_Surface.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Wire.hxx>

#include <array>
#include <vector>

namespace wsc::heal::refit {

using Parameters = std::vector<double>; // parameters, ascending

// At least `least` steps from the first parameter to the last, and `each` between any two.
Parameters subdivided(const Parameters &parameters, int each, int least = 1);

// The ends, and the parameters between them where the curve is less smooth than `continuity`.
Parameters breaks(const Adaptor3d_Curve &curve, GeomAbs_Shape continuity);

struct Sample {
    gp_Pnt2d uv;
    gp_XYZ point;
    gp_XYZ normal; // of unit length, or zero where there is none
};
using Samples = std::vector<Sample>;

// A straight step along a boundary.
struct Chord {
    gp_Pnt2d from, to;
    size_t edge;       // its place in the loop
    double start, end; // on that edge
};

struct Outline {
    // The face is forward.
    Outline(const TopoDS_Wire &of_wire, const TopoDS_Face &face, int chords_an_edge = 16);

    double area() const; // in parameters; negative for a hole
    gp_XY low() const;
    gp_XY high() const;
    bool surrounds(const gp_Pnt2d &uv) const;

    TopoDS_Wire wire;
    std::vector<TopoDS_Edge> edges; // in loop order
    std::vector<Chord> chords;
};

std::vector<Outline> outlines(const TopoDS_Face &face, int chords_an_edge = 16);

class Region {
public:
    explicit Region(const TopoDS_Face &of_face);

    Sample at(const gp_Pnt2d &uv) const;
    bool contains(const gp_Pnt2d &uv) const;
    // As for a curve, along u (0) or v (1).
    Parameters breaks(int axis, GeomAbs_Shape continuity = GeomAbs_CN) const;
    // A few dozen samples, enough to tell what the surface could be.
    Samples coarse() const;
    // Samples of the boundary, and of every span of a spline.
    Samples dense() const;

    TopoDS_Face face;            // forward
    GeomAdaptor_Surface surface; // bounded by the box of the face's parameters

private:
    Samples scan(const Parameters &us, const Parameters &vs) const;

    std::vector<Outline> loops;
};

// Whether the normal turns over within a hundredth of a millimetre.
bool has_fold(const Region &region);

// The greatest angle between the normals on either side of the parameter line, within the face.
double kink_at(const Region &region, int axis, double knot);

} // namespace wsc::heal::refit

#endif
