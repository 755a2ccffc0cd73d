#include <png.h>

#include "adaptor/formats/mesh/writers.h"
#include "adaptor/mesh/picture/picture.h"

bool wsc_write_png(wsc_scene *scene, const wsc_picture_plan *plan, wsc_buffer *file,
                   wsc_fault *fault) {
    const uint8_t *pixels = wsc_render(scene, plan, fault);
    if (!pixels) {
        return false;
    }
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = plan->width,
                       .height = plan->height,
                       .format = plan->is_transparent ? PNG_FORMAT_RGBA : PNG_FORMAT_RGB,
                       .flags = PNG_IMAGE_FLAG_FAST};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    char *bytes = wsc_arena_alloc(&scene->arena, size, 1);
    if (!png_image_write_to_memory(&image, bytes, &size, 0, pixels, 0, NULL)) {
        return wsc_fail(fault, WSC_FAULT_INTERNAL, "The picture could not be encoded: %s.",
                        image.message);
    }
    wsc_buffer_append(file, bytes, size);
    return true;
}
