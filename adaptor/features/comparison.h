/* Compares features by their parameters. */
#ifndef WSC_FEATURES_COMPARISON_H
#define WSC_FEATURES_COMPARISON_H

#include "adaptor/model/features.h"

/* Whether the two differ in no more than their place and their outlines. */
bool wsc_have_same_sizes(const wsc_feature *a, const wsc_feature *b, double tolerance);

/* Whether they would be built the same. Their members are not compared. */
bool wsc_are_same_features(const wsc_feature *a, const wsc_feature *b);

#endif
