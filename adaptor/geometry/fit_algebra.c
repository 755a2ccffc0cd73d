#include "adaptor/geometry/fit_algebra.h"

#include "adaptor/geometry/tolerance.h"

enum {
    MOST_SWEEPS = 12
};

/* The products are symmetric, so only those on and above the diagonal are kept. */
void wsc_add_equation(wsc_least_squares *system, const double *row, double value) {
    for (size_t i = 0; i < system->count; i++) {
        system->sums[i] += row[i] * value;
        for (size_t k = i; k < system->count; k++) {
            system->products[i][k] += row[i] * row[k];
        }
    }
}

/* Gaussian elimination, which needs no pivoting on a positive definite matrix. */
bool wsc_solve_least_squares(wsc_least_squares system, double damping, double *unknowns) {
    for (size_t i = 0; i < system.count; i++) {
        double *pivot_row = system.products[i];
        pivot_row[i] += damping;
        if (!(fabs(pivot_row[i]) > WSC_SQUARE_NOISE)) {
            return false;
        }
        for (size_t below = i + 1; below < system.count; below++) {
            const double factor = pivot_row[below] / pivot_row[i];
            system.sums[below] -= factor * system.sums[i];
            for (size_t k = below; k < system.count; k++) {
                system.products[below][k] -= factor * pivot_row[k];
            }
        }
    }
    for (size_t i = system.count; i-- > 0;) {
        double rest = system.sums[i];
        for (size_t k = i + 1; k < system.count; k++) {
            rest -= system.products[i][k] * unknowns[k];
        }
        unknowns[i] = rest / system.products[i][i];
    }
    return true;
}

void wsc_add_outer_product(wsc_matrix3 *matrix, wsc_vec3 column, wsc_vec3 row) {
    matrix->rows[0] = vec3_along(matrix->rows[0], row, column.x);
    matrix->rows[1] = vec3_along(matrix->rows[1], row, column.y);
    matrix->rows[2] = vec3_along(matrix->rows[2], row, column.z);
}

static void rotate_rows(wsc_matrix3 *matrix, size_t p, size_t q, double cosine, double sine) {
    const wsc_vec3 first = matrix->rows[p];
    matrix->rows[p] = vec3_combine(first, cosine, matrix->rows[q], -sine);
    matrix->rows[q] = vec3_combine(first, sine, matrix->rows[q], cosine);
}

/* Jacobi's method. Row i of `matrix` stays the given matrix times axis i. */
wsc_matrix3 wsc_principal_axes(wsc_matrix3 matrix) {
    wsc_matrix3 axes = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (size_t step = 0, settled = 0; step < (size_t)3 * MOST_SWEEPS && settled < 3; step++) {
        const size_t p = step % 3;
        const size_t q = (p + 1) % 3;
        const double coupling = vec3_dot(matrix.rows[p], axes.rows[q]);
        const double lead =
            vec3_dot(matrix.rows[q], axes.rows[q]) - vec3_dot(matrix.rows[p], axes.rows[p]);
        const double angle = coupling == 0 ? 0 : atan(2 * coupling / lead) / 2;
        settled = fabs(angle) < WSC_ANGLE_NOISE ? settled + 1 : 0;
        rotate_rows(&matrix, p, q, cos(angle), sin(angle));
        rotate_rows(&axes, p, q, cos(angle), sin(angle));
    }
    for (size_t step = 0; step < 3; step++) {
        const size_t p = step % 2;
        if (vec3_dot(matrix.rows[p], axes.rows[p]) >
            vec3_dot(matrix.rows[p + 1], axes.rows[p + 1])) {
            rotate_rows(&matrix, p, p + 1, 0, 1);
            rotate_rows(&axes, p, p + 1, 0, 1);
        }
    }
    return axes;
}
