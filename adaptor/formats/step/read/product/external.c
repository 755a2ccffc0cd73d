#include "adaptor/formats/step/read/product/external.h"

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/part21/users.h"

static void add_name(p21_file *file, step_file_names *found, const char *name) {
    if (name) {
        *WSC_APPEND(&file->arena, found->names, found->count) = name;
    }
}

/* The practice has changed over the years: the name is the assigned id with the source as its
 * folder, or the source alone, or the document's own id. */
static void add_file(p21_file *file, p21_instance document, step_file_names *found) {
    const p21_type type = P21_APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT;
    p21_record assignment;
    p21_record source;
    p21_record record;
    p21_read(file, p21_first_user(file, document, type, 0, type), type, &assignment);
    p21_read(file, p21_optional(&assignment, P21_EXTERNAL_IDENTIFICATION_ASSIGNMENT, 0),
             P21_EXTERNAL_SOURCE, &source);
    p21_read(file, document, P21_DOCUMENT, &record);
    const char *id = p21_text_at(&assignment, P21_IDENTIFICATION_ASSIGNMENT, 0);
    const char *location = p21_text_at(&source, P21_EXTERNAL_SOURCE, 0);
    add_name(file, found,
             id && location ? wsc_arena_format(&file->model->arena, "%s/%s", location, id) : id);
    add_name(file, found, location);
    add_name(file, found, p21_text_at(&record, P21_DOCUMENT, 0));
    add_name(file, found, p21_text_at(&record, P21_DOCUMENT, 1));
}

static void add_associated(p21_file *file, p21_instance definition, step_file_names *found) {
    const p21_type type = P21_PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS;
    p21_record record;
    if (p21_is(file, definition, type) && p21_read(file, definition, type, &record)) {
        P21_EACH(value, &record, p21_attribute(&record, type, 0)) {
            add_file(file, p21_reference(&record, value), found);
        }
    }
}

/* A document under version control is a product of its own, whose definition lists the files. */
static void add_document(p21_file *file, p21_instance document, step_file_names *found) {
    const p21_type type = P21_DOCUMENT_PRODUCT_ASSOCIATION;
    const p21_instance version =
        p21_follow(file, p21_first_user(file, document, type, 2, type), type, 3);
    const p21_instances definitions = p21_users(file, version, P21_PRODUCT_DEFINITION, 2);
    for (size_t i = 0; i < definitions.count; i++) {
        add_associated(file, definitions.items[i], found);
    }
    if (version == 0) {
        add_file(file, document, found);
    }
}

step_file_names step_external_files(step_reader *reader, p21_instance definition) {
    p21_file *file = &reader->file;
    step_file_names found = {NULL, 0};
    const p21_instances references = p21_users(file, definition, P21_APPLIED_DOCUMENT_REFERENCE, 0);
    for (size_t i = 0; i < references.count; i++) {
        add_document(file, p21_follow(file, references.items[i], P21_DOCUMENT_REFERENCE, 0),
                     &found);
    }
    add_associated(file, definition, &found);
    p21_warn_of_problem(file, "A reference to another file is lost");
    return found;
}
