#include <math.h>

#include "adaptor/brep/elementary.h"
#include "adaptor/formats/xml/read/checks.h"

/* Sound files have gaps well above their stated uncertainty, which receivers absorb. */
static const double least_notable_gap = 0.01;
static const double uncertainties_in_a_gap = 10;

typedef struct {
    wsc_model *model;
    double notable_gap;
    wsc_place place;
} checker;

/* 0 for curves other than lines and circles, which would need a projection. */
static double distance_to_curve(const wsc_curve *curve, wsc_vec3 point) {
    if (curve->kind == WSC_CURVE_TRIMMED) {
        return distance_to_curve(curve->trimmed.basis, point);
    }
    if (curve->kind == WSC_CURVE_LINE) {
        return wsc_offset_from(curve->line.point, curve->line.direction.orientation, point).across;
    }
    if (curve->kind == WSC_CURVE_CIRCLE) {
        const wsc_placement *position = &curve->conic.position;
        const wsc_axial_offset at = wsc_offset_from(position->location, position->axis, point);
        return hypot(at.along, at.across - curve->conic.first);
    }
    return 0;
}

static void report(const checker *c, double gap, const char *what) {
    if (gap > c->notable_gap) {
        wsc_warn(c->model, WSC_WARNING_SHAPE_INVALID, c->place,
                 "%s, by more than %g mm. It is written as given, and receivers may repair or "
                 "refuse it.",
                 what, c->notable_gap);
    }
}

static void check_edge(const checker *c, const wsc_edge *edge) {
    report(c,
           fmax(distance_to_curve(edge->curve, edge->start->point),
                distance_to_curve(edge->curve, edge->end->point)),
           "A vertex lies off the curve of its edge");
}

static wsc_vec3 end_of(const wsc_oriented_edge *use, bool last) {
    return (use->orientation == last ? use->edge->end : use->edge->start)->point;
}

static void check_loop(const checker *c, const wsc_loop *loop) {
    double widest = 0;
    for (size_t i = 0; loop->kind == WSC_LOOP_EDGES && i < loop->edges.count; i++) {
        const wsc_oriented_edge *next = &loop->edges.items[(i + 1) % loop->edges.count];
        widest = fmax(widest, vec3_length(vec3_subtract(end_of(&loop->edges.items[i], true),
                                                        end_of(next, false))));
    }
    report(c, widest, "The edges of a loop do not join");
}

static wsc_vec3 corner_of(const wsc_polyline *polygon, size_t index) {
    const double *xyz = &polygon->points[3 * index];
    return (wsc_vec3){xyz[0], xyz[1], xyz[2]};
}

static double farthest_corner(const wsc_surface *surface, const wsc_loop *loop) {
    double farthest = 0;
    for (size_t i = 0; loop->kind == WSC_LOOP_EDGES && i < loop->edges.count; i++) {
        farthest =
            fmax(farthest, wsc_distance_to_surface(surface, end_of(&loop->edges.items[i], true)));
    }
    for (size_t i = 0; loop->kind == WSC_LOOP_POLYGON && i < loop->polygon.point_count; i++) {
        farthest = fmax(farthest, wsc_distance_to_surface(surface, corner_of(&loop->polygon, i)));
    }
    return farthest;
}

/* The plane that a face with no surface lies in; NULL if its polygon has no area. */
static const wsc_surface *plane_of(const wsc_polyline *polygon, wsc_surface *plane) {
    wsc_placement *position = &plane->elementary.position;
    position->location = corner_of(polygon, 0);
    for (size_t i = 2; i < polygon->point_count; i++) {
        position->axis = vec3_add(
            position->axis, vec3_cross(vec3_subtract(corner_of(polygon, i - 1), position->location),
                                       vec3_subtract(corner_of(polygon, i), position->location)));
    }
    return vec3_normalise(&position->axis) ? plane : NULL;
}

static void check_face(const checker *c, const wsc_face *face) {
    wsc_surface plane = {.kind = WSC_SURFACE_PLANE};
    const wsc_surface *surface =
        face->surface ? face->surface : plane_of(&face->bounds[0].loop->polygon, &plane);
    double farthest = 0;
    for (size_t i = 0; i < face->bound_count; i++) {
        farthest = fmax(farthest, farthest_corner(surface, face->bounds[i].loop));
    }
    report(c, farthest, "A corner lies off the surface of its face");
}

void wsc_xml_check_consistency(wsc_xml_document *document) {
    checker c = {.model = document->model, .notable_gap = least_notable_gap};
    for (size_t i = 0; i < document->definition_count; i++) {
        const wsc_xml_definition *found = &document->definitions[i];
        if (found->kind == WSC_XML_PART) {
            const wsc_part *part = (const wsc_part *)found->entity;
            c.notable_gap = fmax(c.notable_gap, uncertainties_in_a_gap * part->uncertainty);
        }
    }
    for (size_t i = 0; i < document->definition_count; i++) {
        const wsc_xml_definition *found = &document->definitions[i];
        c.place = (wsc_place){found->entity->id, found->line};
        if (found->kind == WSC_XML_EDGE) {
            check_edge(&c, (const wsc_edge *)found->entity);
        } else if (found->kind == WSC_XML_LOOP) {
            check_loop(&c, (const wsc_loop *)found->entity);
        } else if (found->kind == WSC_XML_FACE) {
            check_face(&c, (const wsc_face *)found->entity);
        }
    }
}
