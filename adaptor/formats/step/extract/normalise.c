#include "adaptor/formats/step/extract/normalise.h"

#include "adaptor/formats/step/extract/kernel_item.h"
#include "adaptor/formats/step/read/shape/items.h"

static bool is_long_vector(p21_file *file, p21_instance instance) {
    p21_record vector;
    return p21_is(file, instance, P21_VECTOR) && p21_read(file, instance, P21_VECTOR, &vector) &&
           p21_real_at(&vector, P21_VECTOR, 1) != 1;
}

static bool is_misread_pcurve(const p21_record *record, const step_units *units) {
    p21_file *file = record->file;
    const p21_instance surface = p21_reference_at(record, P21_PCURVE, 0);
    if (!p21_is(file, surface, P21_SWEPT_SURFACE) && !p21_is(file, surface, P21_OFFSET_SURFACE)) {
        return false;
    }
    const p21_instance profile = p21_follow(file, surface, P21_SWEPT_SURFACE, 0);
    return units->length.factor != 1 || units->angle.factor != 1 ||
           is_long_vector(file, p21_follow(file, surface, P21_SURFACE_OF_LINEAR_EXTRUSION, 0)) ||
           is_long_vector(file, p21_follow(file, profile, P21_LINE, 1));
}

/* Without a reference direction, an arc becomes the whole conic. */
static bool is_misread_trim(const p21_record *record) {
    p21_file *file = record->file;
    const p21_instance basis = p21_reference_at(record, P21_TRIMMED_CURVE, 0);
    const p21_instance position = p21_follow(file, basis, P21_CONIC, 0);
    p21_record axes;
    if (p21_is(file, position, P21_AXIS2_PLACEMENT_3D) &&
        p21_read(file, position, P21_AXIS2_PLACEMENT_3D, &axes)) {
        return !p21_is_set(p21_attribute(&axes, P21_AXIS2_PLACEMENT_3D, 1));
    }
    return p21_is(file, basis, P21_TRIMMED_CURVE) || p21_is(file, basis, P21_OFFSET_CURVE_3D) ||
           p21_is(file, basis, P21_SURFACE_CURVE);
}

static bool is_misread_geometry(const p21_record *record, const step_units *units) {
    p21_file *file = record->file;
    switch (record->kind->leaf) {
    case P21_DEGENERATE_TOROIDAL_SURFACE:
    case P21_PARABOLA:
        return true;
    case P21_CONICAL_SURFACE:
        return p21_real_at(record, P21_CONICAL_SURFACE, 1) < 0;
    case P21_OFFSET_CURVE_3D:
        return units->length.factor != 1;
    case P21_PCURVE:
        return is_misread_pcurve(record, units);
    case P21_TRIMMED_CURVE:
        return is_misread_trim(record);
    case P21_RECTANGULAR_TRIMMED_SURFACE: {
        const p21_instance basis = p21_reference_at(record, P21_RECTANGULAR_TRIMMED_SURFACE, 0);
        return !p21_is(file, basis, P21_ELEMENTARY_SURFACE) &&
               !p21_is(file, basis, P21_B_SPLINE_SURFACE);
    }
    default:
        return false;
    }
}

static bool is_misread_topology(const p21_record *record) {
    p21_file *file = record->file;
    const uint8_t *is = record->kind->place;
    if (is[P21_FACE_BOUND]) {
        return !p21_boolean_at(record, P21_FACE_BOUND, 1) &&
               p21_is(file, p21_reference_at(record, P21_FACE_BOUND, 0), P21_POLY_LOOP);
    }
    if (is[P21_MANIFOLD_SOLID_BREP]) {
        return p21_is(file, p21_reference_at(record, P21_MANIFOLD_SOLID_BREP, 0),
                      P21_ORIENTED_CLOSED_SHELL);
    }
    if (is[P21_EDGE_CURVE]) {
        return p21_is(file, p21_reference_at(record, P21_EDGE_CURVE, 0), P21_COMPOSITE_CURVE);
    }
    return (is[P21_FACE] && !is[P21_FACE_SURFACE]) || is[P21_ORIENTED_OPEN_SHELL];
}

bool step_is_misread(const p21_record *record, const step_units *units) {
    const uint8_t *is = record->kind->place;
    if (record->kind->complex) {
        return is[P21_REPRESENTATION_ITEM] && !is[P21_B_SPLINE_CURVE] &&
               !is[P21_B_SPLINE_SURFACE] && !is[P21_SURFACE_CURVE];
    }
    const bool misread = is_misread_geometry(record, units) || is_misread_topology(record);
    /* A malformed attribute is for whichever reads the instance to report. */
    record->file->problem = (p21_problem){0};
    return misread;
}

static bool map_into_own_model(step_normaliser *normaliser, step_reader *reader,
                               const step_shape *shape) {
    wsc_model *model = reader->model;
    step_slot *slots = reader->slots;
    step_shape apart = *shape;
    apart.part = &normaliser->part;
    normaliser->part = (wsc_part){0};
    reader->model = reader->file.model = &normaliser->model;
    reader->slots = normaliser->slots;
    const bool mapped = step_add_shape(reader, &apart);
    reader->file.problem = (p21_problem){0};
    reader->model = reader->file.model = model;
    reader->slots = slots;
    return mapped && normaliser->part.item_count > 0;
}

/* Dangling references are already reported, and not_carried concerns receivers other than the
 * kernel. */
static void pass_warnings_on(wsc_warning_list from, wsc_model *to, bool of_mapping) {
    for (size_t i = 0; i < from.count; i++) {
        const wsc_warning *warning = &from.items[i];
        const char *id = warning->place.entity;
        if (warning->code == WSC_WARNING_ENTITY_SKIPPED ||
            (of_mapping && warning->code != WSC_WARNING_DANGLING_REFERENCE &&
             warning->code != WSC_WARNING_NOT_CARRIED)) {
            const wsc_place place = {id ? wsc_arena_format(&to->arena, "%s", id) : NULL,
                                     warning->place.line};
            wsc_warn(to, warning->code, place, "%s", warning->message);
        }
    }
}

wsc_step_refs step_normalise(step_normaliser *normaliser, step_reader *reader,
                             const step_shape *shape, bool warn) {
    wsc_model *model = &normaliser->model;
    if (!normaliser->slots) {
        normaliser->slots = WSC_NEW_ARRAY(&model->arena, step_slot, reader->file.entry_count);
        normaliser->writer = wsc_step_new_writer(model, &normaliser->out, &model->arena);
    }
    if (!map_into_own_model(normaliser, reader, shape)) {
        wsc_take_warnings(model); /* they concern a mapping that is not used */
        return (wsc_step_refs){0};
    }
    const size_t count = normaliser->part.item_count;
    const wsc_step_refs items = {WSC_NEW_ARRAY(&model->arena, wsc_step_ref, count), count};
    for (size_t i = 0; i < count; i++) {
        items.refs[i] = wsc_step_put_kernel_item(&normaliser->writer, &normaliser->part.items[i]);
    }
    pass_warnings_on(wsc_take_warnings(model), reader->model, warn);
    return items;
}
