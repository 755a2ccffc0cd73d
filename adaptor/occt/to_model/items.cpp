#include "adaptor/occt/to_model/items.hpp"

#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>

#include <algorithm>

#include "adaptor/occt/space.hpp"

namespace wsc {

wsc_item &ItemConverter::new_item(wsc_item_kind kind) {
    wsc_item *item = wsc_part_add_item(kernel_.model, part_, kind);
    item->supplemental = style_.supplemental;
    return *item;
}

wsc_item &ItemConverter::new_reference(wsc_item_kind kind, const Label &label) {
    wsc_item &item = new_item(kind);
    kernel_.ids.name(item.entity, WSC_ID_REFERENCE, label);
    return item;
}

void ItemConverter::add_endless_face(const TopoDS_Face &face, const Label &label) {
    wsc_surface *surface = geometry_.surface(face, label.of_geometry()).surface;
    if (surface->kind == WSC_SURFACE_PLANE) {
        new_reference(WSC_ITEM_PLANE, label).placement = surface->elementary.position;
    } else {
        new_reference(WSC_ITEM_SURFACE, label).surface = surface;
    }
    const std::vector<TopoDS_Shape> edges = all_of(face, TopAbs_EDGE);
    if (std::any_of(edges.begin(), edges.end(), [](const TopoDS_Shape &edge) {
            return TopExp_Explorer(edge, TopAbs_VERTEX).More();
        })) {
        wsc_warn(kernel_.model, WSC_WARNING_SHAPE_APPROXIMATED,
                 place_of(kernel_.model, WSC_ID_REFERENCE, label),
                 "A face that is bounded on some sides only is given as its whole surface.");
    }
}

wsc_curve *ItemConverter::bare_curve(const TopoDS_Edge &edge, const Label &holder) {
    const Label label = kernel_.labels.of(edge, holder);
    const Stretch on = topology_.stretch(edge, label);
    if (Precision::IsInfinite(on.first) != Precision::IsInfinite(on.last)) {
        wsc_warn(kernel_.model, WSC_WARNING_SHAPE_APPROXIMATED,
                 place_of(kernel_.model, WSC_ID_REFERENCE, holder),
                 "A curve that has only one end is given as the whole, endless curve.");
    }
    return geometry_.bare_curve(on.curve, on.first, on.last, label.of_geometry());
}

void ItemConverter::add_edges(std::vector<TopoDS_Edge> edges, const Label &label) {
    const auto is_point = [](const TopoDS_Edge &edge) { return BRep_Tool::Degenerated(edge); };
    if (std::all_of(edges.begin(), edges.end(), is_point)) {
        for (const TopoDS_Edge &edge : edges) {
            add_one(TopExp_Explorer(edge, TopAbs_VERTEX).Current(), label);
        }
        return;
    }
    edges.erase(std::remove_if(edges.begin(), edges.end(), is_point), edges.end());
    const bool has_ends = std::all_of(edges.begin(), edges.end(), [](const TopoDS_Edge &edge) {
        return !is_endless(edge) && edge.NbChildren() >= 2;
    });
    if (edges.size() > 1 && !(has_ends && is_chain(edges))) {
        for (const TopoDS_Edge &edge : edges) {
            add_edges({edge}, label.within().inheriting_from(label));
        }
    } else if (has_ends && !style_.bare_curves) {
        const wsc_edge_list list = topology_.edge_list(edges, label);
        new_reference(WSC_ITEM_EDGES, label).edges = list;
    } else if (edges.size() == 1) {
        wsc_curve *curve = bare_curve(edges[0], label);
        new_reference(WSC_ITEM_CURVE, label).curve = curve;
    } else {
        wsc_curve *curve = WSC_NEW_ENTITY(kernel_.model, wsc_curve);
        curve->kind = WSC_CURVE_COMPOSITE;
        curve->composite.segments = WSC_NEW_ARRAY(&kernel_.model->arena, wsc_segment, edges.size());
        for (const TopoDS_Edge &edge : edges) {
            curve->composite.segments[curve->composite.segment_count++] = {
                bare_curve(edge, label), edge.Orientation() != TopAbs_REVERSED};
        }
        new_reference(WSC_ITEM_CURVE, label).curve = curve;
    }
}

void ItemConverter::add_one(const TopoDS_Shape &shape, const Label &label) {
    switch (shape.ShapeType()) {
    case TopAbs_SOLID:
        if (wsc_solid *solid = topology_.solid(shape, label)) {
            new_item(WSC_ITEM_SOLID).solid = solid;
        }
        break;
    case TopAbs_SHELL:
        if (wsc_shell *shell = topology_.open_shell(shape, label)) {
            new_item(WSC_ITEM_SHELL).shell = shell;
        }
        break;
    case TopAbs_FACE:
        if (is_endless(shape)) {
            add_endless_face(TopoDS::Face(shape), label);
        } else if (wsc_shell *shell =
                       topology_.open_shell(shape, label.within().inheriting_from(label))) {
            new_item(WSC_ITEM_SHELL).shell = shell;
        }
        break;
    case TopAbs_WIRE:
        add_edges(in_run_order(TopoDS::Wire(shape), {}), label);
        for (TopoDS_Iterator each(shape); each.More(); each.Next()) {
            if (!is_boundary(each.Value())) {
                add_any(each.Value(), label);
            }
        }
        break;
    case TopAbs_EDGE:
        add_edges({TopoDS::Edge(shape)}, label);
        break;
    case TopAbs_VERTEX: {
        const wsc_vec3 point = to_model(BRep_Tool::Pnt(TopoDS::Vertex(shape)).XYZ());
        new_reference(WSC_ITEM_POINT, label).placement = {point, {0, 0, 1}, {1, 0, 0}};
        break;
    }
    default:
        for (TopoDS_Iterator each(shape); each.More(); each.Next()) {
            add_any(each.Value(), label);
        }
    }
}

void ItemConverter::add_any(const TopoDS_Shape &shape, const Label &holder) {
    const Label label = kernel_.labels.of(shape, holder).inheriting_from(holder);
    if (!attempt(
            [&] { add_one(is_boundary(shape) ? shape : shape.Oriented(TopAbs_FORWARD), label); })) {
        wsc_warn(kernel_.model, WSC_WARNING_ENTITY_SKIPPED, place_of(kernel_.model, "#", label),
                 "An element of the shape is left out, because its geometry is ill-defined.");
    }
}

void ItemConverter::add(wsc_part *part, const Body &body, ItemStyle style) {
    part_ = part;
    style_ = style;
    add_any(body.shape, body.label);
    ShapeMap<bool> added;
    for (auto loose = topology_.take_loose(); !loose.empty(); loose = topology_.take_loose()) {
        for (const Body &each : loose) {
            if (added.Bind(each.shape, true)) {
                add_any(each.shape, each.label);
            }
        }
    }
}

} // namespace wsc
