#include "adaptor/occt/iges/contours.hpp"

#include <BRep_Tool.hxx>
#include <IGESGeom_Boundary.hxx>
#include <IGESGeom_CompositeCurve.hxx>
#include <IGESGeom_CurveOnSurface.hxx>
#include <IGESToBRep.hxx>
#include <IGESToBRep_TopoCurve.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <Transfer_TransientProcess.hxx>

#include <algorithm>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc {
namespace {

bool append(const IgesFile &file, IGESToBRep_TopoCurve &translator, const IgesEntity &curve,
            Contour &contour) {
    if (curve.IsNull() || !IGESToBRep::IsTopoCurve(curve)) {
        return false;
    }
    const auto chain = Handle(IGESGeom_CompositeCurve)::DownCast(curve);
    if (chain && !chain->HasTransf()) {
        for (int i = 1; i <= chain->NbCurves(); i++) {
            if (!append(file, translator, chain->Curve(i), contour)) {
                return false;
            }
        }
        return true;
    }
    const TopoDS_Shape shape = translator.TransferTopoCurve(curve);
    for (const TopoDS_Shape &edge : all_of(shape, TopAbs_EDGE)) {
        contour.push_back({edge, file.origin(curve)});
    }
    return !shape.IsNull() || curve->TypeNumber() == 110; // a line of no length, at a pole
}

gp_Pnt start_of(const TopoDS_Shape &edge) {
    return BRep_Tool::Pnt(TopExp::FirstVertex(TopoDS::Edge(edge), true));
}

// Many writers leave it to the reader which way each curve runs.
void orient_edges(Contour &contour) {
    const auto gap = [](const TopoDS_Shape &before, const TopoDS_Shape &after) {
        return start_of(before.Reversed()).Distance(start_of(after));
    };
    const auto least_gap = [&](const TopoDS_Shape &before, const TopoDS_Shape &after) {
        return std::min(gap(before, after), gap(before, after.Reversed()));
    };
    for (size_t i = 0; i < contour.size() && contour.size() > 1; i++) {
        TopoDS_Shape &edge = contour[i].edge;
        const TopoDS_Shape &before = contour[(i + contour.size() - 1) % contour.size()].edge;
        const TopoDS_Shape &after = contour[(i + 1) % contour.size()].edge;
        const auto gaps = [&](const TopoDS_Shape &way) {
            return (i > 0 ? gap(before, way) : least_gap(way.Reversed(), before)) +
                   least_gap(way, after);
        };
        if (gaps(edge.Reversed()) + WSC_LENGTH_NEGLIGIBLE < gaps(edge) / 2) {
            edge.Reverse();
        }
    }
}

} // namespace

Contour contour_of(const IgesFile &file, const IGESToBRep_CurveAndSurface &translator,
                   const IgesEntity &entity) {
    const auto on_surface = Handle(IGESGeom_CurveOnSurface)::DownCast(entity);
    const auto boundary = Handle(IGESGeom_Boundary)::DownCast(entity);
    Contour contour;
    if (!on_surface && !boundary) {
        return contour;
    }
    bool whole = false;
    attempt([&] {
        IGESToBRep_TopoCurve uncut(translator);
        uncut.SetContinuity(0);
        uncut.SetTransferProcess(new Transfer_TransientProcess(16));
        bool all = boundary || append(file, uncut, on_surface->Curve3D(), contour);
        for (int i = 1; all && boundary && i <= boundary->NbModelSpaceCurves(); i++) {
            const auto first = static_cast<ptrdiff_t>(contour.size());
            all = append(file, uncut, boundary->ModelSpaceCurve(i), contour);
            if (boundary->Sense(i) == 2) {
                std::reverse(contour.begin() + first, contour.end());
                std::for_each(contour.begin() + first, contour.end(),
                              [](ContourEdge &each) { each.edge.Reverse(); });
            }
        }
        orient_edges(contour);
        whole = all;
    });
    return whole ? contour : Contour();
}

} // namespace wsc
