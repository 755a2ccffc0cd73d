#include "client/command/gather/pack.h"

#include <zip.h>

#include "client/command/console/files.h"
#include "client/command/console/terminal.h"

/* Not compressed, because deflating takes longer than the service takes to read. */
static bool add_file(zip_t *archive, const wsc_packed_file *file) {
    zip_source_t *source = zip_source_buffer(archive, file->contents.at, file->contents.size, 0);
    const zip_int64_t index = source ? zip_file_add(archive, file->name, source, 0) : -1;
    if (index < 0) {
        zip_source_free(source);
        return false;
    }
    /* A fixed date, 2 January 2000, so that the same files make the same zip. */
    return zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0) == 0 &&
           zip_file_set_dostime(archive, (zip_uint64_t)index, 0, 0x2822, 0) == 0;
}

static bool write_archive(zip_source_t *storage, const wsc_packed_file *files, size_t count) {
    zip_t *archive = zip_open_from_source(storage, ZIP_TRUNCATE, NULL);
    if (!archive) {
        return false;
    }
    zip_source_keep(storage);
    size_t added = 0;
    while (added < count && add_file(archive, &files[added])) {
        added++;
    }
    if (added < count || zip_close(archive) != 0) {
        zip_discard(archive);
        return false;
    }
    return true;
}

static bool copy_out(zip_source_t *storage, wsc_buffer *zip) {
    if (zip_source_open(storage) != 0) {
        return false;
    }
    char block[1U << 16U];
    zip_int64_t size = 0;
    do {
        size = zip_source_read(storage, block, sizeof block);
    } while (size > 0 && wsc_buffer_append(zip, block, (size_t)size));
    zip_source_close(storage);
    return size == 0;
}

wsc_status wsc_pack(const wsc_packed_file *files, size_t count, wsc_buffer *zip) {
    *zip = (wsc_buffer){.maximum = WSC_MAX_UPLOAD_SIZE};
    zip_source_t *storage = zip_source_buffer_create(NULL, 0, 0, NULL);
    const bool done = storage && write_archive(storage, files, count) && copy_out(storage, zip);
    zip_source_free(storage);
    return done ? WSC_STATUS_OK
                : wsc_complain(
                      WSC_STATUS_LOCAL_FILE,
                      "cannot pack the files of %s: %s; send its subassemblies one at a time",
                      files[0].name,
                      zip->overflowed ? "together they are over 2 GB"
                                      : "there is not enough memory");
}
