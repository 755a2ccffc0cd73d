#include "adaptor/occt/iges/curves.hpp"

#include <IGESGeom_BSplineCurve.hxx>
#include <IGESGeom_CircularArc.hxx>
#include <IGESGeom_CompositeCurve.hxx>
#include <IGESGeom_ConicArc.hxx>
#include <IGESGeom_CopiousData.hxx>
#include <IGESGeom_CurveOnSurface.hxx>
#include <IGESGeom_Line.hxx>
#include <IGESGeom_OffsetCurve.hxx>
#include <IGESGeom_SplineCurve.hxx>
#include <gp_Pnt2d.hxx>

#include <algorithm>
#include <array>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/iges/conic.hpp"

namespace wsc {
namespace {

struct Spline {
    int degree;
    std::vector<double> knots, weights;
    std::vector<gp_XYZ> poles;

    IgesEntity entity(Range range) const {
        const int last = static_cast<int>(poles.size()) - 1;
        const bool is_polynomial =
            std::all_of(weights.begin(), weights.end(), [](double weight) { return weight == 1; });
        const Handle(IGESGeom_BSplineCurve) made = new IGESGeom_BSplineCurve;
        made->Init(last, degree, false, false, is_polynomial, false,
                   array_of<TColStd_HArray1OfReal>(knots, -degree),
                   array_of<TColStd_HArray1OfReal>(weights, 0),
                   array_of<TColgp_HArray1OfXYZ>(poles, 0), range.first, range.last, {});
        return made.get();
    }
};

IgesEntity whole_ellipse_from_its_start(const Conic &ellipse) {
    Spline spline{2, {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}, {}, {}};
    for (int i = 0; i <= 8; i++) {
        const double weight = i % 2 == 0 ? 1 : M_SQRT1_2;
        const gp_XYZ spoke = ellipse.at(ellipse.first + (i % 8) * M_PI_4) - ellipse.origin;
        spline.weights.push_back(weight);
        spline.poles.push_back(ellipse.origin + spoke / weight);
    }
    return spline.entity({0, 4});
}

IgesEntity normalise_conic(IgesFile &file, const IgesEntity &curve, const Conic &flat,
                           const gp_GTrsf &matrix, bool keep_start) {
    const std::optional<Conic> conic = flat.under(matrix);
    if (!conic) {
        file.warn(WSC_WARNING_ENTITY_SKIPPED, curve, "describes no curve, and is left out");
        return {};
    }
    const bool loses_start =
        conic->closed && !conic->is_circle() && std::remainder(conic->first, 2 * M_PI) != 0;
    return file.substitute(
        keep_start && loses_start ? whole_ellipse_from_its_start(*conic) : conic->entity(), curve);
}

void check_ends(const IgesFile &file, const Handle(IGESGeom_ConicArc) & arc, const Conic &conic) {
    const gp_XYZ start = conic.at(conic.first);
    const double size = (conic.at((conic.first + conic.last) / 2) - start).Modulus();
    const double allowed =
        std::max(WSC_RELATIVE_SMALL * size, file.entities()->GlobalSection().Resolution());
    const auto misses = [&](const gp_Pnt2d &given, const gp_XYZ &found) {
        return given.Distance({found.X(), found.Y()}) > allowed;
    };
    if (misses(arc->StartPoint(), start) || misses(arc->EndPoint(), conic.at(conic.last))) {
        file.warn(WSC_WARNING_SHAPE_REPAIRED, arc,
                  "has an end off its curve, which is moved onto it");
    }
}

IgesEntity normalise_line(IgesFile &file, const Handle(IGESGeom_Line) & line,
                          const gp_GTrsf &matrix) {
    const Handle(IGESGeom_Line) made = new IGESGeom_Line;
    made->Init(point_under(matrix, line->StartPoint().XYZ()),
               point_under(matrix, line->EndPoint().XYZ()));
    return file.substitute(made, line);
}

// The kernel ignores a range that overshoots the knots by as little as a rounding.
IgesEntity within_its_knots(IgesFile &file, const Handle(IGESGeom_BSplineCurve) & curve) {
    const Range knots{curve->Knot(0), curve->Knot(curve->UpperIndex() + 1 - curve->Degree())};
    const Range used = used_range(file, curve, {curve->UMin(), curve->UMax()}, knots);
    if ((curve->UMin() >= knots.first && curve->UMax() <= knots.last) ||
        (used.first == knots.first && used.last == knots.last)) {
        return curve.get();
    }
    return file.substitute(piece_of(curve, used), curve);
}

// The coefficients of a segment, for a parameter that runs from 0 to 1.
std::array<gp_XYZ, 4> terms_of(const IGESGeom_SplineCurve &spline, int segment) {
    double x[4] = {};
    double y[4] = {};
    double z[4] = {};
    spline.XCoordPolynomial(segment, x[0], x[1], x[2], x[3]);
    spline.YCoordPolynomial(segment, y[0], y[1], y[2], y[3]);
    spline.ZCoordPolynomial(segment, z[0], z[1], z[2], z[3]);
    const double span = spline.BreakPoint(segment + 1) - spline.BreakPoint(segment);
    std::array<gp_XYZ, 4> terms;
    for (size_t i = 0; i < terms.size(); i++) {
        const bool is_flat = i > 0 && spline.NbDimensions() == 2;
        terms.at(i) = gp_XYZ(x[i], y[i], is_flat ? 0 : z[i]) * std::pow(span, i);
    }
    return terms;
}

// The kernel takes the degree from the type that the file declares.
bool exceeds_its_type(const IGESGeom_SplineCurve &spline) {
    for (int i = 1; i <= spline.NbSegments() && spline.SplineType() < 3; i++) {
        const std::array<gp_XYZ, 4> terms = terms_of(spline, i);
        if (terms[3].Modulus() > 0 || (spline.SplineType() < 2 && terms[2].Modulus() > 0)) {
            return true;
        }
    }
    return spline.SplineType() < 1;
}

IgesEntity normalise_chain(IgesFile &file, const Handle(IGESGeom_CompositeCurve) & chain,
                           const gp_GTrsf &matrix, bool keep_start) {
    std::vector<IgesEntity> curves;
    bool is_same = !chain->HasTransf();
    for (int i = 1; i <= chain->NbCurves(); i++) {
        if (i == 1 || chain->Curve(i) != chain->Curve(i - 1)) {
            curves.push_back(normalise_curve(file, chain->Curve(i), matrix,
                                             keep_start || chain->NbCurves() > 1));
            is_same = is_same && curves.back() == chain->Curve(i);
        }
    }
    return is_same ? IgesEntity(chain) : file.substitute(chain_of(curves), chain);
}

// The kernel applies any matrix to the points of B-splines and copious data.
IgesEntity with_matrix(IgesFile &file, const IgesEntity &curve, const gp_GTrsf &matrix) {
    IgesEntity copy;
    if (const auto spline = Handle(IGESGeom_BSplineCurve)::DownCast(curve)) {
        copy = file.copy_of(spline);
    } else if (const auto path = Handle(IGESGeom_CopiousData)::DownCast(curve)) {
        copy = file.copy_of(path);
    } else {
        return curve;
    }
    set_matrix(copy, matrix);
    return copy;
}

} // namespace

IgesEntity normalise_curve(IgesFile &file, const IgesEntity &curve, const gp_GTrsf &outer,
                           bool keep_start) {
    if (curve.IsNull() || file.is_damaged(curve)) {
        return curve;
    }
    const bool is_moved = !is_identity(outer);
    const gp_GTrsf matrix = is_moved ? outer.Multiplied(curve->Location()) : curve->Location();
    const bool is_plain = !is_moved && (!curve->HasTransf() || is_rigid_motion(matrix));
    if (const auto spline = Handle(IGESGeom_BSplineCurve)::DownCast(curve)) {
        const IgesEntity used = within_its_knots(file, spline);
        return is_moved ? with_matrix(file, used, matrix) : used;
    }
    if (const auto line = Handle(IGESGeom_Line)::DownCast(curve)) {
        if (line->Infinite() != 0) {
            file.warn(WSC_WARNING_SHAPE_APPROXIMATED, curve,
                      "is an endless line within another entity, and is cut at its two points");
        }
        return is_plain ? curve : normalise_line(file, line, matrix);
    }
    if (const auto arc = Handle(IGESGeom_CircularArc)::DownCast(curve)) {
        return is_plain ? curve : normalise_conic(file, curve, conic_of(*arc), matrix, keep_start);
    }
    if (const auto arc = Handle(IGESGeom_ConicArc)::DownCast(curve)) {
        const Conic conic = conic_of(*arc);
        check_ends(file, arc, conic);
        return is_plain && is_wide_ellipse(*arc) && !(conic.closed && keep_start)
                   ? curve
                   : normalise_conic(file, curve, conic, matrix, keep_start);
    }
    if (const auto chain = Handle(IGESGeom_CompositeCurve)::DownCast(curve)) {
        return normalise_chain(file, chain, matrix, keep_start);
    }
    if (curve->IsKind(STANDARD_TYPE(IGESGeom_OffsetCurve))) {
        return normalise_offset_curve(file, curve, matrix);
    }
    const auto spline = Handle(IGESGeom_SplineCurve)::DownCast(curve);
    if (spline && (is_moved || curve->HasTransf() || exceeds_its_type(*spline))) {
        return with_matrix(file, file.substitute(as_b_spline(curve), curve), matrix);
    }
    if (curve->TypeNumber() == 141 || curve->TypeNumber() == 142) {
        const auto *on_surface = dynamic_cast<const IGESGeom_CurveOnSurface *>(curve.get());
        if (on_surface && on_surface->Curve3D()) {
            return normalise_curve(file, on_surface->Curve3D(), matrix, keep_start);
        }
        if (!is_identity(matrix)) {
            file.warn(WSC_WARNING_ENTITY_SKIPPED, curve,
                      "cannot be moved within another entity, and is left out");
            return {};
        }
    }
    return is_moved ? with_matrix(file, curve, matrix) : curve;
}

IgesEntity as_b_spline(const IgesEntity &entity) {
    const auto &curve = dynamic_cast<const IGESGeom_SplineCurve &>(*entity);
    Spline spline{3, {curve.BreakPoint(1)}, {}, {terms_of(curve, 1)[0]}};
    for (int i = 1; i <= curve.NbSegments(); i++) {
        const auto [a, b, c, d] = terms_of(curve, i);
        spline.knots.insert(spline.knots.end(), 3, curve.BreakPoint(i));
        spline.poles.insert(spline.poles.end(), {a + b / 3, a + (b * 2 + c) / 3, a + b + c + d});
    }
    spline.knots.insert(spline.knots.end(), 4, curve.BreakPoint(curve.NbSegments() + 1));
    spline.weights.assign(spline.poles.size(), 1);
    return spline.entity({spline.knots.front(), spline.knots.back()});
}

IgesEntity piece_of(const IgesEntity &entity, Range range) {
    const auto &curve = dynamic_cast<const IGESGeom_BSplineCurve &>(*entity);
    Spline spline{curve.Degree(), {}, {}, {}};
    for (int i = -curve.Degree(); i <= curve.UpperIndex() + 1; i++) {
        spline.knots.push_back(curve.Knot(i));
    }
    for (int i = 0; i <= curve.UpperIndex(); i++) {
        spline.weights.push_back(curve.IsPolynomial() ? 1 : curve.Weight(i));
        spline.poles.push_back(curve.Pole(i).XYZ());
    }
    IgesEntity piece = spline.entity(range);
    piece->InitTransf(curve.Transf());
    return piece;
}

IgesEntity chain_of(const std::vector<IgesEntity> &curves) {
    const Handle(IGESGeom_CompositeCurve) chain = new IGESGeom_CompositeCurve;
    chain->Init(array_of<IGESData_HArray1OfIGESEntity>(curves));
    return chain.get();
}

Range used_range(const IgesFile &file, const IgesEntity &spline, Range stated, Range knots) {
    const double rounding = WSC_RELATIVE_NEGLIGIBLE * (knots.last - knots.first);
    const bool cuts_first = stated.first > knots.first + rounding;
    const bool cuts_last = stated.last < knots.last - rounding;
    if (!(stated.first < stated.last) || (!cuts_first && !cuts_last)) {
        return knots;
    }
    if (stated.first < knots.first - rounding || stated.last > knots.last + rounding) {
        file.warn(WSC_WARNING_ENTITY_MALFORMED, spline,
                  "has a parameter range that leaves its knots, and is read whole");
        return knots;
    }
    return {cuts_first ? stated.first : knots.first, cuts_last ? stated.last : knots.last};
}

} // namespace wsc
