#include "service/access/partners.h"

#include <crypt.h>
#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/arena.h"

void wsc_partners_path(const wsc_config *config, char path[PATH_MAX]) {
    const bool is_implied = !*config->partners && *config->data;
    snprintf(path, PATH_MAX, "%.4000s%s", is_implied ? config->data : config->partners,
             is_implied ? "/partners" : "");
}

bool wsc_is_partner_name(const char *name) {
    const size_t length =
        strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._@-");
    return length > 0 && length < WSC_NAME_SIZE && !name[length] && *name != '-';
}

wsc_partner *wsc_partners_find(const wsc_partners *partners, const char *name) {
    for (size_t i = 0; i < partners->count; i++) {
        if (strcmp(partners->items[i].name, name) == 0) {
            return &partners->items[i];
        }
    }
    return NULL;
}

wsc_partner *wsc_partners_add(wsc_partners *partners, const char *name) {
    partners->items = wsc_reallocate(partners->items, partners->count + 1, sizeof *partners->items);
    wsc_partner *partner = &partners->items[partners->count++];
    *partner = (wsc_partner){0};
    snprintf(partner->name, sizeof partner->name, "%s", name);
    return partner;
}

static bool read_entry(wsc_partners *partners, char *line) {
    line += strncmp(line, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    line += strspn(line, " \t");
    line[strcspn(line, " \t\r\n#")] = '\0';
    if (!*line) {
        return true;
    }
    const char *name = strsep(&line, ":");
    return line && *line == '$' && wsc_is_partner_name(name) &&
           !wsc_partners_find(partners, name) &&
           snprintf(wsc_partners_add(partners, name)->hash, WSC_HASH_SIZE, "%s", line) <
               WSC_HASH_SIZE;
}

bool wsc_partners_read(wsc_partners *partners, const char *path, wsc_fault *fault) {
    *partners = (wsc_partners){0};
    FILE *file = fopen(path, "re");
    bool ok = file || errno == ENOENT;
    char line[1024];
    for (size_t number = 1; ok && file && fgets(line, sizeof line, file); number++) {
        ok = read_entry(partners, line) ||
             wsc_fail(fault, WSC_FAULT_INTERNAL,
                      "%s:%zu: expected NAME:HASH with a new name, as wscd partner add writes it",
                      path, number);
    }
    if (!ok || (file && ferror(file))) {
        ok = wsc_fail(fault, WSC_FAULT_INTERNAL, "cannot read the partners file \"%s\": %s", path,
                      strerror(errno));
        partners->count = 0;
    }
    if (file) {
        fclose(file);
    }
    return ok;
}

static bool give_to_owner(int file, const char *path) {
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", path);
    struct stat model;
    return geteuid() != 0 || ((stat(path, &model) == 0 || stat(dirname(folder), &model) == 0) &&
                              fchown(file, model.st_uid, model.st_gid) == 0);
}

bool wsc_partners_write(const wsc_partners *partners, const char *path, wsc_fault *fault) {
    char draft[PATH_MAX + 8];
    snprintf(draft, sizeof draft, "%s.XXXXXX", path);
    const int file = mkstemp(draft);
    bool ok = file >= 0 && give_to_owner(file, path);
    for (size_t i = 0; ok && i < partners->count; i++) {
        ok = dprintf(file, "%s:%s\n", partners->items[i].name, partners->items[i].hash) > 0;
    }
    ok = (ok && fsync(file) == 0 && rename(draft, path) == 0) ||
         wsc_fail(fault, WSC_FAULT_INTERNAL, "cannot write the partners file \"%s\": %s", path,
                  strerror(errno));
    if (file >= 0) {
        close(file);
        unlink(draft);
    }
    return ok;
}

bool wsc_hash_password(const char *password, const char *setting, char hash[WSC_HASH_SIZE]) {
    char salt[CRYPT_GENSALT_OUTPUT_SIZE];
    setting = setting ? setting : crypt_gensalt_rn(NULL, 0, NULL, 0, salt, sizeof salt);
    struct crypt_data *work = calloc(1, sizeof *work);
    const char *made = work && setting ? crypt_rn(password, setting, work, sizeof *work) : NULL;
    const bool ok = made && snprintf(hash, WSC_HASH_SIZE, "%s", made) < WSC_HASH_SIZE;
    free(work);
    return ok;
}
