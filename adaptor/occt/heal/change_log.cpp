#include "adaptor/occt/heal/change_log.hpp"

#include <TopoDS_Iterator.hxx>

#include <algorithm>

namespace wsc::heal {
namespace {

const char *id_code_for(TopAbs_ShapeEnum kind) {
    switch (kind) {
    case TopAbs_SOLID:
        return WSC_ID_SOLID;
    case TopAbs_SHELL:
        return WSC_ID_SHELL;
    case TopAbs_FACE:
        return WSC_ID_FACE;
    case TopAbs_WIRE:
        return WSC_ID_LOOP;
    case TopAbs_EDGE:
        return WSC_ID_EDGE;
    case TopAbs_VERTEX:
        return WSC_ID_VERTEX;
    default:
        return nullptr;
    }
}

} // namespace

const char *ChangeLog::id_of(const TopoDS_Shape &shape) const {
    if (const wsc_entity *const *entity = kernel_.entities.Seek(shape)) {
        return (*entity)->id;
    }
    const Label *label = kernel_.labels.find(shape);
    const char *code = id_code_for(shape.ShapeType());
    return label && code && label->origin.number > 0
               ? wsc_model_id(kernel_.model, code, label->origin)
               : nullptr;
}

IdList ChangeLog::ids_of(const std::vector<TopoDS_Shape> &shapes) const {
    IdList ids;
    std::set<std::string_view> listed;
    const std::function<void(const TopoDS_Shape &)> add = [&](const TopoDS_Shape &shape) {
        if (const char *id = id_of(shape)) {
            if (listed.insert(id).second) {
                ids.push_back(id);
            }
            return;
        }
        for (TopoDS_Iterator each(shape); each.More(); each.Next()) {
            add(each.Value());
        }
    };
    for (const TopoDS_Shape &shape : shapes) {
        if (!shape.IsNull()) {
            add(shape);
        }
    }
    return ids;
}

void ChangeLog::record(wsc_heal_outcome outcome, wsc_heal_step step, const wsc_part *part,
                       const char *kind, const IdList &ids, const std::string &message,
                       double moved) const {
    wsc_add_heal_note(&healing_, {outcome, step, kind, part->entity.id, ids.data(), ids.size(),
                                  message.c_str(), moved});
}

void ChangeLog::withdraw_unrepaired(const wsc_part *part, wsc_check check) const {
    const std::string_view kind = wsc_facts_of(check)->name;
    const wsc_heal_note *end = std::remove_if(
        healing_.notes, healing_.notes + healing_.note_count, [&](const wsc_heal_note &note) {
            return note.outcome == WSC_HEAL_UNREPAIRED && note.part_id == part->entity.id &&
                   note.kind == kind;
        });
    healing_.note_count = static_cast<size_t>(end - healing_.notes);
}

} // namespace wsc::heal
