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
static void read_back(wsc_reading *source, const wsc_named_file *file) {
    wsc_reading back = {0};
    wsc_fault fault = {0};
    wsc_mass_properties meant = {0};
    wsc_mass_properties found = {0};
    if (!wsc_kernel_measure(source->kernel, &meant, &fault) ||
        !wsc_read_written(&back, file->name, &file->contents, &fault) ||
        !wsc_kernel_measure(back.kernel, &found, &fault)) {
        wsc_warn(&source->model, WSC_WARNING_SHAPE_INVALID, (wsc_place){NULL, 0},
                 "The IGES file could not be read back to check it. Ask for STEP. The reason: %s",
                 fault.message);
    } else if (wsc_relative_difference(meant.volume, found.volume) > WSC_RELATIVE_FAITHFUL ||
               wsc_relative_difference(meant.area, found.area) > WSC_RELATIVE_FAITHFUL) {
        wsc_warn(&source->model, WSC_WARNING_SHAPE_INVALID, (wsc_place){NULL, 0},
                 "The IGES file reads back with a volume of %.8g and an area of %.8g, not %.8g "
                 "and %.8g. Ask for STEP.",
                 found.volume, found.area, meant.volume, meant.area);
    } else if (meant.is_incomplete || found.is_incomplete) {
        wsc_warn(&source->model, WSC_WARNING_SHAPE_INVALID, (wsc_place){NULL, 0},
                 "A face could not be measured, so the IGES file is not checked. Ask for STEP.");
    }
    wsc_reading_close(&back);
}

/* The kernel gets the shape as any receiver of our STEP would, so one mapping serves all formats.
 */
static bool convert(wsc_model *model, wsc_build_format format, wsc_named_file *named,
                    wsc_fault *fault) {
    wsc_buffer *file = &named->contents;
    wsc_buffer step = *file;
    *file = (wsc_buffer){.maximum = step.maximum};
    wsc_reading reading = {0};
    const bool written =
        wsc_read_written(&reading, named->name, &step, fault) &&
        (format == WSC_BUILD_IGES ? wsc_kernel_write_iges(reading.kernel, file, fault)
                                  : wsc_kernel_write_brep(reading.kernel, file, fault));
    if (written && format == WSC_BUILD_IGES) {
        read_back(&reading, named);
    }
    for (size_t i = 0; i < reading.model.warning_count; i++) {
        const wsc_warning *warning = &reading.model.warnings[i];
        const size_t before = model->warning_count;
        wsc_warn(model, warning->code, (wsc_place){warning->place.entity, 0}, "%s",
                 warning->message);
        if (model->warning_count > before) {
            model->warnings[before].count = warning->count;
        }
    }
    wsc_reading_close(&reading);
    wsc_buffer_free(&step);
    return written;
}

bool wsc_write_file_as(wsc_model *model, const char *stem, wsc_file_form form, wsc_named_file *file,
                       wsc_fault *fault) {
    static const char *const extensions[] = {
        [WSC_BUILD_STEP] = "stp", [WSC_BUILD_IGES] = "igs", [WSC_BUILD_BREP] = "brep"};
    *file = (wsc_named_file){wsc_safe_file_name(model, stem ? stem : "", extensions[form.format]),
                             {.maximum = WSC_MAX_FILE_SIZE}};
    return wsc_step_write_as(model, file->name, form.dialect, &file->contents, fault) &&
           (form.format == WSC_BUILD_STEP || convert(model, form.format, file, fault));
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
