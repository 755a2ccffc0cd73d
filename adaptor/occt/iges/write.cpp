// The kept shapes as an IGES file in millimetres: solids as type 186, parts as subfigures.
#include <BRepToIGESBRep_Entity.hxx>
#include <IGESBasic_Name.hxx>
#include <IGESBasic_SingularSubfigure.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <IGESData_BasicEditor.hxx>
#include <IGESData_HArray1OfIGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESData_IGESWriter.hxx>
#include <IGESData_Protocol.hxx>
#include <IGESGeom_TransformationMatrix.hxx>
#include <IGESGraph_Color.hxx>
#include <IGESSelect_WorkLibrary.hxx>
#include <IGESSolid_Shell.hxx>

#include <TColStd_HArray2OfReal.hxx>
#include <TCollection_HAsciiString.hxx>

#include <algorithm>
#include <ostream>
#include <string>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/iges/forms.hpp"
#include "adaptor/occt/rigid_tree.hpp"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/streams.hpp"

namespace wsc {
namespace {

using IgesEntity = Handle(IGESData_IGESEntity);

class IgesWriter {
public:
    explicit IgesWriter(wsc_kernel &kernel)
        : kernel_(kernel), editor_(IGESSelect_WorkLibrary::DefineProtocol()) {
        editor_.SetUnitName("MM");
        editor_.ApplyUnit();
    }

    bool write(wsc_buffer *file, wsc_fault *fault) {
        std::vector<RigidPart> tree;
        if (!make_rigid_tree(kernel_, tree, fault)) {
            return false;
        }
        for (size_t i = 0; i + 1 < tree.size(); i++) {
            add_subfigure(tree[i]);
        }
        const Handle(IGESData_IGESModel) entities = editor_.Model();
        const Handle(IGESData_Protocol) protocol = IGESSelect_WorkLibrary::DefineProtocol();
        for (const IgesEntity &entity : contents_of(tree.back())) {
            entities->AddWithRefs(entity, protocol);
        }
        if (entities->NbEntities() == 0) {
            return wsc_fail(fault, WSC_FAULT_NO_EXACT_SHAPE,
                            "Nothing of the part can be written as IGES. Build STEP instead.");
        }
        set_header(*entities, tree);
        editor_.ComputeStatus();
        editor_.AutoCorrectModel();
        IGESData_IGESWriter writer(entities);
        writer.FloatWriter().SetFormat("%.15E");
        writer.SendModel(protocol);
        BufferOutput output(file);
        std::ostream stream(&output);
        writer.Print(stream);
        return output.fitted(fault);
    }

private:
    Handle(TCollection_HAsciiString) ascii(const char *utf8) {
        std::string text;
        for (const char letter : std::string_view(utf8 ? utf8 : "")) {
            const auto byte = static_cast<unsigned char>(letter);
            if (byte >= ' ' && byte <= '~') {
                text += letter;
            } else if ((byte & 0xC0U) != 0x80U) {
                text += '?';
                wsc_warn(kernel_.model, WSC_WARNING_NOT_CARRIED, {},
                         "IGES holds only ASCII. Other characters of names are written as '?'.");
            }
        }
        return new TCollection_HAsciiString(text.c_str());
    }

    // The template would name the kernel, and the account that the service runs under.
    void set_header(IGESData_IGESModel &entities, const std::vector<RigidPart> &tree) {
        double resolution = WSC_LENGTH_RESOLUTION;
        for (const RigidPart &part : tree) {
            const wsc_part &source = *part.source;
            resolution = std::max(resolution, source.uncertainty);
            if (source.part_number || source.revision || source.description) {
                wsc_warn(kernel_.model, WSC_WARNING_NOT_CARRIED, {source.entity.id, 0},
                         "IGES holds no part number, revision or description.");
            }
        }
        IGESData_GlobalSection global = entities.GlobalSection();
        global.SetSendName(ascii(tree.back().source->entity.name));
        global.SetReceiveName(global.SendName());
        global.SetFileName(global.SendName()->Cat(".igs"));
        global.SetSystemId(ascii("WSC"));
        global.SetInterfaceVersion(ascii("WSC " WSC_VERSION));
        global.SetAuthorName(ascii(""));
        global.SetCompanyName(ascii(""));
        global.SetResolution(resolution);
        global.SetMaxCoord();
        entities.SetGlobalSection(global);
    }

    void set_name_and_colour(const IgesEntity &entity, const char *name, const wsc_colour *colour) {
        if (name && *name) {
            const Handle(IGESBasic_Name) property = new IGESBasic_Name;
            property->Init(1, ascii(name));
            entity->AddProperty(property);
        }
        if (!colour) {
            return;
        }
        Handle(IGESGraph_Color) &definition = colours_[{colour->red, colour->green, colour->blue}];
        if (definition.IsNull()) {
            definition = new IGESGraph_Color;
            definition->Init(100 * colour->red, 100 * colour->green, 100 * colour->blue, nullptr);
        }
        entity->InitColor(definition);
        if (colour->transparency > 0) {
            wsc_warn(kernel_.model, WSC_WARNING_NOT_CARRIED, {}, "IGES holds no transparency.");
        }
    }

    // Null if the shape cannot be written.
    IgesEntity translate(const TopoDS_Shape &shape) {
        if (is_endless(shape)) {
            return nullptr;
        }
        const TopoDS_Shape direct = fit_for_iges(kernel_, shape);
        BRepToIGESBRep_Entity translator;
        translator.SetModel(editor_.Model());
        IgesEntity entity = translator.TransferShape(direct);
        for (const TopoDS_Shape &face : all_of(direct, TopAbs_FACE)) {
            const IgesEntity written = IgesEntity::DownCast(translator.GetShapeResult(face));
            if (written.IsNull()) {
                return nullptr;
            }
            if (const Label *label = kernel_.labels.find(face); label && written != entity) {
                set_name_and_colour(written, label->name, label->colour);
            }
        }
        if (const auto shell = Handle(IGESSolid_Shell)::DownCast(entity)) {
            shell->SetClosed(is_watertight(direct));
        }
        return entity;
    }

    void add_body(const Body &body, const wsc_colour *of_part, std::vector<IgesEntity> &contents) {
        for (int kind = TopAbs_SOLID; kind <= TopAbs_VERTEX; kind++) {
            const auto holder = kind == TopAbs_SOLID ? TopAbs_SHAPE : TopAbs_ShapeEnum(kind - 1);
            for (const TopoDS_Shape &shape : all_of(body.shape, TopAbs_ShapeEnum(kind), holder)) {
                const Label label =
                    kernel_.labels.of(shape, body.label).inheriting_from(body.label);
                IgesEntity entity;
                if (attempt([&] { entity = translate(shape); }) && entity) {
                    set_name_and_colour(entity, label.name, label.colour ? label.colour : of_part);
                    contents.push_back(entity);
                } else {
                    wsc_warn(kernel_.model, WSC_WARNING_NOT_CARRIED,
                             place_of(kernel_.model, "#", label),
                             "A shape that is endless, or that IGES cannot express, is left out.");
                }
            }
        }
    }

    IgesEntity instance(const RigidPart::Use &use, const wsc_colour *of_assembly) {
        const Handle(TColStd_HArray2OfReal) values = new TColStd_HArray2OfReal(1, 3, 1, 4);
        for (int row = 1; row <= 3; row++) {
            for (int column = 1; column <= 4; column++) {
                values->SetValue(row, column, use.placement.Value(row, column));
            }
        }
        const Handle(IGESGeom_TransformationMatrix) matrix = new IGESGeom_TransformationMatrix;
        matrix->Init(values);
        const Handle(IGESBasic_SingularSubfigure) result = new IGESBasic_SingularSubfigure;
        result->Init(subfigures_[use.part], {}, true, 1);
        result->InitTransf(matrix);
        const wsc_colour *colour = use.occurrence->colour;
        set_name_and_colour(result, use.occurrence->name, colour ? colour : of_assembly);
        return result.get();
    }

    std::vector<IgesEntity> contents_of(const RigidPart &part) {
        std::vector<IgesEntity> contents;
        for (const Body &body : part.bodies) {
            add_body(body, part.source->entity.colour, contents);
        }
        for (const RigidPart::Use &use : part.uses) {
            if (subfigures_[use.part]) {
                contents.push_back(instance(use, part.source->entity.colour));
            }
        }
        return contents;
    }

    void add_subfigure(const RigidPart &part) {
        const std::vector<IgesEntity> contents = contents_of(part);
        int depth = 0;
        for (const RigidPart::Use &use : part.uses) {
            depth = std::max(depth, subfigures_[use.part] ? subfigures_[use.part]->Depth() + 1 : 0);
        }
        Handle(IGESBasic_SubfigureDef) figure;
        if (!contents.empty()) {
            const Handle(IGESData_HArray1OfIGESEntity) list =
                new IGESData_HArray1OfIGESEntity(1, static_cast<int>(contents.size()));
            std::copy(contents.begin(), contents.end(), list->begin());
            figure = new IGESBasic_SubfigureDef;
            figure->Init(depth, ascii(part.source->entity.name), list);
        }
        subfigures_.push_back(figure);
    }

    wsc_kernel &kernel_;
    IGESData_BasicEditor editor_;
    std::vector<Handle(IGESBasic_SubfigureDef)> subfigures_; // null where nothing could be written
    std::map<std::tuple<double, double, double>, Handle(IGESGraph_Color)> colours_;
};

} // namespace
} // namespace wsc

bool wsc_kernel_write_iges(wsc_kernel *kernel, wsc_buffer *file, wsc_fault *fault) {
    return wsc::guarded(fault, "write the part as IGES",
                        [&] { return wsc::IgesWriter(*kernel).write(file, fault); });
}
