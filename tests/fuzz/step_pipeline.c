#include "tests/fuzz/step_pipeline.h"

#include "adaptor/formats/step/extract/hand_over.h"
#include "adaptor/formats/step/read/step.h"
#include "adaptor/formats/xml/write/part_writer.h"
#include "adaptor/measure/properties.h"
#include "adaptor/mesh/tessellation.h"

static bool look_up_shapes(void *context, const wsc_shape_extract *extract, wsc_fault *fault) {
    (void)context;
    (void)fault;
    for (size_t i = 0; i < extract->shape_count; i++) {
        extract->look_up(extract->context, extract->shapes[i].item);
    }
    return true;
}

bool run_step_pipeline(const char *bytes, size_t size, bool computes, wsc_buffer *xml,
                       wsc_fault *fault) {
    wsc_model model = {.source = {.file_name = "part.stp", .reader = WSC_READER_DIRECT}};
    wsc_intake *intake = wsc_intake_open(model.source.file_name, bytes, size, NULL, &model, fault);
    wsc_step *step = intake ? wsc_step_open(intake, &model, fault) : NULL;
    const bool mapped = step && wsc_step_map_shapes(step, fault);
    if (mapped) {
        wsc_step_read_aspects(step, true, true);
    }
    if (mapped && computes) {
        wsc_tessellate_model(&model, (wsc_mesh_plan){.fineness = WSC_MESH_COARSE}, NULL);
    }
    const bool done =
        mapped && (!computes || wsc_measure_model(&model, NULL, fault)) &&
        wsc_step_hand_over(step, false, look_up_shapes, NULL, fault) &&
        wsc_xml_write_part(&model, (wsc_xml_sections){.shape = true}, wsc_buffer_sink(xml));
    wsc_step_close(step);
    if (intake) {
        wsc_intake_close(intake);
    }
    wsc_model_free(&model);
    return done;
}
