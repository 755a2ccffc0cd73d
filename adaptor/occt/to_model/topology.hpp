// The kernel's shapes as the model's topology. What the kernel shares, the model shares.
#ifndef WSC_OCCT_TO_MODEL_TOPOLOGY_HPP
#define WSC_OCCT_TO_MODEL_TOPOLOGY_HPP

#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/to_model/geometry.hpp"

namespace wsc {

// The curve of an edge, where the edge is placed. It is made from a pcurve if there is none.
struct Stretch {
    Handle(Geom_Curve) curve;
    double first = 0, last = 0;
};

class TopologyConverter {
public:
    // With `by_number`, shapes that stand for one entity of the source and came out alike are one.
    TopologyConverter(wsc_kernel &kernel, GeometryConverter &geometry, bool by_number)
        : kernel_(kernel), geometry_(geometry), by_number_(by_number) {}

    // These two leave out, with a warning, a face that cannot be converted, and are null if none
    // is left. A lone face makes a shell.
    wsc_solid *solid(const TopoDS_Shape &solid, const Label &label);
    wsc_shell *open_shell(const TopoDS_Shape &shape, const Label &label);

    // These two throw.
    wsc_edge_list edge_list(const std::vector<TopoDS_Edge> &edges, const Label &holder);
    Stretch stretch(const TopoDS_Edge &edge, const Label &label);

    // What was met within a shape that it does not bound; the model has it stand alone.
    std::vector<Body> take_loose();

private:
    // An entity, and the orientation of the kernel's shape that has the entity's own sense.
    template <typename Entity> struct Oriented {
        Entity *entity;
        TopAbs_Orientation sense;
    };

    wsc_oriented_shell shell(const TopoDS_Shape &shape, bool orientation, const Label &label);
    wsc_oriented_face face(const TopoDS_Face &face, const Label &holder);
    wsc_face *new_face(const TopoDS_Face &face, const Label &label);
    wsc_bound vertex_bound(const TopoDS_Edge &pole, const Label &label);
    wsc_loop *edge_loop(const std::vector<TopoDS_Edge> &edges, const TopoDS_Face &face,
                        const ModelSurface &surface, const Label &holder);
    void add_pcurves(wsc_oriented_edge &use, const TopoDS_Edge &edge, bool seam,
                     const TopoDS_Face &face, const ModelSurface &surface);
    wsc_edge *edge(const TopoDS_Edge &edge, const Label &holder);
    wsc_vertex *vertex(const TopoDS_Shape &vertex, const Label &holder);
    // The shape's parts of that kind which bound it. The others become loose.
    std::vector<TopoDS_Shape> boundary(const TopoDS_Shape &shape, TopAbs_ShapeEnum kind,
                                       const Label &label);

    wsc_kernel &kernel_;
    GeometryConverter &geometry_;
    bool by_number_;
    std::vector<Body> loose_;
    ShapeMap<wsc_solid *> solids_;
    ShapeMap<Oriented<wsc_shell>> shells_;
    ShapeMap<Oriented<wsc_face>> faces_;
    ShapeMap<wsc_edge *> edges_;
    ShapeMap<wsc_vertex *> vertices_;
    std::map<IdStem, Oriented<wsc_face>> numbered_faces_;
    std::map<IdStem, wsc_edge *> numbered_edges_;
    std::map<IdStem, wsc_vertex *> numbered_vertices_;
};

} // namespace wsc

#endif
