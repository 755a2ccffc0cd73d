/* The files of the web page, which are compiled into wscd. */
#ifndef WSC_SERVICE_PAGE_H
#define WSC_SERVICE_PAGE_H

#include "service/http/request.h"

#define WSC_PAGE_PATH "/page/"

/* False if there is no file of that name, and nothing was sent. */
bool wsc_send_page_file(wsc_http_request *request, const char *name);

#endif
