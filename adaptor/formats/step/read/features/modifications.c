/* The solid_with_... entities of Part 111. A placing stands on the part's surface with its z axis
 * out of the material, so depressions run along -z. */
#include <math.h>

#include "adaptor/brep/elementary.h"
#include "adaptor/formats/step/read/context/units.h"
#include "adaptor/formats/step/read/features/outlines.h"
#include "adaptor/formats/step/read/features/parameters.h"
#include "adaptor/formats/step/read/shape/placements.h"
#include "adaptor/formats/step/read/shape/topology.h"
#include "adaptor/geometry/tolerance.h"

typedef struct {
    step_aspects *aspects;
    wsc_arena *arena;
    const p21_record *record;
    const uint8_t *is;
    wsc_feature *feature;
    wsc_placement placing;
} modification;

static wsc_component *begin(modification *m, wsc_kind kind) {
    m->feature = step_new_feature(m->aspects, m->record->instance, kind);
    if (m->is[P21_MODIFIED_SOLID_WITH_PLACED_CONFIGURATION]) {
        m->placing = step_placement(
            m->aspects->reader,
            p21_reference_at(m->record, P21_MODIFIED_SOLID_WITH_PLACED_CONFIGURATION, 0));
        wsc_set_placement(m->arena, &m->feature->own, m->placing);
    }
    return &m->feature->own;
}

static wsc_component *add(const modification *m, wsc_role role, wsc_kind kind) {
    return wsc_add_component(m->arena, m->feature, role, kind);
}

static double scaled(const modification *m, wsc_component *to, const char *name, p21_type type,
                     unsigned index, double scale) {
    return step_add_attribute(m->aspects, to, name, m->record,
                              p21_attribute(m->record, type, index), scale);
}

static double take(const modification *m, wsc_component *to, const char *name, p21_type type,
                   unsigned index) {
    return scaled(m, to, name, type, index, 1);
}

static void take_draft(const modification *m, p21_type type, unsigned index) {
    if (p21_real_at(m->record, type, index) != 0) {
        take(m, add(m, WSC_ROLE_TAPER, WSC_KIND_ANGLE), "Angle", type, index);
    }
}

static void go_inward(const modification *m) {
    wsc_set_vector(m->arena, add(m, WSC_ROLE_PATH, WSC_KIND_LINEAR), "Direction",
                   vec3_scale(m->placing.axis, -1));
}

static void assume(const modification *m, const char *what) {
    wsc_warn(m->record->file->model, WSC_WARNING_PLACEMENT_ASSUMED,
             p21_place(m->record->file, m->record->instance),
             "%s. Check it against the explicit shape.", what);
}

static void add_transitions(const modification *m, int number, wsc_component *exit) {
    const p21_type type = P21_CONICAL_STEPPED_HOLE_TRANSITION;
    const p21_type holder = P21_SOLID_WITH_STEPPED_ROUND_HOLE_AND_CONICAL_TRANSITIONS;
    for (p21_value at = m->is[holder] ? p21_first(m->record, p21_attribute(m->record, holder, 0))
                                      : NULL;
         at; at = p21_next(at)) {
        p21_record cone;
        if (p21_read(m->record->file, p21_reference(m->record, at), type, &cone) &&
            p21_integer(&cone, p21_attribute(&cone, type, 0)) == number) {
            wsc_component *step =
                exit ? exit
                     : wsc_extend_series(m->arena, m->feature, WSC_SERIES_STEPS, WSC_KIND_CONICAL);
            step_add_attribute(m->aspects, step, exit ? "FinalDiameter" : "Diameter", &cone,
                               p21_attribute(&cone, type, 2), 2);
            step_add_attribute(m->aspects, step, "Angle", &cone, p21_attribute(&cone, type, 1),
                               p21_real_at(&cone, type, 1) < 0 ? -1 : 1);
        }
    }
}

static void read_hole_bottom(const modification *m, int segments) {
    if (m->is[P21_SOLID_WITH_THROUGH_DEPRESSION]) {
        add_transitions(m, segments + 1, add(m, WSC_ROLE_BOTTOM, WSC_KIND_THROUGH));
    } else if (m->is[P21_SOLID_WITH_CONICAL_BOTTOM_ROUND_HOLE]) {
        wsc_component *bottom = add(m, WSC_ROLE_BOTTOM, WSC_KIND_CONICAL);
        scaled(m, bottom, "TipAngle", P21_SOLID_WITH_CONICAL_BOTTOM_ROUND_HOLE, 0, 2);
        take(m, bottom, "TipRadius", P21_SOLID_WITH_CONICAL_BOTTOM_ROUND_HOLE, 1);
    } else if (m->is[P21_SOLID_WITH_SPHERICAL_BOTTOM_ROUND_HOLE]) {
        take(m, add(m, WSC_ROLE_BOTTOM, WSC_KIND_SPHERICAL), "Radius",
             P21_SOLID_WITH_SPHERICAL_BOTTOM_ROUND_HOLE, 0);
    } else if (m->is[P21_SOLID_WITH_FLAT_BOTTOM_ROUND_HOLE] &&
               p21_real_at(m->record, P21_SOLID_WITH_FLAT_BOTTOM_ROUND_HOLE, 0) != 0) {
        take(m, add(m, WSC_ROLE_BOTTOM, WSC_KIND_FLAT_WITH_RADIUS), "CornerRadius",
             P21_SOLID_WITH_FLAT_BOTTOM_ROUND_HOLE, 0);
    } else {
        add(m, WSC_ROLE_BOTTOM, WSC_KIND_FLAT);
    }
}

static void read_hole(modification *m) {
    const p21_type type = P21_SOLID_WITH_STEPPED_ROUND_HOLE;
    wsc_component *own = begin(m, WSC_KIND_ROUND_HOLE);
    p21_value depth = p21_first(m->record, p21_attribute(m->record, type, 2));
    double above = 0;
    int number = 0;
    P21_EACH(radius, m->record, p21_attribute(m->record, type, 1)) {
        if (!depth) {
            p21_flag(m->record->file, P21_MALFORMED, m->record->instance,
                     "has fewer depths than radii");
            break;
        }
        add_transitions(m, ++number, NULL);
        wsc_component last = {.holder = WSC_HOLDER_HoleStep};
        const bool is_last = !p21_next(radius);
        wsc_component *step = is_last ? own
                                      : wsc_extend_series(m->arena, m->feature, WSC_SERIES_STEPS,
                                                          WSC_KIND_CYLINDRICAL);
        step_add_attribute(m->aspects, step, "Diameter", m->record, radius, 2);
        above += step_add_attribute(m->aspects, is_last && number > 1 ? &last : step, "Depth",
                                    m->record, depth, 1);
        depth = p21_next(depth);
    }
    wsc_set_value(m->arena, own, "Depth", above);
    read_hole_bottom(m, number);
    go_inward(m);
    if (m->feature->series[WSC_SERIES_STEPS].count > 0) {
        own->kind = WSC_KIND_COMPOSITE_HOLE;
        m->feature->form = number > 1 ? WSC_FORM_COUNTERBORE : WSC_FORM_COUNTERSUNK;
    }
}

/* A sketch is moved so that its reference point is at the placing, unless it is there already. */
static void read_sketch(const modification *m, p21_type type) {
    step_reader *reader = m->aspects->reader;
    wsc_component *profile = add(m, WSC_ROLE_PROFILE, WSC_KIND_CLOSED_PATH);
    step_add_outline(m->aspects, m->feature, profile, p21_reference_at(m->record, type, 0));
    const wsc_vec3 reference = step_point(reader, p21_reference_at(m->record, type, 1));
    profile->outline_in_part =
        step_outline_lies_in(profile, &m->placing) &&
        vec3_distance(reference, m->placing.location) < WSC_LENGTH_NEGLIGIBLE;
    if (!profile->outline_in_part) {
        const wsc_transform frame = wsc_transform_of(&m->placing);
        wsc_placement moved = m->placing;
        moved.location = wsc_transform_point(&frame, vec3_scale(reference, -1));
        wsc_set_placement(m->arena, profile, moved);
        assume(m, "A sketch is taken to be moved, with its reference point to the placing");
    }
}

/* `types` are those of the circular, the rectangular and the general form. */
static void read_section(const modification *m, const p21_type types[3]) {
    if (m->is[types[0]]) {
        scaled(m, add(m, WSC_ROLE_PROFILE, WSC_KIND_CIRCULAR), "Diameter", types[0], 0, 2);
    } else if (m->is[types[1]]) {
        wsc_component *profile = add(m, WSC_ROLE_PROFILE, WSC_KIND_RECTANGULAR);
        take(m, profile, "Length", types[1], 0);
        take(m, profile, "Width", types[1], 1);
        take(m, profile, "CornerRadius", types[1], 2);
    } else if (m->is[types[2]]) {
        read_sketch(m, types[2]);
    }
}

static void read_pocket(modification *m) {
    take(m, begin(m, WSC_KIND_POCKET), "Depth", P21_SOLID_WITH_DEPRESSION, 0);
    read_section(m, (const p21_type[]){P21_SOLID_WITH_CIRCULAR_POCKET,
                                       P21_SOLID_WITH_RECTANGULAR_POCKET,
                                       P21_SOLID_WITH_GENERAL_POCKET});
    if (m->is[P21_SOLID_WITH_THROUGH_DEPRESSION]) {
        add(m, WSC_ROLE_BOTTOM, WSC_KIND_THROUGH);
    } else {
        take(m, add(m, WSC_ROLE_BOTTOM, WSC_KIND_PLANAR), "Radius", P21_SOLID_WITH_POCKET, 0);
    }
    take_draft(m, P21_SOLID_WITH_POCKET, 1);
    go_inward(m);
}

static void read_protrusion(modification *m) {
    take(m, begin(m, WSC_KIND_BOSS), "Height", P21_SOLID_WITH_PROTRUSION, 0);
    read_section(m, (const p21_type[]){P21_SOLID_WITH_CIRCULAR_PROTRUSION,
                                       P21_SOLID_WITH_RECTANGULAR_PROTRUSION,
                                       P21_SOLID_WITH_GENERAL_PROTRUSION});
    take_draft(m, P21_SOLID_WITH_PROTRUSION, 1);
}

/* A U profile whose placement is at its top. The draft is at `index`, and the floor's radius
 * next. */
static wsc_component *read_slot_profile(const modification *m, p21_type type, unsigned index) {
    wsc_component *profile = add(m, WSC_ROLE_PROFILE, WSC_KIND_SQUARE_U);
    const double draft =
        m->is[type] ? p21_real_at(m->record, type, index) * step_angle_factor(m->aspects->reader)
                    : 0;
    if (m->is[type] && step_check_size(m->aspects->reader, m->record->instance, draft)) {
        wsc_set_value(m->arena, profile, "FirstAngle", M_PI / 2 + draft);
        wsc_set_value(m->arena, profile, "SecondAngle", M_PI / 2 + draft);
        take(m, profile, "FirstRadius", type, index + 1);
        take(m, profile, "SecondRadius", type, index + 1);
    }
    return profile;
}

static void read_slot(modification *m) {
    const p21_type tee = P21_SOLID_WITH_TEE_SECTION_SLOT;
    begin(m, WSC_KIND_SLOT);
    wsc_component *profile = m->is[tee]
                                 ? add(m, WSC_ROLE_PROFILE, WSC_KIND_TEE)
                                 : read_slot_profile(m, P21_SOLID_WITH_TRAPEZOIDAL_SECTION_SLOT, 0);
    profile->at = WSC_AT_TOP;
    take(m, profile, "Width", P21_SOLID_WITH_SLOT, 0);
    const double depth = take(m, profile, "Depth", P21_SOLID_WITH_DEPRESSION, 0);
    if (m->is[tee]) {
        take(m, profile, "CrossBarWidth", tee, 0);
        wsc_set_value(m->arena, profile, "CrossBarDepth",
                      depth - step_length(m->aspects->reader, m->record, tee, 1));
    }
    if (m->is[P21_SOLID_WITH_CURVED_SLOT]) {
        wsc_component *path = add(m, WSC_ROLE_PATH, WSC_KIND_COMPLEX);
        step_add_outline(m->aspects, m->feature, path,
                         p21_reference_at(m->record, P21_SOLID_WITH_CURVED_SLOT, 0));
        path->outline_in_part = step_outline_lies_in(path, &m->placing);
    } else {
        const wsc_transform frame = wsc_transform_of(&m->placing);
        wsc_component *path = add(m, WSC_ROLE_PATH, WSC_KIND_LINEAR);
        path->at = WSC_AT_MIDDLE;
        take(m, path, "Length", P21_SOLID_WITH_STRAIGHT_SLOT, 0);
        wsc_set_placement(m->arena, profile, (wsc_placement){frame.origin, frame.x, frame.y});
    }
    wsc_role role = WSC_ROLE_START;
    P21_EACH(closed, m->record, p21_attribute(m->record, P21_SOLID_WITH_SLOT, 1)) {
        add(m, role, p21_is_enumeration(closed, "F") ? WSC_KIND_THROUGH : WSC_KIND_RADIUSED);
        role = WSC_ROLE_END;
    }
    assume(m, "A slot is taken to have its Width at the surface and round ends beyond its centre "
              "line, and a straight one to run along x with its middle at the placing");
}

static void read_groove(modification *m) {
    const p21_type type = P21_SOLID_WITH_GROOVE;
    wsc_component *own = begin(m, WSC_KIND_REVOLVED_PROFILE);
    m->feature->form = WSC_FORM_GROOVE;
    take(m, own, "Radius", type, 0);
    wsc_component *profile = read_slot_profile(m, type, 2);
    profile->at = WSC_AT_TOP;
    take(m, profile, "Width", type, 1);
    take(m, profile, "Depth", P21_SOLID_WITH_DEPRESSION, 0);
    wsc_set_vector(
        m->arena, own, "RemovalDirection",
        vec3_scale(m->placing.ref_direction, p21_boolean_at(m->record, type, 4) ? 1 : -1));
    assume(m, "A groove is taken to have its Radius and Width at the surface, and its middle at "
              "the placing");
}

static void read_edges(const modification *m, bool first_is_left) {
    P21_EACH(value, m->record, p21_attribute(m->record, P21_EDGE_BLENDED_SOLID, 0)) {
        const p21_instance instance = p21_reference(m->record, value);
        const wsc_edge *edge = step_edge(m->aspects->reader, instance).edge;
        wsc_vec3 middle;
        wsc_vec3 tangent;
        if (!edge || !p21_ok(m->record->file) || !wsc_edge_point(edge, 0.5, &middle, &tangent)) {
            p21_flag(m->record->file, P21_UNSUPPORTED, instance, "is an edge that is not read");
            m->feature->series[WSC_SERIES_EDGES].count = 0;
            return;
        }
        wsc_component *to =
            wsc_extend_series(m->arena, m->feature, WSC_SERIES_EDGES, WSC_KIND_NONE);
        wsc_set_vector(m->arena, to, "Location", middle);
        wsc_set_vector(m->arena, to, "Direction", vec3_scale(tangent, first_is_left ? 1 : -1));
    }
}

static void read_chamfer(modification *m) {
    const p21_type by_angle = P21_SOLID_WITH_ANGLE_BASED_CHAMFER;
    const p21_type by_two = P21_SOLID_WITH_DOUBLE_OFFSET_CHAMFER;
    wsc_component *own = begin(m, WSC_KIND_CHAMFER);
    take(m, own, "FirstOffset",
         m->is[by_angle] ? by_angle
         : m->is[by_two] ? by_two
                         : P21_SOLID_WITH_SINGLE_OFFSET_CHAMFER,
         0);
    if (m->is[by_angle] || m->is[by_two]) {
        take(m, own, m->is[by_two] ? "SecondOffset" : "Angle", m->is[by_two] ? by_two : by_angle,
             m->is[by_two] ? 1 : 2);
    }
    read_edges(m, !m->is[by_angle] || p21_boolean_at(m->record, by_angle, 1));
}

static void read_blend(modification *m) {
    take(m, begin(m, WSC_KIND_EDGE_ROUND), "Radius", P21_SOLID_WITH_CONSTANT_RADIUS_EDGE_BLEND, 0);
    read_edges(m, true);
}

static wsc_component *omit(const modification *m) {
    return wsc_extend_series(m->arena, m->feature, WSC_SERIES_INSTANCES, WSC_KIND_OMITTED);
}

/* Part 111 counts the copies of a circular pattern, without their original. */
static void read_circular_pattern(modification *m) {
    const p21_type type = P21_SOLID_WITH_CIRCULAR_PATTERN;
    const p21_type incomplete = P21_SOLID_WITH_INCOMPLETE_CIRCULAR_PATTERN;
    wsc_component *own = begin(m, WSC_KIND_CIRCULAR_PATTERN);
    const double copies = p21_integer(m->record, p21_attribute(m->record, type, 0));
    wsc_set_value(m->arena, own, "NumberOfFeatures", copies + 1);
    wsc_add_parameter(m->arena, own, NULL,
                      (wsc_parameter){.name = "replicate count",
                                      .quantity = WSC_QUANTITY_NUMBER,
                                      .value = copies});
    take(m, own, "AngularSpacing", type, 1);
    m->feature->form = p21_boolean_at(m->record, type, 2) ? WSC_FORM_NONE : WSC_FORM_PARALLEL;
    for (p21_value at = m->is[incomplete]
                            ? p21_first(m->record, p21_attribute(m->record, incomplete, 0))
                            : NULL;
         at; at = p21_next(at)) {
        wsc_set_value(m->arena, omit(m), "Index", p21_integer(m->record, at) + 1.0);
    }
}

static void read_rectangular_pattern(modification *m) {
    static const char *const names[] = {"NumberOfRows", "NumberOfColumns", "RowSpacing",
                                        "ColumnSpacing"};
    const p21_type incomplete = P21_SOLID_WITH_INCOMPLETE_RECTANGULAR_PATTERN;
    wsc_component *own = begin(m, WSC_KIND_RECTANGULAR_PATTERN);
    for (unsigned i = 0; i < sizeof names / sizeof *names; i++) {
        take(m, own, names[i], P21_SOLID_WITH_RECTANGULAR_PATTERN, i);
    }
    for (p21_value at = m->is[incomplete]
                            ? p21_first(m->record, p21_attribute(m->record, incomplete, 0))
                            : NULL;
         at; at = p21_next(at)) {
        double indexes[2] = {0};
        p21_reals(m->record, at, indexes, 2);
        wsc_component *instance = omit(m);
        wsc_set_value(m->arena, instance, "RowIndex", indexes[0]);
        wsc_set_value(m->arena, instance, "ColumnIndex", indexes[1]);
    }
}

wsc_feature *step_read_modification(step_aspects *aspects, const p21_record *record) {
    static const struct {
        p21_type type;
        void (*read)(modification *m);
    } readers[] = {{P21_SOLID_WITH_STEPPED_ROUND_HOLE, read_hole},
                   {P21_SOLID_WITH_POCKET, read_pocket},
                   {P21_SOLID_WITH_PROTRUSION, read_protrusion},
                   {P21_SOLID_WITH_SLOT, read_slot},
                   {P21_SOLID_WITH_GROOVE, read_groove},
                   {P21_SOLID_WITH_CHAMFERED_EDGES, read_chamfer},
                   {P21_SOLID_WITH_CONSTANT_RADIUS_EDGE_BLEND, read_blend},
                   {P21_SOLID_WITH_CIRCULAR_PATTERN, read_circular_pattern},
                   {P21_SOLID_WITH_RECTANGULAR_PATTERN, read_rectangular_pattern}};
    modification m = {aspects, step_arena(aspects),    record, record->kind->place,
                      NULL,    {.location = {0, 0, 0}}};
    for (size_t i = 0; !m.feature && i < sizeof readers / sizeof *readers; i++) {
        if (m.is[readers[i].type]) {
            readers[i].read(&m);
        }
    }
    if (!m.feature) {
        return step_read_unmodelled(aspects, record);
    }
    wsc_feature *repeated =
        step_feature_at(aspects, p21_follow(record->file, record->instance,
                                            P21_SOLID_WITH_SHAPE_ELEMENT_PATTERN, 0));
    if (repeated && repeated != m.feature) {
        *WSC_APPEND(m.arena, m.feature->members, m.feature->member_count) = repeated;
    }
    return m.feature;
}
