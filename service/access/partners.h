/* The partners file: a line NAME:HASH for each, with a hash that crypt(3) can check. */
#ifndef WSC_SERVICE_ACCESS_PARTNERS_H
#define WSC_SERVICE_ACCESS_PARTNERS_H

#include "service/state/config.h"

enum {
    WSC_NAME_SIZE = 65,
    WSC_HASH_SIZE = 192
};

typedef struct {
    char name[WSC_NAME_SIZE];
    char hash[WSC_HASH_SIZE];
} wsc_partner;

typedef struct {
    wsc_partner *items; /* to be freed */
    size_t count;
} wsc_partners;

/* The setting `partners`, or else the file in the data folder. Empty if there is neither. */
void wsc_partners_path(const wsc_config *config, char path[PATH_MAX]);

bool wsc_is_partner_name(const char *name);

/* A file that does not exist has no partners. */
bool wsc_partners_read(wsc_partners *partners, const char *path, wsc_fault *fault);

/* Atomic. Only the owner of the old file, or else of the folder, can read the new file. */
bool wsc_partners_write(const wsc_partners *partners, const char *path, wsc_fault *fault);

wsc_partner *wsc_partners_find(const wsc_partners *partners, const char *name);
wsc_partner *wsc_partners_add(wsc_partners *partners, const char *name);

/* With the salt and the method of `setting`, which may be a hash; with NULL, a new salt. */
bool wsc_hash_password(const char *password, const char *setting, char hash[WSC_HASH_SIZE]);

#endif
