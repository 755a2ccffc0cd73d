#include "adaptor/model/tolerances.h"

#include <string.h>

bool wsc_is_angle_unit(const char *unit) {
    static const char *const angles[] = {"deg", "rad", "gon", "minute", "second"};
    bool any = false;
    for (size_t i = 0; unit && i < sizeof angles / sizeof *angles; i++) {
        any |= strcasestr(unit, angles[i]) != NULL;
    }
    return any;
}

/* A kind has the word of each family that it is in: angular_location, total_runout. */
static bool is_of_family(const char *kind, const char *family) {
    return strstr(kind, family) != NULL;
}

bool wsc_is_angular_dimension(const wsc_dimension *dimension) {
    return is_of_family(dimension->kind, "angular");
}

bool wsc_is_location_dimension(const wsc_dimension *dimension) {
    return is_of_family(dimension->kind, "location");
}

bool wsc_is_runout_tolerance(const wsc_geometric_tolerance *tolerance) {
    return is_of_family(tolerance->kind, "runout");
}
