/* AP224's base shape: that of the product which the part is made from, or of the part itself. */
#include "adaptor/formats/step/part21/users.h"
#include "adaptor/formats/step/read/features/parameters.h"
#include "adaptor/formats/step/read/product/links.h"

static void read_base_shape(step_aspects *aspects, p21_instance representation, wsc_kind kind,
                            p21_instance definition) {
    p21_file *file = &aspects->reader->file;
    const p21_instance usage = p21_first_user(file, definition, P21_PRODUCT_DEFINITION_RELATIONSHIP,
                                              4, P21_MAKE_FROM_USAGE_OPTION);
    wsc_part *part = step_part_of(
        aspects,
        usage ? p21_follow(file, usage, P21_PRODUCT_DEFINITION_RELATIONSHIP, 3) : definition);
    if (part->procedure && part->procedure->base) {
        wsc_warn(file->model, WSC_WARNING_ENTITY_SKIPPED, p21_place(file, representation),
                 "A part has more than one base shape. Only the first is returned.");
        return;
    }
    wsc_feature *base = step_new_base_shape(aspects, representation, kind);
    step_read_representation(aspects, representation, base, &base->own, true);
    if (base->body) {
        base->own.placement = NULL;
    }
    step_add_feature(aspects, part, base);
}

void step_read_stock(step_aspects *aspects) {
    static const struct {
        p21_type type;
        wsc_kind kind;
    } forms[] = {{P21_BLOCK_SHAPE_REPRESENTATION, WSC_KIND_BLOCK},
                 {P21_CYLINDRICAL_SHAPE_REPRESENTATION, WSC_KIND_CYLINDER},
                 {P21_NGON_SHAPE_REPRESENTATION, WSC_KIND_NGON}};
    p21_file *file = &aspects->reader->file;
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        const p21_instances all = p21_all(file, forms[i].type);
        for (size_t k = 0; k < all.count; k++) {
            read_base_shape(aspects, all.items[k], forms[i].kind,
                            step_owner_of(file, all.items[k]));
        }
    }
    const p21_instances usages = p21_all(file, P21_MAKE_FROM_USAGE_OPTION);
    for (size_t i = 0; i < usages.count; i++) {
        const p21_instance stock =
            p21_follow(file, usages.items[i], P21_PRODUCT_DEFINITION_RELATIONSHIP, 4);
        const p21_instances shapes = step_shape_representations_of(file, stock);
        for (size_t k = 0; step_is_stock(file, stock) && k < shapes.count; k++) {
            if (!p21_is(file, shapes.items[k], P21_SHAPE_REPRESENTATION_WITH_PARAMETERS)) {
                read_base_shape(aspects, shapes.items[k], WSC_KIND_EXPLICIT, stock);
            }
        }
    }
    p21_warn_of_problem(file, "A base shape is left out");
}
