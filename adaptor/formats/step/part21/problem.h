/* What is wrong with an instance, in words that let a user find it. */
#ifndef WSC_STEP_PART21_PROBLEM_H
#define WSC_STEP_PART21_PROBLEM_H

#include "adaptor/formats/step/part21/file.h"

/* Notes the problem unless there is one already. The text follows the instance's description.
 * Returns false. */
bool p21_flag(p21_file *file, p21_problem_kind kind, p21_instance instance, const char *format, ...)
    WSC_PRINTF(4);

static inline bool p21_ok(const p21_file *file) {
    return file->problem.kind == P21_NO_PROBLEM;
}

/* If there is a problem, warns "<consequence>: <problem>." and clears it. True if there was one. */
bool p21_warn_of_problem(p21_file *file, const char *consequence);

/* Turns the problem into a fault. Returns false. */
bool p21_fail_with_problem(p21_file *file, wsc_fault *fault);

/* "#42" and its line; the text lives in the model. */
wsc_place p21_place(p21_file *file, p21_instance instance);

#endif
