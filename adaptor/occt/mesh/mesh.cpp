// Meshes of the kernel's shapes, under the ids of the model's faces and edges.
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <GCPnts_TangentialDeflection.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Poly_PolygonOnTriangulation.hxx>
#include <Poly_Triangulation.hxx>
#include <Precision.hxx>
#include <ShapeUpgrade_ShapeDivideClosed.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <cmath>
#include <string>

#include "adaptor/occt/from_model/geometry.hpp"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/space.hpp"
#include "adaptor/occt/state.hpp"

extern "C" {
#include "adaptor/brep/edge.h"
#include "adaptor/model/placing.h"
#include "adaptor/model/walk.h"
}

namespace wsc::mesh {
namespace {

struct Fineness {
    double fraction; // of a part's diagonal
    double angle;
};

constexpr Fineness finenesses[] = {{0.001, 0.5}, {0.005, 0.9}, {0.0002, 0.25}};
constexpr double finest_fraction = WSC_RELATIVE_NEGLIGIBLE;

using Points = std::vector<gp_Pnt>;

// The kernel may have split a face, and then its pieces add up here.
struct Patch {
    std::vector<double> points, normals;
    std::vector<wsc_triangle> triangles;
    bool has_gap = false;
    const TopoDS_Shape *body = nullptr; // the first of those that share the face
};

// What one part's document holds.
struct Contents {
    std::vector<const wsc_face *> faces;
    std::vector<const wsc_edge *> edges;
    std::vector<TopoDS_Shape> shapes;
};

// Digits that an approximation has no use for would double the size of the answer.
double rounded(double value, double per_unit) {
    return std::round(value * per_unit) / per_unit + 0.0;
}

bool note_entity(void *context, wsc_entity_kind kind, wsc_entity *entity) {
    auto *contents = static_cast<Contents *>(context);
    if (kind == WSC_ENTITY_FACE) {
        contents->faces.push_back(reinterpret_cast<const wsc_face *>(entity));
    } else if (kind == WSC_ENTITY_EDGE) {
        contents->edges.push_back(reinterpret_cast<const wsc_edge *>(entity));
    }
    return kind == WSC_ENTITY_SHELL || kind == WSC_ENTITY_FACE || kind == WSC_ENTITY_LOOP;
}

// The surface normal at each node; at a pole or an apex, the mean normal of the triangles there.
std::vector<gp_XYZ> normals_of(const TopoDS_Face &face, const Points &points,
                               const Poly_Triangulation &mesh,
                               const std::vector<wsc_triangle> &triangles) {
    std::vector<gp_XYZ> normals(points.size());
    for (const wsc_triangle &triangle : triangles) {
        const gp_XYZ first = points[triangle.corners[0]].XYZ();
        const gp_XYZ across = (points[triangle.corners[1]].XYZ() - first) ^
                              (points[triangle.corners[2]].XYZ() - first);
        for (const uint32_t corner : triangle.corners) {
            normals[corner] += across;
        }
    }
    const BRepGProp_Face surface(face);
    for (size_t i = 0; i < normals.size(); i++) {
        const gp_Pnt2d uv = mesh.UVNode(static_cast<int>(i) + 1);
        gp_Pnt point;
        gp_Vec normal;
        surface.Normal(uv.X(), uv.Y(), point, normal);
        const gp_XYZ best = normal.Magnitude() > WSC_RELATIVE_ROUNDING ? normal.XYZ() : normals[i];
        normals[i] = best.Modulus() > gp::Resolution() ? best.Normalized() : gp_XYZ(0, 0, 1);
    }
    return normals;
}

class PartMesher {
public:
    PartMesher(wsc_kernel &kernel, const wsc_part &part, wsc_mesh_plan plan)
        : kernel_(kernel), model_(kernel.model), part_(part), plan_(plan),
          angle_(finenesses[plan.fineness].angle) {}

    std::vector<wsc_mesh> meshes;
    std::vector<wsc_edge_polyline> polylines;

    void run(bool *seen) {
        const Contents contents = gather(seen);
        choose_deflection(contents.shapes);
        for (const TopoDS_Shape &shape : contents.shapes) {
            triangulate(shape);
            for (const TopoDS_Shape &face : all_of(shape, TopAbs_FACE)) {
                Patch &patch = patches_[id_of(face)];
                patch.body = patch.body ? patch.body : &shape;
                if (patch.body == &shape && taken_.Bind(face, true)) {
                    patch.has_gap |= !attempt([&] {
                        for (const TopoDS_Shape &piece : all_of(meshable(face), TopAbs_FACE)) {
                            add_face(patch, TopoDS::Face(piece));
                        }
                    });
                }
            }
        }
        for (const wsc_face *face : contents.faces) {
            put_face(*face);
        }
        for (const wsc_edge *edge : contents.edges) {
            put_line(edge->entity.id, [&] { return line_of(*edge); });
        }
        for (size_t i = 0; i < part_.item_count; i++) {
            if (const wsc_item &item = part_.items[i];
                item.kind == WSC_ITEM_CURVE &&
                !(item.supplemental && item.curve->kind == WSC_CURVE_LINE)) {
                put_line(item.entity.id, [&] {
                    const Handle(Geom_Curve) curve = to_kernel(*item.curve);
                    return sampled({curve, curve->FirstParameter(), curve->LastParameter()});
                });
            }
        }
    }

private:
    // A doubly curved face sags both ways at once.
    void triangulate(const TopoDS_Shape &shape) const {
        IMeshTools_Parameters fineness;
        fineness.Deflection = deflection_;
        fineness.DeflectionInterior = deflection_ / 2;
        fineness.Angle = angle_;
        attempt([&] { BRepMesh_IncrementalMesh(shape, fineness); });
    }

    // The mesher gives up on some sound faces that close on themselves, but takes their halves.
    TopoDS_Shape meshable(const TopoDS_Shape &face) const {
        TopLoc_Location ignored;
        if (!BRep_Tool::Triangulation(TopoDS::Face(face), ignored).IsNull()) {
            return face;
        }
        ShapeUpgrade_ShapeDivideClosed divider(BRepBuilderAPI_Copy(face).Shape());
        divider.Perform();
        triangulate(divider.Result());
        return divider.Result();
    }

    Contents gather(bool *seen) const {
        Contents contents;
        const wsc_walk walk = {note_entity, &contents, seen};
        for (size_t i = 0; i < part_.item_count; i++) {
            if (!part_.items[i].supplemental || part_.items[i].kind == WSC_ITEM_EDGES) {
                wsc_walk_item(&walk, &part_.items[i]);
            }
        }
        for (size_t i = 0; i < part_.selection_count; i++) {
            wsc_walk_selected(&walk, &part_.selection[i]);
        }
        for (const Body &body : kernel_.bodies[&part_]) {
            contents.shapes.push_back(body.shape);
        }
        const wsc_procedure *procedure = part_.procedure;
        for (size_t i = 0; procedure && i <= procedure->feature_count; i++) {
            const wsc_feature *feature = i == 0 ? procedure->base : procedure->features[i - 1];
            for (size_t k = 0; feature && feature->restored && k < feature->restored->solid_count;
                 k++) {
                wsc_item item{};
                item.solid = feature->restored->solids[k];
                wsc_walk_item(&walk, &item);
            }
            if (feature && feature->restored) {
                contents.shapes.push_back(kernel_.restored[feature]);
            }
        }
        return contents;
    }

    void choose_deflection(const std::vector<TopoDS_Shape> &shapes) {
        Bnd_Box box;
        for (const TopoDS_Shape &shape : shapes) {
            for (const TopoDS_Shape &edge : all_of(shape, TopAbs_EDGE)) {
                attempt([&] {
                    if (!is_endless(edge)) {
                        BRepBndLib::Add(edge, box, false);
                    }
                });
            }
        }
        const double size = box.IsVoid() || box.IsOpen() ? 1 : std::sqrt(box.SquareExtent());
        deflection_ =
            plan_.deflection > 0 ? plan_.deflection : size * finenesses[plan_.fineness].fraction;
        if (deflection_ < size * finest_fraction) {
            deflection_ = size * finest_fraction;
            wsc_warn(model_, WSC_WARNING_SHAPE_APPROXIMATED, {part_.entity.id, 0},
                     "The MeshDeflection is less than a millionth of a part's size, which is used "
                     "instead.");
        }
    }

    // The model was made from the shape, or the shape from the model.
    std::string id_of(const TopoDS_Shape &shape) const {
        if (const wsc_entity *const *entity = kernel_.entities.Seek(shape)) {
            return (*entity)->id;
        }
        const Label *label = kernel_.labels.find(shape);
        return label && label->entity ? label->entity->id : "";
    }

    void add_face(Patch &patch, const TopoDS_Face &face) {
        TopLoc_Location place;
        const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(face, place);
        if (mesh.IsNull()) {
            patch.has_gap = true;
            return;
        }
        Points points;
        for (int i = 1; i <= mesh->NbNodes(); i++) {
            points.push_back(mesh->Node(i).Transformed(place));
        }
        const bool turns =
            (face.Orientation() == TopAbs_REVERSED) != place.Transformation().IsNegative();
        std::vector<wsc_triangle> triangles;
        for (int i = 1; i <= mesh->NbTriangles(); i++) {
            const auto corner = [&](int k) {
                return static_cast<uint32_t>(mesh->Triangle(i)(k) - 1);
            };
            triangles.push_back({{corner(1), corner(turns ? 3 : 2), corner(turns ? 2 : 3)}});
        }
        const std::vector<gp_XYZ> normals = normals_of(face, points, *mesh, triangles);
        const auto first = static_cast<uint32_t>(patch.points.size() / 3);
        for (size_t i = 0; i < points.size(); i++) {
            for (int axis = 1; axis <= 3; axis++) {
                patch.points.push_back(rounded(points[i].Coord(axis), 1e7));
                patch.normals.push_back(rounded(normals[i].Coord(axis), 1e6));
            }
        }
        for (const wsc_triangle &each : triangles) {
            patch.triangles.push_back(
                {{first + each.corners[0], first + each.corners[1], first + each.corners[2]}});
        }
        for (const TopoDS_Shape &edge : all_of(face, TopAbs_EDGE)) {
            const auto &polygon =
                BRep_Tool::PolygonOnTriangulation(TopoDS::Edge(edge), mesh, place);
            if (!polygon.IsNull() && !BRep_Tool::Degenerated(TopoDS::Edge(edge)) &&
                taken_.Bind(edge, true)) {
                Points &line = lines_[id_of(edge)].emplace_back();
                for (int i = 1; i <= polygon->NbNodes(); i++) {
                    line.push_back(points.at(static_cast<size_t>(polygon->Node(i) - 1)));
                }
            }
        }
    }

    void put_face(const wsc_face &face) {
        Patch &patch = patches_[face.entity.id];
        if (patch.triangles.empty() || patch.has_gap) {
            wsc_warn(model_, WSC_WARNING_ENTITY_SKIPPED, {face.entity.id, 0},
                     "A face has no mesh, or only part of one, because the mesher failed on it. "
                     "DiagnosePart says whether it is damaged.");
        }
        if (patch.triangles.empty()) {
            return;
        }
        if (std::equal(patch.normals.begin() + 3, patch.normals.end(), patch.normals.begin())) {
            patch.normals.resize(3);
        }
        wsc_mesh mesh{};
        mesh.face = face.entity.id;
        mesh.points = copy_to(model_, patch.points);
        mesh.point_count = patch.points.size() / 3;
        mesh.normals = copy_to(model_, patch.normals);
        mesh.normal_count = patch.normals.size() / 3;
        mesh.triangles = copy_to(model_, patch.triangles);
        mesh.triangle_count = patch.triangles.size();
        meshes.push_back(mesh);
    }

    Points sampled(const Run &run) const {
        Points line;
        if (Precision::IsInfinite(run.from) || Precision::IsInfinite(run.to)) {
            return line;
        }
        const GCPnts_TangentialDeflection samples(
            GeomAdaptor_Curve(run.curve), std::min(run.from, run.to), std::max(run.from, run.to),
            angle_ / 2, deflection_);
        for (int i = 1; i <= samples.NbPoints(); i++) {
            line.push_back(samples.Value(run.from < run.to ? i : samples.NbPoints() + 1 - i));
        }
        return line;
    }

    // The edge's nodes in the face meshes. An edge that the kernel split or removed is sampled
    // instead.
    Points line_of(const wsc_edge &edge) {
        const gp_Pnt start(to_kernel(edge.start->point));
        const gp_Pnt end(to_kernel(edge.end->point));
        if (const std::vector<Points> &pieces = lines_[edge.entity.id]; pieces.size() == 1) {
            Points line = pieces[0];
            if (edge.start == edge.end ? !edge.same_sense
                                       : line[0].Distance(end) < line[0].Distance(start)) {
                std::reverse(line.begin(), line.end());
            }
            if (line[0].IsEqual(start, deflection_) && line.back().IsEqual(end, deflection_)) {
                return line;
            }
        }
        ScratchModel scratch;
        const wsc_brep_edge ranged = wsc_brep_edge_of(&scratch.model.arena, &edge);
        if (!ranged.curve) {
            return {};
        }
        const wsc_interval used = wsc_interval_of(ranged.run.from, ranged.run.to);
        return sampled(run_of(to_kernel(*ranged.curve, used), ranged.run));
    }

    void put_line(const char *id, const std::function<Points()> &make) {
        std::vector<double> coordinates;
        attempt([&] {
            for (const gp_Pnt &point : make()) {
                coordinates.insert(
                    coordinates.end(),
                    {rounded(point.X(), 1e7), rounded(point.Y(), 1e7), rounded(point.Z(), 1e7)});
            }
        });
        if (coordinates.empty()) {
            wsc_warn(model_, WSC_WARNING_ENTITY_SKIPPED, {id, 0},
                     "An edge or a curve has no polyline, because it is endless or damaged.");
        } else {
            polylines.push_back({id, copy_to(model_, coordinates), coordinates.size() / 3});
        }
    }

    wsc_kernel &kernel_;
    wsc_model *model_;
    const wsc_part &part_;
    wsc_mesh_plan plan_;
    double angle_;
    double deflection_ = 0;
    ShapeMap<bool> taken_;
    std::unordered_map<std::string, Patch> patches_;
    std::unordered_map<std::string, std::vector<Points>> lines_;
};

} // namespace
} // namespace wsc::mesh

bool wsc_kernel_mesh(wsc_kernel *kernel, wsc_mesh_plan plan, wsc_fault *fault) {
    return wsc::guarded(fault, "mesh the model", [&] {
        wsc_model *model = kernel->model;
        const wsc_part_list parts = wsc_list_parts(model, &model->arena);
        // What several parts share is meshed in the first, where the document has it whole.
        bool *seen = WSC_NEW_ARRAY(&model->arena, bool, model->entity_count);
        for (size_t i = 0; i < parts.count; i++) {
            wsc_part &part = *parts.parts[i];
            wsc::mesh::PartMesher mesher(*kernel, part, plan);
            mesher.meshes.assign(part.meshes, part.meshes + part.mesh_count);
            mesher.run(seen);
            part.meshes = wsc::copy_to(model, mesher.meshes);
            part.mesh_count = mesher.meshes.size();
            part.polylines = wsc::copy_to(model, mesher.polylines);
            part.polyline_count = mesher.polylines.size();
        }
        return true;
    });
}
