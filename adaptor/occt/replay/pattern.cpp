#include <cmath>
#include <map>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/replay/tools.hpp"

namespace wsc::features {
namespace {

constexpr int most_instances = 10000;

gp_Trsf translation(const gp_Vec &by) {
    gp_Trsf move;
    move.SetTranslation(by);
    return move;
}

gp_Trsf rotation(const gp_Pnt &about, const gp_Dir &axis, double angle) {
    gp_Trsf move;
    move.SetRotation({about, axis}, angle);
    return move;
}

int index_in(const Arguments &instance, const char *name, int count) {
    const int index = instance.count(name, 1);
    if (!instance.is(WSC_KIND_OMITTED) && !instance.is(WSC_KIND_OFFSET)) {
        instance.refuse_kind("omitted, offset");
    }
    if (index > count) {
        refuse("its %s is %d, and there are only %d", instance.path(name).c_str(), index, count);
    }
    return index - 1;
}

std::vector<gp_Trsf> circular_instances(const Definition &definition, const gp_Pnt &base) {
    const Arguments own = definition.own();
    const gp_Ax2 frame = definition.frame();
    const int count = own.count("NumberOfFeatures", 1);
    const double spacing = own.number("AngularSpacing", 2 * M_PI / count);
    if (std::abs(spacing) * (count - 1) > 2 * M_PI) {
        refuse("its AngularSpacing is %g radians, so its %d instances go more than once around",
               spacing, count);
    }
    if (count > 1 && spacing == 0) {
        refuse("it has a spacing of 0, so its instances are all in one place");
    }
    std::map<int, double> angles;
    for (int i = 0; i < count; i++) {
        angles[i] = spacing * i;
    }
    for (const Arguments &instance : definition.all(WSC_SERIES_INSTANCES)) {
        const int index = index_in(instance, "Index", count);
        if (instance.is(WSC_KIND_OMITTED)) {
            angles.erase(index);
        } else if (angles.count(index) > 0) {
            angles[index] += instance.number("Angle");
        }
    }
    gp_Vec radial(frame.Location(), base);
    radial -= gp_Vec(frame.Direction()) * radial.Dot(frame.Direction());
    const double distance = radial.Magnitude();
    const double step = own.positive("Diameter", 2 * distance) / 2 - distance;
    const gp_Vec outward = distance > negligible ? radial / distance : gp_Vec(frame.XDirection());
    // A file's diameter is rounded, so a tiny difference does not move the first instance.
    const gp_Trsf onto_circle = translation(outward * (std::abs(step) > WSC_JOINT_GAP ? step : 0));
    const gp_Pnt first = base.Transformed(onto_circle);
    const bool is_parallel = definition.feature.form == WSC_FORM_PARALLEL;
    const double twist = own.number("BaseFeatureRotation", 0);
    std::vector<gp_Trsf> moves;
    moves.reserve(angles.size());
    for (const auto &[index, angle] : angles) {
        moves.push_back(rotation(frame.Location(), frame.Direction(), angle) *
                        rotation(first, frame.Direction(),
                                 (is_parallel ? -angle : 0) + (index > 0 ? twist : 0)) *
                        onto_circle);
    }
    return moves;
}

std::vector<gp_Trsf> rectangular_instances(const Definition &definition) {
    const Arguments own = definition.own();
    const gp_Ax2 frame = definition.frame();
    const int rows = own.count("NumberOfRows", 1);
    const int columns = own.count("NumberOfColumns", 1);
    if (rows * columns > most_instances) {
        refuse("it has %d instances, and the limit is %d", rows * columns, most_instances);
    }
    const gp_Vec down = own.vector("RowLayoutDirection").value_or(frame.YDirection().XYZ()) *
                        (rows > 1 ? own.number("RowSpacing") : own.number("RowSpacing", 0));
    const gp_Vec across =
        own.vector("ColumnLayoutDirection").value_or(frame.XDirection().XYZ()) *
        (columns > 1 ? own.number("ColumnSpacing") : own.number("ColumnSpacing", 0));
    if ((rows > 1 && down.Magnitude() < negligible) ||
        (columns > 1 && across.Magnitude() < negligible)) {
        refuse("it has a spacing of 0, so its instances are all in one place");
    }
    std::map<std::pair<int, int>, gp_Vec> offsets;
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            offsets[{row, column}] = down * row + across * column;
        }
    }
    for (const Arguments &instance : definition.all(WSC_SERIES_INSTANCES)) {
        const std::pair node(index_in(instance, "RowIndex", rows),
                             index_in(instance, "ColumnIndex", columns));
        if (instance.is(WSC_KIND_OMITTED)) {
            offsets.erase(node);
        } else if (!instance.has("OffsetDirection")) {
            refuse("it has no Instance.OffsetDirection");
        } else if (offsets.count(node) > 0) {
            offsets[node] +=
                *instance.vector("OffsetDirection") * instance.number("OffsetDistance");
        }
    }
    std::vector<gp_Trsf> moves;
    moves.reserve(offsets.size());
    for (const auto &[node, offset] : offsets) {
        moves.push_back(translation(offset));
    }
    return moves;
}

} // namespace

std::vector<gp_Trsf> instances_of(const Definition &definition, const gp_Pnt &base) {
    if (definition.own().is(WSC_KIND_CIRCULAR_PATTERN)) {
        return circular_instances(definition, base);
    }
    if (definition.own().is(WSC_KIND_RECTANGULAR_PATTERN)) {
        return rectangular_instances(definition);
    }
    const wsc_placement *first = definition.feature.members[0]->own.placement;
    const gp_Ax2 origin = definition.own().frame(first ? to_frame(*first) : gp::XOY());
    std::vector<gp_Trsf> moves(1);
    for (const Arguments &instance : definition.all(WSC_SERIES_INSTANCES)) {
        if (!instance.is(WSC_KIND_PLACED) || !instance->placement) {
            refuse("each of its Instances must be of the kind placed, and have a Placement");
        }
        const gp_Ax2 target = instance.frame(origin);
        if (!target.Location().IsEqual(origin.Location(), negligible) ||
            !target.Direction().IsEqual(origin.Direction(), WSC_ANGLE_ROUNDING) ||
            !target.XDirection().IsEqual(origin.XDirection(), WSC_ANGLE_ROUNDING)) {
            moves.emplace_back().SetDisplacement(gp_Ax3(origin), gp_Ax3(target));
        }
    }
    return moves;
}

} // namespace wsc::features
