#include "adaptor/formats/step/part21/problem.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "adaptor/formats/step/part21/lines.h"

static size_t line_of(p21_file *file, p21_instance instance) {
    const char *at = file->text + file->entries[instance].offset;
    while (at > file->text && *at != '#' && at[-1] != ';') {
        at--;
    }
    return p21_line_at(file, at);
}

wsc_place p21_place(p21_file *file, p21_instance instance) {
    const uint64_t number = file->entries[instance].number;
    return (wsc_place){number == P21_HEADER_NUMBER
                           ? NULL
                           : wsc_arena_format(&file->model->arena, "#%" PRIu64, number),
                       line_of(file, instance)};
}

bool p21_flag(p21_file *file, p21_problem_kind kind, p21_instance instance, const char *format,
              ...) {
    if (!p21_ok(file)) {
        return false;
    }
    p21_problem *problem = &file->problem;
    problem->kind = kind;
    problem->instance = instance;
    const wsc_place place = p21_place(file, instance);
    const int length = snprintf(problem->text, sizeof problem->text, "%s (%.80s, line %zu%.120s) ",
                                place.entity ? place.entity : "the header",
                                p21_kind_of(file, instance)->name, place.line, file->label);
    va_list values;
    va_start(values, format);
    vsnprintf(problem->text + length, sizeof problem->text - (size_t)length, format, values);
    va_end(values);
    return false;
}

bool p21_warn_of_problem(p21_file *file, const char *consequence) {
    static const wsc_warning_code codes[] = {
        [P21_MALFORMED] = WSC_WARNING_ENTITY_MALFORMED,
        [P21_DANGLING] = WSC_WARNING_DANGLING_REFERENCE,
        [P21_UNSUPPORTED] = WSC_WARNING_ENTITY_SKIPPED,
        [P21_TOO_DEEP] = WSC_WARNING_ENTITY_MALFORMED,
    };
    if (p21_ok(file)) {
        return false;
    }
    wsc_warn(file->model, codes[file->problem.kind], p21_place(file, file->problem.instance),
             "%s: %s.", consequence, file->problem.text);
    file->problem.kind = P21_NO_PROBLEM;
    return true;
}

bool p21_fail_with_problem(p21_file *file, wsc_fault *fault) {
    const wsc_place place = p21_place(file, file->problem.instance);
    const char *text = file->problem.text;
    switch (file->problem.kind) {
    case P21_UNSUPPORTED:
        return wsc_fail_at(fault, WSC_FAULT_UNSUPPORTED_CONSTRUCT, place, "%s", text);
    case P21_TOO_DEEP:
        return wsc_fail_at(fault, WSC_FAULT_LIMIT_EXCEEDED, place,
                           "%s. Export the model again in a simpler form.", text);
    default:
        return wsc_fail_at(fault, WSC_FAULT_MALFORMED_FILE, place, "%s. Export the file again.",
                           text);
    }
}
