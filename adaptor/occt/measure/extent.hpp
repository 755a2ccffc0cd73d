// How far faces, edges and points reach in a direction. Every answer is a point of the shape, so a
// box made of six has no padding.
#ifndef WSC_OCCT_MEASURE_EXTENT_HPP
#define WSC_OCCT_MEASURE_EXTENT_HPP

#include <TopTools_MapOfShape.hxx>
#include <TopoDS_Shape.hxx>
#include <gp_XYZ.hxx>

#include <functional>
#include <vector>

namespace wsc {

class Extent {
public:
    // Takes a face, an edge or a vertex that is not endless.
    void add(const TopoDS_Shape &shape);

    // The greatest dot product of a point with the direction; minus infinity if there is no point.
    double reach(const gp_XYZ &direction) const;

private:
    // A curve or a surface over the unit square, sampled on a grid. A curve has one column.
    struct Patch {
        std::function<gp_XYZ(double, double)> point;
        std::function<bool(double, double)> contains;
        int rows, columns;
        std::vector<gp_XYZ> samples{};
    };

    void add_edge(const TopoDS_Shape &edge);
    void add_interior(const TopoDS_Shape &face);
    void add_patch(Patch patch);
    static double improve(const Patch &patch, const gp_XYZ &direction, double best);

    std::vector<gp_XYZ> points_; // known to be on the shape
    std::vector<Patch> patches_;
    TopTools_MapOfShape edges_;
};

} // namespace wsc

#endif
