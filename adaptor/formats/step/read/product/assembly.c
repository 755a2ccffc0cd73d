#include "adaptor/formats/step/read/product/assembly.h"

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/part21/users.h"
#include "adaptor/formats/step/read/context/colours.h"
#include "adaptor/formats/step/read/context/units.h"
#include "adaptor/formats/step/read/product/links.h"
#include "adaptor/formats/step/read/product/placing.h"
#include "adaptor/formats/step/read/product/product_data.h"
#include "adaptor/formats/step/read/product/validation.h"
#include "base/file_name.h"

typedef struct {
    step_part **items;
    size_t count;
} part_list;

static step_part *read_part(step_assembly *assembly, step_reader *reader, p21_instance holder);

static bool fail_as_too_deep(step_assembly *assembly, step_reader *reader, p21_instance holder) {
    p21_flag(&reader->file, P21_TOO_DEEP, holder, "is in assemblies nested more than %d deep",
             wsc_max_assembly_depth(reader->model));
    return p21_fail_with_problem(&reader->file, assembly->fault);
}

static step_part *new_part(step_reader *reader, const char *id) {
    step_part *node = WSC_NEW(&reader->file.arena, step_part);
    node->part = WSC_NEW_ENTITY(reader->model, wsc_part);
    node->part->entity.id = id;
    node->height = 1;
    return node;
}

static wsc_occurrence *attach(step_reader *reader, step_part *parent, step_part *child,
                              wsc_transform transform) {
    child->is_used = true;
    parent->height = child->height >= parent->height ? child->height + 1 : parent->height;
    parent->units = parent->units ? parent->units : child->units;
    wsc_occurrence *occurrence =
        wsc_part_add_occurrence(reader->model, parent->part, child->part, transform);
    occurrence->entity.name = child->part->entity.name;
    return occurrence;
}

static void describe_occurrence(step_reader *reader, const step_placing *placing,
                                wsc_occurrence *occurrence) {
    const p21_instance source = placing->usage ? placing->usage : placing->link;
    const char *name = NULL;
    p21_record item;
    if (placing->usage) {
        name = step_usage_name(reader, placing->usage);
        occurrence->validation = step_read_usage_validation(reader, placing->usage);
    } else if (p21_read(&reader->file, placing->link, P21_NONE, &item)) {
        name = step_item_name(&item);
    }
    occurrence->entity.id = step_next_id(reader, WSC_ID_OCCURRENCE, source);
    occurrence->entity.name = name ? name : occurrence->entity.name;
    occurrence->entity.colour = step_colour_of(reader, placing->link);
}

static bool add_components(step_assembly *assembly, step_reader *reader, step_part *node,
                           step_placings placings) {
    for (size_t i = 0; i < placings.count; i++) {
        const step_placing *placing = &placings.items[i];
        step_part *child = read_part(assembly, reader, placing->component);
        if (!child) {
            return false;
        }
        describe_occurrence(reader, placing, attach(reader, node, child, placing->transform));
    }
    /* Adding an occurrence may move the array, so addresses are taken only now. */
    for (size_t i = 0; i < placings.count; i++) {
        const p21_instance sources[] = {placings.items[i].usage, placings.items[i].link};
        for (size_t j = 0; j < 2; j++) {
            reader->slots[sources[j]].mapped = sources[j] ? &node->part->occurrences[i] : NULL;
        }
    }
    return true;
}

/* A part that this file only names is replaced by the root of the file that defines it. */
static bool follow_external(step_assembly *assembly, step_reader *reader, p21_instance definition,
                            step_part *node) {
    const step_file_names names = step_external_files(reader, definition);
    if (names.count == 0) {
        return true;
    }
    const step_part *external = assembly->read_external(assembly, reader, names);
    if (external) {
        *node = *external;
        node->is_used = false;
    } else if (assembly->fault->code == WSC_FAULT_NONE &&
               step_shape_representations_of(&reader->file, definition).count +
                       step_is_component(&reader->file, definition) >
                   0) {
        node->is_empty = false;
        assembly->first_missing_file =
            assembly->first_missing_file ? assembly->first_missing_file : names.names[0];
        wsc_warn(
            reader->model, WSC_WARNING_MISSING_FILE, p21_place(&reader->file, definition),
            "The shape of \"%.200s\" is in the file \"%.300s\", which the upload does not hold "
            "as STEP. Send the assembly and all its files in one zip.",
            node->part->entity.name, names.names[0]);
    }
    return assembly->fault->code == WSC_FAULT_NONE;
}

static bool fill_part(step_assembly *assembly, step_reader *reader, p21_instance holder,
                      step_part *node) {
    wsc_part *part = node->part;
    step_contents contents = step_gather(reader, holder, part);
    const step_placings placings = step_place_components(&contents);
    p21_record representation;
    if (contents.definition) {
        step_describe_part(reader, holder, part);
        step_read_part_validation(reader, holder, part);
    } else if (p21_read(&reader->file, holder, P21_REPRESENTATION, &representation)) {
        part->entity.name = p21_text_at(&representation, P21_REPRESENTATION, 0);
    }
    p21_warn_of_problem(&reader->file, "A shape is left out");
    if (!part->entity.name) {
        part->entity.name = assembly->depth == 1
                                ? wsc_file_stem(&reader->model->arena, reader->name)
                                : part->entity.id;
    }
    node->units = contents.units;
    if (!add_components(assembly, reader, node, placings)) {
        return false;
    }
    step_gather_aspects(&contents);
    node->is_empty = !contents.has_shape && placings.count == 0;
    if (node->is_empty && !follow_external(assembly, reader, contents.definition, node)) {
        return false;
    }
    node->is_empty = node->is_empty && !step_is_machined(&reader->file, contents.definition);
    return true;
}

static step_part *read_part(step_assembly *assembly, step_reader *reader, p21_instance holder) {
    step_slot *slot = &reader->slots[holder];
    if (slot->open) {
        p21_flag(&reader->file, P21_MALFORMED, holder,
                 "is a component of itself, by a cycle of references");
        p21_fail_with_problem(&reader->file, assembly->fault);
        return NULL;
    }
    if (slot->mapped) {
        return slot->mapped;
    }
    if ((int)assembly->depth == wsc_max_assembly_depth(reader->model)) {
        fail_as_too_deep(assembly, reader, holder);
        return NULL;
    }
    step_part *node = new_part(reader, step_id(reader, WSC_ID_PART, holder));
    slot->open = true;
    assembly->depth++;
    const bool filled = fill_part(assembly, reader, holder, node) &&
                        ((int)node->height <= wsc_max_assembly_depth(reader->model) ||
                         fail_as_too_deep(assembly, reader, holder));
    assembly->depth--;
    slot->open = false;
    slot->mapped = filled ? node : NULL;
    return slot->mapped;
}

static void add_to(step_reader *reader, part_list *list, step_part *node) {
    *WSC_APPEND(&reader->file.arena, list->items, list->count) = node;
}

static bool read_top(step_assembly *assembly, step_reader *reader, p21_instance holder,
                     part_list *tops) {
    step_part *node = read_part(assembly, reader, holder);
    if (node) {
        add_to(reader, tops, node);
    }
    return node != NULL;
}

/* Roots go first, so that depth counts from the top; what they do not reach is in a cycle. */
static bool read_products(step_assembly *assembly, step_reader *reader, part_list *tops) {
    const p21_instances all = p21_all(&reader->file, P21_PRODUCT_DEFINITION);
    for (int components = 0; components <= 1; components++) {
        for (size_t i = 0; i < all.count; i++) {
            if (step_is_component(&reader->file, all.items[i]) != components) {
                continue;
            }
            if (step_is_stock(&reader->file, all.items[i])) {
                step_mark_shapes_reached(reader, all.items[i]);
            } else if (!read_top(assembly, reader, all.items[i], tops)) {
                return false;
            }
        }
    }
    return true;
}

static size_t count_roots(const part_list *tops) {
    size_t count = 0;
    for (size_t i = 0; i < tops->count; i++) {
        count += !tops->items[i]->is_used && !tops->items[i]->is_empty;
    }
    return count;
}

static bool is_placed(p21_file *file, p21_instance representation) {
    return p21_users(file, representation, P21_REPRESENTATION_MAP, 1).count > 0 ||
           p21_first_user(file, representation, P21_REPRESENTATION_RELATIONSHIP, 2,
                          P21_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION) != 0;
}

/* For a file with no product structure: first what nothing places, then the rest. */
static bool read_bare_representations(step_assembly *assembly, step_reader *reader,
                                      part_list *tops) {
    const p21_instances all = p21_all(&reader->file, P21_SHAPE_REPRESENTATION);
    for (int placed = 0; placed <= 1; placed++) {
        for (size_t i = 0; i < all.count; i++) {
            if (reader->slots[all.items[i]].reached ||
                is_placed(&reader->file, all.items[i]) != placed) {
                continue;
            }
            if (!read_top(assembly, reader, all.items[i], tops)) {
                return false;
            }
        }
    }
    return true;
}

static const p21_type body_types[] = {
    P21_MANIFOLD_SOLID_BREP,        P21_SHELL_BASED_SURFACE_MODEL,   P21_FACE_BASED_SURFACE_MODEL,
    P21_EDGE_BASED_WIREFRAME_MODEL, P21_SHELL_BASED_WIREFRAME_MODEL, P21_TESSELLATED_SOLID};

static const char *unnumbered_id(step_reader *reader, const char *code, uint32_t serial) {
    return wsc_model_id(reader->model, code, (wsc_origin){0, serial, reader->file_number});
}

/* With no representation to say so, the units are those of the file's first context. */
static void read_bare_bodies(step_reader *reader, part_list *tops) {
    p21_file *file = &reader->file;
    step_part *node = new_part(reader, unnumbered_id(reader, WSC_ID_PART, 2));
    step_contents contents = {.reader = reader, .part = node->part, .walk = ++reader->walk};
    const p21_instances contexts = p21_all(file, P21_GLOBAL_UNIT_ASSIGNED_CONTEXT);
    for (size_t i = 0; i < sizeof body_types / sizeof *body_types; i++) {
        const p21_instances bodies = p21_all(file, body_types[i]);
        for (size_t j = 0; j < bodies.count; j++) {
            step_gather_item(&contents, bodies.items[j],
                             step_units_of_context(reader, contexts.count ? contexts.items[0] : 0));
        }
    }
    if (contents.has_shape && contents.units->length.name) {
        wsc_warn(
            reader->model, WSC_WARNING_UNIT_ASSUMED, p21_place(file, contexts.items[0]),
            "No representation holds the shape; the file's first length unit, %.80s, is assumed.",
            contents.units->length.name);
    }
    node->part->entity.name = wsc_file_stem(&reader->model->arena, reader->name);
    node->units = contents.units;
    node->is_empty = !contents.has_shape;
    add_to(reader, tops, node);
}

static bool is_in_history(const step_reader *reader, p21_file *file, p21_instance solid) {
    return reader->history_count > 0 &&
           p21_users(file, solid, P21_MODIFIED_SOLID, 1).count +
                   p21_users(file, solid, P21_BOOLEAN_RESULT, 1).count +
                   p21_users(file, solid, P21_BOOLEAN_RESULT, 2).count >
               0;
}

static void warn_of_unreached(step_reader *reader, p21_type type) {
    p21_file *file = &reader->file;
    const p21_instances all = p21_all(file, type);
    for (size_t i = 0; i < all.count; i++) {
        if (!reader->slots[all.items[i]].reached && !is_in_history(reader, file, all.items[i])) {
            p21_flag(file, P21_UNSUPPORTED, all.items[i], "is in the shape of no product");
            p21_warn_of_problem(file, "A shape is left out");
        }
    }
}

/* Products with no shape are mostly materials and documents, which are not parts. */
static void warn_of_leftovers(step_reader *reader, const part_list *tops) {
    for (size_t i = 0; i < sizeof body_types / sizeof *body_types; i++) {
        warn_of_unreached(reader, body_types[i]);
    }
    warn_of_unreached(reader, P21_GEOMETRICALLY_BOUNDED_SURFACE_SHAPE_REPRESENTATION);
    warn_of_unreached(reader, P21_GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION);
    for (size_t i = 0; i < tops->count; i++) {
        const step_part *node = tops->items[i];
        if (node->is_empty && !node->is_used && node->units) {
            wsc_warn(reader->model, WSC_WARNING_ENTITY_SKIPPED,
                     (wsc_place){node->part->entity.id, 0},
                     "The product \"%.200s\" is left out: it has no shape and is in no assembly.",
                     node->part->entity.name);
        }
    }
}

static step_part *join_roots(step_reader *reader, const part_list *tops) {
    step_part *root = new_part(reader, unnumbered_id(reader, WSC_ID_PART, 1));
    root->part->entity.name = wsc_file_stem(&reader->model->arena, reader->name);
    const size_t count = count_roots(tops);
    root->is_empty = count == 0;
    for (size_t i = 0; i < tops->count; i++) {
        step_part *node = tops->items[i];
        if (node->is_used || node->is_empty) {
            continue;
        }
        if (count == 1) {
            return node;
        }
        wsc_occurrence *occurrence = attach(reader, root, node, wsc_transform_identity());
        occurrence->entity.id =
            unnumbered_id(reader, WSC_ID_OCCURRENCE, (uint32_t)root->part->occurrence_count);
    }
    return root;
}

const step_part *step_read_assembly(step_assembly *assembly, step_reader *reader) {
    part_list tops = {NULL, 0};
    if (!read_products(assembly, reader, &tops)) {
        return NULL;
    }
    const size_t product_count = tops.count;
    const bool has_products = count_roots(&tops) > 0;
    if (!has_products && !read_bare_representations(assembly, reader, &tops)) {
        return NULL;
    }
    if (count_roots(&tops) == 0) {
        read_bare_bodies(reader, &tops);
    }
    if (count_roots(&tops) == 0 && product_count > 0) {
        tops.items[0]->is_empty = false;
    }
    step_part *root = join_roots(reader, &tops);
    if ((int)root->height > wsc_max_assembly_depth(reader->model)) {
        wsc_fail(assembly->fault, WSC_FAULT_LIMIT_EXCEEDED,
                 "With a root for the file's several top products, assemblies nest more than %d "
                 "deep. Export one product at a time.",
                 wsc_max_assembly_depth(reader->model));
        return NULL;
    }
    /* A shape that is linked to no product belongs to the file's only product. */
    if (!has_products && product_count == 1 && root != tops.items[0]) {
        step_describe_part(reader, p21_all(&reader->file, P21_PRODUCT_DEFINITION).items[0],
                           root->part);
        root->part->entity.name = tops.items[0]->part->entity.name;
        tops.items[0]->is_used = true;
    }
    warn_of_leftovers(reader, &tops);
    step_colour_occurrences(reader);
    return root;
}
