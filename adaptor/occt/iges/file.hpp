// The bytes of an IGES file as entities, and what those say besides geometry.
#ifndef WSC_OCCT_IGES_FILE_HPP
#define WSC_OCCT_IGES_FILE_HPP

#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>

#include "adaptor/occt/labels.hpp"

namespace wsc {

using IgesEntity = Handle(IGESData_IGESEntity);

class IgesFile {
public:
    explicit IgesFile(wsc_model *model) : model_(model) {}
    IgesFile(const IgesFile &) = delete;
    IgesFile &operator=(const IgesFile &) = delete;
    ~IgesFile();

    // Also fills the model's source, and resolves the unit.
    bool parse(std::string_view text, wsc_fault *fault);

    const Handle(IGESData_IGESModel) & entities() const {
        return entities_;
    }
    const char *product_name() const; // or null
    wsc_origin origin(const IgesEntity &entity) const;
    Label label(const IgesEntity &entity);
    wsc_place place(const IgesEntity &entity) const;
    bool is_damaged(const IgesEntity &entity) const;
    bool is_first_visit(const IgesEntity &entity) {
        return visited_.insert(entity.get()).second;
    }
    // `predicate` completes "An entity of type 104 ...".
    void warn(wsc_warning_code code, const IgesEntity &entity, const char *predicate) const;

    // Gives an entity of our making the number, name and colour of the one that it replaces.
    IgesEntity substitute(const IgesEntity &made, const IgesEntity &replaced);
    template <typename Entity> Handle(Entity) copy_of(const Handle(Entity) & entity) {
        Handle(Entity) copy = new Entity(*entity);
        substitute(copy, entity);
        return copy;
    }

private:
    IgesEntity as_written(const IgesEntity &entity) const;
    void restore_line_forms(std::string_view text);
    void describe_source();
    void resolve_unit();
    const char *text_of(const Handle(TCollection_HAsciiString) & text) const;
    const char *name_of(const IgesEntity &entity) const;
    const wsc_colour *colour_of(const IgesEntity &entity);

    wsc_model *model_;
    Handle(IGESData_IGESModel) entities_ = new IGESData_IGESModel;
    std::map<const Standard_Transient *, const wsc_colour *> colours_;
    std::map<IgesEntity, IgesEntity> replaced_;
    std::set<const Standard_Transient *> visited_;
};

} // namespace wsc

#endif
