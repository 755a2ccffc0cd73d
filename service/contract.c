#include "service/contract.h"

#include <string.h>

#include "base/embedded_file.h"
#include "base/markup.h"

extern const wsc_embedded_file wsc_contract_files[];

/* Both location="URL" and schemaLocation="PATH" keep only their last segment. */
static void relocate(const char *source, const char *origin, wsc_buffer *text) {
    static const char attribute[] = "ocation=\"";
    for (const char *found; (found = strstr(source, attribute));) {
        const char *value = found + strlen(attribute);
        wsc_buffer_append(text, source, (size_t)(value - source));
        wsc_markup_text(text, origin, strlen(origin));
        wsc_buffer_append_text(text, found[-1] == 'L' ? WSC_SCHEMA_PATH : "/");
        const char *slash = memrchr(value, '/', strcspn(value, "\""));
        source = slash ? slash + 1 : value;
    }
    wsc_buffer_append_text(text, source);
}

bool wsc_contract_file(const char *name, const char *origin, wsc_buffer *text) {
    for (const wsc_embedded_file *file = wsc_contract_files; file->name; file++) {
        if (strcmp(name, file->name) == 0) {
            relocate(file->text, origin, text);
            return true;
        }
    }
    return false;
}
