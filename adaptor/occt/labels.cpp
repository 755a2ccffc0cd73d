#include "adaptor/occt/labels.hpp"

namespace wsc {

Label Label::within() const {
    Label inner;
    inner.origin = {origin.number, 0, origin.file};
    inner.own = false;
    inner.entity = entity;
    return inner;
}

Label Label::of_geometry() const {
    return geometry.number > 0 ? Label{geometry} : within();
}

Label Label::inheriting_from(const Label &other) const {
    Label label = *this;
    label.name = name ? name : other.name;
    label.colour = colour ? colour : other.colour;
    return label;
}

Label label_of(const wsc_entity &entity) {
    return {
        {uint64_t{entity.index} + 1, 0, 0}, true, false, entity.name, entity.colour, {}, &entity};
}

void Labels::set(const TopoDS_Shape &shape, const Label &label) {
    set_placed(shape.Located({}), label);
}

void Labels::set_placed(const TopoDS_Shape &shape, const Label &label) {
    labels_.Bind(shape, label);
}

const Label *Labels::find(const TopoDS_Shape &shape) const {
    const Label *label = labels_.Seek(shape);
    return label || shape.Location().IsIdentity() ? label : labels_.Seek(shape.Located({}));
}

Label Labels::of(const TopoDS_Shape &shape, const Label &holder) const {
    const Label *label = find(shape);
    return label ? *label : holder.within();
}

IdStem id_stem(const char *code, const wsc_origin &origin) {
    return {origin.number, origin.file, code};
}

void Ids::name(wsc_entity &entity, const char *code, const Label &label) {
    wsc_origin origin = label.origin;
    Serials &serials = serials_[id_stem(code, origin)];
    if (!label.own || !serials.taken.insert(origin.serial).second) {
        do {
            origin.serial = serials.next++;
        } while (!serials.taken.insert(origin.serial).second);
    }
    entity.id = label.entity ? label.entity->id : wsc_model_id(model_, code, origin);
    entity.name = label.name;
    entity.colour = label.colour;
}

wsc_place place_of(wsc_model *model, const char *code, const Label &label) {
    return {label.entity ? label.entity->id : wsc_model_id(model, code, label.origin), 0};
}

} // namespace wsc
