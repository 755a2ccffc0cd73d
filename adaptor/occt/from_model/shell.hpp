// One shell of the model, cut open by the core, as the kernel's faces and edges.
#ifndef WSC_OCCT_FROM_MODEL_SHELL_HPP
#define WSC_OCCT_FROM_MODEL_SHELL_HPP

#include <BRep_Builder.hxx>

#include "adaptor/occt/from_model/geometry.hpp"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/state.hpp"

extern "C" {
#include "adaptor/brep/cut.h"
}

namespace wsc {

class ShellBuilder {
public:
    // The faces have their domains.
    ShellBuilder(Labels &labels, wsc_arena &arena, const wsc_brep_shell &shell, double widest_gap);

    struct Face {
        TopoDS_Face shape;             // with the shell's orientation
        const char *problem = nullptr; // why it needs a repair, as a sentence
    };

    // These two throw.
    Face face(size_t index);
    std::vector<TopoDS_Edge> pieces(const wsc_brep_edge &edge, bool is_forward);

private:
    struct Edge {
        TopoDS_Edge shape;
        Parameter t;
    };

    const TopoDS_Vertex &vertex(const wsc_cut_vertex *vertex);
    const Edge &edge(const wsc_cut_edge &edge, const KernelSurface *on);
    KernelSurface surface(const wsc_cut_face &face);
    void add_pcurves(const TopoDS_Face &face, const KernelSurface &on,
                     const std::vector<const wsc_half_edge *> &uses);
    void add_rings(Face &made, const wsc_cut_face &face, const KernelSurface &on);
    void add_loops_as_written(TopoDS_Face &made, const wsc_brep_face &face);

    Labels &labels_;
    wsc_arena &arena_;
    wsc_cut cut_;
    BRep_Builder builder_;
    std::unordered_map<const wsc_cut_vertex *, TopoDS_Vertex> vertices_;
    std::unordered_map<const wsc_cut_edge *, Edge> edges_;
    std::unordered_map<const wsc_surface_evaluator *, KernelSurface> splines_;
    std::set<std::pair<const wsc_cut_edge *, const Geom_Surface *>> has_pcurve_;
};

} // namespace wsc

#endif
