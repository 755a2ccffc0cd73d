#include "adaptor/formats/step/read/features/outlines.h"

#include <math.h>
#include <string.h>

#include "adaptor/formats/step/read/shape/curves.h"
#include "adaptor/formats/step/read/shape/placements.h"
#include "adaptor/formats/step/read/shape/topology.h"
#include "adaptor/geometry/tolerance.h"

typedef struct {
    step_aspects *aspects;
    const wsc_feature *feature;
    wsc_component *component;
} drawing;

/* The kernel reader may have given a B-spline's id to its own copy. */
static void renumber(const drawing *to, wsc_curve *curve) {
    step_reader *reader = to->aspects->reader;
    if (curve->kind == WSC_CURVE_SPLINE) {
        const p21_instance owner = p21_find_number(&reader->file, to->feature->source.number);
        curve->entity.id = step_next_id(reader, WSC_ID_CURVE, owner);
    } else if (curve->kind == WSC_CURVE_TRIMMED || curve->kind == WSC_CURVE_OFFSET) {
        renumber(to, curve->kind == WSC_CURVE_TRIMMED ? curve->trimmed.basis : curve->offset.basis);
    }
    for (size_t i = 0; curve->kind == WSC_CURVE_COMPOSITE && i < curve->composite.segment_count;
         i++) {
        renumber(to, curve->composite.segments[i].curve);
    }
}

static void add_curve(const drawing *to, wsc_curve *curve) {
    const step_reader *reader = to->aspects->reader;
    if (!curve || !p21_ok(&reader->file)) {
        return;
    }
    if (reader->model->source.reader != WSC_READER_DIRECT) {
        renumber(to, curve);
    }
    *WSC_APPEND(step_arena(to->aspects), to->component->outline, to->component->outline_count) =
        curve;
}

static void add_edge(const drawing *to, p21_instance instance) {
    step_reader *reader = to->aspects->reader;
    const wsc_oriented_edge use = step_edge(reader, instance);
    const wsc_edge *edge = use.edge;
    if (!edge || !p21_ok(&reader->file)) {
        return;
    }
    if (edge->start == edge->end) {
        add_curve(to, edge->curve);
        return;
    }
    wsc_trim *ends = WSC_NEW_ARRAY(step_arena(to->aspects), wsc_trim, 2);
    ends[!use.orientation] = (wsc_trim){.has_point = true, .point = edge->start->point};
    ends[use.orientation] = (wsc_trim){.has_point = true, .point = edge->end->point};
    wsc_curve *curve = WSC_NEW_ENTITY(reader->model, wsc_curve);
    curve->kind = WSC_CURVE_TRIMMED;
    curve->trimmed = (wsc_trimmed_curve){edge->curve, ends, edge->same_sense == use.orientation,
                                         WSC_TRIM_CARTESIAN};
    add_curve(to, curve);
}

static void add_polygon(const drawing *to, const p21_record *loop) {
    step_reader *reader = to->aspects->reader;
    const wsc_polyline corners =
        step_point_list(reader, loop, p21_attribute(loop, P21_POLY_LOOP, 0));
    if (corners.point_count == 0) {
        return;
    }
    const size_t size = 3 * corners.point_count;
    double *points = WSC_NEW_ARRAY(step_arena(to->aspects), double, size + 3);
    memcpy(points, corners.points, size * sizeof *points);
    memcpy(points + size, corners.points, 3 * sizeof *points);
    wsc_curve *curve = WSC_NEW_ENTITY(reader->model, wsc_curve);
    curve->kind = WSC_CURVE_POLYLINE;
    curve->polyline = (wsc_polyline){points, corners.point_count + 1};
    add_curve(to, curve);
}

static void add_any(const drawing *to, p21_instance item) {
    static const struct {
        p21_type type;
        unsigned contents;
    } holders[] = {{P21_POSITIONED_SKETCH, 0},
                   {P21_CURVE_BOUNDED_SURFACE, 1},
                   {P21_FACE, 0},
                   {P21_FACE_BOUND, 0},
                   {P21_PATH, 0},
                   {P21_GEOMETRIC_SET, 0},
                   {P21_CONNECTED_EDGE_SET, 0}};
    step_reader *reader = to->aspects->reader;
    p21_record record;
    if (!p21_read(&reader->file, item, P21_NONE, &record)) {
        return;
    }
    const uint8_t *is = record.kind->place;
    for (size_t i = 0; i < sizeof holders / sizeof *holders; i++) {
        if (is[holders[i].type] && step_enter(reader, item)) {
            const p21_value contents = p21_attribute(&record, holders[i].type, holders[i].contents);
            const bool is_list = *contents == '(';
            for (p21_value at = is_list ? p21_first(&record, contents) : contents; at;
                 at = is_list ? p21_next(at) : NULL) {
                add_any(to, p21_reference(&record, at));
            }
            step_leave(reader, item);
            return;
        }
    }
    if (is[P21_EDGE]) {
        add_edge(to, item);
    } else if (is[P21_POLY_LOOP]) {
        add_polygon(to, &record);
    } else {
        add_curve(to, step_curve(reader, item));
    }
}

void step_add_outline(step_aspects *aspects, const wsc_feature *feature, wsc_component *component,
                      p21_instance item) {
    add_any(&(drawing){aspects, feature, component}, item);
}

static bool are_in(const double *points, size_t count, const wsc_placement *plane) {
    static const double gap = WSC_JOINT_GAP;
    bool all = true;
    for (const double *xyz = points; xyz < points + 3 * count; xyz += 3) {
        const wsc_vec3 point = {xyz[0], xyz[1], xyz[2]};
        all &= fabs(vec3_dot(vec3_subtract(point, plane->location), plane->axis)) < gap;
    }
    return all;
}

static bool is_in(wsc_vec3 point, const wsc_placement *plane) {
    return are_in((const double[]){point.x, point.y, point.z}, 1, plane);
}

static bool lies_in(const wsc_curve *curve, const wsc_placement *plane) {
    bool all = true;
    switch (curve->kind) {
    case WSC_CURVE_LINE:
        return is_in(curve->line.point, plane) &&
               is_in(vec3_add(plane->location, curve->line.direction.orientation), plane);
    case WSC_CURVE_POLYLINE:
        return are_in(curve->polyline.points, curve->polyline.point_count, plane);
    case WSC_CURVE_SPLINE:
        return are_in(curve->spline.points, curve->spline.basis.point_count, plane);
    case WSC_CURVE_TRIMMED:
        return lies_in(curve->trimmed.basis, plane);
    case WSC_CURVE_OFFSET:
        return lies_in(curve->offset.basis, plane);
    case WSC_CURVE_COMPOSITE:
        for (size_t i = 0; i < curve->composite.segment_count; i++) {
            all &= lies_in(curve->composite.segments[i].curve, plane);
        }
        return all;
    default:
        return is_in(curve->conic.position.location, plane);
    }
}

bool step_outline_lies_in(const wsc_component *component, const wsc_placement *placement) {
    bool all = true;
    for (size_t i = 0; i < component->outline_count; i++) {
        all &= lies_in(component->outline[i], placement);
    }
    return all;
}

wsc_solid *step_body(step_aspects *aspects, p21_instance solid) {
    step_reader *reader = aspects->reader;
    const step_piece *shown = step_pieces_of(&aspects->entities, solid);
    for (size_t i = 0; shown && i < reader->shape_count; i++) {
        const wsc_part *part = reader->shapes[i].part;
        for (size_t k = 0; reader->shapes[i].item == solid && k < part->item_count; k++) {
            if (part->items[k].kind == WSC_ITEM_SOLID &&
                part->items[k].solid->entity.index == shown->target.index) {
                return part->items[k].solid;
            }
        }
    }
    wsc_solid *body = step_solid(reader, solid);
    return p21_ok(&reader->file) ? body : NULL;
}
