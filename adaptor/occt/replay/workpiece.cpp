#include "adaptor/occt/replay/workpiece.hpp"

#include <BOPAlgo_Builder.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/replay/definition.hpp"
#include "adaptor/occt/shapes.hpp"

namespace wsc::features {
namespace {

using ShapeSet = TopTools_IndexedMapOfShape;

// Shapes, cut by each other into cells. What several have in common is one cell of them all.
class Partition {
public:
    explicit Partition(const Shapes &shapes) {
        for (const TopoDS_Shape &shape : shapes) {
            builder_.AddArgument(shape);
        }
        builder_.SetFuzzyValue(fuzz);
        builder_.SetNonDestructive(true);
        builder_.SetToFillHistory(false);
        builder_.Perform();
        if (builder_.HasErrors()) {
            refuse("it could not be intersected with the part");
        }
    }

    ShapeSet cells_of(const TopoDS_Shape &shape, TopAbs_ShapeEnum kind = TopAbs_SOLID) const {
        ShapeSet cells;
        for (const TopoDS_Shape &whole : all_of(shape, kind)) {
            const TopTools_ListOfShape *images = builder_.Images().Seek(whole);
            if (!images) {
                cells.Add(whole);
                continue;
            }
            for (const TopoDS_Shape &image : *images) {
                const TopoDS_Shape *same = builder_.ShapesSD().Seek(image);
                cells.Add(same ? *same : image);
            }
        }
        return cells;
    }

private:
    BOPAlgo_Builder builder_;
};

Shapes members_of(const ShapeSet &set, const ShapeSet &other, bool also_in_other) {
    Shapes found;
    for (int i = 1; i <= set.Extent(); i++) {
        if (other.Contains(set(i)) == also_in_other) {
            found.push_back(set(i));
        }
    }
    return found;
}

ShapeSet faces_in(const Shapes &solids) {
    ShapeSet faces;
    TopExp::MapShapes(compound_of(solids), TopAbs_FACE, faces);
    return faces;
}

// The kernel does not always say when it has lost a cell.
void check_sum(const TopoDS_Shape &whole, const ShapeSet &cells) {
    const double volume = volume_of(whole);
    if (std::abs(volume_of(compound_of(members_of(cells, cells, true))) - volume) >
        WSC_RELATIVE_NEGLIGIBLE * volume) {
        refuse("it touches faces of the part in a way that gives no sound result. Move it, or "
               "change its size a little");
    }
}

Shapes with(const TopoDS_Shape &first, Shapes others) {
    others.insert(others.begin(), first);
    return others;
}

} // namespace

void Workpiece::set(const TopoDS_Shape &shape) {
    const Shapes solids = all_of(shape, TopAbs_SOLID);
    if (solids.empty()) {
        refuse("it leaves no material");
    }
    if (!is_valid(shape)) {
        refuse("it leaves a shape that is no valid solid, as where a wall gets no thickness");
    }
    shape_ = compound_of(solids);
    box_ = box_of(shape_);
    is_unified_ = false;
}

void Workpiece::unify() {
    shape_ = is_unified_ ? shape_ : unified(shape_);
    is_unified_ = true;
}

std::vector<Effect> Workpiece::remove(const std::vector<Shapes> &features) {
    Shapes tools;
    for (const Shapes &each : features) {
        tools.insert(tools.end(), each.begin(), each.end());
    }
    if (tools.empty()) {
        return std::vector<Effect>(features.size());
    }
    const Partition partition(with(shape_, tools));
    const ShapeSet material = partition.cells_of(shape_);
    check_sum(shape_, material);
    for (const TopoDS_Shape &tool : tools) {
        check_sum(tool, partition.cells_of(tool));
    }
    const Shapes kept = members_of(material, partition.cells_of(compound_of(tools)), false);
    const ShapeSet surface = faces_in(kept);
    std::vector<Effect> effects;
    for (const Shapes &each : features) {
        const Shapes taken = members_of(partition.cells_of(compound_of(each)), material, true);
        effects.push_back({taken, members_of(faces_in(taken), surface, true)});
        for (const TopoDS_Shape &tool : each) {
            effects.back().idle_tools +=
                members_of(partition.cells_of(tool), material, true).empty();
        }
    }
    set(compound_of(kept));
    return effects;
}

Effect Workpiece::add(const Shapes &tools) {
    if (tools.empty()) {
        return {};
    }
    if (is_empty()) {
        set(united(tools));
        return {all_of(shape_, TopAbs_SOLID), all_of(shape_, TopAbs_FACE)};
    }
    const TopoDS_Shape tool = united(tools);
    const Partition partition({shape_, tool});
    const ShapeSet material = partition.cells_of(shape_);
    const Shapes added = members_of(partition.cells_of(tool), material, false);
    const TopoDS_Shape whole = united({shape_, tool});
    const double expected = volume_of(shape_) + volume_of(compound_of(added));
    if (std::abs(volume_of(whole) - expected) > WSC_RELATIVE_NEGLIGIBLE * expected) {
        refuse("it could not be joined to the part soundly");
    }
    set(whole);
    return {added,
            members_of(faces_in(added), faces_in(members_of(material, material, true)), false)};
}

Effect Workpiece::intersect(const Shapes &tools) {
    const TopoDS_Shape tool = united(tools);
    const Partition partition({shape_, tool});
    const ShapeSet material = partition.cells_of(shape_);
    check_sum(shape_, material);
    const Shapes kept = members_of(material, partition.cells_of(tool), true);
    const Shapes taken = members_of(material, partition.cells_of(tool), false);
    set(compound_of(kept));
    return {taken, members_of(faces_in(taken), faces_in(kept), true)};
}

TopoDS_Shape Workpiece::beyond(const TopoDS_Shape &faces) const {
    const Shapes cells = sliced(shape_, all_of(faces, TopAbs_FACE));
    Shapes found;
    for (const TopoDS_Shape &cell : cells) {
        bool is_outside = false;
        for (const TopoDS_Shape &face : all_of(faces, TopAbs_FACE)) {
            const gp_Ax1 at = point_on(face);
            const gp_Vec step = gp_Vec(at.Direction()) * (100 * negligible);
            if (holds(cell, at.Location().Translated(step))) {
                is_outside = true;
                if (holds(cell, at.Location().Translated(-step))) {
                    refuse("its Faces do not close off a volume of the part as it is at its turn");
                }
            }
        }
        if (is_outside) {
            found.push_back(cell);
        }
    }
    if (found.empty()) {
        refuse("there is no material before its Faces");
    }
    return compound_of(found);
}

std::vector<double> Workpiece::contact_areas(const Shapes &solids) const {
    const Partition partition(with(shape_, solids));
    const ShapeSet surface = partition.cells_of(shape_, TopAbs_FACE);
    std::vector<double> areas;
    for (const TopoDS_Shape &solid : solids) {
        areas.push_back(area_of(
            compound_of(members_of(partition.cells_of(solid, TopAbs_FACE), surface, true))));
    }
    return areas;
}

Shapes difference_between(const TopoDS_Shape &before, const TopoDS_Shape &after) {
    const Partition partition({before, after});
    const ShapeSet earlier = partition.cells_of(before);
    const ShapeSet later = partition.cells_of(after);
    check_sum(before, earlier);
    check_sum(after, later);
    Shapes cells = members_of(earlier, later, false);
    const Shapes added = members_of(later, earlier, false);
    cells.insert(cells.end(), added.begin(), added.end());
    return cells;
}

Shapes sliced(const TopoDS_Shape &solid, const Shapes &splitters) {
    if (splitters.empty()) {
        return all_of(solid, TopAbs_SOLID);
    }
    const ShapeSet cells = Partition(with(solid, splitters)).cells_of(solid);
    check_sum(solid, cells);
    return members_of(cells, cells, true);
}

} // namespace wsc::features
