#include "adaptor/formats/intake/unpack.h"

#include <fnmatch.h>
#include <limits.h>
#include <zip.h>
#define ZLIB_CONST
#include <zlib.h>

#include "adaptor/formats/intake/recode.h"
#include "base/utf8.h"

enum {
    CHUNK_SIZE = 65536,
    GZIP_WINDOW = 16 + MAX_WBITS
};

bool wsc_is_gzip(wsc_bytes bytes) {
    return wsc_bytes_start_with(bytes, WSC_LITERAL("\x1F\x8B"));
}

bool wsc_is_zip(wsc_bytes bytes) {
    return wsc_bytes_start_with(bytes, WSC_LITERAL("PK\3\4")) ||
           wsc_bytes_start_with(bytes, WSC_LITERAL("PK\5\6")) ||
           wsc_bytes_start_with(bytes, WSC_LITERAL("PK\7\10"));
}

static bool deduct_from_budget(const wsc_buffer *unpacked, const wsc_intake_context *context,
                               wsc_unpack_budget *budget) {
    budget->bytes -= unpacked->size;
    return !unpacked->overflowed ||
           wsc_fail(
               context->fault, WSC_FAULT_LIMIT_EXCEEDED,
               "Unpacking '%s' passes the limit of %zu bytes for this upload. Send the model in "
               "smaller parts, or have the service's unpacked_size or unpack_ratio raised.",
               context->name, unpacked->maximum);
}

static bool fail_truncated(const wsc_intake_context *context, const char *kind) {
    return wsc_fail(context->fault, WSC_FAULT_TRUNCATED_FILE,
                    "The %s file '%s' is cut short. Copy or pack it again.", kind, context->name);
}

/* Returns zlib's last status, and leaves in `bytes` what follows the member. */
static int inflate_member(z_stream *stream, wsc_bytes *bytes, wsc_buffer *out) {
    int status = inflateReset(stream);
    while (status == Z_OK && !out->overflowed) {
        char chunk[CHUNK_SIZE];
        const uInt offered = (uInt)wsc_bytes_first(*bytes, INT_MAX).size;
        stream->next_in = (const Bytef *)bytes->at;
        stream->avail_in = offered;
        stream->next_out = (Bytef *)chunk;
        stream->avail_out = sizeof chunk;
        status = inflate(stream, Z_NO_FLUSH);
        wsc_buffer_append(out, chunk, sizeof chunk - stream->avail_out);
        stream->next_out = NULL;
        *bytes = wsc_bytes_after(*bytes, offered - stream->avail_in);
    }
    return status;
}

bool wsc_gunzip(wsc_bytes bytes, const wsc_intake_context *context, wsc_unpack_budget *budget,
                wsc_buffer *out) {
    *out = (wsc_buffer){.maximum = budget->bytes};
    z_stream stream = {0};
    if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK) {
        return wsc_fail(context->fault, WSC_FAULT_MEMORY_LIMIT,
                        "There is no memory to unpack '%s'.", context->name);
    }
    int status = Z_STREAM_END;
    for (; status == Z_STREAM_END && wsc_is_gzip(bytes); bytes = wsc_bytes_trim_start(bytes)) {
        status = inflate_member(&stream, &bytes, out);
    }
    inflateEnd(&stream);
    if (!deduct_from_budget(out, context, budget)) {
        return false;
    }
    if (status == Z_BUF_ERROR) {
        return fail_truncated(context, "gzip");
    }
    if (status != Z_STREAM_END) {
        return wsc_fail(context->fault, WSC_FAULT_MALFORMED_FILE,
                        "The gzip file '%s' is damaged. Pack it again, and copy it as binary data.",
                        context->name);
    }
    if (bytes.size > 0) {
        wsc_warn(context->model, WSC_WARNING_NOT_CARRIED, (wsc_place){0},
                 "The last %zu bytes of '%s' are not gzip data, and were skipped.", bytes.size,
                 context->name);
    }
    return true;
}

static bool fail_zip(zip_error_t *error, const wsc_intake_context *context) {
    switch (zip_error_code_zip(error)) {
    case ZIP_ER_NOZIP:
        return fail_truncated(context, "zip");
    case ZIP_ER_NOPASSWD:
    case ZIP_ER_ENCRNOTSUPP:
        return wsc_fail(context->fault, WSC_FAULT_UNSUPPORTED_FORMAT,
                        "'%s' is encrypted in its zip file. Pack it again with no password.",
                        context->name);
    case ZIP_ER_COMPNOTSUPP:
    case ZIP_ER_MULTIDISK:
        return wsc_fail(
            context->fault, WSC_FAULT_UNSUPPORTED_FORMAT,
            "'%s' is packed in a way that this service cannot unpack. Pack it again, as "
            "one zip file with the Deflate method.",
            context->name);
    default:
        return wsc_fail(
            context->fault, WSC_FAULT_MALFORMED_FILE,
            "The zip data of '%s' is damaged (%s). Pack it again, and copy it as binary "
            "data.",
            context->name, zip_error_strerror(error));
    }
}

static bool read_entry(zip_t *zip, size_t index, const wsc_intake_context *context,
                       wsc_unpack_budget *budget, wsc_buffer *out) {
    *out = (wsc_buffer){.maximum = budget->bytes};
    zip_file_t *file = zip_fopen_index(zip, index, 0);
    if (!file) {
        return fail_zip(zip_get_error(zip), context);
    }
    char chunk[CHUNK_SIZE];
    zip_int64_t count = 0;
    do {
        count = zip_fread(file, chunk, sizeof chunk);
    } while (count > 0 && wsc_buffer_append(out, chunk, (size_t)count));
    const bool done = count < 0 ? fail_zip(zip_file_get_error(file), context)
                                : deduct_from_budget(out, context, budget);
    zip_fclose(file);
    return done;
}

static bool is_desktop_metadata(const char *name) {
    static const char *const patterns[] = {
        "*/", "*\\", "__MACOSX/*", "*/__MACOSX/*", "*.DS_Store", "*Thumbs.db", "*desktop.ini"};
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++) {
        if (fnmatch(patterns[i], name, FNM_NOESCAPE) == 0) {
            return true;
        }
    }
    return false;
}

static wsc_bytes raw_name(zip_t *zip, size_t index) {
    const char *name = zip_get_name(zip, index, ZIP_FL_ENC_RAW);
    return name ? (wsc_bytes){name, strlen(name)} : WSC_LITERAL("");
}

/* A zip has its names in UTF-8 or in a code page of the machine that made it, which need not be
 * that of the files. */
static wsc_zip_entry *name_entries(zip_t *zip, size_t count, const wsc_intake_context *context) {
    wsc_arena *arena = &context->model->arena;
    bool is_utf8 = true;
    for (size_t i = 0; i < count; i++) {
        is_utf8 &= wsc_utf8_is_valid(raw_name(zip, i).at, raw_name(zip, i).size);
    }
    wsc_recoder recoder = wsc_recoder_start(is_utf8 ? NULL : context->encoding);
    for (size_t i = 0; i < count; i++) {
        wsc_recoder_sample(&recoder, raw_name(zip, i));
    }
    wsc_recoder_decide(&recoder, arena);
    wsc_zip_entry *entries = WSC_NEW_ARRAY(arena, wsc_zip_entry, count);
    wsc_buffer name = {.maximum = WSC_MAX_FILE_SIZE};
    for (size_t i = 0; i < count; i++) {
        const wsc_bytes raw = raw_name(zip, i);
        name.size = 0;
        wsc_recoder_convert(&recoder, raw, &name);
        entries[i].name = wsc_arena_text(arena, wsc_bytes_of(&name).at, name.size);
        entries[i].raw_name = wsc_arena_text(arena, raw.at, raw.size);
    }
    wsc_buffer_free(&name);
    wsc_recoder_finish(&recoder, context);
    return entries;
}

static bool visit_entries(zip_t *zip, const wsc_intake_context *context, wsc_unpack_budget *budget,
                          wsc_entry_visitor visit, void *visitor_context) {
    const size_t count = (size_t)zip_get_num_entries(zip, 0);
    if (count > budget->entries) {
        return wsc_fail(
            context->fault, WSC_FAULT_LIMIT_EXCEEDED,
            "The zip file '%s' passes the limit of %d entries for one upload. Pack only "
            "the files of one assembly.",
            context->name, WSC_MAX_ZIP_ENTRIES);
    }
    budget->entries -= count;
    wsc_zip_entry *entries = name_entries(zip, count, context);
    for (size_t i = 0; i < count; i++) {
        if (is_desktop_metadata(entries[i].name)) {
            continue;
        }
        wsc_intake_context entry_context = *context;
        entry_context.name = entries[i].name;
        if (!read_entry(zip, i, &entry_context, budget, &entries[i].content)) {
            wsc_buffer_free(&entries[i].content);
            return false;
        }
        if (!visit(visitor_context, entries[i])) {
            return false;
        }
    }
    return true;
}

static zip_t *open_zip(wsc_bytes bytes, zip_error_t *error) {
    zip_source_t *source = zip_source_buffer_create(bytes.at, bytes.size, 0, error);
    zip_t *zip = source ? zip_open_from_source(source, ZIP_RDONLY, error) : NULL;
    if (!zip) {
        zip_source_free(source);
    }
    return zip;
}

bool wsc_zip_is_foreign(wsc_bytes bytes, wsc_foreign *foreign) {
    zip_error_t error;
    zip_error_init(&error);
    zip_t *zip = open_zip(bytes, &error);
    bool found = false;
    for (size_t i = 0; zip && !found && i < (size_t)zip_get_num_entries(zip, 0); i++) {
        found = wsc_describe_zip_by_entry(raw_name(zip, i).at, foreign);
    }
    zip_discard(zip);
    zip_error_fini(&error);
    return found;
}

bool wsc_unzip(wsc_bytes bytes, const wsc_intake_context *context, wsc_unpack_budget *budget,
               wsc_entry_visitor visit, void *visitor_context) {
    zip_error_t error;
    zip_error_init(&error);
    zip_t *zip = open_zip(bytes, &error);
    const bool done = zip ? visit_entries(zip, context, budget, visit, visitor_context)
                          : fail_zip(&error, context);
    zip_discard(zip);
    zip_error_fini(&error);
    return done;
}
