#include "adaptor/formats/step/read/product/contents.h"

#include "adaptor/formats/step/part21/users.h"
#include "adaptor/formats/step/read/context/colours.h"
#include "adaptor/formats/step/read/context/units.h"
#include "adaptor/formats/step/read/product/links.h"
#include "adaptor/formats/step/read/shape/items.h"
#include "adaptor/formats/step/read/shape/placements.h"

/* Where in the file an item was found. */
typedef struct {
    p21_instance representation, set;
    const step_units *units;
    bool supplemental;
} holder_of_items;

/* True the first time that this part meets the instance. */
static bool visit(step_contents *contents, p21_instance instance) {
    step_slot *slot = &contents->reader->slots[instance];
    if (instance == 0 || slot->mark == contents->walk) {
        return false;
    }
    slot->mark = contents->walk;
    slot->reached = true;
    return true;
}

static void include(step_contents *contents, step_inclusion inclusion) {
    *WSC_APPEND(&contents->reader->file.arena, contents->inclusions, contents->inclusion_count) =
        inclusion;
}

/* Most coordinate systems in a representation only mark its origin, or where a component goes. */
static bool is_structural(step_reader *reader, p21_instance placement, const step_units *units) {
    p21_file *file = &reader->file;
    if (p21_users(file, placement, P21_ITEM_DEFINED_TRANSFORMATION, 3).count > 0 ||
        p21_users(file, placement, P21_MAPPED_ITEM, 1).count > 0) {
        return true;
    }
    p21_record record;
    if (!p21_read(file, placement, P21_NONE, &record) || step_item_name(&record)) {
        return false;
    }
    reader->units = units;
    const wsc_transform transform = step_transform(reader, placement);
    return wsc_transform_is_identity(&transform);
}

static void skip_item(step_reader *reader, p21_instance item) {
    p21_file *file = &reader->file;
    const uint8_t *is = p21_kind_of(file, item)->place;
    const bool is_style = is[P21_STYLED_ITEM] && !is[P21_ANNOTATION_OCCURRENCE];
    if (!is_style && !is[P21_MEASURE_WITH_UNIT] && !is[P21_DESCRIPTIVE_REPRESENTATION_ITEM] &&
        !is[P21_VALUE_REPRESENTATION_ITEM] && !is[P21_DIRECTION] && !is[P21_COORDINATES_LIST] &&
        !is[P21_CARTESIAN_TRANSFORMATION_OPERATOR]) {
        wsc_warn(reader->model, WSC_WARNING_ENTITY_SKIPPED, p21_place(file, item),
                 "An item of type %.200s is left out of the shape: it is no boundary "
                 "representation, curve or point.",
                 is[P21_ANNOTATION_OCCURRENCE] ? p21_type_name(P21_ANNOTATION_OCCURRENCE)
                                               : p21_kind_of(file, item)->name);
    }
}

bool step_is_procedural(const p21_file *file, p21_instance item) {
    const uint8_t *is = p21_kind_of(file, item)->place;
    return (is[P21_SOLID_MODEL] && !is[P21_MANIFOLD_SOLID_BREP]) || is[P21_BOOLEAN_RESULT] ||
           is[P21_PROCEDURAL_REPRESENTATION_SEQUENCE] || is[P21_BLOCK] ||
           is[P21_RIGHT_CIRCULAR_CYLINDER] || is[P21_RIGHT_CIRCULAR_CONE] || is[P21_SPHERE] ||
           is[P21_TORUS] || is[P21_RIGHT_ANGULAR_WEDGE];
}

void step_mark_shapes_reached(step_reader *reader, p21_instance subject) {
    const p21_instances shapes = step_shape_representations_of(&reader->file, subject);
    for (size_t i = 0; i < shapes.count; i++) {
        p21_record shape;
        p21_read(&reader->file, shapes.items[i], P21_REPRESENTATION, &shape);
        reader->slots[shapes.items[i]].reached = true;
        P21_EACH(value, &shape, p21_attribute(&shape, P21_REPRESENTATION, 1)) {
            reader->slots[p21_reference(&shape, value)].reached = true;
        }
    }
    p21_warn_of_problem(&reader->file, "A shape is left out");
}

static void gather_item(step_contents *contents, p21_instance item, holder_of_items holder);

static void gather_list(step_contents *contents, const p21_record *record, p21_value list,
                        holder_of_items holder) {
    P21_EACH(value, record, list) {
        gather_item(contents, p21_reference(record, value), holder);
        p21_warn_of_problem(record->file, "A shape is left out");
    }
}

static void gather_item(step_contents *contents, p21_instance item, holder_of_items holder) {
    step_reader *reader = contents->reader;
    p21_file *file = &reader->file;
    p21_record set;
    if (!visit(contents, item)) {
        return;
    }
    if (p21_is(file, item, P21_GEOMETRIC_SET)) {
        if (p21_read(file, item, P21_GEOMETRIC_SET, &set) && step_enter(reader, item)) {
            holder.set = item;
            gather_list(contents, &set, p21_attribute(&set, P21_GEOMETRIC_SET, 0), holder);
            step_leave(reader, item);
        }
    } else if (p21_is(file, item, P21_MAPPED_ITEM) && !holder.supplemental) {
        const p21_instance map = p21_follow(file, item, P21_MAPPED_ITEM, 0);
        include(contents,
                (step_inclusion){item, holder.representation,
                                 p21_follow(file, map, P21_REPRESENTATION_MAP, 1), false});
    } else if (step_is_procedural(file, item)) {
        *WSC_APPEND(&file->arena, reader->histories, reader->history_count) =
            (step_shape){contents->part, item, 0, holder.units, false};
        contents->has_shape = true;
        if (!p21_is(file, holder.representation, P21_PROCEDURAL_REPRESENTATION)) {
            skip_item(reader, item);
        }
    } else if (!step_is_shape(file, item)) {
        skip_item(reader, item);
    } else if (!p21_is(file, item, P21_AXIS2_PLACEMENT_3D) || holder.supplemental ||
               !is_structural(reader, item, holder.units)) {
        *WSC_APPEND(&file->arena, reader->shapes, reader->shape_count) =
            (step_shape){contents->part, item, holder.set, holder.units, holder.supplemental};
        contents->has_shape = contents->has_shape || !p21_is(file, item, P21_PLACEMENT);
    }
}

static void gather_items(step_contents *contents, p21_instance representation) {
    step_reader *reader = contents->reader;
    p21_file *file = &reader->file;
    p21_record record;
    /* Parameters are those of a feature or of the stock. */
    if (p21_is(file, representation, P21_SHAPE_REPRESENTATION_WITH_PARAMETERS) ||
        !p21_read(file, representation, P21_REPRESENTATION, &record)) {
        p21_warn_of_problem(file, "A shape is left out");
        return;
    }
    const holder_of_items holder = {
        representation, 0, step_units_of(reader, representation),
        p21_is(file, representation, P21_CONSTRUCTIVE_GEOMETRY_REPRESENTATION)};
    if (holder.units->two_dimensional) {
        wsc_warn(reader->model, WSC_WARNING_ENTITY_SKIPPED, p21_place(file, representation),
                 "A two-dimensional representation, such as a sketch or a drawing, is left out.");
        return;
    }
    wsc_part *part = contents->part;
    contents->units = contents->units ? contents->units : holder.units;
    if (!holder.supplemental && holder.units->uncertainty > part->uncertainty) {
        part->uncertainty = holder.units->uncertainty;
    }
    part->entity.colour =
        part->entity.colour ? part->entity.colour : step_colour_of(reader, representation);
    gather_list(contents, &record, p21_attribute(&record, P21_REPRESENTATION, 1), holder);
    p21_warn_of_problem(file, "A shape is left out");
}

typedef struct {
    p21_instance *items;
    size_t count, done;
    bool crosses_products; /* takes in the representations of other products too */
} representation_queue;

static void enqueue(step_contents *contents, representation_queue *queue, p21_instance item) {
    if (visit(contents, item)) {
        *WSC_APPEND(&contents->reader->file.arena, queue->items, queue->count) = item;
    }
}

/* `end` is the attribute of the relationships that names the representation: 2 or 3. */
static void follow_relationships(step_contents *contents, representation_queue *queue,
                                 p21_instance representation, unsigned end) {
    p21_file *file = &contents->reader->file;
    const p21_instances links =
        p21_users(file, representation, P21_REPRESENTATION_RELATIONSHIP, end);
    for (size_t i = 0; i < links.count; i++) {
        const p21_instance link = links.items[i];
        const uint8_t *is = p21_kind_of(file, link)->place;
        if (p21_users(file, link, P21_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION, 0).count > 0) {
            continue;
        }
        const p21_instance other = p21_follow(file, link, P21_REPRESENTATION_RELATIONSHIP, 5 - end);
        p21_warn_of_problem(file, "A shape is left out");
        if (is[P21_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION]) {
            if (end == 3 && p21_is(file, other, P21_SHAPE_REPRESENTATION)) {
                include(contents, (step_inclusion){link, representation, other, false});
            }
        } else if (p21_is(file, other, P21_CONSTRUCTIVE_GEOMETRY_REPRESENTATION) ||
                   ((is[P21_SHAPE_REPRESENTATION_RELATIONSHIP] ||
                     is[P21_EXPLICIT_PROCEDURAL_REPRESENTATION_RELATIONSHIP]) &&
                    (queue->crosses_products || step_owner_of(file, other) == 0))) {
            enqueue(contents, queue, other);
        }
    }
}

static void drain(step_contents *contents, representation_queue *queue) {
    for (; queue->done < queue->count; queue->done++) {
        const p21_instance representation = queue->items[queue->done];
        gather_items(contents, representation);
        if (!p21_is(&contents->reader->file, representation,
                    P21_CONSTRUCTIVE_GEOMETRY_REPRESENTATION)) {
            follow_relationships(contents, queue, representation, 2);
            follow_relationships(contents, queue, representation, 3);
        }
    }
}

step_contents step_gather(step_reader *reader, p21_instance holder, wsc_part *part) {
    p21_file *file = &reader->file;
    const bool is_product = p21_is(file, holder, P21_PRODUCT_DEFINITION);
    step_contents contents = {.reader = reader,
                              .part = part,
                              .definition = is_product ? holder : 0,
                              .walk = ++reader->walk};
    const p21_instances own =
        is_product ? step_shape_representations_of(file, holder) : (p21_instances){&holder, 1};
    representation_queue queue = {0};
    for (size_t i = 0; i < own.count; i++) {
        enqueue(&contents, &queue, own.items[i]);
    }
    drain(&contents, &queue);
    /* A part with nothing of its own may be declared to have the shape of another. */
    if (is_product && !contents.has_shape && contents.inclusion_count == 0 &&
        step_is_component(file, holder) && step_components_of(file, holder).count == 0) {
        queue.crosses_products = true;
        for (size_t i = 0; i < queue.done; i++) {
            follow_relationships(&contents, &queue, queue.items[i], 2);
            follow_relationships(&contents, &queue, queue.items[i], 3);
        }
        queue.crosses_products = false;
        drain(&contents, &queue);
    }
    return contents;
}

static void gather_aspect_bodies(step_contents *contents, p21_instance representation) {
    step_reader *reader = contents->reader;
    p21_file *file = &reader->file;
    p21_record record;
    p21_read(file, representation, P21_REPRESENTATION, &record);
    P21_EACH(value, &record, p21_attribute(&record, P21_REPRESENTATION, 1)) {
        const p21_instance item = p21_reference(&record, value);
        const bool is_set = p21_is(file, item, P21_GEOMETRIC_SET);
        if (!reader->slots[item].reached &&
            (is_set || p21_is(file, item, P21_MANIFOLD_SOLID_BREP) ||
             p21_is(file, item, P21_SHELL_BASED_SURFACE_MODEL))) {
            gather_item(contents, item,
                        (holder_of_items){representation, 0, step_units_of(reader, representation),
                                          is_set});
        }
    }
    p21_warn_of_problem(file, "A shape aspect is left out");
}

void step_gather_aspects(step_contents *contents) {
    p21_file *file = &contents->reader->file;
    const p21_instances shapes = step_shapes_of(file, contents->definition);
    for (size_t i = 0; i < shapes.count; i++) {
        const p21_instances aspects = p21_users(file, shapes.items[i], P21_SHAPE_ASPECT, 2);
        for (size_t j = 0; j < aspects.count; j++) {
            /* Subtypes are features and datums, whose bodies are no material of the part. */
            const p21_kind *kind = p21_kind_of(file, aspects.items[j]);
            if (!kind->known || kind->leaf != P21_SHAPE_ASPECT) {
                continue;
            }
            if (step_is_feature_volume(file, aspects.items[j])) {
                step_mark_shapes_reached(contents->reader, aspects.items[j]);
                continue;
            }
            const p21_instances found = step_shape_representations_of(file, aspects.items[j]);
            for (size_t k = 0; k < found.count; k++) {
                gather_aspect_bodies(contents, found.items[k]);
            }
        }
    }
}

void step_gather_item(step_contents *contents, p21_instance item, const step_units *units) {
    contents->units = contents->units ? contents->units : units;
    gather_item(contents, item, (holder_of_items){0, 0, units, false});
}
