#include "adaptor/occt/iges/translate.hpp"

#include <BRepLib_MakeEdge.hxx>
#include <BRep_Builder.hxx>
#include <IGESBasic_HArray1OfHArray1OfIGESEntity.hxx>
#include <IGESBasic_HArray1OfHArray1OfInteger.hxx>
#include <IGESGeom_Boundary.hxx>
#include <IGESGeom_BoundedSurface.hxx>
#include <IGESGeom_CompositeCurve.hxx>
#include <IGESGeom_CopiousData.hxx>
#include <IGESGeom_CurveOnSurface.hxx>
#include <IGESGeom_Line.hxx>
#include <IGESGeom_OffsetSurface.hxx>
#include <IGESGeom_Point.hxx>
#include <IGESGeom_TrimmedSurface.hxx>
#include <IGESSolid_EdgeList.hxx>
#include <IGESSolid_Face.hxx>
#include <IGESSolid_Loop.hxx>
#include <IGESSolid_ManifoldSolid.hxx>
#include <IGESSolid_Shell.hxx>
#include <IGESSolid_VertexList.hxx>
#include <IGESToBRep.hxx>
#include <IGESToBRep_CurveAndSurface.hxx>
#include <Precision.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>
#include <gp_Lin.hxx>

#include "adaptor/occt/iges/curves.hpp"
#include "adaptor/occt/iges/surfaces.hpp"

namespace wsc {
namespace {

// The results of a function for 1 to `count`, as the kernel's entities hold them.
template <typename Array, typename Function> Handle(Array) listed(int count, Function item) {
    Handle(Array) array = count > 0 ? new Array(1, count) : nullptr;
    for (int i = 1; i <= count; i++) {
        array->SetValue(i, item(i));
    }
    return array;
}

bool holds_an_offset(const IgesEntity &curve) {
    const auto chain = Handle(IGESGeom_CompositeCurve)::DownCast(curve);
    for (int i = 1; chain && i <= chain->NbCurves(); i++) {
        if (holds_an_offset(chain->Curve(i))) {
            return true;
        }
    }
    return curve && curve->TypeNumber() == 130;
}

TopoDS_Shape vertex_at(const gp_XYZ &point) {
    TopoDS_Vertex vertex;
    BRep_Builder().MakeVertex(vertex, point, Precision::Confusion());
    return vertex;
}

TopoDS_Shape points_of(const IGESGeom_CopiousData &data, double unit) {
    const BRep_Builder builder;
    TopoDS_Compound points;
    builder.MakeCompound(points);
    for (int i = 1; i <= data.NbPoints(); i++) {
        builder.Add(points, vertex_at(data.TransformedPoint(i).XYZ() * unit));
    }
    return points;
}

TopoDS_Shape endless_line(const IGESGeom_Line &line, double unit) {
    const gp_XYZ start = line.TransformedStartPoint().XYZ();
    return BRepLib_MakeEdge(gp_Lin(start * unit, line.TransformedEndPoint().XYZ() - start),
                            line.Infinite() == 1 ? 0 : -Precision::Infinite(),
                            Precision::Infinite())
        .Edge();
}

class EntityNormaliser {
public:
    EntityNormaliser(IgesFile &file, IGESToBRep_CurveAndSurface &translator)
        : file_(file), translator_(translator) {}

    IgesEntity normalise(const IgesEntity &entity) {
        if (const auto trimmed = Handle(IGESGeom_TrimmedSurface)::DownCast(entity)) {
            return trimmed_surface(trimmed);
        }
        if (const auto bounded = Handle(IGESGeom_BoundedSurface)::DownCast(entity)) {
            const NormalisedSurface on = surface(bounded->Surface(), true);
            const auto copy = file_.copy_of(bounded);
            copy->Init(bounded->RepresentationType(), on.entity,
                       listed<IGESGeom_HArray1OfBoundary>(bounded->NbBoundaries(), [&](int i) {
                           return boundary(bounded->Boundary(i), on, true);
                       }));
            return copy.get();
        }
        if (const auto curve = Handle(IGESGeom_CurveOnSurface)::DownCast(entity)) {
            return curve_on_surface(curve, surface(curve->Surface(), true), false);
        }
        if (const auto curve = Handle(IGESGeom_Boundary)::DownCast(entity)) {
            return boundary(curve, surface(curve->Surface(), true), false);
        }
        if (const auto offset = Handle(IGESGeom_OffsetSurface)::DownCast(entity)) {
            const IgesEntity unplaced = file_.copy_of(offset).get();
            unplaced->InitTransf({});
            return surface(unplaced, false).entity;
        }
        if (IGESToBRep::IsBRepEntity(entity)) {
            normalise_topology(entity);
            return entity;
        }
        return IGESToBRep::IsTopoCurve(entity) ? normalise_curve(file_, entity, {}, false)
                                               : surface(entity, false).entity;
    }

private:
    NormalisedSurface surface(const IgesEntity &entity, bool is_bounded) {
        return normalise_surface(file_, translator_, entity, is_bounded);
    }

    // Null where the curve in space is the better guide.
    IgesEntity parameter_curve(const IgesEntity &curve, const NormalisedSurface &on,
                               bool has_curve_in_space) {
        if (curve.IsNull() || (has_curve_in_space && on.parameters != Parameters::standard)) {
            return {};
        }
        const gp_Mat stretch(on.stretch.X(), 0, 0, 0, on.stretch.Y(), 0, 0, 0, 1);
        IgesEntity normalised = normalise_curve(file_, curve, {stretch, {}});
        if (on.parameters == Parameters::different || holds_an_offset(normalised)) {
            if (has_curve_in_space) {
                return {};
            }
            file_.warn(WSC_WARNING_SHAPE_APPROXIMATED, curve,
                       "bounds a face only in parameters that cannot be followed exactly, so the "
                       "boundary may be misplaced");
        }
        return normalised;
    }

    // `is_inner`: whether it is a part of a face, so that nobody else applies its matrix.
    Handle(IGESGeom_CurveOnSurface) curve_on_surface(const Handle(IGESGeom_CurveOnSurface) & curve,
                                                     const NormalisedSurface &on, bool is_inner) {
        if (curve.IsNull()) {
            return curve;
        }
        const IgesEntity in_space =
            normalise_curve(file_, curve->Curve3D(), is_inner ? curve->Location() : gp_GTrsf(),
                            !curve->CurveUV().IsNull());
        auto copy = file_.copy_of(curve);
        copy->InitTransf({});
        copy->Init(curve->CreationMode(), on.entity,
                   parameter_curve(curve->CurveUV(), on, !in_space.IsNull()), in_space,
                   curve->PreferenceMode());
        return copy;
    }

    Handle(IGESGeom_Boundary) boundary(const Handle(IGESGeom_Boundary) & loop,
                                       const NormalisedSurface &on, bool is_inner) {
        const int count = loop.IsNull() || file_.is_damaged(loop) ? 0 : loop->NbModelSpaceCurves();
        if (count == 0) {
            return loop;
        }
        const gp_GTrsf matrix = is_inner ? loop->Location() : gp_GTrsf();
        const auto in_space = listed<IGESData_HArray1OfIGESEntity>(
            count, [&](int i) { return normalise_curve(file_, loop->ModelSpaceCurve(i), matrix); });
        const auto in_parameters = [&](int i) {
            const auto curves =
                listed<IGESData_HArray1OfIGESEntity>(loop->NbParameterCurves(i), [&](int j) {
                    return parameter_curve(loop->ParameterCurve(i, j), on,
                                           !in_space->Value(i).IsNull());
                });
            return curves && std::count(curves->begin(), curves->end(), IgesEntity()) == 0
                       ? curves
                       : Handle(IGESData_HArray1OfIGESEntity)();
        };
        auto copy = file_.copy_of(loop);
        copy->InitTransf({});
        copy->Init(loop->BoundaryType(), loop->PreferenceType(), on.entity, in_space,
                   listed<TColStd_HArray1OfInteger>(count, [&](int i) { return loop->Sense(i); }),
                   listed<IGESBasic_HArray1OfHArray1OfIGESEntity>(count, in_parameters));
        return copy;
    }

    IgesEntity trimmed_surface(const Handle(IGESGeom_TrimmedSurface) & trimmed) {
        const NormalisedSurface on = surface(trimmed->Surface(), trimmed->HasOuterContour());
        const auto copy = file_.copy_of(trimmed);
        copy->Init(on.entity, trimmed->OuterBoundaryType(),
                   curve_on_surface(trimmed->OuterContour(), on, true),
                   listed<IGESGeom_HArray1OfCurveOnSurface>(trimmed->NbInnerContours(), [&](int i) {
                       return curve_on_surface(trimmed->InnerContour(i), on, true);
                   }));
        copy->InitTransf({});
        if (!needs_placement(trimmed)) { // the kernel can stretch these, but forgets the unit
            gp_GTrsf matrix = trimmed->Location();
            matrix.SetTranslationPart(matrix.TranslationPart() * translator_.GetUnitFactor());
            set_matrix(copy, matrix);
        }
        return copy.get();
    }

    // Topology is shared by identity, so it is changed in place.
    void normalise_topology(const IgesEntity &entity) {
        const auto normalise_part = [&](const IgesEntity &part) {
            if (part && file_.is_first_visit(part)) {
                if (!is_identity(part->Location())) {
                    file_.warn(WSC_WARNING_PLACEMENT_ASSUMED, part,
                               "has a matrix, which is not applied within a solid or a shell");
                }
                normalise_topology(part);
            }
        };
        if (const auto solid = Handle(IGESSolid_ManifoldSolid)::DownCast(entity)) {
            for (int i = 0; i <= solid->NbVoidShells(); i++) {
                normalise_part(i == 0 ? solid->Shell() : solid->VoidShell(i));
            }
        } else if (const auto shell = Handle(IGESSolid_Shell)::DownCast(entity)) {
            for (int i = 1; i <= shell->NbFaces(); i++) {
                normalise_part(shell->Face(i));
            }
        } else if (const auto face = Handle(IGESSolid_Face)::DownCast(entity)) {
            normalise_face(face);
            for (int i = 1; i <= face->NbLoops(); i++) {
                normalise_part(face->Loop(i));
            }
        } else if (const auto loop = Handle(IGESSolid_Loop)::DownCast(entity)) {
            for (int i = 1; i <= loop->NbEdges(); i++) {
                normalise_part(loop->Edge(i));
            }
        } else if (const auto edges = Handle(IGESSolid_EdgeList)::DownCast(entity)) {
            normalise_edges(*edges);
            for (int i = 1; i <= edges->NbEdges(); i++) {
                normalise_part(edges->StartVertexList(i));
                normalise_part(edges->EndVertexList(i));
            }
        }
    }

    void normalise_face(const Handle(IGESSolid_Face) & face) {
        if (face->NbLoops() == 0 || translator_.HasShapeResult(face)) {
            return;
        }
        const NormalisedSurface on = surface(face->Surface(), face->HasOuterLoop());
        face->Init(on.entity, face->HasOuterLoop(),
                   listed<IGESSolid_HArray1OfLoop>(face->NbLoops(), [&](int i) {
                       if (!file_.is_damaged(face->Loop(i)) && is_misread(*face->Loop(i), on)) {
                           drop_parameter_curves(*face->Loop(i));
                       }
                       return face->Loop(i);
                   }));
    }

    bool is_misread(const IGESSolid_Loop &loop, const NormalisedSurface &on) {
        for (int i = 1; i <= loop.NbEdges(); i++) {
            for (int j = 1; j <= loop.NbParameterCurves(i); j++) {
                const IgesEntity curve = loop.ParametricCurve(i, j);
                if (parameter_curve(curve, on, true) != curve) {
                    return true;
                }
            }
        }
        return false;
    }

    // Every edge has a curve in space, from which the repair computes new pcurves.
    static void drop_parameter_curves(IGESSolid_Loop &loop) {
        using Integers = TColStd_HArray1OfInteger;
        const int count = loop.NbEdges();
        loop.Init(listed<Integers>(count, [&](int i) { return loop.EdgeType(i); }),
                  listed<IGESData_HArray1OfIGESEntity>(count, [&](int i) { return loop.Edge(i); }),
                  listed<Integers>(count, [&](int i) { return loop.ListIndex(i); }),
                  listed<Integers>(count, [&](int i) { return loop.Orientation(i) ? 1 : 0; }),
                  new Integers(1, count, 0), new IGESBasic_HArray1OfHArray1OfInteger(1, count),
                  new IGESBasic_HArray1OfHArray1OfIGESEntity(1, count));
    }

    void normalise_edges(IGESSolid_EdgeList &edges) {
        using Lists = IGESSolid_HArray1OfVertexList;
        using Integers = TColStd_HArray1OfInteger;
        const int count = edges.NbEdges();
        const auto curve = [&](int i) {
            IgesEntity normalised = normalise_curve(file_, edges.Curve(i));
            if (normalised.IsNull()) { // the kernel would crash
                throw Standard_Failure("an edge without a curve");
            }
            return normalised;
        };
        if (count > 0) {
            edges.Init(listed<IGESData_HArray1OfIGESEntity>(count, curve),
                       listed<Lists>(count, [&](int i) { return edges.StartVertexList(i); }),
                       listed<Integers>(count, [&](int i) { return edges.StartVertexIndex(i); }),
                       listed<Lists>(count, [&](int i) { return edges.EndVertexList(i); }),
                       listed<Integers>(count, [&](int i) { return edges.EndVertexIndex(i); }));
        }
    }

    IgesFile &file_;
    IGESToBRep_CurveAndSurface &translator_;
};

} // namespace

TopoDS_Shape translate(IgesFile &file, IGESToBRep_CurveAndSurface &translator,
                       const IgesEntity &entity) {
    const double unit = translator.GetUnitFactor();
    if (const auto data = Handle(IGESGeom_CopiousData)::DownCast(entity)) {
        if (data->DataType() == 3) {
            file.warn(WSC_WARNING_NOT_CARRIED, data,
                      "has a vector at each point, which is left out");
        }
        if (data->IsPointSet()) {
            return points_of(*data, unit);
        }
    }
    if (const auto line = Handle(IGESGeom_Line)::DownCast(entity); line && line->Infinite() != 0) {
        return endless_line(*line, unit);
    }
    if (const auto point = Handle(IGESGeom_Point)::DownCast(entity)) {
        return vertex_at(point->TransformedValue().XYZ() * unit);
    }
    const IgesEntity normalised = EntityNormaliser(file, translator).normalise(entity);
    TopoDS_Shape shape = normalised ? translator.TransferGeometry(normalised) : TopoDS_Shape();
    const bool is_trimmed = entity->TypeNumber() == 143 || entity->TypeNumber() == 144;
    if (is_trimmed && !shape.IsNull() && shape.ShapeType() != TopAbs_FACE) {
        file.warn(WSC_WARNING_SHAPE_APPROXIMATED, entity,
                  "lies on a surface of several pieces, and is read without its boundaries");
    }
    return shape;
}

bool needs_placement(const IgesEntity &entity) {
    const int type = entity->TypeNumber();
    if (type == 144) {
        return scale_of(entity->Location()) != 0;
    }
    return (type >= 140 && type <= 143) || (type == 402 && entity->FormNumber() == 9) ||
           IGESToBRep::IsBRepEntity(entity);
}

} // namespace wsc
