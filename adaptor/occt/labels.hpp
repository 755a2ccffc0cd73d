// What the source file says of the kernel's shapes, and the ids made from that.
#ifndef WSC_OCCT_LABELS_HPP
#define WSC_OCCT_LABELS_HPP

#include <NCollection_DataMap.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS_Shape.hxx>

#include <map>
#include <set>
#include <string_view>
#include <tuple>

#include "adaptor/occt/kernel.h"

namespace wsc {

struct Label {
    wsc_origin origin{};
    bool own = true;      // false where the number is that of a whole which this is a piece of
    bool against = false; // the source runs this edge against its curve, or this loop backwards
    const char *name = nullptr;
    const wsc_colour *colour = nullptr;
    wsc_origin geometry{}; // of an edge's curve or a face's surface; number 0 if unknown
    const wsc_entity *entity = nullptr; // of a shape that was built from the model

    // For something within this that the source does not number.
    Label within() const;
    Label of_geometry() const;
    // This label, with a missing name or colour taken from `other`.
    Label inheriting_from(const Label &other) const;
};

// The label's number is unique in the model, and never shown.
Label label_of(const wsc_entity &entity);

template <typename Value>
using ShapeMap = NCollection_DataMap<TopoDS_Shape, Value, TopTools_ShapeMapHasher>;

class Labels {
public:
    void set(const TopoDS_Shape &shape, const Label &label); // wherever the shape is placed
    void set_placed(const TopoDS_Shape &shape, const Label &label);
    const Label *find(const TopoDS_Shape &shape) const;
    Label of(const TopoDS_Shape &shape, const Label &holder) const;

private:
    ShapeMap<Label> labels_;
};

// An id without its serial.
using IdStem = std::tuple<uint64_t, uint32_t, std::string_view>;
IdStem id_stem(const char *code, const wsc_origin &origin);

// Hands out each id once.
class Ids {
public:
    explicit Ids(wsc_model *model) : model_(model) {}
    void name(wsc_entity &entity, const char *code, const Label &label);

private:
    struct Serials {
        std::set<uint32_t> taken;
        uint32_t next = 1;
    };
    wsc_model *model_;
    std::map<IdStem, Serials> serials_;
};

// Where a warning points: to an id, or with the code "#" to an entity of the source.
wsc_place place_of(wsc_model *model, const char *code, const Label &label);

} // namespace wsc

#endif
