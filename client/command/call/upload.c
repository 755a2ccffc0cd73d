#include "client/command/call/upload.h"

#include <string.h>
#include <sys/stat.h>

#include "base/utf8.h"
#include "client/command/console/files.h"
#include "client/command/gather/gather.h"

/* A stream has no folder, whatever its path looks like. */
static bool is_in_a_folder(const char *path) {
    struct stat file;
    return !wsc_is_standard_stream(path) && strcmp(path, "/dev/stdin") != 0 &&
           stat(path, &file) == 0 && S_ISREG(file.st_mode);
}

wsc_status wsc_upload_read(const wsc_arguments *arguments, wsc_upload *upload) {
    const char *path = arguments->file;
    snprintf(upload->name, sizeof upload->name, "%s",
             wsc_is_standard_stream(path) ? "" : basename(path));
    wsc_utf8_scrub(upload->name);
    if (wsc_argument(arguments, WSC_OPTION_MODEL)) {
        upload->model = upload->name;
        return WSC_STATUS_OK;
    }
    const wsc_status status = wsc_read_input(path, &upload->contents);
    if (status != WSC_STATUS_OK || wsc_argument(arguments, WSC_OPTION_NO_GATHER) ||
        !is_in_a_folder(path)) {
        return status;
    }
    return wsc_gather(arguments, &upload->contents);
}

void wsc_upload_free(wsc_upload *upload) {
    wsc_buffer_free(&upload->contents);
}

struct xsd__base64Binary wsc_upload_contents(const wsc_upload *upload) {
    return (struct xsd__base64Binary){.__ptr = (unsigned char *)upload->contents.bytes,
                                      .__size = (int)upload->contents.size};
}
