#include "adaptor/formats/step/read/shape/pcurves.h"

#include <math.h>

#include "adaptor/formats/step/read/context/units.h"
#include "adaptor/formats/step/read/shape/splines.h"
#include "adaptor/formats/step/read/shape/surfaces.h"

static void read_pair(step_reader *reader, p21_instance instance, p21_type type,
                      const double factors[2], double pair[2]) {
    p21_coordinates(&reader->file, instance, type, pair, 2);
    pair[0] *= factors[0];
    pair[1] *= factors[1];
    step_check_size(reader, instance, fabs(pair[0]) + fabs(pair[1]));
}

static bool read_line(step_reader *reader, const p21_record *record, const double factors[2],
                      wsc_uv_line *line) {
    const double as_written[2] = {1, 1};
    double point[2];
    double direction[2];
    p21_record vector;
    read_pair(reader, p21_reference_at(record, P21_LINE, 0), P21_CARTESIAN_POINT, factors, point);
    p21_read(record->file, p21_reference_at(record, P21_LINE, 1), P21_VECTOR, &vector);
    read_pair(reader, p21_reference_at(&vector, P21_VECTOR, 0), P21_DIRECTION, as_written,
              direction);
    const double scale = p21_real_at(&vector, P21_VECTOR, 1) / hypot(direction[0], direction[1]);
    *line = (wsc_uv_line){point[0], point[1], direction[0] * scale * factors[0],
                          direction[1] * scale * factors[1]};
    return isnormal(fabs(line->delta_u) + fabs(line->delta_v));
}

static bool read_spline(step_reader *reader, const p21_record *record, const double factors[2],
                        wsc_spline_curve *spline) {
    const p21_value list = p21_attribute(record, P21_B_SPLINE_CURVE, 1);
    *spline = (wsc_spline_curve){.basis.point_count = p21_count(record, list)};
    double *next = spline->points =
        WSC_NEW_ARRAY(&reader->model->arena, double, 2 * spline->basis.point_count);
    P21_EACH(value, record, list) {
        read_pair(reader, p21_reference(record, value), P21_CARTESIAN_POINT, factors, next);
        next += 2;
    }
    return step_complete_spline_curve(reader, record, spline);
}

static bool read_pcurve(step_reader *reader, p21_instance representation, step_basis_surface basis,
                        wsc_pcurve *pcurve) {
    p21_file *file = &reader->file;
    p21_record holder;
    p21_record curve;
    if (!p21_read(file, representation, P21_REPRESENTATION, &holder)) {
        return false;
    }
    const p21_value item = p21_first(&holder, p21_attribute(&holder, P21_REPRESENTATION, 1));
    if (!item || !p21_read(file, p21_reference(&holder, item), P21_NONE, &curve)) {
        return false;
    }
    double factors[2];
    step_surface_factors(reader, basis.surface, factors);
    pcurve->is_line = p21_is(file, curve.instance, P21_LINE);
    if (pcurve->is_line) {
        return read_line(reader, &curve, factors, &pcurve->line);
    }
    return p21_is(file, curve.instance, P21_B_SPLINE_CURVE) &&
           read_spline(reader, &curve, factors, &pcurve->spline);
}

void step_add_pcurves(step_reader *reader, p21_instance surface_curve, step_basis_surface basis,
                      wsc_oriented_edge *use) {
    p21_file *file = &reader->file;
    wsc_pcurve found[2];
    uint8_t count = 0;
    bool complete = true;
    p21_record record;
    p21_read(file, surface_curve, P21_SURFACE_CURVE, &record);
    P21_EACH(value, &record, p21_attribute(&record, P21_SURFACE_CURVE, 1)) {
        const p21_instance instance = p21_reference(&record, value);
        p21_record pcurve;
        if (count < 2 && p21_is(file, instance, P21_PCURVE) &&
            p21_read(file, instance, P21_PCURVE, &pcurve) &&
            p21_reference_at(&pcurve, P21_PCURVE, 0) == basis.instance) {
            const p21_instance representation = p21_reference_at(&pcurve, P21_PCURVE, 1);
            complete = read_pcurve(reader, representation, basis, &found[count++]) && complete;
        }
    }
    if (p21_warn_of_problem(file, "A pcurve is left out") || !complete || count == 0) {
        return;
    }
    use->pcurves = WSC_NEW_ARRAY(&reader->model->arena, wsc_pcurve, count);
    use->pcurve_count = count;
    for (uint8_t i = 0; i < count; i++) {
        use->pcurves[i] = found[i];
    }
}
