/* Patterson's nested rules of 1, 3, 7 and 15 nodes, which are exact to degree 1, 5, 11 and 23. Each
 * uses the values of those before it, and their differences give the error. */
#include "adaptor/geometry/quadrature.h"

#include "adaptor/geometry/vector.h"

enum {
    NODE_COUNT = 15,
    DEEPEST = 14
};

/* The middle, then pairs at plus and minus these, in the order in which the rules add them. */
static const double nodes[] = {0,
                               0.774596669241483377,
                               0.434243749346802558,
                               0.960491268708020283,
                               0.223386686428966882,
                               0.621102946737226403,
                               0.888459232872256999,
                               0.993831963212755022};
static const double weights_of_1[] = {2};
static const double weights_of_3[] = {8.0 / 9, 5.0 / 9};
static const double weights_of_7[] = {0.450916538658474142, 0.268488089868333441,
                                      0.401397414775962223, 0.104656226026467265};
static const double weights_of_15[] = {
    0.225510499798206687, 0.134415255243784220, 0.200628529376989021, 0.051603282997079740,
    0.219156858401587496, 0.171511909136391381, 0.092927195315124538, 0.017001719629940260};

static inline wsc_integrals apply_rule(const wsc_integrals *values, const double *weights,
                                       size_t pairs) {
    wsc_integrals sum;
    for (int k = 0; k < WSC_INTEGRANDS; k++) {
        sum.of[k] = weights[0] * values[0].of[k];
        for (size_t i = 1; i <= pairs; i++) {
            sum.of[k] += weights[i] * (values[2 * i - 1].of[k] + values[2 * i].of[k]);
        }
    }
    return sum;
}

static double difference(const wsc_integrals *a, const wsc_integrals *b) {
    double even = 0;
    double odd = 0;
    for (int k = 0; k < WSC_INTEGRANDS; k += 2) {
        even = wsc_max(even, fabs(a->of[k] - b->of[k]));
        odd = wsc_max(odd, fabs(a->of[k + 1] - b->of[k + 1]));
    }
    return wsc_max(even, odd);
}

/* Takes the rules to gain as much in the next step as in the last. They do at a kink, and gain far
 * more on a smooth function. */
static double error_after(double earlier_change, double change) {
    return 2 * change < earlier_change ? 2 * change * change / earlier_change : change;
}

static void integrate(wsc_quadrature *self, double from, double to, int depth, wsc_integrals *sum) {
    const double half = (to - from) / 2;
    double at[NODE_COUNT] = {from + half};
    for (size_t i = 1; 2 * i < NODE_COUNT; i++) {
        at[2 * i - 1] = at[0] - half * nodes[i];
        at[2 * i] = at[0] + half * nodes[i];
    }
    wsc_integrals values[NODE_COUNT];
    self->evaluate(self->context, at, 7, values);
    *self->budget -= 7;
    double magnitude = 0;
    for (size_t i = 0; i < 7; i++) {
        magnitude += weights_of_7[(i + 1) / 2] * fabs(values[i].of[0]);
    }
    const double allowed = wsc_max(self->relative * magnitude, self->absolute / fabs(half));
    const wsc_integrals of_1 = apply_rule(values, weights_of_1, 0);
    const wsc_integrals of_3 = apply_rule(values, weights_of_3, 1);
    wsc_integrals best = apply_rule(values, weights_of_7, 3);
    const double change = difference(&of_3, &best);
    double error = error_after(difference(&of_1, &of_3), change);
    if (error > allowed && *self->budget > 0) {
        self->evaluate(self->context, at + 7, NODE_COUNT - 7, values + 7);
        *self->budget -= NODE_COUNT - 7;
        const wsc_integrals of_7 = best;
        best = apply_rule(values, weights_of_15, 7);
        error = error_after(change, difference(&of_7, &best));
    }
    if (error > allowed && *self->budget > 0 && depth < DEEPEST) {
        integrate(self, from, at[0], depth + 1, sum);
        integrate(self, at[0], to, depth + 1, sum);
        return;
    }
    self->error += error > allowed ? error * fabs(half) : 0;
    wsc_add_integrals(sum, &best, half);
}

void wsc_integrate(wsc_quadrature *quadrature, double from, double to, wsc_integrals *sum) {
    if (from != to) {
        integrate(quadrature, from, to, 0, sum);
    }
}
