#include "adaptor/formats/step/read/product/links.h"

#include <strings.h>

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/part21/users.h"

static p21_instances only(p21_file *file, p21_instances all, p21_type type) {
    p21_instance *kept = WSC_NEW_ARRAY(&file->arena, p21_instance, all.count);
    size_t count = 0;
    for (size_t i = 0; i < all.count; i++) {
        if (p21_is(file, all.items[i], type)) {
            kept[count++] = all.items[i];
        }
    }
    return (p21_instances){kept, count};
}

p21_instances step_shapes_of(p21_file *file, p21_instance definition) {
    return only(file, p21_users(file, definition, P21_PROPERTY_DEFINITION, 2),
                P21_PRODUCT_DEFINITION_SHAPE);
}

static p21_instances representations_of_all(p21_file *file, p21_instances properties,
                                            p21_type by_type) {
    const p21_type link_type = P21_PROPERTY_DEFINITION_REPRESENTATION;
    p21_instance *found = NULL;
    size_t count = 0;
    for (size_t i = 0; i < properties.count; i++) {
        const p21_instances links = p21_users(file, properties.items[i], link_type, 0);
        for (size_t j = 0; j < links.count; j++) {
            if (p21_is(file, links.items[j], by_type)) {
                const p21_instance representation = p21_follow(file, links.items[j], link_type, 1);
                *WSC_APPEND(&file->arena, found, count) = representation;
                if (by_type == P21_SHAPE_DEFINITION_REPRESENTATION) {
                    p21_warn_of_problem(file, "A shape is left out");
                }
            }
        }
    }
    return (p21_instances){found, count};
}

p21_instances step_shape_representations_of(p21_file *file, p21_instance definition) {
    return representations_of_all(file,
                                  p21_is(file, definition, P21_SHAPE_ASPECT)
                                      ? p21_users(file, definition, P21_PROPERTY_DEFINITION, 2)
                                      : step_shapes_of(file, definition),
                                  P21_SHAPE_DEFINITION_REPRESENTATION);
}

p21_instances step_representations_in(p21_file *file, p21_instance property) {
    return representations_of_all(file, (p21_instances){&property, 1},
                                  P21_PROPERTY_DEFINITION_REPRESENTATION);
}

p21_instances step_representations_of(p21_file *file, p21_instance subject) {
    return representations_of_all(file, p21_users(file, subject, P21_PROPERTY_DEFINITION, 2),
                                  P21_PROPERTY_DEFINITION_REPRESENTATION);
}

p21_instance step_owner_of(p21_file *file, p21_instance representation) {
    const p21_type link_type = P21_PROPERTY_DEFINITION_REPRESENTATION;
    const p21_instances links = p21_users(file, representation, link_type, 1);
    for (size_t i = 0; i < links.count; i++) {
        const p21_instance shape = p21_follow(file, links.items[i], link_type, 0);
        const p21_instance owner = p21_follow(file, shape, P21_PROPERTY_DEFINITION, 2);
        p21_warn_of_problem(file, "A link between entities is lost");
        if (p21_is(file, links.items[i], P21_SHAPE_DEFINITION_REPRESENTATION) &&
            p21_is(file, shape, P21_PRODUCT_DEFINITION_SHAPE) &&
            p21_is(file, owner, P21_PRODUCT_DEFINITION)) {
            return owner;
        }
    }
    return 0;
}

p21_instances step_components_of(p21_file *file, p21_instance definition) {
    return only(file, p21_users(file, definition, P21_PRODUCT_DEFINITION_RELATIONSHIP, 3),
                P21_NEXT_ASSEMBLY_USAGE_OCCURRENCE);
}

bool step_is_component(p21_file *file, p21_instance definition) {
    return p21_first_user(file, definition, P21_PRODUCT_DEFINITION_RELATIONSHIP, 4,
                          P21_NEXT_ASSEMBLY_USAGE_OCCURRENCE) != 0;
}

bool step_holds_item(p21_file *file, p21_instance representation, p21_instance item) {
    const p21_instances holders = p21_users(file, item, P21_REPRESENTATION, 1);
    for (size_t i = 0; i < holders.count; i++) {
        if (holders.items[i] == representation) {
            return true;
        }
    }
    return false;
}

static void add_links(p21_file *file, p21_instance aspect, step_links *found) {
    const p21_type type = P21_SHAPE_ASPECT_RELATIONSHIP;
    for (unsigned end = 2; end <= 3; end++) {
        const p21_instances links = p21_users(file, aspect, type, end);
        for (size_t i = 0; i < links.count; i++) {
            p21_record link;
            if (!p21_is(file, links.items[i], P21_DIMENSIONAL_LOCATION) &&
                p21_read(file, links.items[i], type, &link)) {
                *WSC_APPEND(&file->arena, found->items, found->count) =
                    (step_link){link.instance, p21_reference_at(&link, type, 5 - end), end == 2,
                                p21_text_at(&link, type, 0), p21_text_at(&link, type, 1)};
            }
        }
    }
}

step_links step_links_of(p21_file *file, p21_instance aspect) {
    step_links found = {0};
    add_links(file, aspect, &found);
    return found;
}

step_links step_links_within(p21_file *file, p21_instance feature) {
    step_links found = step_links_of(file, feature);
    const p21_instances shapes = step_shapes_of(file, feature);
    for (size_t i = 0; i < shapes.count; i++) {
        const p21_instances aspects = p21_users(file, shapes.items[i], P21_SHAPE_ASPECT, 2);
        for (size_t k = 0; k < aspects.count; k++) {
            /* A feature within a feature has links of its own. */
            if (!p21_is(file, aspects.items[k], P21_FEATURE_DEFINITION)) {
                add_links(file, aspects.items[k], &found);
            }
        }
    }
    return found;
}

bool step_is_stock(p21_file *file, p21_instance definition) {
    if (!p21_first_user(file, definition, P21_PRODUCT_DEFINITION_RELATIONSHIP, 4,
                        P21_MAKE_FROM_USAGE_OPTION) ||
        step_is_component(file, definition)) {
        return false;
    }
    const p21_instances shapes = step_shapes_of(file, definition);
    p21_record shape;
    return shapes.count > 0 && p21_read(file, shapes.items[0], P21_PROPERTY_DEFINITION, &shape) &&
           p21_says(p21_attribute(&shape, P21_PROPERTY_DEFINITION, 0), "base shape");
}

bool step_is_machined(p21_file *file, p21_instance definition) {
    const p21_type usage = P21_PRODUCT_DEFINITION_RELATIONSHIP;
    const p21_instance from =
        p21_first_user(file, definition, usage, 3, P21_MAKE_FROM_USAGE_OPTION);
    const p21_instances shapes = step_shapes_of(file, definition);
    bool found = from && step_is_stock(file, p21_follow(file, from, usage, 4));
    for (size_t i = 0; !found && i < shapes.count; i++) {
        found =
            p21_first_user(file, shapes.items[i], P21_SHAPE_ASPECT, 2, P21_FEATURE_DEFINITION) ||
            p21_first_user(file, shapes.items[i], P21_SHAPE_ASPECT, 2, P21_PLACED_FEATURE);
    }
    return found;
}

bool step_is_feature_volume(p21_file *file, p21_instance aspect) {
    if (p21_is(file, aspect, P21_FEATURE_DEFINITION)) {
        return false;
    }
    const step_links links = step_links_of(file, aspect);
    for (size_t i = 0; i < links.count; i++) {
        const step_link *link = &links.items[i];
        if ((link->name && strcasecmp(link->name, "volume shape") == 0) ||
            (link->description && strcasecmp(link->description, "volume shape usage") == 0)) {
            return true;
        }
    }
    return false;
}
