// One part as it was written, unrepaired, with the samples and measures that the checks share.
#ifndef WSC_OCCT_DIAGNOSE_SAMPLED_PART_HPP
#define WSC_OCCT_DIAGNOSE_SAMPLED_PART_HPP

#include <Bnd_Box.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <gp_Pnt2d.hxx>

#include <memory>
#include <vector>

#include "adaptor/occt/kernel.h"

namespace wsc::diagnose {

class UvDomain;
struct Region;

struct EdgeUse {
    size_t face;
    // Whether the use runs along the edge's samples, seen against the face's outward normal with
    // every flag applied (bound, face use and shell use). The two uses of a sound edge run opposite
    // ways.
    bool forward;
    size_t loop, coedge; // in that face
};

struct Edge {
    const char *id;
    Handle(Geom_Curve) curve;  // null if it could not be made; then there are no samples
    std::vector<double> knots; // the samples' parameters, from the edge's start to its end
    std::vector<gp_Pnt> samples;
    double sag = 0; // how far the curve strays from the polyline of the samples, at most
    double length = 0;
    gp_Pnt start_vertex, end_vertex;
    Bnd_Box box;
    std::vector<EdgeUse> uses; // a seam has two of one face
    size_t cut_from = 0; // the same number in all pieces of one curve of the file; 0 if it is whole
};

struct Coedge {
    size_t edge;
    bool forward; // along the edge's samples, with the bound's orientation applied
    // The projection of each of the edge's samples, in the edge's order. The values are continuous
    // across seams, so evaluate them through in_domain(). Empty if projection failed.
    std::vector<gp_Pnt2d> uv;
    std::vector<double> off_surface; // how far each sample is from its projection
};

struct Loop {
    const char *id;
    std::vector<Coedge> coedges; // in loop order; none in a vertex loop
};

struct Face {
    const char *id;
    const char *surface_id;       // of a B-spline, or null
    Handle(Geom_Surface) surface; // null if it could not be made
    bool same_sense;              // the face's own flag
    bool outward;                 // the surface's normal is the shell's, with every flag applied
    std::vector<Loop> loops;      // an untrimmed surface has its natural boundary
    size_t shell;
    double u_min = 0, u_max = 0, v_min = 0, v_max = 0; // of the trimmed region
    bool measured = false;                             // whether the ranges and measures are set
    double area = 0;
    bool loops_reversed = false;  // the face is on their right, against same_sense
    double volume = 0;            // its signed term of the shell's volume
    std::vector<gp_Pnt2d> inside; // a few points spread over the trimmed region
    Bnd_Box box;
    bool undirected = false;              // the format does not fix the loops' direction
    const char *problem = nullptr;        // why it is not measured, as a sentence
    std::shared_ptr<UvDomain> domain;     // projects points onto the surface
    std::shared_ptr<const Region> region; // null unless measured
};

struct Shell {
    const char *id;
    const char *solid_id; // null if it bounds none
    bool is_void;
    bool declared_closed;
    std::vector<size_t> faces;
};

// A face that two shells share is here once for each, and so are its edges. Edges of no length at
// poles are left out. An entity that the Part document lacks takes the id of its owner.
struct SampledPart {
    const wsc_part *part;
    std::vector<Edge> edges;
    std::vector<Face> faces;
    std::vector<Shell> shells;
};

// Whether the trimmed face holds the point of its surface.
bool contains(const SampledPart &sampled, const Face &face, const gp_Pnt2d &uv);

// Where to evaluate the face's surface. A B-spline that closes on itself does not repeat beyond its
// range, though the face's parameters may run on.
gp_Pnt2d in_domain(const Face &face, const gp_Pnt2d &uv);

} // namespace wsc::diagnose

#endif
