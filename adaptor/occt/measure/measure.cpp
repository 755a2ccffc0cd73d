// Properties: each part is integrated once, and assemblies are summed by arithmetic.
#include "adaptor/occt/measure/measure.hpp"

#include <BRepGProp.hxx>
#include <BRepGProp_Domain.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepGProp_Vinert.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <cmath>

#include "adaptor/geometry/tolerance.h"
#include "adaptor/occt/measure/extent.hpp"
#include "adaptor/occt/measure/swept_integrals.hpp"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/space.hpp"
#include "adaptor/occt/state.hpp"

namespace wsc {
namespace {

// The fixed Gauss rule, which is the kernel's default, is off by up to 8e-4 on freeform faces.
constexpr double integration_error = WSC_RELATIVE_RESOLUTION;

// Of a volume, an area or a length.
struct Moments {
    double mass = 0;
    gp_XYZ centre;
    gp_Mat inertia; // about the centre

    static Moments of(const GProp_GProps &integrals) {
        return {integrals.Mass(), integrals.CentreOfMass().XYZ(), integrals.MatrixOfInertia()};
    }

    static Moments of(const Integrals &sum, const gp_XYZ &origin) {
        const gp_XYZ offset = sum.mass == 0 ? gp_XYZ() : sum.moment / sum.mass;
        return {sum.mass, origin + offset,
                sum.inertia - Integrals::of_point(sum.mass, offset).inertia};
    }

    Moments positive() const {
        return mass < 0 ? Moments{-mass, centre, inertia * -1} : *this;
    }

    void add(const Moments &other) {
        const double sum = mass + other.mass;
        if (other.mass == 0 || sum == 0) {
            mass = sum;
            return;
        }
        const gp_XYZ d = other.centre - centre;
        inertia += other.inertia + Integrals::of_point(mass * other.mass / sum, d).inertia;
        centre += d * (other.mass / sum);
        mass = sum;
    }

    Moments placed(const wsc_transform &by, int dimension) const {
        const gp_Mat turn(to_kernel(by.x), to_kernel(by.y), to_kernel(by.z));
        return {mass * std::pow(by.scale, dimension),
                to_kernel(by.origin) + centre.Multiplied(turn) * by.scale,
                turn * inertia * turn.Transposed() * std::pow(by.scale, dimension + 2)};
    }
};

struct Totals {
    Moments volume, area, length;
    double solids = 0, faces = 0; // doubles, because nested assemblies can pass any integer
};

std::vector<TopoDS_Shape> bounded(std::vector<TopoDS_Shape> shapes) {
    shapes.erase(std::remove_if(shapes.begin(), shapes.end(), is_endless), shapes.end());
    return shapes;
}

std::vector<TopoDS_Shape> bounded_faces(const Body &body) {
    return bounded(all_of(body.shape, TopAbs_FACE));
}

std::vector<TopoDS_Shape> bounded_edges(const Body &body) {
    return bounded(all_of(body.shape, TopAbs_EDGE, TopAbs_FACE));
}

Moments integrate_length(const TopoDS_Shape &edge) {
    GProp_GProps length;
    BRepGProp::LinearProperties(edge, length);
    return Moments::of(length);
}

// Gaps between faces make a volume depend on its origin; least so from the middle.
gp_XYZ middle_of(const TopoDS_Shape &shape) {
    const std::vector<TopoDS_Shape> vertices = all_of(shape, TopAbs_VERTEX);
    gp_XYZ middle;
    for (const TopoDS_Shape &vertex : vertices) {
        middle +=
            BRep_Tool::Pnt(TopoDS::Vertex(vertex)).XYZ() / static_cast<double>(vertices.size());
    }
    return middle;
}

Moments integrate_area(const TopoDS_Face &face) {
    if (is_swept_face(face)) {
        const gp_XYZ origin = middle_of(face);
        return Moments::of(swept_area(face, origin, integration_error), origin);
    }
    GProp_GProps area;
    BRepGProp::SurfaceProperties(face, area, integration_error);
    return Moments::of(area);
}

Integrals volume_under(const TopoDS_Face &face, const gp_XYZ &origin) {
    if (is_swept_face(face)) {
        return swept_volume(face, origin, integration_error);
    }
    BRepGProp_Face surface(face);
    BRepGProp_Domain domain(face);
    BRepGProp_Vinert cone;
    cone.SetLocation(origin);
    cone.Perform(surface, domain, integration_error);
    Integrals result = Integrals::of_point(cone.Mass(), cone.CentreOfMass().XYZ() - origin);
    result.inertia += cone.MatrixOfInertia();
    return result;
}

Moments integrate_volume(const TopoDS_Shape &solid, const std::vector<TopoDS_Shape> &faces) {
    if (std::none_of(faces.begin(), faces.end(), is_swept_face)) {
        GProp_GProps volume;
        BRepGProp::VolumeProperties(solid, volume, integration_error);
        return Moments::of(volume);
    }
    const gp_XYZ origin = middle_of(solid);
    Integrals sum;
    for (const TopoDS_Shape &face : faces) {
        if (is_boundary(face)) {
            sum.add(volume_under(TopoDS::Face(face), origin));
        }
    }
    return Moments::of(sum, origin);
}

class Measurer {
public:
    explicit Measurer(wsc_kernel &kernel) : kernel_(kernel) {}

    bool measure(wsc_fault *fault) {
        wsc_model *model = kernel_.model;
        const Totals totals = model->root ? totals_of(model->root) : Totals();
        if (std::max(totals.solids, totals.faces) > std::ldexp(1, 53)) {
            return wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                            "The assembly places more faces than can be counted. Ask for the "
                            "Properties of its parts instead.");
        }
        model->properties = WSC_NEW(&model->arena, wsc_properties);
        *model->properties = model->root ? properties(model->root) : wsc_properties{};
        return true;
    }

    wsc_properties properties(const wsc_part *part) {
        const Totals totals = totals_of(part);
        wsc_properties result{};
        result.volume = finite(totals.volume.mass);
        result.area = finite(totals.area.mass);
        result.solid_count = static_cast<uint64_t>(totals.solids);
        result.face_count = static_cast<uint64_t>(totals.faces);
        result.has_inertia = totals.volume.mass > 0;
        if (result.has_inertia) {
            const gp_Mat &m = totals.volume.inertia;
            result.ixx = finite(m(1, 1));
            result.iyy = finite(m(2, 2));
            result.izz = finite(m(3, 3));
            result.ixy = finite(m(1, 2));
            result.ixz = finite(m(1, 3));
            result.iyz = finite(m(2, 3));
        }
        set_extent(part, result, totals);
        return result;
    }

private:
    void set_extent(const wsc_part *part, wsc_properties &result, const Totals &totals) {
        of_faces_ = totals.faces > 0;
        gp_XYZ low;
        gp_XYZ high;
        for (int axis = 1; axis <= 3; axis++) {
            gp_XYZ direction;
            direction.SetCoord(axis, 1);
            high.SetCoord(axis, reach(part, direction));
            low.SetCoord(axis, -reach(part, direction.Reversed()));
        }
        result.has_extent = low.X() <= high.X();
        if (result.has_extent) {
            result.min = to_model(low);
            result.max = to_model(high);
            gp_XYZ centre = (low + high) / 2;
            for (const Moments *moments : {&totals.length, &totals.area, &totals.volume}) {
                centre = moments->mass > 0 ? moments->centre : centre;
            }
            result.centroid = to_model(centre);
        }
    }

    void warn(const char *code, const TopoDS_Shape &shape, const Body &body, const char *message) {
        wsc_warn(kernel_.model, WSC_WARNING_SHAPE_INVALID,
                 place_of(kernel_.model, code, kernel_.labels.of(shape, body.label)), "%s",
                 message);
    }

    static bool integrate(const std::function<Moments()> &rule, Moments &result) {
        return attempt([&] { result = rule(); }) && std::isfinite(result.mass);
    }

    void add_solid(Totals &totals, const TopoDS_Shape &solid, const Body &body) {
        const std::vector<TopoDS_Shape> faces = all_of(solid, TopAbs_FACE);
        if (faces.empty()) {
            return;
        }
        totals.solids++;
        Moments volume;
        if (std::any_of(faces.begin(), faces.end(), is_endless) ||
            !integrate([&] { return integrate_volume(solid, faces); }, volume)) {
            warn(WSC_ID_SOLID, solid, body,
                 "The volume of a solid cannot be computed, and is left out.");
            return;
        }
        if (!is_watertight(solid)) {
            warn(WSC_ID_SOLID, solid, body,
                 "The faces of a solid do not close, or do not all point the same way. Its volume, "
                 "centroid and inertia cannot be trusted.");
        } else if (volume.mass < 0) {
            warn(WSC_ID_SOLID, solid, body,
                 "A solid is inside out. It is measured as if its faces pointed outward.");
        }
        totals.volume.add(volume.positive());
    }

    Moments area_of(const TopoDS_Face &face, const Body &body) {
        Moments area;
        if (!integrate([&] { return integrate_area(face); }, area)) {
            warn(WSC_ID_FACE, face, body,
                 "The area of a face cannot be computed, and is left out.");
            return {};
        }
        if (area.mass < 0) {
            warn(WSC_ID_FACE, face, body,
                 "The boundary of a face runs the wrong way, so that it counts as negative. "
                 "Measures that include it cannot be trusted.");
        }
        return area;
    }

    const Totals &totals_of(const wsc_part *part) {
        if (const auto known = totals_.find(part); known != totals_.end()) {
            return known->second;
        }
        Totals totals;
        for (const Body &body : kernel_.bodies[part]) {
            for (const TopoDS_Shape &solid : all_of(body.shape, TopAbs_SOLID)) {
                add_solid(totals, solid, body);
            }
            Moments area;
            for (const TopoDS_Shape &face : bounded_faces(body)) {
                area.add(area_of(TopoDS::Face(face), body));
                totals.faces++;
            }
            totals.area.add(area.positive());
            for (const TopoDS_Shape &edge : bounded_edges(body)) {
                if (Moments length; integrate([&] { return integrate_length(edge); }, length)) {
                    totals.length.add(length);
                }
            }
        }
        for (size_t i = 0; i < part->occurrence_count; i++) {
            const wsc_occurrence &use = part->occurrences[i];
            const Totals &inner = totals_of(use.part);
            totals.volume.add(inner.volume.placed(use.transform, 3));
            totals.area.add(inner.area.placed(use.transform, 2));
            totals.length.add(inner.length.placed(use.transform, 1));
            totals.solids += inner.solids;
            totals.faces += inner.faces;
        }
        return totals_[part] = totals;
    }

    const Extent &extent_of(const wsc_part *part) {
        const auto [entry, is_new] = extents_.try_emplace(part);
        for (size_t i = 0; is_new && i < kernel_.bodies[part].size(); i++) {
            const Body &body = kernel_.bodies[part][i];
            std::vector<TopoDS_Shape> shapes =
                of_faces_ ? bounded_faces(body) : bounded_edges(body);
            if (!of_faces_) {
                const auto points = all_of(body.shape, TopAbs_VERTEX, TopAbs_EDGE);
                shapes.insert(shapes.end(), points.begin(), points.end());
            }
            for (const TopoDS_Shape &shape : shapes) {
                Extent &extent = entry->second;
                if (!attempt([&] { extent.add(shape); })) {
                    warn("#", {}, body, "An ill-defined face or curve is left out of the box.");
                }
            }
        }
        return entry->second;
    }

    // From the part's own box, for when there are too many directions to ask the shapes about.
    double reach_of_box(const wsc_part *part, const gp_XYZ &direction) {
        wsc_warn(kernel_.model, WSC_WARNING_NOT_EXACT, {},
                 "The assembly turns its parts in so many ways that the bounding box is estimated. "
                 "It holds everything, but may be larger than needed.");
        double sum = 0;
        for (int axis = 1; axis <= 3; axis++) {
            gp_XYZ side;
            side.SetCoord(axis, direction.Coord(axis) < 0 ? -1 : 1);
            const double far = reach(part, side);
            if (std::isinf(far)) {
                return far;
            }
            sum += std::abs(direction.Coord(axis)) * far;
        }
        return sum;
    }

    double reach(const wsc_part *part, const gp_XYZ &direction) {
        constexpr size_t most_directions = 200000;
        const auto rounded = [&](int axis) { return std::llround(direction.Coord(axis) * 1e13); };
        const Question question{part, rounded(1), rounded(2), rounded(3)};
        if (const auto known = reaches_.find(question); known != reaches_.end()) {
            return known->second;
        }
        const int zeros = (rounded(1) == 0) + (rounded(2) == 0) + (rounded(3) == 0);
        if (reaches_.size() > most_directions && zeros < 2) {
            return reach_of_box(part, direction);
        }
        double best = extent_of(part).reach(direction);
        for (size_t i = 0; i < part->occurrence_count; i++) {
            const wsc_transform &by = part->occurrences[i].transform;
            const gp_XYZ inside(direction.Dot(to_kernel(by.x)), direction.Dot(to_kernel(by.y)),
                                direction.Dot(to_kernel(by.z)));
            best = std::max(best, direction.Dot(to_kernel(by.origin)) +
                                      by.scale * reach(part->occurrences[i].part, inside));
        }
        return reaches_[question] = best;
    }

    using Question = std::tuple<const wsc_part *, long long, long long, long long>;

    wsc_kernel &kernel_;
    bool of_faces_ = false;
    std::unordered_map<const wsc_part *, Totals> totals_;
    std::unordered_map<const wsc_part *, Extent> extents_;
    std::map<Question, double> reaches_;
};

} // namespace

wsc_properties properties_of(wsc_kernel &kernel, const Body &body) {
    const wsc_part *holder = WSC_NEW_ENTITY(kernel.model, wsc_part);
    kernel.bodies[holder] = {body};
    const wsc_properties properties = Measurer(kernel).properties(holder);
    kernel.bodies.erase(holder);
    return properties;
}

} // namespace wsc

bool wsc_kernel_measure(wsc_kernel *kernel, wsc_fault *fault) {
    return wsc::guarded(fault, "measure the model",
                        [&] { return wsc::Measurer(*kernel).measure(fault); });
}
