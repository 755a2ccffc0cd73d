// An IGES file: groups are flattened, and subfigures and solids that are instanced become parts.
#include <IGESBasic_Group.hxx>
#include <IGESBasic_SingularSubfigure.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <IGESGeom_TransformationMatrix.hxx>
#include <IGESSolid_EdgeList.hxx>
#include <IGESSolid_SolidAssembly.hxx>
#include <IGESSolid_SolidInstance.hxx>
#include <IGESToBRep.hxx>
#include <IGESToBRep_CurveAndSurface.hxx>
#include <Interface_Check.hxx>
#include <TransferBRep_ShapeBinder.hxx>
#include <TransferBRep_ShapeListBinder.hxx>
#include <Transfer_TransientProcess.hxx>
#include <gp_GTrsf.hxx>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/iges/contours.hpp"
#include "adaptor/occt/iges/roots.hpp"
#include "adaptor/occt/iges/translate.hpp"
#include "adaptor/occt/repair.hpp"
#include "adaptor/occt/to_model/product.hpp"

namespace wsc {
namespace {

// Where an entity is met: in which part, placed how, and in what group.
struct EntityContext {
    wsc_part *part;
    gp_Trsf placement{};
    Label group{};
};

class IgesReader {
public:
    IgesReader(wsc_kernel &kernel, IgesFile &file)
        : kernel_(kernel), file_(file),
          product_(kernel, WSC_FORMAT_IGES, file.product_name(), {true, false}),
          unit_(file.entities()->GlobalSection().UnitValue()) {
        const double resolution = file.entities()->GlobalSection().Resolution();
        translator_.SetModel(file.entities());
        translator_.SetContinuity(1);
        if (resolution > WSC_LEAST_FILE_RESOLUTION) {
            translator_.SetEpsGeom(resolution);
        }
        precision_ = resolution > WSC_LEAST_FILE_RESOLUTION ? resolution * unit_ : resolution;
    }

    bool read(wsc_fault *fault) {
        std::vector<IgesEntity> roots;
        if (!find_roots(file_, kernel_.model, roots, fault)) {
            return false;
        }
        normalise_matrices(file_);
        for (const IgesEntity &root : roots) {
            add(root, {kernel_.model->root});
        }
        return product_.finish(fault);
    }

private:
    gp_Trsf similarity(const gp_GTrsf &matrix, const IgesEntity &entity) {
        if (scale_of(matrix) == 0) {
            wsc_warn(
                kernel_.model, WSC_WARNING_PLACEMENT_ASSUMED, file_.place(entity),
                "A matrix that stretches or shears is not applied; its entity is left in place.");
        }
        return similarity_of(matrix, unit_);
    }

    gp_Trsf matrix_of(const IgesEntity &entity) {
        return entity->HasTransf() ? similarity(entity->CompoundLocation(), entity) : gp_Trsf();
    }

    // The scale comes first, then the matrix, and the instance's own translation last.
    gp_Trsf placement_of(const Handle(IGESBasic_SingularSubfigure) & instance) {
        gp_Trsf scaling;
        if (instance->HasScaleFactor() && instance->ScaleFactor() != 1) {
            if (std::isnormal(instance->ScaleFactor())) {
                scaling.SetScale({}, instance->ScaleFactor());
            } else {
                wsc_warn(kernel_.model, WSC_WARNING_PLACEMENT_ASSUMED, file_.place(instance),
                         "A subfigure's scale of 0 is taken as 1.");
            }
        }
        gp_Trsf shift;
        shift.SetTranslation(gp_Vec(instance->Translation() * unit_));
        return shift * matrix_of(instance) * scaling;
    }

    // A list's vertices and edges are numbered as its entry and their place in it.
    void label_list(const IgesEntity &list, const TransferBRep_ShapeListBinder &shapes) {
        const auto *edges = dynamic_cast<const IGESSolid_EdgeList *>(list.get());
        for (int i = 1; i <= shapes.NbShapes(); i++) {
            Label label{file_.origin(list)};
            label.origin.serial = static_cast<uint32_t>(i);
            if (edges && i <= edges->NbEdges()) {
                label.geometry = file_.origin(edges->Curve(i));
            }
            if (!shapes.Shape(i).IsNull()) {
                label.against = edges && shapes.Shape(i).Orientation() == TopAbs_REVERSED;
                kernel_.labels.set(shapes.Shape(i), label);
            }
        }
    }

    // Labels what the translator has made since the last call, and tells where it failed.
    void label_new_results(const IgesEntity &whole) {
        const Transfer_TransientProcess &results = *translator_.GetTransferProcess();
        for (; results_seen_ < results.NbMapped(); results_seen_++) {
            const IgesEntity entity = IgesEntity::DownCast(results.Mapped(results_seen_ + 1));
            const Handle(Transfer_Binder) result = results.MapItem(results_seen_ + 1);
            if (entity.IsNull() || result.IsNull()) {
                continue;
            }
            const auto *one = dynamic_cast<const TransferBRep_ShapeBinder *>(result.get());
            if (const auto *list = dynamic_cast<TransferBRep_ShapeListBinder *>(result.get())) {
                label_list(entity, *list);
            } else if (one && one->HasResult() && !one->Result().IsNull()) {
                kernel_.labels.set(one->Result(), file_.label(entity));
                if (Contour contour = contour_of(file_, translator_, entity); !contour.empty()) {
                    kernel_.contours.Bind(one->Result().Located({}), contour);
                }
            } else if (entity != whole && IGESToBRep::IsBRepEntity(entity)) {
                warn_failed(entity);
                continue;
            }
            if (result->Check()->HasFailed()) {
                wsc_warn(kernel_.model, WSC_WARNING_ENTITY_MALFORMED, file_.place(entity),
                         "An entity of type %d is flawed; the shape may lack all or part of it.",
                         entity->TypeNumber());
            }
        }
    }

    void warn_failed(const IgesEntity &entity) {
        wsc_warn(kernel_.model, WSC_WARNING_ENTITY_SKIPPED, file_.place(entity),
                 "An entity of type %d could not be built, and is left out.", entity->TypeNumber());
    }

    const TopoDS_Shape &shape_of(const IgesEntity &entity, const Label &label) {
        const auto [entry, is_new] = shapes_.try_emplace(entity.get());
        TopoDS_Shape &shape = entry->second;
        if (!is_new) {
            return shape;
        }
        if (!file_.entities()->IsErrorEntity(file_.entities()->Number(entity))) {
            attempt([&] {
                const TopoDS_Shape raw = translate(file_, translator_, entity);
                label_new_results(entity);
                if (!raw.IsNull()) {
                    kernel_.labels.set(raw, label);
                    shape = repair(kernel_, {raw, label}, precision_, Purpose::document);
                }
            });
        }
        if (shape.IsNull()) {
            warn_failed(entity);
        }
        return shape;
    }

    void add_instance(const IgesEntity &definition, const EntityContext &context,
                      const Label &label) {
        if (!is_readable(definition)) {
            add(definition, context);
            return;
        }
        wsc_part *&part = parts_[definition.get()];
        if (!part) {
            part = product_.new_part(file_.label(definition));
            if (const auto figure = Handle(IGESBasic_SubfigureDef)::DownCast(definition)) {
                const EntityContext inside{part, matrix_of(figure)};
                for (int i = 1; i <= figure->NbEntities(); i++) {
                    add(figure->AssociatedEntity(i), inside);
                }
            } else {
                add(definition, {part});
            }
        }
        product_.add_occurrence(context.part, part, context.placement, label);
    }

    // An entity that two groups list is still one, unless they move it.
    bool is_repeat(const IgesEntity &entity, const EntityContext &context) {
        return context.placement.Form() == gp_Identity &&
               !added_.emplace(context.part, entity.get()).second;
    }

    void add(const IgesEntity &entity, const EntityContext &context) {
        if (entity.IsNull()) {
            wsc_warn(kernel_.model, WSC_WARNING_DANGLING_REFERENCE, {},
                     "A group or an instance names an entity that the file does not have.");
        } else if (!is_readable(entity)) {
            warn_unread(file_, kernel_.model, entity);
        } else if (!is_repeat(entity, context)) {
            if (entity->BlankStatus() == 1 && entity->TypeNumber() != 308) {
                wsc_warn(kernel_.model, WSC_WARNING_NOT_CARRIED, file_.place(entity),
                         "An entity of type %d that the file hides is read like a visible one.",
                         entity->TypeNumber());
            }
            const gp_Trsf own = needs_placement(entity) ? matrix_of(entity) : gp_Trsf();
            add_readable(entity, {context.part, context.placement * own, context.group});
        }
    }

    void add_readable(const IgesEntity &entity, const EntityContext &context) {
        const Label own = file_.label(entity);
        const Label label = own.inheriting_from(context.group);
        const auto moved = [&](const gp_Trsf &by) {
            return EntityContext{context.part, context.placement * by, label};
        };
        if (const auto group = Handle(IGESBasic_Group)::DownCast(entity)) {
            const EntityContext inside = moved(matrix_of(entity));
            for (int i = 1; i <= group->NbEntities(); i++) {
                add(group->Entity(i), inside);
            }
        } else if (const auto instance = Handle(IGESBasic_SingularSubfigure)::DownCast(entity)) {
            add_instance(instance->Subfigure(), moved(placement_of(instance)), label);
        } else if (const auto solid = Handle(IGESSolid_SolidInstance)::DownCast(entity)) {
            add_instance(solid->Entity(), moved(matrix_of(entity)), label);
        } else if (const auto assembly = Handle(IGESSolid_SolidAssembly)::DownCast(entity)) {
            for (int i = 1; i <= assembly->NbItems(); i++) {
                const auto matrix = assembly->TransfMatrix(i);
                const gp_Trsf within = matrix ? similarity(matrix->Value(), entity) : gp_Trsf();
                add_instance(assembly->Item(i), moved(matrix_of(entity) * within), label.within());
            }
        } else if (entity->TypeNumber() == 308) {
            wsc_warn(kernel_.model, WSC_WARNING_PLACEMENT_ASSUMED, file_.place(entity),
                     "A subfigure that no instance places is put at the origin.");
            add_instance(entity, context, label.within());
        } else if (const TopoDS_Shape &shape = shape_of(entity, own); !shape.IsNull()) {
            const TopoDS_Shape placed = transformed(kernel_.labels, shape, context.placement);
            if (const PlacedOriginal *unplaced = kernel_.originals.Seek(shape)) {
                kernel_.originals.Bind(placed, {unplaced->original, context.placement});
            }
            product_.add_body(context.part, {placed, label});
        }
    }

    wsc_kernel &kernel_;
    IgesFile &file_;
    ProductBuilder product_;
    double unit_;
    double precision_ = 0;
    IGESToBRep_CurveAndSurface translator_;
    int results_seen_ = 0;
    std::map<const void *, TopoDS_Shape> shapes_;
    std::map<const void *, wsc_part *> parts_;
    std::set<std::pair<const wsc_part *, const void *>> added_;
};

} // namespace
} // namespace wsc

bool wsc_kernel_read_iges(wsc_kernel *kernel, const char *text, size_t size, wsc_fault *fault) {
    return wsc::guarded(fault, "read this IGES file", [&] {
        wsc::IgesFile file(kernel->model);
        return file.parse({text, size}, fault) && wsc::IgesReader(*kernel, file).read(fault);
    });
}
