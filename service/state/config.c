#include "service/state/config.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *suffix;
    uint64_t factor;
} unit;

typedef struct {
    const char *placeholder;
    const char *expected;
    uint64_t maximum;
    unit units[8]; /* none: the value is a text, or a choice */
    const char *choices[4];
} value_kind;

static const value_kind address_kind = {.placeholder = "HOST:PORT", .expected = "HOST:PORT"};
static const value_kind folder_kind = {.placeholder = "DIR", .expected = "a folder"};
static const value_kind database_kind = {.placeholder = "URI",
                                         .expected = "a postgresql:// address"};
static const value_kind file_kind = {.placeholder = "FILE", .expected = "a file"};
static const value_kind switch_kind = {"no|yes", "no or yes", .choices = {"no", "yes"}};
static const value_kind proxy_kind = {"WHAT", "nothing, tls or tls+credentials",
                                      .choices = {"nothing", "tls", "tls+credentials"}};
static const value_kind count_kind = {"N", "a whole number from 1 to 10000", 10000,
                                      .units = {{"", 1}}};
static const value_kind depth_kind = {"N", "a whole number from 1 to 200", WSC_MOST_NESTING,
                                      .units = {{"", 1}}};
static const value_kind amount_kind = {"N", "a whole number from 1 up", INT64_MAX,
                                       .units = {{"", 1}}};
static const value_kind time_kind = {
    "TIME", "a time from 1ms to 10000d, such as 500ms, 30s or 5m", 864000000000,
    .units = {{"", 1000}, {"ms", 1}, {"s", 1000}, {"m", 60000}, {"h", 3600000}, {"d", 86400000}}};
static const value_kind size_kind = {
    "SIZE", "a size from 1 byte to 1024T, such as 64K, 512M or 2G", 1ULL << 50U,
    .units = {{"", 1}, {"K", 1U << 10U}, {"M", 1U << 20U}, {"G", 1U << 30U}, {"T", 1ULL << 40U}}};

typedef struct {
    const char *key;
    size_t offset;
    const value_kind *kind;
    const char *preset; /* NULL if there is none, or it depends on the machine */
    const char *help;
} setting;

#define FIELD(name) #name, offsetof(wsc_config, name)
#define BOUND(name) #name, offsetof(wsc_config, limits.name)

static const setting settings[] = {
    {FIELD(listen), &address_kind, "127.0.0.1:8080", "port 0 picks a free one"},
    {FIELD(data), &folder_kind, NULL, "folder for the service's data"},
    {FIELD(log), &file_kind, NULL, "gets a line for each request (standard error)"},
    {FIELD(tls_certificate), &file_kind, NULL, "the server's chain in PEM; turns TLS on"},
    {FIELD(tls_key), &file_kind, NULL, "its key, unless the same file has it"},
    {FIELD(tls_client_ca), &file_kind, NULL, "demand client certificates from these issuers"},
    {FIELD(partners), &file_kind, NULL, "who may call (DIR/partners, once that exists)"},
    {FIELD(proxy_provides), &proxy_kind, "nothing", "or tls, or tls+credentials"},
    {FIELD(workers), &count_kind, NULL, "worker processes (one a core, at least 2)"},
    {FIELD(fresh_workers), &switch_kind, "no", "a new worker for local requests too"},
    {FIELD(time_limit), &time_kind, "5m", "for a worker on one request"},
    {FIELD(memory_limit), &size_kind, "8G", "resident memory of a worker"},
    {FIELD(idle_memory), &size_kind, "256M", "replace a worker that stays larger"},
    {FIELD(request_size), &size_kind, "2G", "largest request body"},
    {BOUND(unpacked_size), &size_kind, "4G", "of the zip and gzip files in an upload"},
    {BOUND(unpack_ratio), &count_kind, "200", "unpacked to packed size, past 256M"},
    {BOUND(entities), &amount_kind, "50000000", "in one STEP or IGES file"},
    {BOUND(nesting), &depth_kind, "64", "levels of an assembly, or of parentheses"},
    {BOUND(occurrences), &amount_kind, "100000000", "of an assembly when it is expanded"},
    {FIELD(upload_memory), &size_kind, "8G", "for all uploads that wait for a worker"},
    {FIELD(response_buffer), &size_kind, "8M", "stream responses that are larger"},
    {FIELD(connections), &count_kind, "512", "connections served at once"},
    {FIELD(queue_length), &count_kind, "256", "requests under way beyond one a worker"},
    {FIELD(partner_requests), &count_kind, "64", "requests of one partner under way"},
    {FIELD(partner_workers), &count_kind, NULL, "workers that one partner may hold (all but one)"},
    {FIELD(head_timeout), &time_kind, "10s", "for the handshake, the head and the credentials"},
    {FIELD(io_timeout), &time_kind, "30s", "longest silence of a caller"},
    {FIELD(minimum_rate), &size_kind, "4K", "bytes a second that a caller sends or reads"},
    {FIELD(drain_time), &time_kind, "5m", "for requests under way at SIGTERM"},
    {FIELD(database), &database_kind, NULL, "keep the store in PostgreSQL, not under DIR"},
    {FIELD(partner_storage), &size_kind, "100G", "of one partner's models, jobs and results"},
    {FIELD(partner_models), &amount_kind, "1000000", "models that one partner may store"},
    {FIELD(partner_jobs), &amount_kind, "100000", "jobs that one partner may have"},
    {FIELD(model_expiry), &time_kind, NULL, "a model is removed this long after it is stored"},
    {FIELD(job_expiry), &time_kind, "7d", "a job is removed this long after it has ended"},
    {FIELD(job_workers), &count_kind, NULL, "further workers, for jobs (one a core)"},
    {FIELD(job_time_limit), &time_kind, "2h", "for a worker on one job"},
    {FIELD(job_tries), &count_kind, "3", "workers that one job may crash"},
    {FIELD(job_lease), &time_kind, "10s", "a silent node's jobs then go to another"},
};

enum {
    SETTING_COUNT = sizeof settings / sizeof *settings,
    KEY_SIZE = 64
};

static bool parse_number(const value_kind *kind, const char *text, uint64_t *number) {
    char *suffix = NULL;
    const uint64_t amount = isdigit((unsigned char)*text) ? strtoull(text, &suffix, 10) : 0;
    for (const unit *u = kind->units; amount > 0 && u->suffix; u++) {
        if (strcmp(suffix, u->suffix) == 0 && amount <= kind->maximum / u->factor) {
            *number = amount * u->factor;
            return true;
        }
    }
    return false;
}

static bool parse_value(wsc_config *config, const setting *which, const char *text) {
    void *field = (char *)config + which->offset;
    for (uint64_t i = 0; which->kind->choices[i]; i++) {
        if (strcmp(text, which->kind->choices[i]) == 0) {
            *(uint64_t *)field = i;
            return true;
        }
    }
    if (which->kind->units[0].suffix || which->kind->choices[0]) {
        return parse_number(which->kind, text, field);
    }
    return *text && snprintf(field, PATH_MAX, "%s", text) < PATH_MAX;
}

/* `place` tells the user where the setting stands. */
static bool set(wsc_config *config, const char *key, const char *value, const char *place,
                wsc_fault *fault) {
    for (const setting *which = settings; which < settings + SETTING_COUNT; which++) {
        if (strcmp(key, which->key) == 0) {
            return (value && parse_value(config, which, value)) ||
                   wsc_fail(fault, WSC_FAULT_INVALID_REQUEST, "%s: %s needs %s, not \"%s\"", place,
                            key, which->kind->expected, value ? value : "");
        }
    }
    return wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                    "%s: there is no setting \"%s\"; wscd --help lists them", place, key);
}

static char *trim(char *text) {
    size_t length = strlen(text);
    while (length > 0 && isspace((unsigned char)text[length - 1])) {
        text[--length] = '\0';
    }
    return text + strspn(text, " \t");
}

static bool read_line(wsc_config *config, char *line, const char *place, wsc_fault *fault) {
    for (char *mark = strchr(line, '#'); mark; mark = strchr(mark + 1, '#')) {
        if (mark == line || isblank((unsigned char)mark[-1])) {
            *mark = '\0';
            break;
        }
    }
    char *equals = strchr(line, '=');
    if (!equals) {
        return !*trim(line) ||
               wsc_fail(fault, WSC_FAULT_INVALID_REQUEST, "%s: expected key = value", place);
    }
    *equals = '\0';
    return set(config, trim(line), trim(equals + 1), place, fault);
}

static bool read_file(wsc_config *config, const char *path, wsc_fault *fault) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    FILE *file = fopen(path, "re");
    char line[2 * PATH_MAX];
    bool ok = true;
    for (size_t number = 1; ok && file && fgets(line, sizeof line, file); number++) {
        char place[WSC_MESSAGE_SIZE];
        snprintf(place, sizeof place, "%s:%zu", path, number);
        const size_t start = strncmp(line, byte_order_mark, 3) == 0 ? 3 : 0;
        ok = read_line(config, line + start, place, fault);
    }
    if (!file || ferror(file)) {
        ok = wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                      "cannot read the configuration file \"%s\": %s", path, strerror(errno));
    }
    if (file) {
        fclose(file);
    }
    return ok;
}

static void replace_all(char *text, char old, char new) {
    while ((text = strchr(text, old))) {
        *text = new;
    }
}

/* Applies either the --config flags or all the others. */
static bool read_flags(wsc_config *config, int count, const char *const *arguments, bool files,
                       wsc_fault *fault) {
    for (int i = 0; i < count; i++) {
        const char *flag = arguments[i];
        if (strncmp(flag, "--", 2) != 0) {
            return wsc_fail(fault, WSC_FAULT_INVALID_REQUEST,
                            "unexpected argument \"%s\"; see wscd --help", flag);
        }
        char key[KEY_SIZE];
        snprintf(key, sizeof key, "%.*s", (int)strcspn(flag + 2, "="), flag + 2);
        replace_all(key, '-', '_');
        const char *equals = strchr(flag, '=');
        const char *value = equals ? equals + 1 : i + 1 < count ? arguments[++i] : NULL;
        const bool names_file = strcmp(key, "config") == 0;
        if (names_file == files && !(names_file ? read_file(config, value ? value : "", fault)
                                                : set(config, key, value, flag, fault))) {
            return false;
        }
    }
    return true;
}

bool wsc_config_load(wsc_config *config, int count, const char *const *arguments,
                     wsc_fault *fault) {
    *config = (wsc_config){0};
    for (const setting *which = settings; which < settings + SETTING_COUNT; which++) {
        if (which->preset) {
            parse_value(config, which, which->preset);
        }
    }
    return read_flags(config, count, arguments, true, fault) &&
           read_flags(config, count, arguments, false, fault);
}

int wsc_exit_status(const wsc_fault *fault) {
    if (fault->code == WSC_FAULT_NONE) {
        return EXIT_SUCCESS;
    }
    fprintf(stderr, "wscd: %s\n", fault->message);
    return fault->code == WSC_FAULT_INVALID_REQUEST ? 2 : EXIT_FAILURE;
}

void wsc_config_describe(FILE *out) {
    for (const setting *which = settings; which < settings + SETTING_COUNT; which++) {
        char flag[KEY_SIZE];
        snprintf(flag, sizeof flag, "--%s %s", which->key, which->kind->placeholder);
        replace_all(flag, '_', '-');
        fprintf(out, "  %-25s%s", flag, which->help);
        if (which->preset) {
            fprintf(out, " (%s)", which->preset);
        }
        fputc('\n', out);
    }
}
