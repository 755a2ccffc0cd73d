/* The small linear algebra that fitting needs. */
#ifndef WSC_GEOMETRY_FIT_ALGEBRA_H
#define WSC_GEOMETRY_FIT_ALGEBRA_H

#include "adaptor/geometry/vector.h"

enum {
    WSC_MOST_UNKNOWNS = 8
};

/* The normal equations of a linear least-squares problem. Start with only `count` set. */
typedef struct {
    size_t count; /* of the unknowns */
    double products[WSC_MOST_UNKNOWNS][WSC_MOST_UNKNOWNS], sums[WSC_MOST_UNKNOWNS];
} wsc_least_squares;

/* Asks that the row's dot product with the unknowns be the value. */
void wsc_add_equation(wsc_least_squares *system, const double *row, double value);

/* `damping` is added to the diagonal. False if the equations do not fix the unknowns. */
bool wsc_solve_least_squares(wsc_least_squares system, double damping, double *unknowns);

typedef struct {
    wsc_vec3 rows[3];
} wsc_matrix3;

/* Adds the outer product of the column and the row. */
void wsc_add_outer_product(wsc_matrix3 *matrix, wsc_vec3 column, wsc_vec3 row);

/* The unit eigenvectors of a symmetric matrix, that of the least eigenvalue first. */
wsc_matrix3 wsc_principal_axes(wsc_matrix3 matrix);

#endif
