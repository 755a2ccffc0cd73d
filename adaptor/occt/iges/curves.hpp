// IGES curves, normalised in forms that the kernel reads as the standard defines them.
#ifndef WSC_OCCT_IGES_CURVES_HPP
#define WSC_OCCT_IGES_CURVES_HPP

#include <algorithm>
#include <vector>

#include "adaptor/occt/iges/matrix.hpp"

namespace wsc {

struct Range {
    double first, last;
};

// A list as the kernel's entities hold it: null if it is empty.
template <typename Array, typename Item>
Handle(Array) array_of(const std::vector<Item> &items, int lower = 1) {
    if (items.empty()) {
        return {};
    }
    Handle(Array) array = new Array(lower, lower + static_cast<int>(items.size()) - 1);
    std::copy(items.begin(), items.end(), array->begin());
    return array;
}

// The curve under its own matrix and then the outer one: the entity itself if the kernel reads that
// rightly, or else a substitute. Null, with a warning, if there is none. A whole ellipse can only
// keep its start as a B-spline.
IgesEntity normalise_curve(IgesFile &file, const IgesEntity &curve, const gp_GTrsf &outer = {},
                           bool keep_start = true);

// The same for an offset curve (130), given the product of the matrices.
IgesEntity normalise_offset_curve(IgesFile &file, const IgesEntity &curve, const gp_GTrsf &matrix);

// A spline curve (112) as a B-spline (126) with the same parameters and no matrix.
IgesEntity as_b_spline(const IgesEntity &entity);

// A B-spline with another parameter range.
IgesEntity piece_of(const IgesEntity &entity, Range range);
IgesEntity chain_of(const std::vector<IgesEntity> &curves);

// The part of a B-spline's knot range that it says it uses; all, if it says nothing sensible.
Range used_range(const IgesFile &file, const IgesEntity &spline, Range stated, Range knots);

} // namespace wsc

#endif
