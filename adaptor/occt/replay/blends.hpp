// Chamfers, rounds and fillets. They have no tool: each replaces edges of the part as it is.
#ifndef WSC_OCCT_REPLAY_BLENDS_HPP
#define WSC_OCCT_REPLAY_BLENDS_HPP

#include <BRepFilletAPI_MakeChamfer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <Geom_Surface.hxx>

#include "adaptor/occt/replay/definition.hpp"
#include "adaptor/occt/replay/swept_blend.hpp"
#include "adaptor/occt/replay/workpiece.hpp"

namespace wsc::features {

// One operation, for as many features as can share it. Features on one chain of edges must.
class Blending {
public:
    Blending(const TopoDS_Shape &part, bool chamfers, bool follows_edits);

    // The first feature is taken or refused. A later one is taken if it lies on a chain that is
    // taken already, or with `batched` if it is clear of all features offered before it.
    bool offer(const Definition &definition, bool batched);

    TopoDS_Shape build();

    // Of each feature that was taken, after building.
    std::vector<Effect> effects();
    double location_error(size_t index) const; // of a feature's edges from their Locations

private:
    struct LocatedEdge {
        const Crease *crease = nullptr;
        int first = 0; // the index of the first face
        gp_Pnt point;
        double distance = 0;
        std::vector<gp_Pnt> ends;
    };
    struct Taken {
        const char *id;
        BlendSizes sizes;
        std::vector<LocatedEdge> located_edges;
    };

    BlendSizes sizes_of(const Definition &definition) const;
    LocatedEdge locate(const Arguments &edge, double size) const;
    BRepFilletAPI_LocalOperation &maker();
    Bnd_Box box_around(const Taken &feature) const;
    void add(const Taken &feature);
    void note_surfaces();
    bool keeps_other_faces() const;
    std::vector<BlendedCrease> chains();
    bool is_made(const TopoDS_Shape &face) const;
    Shapes splitters_for(const TopoDS_Shape &cell);

    TopoDS_Shape part_, result_;
    bool chamfers_, follows_edits_;
    BRepFilletAPI_MakeChamfer chamfer_;
    BRepFilletAPI_MakeFillet fillet_;
    std::vector<Crease> creases_;
    std::vector<Taken> taken_;
    std::vector<Bnd_Box> offered_boxes_;      // around each feature offered
    std::set<Handle(Geom_Surface)> surfaces_; // of the faces that the kernel made
    TopoDS_Shape swept_faces_;                // null unless the kernel's blend failed
};

} // namespace wsc::features

#endif
