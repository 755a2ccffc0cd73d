/* The kinds and forms of features, and their texts in a file or a document. */
#ifndef WSC_MODEL_FEATURE_KINDS_H
#define WSC_MODEL_FEATURE_KINDS_H

#include <stdbool.h>

/* What several kinds have in common. */
typedef enum {
    WSC_TRAIT_MODELLED = 1U << 0U, /* a feature with typed parameters */
    WSC_TRAIT_HOLE = 1U << 1U,
    WSC_TRAIT_PATTERN = 1U << 2U,
    WSC_TRAIT_TRANSITION = 1U << 3U,       /* a chamfer, an edge round or a fillet */
    WSC_TRAIT_COMPOUND = 1U << 4U,         /* can consist of member features */
    WSC_TRAIT_TURNED = 1U << 5U,           /* is revolved about the feature's axis */
    WSC_TRAIT_APPLIED = 1U << 6U,          /* lies on faces that other features make */
    WSC_TRAIT_KNURL = 1U << 7U,            /* is not modelled, but does not stop a replay */
    WSC_TRAIT_NEEDS_PROFILE = 1U << 8U,    /* has no default for its Profile */
    WSC_TRAIT_EXPLICIT_VOLUME = 1U << 9U,  /* has a Body or Faces in place of sizes */
    WSC_TRAIT_OPERAND = 1U << 10U,         /* joins the part by a Boolean operation of its choice */
    WSC_TRAIT_HISTORY_ONLY = 1U << 11U,    /* has no entity in AP224 */
    WSC_TRAIT_CATALOGUED = 1U << 12U,      /* can be an externally defined feature in AP224 */
    WSC_TRAIT_PRIMITIVE_STOCK = 1U << 13U, /* a base shape that is made from parameters */
    WSC_TRAIT_U_PROFILE = 1U << 14U,
    WSC_TRAIT_SLOT_PROFILE = 1U << 15U /* an open profile with a floor, a Width and a Depth */
} wsc_trait;

typedef enum {
    WSC_KIND_NONE,
    WSC_KIND_OTHER, /* not in the table; the component keeps the text */
#define KIND(name, text, traits) WSC_KIND_##name,
#include "adaptor/model/feature_kinds.def"
#undef KIND
    WSC_KIND_COUNT
} wsc_kind;

/* The variety of a feature within its kind. */
typedef enum {
    WSC_FORM_NONE,
    WSC_FORM_OTHER, /* none of the following; the feature keeps the text */
    WSC_FORM_COUNTERBORE,
    WSC_FORM_COUNTERDRILL,
    WSC_FORM_COUNTERSUNK,
    WSC_FORM_SPOTFACE,
    WSC_FORM_GROOVE,
    WSC_FORM_OPEN,     /* a pocket that lacks a wall */
    WSC_FORM_LISTED,   /* a pattern whose members are all its instances */
    WSC_FORM_PARALLEL, /* a circular pattern whose copies are not rotated */
    WSC_FORM_COUNT
} wsc_feature_form;

/* How a feature of a construction history joins the solid before it. */
typedef enum {
    WSC_BOOLEAN_NONE,
    WSC_BOOLEAN_ADD,
    WSC_BOOLEAN_REMOVE,
    WSC_BOOLEAN_INTERSECT,
    WSC_BOOLEAN_COUNT
} wsc_boolean_operation;

/* NULL for NONE and OTHER. */
extern const char *const wsc_kind_names[WSC_KIND_COUNT];
extern const char *const wsc_form_names[WSC_FORM_COUNT];
extern const char *const wsc_boolean_names[WSC_BOOLEAN_COUNT];

/* NONE for NULL, and OTHER for an unknown text. */
wsc_kind wsc_kind_named(const char *text);
wsc_feature_form wsc_form_named(const char *text);

bool wsc_kind_has(wsc_kind kind, wsc_trait trait);

/* False for the text of a kind whose features have no typed parameters. */
bool wsc_is_modelled_kind(const char *kind);

#endif
