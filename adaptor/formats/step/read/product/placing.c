#include "adaptor/formats/step/read/product/placing.h"

#include "adaptor/formats/step/part21/users.h"
#include "adaptor/formats/step/read/context/units.h"
#include "adaptor/formats/step/read/product/links.h"
#include "adaptor/formats/step/read/shape/placements.h"

static wsc_transform read_in(step_reader *reader, p21_instance item, p21_instance representation) {
    if (!p21_ok(&reader->file)) {
        return wsc_transform_identity();
    }
    reader->units = step_units_of(reader, representation);
    return step_transform(reader, item);
}

/* The map that lays `origin`, of one representation, onto `target`, of the other. */
static wsc_transform align(step_reader *reader, p21_instance origin, p21_instance from,
                           p21_instance target, p21_instance to) {
    const wsc_transform start = read_in(reader, origin, from);
    const wsc_transform back = wsc_transform_invert(&start);
    const wsc_transform end = read_in(reader, target, to);
    return wsc_transform_compose(&end, &back);
}

/* From rep_1 to rep_2. */
static wsc_transform relationship_transform(step_reader *reader, p21_instance link) {
    p21_file *file = &reader->file;
    p21_record record;
    p21_record items;
    if (!p21_read(file, link, P21_REPRESENTATION_RELATIONSHIP, &record) ||
        !p21_is(file, link, P21_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION)) {
        return wsc_transform_identity();
    }
    const p21_instance first = p21_reference_at(&record, P21_REPRESENTATION_RELATIONSHIP, 2);
    const p21_instance second = p21_reference_at(&record, P21_REPRESENTATION_RELATIONSHIP, 3);
    const p21_instance operation =
        p21_reference_at(&record, P21_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION, 0);
    if (!p21_is(file, operation, P21_ITEM_DEFINED_TRANSFORMATION)) {
        return read_in(reader, operation, second);
    }
    p21_read(file, operation, P21_ITEM_DEFINED_TRANSFORMATION, &items);
    const p21_instance one = p21_reference_at(&items, P21_ITEM_DEFINED_TRANSFORMATION, 2);
    const p21_instance two = p21_reference_at(&items, P21_ITEM_DEFINED_TRANSFORMATION, 3);
    /* Some systems list the items the other way round than the representations that hold them. */
    const bool swapped = step_holds_item(file, second, one) && step_holds_item(file, first, two) &&
                         !(step_holds_item(file, first, one) && step_holds_item(file, second, two));
    return align(reader, swapped ? two : one, first, swapped ? one : two, second);
}

static wsc_transform inclusion_transform(step_reader *reader, const step_inclusion *inclusion) {
    p21_file *file = &reader->file;
    p21_record item;
    p21_record map;
    if (!p21_is(file, inclusion->link, P21_MAPPED_ITEM)) {
        return relationship_transform(reader, inclusion->link);
    }
    p21_read(file, inclusion->link, P21_MAPPED_ITEM, &item);
    p21_read(file, p21_reference_at(&item, P21_MAPPED_ITEM, 0), P21_REPRESENTATION_MAP, &map);
    const p21_instance origin = p21_reference_at(&map, P21_REPRESENTATION_MAP, 0);
    return align(reader, origin, inclusion->child, p21_reference_at(&item, P21_MAPPED_ITEM, 1),
                 inclusion->parent);
}

/* Also through one plain relationship, as between a product's axes and its B-rep. */
static bool represents(p21_file *file, p21_instance representation, p21_instance definition) {
    const p21_instance owner = step_owner_of(file, representation);
    for (unsigned end = 2; owner == 0 && end <= 3; end++) {
        const p21_instances links =
            p21_users(file, representation, P21_REPRESENTATION_RELATIONSHIP, end);
        for (size_t i = 0; i < links.count; i++) {
            if (!p21_is(file, links.items[i],
                        P21_REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION) &&
                step_owner_of(file, p21_follow(file, links.items[i],
                                               P21_REPRESENTATION_RELATIONSHIP, 5 - end)) ==
                    definition) {
                return true;
            }
        }
    }
    return owner == definition;
}

static p21_instance relationship_of(p21_file *file, p21_instance usage) {
    const p21_type type = P21_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION;
    const p21_instances shapes = step_shapes_of(file, usage);
    p21_instance first = 0;
    for (size_t i = 0; i < shapes.count; i++) {
        const p21_instances contexts = p21_users(file, shapes.items[i], type, 1);
        for (size_t k = 0; k < contexts.count; k++) {
            const p21_instance link = p21_follow(file, contexts.items[k], type, 0);
            if (first != 0 && link != first) {
                wsc_warn(
                    file->model, WSC_WARNING_PLACEMENT_ASSUMED, p21_place(file, usage),
                    "The file places one occurrence more than once; the first place is taken.");
            }
            first = first ? first : link;
        }
    }
    return first;
}

/* rep_1 should represent the component, but some files swap the two; the product structure
 * decides. */
static bool is_reversed(const step_contents *contents, const step_placing *placing) {
    step_reader *reader = contents->reader;
    p21_file *file = &reader->file;
    const p21_instance first = p21_follow(file, placing->link, P21_REPRESENTATION_RELATIONSHIP, 2);
    const p21_instance second = p21_follow(file, placing->link, P21_REPRESENTATION_RELATIONSHIP, 3);
    if (reader->slots[second].mark == contents->walk ||
        represents(file, first, placing->component)) {
        return false;
    }
    return reader->slots[first].mark == contents->walk ||
           represents(file, second, placing->component);
}

/* The inclusion that the usage's own shape names, or else the first unclaimed one of the
 * component. */
static step_inclusion *claim_inclusion(step_contents *contents, const step_placing *placing,
                                       size_t *first_free) {
    p21_file *file = &contents->reader->file;
    const p21_instances own = step_shape_representations_of(file, placing->usage);
    while (*first_free < contents->inclusion_count && contents->inclusions[*first_free].claimed) {
        ++*first_free;
    }
    step_inclusion *found = NULL;
    for (size_t i = *first_free; i < contents->inclusion_count; i++) {
        step_inclusion *inclusion = &contents->inclusions[i];
        if (inclusion->claimed || !represents(file, inclusion->child, placing->component)) {
            continue;
        }
        const bool named = own.count > 0 && step_holds_item(file, own.items[0], inclusion->link);
        found = found && !named ? found : inclusion;
        if (named || own.count == 0) {
            break;
        }
    }
    if (found) {
        found->claimed = true;
    }
    return found;
}

static void place_usage(step_contents *contents, step_placing *placing, size_t *first_free) {
    step_reader *reader = contents->reader;
    p21_file *file = &reader->file;
    const step_inclusion *inclusion = claim_inclusion(contents, placing, first_free);
    placing->link = relationship_of(file, placing->usage);
    if (placing->link != 0) {
        const wsc_transform forward = relationship_transform(reader, placing->link);
        placing->transform =
            is_reversed(contents, placing) ? wsc_transform_invert(&forward) : forward;
    } else if (inclusion) {
        placing->link = inclusion->link;
        placing->transform = inclusion_transform(reader, inclusion);
    } else {
        wsc_warn(reader->model, WSC_WARNING_PLACEMENT_ASSUMED, p21_place(file, placing->usage),
                 "The file does not say where an occurrence is; it is put at the origin of its "
                 "assembly.");
    }
    if (p21_is(file, placing->usage, P21_QUANTIFIED_ASSEMBLY_COMPONENT_USAGE)) {
        wsc_warn(reader->model, WSC_WARNING_NOT_CARRIED, p21_place(file, placing->usage),
                 "An occurrence states a quantity, which is left out: it is returned once.");
    }
}

/* A relationship written backwards would make an assembly a component of its own component. */
static bool is_assembly_of(p21_file *file, p21_instance assembly, p21_instance definition) {
    const p21_instances usages = step_components_of(file, assembly);
    for (size_t i = 0; i < usages.count; i++) {
        if (p21_follow(file, usages.items[i], P21_PRODUCT_DEFINITION_RELATIONSHIP, 4) ==
            definition) {
            return true;
        }
    }
    return false;
}

static void keep(step_reader *reader, step_placings *placings, step_placing placing) {
    p21_file *file = &reader->file;
    const wsc_vec3 origin = placing.transform.origin;
    if (placing.component == 0 || !(p21_is(file, placing.component, P21_PRODUCT_DEFINITION) ||
                                    p21_is(file, placing.component, P21_REPRESENTATION))) {
        p21_flag(file, P21_MALFORMED, placing.usage ? placing.usage : placing.link,
                 "names no component");
    }
    step_check_size(reader, placing.link, origin.x + origin.y + origin.z);
    if (!p21_warn_of_problem(file, "An occurrence is left out")) {
        *WSC_APPEND(&file->arena, placings->items, placings->count) = placing;
    }
}

step_placings step_place_components(step_contents *contents) {
    step_reader *reader = contents->reader;
    p21_file *file = &reader->file;
    step_placings placings = {NULL, 0};
    const p21_instances usages = step_components_of(file, contents->definition);
    size_t first_free = 0;
    for (size_t i = 0; i < usages.count; i++) {
        step_placing placing = {
            usages.items[i], 0,
            p21_follow(file, usages.items[i], P21_PRODUCT_DEFINITION_RELATIONSHIP, 4),
            wsc_transform_identity()};
        if (placing.component != 0) {
            place_usage(contents, &placing, &first_free);
        }
        keep(reader, &placings, placing);
    }
    for (size_t i = 0; i < contents->inclusion_count; i++) {
        const step_inclusion *inclusion = &contents->inclusions[i];
        const p21_instance owner = step_owner_of(file, inclusion->child);
        if (!inclusion->claimed &&
            !(p21_is(file, inclusion->link, P21_REPRESENTATION_RELATIONSHIP) &&
              is_assembly_of(file, owner, contents->definition))) {
            const bool is_product = owner != 0 && owner != contents->definition;
            keep(reader, &placings,
                 (step_placing){0, inclusion->link, is_product ? owner : inclusion->child,
                                inclusion_transform(reader, inclusion)});
        }
    }
    return placings;
}
