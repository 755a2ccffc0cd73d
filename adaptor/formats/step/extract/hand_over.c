#include "adaptor/formats/step/extract/hand_over.h"

#include "adaptor/formats/step/extract/extract.h"

bool wsc_step_hand_over(wsc_step *step, bool add_to_parts, wsc_extract_reader read, void *context,
                        wsc_fault *fault) {
    bool handed = true;
    for (size_t i = 0; handed && i < wsc_step_file_count(step); i++) {
        step_reader *reader = wsc_step_reader_of(step, i);
        wsc_buffer text = {.maximum = WSC_MAX_FILE_SIZE};
        wsc_shape_extract extract = {0};
        handed = reader->shape_count == 0 ||
                 ((!add_to_parts || step_add_shapes(reader, true, fault)) &&
                  step_extract_shapes(reader, add_to_parts, &text, &extract, fault) &&
                  (extract.shape_count == 0 || read(context, &extract, fault)));
        wsc_buffer_free(&text);
    }
    return handed;
}
