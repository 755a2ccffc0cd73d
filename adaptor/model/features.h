/* The procedural model, as xsd/features.xsd describes it. Reading, restoring and building share it.
 * An optional pointer is NULL where the value is absent. */
#ifndef WSC_MODEL_FEATURES_H
#define WSC_MODEL_FEATURES_H

#include "adaptor/model/feature_kinds.h"
#include "adaptor/model/properties.h"
#include "adaptor/model/tolerances.h"
#include "adaptor/model/topology.h"
#include "base/arena.h"

typedef enum {
    WSC_QUANTITY_LENGTH,
    WSC_QUANTITY_ANGLE,
    WSC_QUANTITY_COUNT,
    WSC_QUANTITY_NUMBER,
    WSC_QUANTITY_TEXT,
    WSC_QUANTITY_DIRECTION,
    WSC_QUANTITY_POINT
} wsc_quantity;

/* The schema types that hold parameters, spelt as there. */
typedef enum {
    WSC_HOLDER_BaseShape,
    WSC_HOLDER_Feature,
    WSC_HOLDER_FeatureProfile,
    WSC_HOLDER_FeaturePath,
    WSC_HOLDER_EndCondition,
    WSC_HOLDER_Taper,
    WSC_HOLDER_HoleStep,
    WSC_HOLDER_BlendedEdge,
    WSC_HOLDER_PatternInstance
} wsc_holder;

typedef struct {
    const char *name; /* the XML element if `typed`; else the name in the file */
    bool typed;
    wsc_quantity quantity;
    double value;
    wsc_vec3 vector;
    const char *text;
    const wsc_measure *written, *lower_bound, *upper_bound;
    const char *fit;              /* such as "H7" */
    bool is_bounded_by_dimension; /* the bounds come from a Dimension, which writes them */
} wsc_parameter;

/* Where a component's placement lies on it; or which end of the feature a bottom or a top is at. */
typedef enum {
    WSC_AT_DEFAULT,
    WSC_AT_START,
    WSC_AT_MIDDLE,
    WSC_AT_END,
    WSC_AT_TOP,
    WSC_AT_COUNT
} wsc_anchor;

/* A profile, a path, an end condition and so on; or the kind and parameters of the feature
 * itself. */
typedef struct {
    wsc_holder holder;
    wsc_kind kind;
    wsc_anchor at;
    const wsc_placement *placement; /* in the part's coordinates */
    wsc_parameter *parameters;
    size_t parameter_count;
    wsc_curve **outline;
    size_t outline_count;
    bool outline_in_part;   /* if not, the outline is in the coordinates of the placement */
    const char *other_kind; /* the text of WSC_KIND_OTHER */
} wsc_component;

/* The components that a feature has at most one of. */
typedef enum {
    WSC_ROLE_PROFILE,
    WSC_ROLE_PATH,
    WSC_ROLE_BOTTOM,
    WSC_ROLE_TOP,
    WSC_ROLE_START,
    WSC_ROLE_END,
    WSC_ROLE_TAPER,
    WSC_ROLE_COUNT
} wsc_role;

/* The components that a feature can have many of. */
typedef enum {
    WSC_SERIES_STEPS,
    WSC_SERIES_EDGES,
    WSC_SERIES_INSTANCES,
    WSC_SERIES_COUNT
} wsc_series;

typedef struct {
    const char *element;
    const char *item_element; /* of a series */
    wsc_holder holder;
} wsc_component_form;

extern const wsc_component_form wsc_role_forms[WSC_ROLE_COUNT];
extern const wsc_component_form wsc_series_forms[WSC_SERIES_COUNT];
extern const char *const wsc_anchor_names[WSC_AT_COUNT];

typedef struct {
    wsc_component *items;
    size_t count;
} wsc_components;

typedef struct {
    wsc_solid **solids;
    size_t solid_count;
    wsc_properties properties;
    bool has_machined_area, has_net_volume;
    double machined_area, net_volume;
} wsc_restored;

/* A feature or a base shape. */
typedef struct wsc_feature {
    wsc_entity entity;
    wsc_origin source; /* gives the ids of its restored solid */
    size_t line;
    wsc_component own;
    wsc_feature_form form;
    const char *other_form; /* the text of WSC_FORM_OTHER */
    wsc_boolean_operation operation;
    bool recognized, suppressed;
    const struct wsc_feature *paired_with;
    wsc_component *components[WSC_ROLE_COUNT];
    wsc_components series[WSC_SERIES_COUNT];
    const wsc_placement *limit;
    struct wsc_feature **members;
    size_t member_count;
    wsc_solid *body;
    wsc_targets faces;
    const wsc_restored *restored;
} wsc_feature;

typedef struct {
    wsc_feature *base;
    wsc_feature **features; /* in the order that builds the part */
    size_t feature_count;
    wsc_targets unclaimed; /* faces that are in no feature and not the stock's */
} wsc_procedure;

/* The schema's parameter of that name, with no value yet; NULL if the holder has none. */
const wsc_parameter *wsc_parameter_form(wsc_holder holder, const char *name);

/* These see typed parameters only. A NULL component has no parameter, kind or trait. */
const wsc_parameter *wsc_parameter_of(const wsc_component *component, const char *name);
double wsc_value_of(const wsc_component *component, const char *name, double if_absent);
bool wsc_is_kind(const wsc_component *component, wsc_kind kind);
bool wsc_has_trait(const wsc_component *component, wsc_trait trait);
bool wsc_have_same_kind(const wsc_component *a, const wsc_component *b); /* neither is NULL */

/* Adds the value as the typed parameter `name`. If the schema has no such parameter of this
 * quantity, or the component has it already, the value is added untyped under `value.name`, or
 * dropped if that is NULL. */
void wsc_add_parameter(wsc_arena *arena, wsc_component *component, const char *name,
                       wsc_parameter value);

/* For typed parameters that are computed. */
void wsc_set_value(wsc_arena *arena, wsc_component *component, const char *name, double value);
void wsc_set_vector(wsc_arena *arena, wsc_component *component, const char *name, wsc_vec3 vector);
void wsc_set_placement(wsc_arena *arena, wsc_component *component, wsc_placement placement);

/* Removes a typed parameter into `taken`. False if the component lacks it. */
bool wsc_take_parameter(wsc_component *component, const char *name, wsc_parameter *taken);

wsc_component *wsc_add_component(wsc_arena *arena, wsc_feature *feature, wsc_role role,
                                 wsc_kind kind);

/* The pointer is valid until the series is extended again. */
wsc_component *wsc_extend_series(wsc_arena *arena, wsc_feature *feature, wsc_series series,
                                 wsc_kind kind);

/* For readers and writers. NULL stands for no kind or form. An unknown text is kept, not copied. */
void wsc_set_kind_text(wsc_component *component, const char *text);
const char *wsc_kind_text(const wsc_component *component);
void wsc_set_form_text(wsc_feature *feature, const char *text);
const char *wsc_form_text(const wsc_feature *feature);

/* A chamfer, an edge round or a fillet. */
bool wsc_is_transition(const wsc_feature *feature);
bool wsc_is_pattern(const wsc_feature *feature);
bool wsc_is_hole(const wsc_feature *feature);
bool wsc_is_listed_pattern(const wsc_feature *feature);

/* Suppresses the members of a suppressed group. The features that a pattern repeats stay: they are
 * its first instance. */
void wsc_suppress_members(const wsc_feature *group);

#endif
