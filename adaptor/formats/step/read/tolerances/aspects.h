/* Resolves a shape aspect to its geometry, its features and its part. */
#ifndef WSC_STEP_READ_TOLERANCES_ASPECTS_H
#define WSC_STEP_READ_TOLERANCES_ASPECTS_H

#include "adaptor/formats/step/read/product/assembly.h"
#include "adaptor/formats/step/read/tolerances/entities.h"

typedef struct {
    step_reader *reader;
    const step_part *root; /* of the file */
    step_entities entities;
    uint32_t *visits; /* by instance: the search that last met it; NULL until the first */
    uint32_t search;
    wsc_feature **features; /* by instance; NULL until the first is read */
} step_aspects;

/* NULL unless the instance has been read as a feature. */
wsc_feature *step_feature_at(const step_aspects *aspects, p21_instance instance);
bool step_is_hole_occurrence(const p21_file *file, p21_instance instance);

/* Whether it is the whole shape of a product, rather than an aspect or a feature's shape. */
bool step_is_product_shape(p21_file *file, p21_instance subject);

/* The part of an aspect, a dimension, a shape or a product definition; else the file's root. */
wsc_part *step_part_of(step_aspects *aspects, p21_instance subject);
wsc_tolerances *step_tolerances_of(step_aspects *aspects, p21_instance subject);

/* The geometry and the features of an aspect, of a dimension or of a whole shape, each once. */
wsc_targets step_targets_of(step_aspects *aspects, p21_instance subject);
wsc_targets step_faces_of(step_aspects *aspects, p21_instance subject);

/* The targets, with a warning about `id` if there are none. */
wsc_targets step_require_targets(step_aspects *aspects, p21_instance subject, p21_instance owner,
                                 const char *id);

/* Reports a problem with what was read for `id`, which is returned all the same. */
void step_warn_if_incomplete(step_aspects *aspects, const char *id);

/* The aspects of a type at the other end of the aspect's relationships. */
p21_instances step_related_aspects(p21_file *file, p21_instance aspect, p21_type type);

#endif
