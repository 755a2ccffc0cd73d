#include "adaptor/formats/step/read/shape/items.h"

#include "adaptor/formats/step/read/context/colours.h"
#include "adaptor/formats/step/read/shape/curves.h"
#include "adaptor/formats/step/read/shape/meshes.h"
#include "adaptor/formats/step/read/shape/placements.h"
#include "adaptor/formats/step/read/shape/surfaces.h"
#include "adaptor/formats/step/read/shape/topology.h"

typedef struct {
    step_reader *reader;
    const step_shape *shape;
    p21_instance group; /* passes its colour and its name to a member that has none */
} item_context;

static void inherit(const item_context *to, wsc_entity *entity) {
    p21_record group;
    if (p21_read(&to->reader->file, to->group, P21_NONE, &group)) {
        entity->name = entity->name ? entity->name : step_item_name(&group);
        entity->colour = entity->colour ? entity->colour : step_colour_of(to->reader, to->group);
    }
}

/* Nothing is added if the file has a problem. */
static void add_item(const item_context *to, p21_instance instance, wsc_item item) {
    step_reader *reader = to->reader;
    p21_record record;
    if (!p21_ok(&reader->file) || !p21_read(&reader->file, instance, P21_NONE, &record)) {
        return;
    }
    wsc_item *added = wsc_part_add_item(reader->model, to->shape->part, item.kind);
    item.entity = added->entity;
    item.supplemental = to->shape->supplemental;
    if (item.kind != WSC_ITEM_SOLID && item.kind != WSC_ITEM_SHELL) {
        item.entity.id = step_next_id(reader, WSC_ID_REFERENCE, instance);
        item.entity.name = step_item_name(&record);
        item.entity.colour = step_colour_of(reader, instance);
        inherit(to, &item.entity);
    }
    *added = item;
}

/* A shell of its own, for faces that the file has in none, or uses the other way round. */
static wsc_shell *new_shell(step_reader *reader, p21_instance instance, size_t face_count) {
    wsc_shell *shell = WSC_NEW_ENTITY(reader->model, wsc_shell);
    step_slot *slot = &reader->slots[instance];
    slot->uses = slot->uses > 0 ? slot->uses : 1;
    shell->entity.id = step_next_id(reader, WSC_ID_SHELL, instance);
    shell->faces = WSC_NEW_ARRAY(&reader->model->arena, wsc_oriented_face, face_count);
    shell->face_count = face_count;
    return shell;
}

static void add_shell(const item_context *to, p21_instance instance) {
    const wsc_oriented_shell use = step_shell(to->reader, instance);
    wsc_shell *shell = use.shell;
    if (!shell || !p21_ok(&to->reader->file)) {
        return;
    }
    if (!use.orientation) {
        shell = new_shell(to->reader, instance, use.shell->face_count);
        shell->closed = use.shell->closed;
        shell->entity.name = use.shell->entity.name;
        shell->entity.colour = use.shell->entity.colour;
        for (size_t i = 0; i < shell->face_count; i++) {
            shell->faces[i] =
                (wsc_oriented_face){use.shell->faces[i].face, !use.shell->faces[i].orientation};
        }
    }
    inherit(to, &shell->entity);
    add_item(to, instance, (wsc_item){.kind = WSC_ITEM_SHELL, .shell = shell});
}

static void add_solid(const item_context *to, p21_instance instance) {
    add_item(to, instance,
             (wsc_item){.kind = WSC_ITEM_SOLID, .solid = step_solid(to->reader, instance)});
}

static void add_face(const item_context *to, p21_instance instance) {
    wsc_shell *shell = new_shell(to->reader, instance, 1);
    shell->faces[0] = step_face(to->reader, instance);
    inherit(to, &shell->entity);
    add_item(to, instance, (wsc_item){.kind = WSC_ITEM_SHELL, .shell = shell});
}

static void add_edges(const item_context *to, p21_instance instance) {
    step_reader *reader = to->reader;
    wsc_item item = {.kind = WSC_ITEM_EDGES};
    const p21_type type =
        p21_is(&reader->file, instance, P21_PATH) ? P21_PATH : P21_CONNECTED_EDGE_SET;
    p21_record record;
    if (p21_is(&reader->file, instance, P21_EDGE)) {
        item.edges = (wsc_edge_list){WSC_NEW(&reader->model->arena, wsc_oriented_edge), 1};
        item.edges.items[0] = step_edge(reader, instance);
    } else if (p21_read(&reader->file, instance, type, &record)) {
        item.edges = step_edge_list(reader, &record, p21_attribute(&record, type, 0));
    }
    add_item(to, instance, item);
}

static void add_point(const item_context *to, p21_instance instance) {
    p21_file *file = &to->reader->file;
    p21_instance point = instance;
    const p21_type wrappers[] = {P21_VERTEX_SHELL, P21_VERTEX_LOOP, P21_VERTEX_POINT};
    for (size_t i = 0; i < sizeof wrappers / sizeof *wrappers; i++) {
        point = p21_is(file, point, wrappers[i]) ? p21_follow(file, point, wrappers[i], 0) : point;
    }
    if (point == 0) {
        p21_flag(file, P21_MALFORMED, instance, "has no point");
    }
    add_item(
        to, instance,
        (wsc_item){.kind = WSC_ITEM_POINT, .placement.location = step_point(to->reader, point)});
}

static void add_placement(const item_context *to, p21_instance instance) {
    const bool is_axis = p21_is(&to->reader->file, instance, P21_AXIS1_PLACEMENT);
    add_item(to, instance,
             (wsc_item){.kind = is_axis ? WSC_ITEM_AXIS1 : WSC_ITEM_AXIS2,
                        .placement = step_placement(to->reader, instance)});
}

static void add_curve(const item_context *to, p21_instance instance) {
    add_item(to, instance,
             (wsc_item){.kind = WSC_ITEM_CURVE, .curve = step_curve(to->reader, instance)});
}

static void add_surface(const item_context *to, p21_instance instance) {
    wsc_surface *surface = step_surface(to->reader, instance);
    if (surface && surface->kind == WSC_SURFACE_PLANE) {
        add_item(to, instance,
                 (wsc_item){.kind = WSC_ITEM_PLANE, .placement = surface->elementary.position});
    } else {
        add_item(to, instance, (wsc_item){.kind = WSC_ITEM_SURFACE, .surface = surface});
    }
}

static void add_meshes(const item_context *to, p21_instance instance) {
    step_add_meshes(to->reader, to->shape, instance);
}

static void add_members(const item_context *to, p21_instance instance);

static const struct {
    p21_type type;
    void (*add)(const item_context *to, p21_instance instance);
} mappings[] = {
    {P21_MANIFOLD_SOLID_BREP, add_solid},
    {P21_SHELL_BASED_SURFACE_MODEL, add_members},
    {P21_FACE_BASED_SURFACE_MODEL, add_members},
    {P21_EDGE_BASED_WIREFRAME_MODEL, add_members},
    {P21_SHELL_BASED_WIREFRAME_MODEL, add_members},
    {P21_WIRE_SHELL, add_members},
    {P21_CONNECTED_FACE_SET, add_shell},
    {P21_FACE, add_face},
    {P21_CONNECTED_EDGE_SET, add_edges},
    {P21_PATH, add_edges},
    {P21_EDGE, add_edges},
    {P21_VERTEX_SHELL, add_point},
    {P21_VERTEX_LOOP, add_point},
    {P21_VERTEX_POINT, add_point},
    {P21_POINT, add_point},
    {P21_AXIS1_PLACEMENT, add_placement},
    {P21_AXIS2_PLACEMENT_3D, add_placement},
    {P21_CURVE, add_curve},
    {P21_SURFACE, add_surface},
    {P21_TESSELLATED_SOLID, add_meshes},
    {P21_TESSELLATED_SHELL, add_meshes},
    {P21_TESSELLATED_FACE, add_meshes},
    {P21_TESSELLATED_SURFACE_SET, add_meshes},
};

enum {
    MAPPING_COUNT = sizeof mappings / sizeof *mappings
};

static size_t mapping_of(const p21_file *file, p21_instance instance) {
    size_t i = 0;
    while (i < MAPPING_COUNT && !p21_is(file, instance, mappings[i].type)) {
        i++;
    }
    return i;
}

static bool add_any(const item_context *to, p21_instance instance) {
    p21_file *file = &to->reader->file;
    const size_t mapping = mapping_of(file, instance);
    if (mapping < MAPPING_COUNT) {
        mappings[mapping].add(to, instance);
    } else if (instance != 0) {
        step_unsupported(to->reader, instance, P21_TOPOLOGICAL_REPRESENTATION_ITEM);
    }
    return p21_ok(file) || step_leave_out(to->reader, instance);
}

static void add_members(const item_context *to, p21_instance instance) {
    step_reader *reader = to->reader;
    const p21_type type = mappings[mapping_of(&reader->file, instance)].type;
    const item_context members = {reader, to->shape, instance};
    p21_record record;
    if (!p21_read(&reader->file, instance, type, &record) || !step_enter(reader, instance)) {
        return;
    }
    P21_EACH(value, &record, p21_attribute(&record, type, 0)) {
        if (!add_any(&members, p21_reference(&record, value))) {
            break;
        }
    }
    step_leave(reader, instance);
}

bool step_is_shape(const p21_file *file, p21_instance item) {
    return mapping_of(file, item) < MAPPING_COUNT;
}

bool step_is_plain_reference(const p21_file *file, p21_instance item) {
    const uint8_t *is = p21_kind_of(file, item)->place;
    return is[P21_CARTESIAN_POINT] || is[P21_VERTEX_POINT] || is[P21_PLACEMENT] || is[P21_LINE] ||
           is[P21_HYPERBOLA] || is[P21_PARABOLA] || is[P21_PLANE] || is[P21_CYLINDRICAL_SURFACE] ||
           is[P21_CONICAL_SURFACE];
}

bool step_add_shape(step_reader *reader, const step_shape *shape) {
    const item_context to = {reader, shape, shape->set};
    reader->units = shape->units;
    if (add_any(&to, shape->item)) {
        return true;
    }
    /* A construction aid is not worth reading the whole file the slow way. */
    return shape->supplemental && reader->file.problem.kind == P21_UNSUPPORTED &&
           p21_warn_of_problem(&reader->file, "Supplemental geometry is left out");
}
