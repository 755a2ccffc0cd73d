#include "adaptor/occt/step/item.hpp"

#include <BRep_Builder.hxx>
#include <Geom_Surface.hxx>
#include <Precision.hxx>
#include <StepGeom_BoundedSurface.hxx>
#include <StepGeom_SurfaceCurve.hxx>
#include <StepShape_AdvancedFace.hxx>
#include <StepShape_BrepWithVoids.hxx>
#include <StepShape_ConnectedEdgeSet.hxx>
#include <StepShape_EdgeBasedWireframeModel.hxx>
#include <StepShape_EdgeCurve.hxx>
#include <StepShape_EdgeLoop.hxx>
#include <StepShape_FaceBasedSurfaceModel.hxx>
#include <StepShape_FacetedBrep.hxx>
#include <StepShape_FacetedBrepAndBrepWithVoids.hxx>
#include <StepShape_GeometricSet.hxx>
#include <StepShape_OpenShell.hxx>
#include <StepShape_OrientedClosedShell.hxx>
#include <StepShape_OrientedEdge.hxx>
#include <StepShape_OrientedFace.hxx>
#include <StepShape_ShellBasedSurfaceModel.hxx>
#include <StepShape_VertexLoop.hxx>
#include <StepToGeom.hxx>
#include <StepToTopoDS_Builder.hxx>
#include <StepToTopoDS_NMTool.hxx>
#include <StepToTopoDS_Tool.hxx>
#include <StepToTopoDS_TranslateFace.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TransferBRep.hxx>
#include <Transfer_ActorOfTransientProcess.hxx>
#include <Transfer_TransientProcess.hxx>

#include <algorithm>

namespace wsc {
namespace {

using Entity = Handle(Standard_Transient);
using FaceSet = Handle(StepShape_ConnectedFaceSet);

template <typename Type> Handle(Type) as(const Entity &entity) {
    return Handle(Type)::DownCast(entity);
}

// A list that could not be read is null.
template <typename List> auto elements(const Handle(List) & list) {
    using Elements = std::vector<typename List::value_type>;
    return list.IsNull() ? Elements() : Elements(list->begin(), list->end());
}

std::vector<FaceSet> shells_of(const Entity &item) {
    std::vector<FaceSet> shells;
    const auto append = [&](const auto &list) {
        for (const auto &shell : elements(list)) {
            shells.emplace_back(shell);
        }
    };
    if (const auto solid = as<StepShape_ManifoldSolidBrep>(item)) {
        shells.push_back(solid->Outer());
    }
    if (const auto hollow = as<StepShape_BrepWithVoids>(item)) {
        append(hollow->Voids());
    } else if (const auto faceted = as<StepShape_FacetedBrepAndBrepWithVoids>(item)) {
        append(faceted->Voids());
    } else if (const auto sets = as<StepShape_FaceBasedSurfaceModel>(item)) {
        append(sets->FbsmFaces());
    } else if (const auto sheets = as<StepShape_ShellBasedSurfaceModel>(item)) {
        for (const StepShape_Shell &shell : elements(sheets->SbsmBoundary())) {
            shells.push_back(as<StepShape_ConnectedFaceSet>(shell.Value()));
        }
    }
    shells.erase(std::remove(shells.begin(), shells.end(), FaceSet()), shells.end());
    return shells;
}

Handle(StepShape_Face) turned_over(const StepShape_FaceSurface &face) {
    const Handle(StepShape_HArray1OfFaceBound) bounds =
        new StepShape_HArray1OfFaceBound(face.Bounds()->Array1());
    for (Handle(StepShape_FaceBound) & bound : bounds->ChangeArray1()) {
        const Handle(StepShape_FaceBound) backwards = new StepShape_FaceBound;
        backwards->Init(bound->Name(), bound->Bound(), !bound->Orientation());
        bound = backwards;
    }
    const Handle(StepShape_AdvancedFace) turned = new StepShape_AdvancedFace;
    turned->Init(face.Name(), bounds, face.FaceGeometry(), !face.SameSense());
    return turned.get();
}

class ItemTranslator {
public:
    ItemTranslator(wsc_kernel &kernel, StepSource &source, double precision, Purpose purpose)
        : kernel_(kernel), source_(source), precision_(precision), purpose_(purpose) {}

    TopoDS_Shape translate(const Entity &item) {
        const std::vector<FaceSet> shells = shells_of(item);
        for (const FaceSet &shell : shells) {
            resolve_oriented_faces(*shell);
        }
        TopoDS_Shape shape = build(item);
        if (shape.IsNull()) {
            return shape;
        }
        if (shape.ShapeType() != TopAbs_SHELL) {
            Label label = source_.label(item);
            label.geometry = label.origin; // an element of a set is its own curve or surface
            kernel_.labels.set(shape, label);
        }
        for (const FaceSet &shell : shells) {
            label_shell(shell);
        }
        if (const auto face = as<StepShape_Face>(item)) {
            label_face(face);
        } else if (const auto wires = as<StepShape_EdgeBasedWireframeModel>(item)) {
            for (const auto &set : elements(wires->EbwmBoundary())) {
                for (const auto &edge : elements(set->CesEdges())) {
                    label_edge(edge);
                }
            }
        }
        return shape;
    }

private:
    // The kernel would drop an ORIENTED_FACE, so each is replaced by a plain face.
    void resolve_oriented_faces(const StepShape_ConnectedFaceSet &shell) {
        for (int i = 1; i <= shell.NbCfsFaces(); i++) {
            const auto use = as<StepShape_OrientedFace>(shell.CfsFacesValue(i));
            const auto face = as<StepShape_FaceSurface>(use ? use->FaceElement() : nullptr);
            if (face && use->Orientation()) {
                shell.CfsFaces()->SetValue(i, face);
            } else if (face && face->NbBounds() > 0) {
                shell.CfsFaces()->SetValue(i, turned_over(*face));
                source_.turned_faces[shell.CfsFacesValue(i)] = face;
            }
        }
    }

    template <typename Translator> void set_tolerances(Translator &translator) const {
        translator.SetPrecision(precision_);
        translator.SetMaxTol(std::max(precision_, 1.0));
    }

    TopoDS_Shape build_face(const Handle(StepShape_FaceSurface) & face) {
        StepToTopoDS_Tool tool({}, results_);
        StepToTopoDS_NMTool manifold;
        StepToTopoDS_TranslateFace translator;
        set_tolerances(translator);
        translator.Init(face, tool, manifold);
        return translator.IsDone() ? translator.Value() : TopoDS_Shape();
    }

    TopoDS_Shape build_element(const Handle(StepShape_GeometricSet) & set,
                               StepToTopoDS_Builder &builder) {
        builder.Init(set, results_);
        if (const TopoDS_Iterator element(builder.Value()); element.More()) {
            return element.Value();
        }
        const auto surface = as<StepGeom_Surface>(set->ElementsValue(1).Value());
        TopoDS_Shape whole;
        if (surface && !as<StepGeom_BoundedSurface>(surface)) {
            if (const Handle(Geom_Surface) geometry = StepToGeom::MakeSurface(surface)) {
                BRep_Builder().MakeFace(TopoDS::Face(whole), geometry, Precision::Confusion());
            }
        }
        return whole;
    }

    TopoDS_Shape build(const Entity &item) {
        StepToTopoDS_Builder builder;
        set_tolerances(builder);
        if (const auto both = as<StepShape_FacetedBrepAndBrepWithVoids>(item)) {
            builder.Init(both, results_);
        } else if (const auto faceted = as<StepShape_FacetedBrep>(item)) {
            builder.Init(faceted, results_);
        } else if (const auto hollow = as<StepShape_BrepWithVoids>(item)) {
            builder.Init(hollow, results_);
        } else if (const auto solid = as<StepShape_ManifoldSolidBrep>(item)) {
            builder.Init(solid, results_);
        } else if (const auto sheets = as<StepShape_ShellBasedSurfaceModel>(item)) {
            StepToTopoDS_NMTool manifold;
            builder.Init(sheets, results_, manifold);
        } else if (const auto sets = as<StepShape_FaceBasedSurfaceModel>(item)) {
            builder.Init(sets, results_);
        } else if (const auto wires = as<StepShape_EdgeBasedWireframeModel>(item)) {
            builder.Init(wires, results_);
        } else if (const auto set = as<StepShape_GeometricSet>(item)) {
            return build_element(set, builder);
        } else if (const auto face = as<StepShape_FaceSurface>(item)) {
            return build_face(face);
        } else {
            return {};
        }
        return builder.IsDone() ? builder.Value() : TopoDS_Shape();
    }

    // False if the entity did not become a shape.
    bool attach(const Entity &entity, const Label &label) {
        const TopoDS_Shape shape = TransferBRep::ShapeResult(results_, entity);
        if (!shape.IsNull() && !kernel_.labels.find(shape)) {
            kernel_.labels.set(shape, label);
        }
        return !shape.IsNull();
    }

    void warn_missing(const char *what, const char *code, const Label &label) {
        wsc_warn(kernel_.model, WSC_WARNING_ENTITY_SKIPPED, place_of(kernel_.model, code, label),
                 "%s could not be built from its entities, and %s.", what, left_out(purpose_));
    }

    void label_edge(Handle(StepShape_Edge) edge) {
        for (int depth = 0; depth < 2 && as<StepShape_OrientedEdge>(edge); depth++) {
            edge = as<StepShape_OrientedEdge>(edge)->EdgeElement();
        }
        if (!seen_edges_.insert(edge.get()).second) {
            return;
        }
        Label label = source_.label(edge);
        if (const auto on_curve = as<StepShape_EdgeCurve>(edge)) {
            const auto on_surface = as<StepGeom_SurfaceCurve>(on_curve->EdgeGeometry());
            label.against = !on_curve->SameSense();
            label.geometry =
                source_.label(on_surface ? on_surface->Curve3d() : on_curve->EdgeGeometry()).origin;
            attach(edge->EdgeStart(), source_.label(edge->EdgeStart()));
            attach(edge->EdgeEnd(), source_.label(edge->EdgeEnd()));
        }
        if (!attach(edge, label)) {
            warn_missing("An edge", WSC_ID_EDGE, label);
        }
    }

    void label_bound(const StepShape_FaceBound &bound, const TopoDS_Shape &face) {
        Label label = source_.label(bound.Bound());
        label.against = !bound.Orientation();
        const bool built = attach(bound.Bound(), label);
        if (const auto point = as<StepShape_VertexLoop>(bound.Bound())) {
            attach(point->LoopVertex(), source_.label(point->LoopVertex()));
            if (!built && face.NbChildren() == 1) { // the bounds of the surface stand for it
                kernel_.labels.set(TopoDS_Iterator(face).Value(), label);
            }
        } else if (!built) {
            warn_missing("A boundary of a face", WSC_ID_LOOP, label);
        } else if (const auto loop = as<StepShape_EdgeLoop>(bound.Bound())) {
            for (const auto &edge : elements(loop->EdgeList())) {
                label_edge(edge.get());
            }
        }
    }

    void label_face(const Handle(StepShape_Face) & face) {
        Label label = source_.label(face);
        const TopoDS_Shape shape = TransferBRep::ShapeResult(results_, face);
        const auto on_surface = as<StepShape_FaceSurface>(face);
        if (shape.IsNull() || !on_surface) {
            warn_missing("A face", WSC_ID_FACE, label);
            return;
        }
        label.geometry = source_.label(on_surface->FaceGeometry()).origin;
        kernel_.labels.set(shape, label);
        for (const auto &bound : elements(face->Bounds())) {
            label_bound(*bound, shape);
        }
    }

    void label_shell(const FaceSet &shell) {
        const auto use = as<StepShape_OrientedClosedShell>(shell);
        attach(shell, source_.label(use ? use->ClosedShellElement() : shell));
        for (const auto &face : elements(shell->CfsFaces())) {
            label_face(face);
        }
    }

    wsc_kernel &kernel_;
    StepSource &source_;
    double precision_;
    Purpose purpose_;
    Handle(Transfer_TransientProcess) results_ = new Transfer_TransientProcess(1);
    std::set<const StepShape_Edge *> seen_edges_;
};

} // namespace

Label StepSource::label(uint32_t instance) const {
    Label result;
    if (instance > 0) {
        const wsc_source_entity entity = extract.look_up(extract.context, instance);
        result.origin = entity.origin;
        result.name = entity.name;
        result.colour = entity.colour;
    }
    return result;
}

Label StepSource::label(const Entity &entity) const {
    const auto turned = turned_faces.find(entity);
    const Entity &written = turned == turned_faces.end() ? entity : turned->second;
    return label(written.IsNull() ? 0 : static_cast<uint32_t>(entities->IdentLabel(written)));
}

TopoDS_Shape translate_step_item(wsc_kernel &kernel, StepSource &source, const Entity &item,
                                 double precision, Purpose purpose) {
    return ItemTranslator(kernel, source, precision, purpose).translate(item);
}

} // namespace wsc
