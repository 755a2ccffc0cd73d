#include "adaptor/occt/iges/surfaces.hpp"

#include <BRepLib_MakeFace.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <IGESBasic_SingleParent.hxx>
#include <IGESGeom_BSplineSurface.hxx>
#include <IGESGeom_CircularArc.hxx>
#include <IGESGeom_Direction.hxx>
#include <IGESGeom_Line.hxx>
#include <IGESGeom_OffsetSurface.hxx>
#include <IGESGeom_Plane.hxx>
#include <IGESGeom_Point.hxx>
#include <IGESGeom_RuledSurface.hxx>
#include <IGESGeom_SurfaceOfRevolution.hxx>
#include <IGESGeom_TabulatedCylinder.hxx>
#include <IGESSolid_ConicalSurface.hxx>
#include <IGESSolid_CylindricalSurface.hxx>
#include <IGESSolid_PlaneSurface.hxx>
#include <IGESSolid_SphericalSurface.hxx>
#include <IGESSolid_ToroidalSurface.hxx>
#include <IGESToBRep_BasicSurface.hxx>
#include <Precision.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/iges/conic.hpp"
#include "adaptor/occt/iges/curves.hpp"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc {
namespace {

// Whether the kernel's parameter along the curve is the standard's, or in proportion to it.
bool keeps_parameter(const IgesEntity &written, const IgesEntity &normalised) {
    const int type = written.IsNull() || normalised.IsNull() ? 0 : written->TypeNumber();
    return type == 110 || type == 112 || type == 126 ||
           (type == 100 && normalised->TypeNumber() == 100);
}

// Whether the kernel's rulings join the same points of the two curves as the standard's.
bool has_true_rulings(const IGESGeom_RuledSurface &surface) {
    const auto one = Handle(IGESGeom_CircularArc)::DownCast(surface.FirstCurve());
    const auto other = Handle(IGESGeom_CircularArc)::DownCast(surface.SecondCurve());
    if (one && other) {
        const auto turn = [](const Conic &arc) { return arc.last - arc.first; };
        return std::abs(turn(conic_of(*one)) - turn(conic_of(*other))) < WSC_ANGLE_NEGLIGIBLE;
    }
    const auto is_even = [&](const IgesEntity &curve) {
        const int type = curve->TypeNumber();
        return type == 110 || (surface.IsRuledByParameter() && (type == 112 || type == 126));
    };
    return is_even(surface.FirstCurve()) && is_even(surface.SecondCurve());
}

struct Patch {
    explicit Patch(const TopoDS_Face &face) : surface(BRep_Tool::Surface(face)) {
        surface->Bounds(u.first, u.last, v.first, v.last);
        if (!is_endless(face)) {
            BRepTools::UVBounds(face, u.first, u.last, v.first, v.last);
        }
    }

    gp_Vec middle_normal() const {
        const bool is_endless = Precision::IsInfinite(u.last - u.first + v.last - v.first);
        gp_Pnt point;
        gp_Vec along_u;
        gp_Vec along_v;
        surface->D1(is_endless ? 0 : (u.first + u.last) / 2,
                    is_endless ? 0 : (v.first + v.last) / 2, point, along_u, along_v);
        return along_u.Crossed(along_v);
    }

    Handle(Geom_Surface) surface;
    Range u{}, v{};
};

class SurfaceNormaliser {
public:
    SurfaceNormaliser(IgesFile &file, IGESToBRep_CurveAndSurface &translator)
        : file_(file), translator_(translator), unit_(translator.GetUnitFactor()) {}

    NormalisedSurface normalise(const IgesEntity &surface, bool is_bounded) {
        if (surface.IsNull() || file_.is_damaged(surface)) {
            return {surface};
        }
        if (const auto spline = Handle(IGESGeom_BSplineSurface)::DownCast(surface)) {
            return {b_spline(spline, is_bounded)};
        }
        if (const auto ruled = Handle(IGESGeom_RuledSurface)::DownCast(surface)) {
            return ruled_surface(ruled);
        }
        if (const auto cylinder = Handle(IGESGeom_TabulatedCylinder)::DownCast(surface)) {
            return extrusion(cylinder);
        }
        if (const auto plane = Handle(IGESGeom_Plane)::DownCast(surface)) {
            return {plane_face(plane, plane->Location())};
        }
        if (const auto holed = Handle(IGESBasic_SingleParent)::DownCast(surface)) {
            return {plane_face_with_holes(holed)};
        }
        if (scale_of(surface->Location()) == 0) {
            file_.warn(WSC_WARNING_PLACEMENT_ASSUMED, surface,
                       "has a matrix that stretches or shears, which is not applied");
        }
        if (const auto turned = Handle(IGESGeom_SurfaceOfRevolution)::DownCast(surface)) {
            return revolution(turned);
        }
        if (const auto offset = Handle(IGESGeom_OffsetSurface)::DownCast(surface)) {
            return offset_surface(offset, is_bounded);
        }
        return analytic(surface);
    }

private:
    IgesEntity b_spline(const Handle(IGESGeom_BSplineSurface) & spline, bool is_bounded) {
        if (spline->DegreeU() > spline->UpperIndexU() ||
            spline->DegreeV() > spline->UpperIndexV()) {
            throw Standard_Failure("too few control points"); // the kernel would crash
        }
        const Range all_u{spline->KnotU(0),
                          spline->KnotU(spline->UpperIndexU() + 1 - spline->DegreeU())};
        const Range all_v{spline->KnotV(0),
                          spline->KnotV(spline->UpperIndexV() + 1 - spline->DegreeV())};
        // The parser takes U0, U1, V0, V1 for UMin, VMin, UMax, VMax.
        const Range u =
            is_bounded ? all_u : used_range(file_, spline, {spline->UMin(), spline->VMin()}, all_u);
        const Range v =
            is_bounded ? all_v : used_range(file_, spline, {spline->UMax(), spline->VMax()}, all_v);
        const bool is_cut = u.last - u.first < all_u.last - all_u.first ||
                            v.last - v.first < all_v.last - all_v.first;
        const gp_GTrsf matrix = spline->Location();
        if (!is_cut && is_rigid_motion(matrix)) {
            return spline.get();
        }
        const Handle(Geom_BSplineSurface) made =
            IGESToBRep_BasicSurface(translator_).TransferBSplineSurface(spline);
        if (made.IsNull()) {
            return spline.get();
        }
        if (is_cut) {
            made->SetUNotPeriodic();
            made->SetVNotPeriodic();
            made->Segment(u.first, u.last, v.first, v.last);
        }
        for (int i = 1; i <= made->NbUPoles(); i++) {
            for (int j = 1; j <= made->NbVPoles(); j++) {
                made->SetPole(i, j, point_under(matrix, made->Pole(i, j).XYZ()) * unit_);
            }
        }
        IgesEntity copy = file_.copy_of(spline);
        translator_.SetShapeResult(copy, BRepLib_MakeFace(made, Precision::Confusion()).Face());
        return copy;
    }

    // Removes and returns a matrix that is no rigid motion, to be applied to the entity's curves.
    static gp_GTrsf take_non_rigid_matrix(const IgesEntity &copy) {
        const gp_GTrsf matrix = copy->Location();
        if (is_rigid_motion(matrix)) {
            return {};
        }
        copy->InitTransf({});
        return matrix;
    }

    NormalisedSurface ruled_surface(const Handle(IGESGeom_RuledSurface) & ruled) {
        const auto copy = file_.copy_of(ruled);
        const gp_GTrsf matrix = take_non_rigid_matrix(copy);
        const IgesEntity one = normalise_curve(file_, ruled->FirstCurve(), matrix);
        const IgesEntity other = normalise_curve(file_, ruled->SecondCurve(), matrix);
        copy->Init(one, other, ruled->DirectionFlag(), ruled->IsDevelopable() ? 1 : 0);
        if (one.IsNull() || other.IsNull()) {
            return {copy.get()};
        }
        const bool is_true = has_true_rulings(*ruled);
        if (!is_true) {
            file_.warn(WSC_WARNING_SHAPE_APPROXIMATED, ruled,
                       "may have rulings that join other points of its curves than the file means");
        }
        const bool is_arc = ruled->FirstCurve()->TypeNumber() == 100;
        return {copy.get(), is_true && !is_arc ? Parameters::standard : Parameters::different};
    }

    // Each use of a swept surface gets a copy: the kernel forgets the scale of the parameters of a
    // surface that it has met before.
    NormalisedSurface extrusion(const Handle(IGESGeom_TabulatedCylinder) & cylinder) {
        const auto copy = file_.copy_of(cylinder);
        const gp_GTrsf matrix = take_non_rigid_matrix(copy);
        copy->Init(normalise_curve(file_, cylinder->Directrix(), matrix),
                   point_under(matrix, cylinder->EndPoint().XYZ()));
        return swept(copy, cylinder->Directrix(), copy->Directrix());
    }

    NormalisedSurface revolution(const Handle(IGESGeom_SurfaceOfRevolution) & turned) {
        const auto copy = file_.copy_of(turned);
        Handle(IGESGeom_Line) axis = turned->AxisOfRevolution();
        const double scale = scale_of(turned->Location());
        gp_GTrsf matrix;
        if (axis && scale != 0 && scale != 1) {
            matrix = take_non_rigid_matrix(copy);
            const gp_XYZ from = point_under(matrix, axis->TransformedStartPoint().XYZ());
            const gp_XYZ to = point_under(matrix, axis->TransformedEndPoint().XYZ());
            axis = new IGESGeom_Line;
            axis->Init(from, scale > 0 ? to : from * 2 - to); // a mirror turns backwards
        }
        copy->Init(axis, normalise_curve(file_, turned->Generatrix(), matrix), turned->StartAngle(),
                   turned->EndAngle());
        return swept(copy, turned->Generatrix(), copy->Generatrix());
    }

    static NormalisedSurface swept(const IgesEntity &surface, const IgesEntity &written,
                                   const IgesEntity &normalised) {
        return {surface, keeps_parameter(written, normalised) ? Parameters::standard
                                                              : Parameters::different};
    }

    // The kernel crashes on a plane whose bound it cannot build.
    bool can_be_built(const IgesEntity &curve) const {
        IGESToBRep_CurveAndSurface trial;
        trial.SetModel(file_.entities());
        trial.SetEpsGeom(translator_.GetEpsGeom());
        return !trial.TransferGeometry(curve).IsNull();
    }

    IgesEntity plane_face(const Handle(IGESGeom_Plane) & plane, const gp_GTrsf &matrix) {
        if (!plane->HasBoundingCurve() && is_rigid_motion(matrix)) {
            return plane.get();
        }
        double k[4] = {};
        plane->Equation(k[0], k[1], k[2], k[3]);
        const gp_XYZ written(k[0], k[1], k[2]);
        const gp_XYZ normal = written.Multiplied(matrix.VectorialPart().Inverted().Transposed());
        const IgesEntity bound = normalise_curve(file_, plane->BoundingCurve(), matrix, false);
        if (plane->HasBoundingCurve() && !can_be_built(bound)) {
            return {};
        }
        const auto copy = file_.copy_of(plane);
        copy->InitTransf({});
        copy->Init(normal.X(), normal.Y(), normal.Z(), k[3] + normal.Dot(matrix.TranslationPart()),
                   bound, {}, 0);
        return copy.get();
    }

    // A hole that has no matrix of its own moves with the plane.
    IgesEntity plane_face_with_holes(const Handle(IGESBasic_SingleParent) & holed) {
        const auto parent = Handle(IGESGeom_Plane)::DownCast(holed->SingleParent());
        std::vector<IgesEntity> holes;
        for (int i = 1; parent && i <= holed->NbChildren(); i++) {
            const auto hole = Handle(IGESGeom_Plane)::DownCast(holed->Child(i));
            if (hole && hole->HasBoundingCurve()) {
                holes.push_back(plane_face(hole, (hole->HasTransf() ? hole : parent)->Location()));
            }
        }
        const IgesEntity plane = parent ? plane_face(parent, parent->Location()) : IgesEntity();
        if (plane.IsNull() || std::count(holes.begin(), holes.end(), IgesEntity()) > 0) {
            return {};
        }
        const auto copy = file_.copy_of(holed);
        copy->Init(1, plane, array_of<IGESData_HArray1OfIGESEntity>(holes));
        return copy.get();
    }

    NormalisedSurface offset_surface(const Handle(IGESGeom_OffsetSurface) & offset,
                                     bool is_bounded) {
        NormalisedSurface base = normalise(offset->Surface(), is_bounded);
        const int type = base.entity.IsNull() ? 0 : base.entity->TypeNumber();
        const bool has_bounds = type == 143 || type == 144 || type == 402 ||
                                (type == 108 && base.entity->FormNumber() != 0);
        const std::vector<TopoDS_Shape> faces =
            type == 0 || has_bounds
                ? std::vector<TopoDS_Shape>()
                : all_of(translator_.TransferGeometry(base.entity), TopAbs_FACE);
        if (faces.empty()) {
            file_.warn(WSC_WARNING_ENTITY_SKIPPED, offset,
                       "is left out, because its base is no plain surface");
            return {};
        }
        const Patch middle(TopoDS::Face(faces[faces.size() / 2]));
        const double distance = offset->Distance() * side_of(offset, middle.middle_normal());
        // The kernel looks through one offset to tell what the parameters mean.
        const auto inner = Handle(IGESGeom_OffsetSurface)::DownCast(base.entity);
        const auto copy = file_.copy_of(offset);
        copy->Init({}, distance, inner ? inner->Surface() : base.entity);
        TopoDS_Shape made;
        if (attempt([&] { made = offset_faces(faces, distance * unit_, offset->Location()); })) {
            translator_.SetShapeResult(copy, made);
            stretch_to_lengths(base, middle);
        } else if (inner || faces.size() > 1 || (type != 114 && type != 128)) {
            file_.warn(WSC_WARNING_ENTITY_SKIPPED, offset,
                       "is left out, because its base is not smooth");
            return {};
        } // The kernel can smooth a spline that only seems to have creases.
        base.entity = copy;
        return base;
    }

    double side_of(const Handle(IGESGeom_OffsetSurface) & offset, const gp_Vec &normal) const {
        const gp_Vec indicator = offset->OffsetIndicator();
        const double cosine = indicator.Dot(normal) / (indicator.Magnitude() * normal.Magnitude());
        if (std::abs(cosine) < 0.5) {
            file_.warn(WSC_WARNING_SHAPE_APPROXIMATED, offset,
                       "does not show its side clearly, and is offset along its base's normal");
        }
        return cosine <= -0.5 ? -1 : 1;
    }

    TopoDS_Shape offset_faces(const std::vector<TopoDS_Shape> &faces, double distance,
                              const gp_GTrsf &matrix) const {
        TopoDS_Shell shell;
        BRep_Builder().MakeShell(shell);
        TopoDS_Face made;
        for (const TopoDS_Shape &face : faces) {
            const Patch patch(TopoDS::Face(face));
            made =
                BRepLib_MakeFace(new Geom_OffsetSurface(patch.surface, distance), patch.u.first,
                                 patch.u.last, patch.v.first, patch.v.last, Precision::Confusion());
            BRep_Builder().Add(shell, made);
        }
        const TopoDS_Shape whole = faces.size() == 1 ? TopoDS_Shape(made) : shell;
        return whole.Moved(similarity_of(matrix, unit_), false);
    }

    // The kernel measures straight directions in millimetres, but converts only those of the base.
    void stretch_to_lengths(NormalisedSurface &base, const Patch &patch) const {
        const auto turned = Handle(IGESGeom_SurfaceOfRevolution)::DownCast(base.entity);
        if (turned && turned->Generatrix()->TypeNumber() == 110) {
            base.stretch.SetX(patch.v.last - patch.v.first);
        } else if (base.entity->TypeNumber() == 122) {
            base.stretch.SetY(patch.v.last - patch.v.first);
        } else if (base.entity->TypeNumber() == 108 || base.entity->TypeNumber() == 190) {
            base.stretch = {unit_, unit_};
        }
    }

    // The kernel ignores the matrices of the points and directions, and needs a sphere's axis.
    static Handle(IGESGeom_Point) placed(const Handle(IGESGeom_Point) & point) {
        if (point.IsNull() || !point->HasTransf()) {
            return point;
        }
        Handle(IGESGeom_Point) made = new IGESGeom_Point;
        made->Init(point->TransformedValue().XYZ(), {});
        return made;
    }

    static Handle(IGESGeom_Direction) placed(const Handle(IGESGeom_Direction) & direction) {
        return direction && direction->HasTransf() ? along(direction->TransformedValue().XYZ())
                                                   : direction;
    }

    static Handle(IGESGeom_Direction) along(const gp_XYZ &vector) {
        Handle(IGESGeom_Direction) made = new IGESGeom_Direction;
        made->Init(vector);
        return made;
    }

    NormalisedSurface analytic(const IgesEntity &surface) const {
        double height = 1; // of the kernel's v, for one of the standard's
        if (const auto plane = Handle(IGESSolid_PlaneSurface)::DownCast(surface)) {
            plane->Init(placed(plane->LocationPoint()), placed(plane->Normal()),
                        placed(plane->ReferenceDir()));
        } else if (const auto cylinder = Handle(IGESSolid_CylindricalSurface)::DownCast(surface)) {
            cylinder->Init(placed(cylinder->LocationPoint()), placed(cylinder->Axis()),
                           cylinder->Radius(), placed(cylinder->ReferenceDir()));
            height = unit_;
        } else if (const auto cone = Handle(IGESSolid_ConicalSurface)::DownCast(surface)) {
            cone->Init(placed(cone->LocationPoint()), placed(cone->Axis()), cone->Radius(),
                       cone->SemiAngle(), placed(cone->ReferenceDir()));
            height = unit_ / std::cos(cone->SemiAngle() * M_PI / 180);
        } else if (const auto sphere = Handle(IGESSolid_SphericalSurface)::DownCast(surface)) {
            sphere->Init(placed(sphere->Center()), sphere->Radius(),
                         sphere->Axis() ? placed(sphere->Axis()) : along({0, 0, 1}),
                         placed(sphere->ReferenceDir()));
        } else if (const auto torus = Handle(IGESSolid_ToroidalSurface)::DownCast(surface)) {
            torus->Init(placed(torus->Center()), placed(torus->Axis()), torus->MajorRadius(),
                        torus->MinorRadius(), placed(torus->ReferenceDir()));
        }
        return {surface, height == 1 ? Parameters::standard : Parameters::unreliable, {1, height}};
    }

    IgesFile &file_;
    IGESToBRep_CurveAndSurface &translator_;
    double unit_;
};

} // namespace

NormalisedSurface normalise_surface(IgesFile &file, IGESToBRep_CurveAndSurface &translator,
                                    const IgesEntity &surface, bool is_bounded) {
    return SurfaceNormaliser(file, translator).normalise(surface, is_bounded);
}

} // namespace wsc
