/* Chamfers, rounds and fillets. A file names the faces on either side, which a replay does not
 * have, so the sharp edge that they met in is worked out here. */
#include <math.h>
#include <string.h>

#include "adaptor/brep/elementary.h"
#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/read/features/agreement.h"
#include "adaptor/formats/step/read/features/parameters.h"
#include "adaptor/formats/step/read/product/links.h"
#include "adaptor/geometry/tolerance.h"

static const double on_surface = WSC_FILE_GAP;

typedef struct {
    const wsc_face **items;
    size_t count;
} face_list;

/* Only from representations whose name contains `word`, unless `word` is NULL. */
static void add_faces(step_aspects *aspects, p21_instance subject, const char *word,
                      face_list *faces) {
    p21_file *file = &aspects->reader->file;
    const p21_instances shapes = step_representations_of(file, subject);
    for (size_t i = 0; i < shapes.count; i++) {
        p21_record shape;
        p21_read(file, shapes.items[i], P21_REPRESENTATION, &shape);
        const char *name = p21_text_at(&shape, P21_REPRESENTATION, 0);
        if (word && !(name && strcasestr(name, word))) {
            continue;
        }
        P21_EACH(value, &shape, p21_attribute(&shape, P21_REPRESENTATION, 1)) {
            for (const step_piece *piece =
                     step_pieces_of(&aspects->entities, p21_reference(&shape, value));
                 piece; piece = piece->next) {
                if (piece->target.face && wsc_elementary_of(piece->target.face->surface)) {
                    *WSC_APPEND(&file->arena, faces->items, faces->count) = piece->target.face;
                }
            }
        }
    }
}

static void read_offset(step_aspects *aspects, p21_instance offset, wsc_feature *feature,
                        face_list sides[2]) {
    p21_record record;
    p21_read(&aspects->reader->file, offset, P21_SHAPE_ASPECT, &record);
    const bool is_second = p21_says(p21_attribute(&record, P21_SHAPE_ASPECT, 1), "second offset") ||
                           p21_says(p21_attribute(&record, P21_SHAPE_ASPECT, 0), "second offset");
    wsc_component found = {.holder = WSC_HOLDER_Feature};
    step_read_parameters(aspects, offset, feature, &found, false);
    for (size_t i = 0; i < found.parameter_count; i++) {
        const char *name = found.parameters[i].quantity == WSC_QUANTITY_ANGLE ? "Angle"
                           : is_second                                        ? "SecondOffset"
                                                                              : "FirstOffset";
        wsc_add_parameter(step_arena(aspects), &feature->own, name, found.parameters[i]);
    }
    add_faces(aspects, offset, NULL, &sides[is_second]);
}

static const wsc_face *face_under(const wsc_edge *edge, face_list faces) {
    static const double fractions[] = {0.2, 0.5, 0.8};
    for (size_t i = 0; i < faces.count; i++) {
        bool all = true;
        for (size_t k = 0; all && k < sizeof fractions / sizeof *fractions; k++) {
            wsc_vec3 point;
            wsc_vec3 tangent;
            all = wsc_edge_point(edge, fractions[k], &point, &tangent) &&
                  wsc_distance_to_surface(faces.items[i]->surface, point) < on_surface;
        }
        if (all) {
            return faces.items[i];
        }
    }
    return NULL;
}

typedef struct {
    wsc_vec3 point, normals[2];
    double offset;
} corner;

static bool corner_beside(const wsc_face *first, face_list seconds, wsc_vec3 start, corner *best) {
    best->offset = INFINITY;
    for (size_t i = 0; i < seconds.count; i++) {
        corner found = {.point = start};
        if (wsc_find_corner((const wsc_face *[]){first, seconds.items[i]}, &found.point,
                            found.normals)) {
            found.offset = vec3_distance(found.point, start);
            *best = found.offset < best->offset ? found : *best;
        }
    }
    return isfinite(best->offset);
}

static void add_edge_beside(step_aspects *aspects, wsc_feature *feature, const wsc_edge *boundary,
                            const face_list sides[2]) {
    const wsc_face *first = face_under(boundary, sides[0]);
    wsc_vec3 middle;
    wsc_vec3 tangent;
    corner at;
    if (!first || !wsc_edge_point(boundary, 0.5, &middle, &tangent) ||
        !corner_beside(first, sides[1], middle, &at)) {
        return;
    }
    wsc_arena *arena = step_arena(aspects);
    wsc_component *edge = wsc_extend_series(arena, feature, WSC_SERIES_EDGES, WSC_KIND_NONE);
    wsc_set_vector(arena, edge, "Location", at.point);
    wsc_set_vector(arena, edge, "FirstNormal", at.normals[0]);
    wsc_set_vector(arena, edge, "SecondNormal", at.normals[1]);
    corner start;
    corner end;
    if (corner_beside(first, sides[1], boundary->start->point, &start) &&
        corner_beside(first, sides[1], boundary->end->point, &end)) {
        wsc_set_vector(arena, edge, "Start", start.point);
        wsc_set_vector(arena, edge, "End", end.point);
    }
    if (!wsc_is_kind(&feature->own, WSC_KIND_CHAMFER)) {
        return;
    }
    wsc_vec3 normal;
    step_compare(aspects, feature, &feature->own, "FirstOffset", at.offset);
    if (feature->faces.count == 1 &&
        wsc_face_normal(feature->faces.items[0].face, middle, &normal)) {
        const double angle = acos(fmin(1, fabs(vec3_dot(normal, at.normals[0]))));
        const double turn = acos(vec3_dot(at.normals[0], at.normals[1]));
        step_compare(aspects, feature, &feature->own, "Angle", angle);
        step_compare(aspects, feature, &feature->own, "SecondOffset",
                     at.offset * sin(angle) / sin(turn - angle));
    }
}

void step_read_transition(step_aspects *aspects, p21_instance instance, wsc_feature *feature,
                          bool finds_edges) {
    p21_file *file = &aspects->reader->file;
    face_list sides[2] = {{0}, {0}};
    add_faces(aspects, instance, "first", &sides[0]);
    add_faces(aspects, instance, "second", &sides[1]);
    const step_links links = step_links_of(file, instance);
    for (size_t i = 0; i < links.count; i++) {
        if (p21_is(file, links.items[i].other, P21_CHAMFER_OFFSET)) {
            read_offset(aspects, links.items[i].other, feature, sides);
        }
    }
    for (size_t i = 0; finds_edges && i < feature->faces.count; i++) {
        const wsc_face *face = feature->faces.items[i].face;
        for (const wsc_bound *bound = face->bounds; bound < face->bounds + face->bound_count;
             bound++) {
            for (size_t k = 0; bound->loop->kind == WSC_LOOP_EDGES && k < bound->loop->edges.count;
                 k++) {
                add_edge_beside(aspects, feature, bound->loop->edges.items[k].edge, sides);
            }
        }
    }
}

void step_pair_transition(step_aspects *aspects, p21_instance instance, wsc_feature *feature) {
    if (!wsc_is_transition(feature)) {
        return;
    }
    const step_links links = step_links_of(&aspects->reader->file, instance);
    for (size_t i = 0; i < links.count && !feature->paired_with; i++) {
        const wsc_feature *other = step_feature_at(aspects, links.items[i].other);
        if (other && other->source.number < feature->source.number &&
            other->own.kind == feature->own.kind) {
            feature->paired_with = other;
        }
    }
}
