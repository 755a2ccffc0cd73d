#include <math.h>

#include "adaptor/formats/step/write/shape/geometry.h"

typedef struct {
    const char *pattern;
    double steps; /* shared values are rounded to 1/steps, far finer than any tolerance */
} tuple_form;

static const tuple_form as_point = {"CARTESIAN_POINT('',%R)", 1e10};
static const tuple_form as_direction = {"DIRECTION('',%R)", 1e14};

static wsc_step_ref put_tuple(wsc_step_writer *writer, const tuple_form *form, const double *values,
                              size_t dimension) {
    if (!writer->dialect.shares_points || dimension != 3) {
        return wsc_step_instance(writer->out, NULL, form->pattern, values, dimension);
    }
    double key[] = {0, 0, 0, form->steps};
    for (size_t i = 0; i < dimension; i++) {
        const double count = values[i] * form->steps;
        /* Adding 0 turns -0 into 0. */
        key[i] = fabs(count) < 1e15 ? round(count) / form->steps + 0.0 : values[i];
    }
    wsc_step_ref *shared = WSC_RECORD(&writer->tuples, key, wsc_step_ref);
    if (!*shared) {
        *shared = wsc_step_instance(writer->out, NULL, form->pattern, key, dimension);
    }
    return *shared;
}

wsc_step_ref wsc_step_put_point(wsc_step_writer *writer, const wsc_entity *owner, wsc_vec3 point) {
    const double values[] = {point.x, point.y, point.z};
    return owner
               ? wsc_step_instance(writer->out, owner, "CARTESIAN_POINT(%n,%R)", values, (size_t)3)
               : put_tuple(writer, &as_point, values, 3);
}

wsc_step_refs wsc_step_put_points(wsc_step_writer *writer, const double *coordinates, size_t count,
                                  size_t dimension) {
    const wsc_step_refs points = {WSC_NEW_ARRAY(writer->scratch, wsc_step_ref, count), count};
    for (size_t i = 0; i < count && !writer->out->text->overflowed; i++) {
        points.refs[i] = put_tuple(writer, &as_point, coordinates + dimension * i, dimension);
    }
    return points;
}

wsc_step_ref wsc_step_put_direction(wsc_step_writer *writer, wsc_vec3 direction) {
    return put_tuple(writer, &as_direction, (double[]){direction.x, direction.y, direction.z}, 3);
}

wsc_step_ref wsc_step_put_vector(wsc_step_writer *writer, wsc_vector vector) {
    return wsc_step_instance(writer->out, NULL, "VECTOR('',%e,%r)",
                             wsc_step_put_direction(writer, vector.orientation), vector.magnitude);
}

wsc_step_ref wsc_step_put_axis(wsc_step_writer *writer, const wsc_entity *owner, wsc_vec3 location,
                               wsc_vec3 axis) {
    const wsc_step_ref point = wsc_step_put_point(writer, NULL, location);
    return wsc_step_instance(writer->out, owner, "AXIS1_PLACEMENT(%n,%e,%e)", point,
                             wsc_step_put_direction(writer, axis));
}

wsc_step_ref wsc_step_put_placement(wsc_step_writer *writer, const wsc_entity *owner,
                                    wsc_placement placement) {
    const wsc_step_ref point = wsc_step_put_point(writer, NULL, placement.location);
    const wsc_step_ref axis = wsc_step_put_direction(writer, placement.axis);
    return wsc_step_instance(writer->out, owner, "AXIS2_PLACEMENT_3D(%n,%e,%e,%e)", point, axis,
                             wsc_step_put_direction(writer, placement.ref_direction));
}
