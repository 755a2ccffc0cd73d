#include "adaptor/formats/zip.h"

#include <zip.h>

static bool add_entry(zip_t *archive, const wsc_named_file *file, bool is_document) {
    enum {
        QUICK_LEVEL = 2,
        USUAL_LEVEL = 6,            /* the library's own default is the slowest */
        FIRST_DOS_DATE = 1 << 5 | 1 /* 1 January 1980 */
    };
    zip_source_t *source = zip_source_buffer(archive, file->contents.bytes, file->contents.size, 0);
    const zip_int64_t index =
        source ? zip_file_add(archive, file->name, source, ZIP_FL_ENC_UTF_8) : -1;
    if (index < 0) {
        zip_source_free(source);
        return false;
    }
    const zip_uint64_t entry = (zip_uint64_t)index;
    return zip_set_file_compression(archive, entry, ZIP_CM_DEFLATE,
                                    is_document ? QUICK_LEVEL : USUAL_LEVEL) == 0 &&
           (!is_document || zip_file_set_dostime(archive, entry, 0, FIRST_DOS_DATE, 0) == 0);
}

static bool copy_out(zip_source_t *memory, wsc_buffer *zip) {
    if (zip_source_open(memory) != 0) {
        return false;
    }
    char block[1 << 16];
    zip_int64_t size = 0;
    do {
        size = zip_source_read(memory, block, sizeof block);
    } while (size > 0 && wsc_buffer_append(zip, block, (size_t)size));
    zip_source_close(memory);
    return size == 0;
}

static bool pack(const wsc_named_file *files, size_t count, bool is_document, wsc_buffer *zip) {
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = memory ? zip_open_from_source(memory, ZIP_TRUNCATE, NULL) : NULL;
    bool packed = archive != NULL;
    if (archive) {
        zip_source_keep(memory);
        for (size_t i = 0; packed && i < count; i++) {
            packed = add_entry(archive, &files[i], is_document);
        }
        packed = packed && zip_close(archive) == 0;
        if (!packed) {
            zip_discard(archive);
        }
    }
    packed = packed && copy_out(memory, zip);
    zip_source_free(memory);
    return packed;
}

bool wsc_pack_document(const wsc_named_file *files, size_t count, wsc_buffer *zip,
                       wsc_fault *fault) {
    return pack(files, count, true, zip) ||
           wsc_fail(fault, zip->overflowed ? WSC_FAULT_LIMIT_EXCEEDED : WSC_FAULT_INTERNAL,
                    "The file could not be packed into %zu bytes.", zip->maximum);
}

bool wsc_pack(const wsc_named_file *files, size_t count, wsc_buffer *zip, wsc_fault *fault) {
    return pack(files, count, false, zip) ||
           wsc_fail(fault, WSC_FAULT_INTERNAL,
                    "The parts could not be packed. Ask for the Structure assembly.");
}
