#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/read/context/units.h"
#include "adaptor/formats/step/read/product/links.h"
#include "adaptor/formats/step/read/shape/placements.h"
#include "adaptor/formats/step/read/tolerances/measures.h"
#include "adaptor/formats/step/read/tolerances/sections.h"

const char *step_datum_label(p21_file *file, p21_instance datum) {
    p21_record record;
    p21_read(file, datum, P21_DATUM, &record);
    const char *label = p21_text_at(&record, P21_DATUM, 0);
    label = label ? label : p21_text_at(&record, P21_SHAPE_ASPECT, 0);
    return label ? label : "";
}

static const char **ids_of(step_reader *reader, const char *code, p21_instances instances) {
    const char **ids = WSC_NEW_ARRAY(&reader->model->arena, const char *, instances.count);
    for (size_t i = 0; i < instances.count; i++) {
        ids[i] = step_id(reader, code, instances.items[i]);
    }
    return ids;
}

static void read_target_parameter(step_reader *reader, p21_instance item,
                                  p21_instance representation, wsc_datum_basis *target) {
    p21_record record;
    p21_read(&reader->file, item, P21_NONE, &record);
    const p21_value name = p21_attribute(&record, P21_REPRESENTATION_ITEM, 0);
    const wsc_measure **size = p21_says(name, "target length")     ? &target->length
                               : p21_says(name, "target width")    ? &target->width
                               : p21_says(name, "target diameter") ? &target->diameter
                                                                   : NULL;
    if (size) {
        *size = step_qualified_measure(reader, item).measure;
    } else if (p21_is(&reader->file, item, P21_AXIS2_PLACEMENT_3D) && p21_ok(&reader->file)) {
        wsc_placement *placement = WSC_NEW(&reader->model->arena, wsc_placement);
        reader->units = step_units_of(reader, representation);
        *placement = step_placement(reader, item);
        target->placement = p21_ok(&reader->file) ? placement : NULL;
    }
}

static void read_target(step_aspects *aspects, p21_instance instance) {
    step_reader *reader = aspects->reader;
    p21_file *file = &reader->file;
    p21_record record;
    p21_read(file, instance, P21_DATUM_TARGET, &record);
    const p21_instances datums = step_related_aspects(file, instance, P21_DATUM);
    const char *own = p21_text_at(&record, P21_DATUM_TARGET, 0);
    /* Some systems repeat the datum's letter in the target's own id. */
    const bool is_number = own && *own >= '0' && *own <= '9';
    wsc_datum_basis target = {
        .id = step_id(reader, WSC_ID_DATUM_TARGET, instance),
        .label = wsc_arena_format(
            &reader->model->arena, "%s%s",
            datums.count > 0 && (is_number || !own) ? step_datum_label(file, datums.items[0]) : "",
            own ? own : ""),
        .form = p21_text_at(&record, P21_SHAPE_ASPECT, 1)};
    const p21_instances shapes = step_shape_representations_of(file, instance);
    for (size_t i = 0; i < shapes.count; i++) {
        p21_read(file, shapes.items[i], P21_REPRESENTATION, &record);
        P21_EACH(value, &record, p21_attribute(&record, P21_REPRESENTATION, 1)) {
            read_target_parameter(reader, p21_reference(&record, value), shapes.items[i], &target);
        }
    }
    target.targets = target.placement
                         ? step_targets_of(aspects, instance)
                         : step_require_targets(aspects, instance, instance, target.id);
    wsc_tolerances *to = step_tolerances_of(aspects, instance);
    *WSC_APPEND(&reader->model->arena, to->datum_targets, to->datum_target_count) = target;
    step_warn_if_incomplete(aspects, target.id);
}

static void read_feature(step_aspects *aspects, p21_instance instance) {
    step_reader *reader = aspects->reader;
    p21_record record;
    p21_read(&reader->file, instance, P21_SHAPE_ASPECT, &record);
    wsc_datum_basis feature = {.id = step_id(reader, WSC_ID_DATUM_FEATURE, instance),
                               .name = p21_text_at(&record, P21_SHAPE_ASPECT, 0)};
    feature.targets = step_require_targets(aspects, instance, instance, feature.id);
    wsc_tolerances *to = step_tolerances_of(aspects, instance);
    *WSC_APPEND(&reader->model->arena, to->datum_features, to->datum_feature_count) = feature;
}

static void read_datum(step_aspects *aspects, p21_instance instance) {
    step_reader *reader = aspects->reader;
    const p21_instances features = step_related_aspects(&reader->file, instance, P21_DATUM_FEATURE);
    const p21_instances targets = step_related_aspects(&reader->file, instance, P21_DATUM_TARGET);
    wsc_datum datum = {.id = step_id(reader, WSC_ID_DATUM, instance),
                       .label = step_datum_label(&reader->file, instance),
                       .feature_ids = ids_of(reader, WSC_ID_DATUM_FEATURE, features),
                       .target_ids = ids_of(reader, WSC_ID_DATUM_TARGET, targets),
                       .feature_count = features.count,
                       .target_count = targets.count};
    const p21_instances members = step_related_aspects(&reader->file, instance, P21_DATUM);
    if (*datum.label == '\0' && members.count == 2 &&
        p21_is(&reader->file, instance, P21_COMMON_DATUM)) {
        datum.label = wsc_arena_format(&reader->model->arena, "%s-%s",
                                       step_datum_label(&reader->file, members.items[0]),
                                       step_datum_label(&reader->file, members.items[1]));
    }
    datum.targets = targets.count > 0 ? step_targets_of(aspects, instance)
                                      : step_require_targets(aspects, instance, instance, datum.id);
    wsc_tolerances *to = step_tolerances_of(aspects, instance);
    *WSC_APPEND(&reader->model->arena, to->datums, to->datum_count) = datum;
    step_warn_if_incomplete(aspects, datum.id);
}

void step_read_datums(step_aspects *aspects) {
    static const struct {
        p21_type type;
        void (*read)(step_aspects *aspects, p21_instance instance);
    } kinds[] = {{P21_DATUM_FEATURE, read_feature},
                 {P21_DATUM_TARGET, read_target},
                 {P21_DATUM, read_datum}};
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        const p21_instances all = p21_all(&aspects->reader->file, kinds[k].type);
        for (size_t i = 0; i < all.count; i++) {
            kinds[k].read(aspects, all.items[i]);
        }
    }
}
