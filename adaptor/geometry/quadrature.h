/* Adaptive integration of several functions of one variable at once. */
#ifndef WSC_GEOMETRY_QUADRATURE_H
#define WSC_GEOMETRY_QUADRATURE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    WSC_INTEGRANDS = 14 /* as many as mass properties take */
};

typedef struct {
    double of[WSC_INTEGRANDS];
} wsc_integrals;

static inline void wsc_add_integrals(wsc_integrals *sum, const wsc_integrals *more, double factor) {
    for (int i = 0; i < WSC_INTEGRANDS; i++) {
        sum->of[i] += factor * more->of[i];
    }
}

/* Gauss's rule of two nodes is exact for a cubic. Its nodes are this fraction of the interval from
 * the middle, and weigh half each. */
#define WSC_GAUSS_NODE 0.28867513459481288

typedef struct {
    /* Sets all values at `count` parameters. The first function should be the largest. */
    void (*evaluate)(void *context, const double *at, size_t count, wsc_integrals *values);
    void *context;
    /* A piece is done when its error is below either: a fraction of the integral of the first
     * function's magnitude, or an amount. */
    double relative, absolute;
    int64_t *budget; /* evaluations left; past it no piece is refined */
    double error;    /* grows by the estimate of each piece that missed the aim */
} wsc_quadrature;

/* Adds the integrals from `from` to `to`, which may be the less. No function is evaluated at an
 * end, so it may jump there. */
void wsc_integrate(wsc_quadrature *quadrature, double from, double to, wsc_integrals *sum);

#endif
