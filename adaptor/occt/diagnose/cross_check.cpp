// A loop on a sphere or a torus bounds two regions, and the kernel's repair may choose the wrong
// one.
#include <BRepAdaptor_Surface.hxx>
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <TopoDS.hxx>

#include <map>
#include <string>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/diagnose/sampled_part.hpp"
#include "adaptor/occt/diagnose/sampling.hpp"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc::diagnose {
namespace {

// By part and the id of the face in the file, which the repair may have split.
using RoundAreas = std::map<std::pair<const wsc_part *, std::string>, double>;

RoundAreas round_areas(wsc_kernel &kernel) {
    RoundAreas areas;
    for (const auto &[part, bodies] : kernel.bodies) {
        for (const Body &body : bodies) {
            for (const TopoDS_Shape &face : all_of(body.shape, TopAbs_FACE)) {
                const GeomAbs_SurfaceType type =
                    BRepAdaptor_Surface(TopoDS::Face(face), false).GetType();
                const Label *label = kernel.labels.find(face);
                if (label && (type == GeomAbs_Sphere || type == GeomAbs_Torus)) {
                    GProp_GProps measures;
                    BRepGProp::SurfaceProperties(face, measures);
                    const wsc_origin origin{label->origin.number, 0, label->origin.file};
                    areas[{part, wsc_model_id(kernel.model, WSC_ID_FACE, origin)}] +=
                        measures.Mass();
                }
            }
        }
    }
    return areas;
}

void confirm_round_faces(wsc_kernel &kernel) {
    wsc_model *model = kernel.model;
    const RoundAreas areas = round_areas(kernel);
    if (areas.empty()) {
        return;
    }
    for (const SampledPart &sampled : sample_parts(kernel, true, false)) {
        for (const Face &face : sampled.faces) {
            const auto found = areas.find({sampled.part, face.id});
            if (face.measured && found != areas.end() &&
                std::abs(found->second - face.area) > 0.1 * face.area + WSC_AREA_NEGLIGIBLE) {
                wsc_warn(
                    model, WSC_WARNING_SHAPE_INVALID, {face.id, 0},
                    "Properties cannot be trusted: they count the face %s with an area of %.6g, "
                    "but as written its boundary encloses %.6g.",
                    face.id, found->second, face.area);
            }
        }
    }
}

} // namespace
} // namespace wsc::diagnose

void wsc_kernel_cross_check(wsc_kernel *kernel) {
    wsc_fault ignored{};
    wsc::guarded(&ignored, "cross-check the model", [&] {
        return wsc::attempt([&] { wsc::diagnose::confirm_round_faces(*kernel); });
    });
}
