// The faces of a body while they are repaired, and the stages that repair them.
#ifndef WSC_OCCT_HEAL_WORKING_FACES_HPP
#define WSC_OCCT_HEAL_WORKING_FACES_HPP

#include <Bnd_Box.hxx>
#include <TopTools_IndexedDataMapOfShapeListOfShape.hxx>
#include <gp_Pnt.hxx>

#include <memory>

#include "adaptor/occt/heal/steps.hpp"
#include "adaptor/occt/shapes.hpp"

namespace wsc::heal::solid_repair {

using Shapes = std::vector<TopoDS_Shape>;
using AncestorMap = TopTools_IndexedDataMapOfShapeListOfShape;

// The tolerances, cut down where the body is too small for them.
struct Limits {
    double coincidence; // points closer than this coincide
    double small, max_gap, move;
};

// Maps a repaired face or edge to its source in the body. The kernel's tools keep no dependable
// history, but they do keep surfaces and curves, so the key is the geometry, which the working copy
// does not share between shapes.
class History {
public:
    void set(const TopoDS_Shape &shape, const TopoDS_Shape &source);
    TopoDS_Shape source_of(const TopoDS_Shape &shape) const; // null for what is new

private:
    using Geometry = Handle(Standard_Transient);
    std::map<const void *, std::pair<Geometry, TopoDS_Shape>> sources_;
};

struct WorkingFaces {
    Limits limits;
    Shapes faces;
    std::shared_ptr<History> history;
    std::vector<Note> changes, unrepaired;

    Shapes sources_of(const Shapes &shapes) const;
    void note(const char *kind, const Shapes &shapes, const std::string &message, double moved = 0);
    void leave(const char *kind, const Shapes &shapes, const std::string &message);
};

TopoDS_Shape compound_of(const Shapes &shapes);
Bnd_Box box_of(const TopoDS_Shape &shape);
double area_of(const TopoDS_Shape &shape);
double length_of(const TopoDS_Shape &shape);
std::string counted(size_t count, const std::string &noun);

// The faces at each edge; a seam has its face twice.
AncestorMap faces_by_edge(const Shapes &faces);
Shapes free_edges(const Shapes &faces);
std::vector<Shapes> closed_chains(const Shapes &edges);
bool has_curve(const TopoDS_Shape &edge);

// Evenly spaced in the parameter, from end to end of the curve.
std::vector<gp_Pnt> points_along(const TopoDS_Shape &edge, int count);
double distance_to(const TopoDS_Shape &edge, const gp_Pnt &point);

// The connected sets of faces, each face oriented to agree with its neighbours.
std::vector<Shapes> connected_shells_of(const Shapes &faces);

// Queries, which change nothing.
Shapes tiny_edges(const Shapes &faces, const Limits &limits);
Shapes slivers(const Shapes &faces, const Limits &limits);
Shapes edges_with_gaps(const Shapes &faces, double wider_than);

// Stages, which change the working faces in place.
void orient_loops(WorkingFaces &working);
void join_pieces(WorkingFaces &working, const Labels &labels); // only as a start to stitching
void stitch(WorkingFaces &working);
void merge_coincident_edges(WorkingFaces &working);
void stitch_within(WorkingFaces &working, double tolerance);
void close_gaps(WorkingFaces &working, const Shapes &edges);
void remove_slivers(WorkingFaces &working);
void fill_missing_faces(WorkingFaces &working);

// Solids, then open shells.
Shapes assemble(WorkingFaces &working);

} // namespace wsc::heal::solid_repair

#endif
