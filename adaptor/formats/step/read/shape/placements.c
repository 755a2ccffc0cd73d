#include "adaptor/formats/step/read/shape/placements.h"

#include <math.h>

#include "adaptor/formats/step/read/context/units.h"

static const wsc_vec3 x_axis = {1, 0, 0};
static const wsc_vec3 y_axis = {0, 1, 0};
static const wsc_vec3 z_axis = {0, 0, 1};

wsc_vec3 step_point(step_reader *reader, p21_instance instance) {
    p21_file *file = &reader->file;
    double xyz[3] = {0, 0, 0};
    if (p21_is(file, instance, P21_CARTESIAN_POINT)) {
        p21_coordinates(file, instance, P21_CARTESIAN_POINT, xyz, 3);
    } else if (instance != 0) {
        step_unsupported(reader, instance, P21_POINT);
    }
    const double factor = reader->units->length.factor;
    const wsc_vec3 point = {xyz[0] * factor, xyz[1] * factor, xyz[2] * factor};
    step_check_size(reader, instance, fabs(point.x) + fabs(point.y) + fabs(point.z));
    return point;
}

wsc_vec3 step_direction(step_reader *reader, p21_instance instance) {
    double xyz[3];
    if (!p21_coordinates(&reader->file, instance, P21_DIRECTION, xyz, 3)) {
        return z_axis;
    }
    wsc_vec3 direction = {xyz[0], xyz[1], xyz[2]};
    if (!vec3_normalise(&direction)) {
        p21_flag(&reader->file, P21_MALFORMED, instance, "points nowhere");
        return z_axis;
    }
    return direction;
}

wsc_vector step_vector(step_reader *reader, p21_instance instance) {
    p21_record record;
    if (!p21_read(&reader->file, instance, P21_VECTOR, &record)) {
        return (wsc_vector){z_axis, 1};
    }
    const wsc_vec3 orientation = step_direction(reader, p21_reference_at(&record, P21_VECTOR, 0));
    return (wsc_vector){orientation, step_length(reader, &record, P21_VECTOR, 1)};
}

wsc_polyline step_point_list(step_reader *reader, const p21_record *record, p21_value list) {
    const size_t count = p21_count(record, list);
    double *next = WSC_NEW_ARRAY(&reader->model->arena, double, 3 * count);
    const wsc_polyline points = {next, count};
    P21_EACH(value, record, list) {
        const wsc_vec3 point = step_point(reader, p21_reference(record, value));
        *next++ = point.x;
        *next++ = point.y;
        *next++ = point.z;
    }
    return points;
}

/* Part 42's first_proj_axis. */
static void complete_axes(step_reader *reader, p21_instance owner, p21_instance ref_direction,
                          wsc_placement *placement) {
    if (ref_direction != 0) {
        placement->ref_direction = step_direction(reader, ref_direction);
        if (wsc_placement_normalise(placement) || !p21_ok(&reader->file)) {
            return;
        }
        wsc_warn(reader->model, WSC_WARNING_SHAPE_REPAIRED, p21_place(&reader->file, owner),
                 "A placement's x direction is parallel to its axis; the default one is used.");
    }
    placement->ref_direction = x_axis;
    if (!wsc_placement_normalise(placement)) {
        placement->ref_direction = y_axis;
        wsc_placement_normalise(placement);
    }
}

wsc_placement step_placement(step_reader *reader, p21_instance instance) {
    p21_file *file = &reader->file;
    wsc_placement placement = {{0, 0, 0}, z_axis, x_axis};
    const p21_type type =
        p21_is(file, instance, P21_AXIS1_PLACEMENT) ? P21_AXIS1_PLACEMENT : P21_AXIS2_PLACEMENT_3D;
    p21_record record;
    if (!p21_read(file, instance, type, &record)) {
        return placement;
    }
    placement.location = step_point(reader, p21_reference_at(&record, P21_PLACEMENT, 0));
    const p21_instance axis = p21_optional(&record, type, 0);
    if (axis != 0) {
        placement.axis = step_direction(reader, axis);
    }
    complete_axes(reader, instance, p21_optional(&record, P21_AXIS2_PLACEMENT_3D, 1), &placement);
    return placement;
}

/* The editions differ in how many names come first, so a simple instance is read from its end. */
static p21_value operator_attribute(const p21_record *record, unsigned index) {
    enum {
        OWN_ATTRIBUTES = 5
    };
    if (!record->kind->complex && record->count >= OWN_ATTRIBUTES) {
        return record->attributes[record->count - OWN_ATTRIBUTES + index];
    }
    return index < 4 ? p21_attribute(record, P21_CARTESIAN_TRANSFORMATION_OPERATOR, index)
                     : p21_attribute(record, P21_CARTESIAN_TRANSFORMATION_OPERATOR_3D, 0);
}

static p21_instance operator_axis(const p21_record *record, unsigned index) {
    const p21_value value = operator_attribute(record, index);
    return p21_is_set(value) ? p21_reference(record, value) : 0;
}

wsc_transform step_transform(step_reader *reader, p21_instance instance) {
    p21_record record;
    if (!p21_is(&reader->file, instance, P21_CARTESIAN_TRANSFORMATION_OPERATOR_3D) ||
        !p21_read(&reader->file, instance, P21_CARTESIAN_TRANSFORMATION_OPERATOR_3D, &record)) {
        const wsc_placement placement = step_placement(reader, instance);
        return wsc_transform_of(&placement);
    }
    const p21_instance y = operator_axis(&record, 1);
    const p21_instance z = operator_axis(&record, 4);
    wsc_placement axes = {
        step_point(reader, p21_reference(&record, operator_attribute(&record, 2))),
        z ? step_direction(reader, z) : z_axis, x_axis};
    complete_axes(reader, instance, operator_axis(&record, 0), &axes);
    wsc_transform transform = wsc_transform_of(&axes);
    if (y != 0 && vec3_dot(step_direction(reader, y), transform.y) < 0) {
        transform.y = vec3_scale(transform.y, -1);
    }
    const p21_value scale = operator_attribute(&record, 3);
    transform.scale = p21_is_set(scale) ? p21_real(&record, scale) : 1;
    if (transform.scale < WSC_RELATIVE_NOISE || transform.scale > 1 / WSC_RELATIVE_NOISE) {
        p21_flag(&reader->file, P21_MALFORMED, instance, "has an impossible scale");
        transform.scale = 1;
    }
    return transform;
}
