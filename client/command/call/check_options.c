#include "client/command/call/check_options.h"

#include <math.h>
#include <string.h>

#include "adaptor/model/diagnosis.h"
#include "base/number.h"
#include "client/command/console/terminal.h"

static const char *check_name(struct soap *soap, int value) {
    return soap_wsc__CheckName2s(soap, (enum wsc__CheckName)value);
}

static wsc_status choose_check(struct soap *soap, wsc_option option, const char *name,
                               enum wsc__CheckName *check) {
    int value = 0;
    const wsc_status status = wsc_choose(soap, check_name, option, name, &value);
    *check = (enum wsc__CheckName)value;
    return status;
}

wsc_status wsc_read_checks(const wsc_connection *connection, wsc_arena *arena,
                           enum wsc__CheckName **checks, int *count) {
    char **names = wsc_argument_list(connection->arguments, WSC_OPTION_CHECK, ", ", arena, count);
    if (*count == 0 && wsc_argument(connection->arguments, WSC_OPTION_CHECK)) {
        return wsc_complain(WSC_STATUS_USAGE, "--check needs the name of a check");
    }
    *checks = WSC_NEW_ARRAY(arena, enum wsc__CheckName, (size_t)*count);
    wsc_status status = WSC_STATUS_OK;
    for (int i = 0; i < *count && status == WSC_STATUS_OK; i++) {
        status = choose_check(connection->soap, WSC_OPTION_CHECK, names[i], *checks + i);
    }
    return status;
}

static const char *unit_of(const char *name) {
    for (wsc_check check = 0; check < WSC_CHECK_COUNT; check++) {
        if (strcmp(wsc_facts_of(check)->name, name) == 0) {
            return wsc_facts_of(check)->unit;
        }
    }
    return "";
}

static wsc_status read_threshold(struct soap *soap, char *text, struct wsc__Threshold *threshold) {
    const char *name = strsep(&text, "=");
    if (!text) {
        return wsc_complain(WSC_STATUS_USAGE,
                            "--threshold takes a name and a value, as in tiny_edge=0.05, not '%s'",
                            name);
    }
    if (choose_check(soap, WSC_OPTION_THRESHOLD, name, &threshold->check) != WSC_STATUS_OK) {
        return WSC_STATUS_USAGE;
    }
    const char *unit = unit_of(check_name(soap, (int)threshold->check));
    const bool is_angle = strcmp(unit, "rad") == 0;
    const char *suffix = wsc_scan_double(text, text + strlen(text), &threshold->value);
    const bool in_degrees = suffix && is_angle && strcmp(suffix, "deg") == 0;
    if (!suffix || threshold->value < 0 || (*suffix && !in_degrees && strcmp(suffix, unit) != 0)) {
        return wsc_complain(WSC_STATUS_USAGE,
                            "the threshold of %s cannot be '%s'; give a number from 0 up, in %s%s",
                            name, text, unit, is_angle ? " or followed by deg" : "");
    }
    threshold->value = in_degrees ? threshold->value * M_PI / 180 : threshold->value;
    return WSC_STATUS_OK;
}

wsc_status wsc_read_thresholds(const wsc_connection *connection, wsc_arena *arena,
                               struct wsc__Threshold **thresholds, int *count) {
    char **texts =
        wsc_argument_list(connection->arguments, WSC_OPTION_THRESHOLD, ",", arena, count);
    *thresholds = WSC_NEW_ARRAY(arena, struct wsc__Threshold, (size_t)*count);
    wsc_status status = WSC_STATUS_OK;
    for (int i = 0; i < *count && status == WSC_STATUS_OK; i++) {
        status = read_threshold(connection->soap, texts[i], *thresholds + i);
    }
    return status;
}
