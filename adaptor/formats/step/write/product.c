#include "adaptor/formats/step/write/product.h"

#include "adaptor/formats/step/write/administration.h"
#include "adaptor/formats/step/write/ap224/ap224.h"
#include "adaptor/formats/step/write/output/protocol.h"
#include "adaptor/formats/step/write/shape/geometry.h"
#include "adaptor/formats/step/write/shape/shape.h"
#include "adaptor/formats/step/write/shape/style.h"
#include "adaptor/geometry/tolerance.h"

static const double default_uncertainty = WSC_LENGTH_NEGLIGIBLE;

typedef struct {
    wsc_step_ref definition;
    wsc_step_shape shape;
    bool has_colours; /* anywhere in it or below it */
} product;

typedef struct {
    wsc_step_writer *writer;
    wsc_step_ref product_context, definition_context;
    wsc_step_ref millimetre, radian, steradian;
    wsc_table written; /* part -> product */
    const wsc_step_terms *terms;
    wsc_step_administered items;
    size_t occurrence_count;
} structure;

/* Each part has its own representation context, as it has its own coordinates. */
static wsc_step_ref put_context(structure *s, const wsc_part *part) {
    const wsc_step_ref uncertainty = wsc_step_instance(
        s->writer->out, NULL,
        "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(%r),%e,'distance_accuracy_value','')",
        part->uncertainty > 0 ? part->uncertainty : default_uncertainty, s->millimetre);
    return wsc_step_instance(
        s->writer->out, NULL,
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((%e))\n"
        "  GLOBAL_UNIT_ASSIGNED_CONTEXT((%e,%e,%e))REPRESENTATION_CONTEXT(%s,'3D'))",
        uncertainty, s->millimetre, s->radian, s->steradian, part->entity.id);
}

static wsc_step_ref put_definition(structure *s, const wsc_part *part) {
    wsc_step_output *out = s->writer->out;
    const wsc_step_ref identity =
        wsc_step_instance(out, NULL, "PRODUCT(%s,%s,%s,(%e))",
                          part->part_number ? part->part_number : part->entity.name,
                          part->entity.name, part->description, s->product_context);
    const wsc_step_ref formation =
        wsc_step_instance(out, NULL, s->terms->formation, part->revision, identity);
    const wsc_step_ref definition =
        wsc_step_instance(out, &part->entity, "PRODUCT_DEFINITION('design','',%e,%e)", formation,
                          s->definition_context);
    wsc_step_add(s->writer, &s->items.products, identity);
    wsc_step_add(s->writer, &s->items.formations, formation);
    wsc_step_add(s->writer, &s->items.definitions, definition);
    return definition;
}

static void put_material(wsc_step_output *out, const char *material, wsc_step_ref definition,
                         wsc_step_ref context) {
    const wsc_step_ref property = wsc_step_instance(
        out, NULL, "PROPERTY_DEFINITION('material property','material name',%e)", definition);
    const wsc_step_ref name =
        wsc_step_instance(out, NULL, "DESCRIPTIVE_REPRESENTATION_ITEM(%s,'')", material);
    wsc_step_instance(
        out, NULL, "PROPERTY_DEFINITION_REPRESENTATION(%e,%e)", property,
        wsc_step_instance(out, NULL, "REPRESENTATION('material name',(%e),%e)", name, context));
}

static wsc_step_ref put_placement(wsc_step_writer *writer, const wsc_occurrence *occurrence) {
    const wsc_transform *map = &occurrence->transform;
    if (wsc_transform_is_rigid(map)) {
        return wsc_step_put_placement(writer, NULL, (wsc_placement){map->origin, map->z, map->x});
    }
    wsc_step_warn(writer, WSC_WARNING_NOT_CARRIED, &occurrence->entity,
                  "An occurrence is scaled or mirrored. STEP can say so, but many receivers ignore "
                  "it and misplace the part. Scale or mirror the part's own shape instead.");
    const wsc_step_ref x = wsc_step_put_direction(writer, map->x);
    const wsc_step_ref y = wsc_step_put_direction(writer, map->y);
    const wsc_step_ref z = wsc_step_put_direction(writer, map->z);
    return wsc_step_instance(writer->out, NULL,
                             "CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',%e,%e,%e,%r,%e)", x, y,
                             wsc_step_put_point(writer, NULL, map->origin), map->scale, z);
}

/* Returns the shape of the occurrence. */
static wsc_step_ref put_occurrence(structure *s, const wsc_occurrence *occurrence,
                                   const product *assembly, const product *component,
                                   wsc_step_ref placement) {
    wsc_step_output *out = s->writer->out;
    const wsc_step_ref usage = wsc_step_instance(
        out, &occurrence->entity, "NEXT_ASSEMBLY_USAGE_OCCURRENCE(%s,%n,'',%e,%e,$)",
        wsc_arena_format(s->writer->scratch, "%zu", ++s->occurrence_count), assembly->definition,
        component->definition);
    wsc_step_add(s->writer, &s->items.usages, usage);
    const wsc_step_ref shape =
        wsc_step_instance(out, NULL, "PRODUCT_DEFINITION_SHAPE('','',%e)", usage);
    const wsc_step_ref transformation =
        wsc_transform_is_rigid(&occurrence->transform)
            ? wsc_step_instance(out, NULL, "ITEM_DEFINED_TRANSFORMATION('','',%e,%e)",
                                component->shape.origin, placement)
            : placement;
    const wsc_step_ref relationship = wsc_step_instance(
        out, NULL,
        "(REPRESENTATION_RELATIONSHIP('','',%e,%e)\n"
        "  REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(%e)SHAPE_REPRESENTATION_RELATIONSHIP())",
        component->shape.representation, assembly->shape.representation, transformation);
    wsc_step_instance(out, NULL, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(%e,%e)", relationship,
                      shape);
    return shape;
}

/* STEP has no colour of an assembly as such, so it goes to the components that have none. */
static const wsc_colour *occurrence_colour(wsc_step_writer *writer, const wsc_part *assembly,
                                           const wsc_occurrence *occurrence,
                                           const product *component) {
    if (occurrence->entity.colour || !assembly->entity.colour) {
        return occurrence->entity.colour;
    }
    if (!component->has_colours) {
        return assembly->entity.colour;
    }
    if (!occurrence->part->entity.colour) {
        wsc_step_warn(writer, WSC_WARNING_NOT_CARRIED, &assembly->entity,
                      "The colour of an assembly is not passed to components that have colours of "
                      "their own.");
    }
    return NULL;
}

static const product *put_part(structure *s, const wsc_part *part) {
    wsc_step_writer *writer = s->writer;
    const uint64_t key = (uintptr_t)part;
    product *own = WSC_RECORD(&s->written, key, product);
    if (own->definition) {
        return own;
    }
    own->definition = put_definition(s, part);
    const product **components =
        WSC_NEW_ARRAY(writer->scratch, const product *, part->occurrence_count);
    wsc_step_refs placements = {0};
    for (size_t i = 0; i < part->occurrence_count; i++) {
        components[i] = put_part(s, part->occurrences[i].part);
        own->has_colours |= components[i]->has_colours;
        wsc_step_add(writer, &placements, put_placement(writer, &part->occurrences[i]));
    }

    const wsc_step_ref context = put_context(s, part);
    if (part->material && writer->dialect.protocol == WSC_AP203) {
        wsc_step_warn(writer, WSC_WARNING_NOT_CARRIED, &part->entity,
                      "AP203 holds no material name. AP214 and AP242 do.");
    } else if (part->material) {
        put_material(writer->out, part->material, own->definition, context);
    }
    own->shape = wsc_step_put_shape(writer, part, context, placements);
    const wsc_step_ref whole =
        wsc_step_instance(writer->out, NULL, "PRODUCT_DEFINITION_SHAPE('','',%e)", own->definition);
    wsc_step_instance(writer->out, NULL, "SHAPE_DEFINITION_REPRESENTATION(%e,%e)", whole,
                      own->shape.representation);
    if (writer->dialect.protocol == WSC_AP224) {
        const ap224_part machined = {writer,
                                     writer->out,
                                     part,
                                     own->definition,
                                     whole,
                                     context,
                                     s->product_context,
                                     s->definition_context,
                                     s->millimetre,
                                     s->radian};
        ap224_put_features(&machined);
        ap224_put_tolerances(&machined);
    }

    for (size_t i = 0; i < placements.count; i++) {
        const wsc_occurrence *occurrence = &part->occurrences[i];
        const wsc_step_ref shape =
            put_occurrence(s, occurrence, own, components[i], placements.refs[i]);
        const wsc_colour *colour = occurrence_colour(writer, part, occurrence, components[i]);
        if (colour && wsc_step_holds_colours(writer)) {
            const wsc_step_ref instance = wsc_step_instance(
                writer->out, NULL, "SHAPE_REPRESENTATION('',(%e),%e)", placements.refs[i], context);
            wsc_step_instance(writer->out, NULL, "SHAPE_DEFINITION_REPRESENTATION(%e,%e)", shape,
                              instance);
            wsc_step_style_in_context(writer, components[i]->shape.whole, colour, instance);
        }
    }
    own->has_colours |= writer->styled_items.count > 0;
    wsc_step_put_presentation(writer, context);
    return own;
}

void wsc_step_put_products(wsc_step_writer *writer) {
    wsc_step_output *out = writer->out;
    const wsc_step_terms *terms = wsc_step_terms_of(writer->dialect.protocol);
    structure s = {.writer = writer, .written.arena = writer->scratch, .terms = terms};
    const wsc_step_ref application =
        wsc_step_instance(out, NULL, "APPLICATION_CONTEXT(%s)", terms->application);
    wsc_step_instance(out, NULL,
                      "APPLICATION_PROTOCOL_DEFINITION('international standard',%s,%i,%e)",
                      terms->schema_name, terms->year, application);
    s.product_context =
        wsc_step_instance(out, NULL, "%k('',%e,'mechanical')", terms->product_context, application);
    s.definition_context = wsc_step_instance(out, NULL, "%k('part definition',%e,'design')",
                                             terms->definition_context, application);
    s.millimetre =
        wsc_step_instance(out, NULL, "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))");
    s.radian = wsc_step_instance(out, NULL, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    s.steradian =
        wsc_step_instance(out, NULL, "(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
    put_part(&s, writer->model->root);
    wsc_step_instance(out, NULL, "PRODUCT_RELATED_PRODUCT_CATEGORY(%s,$,%E)", terms->category,
                      s.items.products);
    if (writer->dialect.protocol == WSC_AP203) {
        wsc_step_put_administration(writer, &s.items);
    }
}
