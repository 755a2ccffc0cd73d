/* Checks passwords against the partners file, which is read again whenever it has changed. */
#ifndef WSC_SERVICE_ACCESS_CREDENTIALS_H
#define WSC_SERVICE_ACCESS_CREDENTIALS_H

#include "service/access/partners.h"

/* At start-up, and for new settings. Fails if the file cannot be read. */
bool wsc_credentials_load(const wsc_config *config, wsc_fault *fault);

/* True from when the partners file is named or exists until wscd ends, so that losing the file does
 * not open the service. */
bool wsc_credentials_are_required(void);
size_t wsc_credentials_count(void);

bool wsc_credentials_match(const char *name, const char *password);

#endif
