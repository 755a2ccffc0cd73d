#include "service/access/partner_command.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/arena.h"
#include "base/token.h"
#include "service/access/partners.h"

enum {
    MADE_PASSWORD_SIZE = 33,
    SHORTEST_PASSWORD = 8,
    LONGEST_PASSWORD = 256
};

typedef struct {
    const char *action, *name;
    bool reads_password;
    char path[PATH_MAX];
    char password[LONGEST_PASSWORD + 3];
} partner_command;

static bool is_action(const partner_command *given, const char *action) {
    return strcmp(given->action, action) == 0;
}

static bool parse(partner_command *given, int count, const char *const *arguments,
                  wsc_fault *fault) {
    *given = (partner_command){.action = count > 0 ? arguments[0] : "", .name = ""};
    const bool has_name =
        is_action(given, "add") || is_action(given, "reset") || is_action(given, "revoke");
    if (has_name ? count < 2 : !is_action(given, "list")) {
        return wsc_fail(
            fault, WSC_FAULT_INVALID_REQUEST,
            "say partner add NAME, partner reset NAME, partner revoke NAME or partner list");
    }
    given->name = has_name ? arguments[1] : "";
    const char **flags = wsc_reallocate(NULL, (size_t)count + 1, sizeof *flags);
    int flag_count = 0;
    for (int i = 1 + has_name; i < count; i++) {
        if (strcmp(arguments[i], "--password-stdin") == 0) {
            given->reads_password = true;
        } else {
            flags[flag_count++] = arguments[i];
        }
    }
    if (flag_count == 0 && access(WSC_SYSTEM_CONFIG, F_OK) == 0) {
        flags[flag_count++] = "--config=" WSC_SYSTEM_CONFIG;
    }
    wsc_config config;
    const bool loaded = wsc_config_load(&config, flag_count, flags, fault);
    free(flags);
    wsc_partners_path(&config, given->path);
    return loaded &&
           (!has_name || wsc_is_partner_name(given->name) ||
            wsc_fail(
                fault, WSC_FAULT_INVALID_REQUEST,
                "a partner's name is up to 64 ASCII letters, digits and . _ @ -, not \"%.80s\"",
                given->name)) &&
           (*given->path || wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                                     "which service? Give its --config, --data or --partners"));
}

static bool choose_password(partner_command *given, wsc_partner *partner, wsc_fault *fault) {
    if (!given->reads_password) {
        wsc_random_token(given->password, MADE_PASSWORD_SIZE);
    } else if (fgets(given->password, sizeof given->password, stdin)) {
        given->password[strcspn(given->password, "\r\n")] = '\0';
    }
    const size_t length = strlen(given->password);
    if (length < SHORTEST_PASSWORD || length > LONGEST_PASSWORD) {
        return wsc_fail(fault, WSC_FAULT_INVALID_REQUEST, "a password has %d to %d bytes",
                        SHORTEST_PASSWORD, LONGEST_PASSWORD);
    }
    return wsc_hash_password(given->password, NULL, partner->hash) ||
           wsc_fail(fault, WSC_FAULT_INTERNAL, "cannot hash the password: %s", strerror(errno));
}

static bool change(partner_command *given, wsc_partners *partners, wsc_fault *fault) {
    wsc_partner *partner = wsc_partners_find(partners, given->name);
    if (is_action(given, "add") == (partner != NULL)) {
        return wsc_fail(fault, WSC_FAULT_INTERNAL,
                        partner ? "%s is in %s already; partner reset gives it a new password"
                                : "%s is not in %s",
                        given->name, given->path);
    }
    if (partner && is_action(given, "revoke")) {
        *partner = partners->items[--partners->count];
    } else if (!choose_password(given, partner ? partner : wsc_partners_add(partners, given->name),
                                fault)) {
        return false;
    }
    if (!wsc_partners_write(partners, given->path, fault)) {
        return false;
    }
    if (*given->password && !given->reads_password) {
        fprintf(stderr, "The password of %s, which is not shown again:\n", given->name);
        puts(given->password);
    }
    return true;
}

/* Locks the folder, because the file gets replaced. The lock lasts until this process ends. */
static void wait_for_other_commands(const char *path) {
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    const char *folder = dirname(copy);
    mkdir(folder, S_IRWXU);
    flock(open(folder, O_RDONLY | O_CLOEXEC), LOCK_EX);
}

int wsc_partner_command(int count, const char *const *arguments) {
    partner_command given;
    wsc_fault fault = {0};
    wsc_partners partners = {0};
    if (parse(&given, count, arguments, &fault)) {
        if (*given.name) {
            wait_for_other_commands(given.path);
        }
        if (wsc_partners_read(&partners, given.path, &fault) && *given.name) {
            change(&given, &partners, &fault);
        }
    }
    if (!*given.name && partners.count == 0 && fault.code == WSC_FAULT_NONE) {
        fprintf(stderr, "There are no partners in %s.\n", given.path);
    }
    for (size_t i = 0; !*given.name && i < partners.count; i++) {
        puts(partners.items[i].name);
    }
    free(partners.items);
    return wsc_exit_status(&fault);
}
