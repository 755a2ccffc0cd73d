#include "adaptor/formats/step/read/features/agreement.h"

#include <math.h>
#include <string.h>

#include "adaptor/brep/elementary.h"
#include "adaptor/formats/step/part21/problem.h"
#include "adaptor/geometry/tolerance.h"
#include "adaptor/measure/span.h"
#include "adaptor/model/walk.h"

/* Files round their parameters, often to the thousandth. */
static const double same_length = WSC_SAME_SIZE;
static const double same_angle = WSC_SAME_ANGLE;

typedef struct {
    step_aspects *aspects;
    wsc_feature *feature;
    const wsc_component *own;
    wsc_placement frame; /* its axis is the direction of the path */
} comparison;

static void disagree(step_aspects *aspects, const wsc_feature *feature, const char *how) {
    p21_file *file = &aspects->reader->file;
    const size_t line = p21_place(file, p21_find_number(file, feature->source.number)).line;
    wsc_warn(file->model, WSC_WARNING_FEATURE_DISAGREES, (wsc_place){feature->entity.id, line},
             "%s %s. It is returned as declared.", feature->entity.id, how);
}

void step_compare(step_aspects *aspects, const wsc_feature *feature, const wsc_component *component,
                  const char *name, double found) {
    const wsc_parameter *declared = wsc_parameter_of(component, name);
    const bool is_angle = declared && declared->quantity == WSC_QUANTITY_ANGLE;
    if (declared && isfinite(found) &&
        fabs(fabs(declared->value) - found) > (is_angle ? same_angle : same_length)) {
        const double scale = is_angle ? 180 / M_PI : 1;
        disagree(aspects, feature,
                 wsc_arena_format(&aspects->reader->file.arena,
                                  "declares its %s as %.8g %s, but its faces have %.8g", name,
                                  declared->value * scale, is_angle ? "degrees" : "mm",
                                  found * scale));
    }
}

static bool are_parallel(wsc_vec3 a, wsc_vec3 b) {
    return vec3_length(vec3_cross(a, b)) < same_angle;
}

static const wsc_elementary_surface *shape_of(const comparison *c, size_t index,
                                              wsc_surface_kind kind) {
    const wsc_surface *surface = c->feature->faces.items[index].face->surface;
    return surface && surface->kind == kind ? &surface->elementary : NULL;
}

/* The face's surface, if it is of this kind and its axis is parallel to the feature's. */
static const wsc_elementary_surface *aligned(const comparison *c, size_t index,
                                             wsc_surface_kind kind) {
    const wsc_elementary_surface *shape = shape_of(c, index, kind);
    return shape && are_parallel(shape->position.axis, c->frame.axis) ? shape : NULL;
}

static bool is_on_axis(const comparison *c, const wsc_elementary_surface *shape) {
    return shape &&
           wsc_offset_from(c->frame.location, c->frame.axis, shape->position.location).across <=
               same_length;
}

static wsc_interval span_of_faces(const comparison *c, wsc_vec3 direction) {
    wsc_interval over = wsc_no_interval();
    for (size_t i = 0; i < c->feature->faces.count; i++) {
        over = wsc_span_of(c->feature->faces.items[i].face, c->frame.location, direction, over);
    }
    return over;
}

static double nearer(double wanted, double best, double found) {
    return isnan(best) || fabs(found - wanted) < fabs(best - wanted) ? found : best;
}

/* Compares with the best matching cylinder parallel to the axis; with `centred`, a coaxial one. */
static void compare_radius(const comparison *c, const wsc_component *component, const char *name,
                           double fraction, bool centred) {
    const double wanted = wsc_value_of(component, name, 0) * fraction;
    double best = NAN;
    bool is_beside = false;
    for (size_t i = 0; i < c->feature->faces.count; i++) {
        const wsc_elementary_surface *wall = aligned(c, i, WSC_SURFACE_CYLINDER);
        is_beside |= shape_of(c, i, WSC_SURFACE_CYLINDER) != NULL;
        best =
            wall && (!centred || is_on_axis(c, wall)) ? nearer(wanted, best, wall->radius) : best;
    }
    if (centred && is_beside && isnan(best) && wanted > 0) {
        disagree(c->aspects, c->feature, "has its cylindrical faces off its declared axis");
    }
    step_compare(c->aspects, c->feature, component, name, best / fraction);
}

/* Whether the faces lie ahead of the placement, around it or behind it. */
static wsc_anchor anchor_of(wsc_interval over, double length) {
    const double middle = (over.low + over.high) / 2;
    return !(length > 0) || over.low >= -same_length  ? WSC_AT_DEFAULT
           : over.high <= same_length                 ? WSC_AT_END
           : fabs(middle) < fabs(middle - length / 2) ? WSC_AT_MIDDLE
                                                      : WSC_AT_DEFAULT;
}

static void compare_floor(const comparison *c, const char *size) {
    const wsc_component *end = c->feature->components[WSC_ROLE_BOTTOM];
    end = end ? end : c->feature->components[WSC_ROLE_TOP];
    const double length = wsc_value_of(c->own, size, 0);
    const double wanted = end && end->at == WSC_AT_START ? 0 : length;
    const wsc_parameter *normal = wsc_parameter_of(end, "Normal");
    double floor = NAN;
    bool is_closed = false;
    for (size_t i = 0; i < c->feature->faces.count; i++) {
        const wsc_elementary_surface *plane = aligned(c, i, WSC_SURFACE_PLANE);
        if (plane) {
            const wsc_vec3 point = plane->position.location;
            floor = nearer(wanted, floor,
                           wsc_offset_from(c->frame.location, c->frame.axis, point).along);
        }
        is_closed |= plane || shape_of(c, i, WSC_SURFACE_TORUS) ||
                     shape_of(c, i, WSC_SURFACE_SPHERE) ||
                     (aligned(c, i, WSC_SURFACE_CONE) && !c->feature->components[WSC_ROLE_TAPER]);
    }
    if (!end || length == 0 || (normal && !are_parallel(normal->vector, c->frame.axis))) {
        return;
    }
    const wsc_interval over = span_of_faces(c, c->frame.axis);
    if (wsc_is_kind(end, WSC_KIND_THROUGH)) {
        if (over.low < -same_length || over.high > length + same_length) {
            disagree(c->aspects, c->feature, "has faces beyond its declared Depth");
        }
    } else if (!is_closed && !c->feature->components[WSC_ROLE_TAPER]) {
        disagree(c->aspects, c->feature,
                 wsc_arena_format(&c->aspects->reader->file.arena,
                                  "declares a %.40s end, but none of its faces closes it",
                                  wsc_kind_text(end)));
    } else if (!wsc_is_kind(end, WSC_KIND_CONICAL) && !wsc_is_kind(end, WSC_KIND_SPHERICAL)) {
        step_compare(c->aspects, c->feature, c->own, size, wanted == 0 ? length - floor : floor);
    }
}

static void compare_tip(const comparison *c) {
    const wsc_component *bottom = c->feature->components[WSC_ROLE_BOTTOM];
    const double wanted = wsc_value_of(bottom, "TipAngle", 0);
    const double depth = wsc_value_of(c->own, "Depth", 0);
    double angle = NAN;
    wsc_interval wall = wsc_no_interval();
    for (size_t i = 0; i < c->feature->faces.count; i++) {
        const wsc_elementary_surface *cone = aligned(c, i, WSC_SURFACE_CONE);
        angle = cone ? nearer(wanted, angle, 2 * fabs(cone->semi_angle)) : angle;
        if (aligned(c, i, WSC_SURFACE_CYLINDER)) {
            wall = wsc_span_of(c->feature->faces.items[i].face, c->frame.location, c->frame.axis,
                               wall);
        }
    }
    step_compare(c->aspects, c->feature, bottom, "TipAngle", angle);
    if (wsc_is_kind(bottom, WSC_KIND_CONICAL)) {
        step_compare(c->aspects, c->feature, c->own, "Depth",
                     bottom->at == WSC_AT_START ? depth - wall.low : wall.high);
    }
}

static void compare_corner(const comparison *c) {
    const wsc_component *bottom = c->feature->components[WSC_ROLE_BOTTOM];
    const double wanted = wsc_value_of(bottom, "CornerRadius", 0);
    double best = NAN;
    for (size_t i = 0; i < c->feature->faces.count; i++) {
        const wsc_elementary_surface *ring = aligned(c, i, WSC_SURFACE_TORUS);
        best = ring ? nearer(wanted, best, ring->minor_radius) : best;
    }
    step_compare(c->aspects, c->feature, bottom, "CornerRadius", best);
    if (wsc_is_kind(bottom, WSC_KIND_FLAT) && !isnan(best)) {
        disagree(c->aspects, c->feature, "declares a flat bottom, but has a rounded face");
    }
}

static void compare_final_diameter(const comparison *c, const wsc_component *taper) {
    const double wanted = wsc_value_of(taper, "FinalDiameter", 0);
    const double length = wsc_value_of(c->own, "Depth", wsc_value_of(c->own, "Length", NAN));
    const wsc_vec3 end = vec3_add(c->frame.location, vec3_scale(c->frame.axis, length));
    double best = NAN;
    for (size_t i = 0; i < c->feature->faces.count; i++) {
        const wsc_elementary_surface *cone = aligned(c, i, WSC_SURFACE_CONE);
        if (is_on_axis(c, cone)) {
            const double along =
                wsc_offset_from(cone->position.location, cone->position.axis, end).along;
            best = nearer(wanted, best, 2 * fabs(cone->radius + along * tan(cone->semi_angle)));
        }
    }
    step_compare(c->aspects, c->feature, taper, "FinalDiameter", best);
}

static void compare_taper(const comparison *c) {
    wsc_component *taper = c->feature->components[WSC_ROLE_TAPER];
    compare_final_diameter(c, taper);
    for (size_t i = 0; wsc_parameter_of(taper, "Angle") && i < c->feature->faces.count; i++) {
        const wsc_elementary_surface *cone = aligned(c, i, WSC_SURFACE_CONE);
        if (is_on_axis(c, cone) &&
            !wsc_is_kind(c->feature->components[WSC_ROLE_BOTTOM], WSC_KIND_CONICAL)) {
            const bool widens = cone->semi_angle * vec3_dot(cone->position.axis, c->frame.axis) > 0;
            taper->at = widens == (wsc_value_of(taper, "Angle", 0) > 0) ? WSC_AT_START : WSC_AT_END;
            step_compare(c->aspects, c->feature, taper, "Angle", fabs(cone->semi_angle));
            return;
        }
    }
}

/* A size that is twice the distance of a wall from the placement. */
static void compare_walls(const comparison *c, const wsc_component *profile, const char *name,
                          wsc_vec3 across) {
    const double wanted = wsc_value_of(profile, name, 0);
    double worst = NAN;
    double sides[2] = {NAN, NAN};
    for (size_t i = 0; i < c->feature->faces.count; i++) {
        const wsc_elementary_surface *plane = shape_of(c, i, WSC_SURFACE_PLANE);
        if (plane && are_parallel(plane->position.axis, across)) {
            const double at =
                wsc_offset_from(c->frame.location, across, plane->position.location).along;
            sides[at > 0] = nearer(wanted, sides[at > 0], 2 * fabs(at));
        }
    }
    for (size_t i = 0; i < 2; i++) {
        worst = isnan(worst) || fabs(sides[i] - wanted) > fabs(worst - wanted) ? sides[i] : worst;
    }
    step_compare(c->aspects, c->feature, profile, name, worst);
}

static void compare_profile(const comparison *c, const wsc_component *profile) {
    const wsc_placement *frame = profile->placement ? profile->placement : &c->frame;
    if (wsc_is_kind(profile, WSC_KIND_RECTANGULAR)) {
        compare_walls(c, profile, "Length", frame->ref_direction);
        compare_walls(c, profile, "Width", vec3_cross(frame->axis, frame->ref_direction));
        compare_radius(c, profile, "CornerRadius", 1, false);
    } else if (wsc_is_kind(profile, WSC_KIND_CIRCULAR)) {
        compare_radius(c, profile, "Diameter", 0.5, true);
    } else if (wsc_has_trait(profile, WSC_TRAIT_SLOT_PROFILE)) {
        compare_walls(c, profile, "Width", frame->ref_direction);
    }
}

/* One side of the strip that a flat face's line sweeps, which may be longer than the face. */
static void anchor_strip(const comparison *c, wsc_component *side, wsc_vec3 direction) {
    const wsc_interval over = span_of_faces(c, direction);
    side->at = anchor_of(over, wsc_value_of(side, "Length", 0));
    if (wsc_value_of(side, "Length", INFINITY) < over.high - over.low) {
        step_compare(c->aspects, c->feature, side, "Length", over.high - over.low);
    }
}

static void compare_flat_face(const comparison *c, wsc_component *profile, wsc_component *path) {
    const wsc_parameter *away = wsc_parameter_of(c->own, "RemovalDirection");
    if (profile && path && wsc_is_kind(profile, WSC_KIND_LINEAR)) {
        anchor_strip(c, profile, c->frame.ref_direction);
        anchor_strip(c, path, c->frame.axis);
    }
    const wsc_face *face = c->feature->faces.items[0].face;
    wsc_vec3 normal;
    if (wsc_distance_to_surface(face->surface, c->frame.location) > same_length) {
        disagree(c->aspects, c->feature, "is not placed on its face");
    } else if (away && wsc_face_normal(face, c->frame.location, &normal) &&
               vec3_dot(normal, away->vector) <= 0) {
        disagree(c->aspects, c->feature, "has a RemovalDirection that leads into the material");
    }
}

static void compare_round(const comparison *c) {
    const double wanted = wsc_value_of(c->own, "Radius", 0);
    double best = NAN;
    for (size_t i = 0; i < c->feature->faces.count; i++) {
        const wsc_elementary_surface *straight = shape_of(c, i, WSC_SURFACE_CYLINDER);
        const wsc_elementary_surface *bent = shape_of(c, i, WSC_SURFACE_TORUS);
        best = straight ? nearer(wanted, best, straight->radius) : best;
        best = bent ? nearer(wanted, best, bent->minor_radius) : best;
    }
    step_compare(c->aspects, c->feature, c->own, "Radius", best);
}

/* An inner thread is cut into its face, and an outer one has its face for its crest. */
static void compare_thread(const comparison *c) {
    const wsc_face *face = c->feature->faces.items[0].face;
    const wsc_elementary_surface *wall = shape_of(c, 0, WSC_SURFACE_CYLINDER);
    if (wall &&
        (face->same_sense || wsc_value_of(c->own, "MajorDiameter", INFINITY) < 2 * wall->radius)) {
        step_compare(c->aspects, c->feature, c->own, "MajorDiameter", 2 * wall->radius);
    }
}

static void compare_turned(comparison *c) {
    wsc_component *profile = c->feature->components[WSC_ROLE_PROFILE];
    compare_radius(c, c->own, "Diameter", 0.5, true);
    compare_taper(c);
    const wsc_placement *section = profile ? profile->placement : NULL;
    /* In the end of a part, the floor of a groove is no cylinder. */
    if (wsc_has_trait(profile, WSC_TRAIT_U_PROFILE) &&
        (!section || are_parallel(section->ref_direction, c->frame.axis))) {
        compare_radius(c, c->own, "Radius", 1, true);
    }
    const wsc_anchor at =
        anchor_of(span_of_faces(c, c->frame.axis), wsc_value_of(c->own, "Length", 0));
    if (!profile && at != WSC_AT_DEFAULT) {
        wsc_add_component(step_arena(c->aspects), c->feature, WSC_ROLE_PATH, WSC_KIND_LINEAR)->at =
            at;
    }
}

static bool check_inside(void *context, wsc_entity_kind kind, wsc_entity *entity) {
    comparison *c = context;
    if (kind == WSC_ENTITY_VERTEX && c->feature) {
        const wsc_transform frame = wsc_transform_of(&c->frame);
        const wsc_transform back = wsc_transform_invert(&frame);
        const wsc_vec3 at = wsc_transform_point(&back, ((const wsc_vertex *)entity)->point);
        const double excesses[] = {
            -at.z,
            at.z - wsc_value_of(c->own, "Length", INFINITY),
            fabs(at.x) - wsc_value_of(c->own, "Width", INFINITY) / 2,
            fabs(at.y) - wsc_value_of(c->own, "Height", INFINITY) / 2,
            hypot(at.x, at.y) - wsc_value_of(c->own, "Diameter", INFINITY) / 2,
            hypot(at.x, at.y) - wsc_value_of(c->own, "CircumscribedDiameter", INFINITY) / 2};
        for (size_t i = 0; c->feature && i < sizeof excesses / sizeof *excesses; i++) {
            if (excesses[i] > same_length) {
                disagree(c->aspects, c->feature, "is a stock that the part does not fit into");
                c->feature = NULL;
            }
        }
    }
    return true;
}

static void compare_stock(comparison *c, const wsc_part *part) {
    p21_file *file = &c->aspects->reader->file;
    const wsc_walk walk = {check_inside, c,
                           WSC_NEW_ARRAY(&file->arena, bool, file->model->entity_count)};
    for (size_t i = 0; i < part->item_count; i++) {
        if (part->items[i].kind == WSC_ITEM_SOLID) {
            wsc_walk_item(&walk, &part->items[i]);
        }
    }
}

static void compare_swept(comparison *c) {
    wsc_component *profile = c->feature->components[WSC_ROLE_PROFILE];
    wsc_component *path = c->feature->components[WSC_ROLE_PATH];
    const wsc_parameter *direction = wsc_parameter_of(path, "Direction");
    c->frame = profile && profile->placement ? *profile->placement : c->frame;
    c->frame.axis = direction ? direction->vector : c->frame.axis;
    if (wsc_is_kind(c->own, WSC_KIND_FLAT_FACE)) {
        compare_flat_face(c, profile, path);
        return;
    }
    if (profile && (!path || wsc_is_kind(path, WSC_KIND_LINEAR))) {
        compare_profile(c, profile);
    }
    compare_radius(c, c->own, "Diameter", 0.5, true);
    compare_floor(c, wsc_is_kind(c->own, WSC_KIND_BOSS) ? "Height" : "Depth");
    compare_tip(c);
    compare_corner(c);
    compare_taper(c);
}

void step_compare_with_shape(step_aspects *aspects, const wsc_part *part, wsc_feature *feature) {
    const wsc_component *own = &feature->own;
    comparison c = {aspects, feature, own,
                    own->placement ? *own->placement
                                   : (wsc_placement){{0, 0, 0}, {0, 0, 1}, {1, 0, 0}}};
    if (own->holder == WSC_HOLDER_BaseShape) {
        /* A history may add to its base. */
        if (own->placement && aspects->reader->history_count == 0) {
            compare_stock(&c, part);
        }
    } else if (feature->faces.count == 0 || feature->member_count > 0) {
        return;
    } else if (wsc_is_transition(feature)) {
        compare_round(&c);
    } else if (wsc_is_kind(own, WSC_KIND_THREAD)) {
        compare_thread(&c);
    } else if (wsc_has_trait(own, WSC_TRAIT_TURNED)) {
        compare_turned(&c);
    } else if (own->placement) {
        compare_swept(&c);
    }
}
