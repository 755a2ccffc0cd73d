// Chamfers, rounds and fillets. They have no tool: each replaces edges of the part as it is.
#ifndef WSC_OCCT_REPLAY_BLENDS_HPP
#define WSC_OCCT_REPLAY_BLENDS_HPP

#include <BRepFilletAPI_MakeChamfer.hxx>
#include <BRepFilletAPI_MakeFillet.hxx>
#include <Geom_Surface.hxx>

#include "adaptor/occt/replay/recipe.hpp"
#include "adaptor/occt/replay/swept_blend.hpp"
#include "adaptor/occt/replay/workpiece.hpp"

namespace wsc::features {

// One operation, for as many features as can share it. Those on one chain of edges have to.
class Blending {
public:
    Blending(const TopoDS_Shape &part, bool chamfers, bool follows_edits);

    // The first is always taken, or refused. A later one is taken if it lies on a chain that is
    // taken already, or with `widely` if it is clear of all before it.
    bool offer(const Recipe &recipe, bool widely);

    TopoDS_Shape build();

    // Of each feature that was taken, after building.
    std::vector<Effect> effects();
    double strayed(size_t index) const; // how far its edges are from where it says

private:
    struct Spot {
        const Crease *crease = nullptr;
        int first = 0; // of its faces
        gp_Pnt point;
        double distance = 0;
        std::vector<gp_Pnt> ends;
    };
    struct Taken {
        const char *id;
        BlendSizes sizes;
        std::vector<Spot> spots;
    };

    BlendSizes sizes_of(const Recipe &recipe) const;
    Spot locate(const Arguments &edge, double size) const;
    BRepFilletAPI_LocalOperation &maker();
    Bnd_Box box_around(const Taken &feature) const;
    void add(const Taken &feature);
    void note_surfaces();
    bool has_spared_the_rest() const;
    std::vector<BlendedCrease> chains();
    bool is_made(const TopoDS_Shape &face) const;
    Shapes knives_for(const TopoDS_Shape &cell);

    TopoDS_Shape part_, result_;
    bool chamfers_, follows_edits_;
    BRepFilletAPI_MakeChamfer chamfer_;
    BRepFilletAPI_MakeFillet fillet_;
    std::vector<Crease> creases_;
    std::vector<Taken> taken_;
    std::vector<Bnd_Box> busy_;               // around all that were offered
    std::set<Handle(Geom_Surface)> surfaces_; // of the faces that the kernel made
    TopoDS_Shape swept_faces_;                // null unless its result was unsound
};

} // namespace wsc::features

#endif
