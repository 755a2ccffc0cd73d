/* Dimensions, datums and geometric tolerances, as xsd/tolerances.xsd describes them. Optional texts
 * and measures are NULL where the file has none. */
#ifndef WSC_MODEL_TOLERANCES_H
#define WSC_MODEL_TOLERANCES_H

#include <stddef.h>

#include "adaptor/model/topology.h"

typedef struct {
    double value; /* millimetres or radians */
    double written;
    const char *unit;
    int decimals; /* -1 if the file does not say */
} wsc_measure;

bool wsc_is_angle_unit(const char *unit);

typedef struct {
    const char *name;
    const wsc_measure *size;
} wsc_modifier;

typedef struct {
    wsc_modifier *items;
    size_t count;
} wsc_modifiers;

/* In the order in which AppliesTo lists them. */
typedef enum {
    WSC_TARGET_FACE,
    WSC_TARGET_EDGE,
    WSC_TARGET_VERTEX,
    WSC_TARGET_ITEM,
    WSC_TARGET_FEATURE,
    WSC_TARGET_OTHER /* only ever named by its id */
} wsc_target_kind;

typedef struct {
    wsc_target_kind kind;
    const char *id;
    uint32_t index;       /* the entity's, unless it is WSC_TARGET_OTHER */
    const wsc_face *face; /* of WSC_TARGET_FACE */
} wsc_target;

typedef struct {
    wsc_target *items;
    size_t count;
} wsc_targets;

/* A datum feature, or with a label a datum target. */
typedef struct {
    const char *id, *name, *label, *form;
    const wsc_placement *placement;
    const wsc_measure *length, *width, *diameter;
    wsc_targets targets;
} wsc_datum_basis;

typedef struct {
    const char *id, *label;
    const char **feature_ids, **target_ids;
    size_t feature_count, target_count;
    wsc_targets targets;
} wsc_datum;

typedef struct {
    const char *form_variance, *zone_variance, *grade, *source;
} wsc_fit;

typedef struct {
    const char *id, *kind, *name, *angle_selection;
    const wsc_measure *nominal, *lower_bound, *upper_bound, *lower_limit, *upper_limit;
    const wsc_fit *fit;
    wsc_modifiers modifiers;
    bool has_ends;
    wsc_targets targets, from, to;
} wsc_dimension;

bool wsc_is_angular_dimension(const wsc_dimension *dimension);
/* Between two features, as against the size of one. */
bool wsc_is_location_dimension(const wsc_dimension *dimension);

typedef struct {
    const char *datum_id, *label;
    wsc_modifiers modifiers;
} wsc_datum_use;

typedef struct {
    wsc_datum_use *uses; /* at least one */
    size_t use_count;
    wsc_modifiers modifiers;
} wsc_compartment;

typedef struct {
    const char *id, *kind, *name, *zone_form, *unit_area_type, *refines;
    const wsc_measure *magnitude, *maximum_upper_tolerance, *unequal_disposition;
    const wsc_measure *projected_length, *projected_offset, *runout_angle;
    const wsc_measure *unit_size, *second_unit_size;
    wsc_modifiers modifiers;
    wsc_compartment *compartments;
    size_t compartment_count;
    wsc_targets targets;
} wsc_geometric_tolerance;

bool wsc_is_runout_tolerance(const wsc_geometric_tolerance *tolerance);

typedef struct {
    const char *name;
    const wsc_measure *measure;
} wsc_named_measure;

typedef struct {
    const char *id, *name;
    const char **lines;
    size_t line_count;
    wsc_named_measure *parameters;
    size_t parameter_count;
    wsc_targets targets;
} wsc_annotation;

typedef struct {
    wsc_datum_basis *datum_features, *datum_targets;
    wsc_datum *datums;
    wsc_dimension *dimensions, *parameters;
    wsc_geometric_tolerance *geometric;
    wsc_annotation *finishes, *notes;
    size_t datum_feature_count, datum_target_count, datum_count, dimension_count, parameter_count,
        geometric_count, finish_count, note_count;
} wsc_tolerances;

#endif
