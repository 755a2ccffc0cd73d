#include "adaptor/geometry/geometry.h"

const char *wsc_spline_basis_flaw(const wsc_spline_basis *basis) {
    if (basis->degree < 1) {
        return "its degree is below 1";
    }
    if (basis->point_count <= (size_t)basis->degree) {
        return "it has too few control points for its degree";
    }
    size_t sum = 0;
    for (size_t i = 0; i < basis->knot_count; i++) {
        if (basis->multiplicities[i] < 1) {
            return "a knot's multiplicity is below 1";
        }
        if (i > 0 && basis->knots[i] < basis->knots[i - 1]) {
            return "its knots are not in rising order";
        }
        sum += (size_t)basis->multiplicities[i];
    }
    if (sum != basis->point_count + (size_t)basis->degree + 1) {
        return "its knot multiplicities do not add up to control points + degree + 1";
    }
    if (basis->knots[0] == basis->knots[basis->knot_count - 1]) {
        return "its knots are all the same";
    }
    return NULL;
}
