/* Datums and geometric tolerances. */
#include <string.h>
#include <strings.h>

#include "adaptor/formats/step/supplement.h"
#include "adaptor/formats/step/write/ap224/aspects.h"

static const wsc_datum *datum_with_target(const wsc_tolerances *all, const char *id) {
    for (const wsc_datum *datum = all->datums; datum < all->datums + all->datum_count; datum++) {
        for (size_t i = 0; i < datum->target_count; i++) {
            if (id && strcmp(datum->target_ids[i], id) == 0) {
                return datum;
            }
        }
    }
    return NULL;
}

/* A target's id in the file is its label without the datum's label: 1 for A1. */
static void put_target(const ap224_part *part, const wsc_datum_basis *target,
                       const wsc_datum *datum) {
    const char *label = target->label ? target->label : "";
    const size_t shared =
        datum && strncmp(label, datum->label, strlen(datum->label)) == 0 ? strlen(datum->label) : 0;
    const bool is_number = label[shared] == '\0' || (label[shared] >= '0' && label[shared] <= '9');
    const wsc_step_ref aspect =
        wsc_step_instance(part->out, ap224_owner(part->writer, target->id), "%k('',%s,%e,.T.,%s)",
                          target->placement ? "PLACED_DATUM_TARGET_FEATURE" : "DATUM_TARGET",
                          target->form, part->shape, label + (is_number ? shared : 0));
    wsc_step_refs items = {0};
    ap224_add(part, &items,
              target->placement ? ap224_put_placement(part, "orientation", *target->placement) : 0);
    ap224_add(part, &items, ap224_put_measure_item(part, "target length", target->length));
    ap224_add(part, &items, ap224_put_measure_item(part, "target width", target->width));
    ap224_add(part, &items, ap224_put_measure_item(part, "target diameter", target->diameter));
    const wsc_step_ref property = ap224_put_property(part, aspect);
    ap224_represent(part, property, "SHAPE_REPRESENTATION_WITH_PARAMETERS", "", items);
    ap224_represent(part, property, "SHAPE_REPRESENTATION", "",
                    ap224_geometry_of(part, target->targets));
}

static void establish(const ap224_part *part, wsc_step_ref datum, const char **ids, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (wsc_step_number_of(part->out, ids[i])) {
            wsc_step_instance(part->out, NULL, "SHAPE_ASPECT_RELATIONSHIP('','',%e,%e)",
                              wsc_step_number_of(part->out, ids[i]), datum);
        }
    }
}

void ap224_put_datums(const ap224_part *part, const wsc_tolerances *all) {
    for (const wsc_datum_basis *each = all->datum_features;
         each < all->datum_features + all->datum_feature_count; each++) {
        ap224_give_geometry(part,
                            wsc_step_instance(part->out, ap224_owner(part->writer, each->id),
                                              "DATUM_FEATURE(%s,'',%e,.T.)", each->name,
                                              part->shape),
                            each->targets);
    }
    for (size_t i = 0; i < all->datum_target_count; i++) {
        put_target(part, &all->datum_targets[i], datum_with_target(all, all->datum_targets[i].id));
    }
    for (const wsc_datum *each = all->datums; each < all->datums + all->datum_count; each++) {
        const wsc_step_ref datum =
            wsc_step_instance(part->out, ap224_owner(part->writer, each->id),
                              "DATUM('','',%e,.F.,%s)", part->shape, each->label);
        establish(part, datum, each->feature_ids, each->feature_count);
        establish(part, datum, each->target_ids, each->target_count);
        ap224_give_geometry(part, datum, each->targets);
    }
}

typedef struct {
    const ap224_part *part;
    const wsc_geometric_tolerance *tolerance;
    wsc_step_refs supplement;
    bool is_lossy; /* for any reader but WSC */
} frame;

static const char *condition_in(wsc_modifiers modifiers) {
    const char *found = NULL;
    for (size_t i = 0; i < modifiers.count; i++) {
        const char *name = modifiers.items[i].name;
        found = strcmp(name, "maximum_material_requirement") == 0 ? ".MAXIMUM_MATERIAL_CONDITION."
                : strcmp(name, "least_material_requirement") == 0 ? ".LEAST_MATERIAL_CONDITION."
                : strcmp(name, "regardless_of_feature_size") == 0 ? ".REGARDLESS_OF_FEATURE_SIZE."
                                                                  : found;
    }
    return found;
}

/* The schema has the material conditions alone. If there is any other modifier, all go into the
 * supplement. */
static void note_modifiers(frame *self, const char *holder, wsc_modifiers modifiers,
                           bool has_place) {
    const bool are_written = modifiers.count == (has_place && condition_in(modifiers) ? 1 : 0);
    self->is_lossy |= !are_written;
    for (size_t i = 0; !are_written && i < modifiers.count; i++) {
        ap224_add(self->part, &self->supplement,
                  ap224_put_text(self->part, holder, modifiers.items[i].name));
        ap224_add(self->part, &self->supplement,
                  ap224_put_measure_item(self->part, "modifier size", modifiers.items[i].size));
    }
}

/* Datums of one precedence are a common datum. */
static wsc_step_refs put_references(frame *self) {
    const ap224_part *part = self->part;
    wsc_step_refs all = {0};
    for (size_t i = 0; i < self->tolerance->compartment_count; i++) {
        const wsc_compartment *compartment = &self->tolerance->compartments[i];
        note_modifiers(self, wsc_arena_format(part->writer->scratch, "modifier %zu", i + 1),
                       compartment->modifiers, false);
        for (size_t k = 0; k < compartment->use_count; k++) {
            const wsc_datum_use *use = &compartment->uses[k];
            const char *condition = condition_in(use->modifiers);
            wsc_step_ref datum = wsc_step_number_of(part->out, use->datum_id);
            datum = datum ? datum
                          : wsc_step_instance(part->out, NULL, "DATUM('','',%e,.F.,%s)",
                                              part->shape, use->label);
            ap224_add(part, &all,
                      wsc_step_instance(part->out, NULL,
                                        condition ? "REFERENCED_MODIFIED_DATUM(%i,%e,%k)"
                                                  : "DATUM_REFERENCE(%i,%e)",
                                        (int)i + 1, datum, condition));
            note_modifiers(
                self, wsc_arena_format(part->writer->scratch, "modifier %zu %zu", i + 1, k + 1),
                use->modifiers, true);
        }
    }
    return all;
}

static wsc_step_ref put_instance(const frame *self, wsc_step_ref subject,
                                 wsc_step_refs references) {
    static const char *const entities[] = {
        "ANGULARITY",         "CIRCULAR_RUNOUT", "COAXIALITY",       "CONCENTRICITY",
        "CYLINDRICITY",       "FLATNESS",        "GEOMETRIC",        "LINE_PROFILE",
        "MODIFIED_GEOMETRIC", "PARALLELISM",     "PERPENDICULARITY", "POSITION",
        "ROUNDNESS",          "STRAIGHTNESS",    "SURFACE_PROFILE",  "SYMMETRY",
        "TOTAL_RUNOUT"};
    const ap224_part *part = self->part;
    const wsc_geometric_tolerance *tolerance = self->tolerance;
    const char *condition = condition_in(tolerance->modifiers);
    const wsc_step_ref magnitude =
        tolerance->magnitude ? ap224_put_measure(part, tolerance->magnitude) : 0;
    const wsc_step_ref unit_size =
        tolerance->unit_size ? ap224_put_measure(part, tolerance->unit_size) : 0;
    const wsc_step_ref instance =
        wsc_step_begin_instance(part->out, ap224_owner(part->writer, tolerance->id));
    wsc_step_print(part->out, "(");
    for (const char *const *entity = entities;
         entity < entities + sizeof entities / sizeof *entities; entity++) {
        if (strcmp(*entity, "GEOMETRIC") == 0) {
            wsc_step_print(part->out, "GEOMETRIC_TOLERANCE(%s,'',", tolerance->name);
            wsc_step_print(part->out, magnitude ? "%e" : "$", magnitude);
            wsc_step_print(part->out, ",%e)", subject);
            wsc_step_print(part->out,
                           references.count > 0 ? "\n  GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE(%E)"
                                                : "",
                           references);
            wsc_step_print(part->out,
                           unit_size ? "\n  GEOMETRIC_TOLERANCE_WITH_DEFINED_UNIT(%e)" : "",
                           unit_size);
        } else if (strcmp(*entity, "MODIFIED_GEOMETRIC") == 0) {
            wsc_step_print(part->out, condition ? "\n  MODIFIED_GEOMETRIC_TOLERANCE(%k)" : "",
                           condition);
        } else if (strcasecmp(*entity, tolerance->kind) == 0) {
            wsc_step_print(part->out, "%k_TOLERANCE()", *entity);
        }
    }
    wsc_step_print(part->out, ");\n");
    return instance;
}

static void note_further_sizes(frame *self) {
    const wsc_geometric_tolerance *tolerance = self->tolerance;
    const size_t before = self->supplement.count;
    ap224_add(self->part, &self->supplement,
              ap224_put_measure_item(self->part, "maximum upper tolerance",
                                     tolerance->maximum_upper_tolerance));
    ap224_add(
        self->part, &self->supplement,
        ap224_put_measure_item(self->part, "unequal disposition", tolerance->unequal_disposition));
    ap224_add(self->part, &self->supplement,
              ap224_put_measure_item(self->part, "projected offset", tolerance->projected_offset));
    ap224_add(self->part, &self->supplement,
              ap224_put_measure_item(self->part, "second unit size", tolerance->second_unit_size));
    ap224_add(self->part, &self->supplement,
              tolerance->unit_area_type
                  ? ap224_put_text(self->part, "unit area type", tolerance->unit_area_type)
                  : 0);
    self->is_lossy |= self->supplement.count > before;
}

static void put_zone(const frame *self, wsc_step_ref instance, wsc_step_ref subject) {
    const ap224_part *part = self->part;
    const wsc_geometric_tolerance *tolerance = self->tolerance;
    if (!tolerance->zone_form && !tolerance->projected_length && !tolerance->runout_angle &&
        self->supplement.count == 0) {
        return;
    }
    const wsc_step_ref zone = wsc_step_instance(
        part->out, NULL, "TOLERANCE_ZONE('','',%e,.F.,(%e),%e)", part->shape, instance,
        wsc_step_instance(part->out, NULL, "TOLERANCE_ZONE_FORM(%s)", tolerance->zone_form));
    if (tolerance->projected_length) {
        wsc_step_instance(part->out, NULL, "PROJECTED_ZONE_DEFINITION(%e,(%e),%e,%e)", zone,
                          subject, subject, ap224_put_measure(part, tolerance->projected_length));
    }
    if (tolerance->runout_angle) {
        wsc_step_instance(part->out, NULL, "RUNOUT_ZONE_DEFINITION(%e,(%e),%e)", zone, subject,
                          wsc_step_instance(part->out, NULL, "RUNOUT_ZONE_ORIENTATION(%e)",
                                            ap224_put_measure(part, tolerance->runout_angle)));
    }
    if (self->supplement.count > 0) {
        ap224_represent(part, ap224_put_property(part, zone), "REPRESENTATION", WSC_SUPPLEMENT,
                        self->supplement);
    }
}

void ap224_put_frames(const ap224_part *part, const wsc_tolerances *all) {
    for (const wsc_geometric_tolerance *each = all->geometric;
         each < all->geometric + all->geometric_count; each++) {
        frame self = {part, .tolerance = each};
        const wsc_step_ref subject = ap224_put_aspect(part, each->id, each->targets);
        note_modifiers(&self, "modifier", each->modifiers, true);
        note_further_sizes(&self);
        const wsc_step_ref instance = put_instance(&self, subject, put_references(&self));
        put_zone(&self, instance, subject);
        if (self.is_lossy) {
            ap224_warn_not_carried(
                part, each->id,
                "A geometric tolerance has a modifier or a size that AP224 has no entity for. It "
                "is written as a property that WSC reads, and that other systems will pass over.");
        }
    }
    for (const wsc_geometric_tolerance *each = all->geometric;
         each < all->geometric + all->geometric_count; each++) {
        const wsc_step_ref upper = wsc_step_number_of(part->out, each->refines);
        if (upper && wsc_step_number_of(part->out, each->id)) {
            wsc_step_instance(part->out, NULL,
                              "GEOMETRIC_TOLERANCE_RELATIONSHIP('composite','',%e,%e)", upper,
                              wsc_step_number_of(part->out, each->id));
        }
    }
}
