// The kernel's curves and surfaces as the model's, exactly, in the parameters of ISO 10303-42.
// Geometry with no exact form in the model throws.
#ifndef WSC_OCCT_TO_MODEL_GEOMETRY_HPP
#define WSC_OCCT_TO_MODEL_GEOMETRY_HPP

#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>

#include "adaptor/occt/state.hpp"

class Geom_BSplineSurface;
class Geom_ElementarySurface;
class TopoDS_Face;

namespace wsc {

// From a parameter of the kernel's to the model's.
struct Reparametrisation {
    double scale = 1, shift = 0;

    double operator()(double parameter) const {
        return scale * parameter + shift;
    }
};

struct ModelCurve {
    wsc_curve *curve;
    Reparametrisation t;
};

struct ModelSurface {
    wsc_surface *surface;
    Reparametrisation u, v;

    bool normal_agrees() const {
        return u.scale * v.scale > 0;
    }
};

// A label gives the id of the B-spline, if there is one.
class GeometryConverter {
public:
    explicit GeometryConverter(wsc_kernel &kernel) : kernel_(kernel) {}

    // A curve on which two vertices single out the stretch, or one does if `one_vertex`.
    wsc_curve *edge_curve(const Handle(Geom_Curve) & curve, double first, double last,
                          bool one_vertex, const Label &label);
    // The stretch itself, which may be endless.
    wsc_curve *bare_curve(const Handle(Geom_Curve) & curve, double first, double last,
                          const Label &label);
    ModelSurface surface(const TopoDS_Face &face, const Label &label);
    // False for a kind that the model has no exact form of.
    bool pcurve(const Handle(Geom2d_Curve) & curve, double first, double last,
                const ModelSurface &on, wsc_pcurve &result);

private:
    ModelCurve whole(const Handle(Geom_Curve) & curve, const Label &label, int depth = 0);
    ModelCurve swept(const Handle(Geom_Curve) & curve, const Label &label);
    wsc_curve *spline(const Handle(Geom_Curve) & curve, const Label &label);
    wsc_curve *trimmed(const Handle(Geom_Curve) & curve, double first, double last,
                       const Label &label);
    ModelSurface surface(const Handle(Geom_Surface) & surface, const TopoDS_Face &face,
                         const Label &label);
    ModelSurface spline(const Handle(Geom_BSplineSurface) & surface, const TopoDS_Face &face,
                        const Label &label);
    ModelSurface elementary(const Geom_ElementarySurface &surface);
    wsc_curve *new_curve(wsc_curve_kind kind);
    wsc_surface *new_surface(wsc_surface_kind kind);

    wsc_kernel &kernel_;
    std::map<Handle(Geom_Curve), wsc_curve *> spline_curves_;
    std::map<Handle(Geom_Surface), wsc_surface *> spline_surfaces_;
};

} // namespace wsc

#endif
