#include <Geom2dConvert.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>
#include <Geom2d_OffsetCurve.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_TrimmedCurve.hxx>

#include "adaptor/occt/to_model/geometry.hpp"
#include "adaptor/occt/to_model/spline.hpp"

namespace wsc {
namespace {

template <typename Trimmed, typename Curve> Handle(Curve) untrimmed(Handle(Curve) curve) {
    while (const auto *trimmed = dynamic_cast<const Trimmed *>(curve.get())) {
        curve = trimmed->BasisCurve();
    }
    return curve;
}

wsc_conic conic_at(const Geom_Conic &conic, double first, double second = 0) {
    const gp_Ax2 &frame = conic.Position();
    return {{to_model(frame.Location().XYZ()), to_model(frame.Direction().XYZ()),
             to_model(frame.XDirection().XYZ())},
            finite(first),
            finite(second)};
}

bool crosses_its_start(const Geom_Curve &curve, double first, double last) {
    const double period = curve.Period();
    const double slack = Precision::PConfusion();
    const double turns = std::floor((first - curve.FirstParameter() + slack) / period);
    return last - turns * period > curve.LastParameter() + slack;
}

} // namespace

wsc_curve *GeometryConverter::new_curve(wsc_curve_kind kind) {
    wsc_curve *curve = WSC_NEW_ENTITY(kernel_.model, wsc_curve);
    curve->kind = kind;
    return curve;
}

wsc_curve *GeometryConverter::spline(const Handle(Geom_Curve) & curve, const Label &label) {
    if (const auto known = spline_curves_.find(curve); known != spline_curves_.end()) {
        return known->second;
    }
    Handle(Geom_BSplineCurve) form = Handle(Geom_BSplineCurve)::DownCast(curve);
    if (form.IsNull()) {
        form = GeomConvert::CurveToBSplineCurve(curve);
    } else if (form->IsPeriodic()) {
        form = segment(*form, form->FirstParameter(), form->LastParameter());
    }
    wsc_curve *result = new_curve(WSC_CURVE_SPLINE);
    result->spline = spline_without_points(kernel_.model, *form);
    double *out =
        WSC_NEW_ARRAY(&kernel_.model->arena, double, 3 * result->spline.basis.point_count);
    result->spline.points = out;
    for (const gp_Pnt &pole : form->Poles()) {
        out = put(out, to_model(pole.XYZ()));
    }
    kernel_.ids.name(result->entity, WSC_ID_CURVE, label);
    return spline_curves_[curve] = result;
}

ModelCurve GeometryConverter::whole(const Handle(Geom_Curve) & curve, const Label &label,
                                    int depth) {
    const Handle(Geom_Curve) basis = untrimmed<Geom_TrimmedCurve>(curve);
    const Geom_Curve *any = basis.get();
    ModelCurve result{};
    if (const auto *line = dynamic_cast<const Geom_Line *>(any)) {
        result.curve = new_curve(WSC_CURVE_LINE);
        result.curve->line = {to_model(line->Position().Location().XYZ()),
                              {to_model(line->Position().Direction().XYZ()), 1}};
    } else if (const auto *circle = dynamic_cast<const Geom_Circle *>(any)) {
        result.curve = new_curve(WSC_CURVE_CIRCLE);
        result.curve->conic = conic_at(*circle, circle->Radius());
    } else if (const auto *ellipse = dynamic_cast<const Geom_Ellipse *>(any)) {
        result.curve = new_curve(WSC_CURVE_ELLIPSE);
        result.curve->conic = conic_at(*ellipse, ellipse->MajorRadius(), ellipse->MinorRadius());
    } else if (const auto *branch = dynamic_cast<const Geom_Hyperbola *>(any)) {
        result.curve = new_curve(WSC_CURVE_HYPERBOLA);
        result.curve->conic = conic_at(*branch, branch->MajorRadius(), branch->MinorRadius());
    } else if (const auto *parabola = dynamic_cast<const Geom_Parabola *>(any)) {
        result.curve = new_curve(WSC_CURVE_PARABOLA);
        result.curve->conic = conic_at(*parabola, parabola->Focal());
        result.t.scale = finite(1 / (2 * parabola->Focal())); // the kernel's parameter is y
    } else if (const auto *offset = dynamic_cast<const Geom_OffsetCurve *>(any);
               offset && depth < WSC_MAX_GEOMETRY_DEPTH / 2) {
        const ModelCurve inner = whole(offset->BasisCurve(), label, depth + 1);
        result = {new_curve(WSC_CURVE_OFFSET), inner.t};
        // The kernel crosses the tangent with the direction, and the standard the other way round.
        result.curve->offset = {inner.curve, finite(-offset->Offset()),
                                to_model(offset->Direction().XYZ())};
    } else if (dynamic_cast<const Geom_BoundedCurve *>(any)) {
        result.curve = spline(basis, label);
    } else {
        throw std::domain_error("no curve");
    }
    return result;
}

wsc_curve *GeometryConverter::trimmed(const Handle(Geom_Curve) & curve, double first, double last,
                                      const Label &label) {
    const ModelCurve basis = whole(curve, label);
    wsc_trim *ends = WSC_NEW_ARRAY(&kernel_.model->arena, wsc_trim, 2);
    ends[0] = {true, true, to_model(curve->Value(first).XYZ()), finite(basis.t(first))};
    ends[1] = {true, true, to_model(curve->Value(last).XYZ()), finite(basis.t(last))};
    wsc_curve *result = new_curve(WSC_CURVE_TRIMMED);
    // Readers disagree about the parameter of a parabola.
    const bool by_points = basis.t.scale != 1;
    result->trimmed = {basis.curve, ends, true,
                       by_points ? WSC_TRIM_CARTESIAN : WSC_TRIM_PARAMETER};
    return result;
}

wsc_curve *GeometryConverter::bare_curve(const Handle(Geom_Curve) & curve, double first,
                                         double last, const Label &label) {
    const Handle(Geom_Curve) basis = untrimmed<Geom_TrimmedCurve>(curve);
    if (is_whole(*basis, first, last) || Precision::IsInfinite(first) ||
        Precision::IsInfinite(last)) {
        return whole(basis, label).curve;
    }
    if (const auto *form = dynamic_cast<const Geom_BSplineCurve *>(basis.get())) {
        return spline(segment(*form, first, last), label);
    }
    return trimmed(basis, first, last, label);
}

wsc_curve *GeometryConverter::edge_curve(const Handle(Geom_Curve) & curve, double first,
                                         double last, bool one_vertex, const Label &label) {
    const Handle(Geom_Curve) basis = untrimmed<Geom_TrimmedCurve>(curve);
    bool ambiguous = one_vertex && !is_whole(*basis, first, last);
    if (basis->IsPeriodic() && basis->IsKind(STANDARD_TYPE(Geom_BSplineCurve))) {
        ambiguous = ambiguous || crosses_its_start(*basis, first, last);
    } else if (basis->IsPeriodic()) {
        ambiguous = one_vertex && last - first < basis->Period() / 2;
    }
    return ambiguous ? bare_curve(basis, first, last, label) : whole(basis, label).curve;
}

// The standard counts the parameter of a trimmed curve from its start, and many readers do not. So
// a swept curve stays trimmed only where it can be made to start at 0, and both agree.
ModelCurve GeometryConverter::swept(const Handle(Geom_Curve) & curve, const Label &label) {
    Handle(Geom_Curve) basis = untrimmed<Geom_TrimmedCurve>(curve);
    const double first = curve->FirstParameter();
    const double last = curve->LastParameter();
    if (basis == curve || Precision::IsInfinite(first) || Precision::IsInfinite(last)) {
        return whole(basis, label);
    }
    if (const auto *line = dynamic_cast<const Geom_Line *>(basis.get())) {
        basis = new Geom_Line(line->Value(first), line->Position().Direction());
    } else if (const auto *circle = dynamic_cast<const Geom_Circle *>(basis.get())) {
        basis =
            new Geom_Circle(circle->Position().Rotated(circle->Axis(), first), circle->Radius());
    } else if (!basis->IsKind(STANDARD_TYPE(Geom_Ellipse)) || first != 0) {
        const auto *form = dynamic_cast<const Geom_BSplineCurve *>(basis.get());
        return form ? ModelCurve{bare_curve(basis, first, last, label), {}} : whole(basis, label);
    }
    return {bare_curve(basis, 0, last - first, label), {1, -first}};
}

bool GeometryConverter::pcurve(const Handle(Geom2d_Curve) & curve, double first, double last,
                               const ModelSurface &on, wsc_pcurve &result) {
    const Handle(Geom2d_Curve) basis = untrimmed<Geom2d_TrimmedCurve>(curve);
    if (const auto *line = dynamic_cast<const Geom2d_Line *>(basis.get())) {
        const gp_Ax2d &axis = line->Position();
        result.is_line = true;
        result.line = {finite(on.u(axis.Location().X())), finite(on.v(axis.Location().Y())),
                       finite(on.u.scale * axis.Direction().X()) + 0.0,
                       finite(on.v.scale * axis.Direction().Y()) + 0.0};
        return true;
    }
    if (basis.IsNull() || basis->IsKind(STANDARD_TYPE(Geom2d_OffsetCurve))) {
        return false;
    }
    Handle(Geom2d_BSplineCurve) form = Handle(Geom2d_BSplineCurve)::DownCast(basis);
    if (form.IsNull()) {
        form = Geom2dConvert::CurveToBSplineCurve(new Geom2d_TrimmedCurve(basis, first, last));
        first = form->FirstParameter();
        last = form->LastParameter();
    }
    if (form->IsPeriodic() || !is_whole(*form, first, last)) {
        form = segment(*form, first, last);
    }
    result.is_line = false;
    result.spline = spline_without_points(kernel_.model, *form);
    double *out = WSC_NEW_ARRAY(&kernel_.model->arena, double, 2 * result.spline.basis.point_count);
    result.spline.points = out;
    for (const gp_Pnt2d &pole : form->Poles()) {
        *out++ = finite(on.u(pole.X()));
        *out++ = finite(on.v(pole.Y()));
    }
    return true;
}

} // namespace wsc
