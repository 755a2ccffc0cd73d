/* The chains that tie products, their shapes and their representations together. */
#ifndef WSC_STEP_READ_PRODUCT_LINKS_H
#define WSC_STEP_READ_PRODUCT_LINKS_H

#include "adaptor/formats/step/read/context/reader.h"

/* The PRODUCT_DEFINITION_SHAPEs of a product definition or of a usage. */
p21_instances step_shapes_of(p21_file *file, p21_instance definition);

/* The representations of the shape of a product definition, a usage or a shape aspect. */
p21_instances step_shape_representations_of(p21_file *file, p21_instance definition);

/* The representations that a property has, or that any property of the subject has. */
p21_instances step_representations_in(p21_file *file, p21_instance property);
p21_instances step_representations_of(p21_file *file, p21_instance subject);

/* The product definition whose shape the representation is, or 0. */
p21_instance step_owner_of(p21_file *file, p21_instance representation);

/* The usages that make up an assembly. */
p21_instances step_components_of(p21_file *file, p21_instance definition);
bool step_is_component(p21_file *file, p21_instance definition);

bool step_holds_item(p21_file *file, p21_instance representation, p21_instance item);

/* A relationship between shape aspects, as seen from one end. */
typedef struct {
    p21_instance link, other;
    bool is_related; /* `other` is the related aspect, not the relating one */
    const char *name, *description;
} step_link;

typedef struct {
    step_link *items;
    size_t count;
} step_links;

/* The relationships of an aspect; `within` adds those of the aspects of a feature's own shape.
 * Dimensional locations are left out. */
step_links step_links_of(p21_file *file, p21_instance aspect);
step_links step_links_within(p21_file *file, p21_instance feature);

/* Whether the product has a stock or a feature. */
bool step_is_machined(p21_file *file, p21_instance definition);

/* These hold shapes that are no material of a part: the product that it is machined from, and an
 * aspect that is the volume of a feature. */
bool step_is_stock(p21_file *file, p21_instance definition);
bool step_is_feature_volume(p21_file *file, p21_instance aspect);

#endif
