// The part as it is between two features. An operation that fails throws and leaves it as it was.
#ifndef WSC_OCCT_REPLAY_WORKPIECE_HPP
#define WSC_OCCT_REPLAY_WORKPIECE_HPP

#include "adaptor/occt/replay/solids.hpp"

namespace wsc::features {

// What one feature did.
struct Effect {
    Shapes pieces;         // the material that it removed or added
    Shapes faces;          // the faces that it made
    size_t idle_tools = 0; // that met no material
};

class Workpiece {
public:
    const TopoDS_Shape &shape() const {
        return shape_;
    }
    const Bnd_Box &box() const {
        return box_;
    }
    bool is_empty() const {
        return shape_.IsNull();
    }
    void set(const TopoDS_Shape &shape);

    // Joins faces and edges that earlier features have left in pieces.
    void unify();

    // Several features at once, each with its tools. The tools of different features must not meet.
    std::vector<Effect> remove(const std::vector<Shapes> &features);
    Effect add(const Shapes &tools);
    Effect intersect(const Shapes &tools);

    // The material on the outer side of faces that close it off.
    TopoDS_Shape beyond(const TopoDS_Shape &faces) const;

    // How much of each solid's surface is the part's.
    std::vector<double> contact_areas(const Shapes &solids) const;

private:
    TopoDS_Shape shape_;
    Bnd_Box box_;
    bool is_unified_ = true;
};

// The solids that are in only one of the two.
Shapes difference_between(const TopoDS_Shape &before, const TopoDS_Shape &after);

// The solid, in the pieces that the faces cut it into.
Shapes sliced(const TopoDS_Shape &solid, const Shapes &splitters);

} // namespace wsc::features

#endif
