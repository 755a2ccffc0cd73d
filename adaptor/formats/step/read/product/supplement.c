#include "adaptor/formats/step/read/product/supplement.h"

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/read/product/links.h"
#include "adaptor/formats/step/supplement.h"

step_supplement step_supplement_of(p21_file *file, p21_instance subject) {
    const p21_instances all = step_representations_of(file, subject);
    for (size_t i = 0; i < all.count; i++) {
        p21_record record;
        if (p21_is(file, all.items[i], P21_REPRESENTATION) &&
            p21_read(file, all.items[i], P21_REPRESENTATION, &record) &&
            p21_says(p21_attribute(&record, P21_REPRESENTATION, 0), WSC_SUPPLEMENT)) {
            p21_instance *items = NULL;
            size_t count = 0;
            P21_EACH(value, &record, p21_attribute(&record, P21_REPRESENTATION, 1)) {
                *WSC_APPEND(&file->arena, items, count) = p21_reference(&record, value);
            }
            return (step_supplement){all.items[i], {items, count}};
        }
    }
    return (step_supplement){0, {NULL, 0}};
}

step_entry step_entry_of(p21_file *file, p21_instance item) {
    p21_record record;
    p21_read(file, item, P21_NONE, &record);
    const char *name = p21_text_at(&record, P21_REPRESENTATION_ITEM, 0);
    const char *text = p21_text_at(&record, P21_DESCRIPTIVE_REPRESENTATION_ITEM, 0);
    return (step_entry){name ? name : "", text ? text : ""};
}
