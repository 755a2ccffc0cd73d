// The shapes of a STEP extract: its text to entities, and each item to a shape, in millimetres.
#include <BRep_Tool.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <StepAP214.hxx>
#include <StepAP214_Protocol.hxx>
#include <StepData_GlobalFactors.hxx>
#include <StepData_StepModel.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext.hxx>
#include <StepRepr_GlobalUncertaintyAssignedContext.hxx>
#include <StepRepr_GlobalUnitAssignedContext.hxx>
#include <StepRepr_Representation.hxx>
#include <StepSelect_WorkLibrary.hxx>
#include <StepShape_GeometricSet.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <istream>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/step/face_sides.hpp"
#include "adaptor/occt/step/item.hpp"
#include "adaptor/occt/streams.hpp"
#include "adaptor/occt/to_model/items.hpp"

namespace wsc {
namespace {

// The kernel's translators take their units from a global, which holds only while this lives.
class UnitScope {
public:
    explicit UnitScope(const Standard_Transient *context) {
        using WithUncertainty = StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx;
        using Without = StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext;
        STEPConstruct_UnitContext units;
        if (const auto *full = dynamic_cast<const WithUncertainty *>(context)) {
            units.ComputeFactors(full->GlobalUnitAssignedContext());
            units.ComputeTolerance(full->GlobalUncertaintyAssignedContext());
        } else if (const auto *plain = dynamic_cast<const Without *>(context)) {
            units.ComputeFactors(plain->GlobalUnitAssignedContext());
        } else {
            return;
        }
        StepData_GlobalFactors::Intance().InitializeFactors(
            units.LengthFactor(), units.PlaneAngleFactor(), units.SolidAngleFactor());
        if (units.HasUncertainty()) {
            precision_ = units.Uncertainty() * units.LengthFactor();
        }
    }
    UnitScope(const UnitScope &) = delete;
    UnitScope &operator=(const UnitScope &) = delete;
    ~UnitScope() {
        StepData_GlobalFactors::Intance().InitializeFactors(1, 1, 1);
    }

    double precision() const {
        return precision_;
    }

private:
    double precision_ = WSC_FILE_GAP; // the kernel's own default
};

// The kernel bridges a gap by widening a tolerance, and a vertex gets that of its edges too.
void warn_of_gap(wsc_kernel &kernel, const Body &body, double precision) {
    constexpr double usual_gap = 0.05;
    double widest = std::max(usual_gap, 2 * precision);
    TopoDS_Shape found;
    for (const TopoDS_Shape &edge : all_of(body.shape, TopAbs_EDGE)) {
        if (const double gap = BRep_Tool::Tolerance(TopoDS::Edge(edge)); gap > widest) {
            widest = gap;
            found = edge;
        }
    }
    for (const TopoDS_Shape &vertex : all_of(body.shape, TopAbs_VERTEX)) {
        if (const double gap = BRep_Tool::Tolerance(TopoDS::Vertex(vertex)); gap > 1.01 * widest) {
            widest = gap;
            found = vertex;
        }
    }
    if (!found.IsNull()) {
        const bool is_edge = found.ShapeType() == TopAbs_EDGE;
        wsc_warn(kernel.model, WSC_WARNING_GAP_TOLERATED,
                 place_of(kernel.model, is_edge ? WSC_ID_EDGE : WSC_ID_VERTEX,
                          kernel.labels.of(found, body.label)),
                 "%s by about %.2g mm, the widest gap in its shape. Measures near it are no more "
                 "exact than that.",
                 is_edge ? "An edge misses one of its faces" : "A vertex misses its edges or faces",
                 widest);
    }
}

class StepReader {
public:
    StepReader(wsc_kernel &kernel, const wsc_shape_extract &extract,
               const Handle(StepData_StepModel) & entities)
        : kernel_(kernel), source_{extract, entities}, converter_(kernel, true) {
        for (int i = 1; i <= entities->NbEntities(); i++) {
            const Handle(Standard_Transient) &entity = entities->Value(i);
            instances_[static_cast<uint32_t>(entities->IdentLabel(entity))] = entity.get();
        }
    }

    void read(const wsc_extracted_shape &shape) {
        const Translation &made = translation(shape);
        if (made.body.shape.IsNull()) {
            return;
        }
        if (!shape.supplemental) {
            kernel_.bodies[shape.part].push_back(made.body);
        }
        if (shape.add_to_part) {
            const bool is_set = dynamic_cast<StepShape_GeometricSet *>(instances_[shape.item]);
            const size_t first = shape.part->item_count;
            converter_.add(shape.part, made.body, {is_set, shape.supplemental});
            for (size_t i = first; is_set && i < shape.part->item_count; i++) {
                if (const wsc_item &item = shape.part->items[i]; item.kind == WSC_ITEM_SHELL) {
                    kernel_.ids.name(item.shell->entity, WSC_ID_REFERENCE, made.body.label);
                }
            }
            if (shape.part->uncertainty == 0) {
                shape.part->uncertainty = made.precision;
            }
        }
    }

private:
    struct Translation {
        Body body;
        double precision = 0;
    };

    const Translation &translation(const wsc_extracted_shape &shape) {
        const auto *representation =
            dynamic_cast<StepRepr_Representation *>(instances_[shape.representation]);
        const Standard_Transient *context =
            representation ? representation->ContextOfItems().get() : nullptr;
        const auto [entry, is_new] = translations_.try_emplace(shape.item);
        Translation &made = entry->second;
        if (!is_new) {
            return made;
        }
        const Purpose purpose = shape.add_to_part ? Purpose::document : Purpose::computation;
        made.body.label = source_.label(shape.item);
        attempt([&] {
            const UnitScope units(context);
            made.precision = units.precision();
            const Body raw{translate_step_item(kernel_, source_, instances_[shape.item],
                                               made.precision, purpose),
                           made.body.label};
            if (!raw.shape.IsNull()) {
                made.body.shape = repair(kernel_, raw, made.precision, purpose,
                                         resolve_face_sides(raw.shape, made.precision));
                warn_of_gap(kernel_, made.body, made.precision);
            }
        });
        if (made.body.shape.IsNull()) {
            wsc_warn(kernel_.model, WSC_WARNING_ENTITY_SKIPPED,
                     place_of(kernel_.model, "#", made.body.label),
                     "An item of the shape could not be built from its entities, and %s.",
                     left_out(purpose));
        }
        return made;
    }

    wsc_kernel &kernel_;
    StepSource source_;
    ItemConverter converter_;
    std::unordered_map<uint32_t, Standard_Transient *> instances_;
    std::unordered_map<uint32_t, Translation> translations_;
};

bool read_step(wsc_kernel &kernel, const wsc_shape_extract &extract, wsc_fault *fault) {
    std::vector<wsc_extracted_shape> wanted;
    std::copy_if(extract.shapes, extract.shapes + extract.shape_count, std::back_inserter(wanted),
                 [](const auto &shape) { return shape.add_to_part || !shape.supplemental; });
    if (wanted.empty()) {
        return true;
    }
    MemoryInput input(extract.text, extract.size);
    std::istream stream(&input);
    Handle(Interface_InterfaceModel) entities;
    if (StepSelect_WorkLibrary().ReadStream("", stream, entities, StepAP214::Protocol()) != 0) {
        return wsc_fail(fault, WSC_FAULT_MALFORMED_FILE,
                        "The entities of the shape could not be parsed. Export the file again.");
    }
    StepReader reader(kernel, extract, Handle(StepData_StepModel)::DownCast(entities));
    for (const wsc_extracted_shape &shape : wanted) {
        reader.read(shape);
    }
    return true;
}

} // namespace
} // namespace wsc

bool wsc_kernel_read_step(wsc_kernel *kernel, const wsc_shape_extract *extract, wsc_fault *fault) {
    return wsc::guarded(fault, "build the shape of this STEP file",
                        [&] { return wsc::read_step(*kernel, *extract, fault); });
}
