#include "service/page.h"

#include <string.h>

#include "base/embedded_file.h"
#include "service/http/response.h"

extern const wsc_embedded_file wsc_page_files[];

static const char policy[] =
    "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'\r\n"
    "Referrer-Policy: same-origin";

static const char *type_of(const char *name) {
    static const char *const types[][2] = {{".html", "text/html; charset=utf-8"},
                                           {".css", "text/css; charset=utf-8"},
                                           {".js", "text/javascript; charset=utf-8"},
                                           {".svg", "image/svg+xml"}};
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        if (strcmp(strrchr(name, '.'), types[i][0]) == 0) {
            return types[i][1];
        }
    }
    return "text/xml; charset=utf-8";
}

bool wsc_send_page_file(wsc_http_request *request, const char *name) {
    for (const wsc_embedded_file *file = wsc_page_files; file->name; file++) {
        if (strcmp(name, file->name) == 0) {
            wsc_respond(request, &(wsc_response){200, type_of(name), policy}, file->text,
                        file->size);
            return true;
        }
    }
    return false;
}
