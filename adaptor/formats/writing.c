#include "adaptor/formats/writing.h"

#include <math.h>
#include <string.h>

#include "adaptor/formats/reading.h"
#include "adaptor/geometry/tolerance.h"
#include "base/utf8.h"

enum {
    MAX_STEM = 100
};

const char *wsc_safe_file_name(wsc_model *model, const char *name, const char *extension) {
    name += strspn(name, ".- ");
    char *stem = wsc_arena_text(&model->arena, name, strnlen(name, MAX_STEM));
    wsc_utf8_scrub(stem);
    for (char *at = stem; *at != '\0'; at++) {
        if ((unsigned char)*at < ' ' || strchr("/\\:*?\"<>|\x7F", *at)) {
            *at = '_';
        }
    }
    return wsc_arena_format(&model->arena, "%s.%s", *stem ? stem : "part", extension);
}

double wsc_relative_difference(double meant, double found) {
    return meant == found ? 0 : fabs(meant - found) / fmax(fabs(meant), fabs(found));
}

/* IGES cannot say all that a model can, and the kernel's writer does not tell when it fails to. */
static void read_back(wsc_model *model, wsc_kernel *kernel, const wsc_named_file *file) {
    wsc_reading back = {0};
    wsc_fault fault = {0};
    wsc_mass_properties meant = {0};
    wsc_mass_properties found = {0};
    if (!wsc_kernel_measure(kernel, &meant, &fault) ||
        !wsc_read_written(&back, file->name, &file->contents, &fault) ||
        !wsc_kernel_measure(back.kernel, &found, &fault)) {
        wsc_warn(model, WSC_WARNING_SHAPE_INVALID, (wsc_place){NULL, 0},
                 "The IGES file could not be read back to check it. Ask for STEP. The reason: %s",
                 fault.message);
    } else if (wsc_relative_difference(meant.volume, found.volume) > WSC_RELATIVE_FAITHFUL ||
               wsc_relative_difference(meant.area, found.area) > WSC_RELATIVE_FAITHFUL) {
        wsc_warn(model, WSC_WARNING_SHAPE_INVALID, (wsc_place){NULL, 0},
                 "The IGES file reads back with a volume of %.8g and an area of %.8g, not %.8g "
                 "and %.8g. Ask for STEP.",
                 found.volume, found.area, meant.volume, meant.area);
    } else if (meant.is_incomplete || found.is_incomplete) {
        wsc_warn(model, WSC_WARNING_SHAPE_INVALID, (wsc_place){NULL, 0},
                 "A face could not be measured, so the IGES file is not checked. Ask for STEP.");
    }
    wsc_reading_close(&back);
}

static bool write_with_kernel(wsc_model *model, wsc_build_format format, wsc_named_file *file,
                              wsc_fault *fault) {
    wsc_kernel *kernel = wsc_kernel_open(model);
    const bool written =
        wsc_kernel_build(kernel, fault) &&
        (format == WSC_BUILD_IGES ? wsc_kernel_write_iges(kernel, &file->contents, fault)
                                  : wsc_kernel_write_brep(kernel, &file->contents, fault));
    if (written && format == WSC_BUILD_IGES) {
        read_back(model, kernel, file);
    }
    wsc_kernel_close(kernel);
    return written;
}

bool wsc_write_file_as(wsc_model *model, const char *stem, wsc_file_form form, wsc_named_file *file,
                       wsc_fault *fault) {
    static const char *const extensions[] = {
        [WSC_BUILD_STEP] = "stp", [WSC_BUILD_IGES] = "igs", [WSC_BUILD_BREP] = "brep"};
    *file = (wsc_named_file){wsc_safe_file_name(model, stem ? stem : "", extensions[form.format]),
                             {.maximum = WSC_MAX_FILE_SIZE}};
    return form.format == WSC_BUILD_STEP
               ? wsc_step_write_as(model, file->name, form.dialect, &file->contents, fault)
               : write_with_kernel(model, form.format, file, fault);
}

bool wsc_write_file(wsc_model *model, const char *stem, wsc_build_format format,
                    wsc_named_file *file, wsc_fault *fault) {
    const wsc_file_form form = format == WSC_BUILD_AP224
                                   ? (wsc_file_form){WSC_BUILD_STEP, {.protocol = WSC_AP224}}
                                   : (wsc_file_form){.format = format};
    return wsc_write_file_as(model, stem, form, file, fault);
}

bool wsc_fail_undelivered(wsc_fault *fault) {
    return wsc_fail(fault, WSC_FAULT_INTERNAL, "The answer could not be delivered. Try again.");
}
