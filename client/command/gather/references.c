#include "client/command/gather/references.h"

#include "adaptor/formats/intake/intake.h"
#include "adaptor/formats/intake/step_text.h"
#include "adaptor/formats/intake/unpack.h"
#include "adaptor/formats/step/read/product/assembly.h"

typedef struct {
    step_assembly assembly; /* first, so that the assembly leads back here */
    wsc_references *found;
    wsc_arena *arena;
} search;

/* The reader is told that every file is absent, and notes those that it cannot do without. */
static void note_whether_missed(search *self) {
    if (self->assembly.first_missing_file) {
        self->found->items[self->found->count - 1].holds_shape = true;
        self->assembly.first_missing_file = NULL;
    }
}

static const step_part *note_reference(step_assembly *assembly, step_reader *from,
                                       step_file_names names) {
    (void)from;
    search *self = (search *)assembly;
    note_whether_missed(self);
    const char **copies = WSC_NEW_ARRAY(self->arena, const char *, names.count);
    for (size_t i = 0; i < names.count; i++) {
        copies[i] = wsc_arena_format(self->arena, "%s", names.names[i]);
    }
    WSC_APPEND(self->arena, self->found->items, self->found->count)->names =
        (step_file_names){copies, names.count};
    return NULL;
}

/* Spares an ordinary file the parsing: every reference starts at an APPLIED_DOCUMENT_REFERENCE or a
 * PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS, which have short names too. */
static bool may_refer(const wsc_cad_file *file) {
    const wsc_bytes text = {file->text, file->size};
    return wsc_step_mentions(text, "ED_DOCUMENT", 'M') || wsc_step_mentions(text, "APDCRF", 'F') ||
           wsc_step_mentions(text, "PDWAD", 'W');
}

static bool has_skipped_something(const wsc_model *model) {
    for (size_t i = 0; i < model->warning_count; i++) {
        if (model->warnings[i].code == WSC_WARNING_NOT_CARRIED) {
            return true;
        }
    }
    return false;
}

wsc_references wsc_find_references(const wsc_buffer *contents, const char *encoding,
                                   wsc_arena *arena) {
    wsc_references found = {0};
    wsc_model model = {0};
    wsc_fault fault = {0};
    wsc_cad_file file;
    const wsc_bytes bytes = wsc_bytes_of(contents);
    const bool is_packed = wsc_is_zip(bytes) || wsc_is_gzip(bytes);
    wsc_intake *intake = wsc_intake_open("", bytes.at, bytes.size, encoding, &model, &fault);
    found.is_step = intake && wsc_intake_count(intake) == 1 &&
                    wsc_intake_format(intake, 0) == WSC_FORMAT_STEP &&
                    !(is_packed && has_skipped_something(&model)) &&
                    wsc_intake_file(intake, 0, &file, &fault);
    if (found.is_step && may_refer(&file)) {
        search self = {{.fault = &fault, .read_external = note_reference}, &found, arena};
        step_reader reader;
        if (step_reader_open(&reader, file.name, file.text, file.size, "", &model, &fault)) {
            step_read_assembly(&self.assembly, &reader);
            note_whether_missed(&self);
        }
        step_reader_close(&reader);
    }
    wsc_intake_close(intake);
    wsc_model_free(&model);
    return found;
}
