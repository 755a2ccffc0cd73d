/* Compares features by their parameters. */
#ifndef WSC_FEATURES_COMPARISON_H
#define WSC_FEATURES_COMPARISON_H

#include "adaptor/model/features.h"

/* Whether the features differ at most in their placements and outlines. */
bool wsc_have_same_sizes(const wsc_feature *a, const wsc_feature *b, double tolerance);

/* Whether the features would build the same shape. Members are not compared. */
bool wsc_are_same_features(const wsc_feature *a, const wsc_feature *b);

#endif
