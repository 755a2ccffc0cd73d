#include "adaptor/formats/step/read/tolerances/tolerances.h"

#include "adaptor/formats/step/read/tolerances/sections.h"

static void warn_if_only_graphical(p21_file *file) {
    const p21_instances callouts = p21_all(file, P21_DRAUGHTING_CALLOUT);
    const p21_instances drawn =
        callouts.count > 0 ? callouts : p21_all(file, P21_ANNOTATION_OCCURRENCE);
    const size_t semantic = p21_all(file, P21_DIMENSIONAL_SIZE).count +
                            p21_all(file, P21_DIMENSIONAL_LOCATION).count +
                            p21_all(file, P21_GEOMETRIC_TOLERANCE).count;
    if (drawn.count > 0 && semantic == 0) {
        wsc_warn(file->model, WSC_WARNING_PMI_ONLY_GRAPHICAL, p21_place(file, drawn.items[0]),
                 "The file's PMI is only graphical: its annotations are drawn lines and text, with "
                 "no dimension or tolerance as data. Export AP242 with semantic PMI to get those.");
    }
}

void step_read_tolerances(step_aspects *aspects) {
    step_read_datums(aspects);
    step_read_dimensions(aspects);
    step_read_parameter_tolerances(aspects);
    step_read_geometric_tolerances(aspects);
    step_read_annotations(aspects);
    warn_if_only_graphical(&aspects->reader->file);
}
