#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <TopoDS_Face.hxx>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/to_model/geometry.hpp"
#include "adaptor/occt/to_model/spline.hpp"

namespace wsc {
namespace {

struct SurfaceRange {
    double first = 0, last = 0;
};

// The model's B-splines are not periodic, so a face must lie within one period. Shifts the face
// into the surface's own period if it fits, and else moves the period to the face and returns true.
bool fit_period(SurfaceRange &period, const SurfaceRange &face, Reparametrisation &parameter) {
    const double length = period.last - period.first;
    const double slack = WSC_RELATIVE_SMALL * length;
    const double shift = -length * std::floor((face.first - period.first + slack) / length);
    if (face.last + shift <= period.last + slack) {
        parameter.shift = shift;
        return false;
    }
    const double start = (face.first + face.last - length) / 2;
    period = {start, start + length};
    return true;
}

wsc_spline_surface spline_data(wsc_model *model, const Geom_BSplineSurface &form) {
    wsc_spline_surface result{};
    result.u =
        spline_basis(model, form.UDegree(), form.NbUPoles(), form.UKnots(), form.UMultiplicities());
    result.v =
        spline_basis(model, form.VDegree(), form.NbVPoles(), form.VKnots(), form.VMultiplicities());
    const size_t count = result.u.point_count * result.v.point_count;
    double *point = result.points = WSC_NEW_ARRAY(&model->arena, double, 3 * count);
    double *weight = result.weights = form.IsURational() || form.IsVRational()
                                          ? WSC_NEW_ARRAY(&model->arena, double, count)
                                          : nullptr;
    for (int i = 1; i <= form.NbUPoles(); i++) {
        for (int j = 1; j <= form.NbVPoles(); j++) {
            point = put(point, to_model(form.Pole(i, j).XYZ()));
            if (weight) {
                *weight++ = finite(form.Weight(i, j));
            }
        }
    }
    return result;
}

} // namespace

wsc_surface *GeometryConverter::new_surface(wsc_surface_kind kind) {
    wsc_surface *surface = WSC_NEW_ENTITY(kernel_.model, wsc_surface);
    surface->kind = kind;
    return surface;
}

// The model's frames are right-handed, and its cones widen along their axis.
ModelSurface GeometryConverter::elementary(const Geom_ElementarySurface &surface) {
    const gp_Ax3 &frame = surface.Position();
    gp_Dir axis = frame.Direction();
    ModelSurface result{new_surface(WSC_SURFACE_PLANE), {}, {}};
    wsc_elementary_surface &data = result.surface->elementary;
    if (const auto *cylinder = dynamic_cast<const Geom_CylindricalSurface *>(&surface)) {
        result.surface->kind = WSC_SURFACE_CYLINDER;
        data.radius = finite(cylinder->Radius());
    } else if (const auto *cone = dynamic_cast<const Geom_ConicalSurface *>(&surface)) {
        result.surface->kind = WSC_SURFACE_CONE;
        data.radius = finite(cone->RefRadius());
        data.semi_angle = finite(std::abs(cone->SemiAngle()));
        // The kernel measures v along the slope, and the standard along the axis.
        result.v.scale = std::copysign(std::cos(data.semi_angle), cone->SemiAngle());
        axis = cone->SemiAngle() < 0 ? axis.Reversed() : axis;
    } else if (const auto *sphere = dynamic_cast<const Geom_SphericalSurface *>(&surface)) {
        result.surface->kind = WSC_SURFACE_SPHERE;
        data.radius = finite(sphere->Radius());
    } else if (const auto *torus = dynamic_cast<const Geom_ToroidalSurface *>(&surface)) {
        result.surface->kind = WSC_SURFACE_TORUS;
        data.radius = finite(torus->MajorRadius());
        data.minor_radius = finite(torus->MinorRadius());
    } else if (!frame.Direct()) {
        axis.Reverse();
    }
    if (axis.Crossed(frame.XDirection()).Dot(frame.YDirection()) < 0) {
        result.u = {-1, 2 * M_PI};
    }
    data.position = {to_model(frame.Location().XYZ()), to_model(axis.XYZ()),
                     to_model(frame.XDirection().XYZ())};
    return result;
}

ModelSurface GeometryConverter::spline(const Handle(Geom_BSplineSurface) & surface,
                                       const TopoDS_Face &face, const Label &label) {
    ModelSurface result{};
    SurfaceRange u;
    SurfaceRange v;
    surface->Bounds(u.first, u.last, v.first, v.last);
    const bool periodic = surface->IsUPeriodic() || surface->IsVPeriodic();
    bool moved = false;
    if (periodic) {
        SurfaceRange face_u;
        SurfaceRange face_v;
        BRepTools::UVBounds(face, face_u.first, face_u.last, face_v.first, face_v.last);
        moved = surface->IsUPeriodic() && fit_period(u, face_u, result.u);
        moved = (surface->IsVPeriodic() && fit_period(v, face_v, result.v)) || moved;
    }
    if (const auto known = spline_surfaces_.find(surface);
        !moved && known != spline_surfaces_.end()) {
        result.surface = known->second;
        return result;
    }
    Handle(Geom_BSplineSurface) form = surface;
    if (periodic) {
        form = Handle(Geom_BSplineSurface)::DownCast(surface->Copy());
        form->Segment(u.first, u.last, v.first, v.last);
    }
    result.surface = new_surface(WSC_SURFACE_SPLINE);
    result.surface->spline = spline_data(kernel_.model, *form);
    result.surface->spline.u.closed = surface->IsUClosed();
    result.surface->spline.v.closed = surface->IsVClosed();
    kernel_.ids.name(result.surface->entity, WSC_ID_SURFACE, label);
    if (!moved) {
        spline_surfaces_[surface] = result.surface;
    }
    return result;
}

ModelSurface GeometryConverter::surface(const Handle(Geom_Surface) & surface,
                                        const TopoDS_Face &face, const Label &label) {
    const Geom_Surface *any = surface.get();
    if (const auto *simple = dynamic_cast<const Geom_ElementarySurface *>(any)) {
        return elementary(*simple);
    }
    if (const auto *form = dynamic_cast<const Geom_BSplineSurface *>(any)) {
        return spline(form, face, label);
    }
    if (dynamic_cast<const Geom_BezierSurface *>(any)) {
        return spline(GeomConvert::SurfaceToBSplineSurface(surface), face, label);
    }
    if (const auto *cut = dynamic_cast<const Geom_RectangularTrimmedSurface *>(any)) {
        return this->surface(cut->BasisSurface(), face, label); // the face's bounds trim it
    }
    if (const auto *extrusion = dynamic_cast<const Geom_SurfaceOfLinearExtrusion *>(any)) {
        const ModelCurve profile = swept(extrusion->BasisCurve(), label.within());
        wsc_surface *result = new_surface(WSC_SURFACE_EXTRUSION);
        result->extrusion = {profile.curve, {to_model(extrusion->Direction().XYZ()), 1}};
        return {result, profile.t, {}};
    }
    if (const auto *revolution = dynamic_cast<const Geom_SurfaceOfRevolution *>(any)) {
        const ModelCurve profile = swept(revolution->BasisCurve(), label.within());
        wsc_surface *result = new_surface(WSC_SURFACE_REVOLUTION);
        result->revolution = {profile.curve, to_model(revolution->Location().XYZ()),
                              to_model(revolution->Direction().XYZ())};
        return {result, {}, profile.t};
    }
    if (const auto *offset = dynamic_cast<const Geom_OffsetSurface *>(any)) {
        const ModelSurface basis = this->surface(offset->BasisSurface(), face, label.within());
        wsc_surface *result = new_surface(WSC_SURFACE_OFFSET);
        const double distance = finite(offset->Offset());
        result->offset = {basis.surface, basis.normal_agrees() ? distance : -distance};
        return {result, basis.u, basis.v};
    }
    throw std::domain_error("no surface");
}

ModelSurface GeometryConverter::surface(const TopoDS_Face &face, const Label &label) {
    return surface(BRep_Tool::Surface(face), face, label);
}

} // namespace wsc
