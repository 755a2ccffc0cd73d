#include "adaptor/occt/iges/file.hpp"

#include <IGESBasic_Group.hxx>
#include <IGESBasic_SubfigureDef.hxx>
#include <IGESData_BasicEditor.hxx>
#include <IGESData_NameEntity.hxx>
#include <IGESData_Protocol.hxx>
#include <IGESFile_Read.hxx>
#include <IGESGeom_BoundedSurface.hxx>
#include <IGESGeom_CompositeCurve.hxx>
#include <IGESGeom_Line.hxx>
#include <IGESGeom_TrimmedSurface.hxx>
#include <IGESGraph_Color.hxx>
#include <IGESSelect_WorkLibrary.hxx>
#include <IGESSolid_Face.hxx>
#include <TCollection_HAsciiString.hxx>

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <string>

#include "adaptor/occt/iges/text.hpp"
#include "adaptor/occt/state.hpp"

extern "C" {
#include "base/utf8.h"
}

namespace wsc {
namespace {

// The kernel's IGES parser takes nothing but a path.
class MemoryFile {
public:
    MemoryFile() : descriptor_(memfd_create("iges", MFD_CLOEXEC)) {}
    MemoryFile(const MemoryFile &) = delete;
    MemoryFile &operator=(const MemoryFile &) = delete;
    ~MemoryFile() {
        if (descriptor_ >= 0) {
            close(descriptor_);
        }
    }

    bool fill(std::string_view text) const {
        while (!text.empty()) {
            const ssize_t written = write(descriptor_, text.data(), text.size());
            if (written < 0 && errno != EINTR) {
                return false;
            }
            text.remove_prefix(written < 0 ? 0 : static_cast<size_t>(written));
        }
        return access(path().c_str(), R_OK) == 0;
    }

    std::string path() const {
        return "/proc/self/fd/" + std::to_string(descriptor_);
    }

private:
    int descriptor_;
};

IgesEntity surface_under(const IgesEntity &entity) {
    if (const auto *trimmed = dynamic_cast<const IGESGeom_TrimmedSurface *>(entity.get())) {
        return trimmed->Surface();
    }
    if (const auto *bounded = dynamic_cast<const IGESGeom_BoundedSurface *>(entity.get())) {
        return bounded->Surface();
    }
    const auto *face = dynamic_cast<const IGESSolid_Face *>(entity.get());
    return face ? face->Surface() : entity;
}

// Of each directory entry, from its second line.
std::vector<long> form_numbers(std::string_view text) {
    constexpr size_t form_column = 32;
    constexpr size_t field_width = 8;
    constexpr size_t section_column = 72;
    std::vector<long> forms;
    size_t directory_lines = 0;
    for (size_t at = 0, end = 0; at < text.size(); at = end + 1) {
        end = std::min(text.find('\n', at), text.size());
        if (end - at > section_column && text[at + section_column] == 'D' &&
            ++directory_lines % 2 == 0) {
            const std::string field(text.substr(at + form_column, field_width));
            forms.push_back(std::strtol(field.c_str(), nullptr, 10));
        }
    }
    return forms;
}

} // namespace

// Entities are freed by counting references, and the members of a group point back to it.
IgesFile::~IgesFile() {
    attempt([&] {
        for (int i = 1; i <= entities_->NbEntities(); i++) {
            const IgesEntity entity = entities_->Entity(i);
            if (auto *group = dynamic_cast<IGESBasic_Group *>(entity.get())) {
                group->Init({});
            } else if (auto *figure = dynamic_cast<IGESBasic_SubfigureDef *>(entity.get())) {
                figure->Init(0, {}, {});
            } else if (auto *chain = dynamic_cast<IGESGeom_CompositeCurve *>(entity.get())) {
                chain->Init({});
            }
        }
    });
}

bool IgesFile::parse(std::string_view text, wsc_fault *fault) {
    if (!check_iges_text(text, fault)) {
        return false;
    }
    const MemoryFile file;
    if (!file.fill(text)) {
        return wsc_fail(fault, WSC_FAULT_INTERNAL,
                        "The service could not hold the IGES file in memory; it needs /proc for "
                        "that. Tell its operator.");
    }
    int status = -1;
    attempt([&] {
        status =
            IGESFile_Read(file.path().data(), entities_, IGESSelect_WorkLibrary::DefineProtocol());
    });
    if (status != 0) {
        return wsc_fail(fault, WSC_FAULT_MALFORMED_FILE,
                        "The sections of the IGES file could not be parsed. Export it again.");
    }
    restore_line_forms(text);
    describe_source();
    resolve_unit();
    return true;
}

const char *IgesFile::text_of(const Handle(TCollection_HAsciiString) & text) const {
    std::string_view bytes = text.IsNull() ? "" : text->ToCString();
    bytes.remove_prefix(std::min(bytes.find_first_not_of(' '), bytes.size()));
    bytes = bytes.substr(0, bytes.find_last_not_of(' ') + 1);
    if (bytes.empty()) {
        return nullptr;
    }
    std::string utf8(bytes);
    if (!wsc_utf8_is_valid(bytes.data(), bytes.size())) {
        wsc_warn(model_, WSC_WARNING_ENCODING_GUESSED, {},
                 "Text that is not UTF-8 is read as Latin-1.");
        utf8.clear();
        for (const char byte : bytes) {
            char encoded[WSC_UTF8_MAX];
            utf8.append(encoded, wsc_utf8_encode(static_cast<unsigned char>(byte), encoded));
        }
    }
    char *copy = wsc_arena_text(&model_->arena, utf8.data(), utf8.size());
    wsc_utf8_scrub(copy);
    return copy;
}

// The parser forgets that a line is a ray or endless.
void IgesFile::restore_line_forms(std::string_view text) {
    const std::vector<long> forms = form_numbers(text);
    for (int i = 1; i <= std::min(entities_->NbEntities(), static_cast<int>(forms.size())); i++) {
        if (const auto line = Handle(IGESGeom_Line)::DownCast(entities_->Entity(i))) {
            line->SetInfinite(static_cast<int>(forms[static_cast<size_t>(i) - 1]));
        }
    }
}

void IgesFile::describe_source() {
    static constexpr const char *versions[] = {
        "1.0", "ANSI Y14.26M-1981", "2.0", "3.0", "ANSI Y14.26M-1987",
        "4.0", "ASME Y14.26M-1989", "5.0", "5.1", "5.2",
        "5.3"};
    const IGESData_GlobalSection &global = entities_->GlobalSection();
    const auto version = static_cast<size_t>(global.IGESVersion() - 1);
    wsc_source &source = model_->source;
    source.schema = version < std::size(versions) ? versions[version] : nullptr;
    source.originating_system = text_of(global.SystemId());
    source.preprocessor = text_of(global.InterfaceVersion());
    source.time_stamp = text_of(global.Date());
}

void IgesFile::resolve_unit() {
    constexpr int millimetre = 2;
    constexpr int by_name = 3;
    IGESData_GlobalSection global = entities_->GlobalSection();
    const char *name = text_of(global.UnitName());
    const int named = name ? IGESData_BasicEditor::UnitNameFlag(name) : 0;
    if (global.UnitFlag() == by_name ||
        IGESData_BasicEditor::UnitFlagValue(global.UnitFlag()) <= 0) {
        if (named == 0) {
            wsc_warn(model_, WSC_WARNING_UNIT_ASSUMED, {},
                     "The file names no known unit. Its lengths are taken as millimetres.");
        }
        global.SetUnitFlag(named > 0 ? named : millimetre);
        entities_->SetGlobalSection(global);
    }
    const char *taken = IGESData_BasicEditor::UnitFlagName(global.UnitFlag());
    if (named > 0 && named != global.UnitFlag()) {
        wsc_warn(model_, WSC_WARNING_UNIT_ASSUMED, {},
                 "The file's unit flag says %s and its unit name %s. The flag is followed.", taken,
                 name);
    }
    if (global.Scale() > 0 && global.Scale() != 1) {
        wsc_warn(model_, WSC_WARNING_UNIT_ASSUMED, {},
                 "The file gives a model space scale of %g. Its lengths are taken as written.",
                 global.Scale());
    }
    model_->source.length_unit = {named == global.UnitFlag() ? name : taken, global.UnitValue()};
}

const char *IgesFile::product_name() const {
    return text_of(entities_->GlobalSection().SendName());
}

wsc_origin IgesFile::origin(const IgesEntity &entity) const {
    return {static_cast<uint64_t>(entity.IsNull() ? 0 : entities_->DNum(as_written(entity))), 0, 0};
}

wsc_place IgesFile::place(const IgesEntity &entity) const {
    return place_of(model_, "#", {origin(entity)});
}

bool IgesFile::is_damaged(const IgesEntity &entity) const {
    return entities_->IsErrorEntity(entities_->Number(entity));
}

void IgesFile::warn(wsc_warning_code code, const IgesEntity &entity, const char *predicate) const {
    wsc_warn(model_, code, place(entity), "An entity of type %d %s.",
             as_written(entity)->TypeNumber(), predicate);
}

IgesEntity IgesFile::substitute(const IgesEntity &made, const IgesEntity &replaced) {
    replaced_.emplace(made, as_written(replaced));
    return made;
}

IgesEntity IgesFile::as_written(const IgesEntity &entity) const {
    const auto found = replaced_.find(entity);
    return found == replaced_.end() ? entity : found->second;
}

const char *IgesFile::name_of(const IgesEntity &entity) const {
    const auto *figure = dynamic_cast<const IGESBasic_SubfigureDef *>(entity.get());
    if (const char *name = figure ? text_of(figure->Name()) : nullptr) {
        return name;
    }
    if (entity->NbTypedProperties(STANDARD_TYPE(IGESData_NameEntity)) > 0) {
        return text_of(entity->NameValue());
    }
    const char *label = text_of(entity->ShortLabel());
    return label && entity->SubScriptNumber() > 0
               ? wsc_arena_format(&model_->arena, "%s(%d)", label, entity->SubScriptNumber())
               : label;
}

const wsc_colour *IgesFile::colour_of(const IgesEntity &entity) {
    static constexpr wsc_colour standard[] = {{0, 0, 0, 0}, {1, 0, 0, 0}, {0, 1, 0, 0},
                                              {0, 0, 1, 0}, {1, 1, 0, 0}, {1, 0, 1, 0},
                                              {0, 1, 1, 0}, {1, 1, 1, 0}};
    const auto definition = Handle(IGESGraph_Color)::DownCast(entity->Color());
    if (definition.IsNull()) {
        const auto number = static_cast<size_t>(entity->RankColor() - 1);
        return number < std::size(standard) ? &standard[number] : nullptr;
    }
    const wsc_colour *&known = colours_[definition.get()];
    if (!known) {
        wsc_colour *colour = WSC_NEW(&model_->arena, wsc_colour);
        definition->RGBIntensity(colour->red, colour->green, colour->blue);
        for (double *percent : {&colour->red, &colour->green, &colour->blue}) {
            *percent = *percent > 0 ? std::min(*percent / 100, 1.0) : 0;
        }
        known = colour;
    }
    return known;
}

Label IgesFile::label(const IgesEntity &entity) {
    Label result{origin(entity)};
    result.name = name_of(as_written(entity));
    result.colour = colour_of(as_written(entity));
    result.geometry = origin(surface_under(entity));
    return result;
}

} // namespace wsc
