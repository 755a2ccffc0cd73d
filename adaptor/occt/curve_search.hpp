// Projects points onto curves.
#ifndef WSC_OCCT_CURVE_SEARCH_HPP
#define WSC_OCCT_CURVE_SEARCH_HPP

#include <vector>

class Adaptor3d_Curve;
class gp_Pnt;

namespace wsc {

// The two ends in rising order, and between them the knots of a B-spline.
std::vector<double> spans_of(const Adaptor3d_Curve &curve, double low, double high);

// The parameter of the point's projection onto a nearly straight interval, given in any order.
double nearest_within(const Adaptor3d_Curve &curve, const gp_Pnt &point, double from, double to);

// The parameter of the point's projection onto the whole curve.
double nearest_on(const Adaptor3d_Curve &curve, const gp_Pnt &point);

} // namespace wsc

#endif
