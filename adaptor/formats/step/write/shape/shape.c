#include "adaptor/formats/step/write/shape/shape.h"

#include "adaptor/formats/step/write/shape/curve_extent.h"
#include "adaptor/formats/step/write/shape/geometry.h"
#include "adaptor/formats/step/write/shape/style.h"
#include "adaptor/formats/step/write/shape/topology.h"

typedef enum {
    ADVANCED_SOLIDS,
    FACETED_SOLIDS,
    SHELLS,
    EDGES,
    IRREGULAR, /* topology that breaks a rule of its own kind of representation */
    SURFACES,
    CURVES,
    /* Endless geometry and axes stand apart, where receivers make no endless face or edge of them
     * and take no coordinate system for the placement of the shape. */
    REFERENCES,
    SUPPLEMENTAL,
    GROUP_COUNT
} group;

static const char *const representation_types[GROUP_COUNT] = {
    [ADVANCED_SOLIDS] = "ADVANCED_BREP_SHAPE",
    [FACETED_SOLIDS] = "FACETED_BREP_SHAPE",
    [SHELLS] = "MANIFOLD_SURFACE_SHAPE",
    [EDGES] = "EDGE_BASED_WIREFRAME_SHAPE",
    [IRREGULAR] = "SHAPE",
    [SURFACES] = "GEOMETRICALLY_BOUNDED_SURFACE_SHAPE",
    [CURVES] = "GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE",
    [REFERENCES] = "SHAPE",
    [SUPPLEMENTAL] = "CONSTRUCTIVE_GEOMETRY"};

typedef struct {
    wsc_step_writer *writer;
    const wsc_part *part;
    wsc_step_refs groups[GROUP_COUNT];
} sorter;

static const wsc_colour *colour_of(const sorter *s, const wsc_entity *entity) {
    return entity->colour ? entity->colour : s->part->entity.colour;
}

static void add_item(sorter *s, group regular_group, wsc_step_written item) {
    wsc_step_add(s->writer, &s->groups[item.irregular ? IRREGULAR : regular_group], item.ref);
    s->writer->item_count += item.ref != 0;
}

static bool are_same(const wsc_colour *a, const wsc_colour *b) {
    return a == b || (a && b && a->red == b->red && a->green == b->green && a->blue == b->blue &&
                      a->transparency == b->transparency);
}

/* A solid that several parts hold is written once, so it has one colour. */
static const wsc_colour *colour_of_shared(sorter *s, const wsc_entity *entity) {
    const uint64_t key = (uintptr_t)entity;
    const wsc_part **holder = WSC_RECORD(&s->writer->holders, key, const wsc_part *);
    *holder = *holder ? *holder : s->part;
    const wsc_colour *first = (*holder)->entity.colour;
    const wsc_colour *own = s->part->entity.colour;
    if (!entity->colour && !are_same(first, own)) {
        wsc_step_warn(s->writer, WSC_WARNING_NOT_CARRIED, entity,
                      "Parts of different colours share a solid, which can have only one.");
    }
    return colour_of(s, entity);
}

static void add_solid(sorter *s, const wsc_solid *solid) {
    bool faceted = false;
    const wsc_step_written written = wsc_step_put_solid(s->writer, solid, &faceted);
    add_item(s, faceted ? FACETED_SOLIDS : ADVANCED_SOLIDS, written);
    wsc_step_style_item(s->writer, written.ref, colour_of_shared(s, &solid->entity),
                        WSC_STEP_SURFACE_STYLE);
}

static void add_shell(sorter *s, const wsc_shell *shell) {
    wsc_step_written written =
        wsc_step_put_shell(s->writer, shell, shell->closed ? WSC_STEP_CLOSED : WSC_STEP_AS_IS);
    if (written.ref) {
        written.ref = wsc_step_instance(s->writer->out, NULL, "SHELL_BASED_SURFACE_MODEL(%s,(%e))",
                                        shell->entity.name, written.ref);
    }
    add_item(s, SHELLS, written);
    wsc_step_style_item(s->writer, written.ref, colour_of(s, &shell->entity),
                        WSC_STEP_SURFACE_STYLE);
}

static void add_path(sorter *s, const wsc_item *path) {
    const wsc_step_members edges = wsc_step_put_edges(s->writer, &path->edges, false);
    const wsc_step_ref set =
        wsc_step_instance(s->writer->out, &path->entity, "CONNECTED_EDGE_SET(%n,%E)", edges.list);
    const wsc_step_ref model = wsc_step_instance(
        s->writer->out, NULL, "EDGE_BASED_WIREFRAME_MODEL(%s,(%e))", path->entity.name, set);
    add_item(s, EDGES, (wsc_step_written){model, edges.irregular});
    wsc_step_style_item(s->writer, model, colour_of(s, &path->entity), WSC_STEP_CURVE_STYLE);
}

/* Supplemental geometry may hold faces and edges, but nothing that is made of them. */
static void add_loose_members(sorter *s, const wsc_entity *whole, wsc_step_refs members,
                              const wsc_colour *colour, wsc_step_style_kind kind) {
    if (members.count > 1) {
        wsc_step_warn(s->writer, WSC_WARNING_NOT_CARRIED, whole,
                      "STEP has no supplemental solid, shell or path; its faces or edges are "
                      "written one by one.");
    }
    wsc_step_style_item(s->writer, 0, NULL, kind); /* their own colours come first */
    for (size_t i = 0; i < members.count; i++) {
        add_item(s, SUPPLEMENTAL, (wsc_step_written){members.refs[i], false});
        wsc_step_style_item(s->writer, members.refs[i], colour, kind);
    }
}

static void add_loose_faces(sorter *s, const wsc_entity *whole, wsc_oriented_shell use) {
    const wsc_step_members faces = wsc_step_put_faces(
        s->writer, use.shell, use.orientation ? WSC_STEP_AS_IS : WSC_STEP_REVERSED);
    add_loose_members(s, whole, faces.list,
                      use.shell->entity.colour ? use.shell->entity.colour : colour_of(s, whole),
                      WSC_STEP_SURFACE_STYLE);
}

static void add_geometry(sorter *s, const wsc_item *item) {
    wsc_step_writer *writer = s->writer;
    const wsc_entity *owner = &item->entity;
    wsc_step_ref ref = 0;
    group chosen = REFERENCES;
    wsc_step_style_kind style = WSC_STEP_CURVE_STYLE;
    switch (item->kind) {
    case WSC_ITEM_SURFACE:
        ref = wsc_step_put_surface_as(writer, owner, item->surface);
        chosen = wsc_step_surface_is_bounded(item->surface) ? SURFACES : REFERENCES;
        style = WSC_STEP_SURFACE_STYLE;
        break;
    case WSC_ITEM_CURVE:
        ref = wsc_step_put_curve_as(writer, owner, item->curve);
        chosen = wsc_step_curve_is_bounded(item->curve) ? CURVES : REFERENCES;
        break;
    case WSC_ITEM_PLANE:
        ref = wsc_step_instance(writer->out, owner, "PLANE(%n,%e)",
                                wsc_step_put_placement(writer, NULL, item->placement));
        style = WSC_STEP_SURFACE_STYLE;
        break;
    case WSC_ITEM_AXIS2:
        ref = wsc_step_put_placement(writer, owner, item->placement);
        break;
    case WSC_ITEM_AXIS1:
        ref = wsc_step_put_axis(writer, owner, item->placement.location, item->placement.axis);
        break;
    default:
        ref = wsc_step_put_point(writer, owner, item->placement.location);
        chosen = CURVES;
        style = WSC_STEP_POINT_STYLE;
    }
    add_item(s, item->supplemental ? SUPPLEMENTAL : chosen, (wsc_step_written){ref, false});
    wsc_step_style_item(writer, ref, colour_of(s, owner), style);
}

static void sort_item(sorter *s, const wsc_item *item) {
    if (item->kind == WSC_ITEM_SOLID && item->supplemental) {
        add_loose_faces(s, &item->solid->entity, item->solid->outer);
        for (size_t i = 0; i < item->solid->void_count; i++) {
            add_loose_faces(s, &item->solid->entity, item->solid->voids[i]);
        }
    } else if (item->kind == WSC_ITEM_SOLID) {
        add_solid(s, item->solid);
    } else if (item->kind == WSC_ITEM_SHELL && item->supplemental) {
        add_loose_faces(s, &item->shell->entity, (wsc_oriented_shell){item->shell, true});
    } else if (item->kind == WSC_ITEM_SHELL) {
        add_shell(s, item->shell);
    } else if (item->kind != WSC_ITEM_EDGES) {
        add_geometry(s, item);
    } else if (item->edges.count == 0) {
        wsc_step_warn(s->writer, WSC_WARNING_ENTITY_SKIPPED, &item->entity,
                      "A path with no edge is left out.");
    } else if (item->supplemental) {
        add_loose_members(s, &item->entity, wsc_step_put_edges(s->writer, &item->edges, false).list,
                          colour_of(s, &item->entity), WSC_STEP_CURVE_STYLE);
    } else {
        add_path(s, item);
    }
}

static void wrap_in_set(sorter *s, group wrapped, const char *pattern) {
    wsc_step_refs *items = &s->groups[wrapped];
    if (items->count > 0) {
        items->refs[0] = wsc_step_instance(s->writer->out, NULL, pattern, *items);
        items->count = 1;
    }
}

static wsc_step_ref put_representation(sorter *s, group of, const char *name, wsc_step_refs items,
                                       wsc_step_ref context) {
    return wsc_step_instance(s->writer->out, NULL, "%k_REPRESENTATION(%s,%E,%e)",
                             representation_types[of], name, items, context);
}

wsc_step_shape wsc_step_put_shape(wsc_step_writer *writer, const wsc_part *part,
                                  wsc_step_ref context, wsc_step_refs placements) {
    sorter s = {.writer = writer, .part = part};
    for (size_t i = 0; i < part->item_count; i++) {
        sort_item(&s, &part->items[i]);
    }
    wrap_in_set(&s, SURFACES, "GEOMETRIC_SET('',%E)");
    wrap_in_set(&s, CURVES, "GEOMETRIC_CURVE_SET('',%E)");

    wsc_step_shape shape = {.origin = wsc_step_put_placement(
                                writer, NULL, (wsc_placement){{0, 0, 0}, {0, 0, 1}, {1, 0, 0}})};

    size_t shape_groups = 0;
    group own = REFERENCES;
    for (group g = 0; g < REFERENCES; g++) {
        if (s.groups[g].count > 0 && shape_groups++ == 0) {
            own = g;
        }
    }
    /* A part of one kind of shape needs no plain representation above that of its kind. */
    const bool is_simple = shape_groups == 1 && part->occurrence_count == 0;
    shape.whole = is_simple && s.groups[own].count == 1 ? s.groups[own].refs[0] : shape.origin;
    wsc_step_refs items = is_simple ? s.groups[own] : placements;
    if (is_simple) {
        s.groups[own] = (wsc_step_refs){0};
    }
    wsc_step_add(writer, &items, shape.origin);
    shape.representation =
        put_representation(&s, is_simple ? own : REFERENCES, part->entity.name, items, context);

    for (group g = 0; g < GROUP_COUNT; g++) {
        if (s.groups[g].count > 0 && g == SUPPLEMENTAL && writer->dialect.protocol == WSC_AP224) {
            wsc_step_warn(
                writer, WSC_WARNING_NOT_CARRIED, &part->entity,
                "AP224 holds supplemental geometry only where a tolerance applies to it.");
        } else if (s.groups[g].count > 0) {
            const char *name = g == SUPPLEMENTAL ? "supplemental geometry" : "";
            wsc_step_instance(writer->out, NULL, "%k_REPRESENTATION_RELATIONSHIP(%s,'',%e,%e)",
                              g == SUPPLEMENTAL ? representation_types[g] : "SHAPE", name,
                              shape.representation,
                              put_representation(&s, g, name, s.groups[g], context));
        }
    }
    return shape;
}
