/* Renders a scene, shaded and with its edges, without a GPU. */
#ifndef WSC_PICTURE_PICTURE_H
#define WSC_PICTURE_PICTURE_H

#include "adaptor/mesh/picture/scene.h"

/* Rows from the top, in the scene's arena: RGBA if the plan's background is transparent, else RGB.
 * Curves are drawn only in a scene without faces. NULL after a fault. */
const uint8_t *wsc_render(wsc_scene *scene, const wsc_picture_plan *plan, wsc_fault *fault);

#endif
