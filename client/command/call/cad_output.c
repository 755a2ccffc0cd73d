#include "client/command/call/cad_output.h"

#include <string.h>
#include <strings.h>

#include "client/command/console/terminal.h"

static const struct {
    const char *extension;
    enum wsc__FileFormat format;
} extensions[] = {
    {".stp", wsc__FileFormat__STEP},  {".step", wsc__FileFormat__STEP},
    {".p21", wsc__FileFormat__STEP},  {".igs", wsc__FileFormat__IGES},
    {".iges", wsc__FileFormat__IGES}, {".brep", wsc__FileFormat__BREP},
    {".brp", wsc__FileFormat__BREP},
};

static const char *format_name(struct soap *soap, int value) {
    return soap_wsc__FileFormat2s(soap, (enum wsc__FileFormat)value);
}

const char *wsc_extension(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot : "";
}

bool wsc_format_of_extension(const char *extension, enum wsc__FileFormat *format) {
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++) {
        if (strcasecmp(extension, extensions[i].extension) == 0) {
            *format = extensions[i].format;
            return true;
        }
    }
    return false;
}

wsc_status wsc_choose_format(const wsc_connection *connection, const char *path,
                             enum wsc__FileFormat *format) {
    const char *name = wsc_argument(connection->arguments, WSC_OPTION_FORMAT);
    if (name) {
        int value = 0;
        const wsc_status status =
            wsc_choose(connection->soap, format_name, WSC_OPTION_FORMAT, name, &value);
        *format = (enum wsc__FileFormat)value;
        return status;
    }
    const char *extension = wsc_extension(path);
    if (!*extension) {
        *format = wsc__FileFormat__STEP;
        return WSC_STATUS_OK;
    }
    if (wsc_format_of_extension(extension, format)) {
        return WSC_STATUS_OK;
    }
    return wsc_complain(WSC_STATUS_USAGE,
                        "cannot write %s files; end the name with .stp, .igs or .brep, or give "
                        "--format",
                        extension);
}

void wsc_output_contents(wsc_output *output, const struct xsd__base64Binary *contents) {
    const wsc_sink sink = wsc_output_sink(output);
    sink.write(sink.context, (const char *)contents->__ptr, (size_t)contents->__size);
}

wsc_status wsc_save_contents(const char *path, const char *input,
                             const struct xsd__base64Binary *contents) {
    wsc_output output;
    const wsc_status status = wsc_output_open(&output, path, input);
    if (status != WSC_STATUS_OK) {
        return status;
    }
    wsc_output_contents(&output, contents);
    return wsc_output_close(&output, status);
}
