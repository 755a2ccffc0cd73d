// The steps of HealPart that change one body. The caller checks each result and may undo it.
#ifndef WSC_OCCT_HEAL_STEPS_HPP
#define WSC_OCCT_HEAL_STEPS_HPP

#include <string>
#include <vector>

#include "adaptor/occt/state.hpp"

namespace wsc::heal {

// Millimetres, but for the degree.
struct Tolerances {
    double analytic; // how far a NURBS may be from the form that replaces it
    double sewing;   // the widest gap that is closed
    double small;    // shorter edges and narrower faces are removed
    double max_move; // how far any geometry may move
    int max_degree;
};

// A change that was made, or a defect that was left.
struct Note {
    const char *kind;                 // stable, such as "surface_replaced"
    std::vector<TopoDS_Shape> shapes; // of the body that the step was given, for their ids
    std::string message;              // a sentence
    double moved = 0;                 // the furthest that geometry moved, measured
};

struct StepContext {
    wsc_kernel &kernel; // a step carries the labels, with names and colours, over to new shapes
    Tolerances tolerances;
    std::vector<Note> changes, unrepaired;
    bool fills_missing_faces = true;
};

// A body is a solid, a shell, or a compound of the loose faces and open shells of one part. None of
// these alters the shape it is given, not even a tolerance, and with nothing to do each returns the
// same shape and notes no change.
TopoDS_Shape replace_nurbs(StepContext &context, const TopoDS_Shape &body);
TopoDS_Shape replace_nurbs_edges(StepContext &context, const TopoDS_Shape &body);
TopoDS_Shape repair_surfaces(StepContext &context, const TopoDS_Shape &body);

// May return a compound of several solids and shells.
TopoDS_Shape repair_solids(StepContext &context, const TopoDS_Shape &body);

} // namespace wsc::heal

#endif
