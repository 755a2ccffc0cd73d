// Drafts a part from the kernel's shapes as they were before the import's repair. Each shape takes
// the id of its repaired successor.
#include <BRepAdaptor_Curve.hxx>
#include <BRepLib.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Curve.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>

#include <algorithm>

#include "adaptor/occt/diagnose/draft.hpp"
#include "adaptor/occt/diagnose/sampled_edge.hpp"
#include "adaptor/occt/shapes.hpp"
#include "adaptor/occt/space.hpp"
#include "adaptor/occt/to_model/geometry.hpp"

namespace wsc::diagnose {
namespace {

// Twice the area on the left of the edges' pcurves, roughly; 0 if one is missing.
double area_in_parameters(const std::vector<TopoDS_Edge> &edges, const TopoDS_Face &face) {
    constexpr int steps = 8;
    std::vector<gp_XY> corners;
    for (const TopoDS_Edge &edge : edges) {
        double first = 0;
        double last = 0;
        const Handle(Geom2d_Curve) curve = BRep_Tool::CurveOnSurface(edge, face, first, last);
        if (curve.IsNull()) {
            return 0;
        }
        if (edge.Orientation() == TopAbs_REVERSED) {
            std::swap(first, last);
        }
        for (int i = 0; i <= steps; i++) {
            corners.push_back(curve->Value(first + (last - first) * i / steps).XY());
        }
    }
    double area = 0;
    for (size_t i = 2; i < corners.size(); i++) {
        area += (corners[i - 1] - corners[0]).Crossed(corners[i] - corners[0]);
    }
    return area;
}

// Points of an edge, which need have no curve in space, at equal steps.
std::vector<wsc_vec3> points_of(const TopoDS_Shape &edge, int steps) {
    const BRepAdaptor_Curve curve(TopoDS::Edge(edge));
    const double step = (curve.LastParameter() - curve.FirstParameter()) / steps;
    std::vector<wsc_vec3> points;
    for (int i = 0; i <= steps; i++) {
        points.push_back(to_model(curve.Value(curve.FirstParameter() + i * step).XYZ()));
    }
    return points;
}

double distance_to(const std::vector<wsc_vec3> &polyline, wsc_vec3 point) {
    double least = INFINITY;
    for (size_t i = 1; i < polyline.size(); i++) {
        least = std::min(least, project_on_chord(polyline[i - 1], polyline[i], point).distance);
    }
    return least;
}

// The pieces into which the translation cuts a B-spline have consecutive parameter ranges.
bool is_cut_between(const TopoDS_Edge &before, const TopoDS_Edge &after, const TopoDS_Face &face) {
    const auto end_of = [&](const TopoDS_Edge &edge, TopAbs_Orientation way) {
        double first = 0;
        double last = 0;
        TopLoc_Location location;
        const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, location, first, last);
        const bool is_spline = curve ? curve->IsKind(STANDARD_TYPE(Geom_BSplineCurve))
                                     : !Handle(Geom2d_BSplineCurve)::DownCast(
                                            BRep_Tool::CurveOnSurface(edge, face, first, last))
                                            .IsNull();
        return !is_spline ? NAN : edge.Orientation() == way ? last : first;
    };
    return before.Orientation() == after.Orientation() &&
           end_of(before, TopAbs_FORWARD) == end_of(after, TopAbs_REVERSED);
}

class ShapeCollector {
public:
    ShapeCollector(wsc_kernel &kernel, const wsc_part &part, wsc_model &storage, Draft &draft)
        : kernel_(kernel), draft_(draft), arena_(&storage.arena), converted_(&storage),
          geometry_(converted_), is_iges_(kernel.model->source.format == WSC_FORMAT_IGES) {
        for (size_t i = 0; i < part.item_count; i++) {
            const wsc_item &item = part.items[i];
            if (item.kind == WSC_ITEM_SHELL) {
                note_faces(*item.shell, false);
            } else if (item.kind == WSC_ITEM_SOLID) {
                note_faces(*item.solid->outer.shell, false);
                for (size_t k = 0; k < item.solid->void_count; k++) {
                    note_faces(*item.solid->voids[k].shell, true);
                }
            }
        }
    }

    void add(const Body &body) {
        const PlacedOriginal *placed = kernel_.originals.Seek(body.shape);
        original_ = placed ? placed->original.get() : nullptr;
        placement_ = placed ? placed->placement : gp_Trsf();
        const TopoDS_Shape &shape = original_ ? original_->shape : body.shape;
        written_.Clear();
        repaired_.Clear();
        TopExp::MapShapes(shape, written_);
        TopExp::MapShapes(body.shape, repaired_);
        body_label_ = body.label;
        for (const TopoDS_Shape &solid : all_of(shape, TopAbs_SOLID)) {
            add_solid(solid);
        }
        for (const TopoDS_Shape &shell : all_of(shape, TopAbs_SHELL, TopAbs_SOLID)) {
            add_shell(shell, nullptr);
        }
        for (const TopoDS_Shape &face : all_of(shape, TopAbs_FACE, TopAbs_SHELL)) {
            add_shell(face, nullptr);
        }
    }

private:
    struct ModelFace {
        const wsc_face *face;
        const wsc_shell *shell;
        bool is_void;
    };

    void note_faces(const wsc_shell &shell, bool is_void) {
        for (size_t i = 0; i < shell.face_count; i++) {
            faces_.emplace(&shell.faces[i].face->entity,
                           ModelFace{shell.faces[i].face, &shell, is_void});
        }
    }

    TopoDS_Shape successor_of(const TopoDS_Shape &shape) const {
        if (!original_) {
            return shape;
        }
        const int successor = original_->successors.at(written_.FindIndex(shape) - 1);
        return successor > 0 && successor <= repaired_.Extent() ? repaired_(successor)
                                                                : TopoDS_Shape();
    }

    const wsc_entity *entity_of(const TopoDS_Shape &successor) const {
        const wsc_entity *const *entity =
            successor.IsNull() ? nullptr : kernel_.entities.Seek(successor);
        return entity ? *entity : nullptr;
    }

    std::optional<Label> own_label(const TopoDS_Shape &shape) const {
        const std::optional<Label> label =
            original_ ? original_->labels.at(written_.FindIndex(shape) - 1) : std::nullopt;
        return label && label->own ? label : std::nullopt;
    }

    // A shape that the repair dropped takes the id that its warning uses, or else the fallback.
    const char *id_of(const TopoDS_Shape &shape, const char *code, const char *fallback) const {
        if (const wsc_entity *entity = entity_of(successor_of(shape))) {
            return entity->id;
        }
        if (const std::optional<Label> label = own_label(shape)) {
            return place_of(kernel_.model, code, *label).entity;
        }
        return fallback ? fallback : place_of(kernel_.model, code, body_label_).entity;
    }

    const ModelFace *model_face_of(const TopoDS_Shape &face) const {
        const auto found = faces_.find(entity_of(successor_of(face)));
        return found == faces_.end() ? nullptr : &found->second;
    }

    // A parabola has another parameter in the model, so it is converted with its trims.
    void set_curve(wsc_brep_edge &made, const TopoDS_Edge &edge) {
        TopLoc_Location location;
        wsc_curve_run run{};
        if (BRep_Tool::Curve(edge, location, run.from, run.to).IsNull()) {
            BRepLib::BuildCurve3d(edge, WSC_FIT_ACCURACY);
        }
        Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, location, run.from, run.to);
        if (curve.IsNull()) {
            return;
        }
        if (const gp_Trsf total = placement_ * location.Transformation();
            total.Form() != gp_Identity) {
            run = {curve->TransformedParameter(run.from, total),
                   curve->TransformedParameter(run.to, total)};
            curve = Handle(Geom_Curve)::DownCast(curve->Transformed(total));
        }
        const GeomAbs_CurveType kind = GeomAdaptor_Curve(curve).GetType();
        if (kind == GeomAbs_Parabola || kind == GeomAbs_OffsetCurve) {
            wsc_span_whole_curve(
                &made,
                wsc_prepare_curve(arena_, geometry_.bare_curve(curve, run.from, run.to, {})));
            return;
        }
        const wsc_curve *whole =
            geometry_.bare_curve(curve, -Precision::Infinite(), Precision::Infinite(), {});
        const wsc_curve_evaluator *&known = curves_[whole];
        known = known ? known : wsc_prepare_curve(arena_, whole);
        if (known) {
            made.start = wsc_curve_point(known, finite(run.from));
            made.end = wsc_curve_point(known, finite(run.to));
            wsc_set_edge_run(&made, known, run);
        }
    }

    wsc_brep_edge *new_edge(const TopoDS_Edge &edge, const char *id, const wsc_brep_face &face) {
        wsc_brep_edge *made = WSC_NEW(arena_, wsc_brep_edge);
        made->id = id;
        attempt([&] { set_curve(*made, edge); });
        wsc_add_edge(face.shell, made);
        return made;
    }

    wsc_brep_edge *edge_for(const TopoDS_Edge &edge, const wsc_brep_face &face) {
        if (!edges_.IsBound(edge)) {
            wsc_brep_edge *made = new_edge(edge, id_of(edge, WSC_ID_EDGE, face.id), face);
            edges_.Bind(edge, made);
            TopoDS_Vertex start;
            TopoDS_Vertex end;
            TopExp::Vertices(edge, start, end);
            // The vertices of a trimmed surface are not the file's.
            if (made->curve && !start.IsNull() && !end.IsNull() && !face.is_undirected) {
                made->start = to_model(BRep_Tool::Pnt(start).Transformed(placement_).XYZ());
                made->end = to_model(BRep_Tool::Pnt(end).Transformed(placement_).XYZ());
                wsc_set_edge_run(made, made->curve, made->run);
            }
        }
        return edges_(edge);
    }

    void add_coedge(wsc_brep_loop &loop, wsc_brep_edge *made, const TopoDS_Edge &edge) {
        wsc_coedge *coedge = WSC_APPEND(arena_, loop.coedges, loop.count);
        coedge->edge = made;
        coedge->is_forward = edge.Orientation() == TopAbs_FORWARD;
    }

    // The repair rebuilds wires without a record, so a loop is known by an edge that it keeps.
    const char *loop_id(const TopoDS_Shape &wire, const wsc_brep_loop &loop,
                        const ModelFace *model_face) const {
        for (size_t i = 0; model_face && i < model_face->face->bound_count; i++) {
            const wsc_loop &made = *model_face->face->bounds[i].loop;
            const auto is_kept = [&](const wsc_oriented_edge &use) {
                return use.edge->entity.id == loop.coedges[0].edge->id;
            };
            if (model_face->face->bound_count == 1 ||
                (made.kind == WSC_LOOP_EDGES && loop.count > 0 &&
                 std::any_of(made.edges.items, made.edges.items + made.edges.count, is_kept))) {
                return made.entity.id;
            }
        }
        return id_of(wire, WSC_ID_LOOP, loop.id);
    }

    void add_edges(wsc_brep_loop &loop, const std::vector<TopoDS_Edge> &edges,
                   const wsc_brep_face &face, const TopoDS_Face &forward) {
        std::vector<bool> is_cut{false}; // before edge_for() gives them curves in space
        for (size_t i = 1; i < edges.size(); i++) {
            is_cut.push_back(is_iges_ && !own_label(edges[i]) &&
                             is_cut_between(edges[i - 1], edges[i], forward));
        }
        for (size_t i = 0; i < edges.size(); i++) {
            if (BRep_Tool::Degenerated(edges[i])) {
                continue;
            }
            wsc_brep_edge *edge = edge_for(edges[i], face);
            if (is_cut[i] && loop.count > 0) {
                size_t &whole = draft_.cut_from[loop.coedges[loop.count - 1].edge];
                draft_.cut_from[edge] = whole = whole > 0 ? whole : ++cut_curves_;
            }
            add_coedge(loop, edge, edges[i]);
        }
    }

    // Each curve takes the id of a translated edge that lies along it.
    void add_contour(wsc_brep_loop &loop, const Contour &contour, const TopLoc_Location &location,
                     const std::vector<TopoDS_Edge> &edges, const wsc_brep_face &face) {
        std::vector<std::pair<const char *, std::vector<wsc_vec3>>> named;
        for (const TopoDS_Edge &edge : edges) {
            if (const wsc_entity *entity = entity_of(successor_of(edge))) {
                attempt([&] { named.emplace_back(entity->id, points_of(edge, 2)); });
            }
        }
        for (const ContourEdge &each : contour) {
            const TopoDS_Edge edge = TopoDS::Edge(each.edge.Moved(location, false));
            const std::vector<wsc_vec3> polyline = points_of(edge, 16);
            const char *id = nullptr;
            double best = 0.25;
            for (size_t i = 0; i < named.size() && best > WSC_FILE_GAP; i++) {
                const auto &[name, at] = named[(loop.count + i) % named.size()];
                const double miss = distance_to(polyline, at[1]) /
                                    (vec3_distance(at[0], at[1]) + vec3_distance(at[1], at[2]));
                id = miss < best ? name : id;
                best = std::min(best, miss);
            }
            id = id ? id : wsc_model_id(kernel_.model, WSC_ID_EDGE, each.origin);
            add_coedge(loop, new_edge(edge, id, face), edge);
        }
    }

    // `sense` is the face's, with the kernel's surface.
    void add_loops(wsc_brep_face &face, const TopoDS_Face &forward, bool sense,
                   const ModelFace *model_face) {
        const std::vector<TopoDS_Shape> wires = all_of(forward, TopAbs_WIRE);
        face.loops = WSC_NEW_ARRAY(arena_, wsc_brep_loop, wires.size());
        for (const TopoDS_Shape &wire : wires) {
            const std::vector<TopoDS_Edge> edges = in_run_order(TopoDS::Wire(wire), forward);
            if (!is_boundary(wire) || edges.empty()) {
                continue;
            }
            wsc_brep_loop &loop = face.loops[face.loop_count];
            loop.id = face.id;
            if (const Contour *contour =
                    original_ ? original_->contours.Seek(wire.Located({})) : nullptr) {
                add_contour(loop, *contour, wire.Location(), edges, face);
            } else {
                add_edges(loop, edges, face, forward);
            }
            loop.id = loop_id(wire, loop, model_face);
            const double area = face.is_undirected ? area_in_parameters(edges, forward) : 0;
            const bool backwards = face.loop_count == 0 ? area < 0 : area > 0;
            wsc_link_loop(&loop, &face, backwards == sense);
            face.loop_count++;
        }
    }

    // The converter gets a face without wires, since unrepaired ones may lack their pcurves.
    void set_surface(wsc_brep_face &face, const Handle(Geom_Surface) & surface, bool sense) {
        TopoDS_Face bare;
        BRep_Builder().MakeFace(bare, surface, Precision::Confusion());
        const ModelSurface made = geometry_.surface(bare, {});
        const wsc_surface_evaluator *&known = surfaces_[made.surface];
        face.surface = known = known ? known : wsc_prepare_surface(arena_, made.surface);
        face.same_sense = face.is_outward = sense == made.normal_agrees();
        wsc_interval u;
        wsc_interval v;
        surface->Bounds(u.low, u.high, v.low, v.high);
        face.natural[0] = wsc_interval_of(made.u(u.low), made.u(u.high));
        face.natural[1] = wsc_interval_of(made.v(v.low), made.v(v.high));
    }

    void set_face(wsc_brep_face &face, const TopoDS_Face &shape, bool is_lone) {
        TopLoc_Location location;
        const Handle(Geom_Surface) surface = BRep_Tool::Surface(shape, location);
        const gp_Trsf total = placement_ * location.Transformation();
        const bool sense = (shape.Orientation() == TopAbs_REVERSED) == total.IsNegative();
        const ModelFace *model_face = model_face_of(shape);
        face.id = id_of(shape, WSC_ID_FACE, nullptr);
        face.same_sense = face.is_outward = sense;
        face.is_undirected = is_iges_ && is_lone;
        if (model_face && model_face->face->surface->kind == WSC_SURFACE_SPLINE) {
            draft_.surface_ids[&face] = model_face->face->surface->entity.id;
        }
        attempt([&] {
            add_loops(face, TopoDS::Face(shape.Oriented(TopAbs_FORWARD)), sense, model_face);
            set_surface(face,
                        total.Form() == gp_Identity
                            ? surface
                            : Handle(Geom_Surface)::DownCast(surface->Transformed(total)),
                        sense);
        });
        face.has_natural_boundary = face.loop_count == 0;
    }

    void add_shell(const TopoDS_Shape &shape, const char *solid_id) {
        std::vector<TopoDS_Shape> faces = all_of(shape, TopAbs_FACE);
        const auto is_no_face = [](const TopoDS_Shape &face) {
            return !BRep_Tool::IsGeometric(TopoDS::Face(face)) || is_endless(face);
        };
        faces.erase(std::remove_if(faces.begin(), faces.end(), is_no_face), faces.end());
        if (faces.empty()) {
            return;
        }
        const bool is_lone = shape.ShapeType() == TopAbs_FACE;
        const ModelFace *model_face = model_face_of(faces[0]);
        const char *id = model_face ? model_face->shell->entity.id
                                    : id_of(shape, is_lone ? WSC_ID_FACE : WSC_ID_SHELL, nullptr);
        const bool closed = solid_id || (model_face && model_face->shell->closed);
        wsc_brep_shell *shell = WSC_NEW(arena_, wsc_brep_shell);
        *shell = {id,
                  WSC_NEW_ARRAY(arena_, wsc_brep_face, faces.size()),
                  faces.size(),
                  nullptr,
                  model_face && model_face->is_void,
                  wsc_no_box()};
        draft_.shells.push_back({shell, solid_id, closed});
        edges_.Clear();
        for (size_t i = 0; i < faces.size(); i++) {
            shell->faces[i].shell = shell;
            set_face(shell->faces[i], TopoDS::Face(faces[i]), is_lone);
        }
    }

    // The kernel keeps a solid's shells in no order; the model knows which are voids.
    void add_solid(const TopoDS_Shape &solid) {
        const char *id = id_of(solid, WSC_ID_SOLID, nullptr);
        for (const TopoDS_Shape &shell : all_of(solid, TopAbs_SHELL)) {
            add_shell(shell, id);
        }
    }

    wsc_kernel &kernel_;
    Draft &draft_;
    wsc_arena *arena_;
    wsc_kernel converted_; // apart from kernel_, so that the conversion uses up none of its ids
    GeometryConverter geometry_;
    std::unordered_map<const wsc_curve *, const wsc_curve_evaluator *> curves_;
    std::unordered_map<const wsc_surface *, const wsc_surface_evaluator *> surfaces_;
    bool is_iges_;
    std::unordered_map<const wsc_entity *, ModelFace> faces_;
    const Original *original_ = nullptr;
    gp_Trsf placement_;
    Label body_label_;
    TopTools_IndexedMapOfShape written_, repaired_;
    ShapeMap<wsc_brep_edge *> edges_;
    size_t cut_curves_ = 0;
};

} // namespace

Draft draft_shapes(wsc_kernel &kernel, const wsc_part &part, wsc_model &storage) {
    Draft draft;
    ShapeCollector collector(kernel, part, storage, draft);
    for (const Body &body : kernel.bodies[&part]) {
        collector.add(body);
    }
    return draft;
}

} // namespace wsc::diagnose
