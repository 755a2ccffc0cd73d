#include "adaptor/formats/step/read/product/product_data.h"

#include <string.h>

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/part21/users.h"
#include "adaptor/formats/step/read/product/links.h"

typedef struct {
    p21_instance product;
    const char *id, *name, *description, *revision;
} product_facts;

static product_facts read_product(p21_file *file, p21_instance definition) {
    p21_record formation;
    p21_record product;
    p21_read(file, p21_follow(file, definition, P21_PRODUCT_DEFINITION, 2),
             P21_PRODUCT_DEFINITION_FORMATION, &formation);
    p21_read(file, p21_optional(&formation, P21_PRODUCT_DEFINITION_FORMATION, 2), P21_PRODUCT,
             &product);
    return (product_facts){product.instance, p21_text_at(&product, P21_PRODUCT, 0),
                           p21_text_at(&product, P21_PRODUCT, 1),
                           p21_text_at(&product, P21_PRODUCT, 2),
                           p21_text_at(&formation, P21_PRODUCT_DEFINITION_FORMATION, 0)};
}

static const char *designated_material(p21_file *file, p21_instance definition) {
    p21_record record;
    p21_read(
        file,
        p21_first_user(file, definition, P21_MATERIAL_DESIGNATION, 1, P21_MATERIAL_DESIGNATION),
        P21_MATERIAL_DESIGNATION, &record);
    return p21_text_at(&record, P21_MATERIAL_DESIGNATION, 0);
}

static const char *first_description(p21_file *file, p21_instance property) {
    const p21_type link_type = P21_PROPERTY_DEFINITION_REPRESENTATION;
    const p21_instance link = p21_first_user(file, property, link_type, 0, link_type);
    p21_record representation;
    if (!p21_read(file, p21_follow(file, link, link_type, 1), P21_REPRESENTATION,
                  &representation)) {
        return NULL;
    }
    P21_EACH(value, &representation, p21_attribute(&representation, P21_REPRESENTATION, 1)) {
        p21_record item;
        if (p21_read(file, p21_reference(&representation, value), P21_NONE, &item) &&
            p21_is(file, item.instance, P21_DESCRIPTIVE_REPRESENTATION_ITEM)) {
            const char *name = p21_text_at(&item, P21_REPRESENTATION_ITEM, 0);
            return name ? name : p21_text_at(&item, P21_DESCRIPTIVE_REPRESENTATION_ITEM, 0);
        }
    }
    return NULL;
}

/* The CAx-IF's form: a property called "material name". */
static const char *material_property(p21_file *file, p21_instance definition) {
    const p21_instances properties = p21_users(file, definition, P21_PROPERTY_DEFINITION, 2);
    for (size_t i = 0; i < properties.count; i++) {
        p21_record property;
        p21_read(file, properties.items[i], P21_PROPERTY_DEFINITION, &property);
        if (p21_says(p21_attribute(&property, P21_PROPERTY_DEFINITION, 1), "material name")) {
            return first_description(file, property.instance);
        }
    }
    return NULL;
}

static const char *own_material(p21_file *file, p21_instance definition) {
    const p21_instances shapes = step_shapes_of(file, definition);
    const char *material = designated_material(file, definition);
    material = material ? material : material_property(file, definition);
    for (size_t i = 0; !material && i < shapes.count; i++) {
        material = designated_material(file, shapes.items[i]);
        material = material ? material : material_property(file, shapes.items[i]);
    }
    return material;
}

static bool is_raw_material(p21_file *file, p21_instance product) {
    const p21_instances categories =
        p21_users(file, product, P21_PRODUCT_RELATED_PRODUCT_CATEGORY, 0);
    for (size_t i = 0; i < categories.count; i++) {
        p21_record category;
        p21_read(file, categories.items[i], P21_PRODUCT_CATEGORY, &category);
        if (p21_says(p21_attribute(&category, P21_PRODUCT_CATEGORY, 0), "raw material")) {
            return true;
        }
    }
    return false;
}

/* AP214 and AP224 name a second product that the part is made from. */
static const char *stock_material(p21_file *file, p21_instance definition) {
    const p21_type type = P21_PRODUCT_DEFINITION_RELATIONSHIP;
    const p21_instance usage =
        p21_first_user(file, definition, type, 3, P21_MAKE_FROM_USAGE_OPTION);
    const p21_instance stock = p21_follow(file, usage, type, 4);
    const char *material = own_material(file, stock);
    const product_facts facts = read_product(file, stock);
    if (material || !is_raw_material(file, facts.product)) {
        return material;
    }
    if (facts.id && facts.name && strcmp(facts.id, facts.name) != 0) {
        return wsc_arena_format(&file->model->arena, "%s (%s)", facts.id, facts.name);
    }
    return facts.id ? facts.id : facts.name;
}

void step_describe_part(step_reader *reader, p21_instance definition, wsc_part *part) {
    p21_file *file = &reader->file;
    const product_facts facts = read_product(file, definition);
    part->entity.name = facts.name ? facts.name : facts.id;
    part->part_number = facts.id;
    part->description = facts.description;
    part->revision = facts.revision;
    part->material = own_material(file, definition);
    part->material = part->material ? part->material : stock_material(file, definition);
    p21_warn_of_problem(file, "Product data is left out");
}

const char *step_usage_name(step_reader *reader, p21_instance usage) {
    const p21_type type = P21_PRODUCT_DEFINITION_RELATIONSHIP;
    p21_record record;
    p21_read(&reader->file, usage, type, &record);
    const p21_value candidates[] = {
        p21_attribute(&record, type, 1), p21_attribute(&record, type, 2),
        p21_attribute(&record, P21_ASSEMBLY_COMPONENT_USAGE, 0), p21_attribute(&record, type, 0)};
    for (size_t i = 0; i < sizeof candidates / sizeof *candidates; i++) {
        const char *name = p21_text(&reader->file, candidates[i]);
        /* Creo gives every usage this name, and the real one as the description. */
        if (name && !p21_says(candidates[i], "Next assembly relationship")) {
            return name;
        }
    }
    return NULL;
}
