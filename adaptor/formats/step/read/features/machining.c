/* AP224's features and their components, in any edition, and as AP214, AP238 and AP242 have them.
 * Components are known by their entity types, as the editions name the links differently. */
#include <stdlib.h>
#include <string.h>

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/part21/users.h"
#include "adaptor/formats/step/read/features/outlines.h"
#include "adaptor/formats/step/read/features/parameters.h"
#include "adaptor/formats/step/read/product/links.h"
#include "adaptor/formats/step/read/tolerances/measures.h"
#include "adaptor/geometry/tolerance.h"

static const struct {
    p21_type type;
    wsc_role role;
    wsc_kind kind; /* NONE where the description tells */
} component_types[] = {{P21_LINEAR_PROFILE, WSC_ROLE_PROFILE, WSC_KIND_LINEAR},
                       {P21_CIRCULAR_CLOSED_PROFILE, WSC_ROLE_PROFILE, WSC_KIND_CIRCULAR},
                       {P21_RECTANGULAR_CLOSED_PROFILE, WSC_ROLE_PROFILE, WSC_KIND_RECTANGULAR},
                       {P21_NGON_CLOSED_PROFILE, WSC_ROLE_PROFILE, WSC_KIND_NGON},
                       {P21_CLOSED_PATH_PROFILE, WSC_ROLE_PROFILE, WSC_KIND_CLOSED_PATH},
                       {P21_OPEN_PATH_PROFILE, WSC_ROLE_PROFILE, WSC_KIND_OPEN_PATH},
                       {P21_PARTIAL_CIRCULAR_PROFILE, WSC_ROLE_PROFILE, WSC_KIND_PARTIAL_CIRCULAR},
                       {P21_ROUNDED_U_PROFILE, WSC_ROLE_PROFILE, WSC_KIND_ROUNDED_U},
                       {P21_SQUARE_U_PROFILE, WSC_ROLE_PROFILE, WSC_KIND_SQUARE_U},
                       {P21_TEE_PROFILE, WSC_ROLE_PROFILE, WSC_KIND_TEE},
                       {P21_VEE_PROFILE, WSC_ROLE_PROFILE, WSC_KIND_VEE},
                       {P21_PATH_FEATURE_COMPONENT, WSC_ROLE_PATH, WSC_KIND_NONE},
                       {P21_HOLE_BOTTOM, WSC_ROLE_BOTTOM, WSC_KIND_NONE},
                       {P21_POCKET_BOTTOM, WSC_ROLE_BOTTOM, WSC_KIND_NONE},
                       {P21_PROFILE_FLOOR, WSC_ROLE_BOTTOM, WSC_KIND_NONE},
                       {P21_RIB_TOP_FLOOR, WSC_ROLE_BOTTOM, WSC_KIND_NONE},
                       {P21_BOSS_TOP, WSC_ROLE_TOP, WSC_KIND_NONE},
                       {P21_SLOT_END, WSC_ROLE_START, WSC_KIND_NONE},
                       {P21_TAPER, WSC_ROLE_TAPER, WSC_KIND_NONE}};

static bool is_modelled(const wsc_feature *feature) {
    return wsc_has_trait(&feature->own, WSC_TRAIT_MODELLED) &&
           !wsc_has_trait(&feature->own, WSC_TRAIT_HISTORY_ONLY);
}

static void read_described_kind(p21_file *file, p21_instance aspect, wsc_component *component) {
    static const struct {
        const char *term;
        wsc_kind kind;
    } tapers[] = {{"angle_taper", WSC_KIND_ANGLE},
                  {"diameter_taper", WSC_KIND_DIAMETER},
                  {"directed_taper", WSC_KIND_DIRECTED}};
    p21_record record;
    p21_read(file, aspect, P21_SHAPE_ASPECT, &record);
    const char *term = step_term(file, p21_attribute(&record, P21_SHAPE_ASPECT, 1));
    for (size_t i = 0; term && i < sizeof tapers / sizeof *tapers; i++) {
        if (strcmp(term, tapers[i].term) == 0) {
            component->kind = tapers[i].kind;
            return;
        }
    }
    wsc_set_kind_text(component, term ? term : "unspecified");
}

static void read_component(step_aspects *aspects, wsc_feature *feature, step_link link,
                           size_t type) {
    p21_file *file = &aspects->reader->file;
    wsc_role role = component_types[type].role;
    const wsc_kind kind = component_types[type].kind;
    const wsc_anchor end = step_end_named(link.name);
    if (role == WSC_ROLE_START && (end ? end == WSC_AT_END : feature->components[role] != NULL)) {
        role = WSC_ROLE_END;
    }
    if (feature->components[role]) {
        p21_flag(file, P21_UNSUPPORTED, link.other, "is a second %s of one feature",
                 wsc_role_forms[role].element);
        step_warn_if_incomplete(aspects, feature->entity.id);
        /* A flat face's line counts before its boundary. */
        if (component_types[type].type != P21_LINEAR_PROFILE) {
            return;
        }
    }
    wsc_component *component = wsc_add_component(step_arena(aspects), feature, role, kind);
    if (kind == WSC_KIND_NONE) {
        read_described_kind(file, link.other, component);
    }
    component->at = role == WSC_ROLE_BOTTOM || role == WSC_ROLE_TOP ? end : WSC_AT_DEFAULT;
    step_read_parameters(aspects, link.other, feature, component, true);
}

static void follow_link(step_aspects *aspects, wsc_feature *feature, step_link link) {
    p21_file *file = &aspects->reader->file;
    for (size_t i = 0; i < sizeof component_types / sizeof *component_types; i++) {
        if (p21_is(file, link.other, component_types[i].type)) {
            read_component(aspects, feature, link, i);
            return;
        }
    }
    if (p21_is(file, link.other, P21_APPLIED_AREA)) {
        const wsc_placement *placement = feature->own.placement;
        step_read_parameters(aspects, link.other, feature, &feature->own, is_modelled(feature));
        const wsc_placement *area = feature->own.placement;
        if (placement && vec3_distance(area->location, placement->location) > 0) {
            wsc_add_parameter(step_arena(aspects), &feature->own, NULL,
                              (wsc_parameter){.name = "applied area location",
                                              .quantity = WSC_QUANTITY_POINT,
                                              .vector = area->location});
        }
        feature->own.placement = placement ? placement : area;
    } else if (step_is_feature_volume(file, link.other)) {
        wsc_component unused = {.holder = WSC_HOLDER_Taper};
        step_read_parameters(aspects, link.other, feature, &unused, false);
        if (feature->faces.count == 0) {
            feature->faces = step_faces_of(aspects, link.other);
        }
    }
}

static bool is_origin(const wsc_placement *placement) {
    const wsc_transform frame = placement ? wsc_transform_of(placement) : wsc_transform_identity();
    return wsc_transform_is_identity(&frame);
}

static bool are_same(wsc_vec3 a, wsc_vec3 b) {
    return vec3_distance(a, b) < WSC_LENGTH_NOISE;
}

/* The 1996 draft places components in the part, and later writers within their feature. A profile
 * at the origin of a feature that is elsewhere tells the two apart. */
static void bring_into_part(step_aspects *aspects, wsc_feature *feature, bool is_draft,
                            bool is_placed, bool is_ours) {
    wsc_component *profile = feature->components[WSC_ROLE_PROFILE];
    const wsc_placement *own = feature->own.placement;
    const bool is_local =
        is_ours ? own != NULL
                : !is_draft && profile && is_origin(profile->placement) && !is_origin(own);
    for (wsc_role role = WSC_ROLE_PROFILE; role <= WSC_ROLE_PATH; role++) {
        wsc_component *component = feature->components[role];
        const wsc_placement *plane = component && component->placement ? component->placement : own;
        if (component && plane && !is_local && !is_placed) {
            component->outline_in_part =
                role == WSC_ROLE_PATH || step_outline_lies_in(component, plane);
        }
    }
    if (is_local) {
        const wsc_transform frame = wsc_transform_of(own);
        step_move_feature(aspects, feature, &frame, false);
    }
}

/* What a component only repeats is left out, so that one edit moves the whole feature. */
static void drop_repeats(wsc_feature *feature) {
    const wsc_placement *own = feature->own.placement;
    for (wsc_role role = WSC_ROLE_PROFILE; own && role <= WSC_ROLE_PATH; role++) {
        wsc_component *component = feature->components[role];
        const wsc_placement *given = component ? component->placement : NULL;
        if (given && are_same(given->location, own->location) && are_same(given->axis, own->axis) &&
            are_same(given->ref_direction, own->ref_direction)) {
            component->placement = NULL;
        }
    }
    wsc_component *path = feature->components[WSC_ROLE_PATH];
    const wsc_component *profile = feature->components[WSC_ROLE_PROFILE];
    const wsc_parameter *direction = wsc_parameter_of(path, "Direction");
    if (own && direction && are_same(direction->vector, own->axis) && !path->placement &&
        !(profile && profile->placement)) {
        wsc_take_parameter(path, "Direction", &(wsc_parameter){0});
    }
}

static void move_to_feature(wsc_arena *arena, wsc_feature *feature, wsc_role role, const char *from,
                            const char *to) {
    wsc_parameter parameter;
    if (wsc_take_parameter(feature->components[role], from, &parameter)) {
        wsc_add_parameter(arena, &feature->own, to, parameter);
    }
}

static void move_sizes_to_feature(wsc_arena *arena, wsc_feature *feature) {
    const wsc_component *own = &feature->own;
    if (wsc_is_kind(own, WSC_KIND_ROUND_HOLE)) {
        move_to_feature(arena, feature, WSC_ROLE_PROFILE, "Diameter", "Diameter");
    }
    if (wsc_is_kind(own, WSC_KIND_ROUND_HOLE) || wsc_is_kind(own, WSC_KIND_POCKET) ||
        wsc_is_kind(own, WSC_KIND_BOSS)) {
        move_to_feature(arena, feature, WSC_ROLE_PATH, "Length",
                        wsc_is_kind(own, WSC_KIND_BOSS) ? "Height" : "Depth");
    }
}

/* A simple instance lists the attributes of all its supertypes, and the editions differ in those.
 * Names and descriptions alternate, though, and the shape that the feature belongs to comes after
 * them. */
static p21_instance read_heading(p21_file *file, p21_instance instance, wsc_feature *feature,
                                 const char **form) {
    p21_record record;
    p21_read(file, instance, P21_NONE, &record);
    p21_instance shape = 0;
    unsigned texts = 0;
    for (unsigned i = 0; i < record.count; i++) {
        const p21_value value = record.attributes[i];
        if (*value == '#') {
            const p21_instance other = p21_reference(&record, value);
            shape = p21_is(file, other, P21_PRODUCT_DEFINITION_SHAPE) ? other : shape;
        } else if ((*value == '\'' || *value == '$') && texts++ % 2 == 0) {
            feature->entity.name =
                feature->entity.name ? feature->entity.name : p21_text(file, value);
        } else if (*value == '\'' && !*form) {
            *form = step_term(file, value);
        }
    }
    return shape;
}

/* A feature from a catalogue has its kind in its description, where others have their form. */
static void set_kind_and_form(wsc_feature *feature, const char *entity, const char *form) {
    const bool is_catalogued = strcmp(entity, "externally_defined_feature_definition") == 0 &&
                               wsc_kind_has(wsc_kind_named(form), WSC_TRAIT_CATALOGUED);
    if (strcmp(entity, "planar_face") == 0) {
        feature->own.kind = WSC_KIND_FLAT_FACE;
    } else {
        wsc_set_kind_text(&feature->own, is_catalogued ? form : entity);
    }
    wsc_set_form_text(feature,
                      form && strcmp(form, wsc_kind_text(&feature->own)) != 0 ? form : NULL);
}

typedef struct {
    p21_instance instance, definition;
    wsc_part *part;
    wsc_feature *feature;
    step_position position;
} declared;

/* `move` places a definition that stands on its own, as in AP214; else it is NULL. */
static declared read_feature(step_aspects *aspects, p21_instance instance, p21_instance definition,
                             const wsc_transform *move) {
    p21_file *file = &aspects->reader->file;
    wsc_feature *feature = step_new_feature(aspects, instance, WSC_KIND_NONE);
    const char *form = NULL;
    const p21_instance shape = read_heading(file, instance, feature, &form);
    if (move) {
        form = NULL;
        read_heading(file, definition, feature, &form);
    }
    set_kind_and_form(feature, step_kind_name(file, definition), form);
    const step_supplement supplement = step_supplement_of(file, instance);
    feature->faces = step_faces_of(aspects, instance);
    step_read_parameters(aspects, definition, feature, &feature->own, is_modelled(feature));
    const step_links links = step_links_within(file, definition);
    for (size_t i = 0; i < links.count; i++) {
        follow_link(aspects, feature, links.items[i]);
    }
    if (wsc_is_transition(feature)) {
        step_read_transition(aspects, instance, feature, supplement.representation == 0);
    }
    if (!wsc_has_trait(&feature->own, WSC_TRAIT_EXPLICIT_VOLUME)) {
        feature->body = NULL;
    }
    bring_into_part(aspects, feature, p21_is(file, definition, P21_MACHINING_FEATURE), move != NULL,
                    supplement.representation != 0);
    if (move) {
        step_move_feature(aspects, feature, move, true);
    }
    drop_repeats(feature);
    move_sizes_to_feature(step_arena(aspects), feature);
    const step_position position = supplement.representation
                                       ? step_apply_supplement(aspects, supplement, feature)
                                       : (step_position){0, false};
    step_warn_if_incomplete(aspects, feature->entity.id);
    return (declared){instance, definition, step_part_of(aspects, shape), feature, position};
}

typedef struct {
    declared *items;
    size_t count;
    bool *is_placed; /* by instance */
} declarations;

static p21_instance definition_in(p21_file *file, p21_instance item) {
    const p21_type link = P21_PROPERTY_DEFINITION_REPRESENTATION;
    const p21_instance map = p21_follow(file, item, P21_MAPPED_ITEM, 0);
    const p21_instances links =
        p21_users(file, p21_follow(file, map, P21_REPRESENTATION_MAP, 1), link, 1);
    for (size_t i = 0; map && i < links.count; i++) {
        const p21_instance owner =
            p21_follow(file, p21_follow(file, links.items[i], link, 0), P21_PROPERTY_DEFINITION, 2);
        if (p21_is(file, owner, P21_FEATURE_DEFINITION)) {
            return owner;
        }
    }
    return 0;
}

static void read_placed(step_aspects *aspects, p21_instance instance, declarations *found) {
    p21_file *file = &aspects->reader->file;
    const p21_instances shapes = step_representations_of(file, instance);
    for (size_t i = 0; i < shapes.count; i++) {
        p21_record shape;
        p21_read(file, shapes.items[i], P21_REPRESENTATION, &shape);
        P21_EACH(value, &shape, p21_attribute(&shape, P21_REPRESENTATION, 1)) {
            const p21_instance item = p21_reference(&shape, value);
            const p21_instance definition = definition_in(file, item);
            if (definition) {
                const wsc_transform move = step_mapping_of(aspects->reader, item, shape.instance);
                found->is_placed[definition] = true;
                *WSC_APPEND(&file->arena, found->items, found->count) =
                    read_feature(aspects, instance, definition, &move);
                return;
            }
        }
    }
    p21_flag(file, P21_MALFORMED, instance, "places no feature definition");
    p21_warn_of_problem(file, "A feature is left out");
}

static void read_all(step_aspects *aspects, declarations *found) {
    static const p21_type types[] = {P21_PLACED_FEATURE, P21_FEATURE_DEFINITION,
                                     P21_TRANSITION_FEATURE};
    p21_file *file = &aspects->reader->file;
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        const p21_instances all = p21_all(file, types[i]);
        if (all.count > 0 && !found->is_placed) {
            found->is_placed = WSC_NEW_ARRAY(&file->arena, bool, file->entry_count);
        }
        for (size_t k = 0; k < all.count; k++) {
            const p21_instance instance = all.items[k];
            if (types[i] == P21_PLACED_FEATURE) {
                read_placed(aspects, instance, found);
            } else if (!found->is_placed[instance] && !step_feature_at(aspects, instance)) {
                *WSC_APPEND(&file->arena, found->items, found->count) =
                    read_feature(aspects, instance, instance, NULL);
            }
        }
    }
}

static int compare_positions(const void *a, const void *b) {
    const double lead =
        ((const declared *)a)->position.number - ((const declared *)b)->position.number;
    return (lead > 0) - (lead < 0);
}

/* Drops the bores that have become steps. Sorts, and is true, only if all the rest have a sequence
 * number. */
static bool order_by_positions(step_aspects *aspects, declarations *found) {
    size_t count = 0;
    bool all = true;
    for (size_t i = 0; i < found->count; i++) {
        if (step_feature_at(aspects, found->items[i].instance) == found->items[i].feature) {
            all &= found->items[i].position.number > 0;
            found->items[count++] = found->items[i];
        }
    }
    found->count = count;
    if (all) {
        qsort(found->items, count, sizeof *found->items, compare_positions);
    }
    return all;
}

void step_read_machining_features(step_aspects *aspects) {
    p21_file *file = &aspects->reader->file;
    declarations found = {0};
    read_all(aspects, &found);
    if (found.count == 0) {
        return;
    }
    wsc_feature **features = WSC_NEW_ARRAY(&file->arena, wsc_feature *, found.count);
    wsc_part **parts = WSC_NEW_ARRAY(&file->arena, wsc_part *, file->model->entity_count);
    for (size_t i = 0; i < found.count; i++) {
        const declared *each = &found.items[i];
        step_read_members(aspects, each->definition, each->feature, each->position.has_bores);
        step_pair_transition(aspects, each->instance, each->feature);
        step_warn_if_incomplete(aspects, each->feature->entity.id);
        parts[each->feature->entity.index] = each->part;
    }
    for (size_t i = 0; i < found.count; i++) {
        if (found.items[i].position.has_bores) {
            step_fold_bores(aspects, found.items[i].feature);
        }
    }
    const bool is_ordered = order_by_positions(aspects, &found);
    for (size_t i = 0; i < found.count; i++) {
        features[i] = found.items[i].feature;
    }
    if (!is_ordered) {
        step_order_features(&file->arena, file->model->entity_count, features, found.count);
    }
    for (size_t i = 0; i < found.count; i++) {
        wsc_part *part = parts[features[i]->entity.index];
        for (size_t k = 0; k < features[i]->member_count; k++) {
            part = parts[features[i]->members[k]->entity.index];
        }
        step_add_feature(aspects, part ? part : aspects->root->part, features[i]);
    }
}
