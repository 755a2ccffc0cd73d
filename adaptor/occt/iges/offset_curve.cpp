// The kernel takes the range of an offset curve (130) in parameters of its own, which are the
// standard's only for one smooth piece of a spline. So the curve is offset piece by piece.
#include <IGESGeom_BSplineCurve.hxx>
#include <IGESGeom_CircularArc.hxx>
#include <IGESGeom_CompositeCurve.hxx>
#include <IGESGeom_ConicArc.hxx>
#include <IGESGeom_Line.hxx>
#include <IGESGeom_OffsetCurve.hxx>
#include <IGESGeom_SplineCurve.hxx>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/iges/conic.hpp"
#include "adaptor/occt/iges/curves.hpp"

namespace wsc {
namespace {

constexpr double least_span = WSC_PARAMETER_ROUNDING;

Range range_of(const Conic &ellipse) {
    const double shift = ellipse.first < -least_span ? 2 * M_PI : 0;
    return {ellipse.first + shift, ellipse.last + shift};
}

// Only for ellipses does this know the standard's parameters, which count from the X axis.
std::optional<Conic> ellipse_of(const IgesEntity &curve) {
    if (const auto arc = Handle(IGESGeom_CircularArc)::DownCast(curve)) {
        return conic_of(*arc);
    }
    if (const auto arc = Handle(IGESGeom_ConicArc)::DownCast(curve)) {
        if (const Conic conic = conic_of(*arc);
            conic.kind == Conic::Kind::ellipse && conic.a.Y() == 0) {
            return conic;
        }
    }
    return {};
}

class Offsetter {
public:
    // The normal and the distance are those of the space that the pieces are made in.
    Offsetter(IgesFile &file, const gp_XYZ &normal, double distance, double span)
        : file_(file), normal_(normal), distance_(distance),
          rounding_(WSC_RELATIVE_RESOLUTION * span) {}

    std::vector<IgesEntity> pieces;

    // Offsets what the curve has of the range, and gives the curve's own range; none if it is of a
    // kind that cannot be offset. With `start`, the curve's parameters are shifted to begin there.
    std::optional<Range> add(const IgesEntity &curve, const gp_GTrsf &outer, Range wanted,
                             std::optional<double> start = {}) {
        if (curve.IsNull() || file_.is_damaged(curve)) {
            return {};
        }
        const gp_GTrsf matrix = outer.Multiplied(curve->Location());
        const auto within = [&](Range own, const auto &add_piece) {
            const double shift = start.value_or(own.first) - own.first;
            const Range used{std::max(own.first, wanted.first - shift),
                             std::min(own.last, wanted.last - shift)};
            const bool is_done = used.last - used.first <= rounding_ || add_piece(used);
            return is_done ? std::optional(Range{own.first + shift, own.last + shift})
                           : std::nullopt;
        };
        if (const auto line = Handle(IGESGeom_Line)::DownCast(curve)) {
            return within(line->Infinite() != 0 ? wanted : Range{0, 1},
                          [&](Range used) { return add_line(*line, matrix, used); });
        }
        if (const std::optional<Conic> ellipse = ellipse_of(curve)) {
            const Range own = ellipse->closed && !start ? wanted : range_of(*ellipse);
            return within(own, [&](Range used) { return add_ellipse(*ellipse, matrix, used); });
        }
        if (const auto chain = Handle(IGESGeom_CompositeCurve)::DownCast(curve)) {
            return add_chain(*chain, matrix, wanted, start.value_or(0));
        }
        const bool is_cubic = curve->IsKind(STANDARD_TYPE(IGESGeom_SplineCurve));
        const auto spline =
            Handle(IGESGeom_BSplineCurve)::DownCast(is_cubic ? as_b_spline(curve) : curve);
        if (spline.IsNull()) {
            return {};
        }
        return within({spline->UMin(), spline->UMax()},
                      [&](Range used) { return add_spline(spline, matrix, used); });
    }

private:
    std::optional<Range> add_chain(const IGESGeom_CompositeCurve &chain, const gp_GTrsf &matrix,
                                   Range wanted, double start) {
        Range whole{start, start};
        for (int i = 1; i <= chain.NbCurves(); i++) {
            const std::optional<Range> own = add(chain.Curve(i), matrix, wanted, whole.last);
            if (!own) {
                return {};
            }
            whole.last = own->last;
        }
        return whole;
    }

    bool add_line(const IGESGeom_Line &line, const gp_GTrsf &matrix, Range used) {
        const gp_XYZ from = point_under(matrix, line.StartPoint().XYZ());
        const gp_XYZ along = point_under(matrix, line.EndPoint().XYZ()) - from;
        const gp_XYZ side = normal_.Crossed(along);
        if (!std::isnormal(side.Modulus())) {
            return false;
        }
        const gp_XYZ origin = from + side.Normalized() * distance_;
        const Handle(IGESGeom_Line) made = new IGESGeom_Line;
        made->Init(origin + along * used.first, origin + along * used.last);
        pieces.emplace_back(made);
        return true;
    }

    bool add_ellipse(Conic flat, const gp_GTrsf &matrix, Range used) {
        flat.first = used.first;
        flat.closed = used.last - used.first > 2 * M_PI - rounding_;
        flat.last = flat.closed ? used.first + 2 * M_PI : used.last;
        std::optional<Conic> conic = flat.under(matrix);
        if (!conic) {
            return false;
        }
        const double side = normal_.Dot(conic->a.Crossed(conic->b).Normalized());
        if (conic->is_circle() && std::abs(side) > 1 - least_span) {
            const double factor = 1 - side * distance_ / conic->a.Modulus();
            if (std::abs(factor) > least_span) { // or else the arc shrinks to a corner
                conic->a *= factor;
                conic->b *= factor;
                pieces.push_back(conic->entity());
            }
        } else {
            add_smooth(conic->entity(), {conic->first, conic->last});
        }
        return true;
    }

    bool add_spline(const Handle(IGESGeom_BSplineCurve) & spline, const gp_GTrsf &matrix,
                    Range used) {
        const auto add_up_to = [&](double last) {
            const IgesEntity piece = piece_of(spline, {used.first, last});
            set_matrix(piece, matrix);
            add_smooth(piece, {used.first, last});
            used.first = last;
        };
        for (int i = 1; i + spline->Degree() <= spline->UpperIndex() + 1; i++) {
            const double knot = spline->Knot(i);
            if (knot == spline->Knot(i + spline->Degree() - 1) && knot > used.first + rounding_ &&
                knot < used.last - rounding_) {
                add_up_to(knot);
            }
        }
        add_up_to(used.last);
        return true;
    }

    // The kernel takes this one distance in millimetres.
    void add_smooth(const IgesEntity &base, Range range) {
        const double distance = distance_ * file_.entities()->GlobalSection().UnitValue();
        const Handle(IGESGeom_OffsetCurve) made = new IGESGeom_OffsetCurve;
        made->Init(base, 1, {}, 0, 0, distance, 0, 0, 0, normal_, range.first, range.last);
        pieces.emplace_back(made);
    }

    IgesFile &file_;
    gp_XYZ normal_;
    double distance_;
    double rounding_;
};

} // namespace

IgesEntity normalise_offset_curve(IgesFile &file, const IgesEntity &curve, const gp_GTrsf &matrix) {
    const auto &offset = dynamic_cast<const IGESGeom_OffsetCurve &>(*curve);
    const Range wanted{offset.StartParameter(), offset.EndParameter()};
    const gp_XYZ normal = vector_under(matrix, offset.NormalVector().XYZ());
    const double scale = scale_of(matrix); // in a mirror, the offset changes sides
    if (offset.OffsetType() == 1 && std::isnormal(scale * normal.Modulus())) {
        const double span = wanted.last - wanted.first;
        Offsetter offsetter(file, normal.Normalized(), offset.FirstOffsetDistance() * scale, span);
        const std::optional<Range> own = offsetter.add(offset.BaseCurve(), matrix, wanted);
        if (own && span > 0 && !offsetter.pieces.empty()) {
            if (std::max(own->first - wanted.first, wanted.last - own->last) >
                WSC_RELATIVE_FAITHFUL * span) {
                file.warn(WSC_WARNING_ENTITY_MALFORMED, curve,
                          "has a parameter range that leaves its base curve, and is cut to that");
            }
            for (const IgesEntity &piece : offsetter.pieces) {
                file.substitute(piece, curve);
            }
            return offsetter.pieces.size() == 1
                       ? offsetter.pieces[0]
                       : file.substitute(chain_of(offsetter.pieces), curve);
        }
    }
    file.warn(WSC_WARNING_ENTITY_SKIPPED, curve,
              "is left out: only a constant offset of lines, arcs, ellipses and splines is read");
    return {};
}

} // namespace wsc
