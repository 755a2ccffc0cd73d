// What B-spline curves, pcurves and surfaces have in common.
#ifndef WSC_OCCT_TO_MODEL_SPLINE_HPP
#define WSC_OCCT_TO_MODEL_SPLINE_HPP

#include <Precision.hxx>
#include <TColStd_Array1OfInteger.hxx>
#include <TColStd_Array1OfReal.hxx>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "adaptor/occt/space.hpp"

namespace wsc {

template <typename Reals> double *copy_reals(wsc_model *model, const Reals &reals) {
    double *copy = WSC_NEW_ARRAY(&model->arena, double, static_cast<size_t>(reals.Size()));
    std::transform(reals.begin(), reals.end(), copy, finite);
    return copy;
}

inline double *put(double *out, const wsc_vec3 &point) {
    out[0] = point.x;
    out[1] = point.y;
    out[2] = point.z;
    return out + 3;
}

inline wsc_spline_basis spline_basis(wsc_model *model, int degree, int point_count,
                                     const TColStd_Array1OfReal &knots,
                                     const TColStd_Array1OfInteger &multiplicities) {
    wsc_spline_basis basis{};
    basis.degree = degree;
    basis.point_count = static_cast<size_t>(point_count);
    basis.knot_count = static_cast<size_t>(knots.Size());
    basis.knots = copy_reals(model, knots);
    basis.multiplicities = WSC_NEW_ARRAY(&model->arena, int, basis.knot_count);
    std::copy(multiplicities.begin(), multiplicities.end(), basis.multiplicities);
    if (const char *flaw = wsc_spline_basis_flaw(&basis)) {
        throw std::domain_error(flaw);
    }
    return basis;
}

// All but the points, of a curve in two or three dimensions that is not periodic.
template <typename Spline>
wsc_spline_curve spline_without_points(wsc_model *model, const Spline &curve) {
    wsc_spline_curve result{};
    result.basis =
        spline_basis(model, curve.Degree(), curve.NbPoles(), curve.Knots(), curve.Multiplicities());
    result.basis.closed = curve.IsClosed();
    result.weights = curve.IsRational() ? copy_reals(model, *curve.Weights()) : nullptr;
    return result;
}

template <typename Curve> bool is_whole(const Curve &curve, double first, double last) {
    return std::abs(first - curve.FirstParameter()) <= Precision::PConfusion() &&
           std::abs(last - curve.LastParameter()) <= Precision::PConfusion();
}

// The same points at the same parameters, on a curve that is not periodic and ends there.
template <typename Spline> Handle(Spline) segment(const Spline &curve, double first, double last) {
    Handle(Spline) piece = Handle(Spline)::DownCast(curve.Copy());
    if (curve.IsPeriodic()) {
        piece->Segment(first, std::min(last, first + curve.Period()));
    } else {
        piece->Segment(std::max(first, curve.FirstParameter()),
                       std::min(last, curve.LastParameter()));
    }
    return piece;
}

} // namespace wsc

#endif
