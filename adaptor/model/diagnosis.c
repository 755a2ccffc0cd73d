#include "adaptor/model/diagnosis.h"

#include <math.h>
#include <string.h>

const wsc_check_facts *wsc_facts_of(wsc_check check) {
    enum {
        ABOVE = false,
        BELOW = true,
        NOTICE = false,
        ERROR = true
    };
    static const wsc_check_facts facts[WSC_CHECK_COUNT] = {
#define CHECK(constant, name, code, stage, unit, threshold, side, severity)                        \
    {name, code, unit, stage, threshold, side, severity},
#include "adaptor/model/checks.def"
#undef CHECK
    };
    return &facts[check];
}

wsc_check_plan wsc_default_check_plan(void) {
    wsc_check_plan plan;
    for (wsc_check check = 0; check < WSC_CHECK_COUNT; check++) {
        plan.runs[check] = true;
        plan.thresholds[check] = wsc_facts_of(check)->default_threshold;
    }
    return plan;
}

bool wsc_is_beyond(const wsc_diagnosis *diagnosis, wsc_check check, double value) {
    const double threshold = diagnosis->plan.thresholds[check];
    return wsc_facts_of(check)->faulty_below ? value < threshold : value > threshold;
}

bool wsc_add_measure(wsc_diagnosis *diagnosis, wsc_check check, double value) {
    wsc_check_result *result = &diagnosis->results[check];
    if (!diagnosis->plan.runs[check]) {
        return false;
    }
    /* The caller goes on to wsc_add_finding(), which lists the entity as unfinished. */
    if (!isfinite(value)) {
        return true;
    }
    *WSC_APPEND(&diagnosis->model->arena, result->values, result->value_count) = value;
    return wsc_is_beyond(diagnosis, check, value);
}

static const char *copy(wsc_diagnosis *diagnosis, const char *text) {
    return text ? wsc_arena_text(&diagnosis->model->arena, text, strlen(text)) : NULL;
}

void wsc_add_finding(wsc_diagnosis *diagnosis, wsc_check check, wsc_finding finding) {
    wsc_check_result *result = &diagnosis->results[check];
    wsc_arena *arena = &diagnosis->model->arena;
    if (!diagnosis->plan.runs[check]) {
        return;
    }
    if (!isfinite(finding.value + finding.location.x + finding.location.y + finding.location.z)) {
        wsc_add_unfinished(diagnosis, check, finding.ids[0], "The measure is not a finite number.");
        return;
    }
    const char **ids = WSC_NEW_ARRAY(arena, const char *, finding.id_count);
    for (size_t i = 0; i < finding.id_count; i++) {
        ids[i] = copy(diagnosis, finding.ids[i]);
    }
    finding.ids = ids;
    finding.message = copy(diagnosis, finding.message);
    *WSC_APPEND(arena, result->findings, result->finding_count) = finding;
}

void wsc_add_unfinished(wsc_diagnosis *diagnosis, wsc_check check, const char *id,
                        const char *reason) {
    wsc_check_result *result = &diagnosis->results[check];
    if (diagnosis->plan.runs[check]) {
        const wsc_unfinished entry = {copy(diagnosis, id), copy(diagnosis, reason)};
        *WSC_APPEND(&diagnosis->model->arena, result->unfinished, result->unfinished_count) = entry;
    }
}

/* Whether the warning is about geometry that was not read, and so was not checked. */
static bool is_unseen(const wsc_warning *warning) {
    return warning->code == WSC_WARNING_MISSING_FILE || warning->code == WSC_WARNING_NOT_EXACT;
}

wsc_verdict wsc_verdict_of(const wsc_diagnosis *diagnosis) {
    bool unfit = false;
    bool undecided = false;
    for (wsc_check check = 0; check < WSC_CHECK_COUNT; check++) {
        unfit |= wsc_facts_of(check)->is_error && diagnosis->results[check].finding_count > 0;
        undecided |= diagnosis->results[check].unfinished_count > 0;
    }
    for (size_t i = 0; i < diagnosis->model->warning_count; i++) {
        const wsc_warning *warning = &diagnosis->model->warnings[i];
        unfit |= warning->code == WSC_WARNING_ENTITY_MALFORMED ||
                 warning->code == WSC_WARNING_DANGLING_REFERENCE;
        undecided |= is_unseen(warning);
    }
    return unfit ? WSC_VERDICT_UNFIT : undecided ? WSC_VERDICT_UNDECIDED : WSC_VERDICT_FIT;
}
