#include "adaptor/formats/step/read/tolerances/aspects.h"

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/part21/users.h"
#include "adaptor/formats/step/read/product/links.h"

/* Aspects of aspects go a few levels deep; this bounds the stack on a file made to go further. */
enum {
    MAX_STEPS = 64
};

typedef struct {
    step_aspects *aspects;
    p21_file *file;
    wsc_part *part;
    wsc_targets found;
    size_t hits; /* geometry met, repeats included */
    unsigned depth;
    bool only_faces; /* so no other geometry is taken into the part */
} search;

bool step_is_hole_occurrence(const p21_file *file, p21_instance instance) {
    const p21_kind *kind = p21_kind_of(file, instance);
    return kind->place[P21_BASIC_ROUND_HOLE_OCCURRENCE] ||
           kind->place[P21_COUNTERBORE_HOLE_OCCURRENCE] ||
           kind->place[P21_COUNTERDRILL_HOLE_OCCURRENCE] ||
           kind->place[P21_COUNTERSINK_HOLE_OCCURRENCE] || kind->place[P21_SPOTFACE_OCCURRENCE];
}

wsc_feature *step_feature_at(const step_aspects *aspects, p21_instance instance) {
    return aspects->features ? aspects->features[instance] : NULL;
}

static bool is_feature(const p21_file *file, p21_instance instance) {
    return p21_is(file, instance, P21_FEATURE_DEFINITION) ||
           p21_is(file, instance, P21_PLACED_FEATURE) || step_is_hole_occurrence(file, instance) ||
           p21_is(file, instance, P21_TRANSITION_FEATURE);
}

/* One step toward the product: an aspect's shape, a shape's owner, a dimension's aspect. */
static p21_instance holder_of(p21_file *file, p21_instance subject) {
    const uint8_t *is = p21_kind_of(file, subject)->place;
    return is[P21_SHAPE_ASPECT]          ? p21_follow(file, subject, P21_SHAPE_ASPECT, 2)
           : is[P21_PROPERTY_DEFINITION] ? p21_follow(file, subject, P21_PROPERTY_DEFINITION, 2)
           : is[P21_DIMENSIONAL_SIZE]    ? p21_follow(file, subject, P21_DIMENSIONAL_SIZE, 0)
           : is[P21_SHAPE_ASPECT_RELATIONSHIP]
               ? p21_follow(file, subject, P21_SHAPE_ASPECT_RELATIONSHIP, 2)
               : 0;
}

bool step_is_product_shape(p21_file *file, p21_instance subject) {
    return p21_is(file, subject, P21_PRODUCT_DEFINITION_SHAPE) &&
           !is_feature(file, holder_of(file, subject));
}

wsc_part *step_part_of(step_aspects *aspects, p21_instance subject) {
    p21_file *file = &aspects->reader->file;
    for (int i = 0; i < MAX_STEPS && subject && !p21_is(file, subject, P21_PRODUCT_DEFINITION);
         i++) {
        subject = holder_of(file, subject);
    }
    const step_part *node = p21_is(file, subject, P21_PRODUCT_DEFINITION)
                                ? aspects->reader->slots[subject].mapped
                                : NULL;
    return node && node->is_used && !node->is_empty ? node->part : aspects->root->part;
}

wsc_tolerances *step_tolerances_of(step_aspects *aspects, p21_instance subject) {
    wsc_part *part = step_part_of(aspects, subject);
    if (!part->tolerances) {
        part->tolerances = WSC_NEW(&aspects->reader->model->arena, wsc_tolerances);
    }
    return part->tolerances;
}

static bool is_new(search *in, p21_instance instance) {
    uint32_t *visit = &in->aspects->visits[instance];
    const bool first = instance != 0 && *visit != in->aspects->search && in->depth < MAX_STEPS;
    *visit = in->aspects->search;
    return first;
}

static void add_target(search *in, wsc_target target) {
    if (!in->only_faces || target.kind == WSC_TARGET_FACE) {
        *WSC_APPEND(&in->file->model->arena, in->found.items, in->found.count) = target;
    }
}

static void add_item(search *in, p21_instance item, p21_instance representation);

static void add_items(search *in, const p21_record *holder, p21_value value,
                      p21_instance representation) {
    value = p21_untyped(value);
    in->depth++;
    if (*value == '(') {
        P21_EACH(element, holder, value) {
            add_items(in, holder, element, representation);
        }
    } else if (*value == '#') {
        add_item(in, p21_reference(holder, value), representation);
    }
    in->depth--;
}

static void add_item(search *in, p21_instance item, p21_instance representation) {
    static const p21_type groups[] = {P21_GEOMETRIC_SET,
                                      P21_SHELL_BASED_SURFACE_MODEL,
                                      P21_ORIENTED_EDGE,
                                      P21_ORIENTED_FACE,
                                      P21_PATH,
                                      P21_CONNECTED_EDGE_SET,
                                      P21_CONNECTED_FACE_SET,
                                      P21_COMPOUND_REPRESENTATION_ITEM,
                                      P21_TESSELLATED_SOLID,
                                      P21_TESSELLATED_SHELL};
    step_entities *entities = &in->aspects->entities;
    const step_piece *piece = step_pieces_of(entities, item);
    in->hits += piece != NULL;
    if (!p21_ok(in->file) || !is_new(in, item)) {
        return;
    }
    for (size_t i = 0; !piece && i < sizeof groups / sizeof *groups; i++) {
        p21_record group;
        if (p21_is(in->file, item, groups[i]) && p21_read(in->file, item, groups[i], &group)) {
            add_items(in, &group, p21_attribute(&group, groups[i], 0), representation);
            return;
        }
    }
    if (!piece && !in->only_faces) {
        piece = step_add_supplemental_item(entities, in->part, item, representation);
        in->hits += piece != NULL;
    }
    for (; piece; piece = piece->next) {
        add_target(in, piece->target);
    }
}

/* False for a feature's parameters or directions, and for the faces that a round or a chamfer lies
 * between. */
static bool is_own_shape(const p21_record *representation) {
    const uint8_t *is = representation->kind->place;
    const p21_value name = p21_attribute(representation, P21_REPRESENTATION, 0);
    return !is[P21_SHAPE_REPRESENTATION_WITH_PARAMETERS] &&
           !is[P21_DIRECTION_SHAPE_REPRESENTATION] && !p21_says(name, "first face shape") &&
           !p21_says(name, "second face shape");
}

static void add_own_geometry(search *in, p21_instance aspect) {
    const p21_type usage = P21_ITEM_IDENTIFIED_REPRESENTATION_USAGE;
    const p21_instances usages = p21_users(in->file, aspect, usage, 2);
    p21_record record;
    for (size_t i = 0; i < usages.count; i++) {
        p21_read(in->file, usages.items[i], usage, &record);
        add_items(in, &record, p21_attribute(&record, usage, 4), p21_optional(&record, usage, 3));
    }
    const p21_instances shapes = step_representations_of(in->file, aspect);
    for (const p21_instance *shape = shapes.items; shape && shape < shapes.items + shapes.count;
         shape++) {
        if (p21_is(in->file, *shape, P21_SHAPE_REPRESENTATION) &&
            p21_read(in->file, *shape, P21_REPRESENTATION, &record) && is_own_shape(&record)) {
            add_items(in, &record, p21_attribute(&record, P21_REPRESENTATION, 1), *shape);
        }
    }
}

static void add_aspect(search *in, p21_instance aspect);

/* `end` is the attribute of the relationships that names the aspect: 2 relating, 3 related. */
static void add_related_aspects(search *in, p21_instance aspect, unsigned end, p21_type type) {
    const p21_instances links = p21_users(in->file, aspect, P21_SHAPE_ASPECT_RELATIONSHIP, end);
    for (size_t i = 0; i < links.count; i++) {
        const p21_instance link = links.items[i];
        const p21_instance other =
            p21_follow(in->file, link, P21_SHAPE_ASPECT_RELATIONSHIP, 5 - end);
        /* A dimension relates two aspects that have nothing else in common; a feature does not
         * stand for the datum that it defines; and a member does not stand for its group. */
        const bool leads_away = p21_is(in->file, link, P21_DIMENSIONAL_LOCATION) ||
                                (p21_is(in->file, other, P21_DATUM) &&
                                 !(end == 2 && p21_is(in->file, aspect, P21_COMMON_DATUM))) ||
                                (end == 3 && p21_is(in->file, other, P21_COMPOSITE_SHAPE_ASPECT) &&
                                 !p21_is(in->file, aspect, P21_DATUM) &&
                                 type != P21_FEATURE_FOR_DATUM_TARGET_RELATIONSHIP);
        if (p21_is(in->file, link, type) && !leads_away) {
            add_aspect(in, other);
        }
    }
}

static void follow_aspect(search *in, p21_instance aspect) {
    p21_file *file = in->file;
    const uint8_t *is = p21_kind_of(file, aspect)->place;
    const p21_type any = P21_SHAPE_ASPECT_RELATIONSHIP;
    if (is_feature(file, aspect)) {
        const wsc_feature *feature = step_feature_at(in->aspects, aspect);
        add_target(in, (wsc_target){feature ? WSC_TARGET_FEATURE : WSC_TARGET_OTHER,
                                    feature ? feature->entity.id
                                            : step_id(in->aspects->reader, WSC_ID_FEATURE, aspect),
                                    feature ? feature->entity.index : 0, NULL});
    }
    /* A chamfer offset's own face is only the face that the offset is measured on. */
    if (is[P21_CHAMFER_OFFSET]) {
        add_related_aspects(in, aspect, 3, P21_FEATURE_COMPONENT_RELATIONSHIP);
        return;
    }
    const size_t before = in->hits;
    add_own_geometry(in, aspect);
    if (is[P21_COMPOSITE_SHAPE_ASPECT] || is[P21_DERIVED_SHAPE_ASPECT]) {
        add_related_aspects(in, aspect, 2, any);
    }
    if (is[P21_DATUM]) {
        add_related_aspects(in, aspect, 3, any);
    }
    if (is[P21_DATUM_TARGET]) {
        add_related_aspects(in, aspect, 3, P21_FEATURE_FOR_DATUM_TARGET_RELATIONSHIP);
    }
    /* Some systems put the faces of a datum feature on its datum. */
    if (is[P21_DATUM_FEATURE] && in->hits == before) {
        const p21_instances datums = step_related_aspects(file, aspect, P21_DATUM);
        for (size_t i = 0; i < datums.count; i++) {
            add_own_geometry(in, datums.items[i]);
        }
    }
    if (is_feature(file, aspect)) {
        /* A thread or a marking has only the faces that it is applied to. */
        for (unsigned end = 2; end <= 3 && in->hits == before; end++) {
            add_related_aspects(in, aspect, end, P21_SHAPE_DEFINING_RELATIONSHIP);
        }
        in->hits++;
        return;
    }
    /* A profile or a path defines an aspect of a feature's own shape, and so leads to the feature.
     */
    const p21_instance owner = holder_of(file, holder_of(file, aspect));
    if (is_feature(file, owner)) {
        add_aspect(in, owner);
    } else if (p21_is(file, owner, P21_NEXT_ASSEMBLY_USAGE_OCCURRENCE) && is_new(in, owner)) {
        add_target(in,
                   (wsc_target){WSC_TARGET_OTHER,
                                step_id(in->aspects->reader, WSC_ID_OCCURRENCE, owner), 0, NULL});
    }
    if (in->hits == before) {
        add_related_aspects(in, aspect, 2, any);
    }
    if (in->hits == before) {
        add_related_aspects(in, aspect, 3, any);
    }
}

static void add_whole_part(search *in) {
    for (size_t i = 0; i < in->part->item_count; i++) {
        const wsc_item *item = &in->part->items[i];
        if (item->kind <= WSC_ITEM_SHELL && !item->supplemental) {
            const wsc_entity *entity = wsc_item_entity(item);
            add_target(in, (wsc_target){WSC_TARGET_ITEM, entity->id, entity->index, NULL});
        }
    }
}

static void add_aspect(search *in, p21_instance aspect) {
    p21_file *file = in->file;
    if (!is_new(in, aspect)) {
        return;
    }
    in->depth++;
    if (p21_is(file, aspect, P21_DIMENSIONAL_SIZE)) {
        add_aspect(in, p21_follow(file, aspect, P21_DIMENSIONAL_SIZE, 0));
    }
    if (p21_is(file, aspect, P21_DIMENSIONAL_LOCATION)) {
        add_aspect(in, p21_follow(file, aspect, P21_SHAPE_ASPECT_RELATIONSHIP, 2));
        add_aspect(in, p21_follow(file, aspect, P21_SHAPE_ASPECT_RELATIONSHIP, 3));
    }
    if (!p21_is(file, aspect, P21_PRODUCT_DEFINITION_SHAPE)) {
        follow_aspect(in, aspect);
    } else if (step_is_product_shape(file, aspect)) {
        add_whole_part(in);
    } else {
        add_aspect(in, holder_of(file, aspect));
    }
    in->depth--;
}

static wsc_targets find_targets(step_aspects *aspects, p21_instance subject, bool only_faces) {
    p21_file *file = &aspects->reader->file;
    if (!aspects->visits) {
        aspects->visits = WSC_NEW_ARRAY(&file->arena, uint32_t, file->entry_count);
    }
    aspects->search++;
    search in = {.aspects = aspects,
                 .file = file,
                 .part = step_part_of(aspects, subject),
                 .only_faces = only_faces};
    add_aspect(&in, subject);
    return in.found;
}

wsc_targets step_targets_of(step_aspects *aspects, p21_instance subject) {
    return find_targets(aspects, subject, false);
}

wsc_targets step_faces_of(step_aspects *aspects, p21_instance subject) {
    return find_targets(aspects, subject, true);
}

void step_warn_if_incomplete(step_aspects *aspects, const char *id) {
    p21_file *file = &aspects->reader->file;
    if (!p21_ok(file)) {
        p21_warn_of_problem(file, wsc_arena_format(&file->arena, "%s is returned incomplete", id));
    }
}

wsc_targets step_require_targets(step_aspects *aspects, p21_instance subject, p21_instance owner,
                                 const char *id) {
    p21_file *file = &aspects->reader->file;
    step_warn_if_incomplete(aspects, id);
    const wsc_targets targets = step_targets_of(aspects, subject);
    step_warn_if_incomplete(aspects, id);
    if (targets.count == 0) {
        wsc_warn(file->model, WSC_WARNING_TOLERANCE_NOT_TIED,
                 (wsc_place){id, p21_place(file, owner).line},
                 "The file does not tie %s to any geometry that was read.", id);
    }
    return targets;
}

p21_instances step_related_aspects(p21_file *file, p21_instance aspect, p21_type type) {
    p21_instance *found = NULL;
    size_t count = 0;
    for (unsigned end = 2; end <= 3; end++) {
        const p21_instances links = p21_users(file, aspect, P21_SHAPE_ASPECT_RELATIONSHIP, end);
        for (size_t i = 0; i < links.count; i++) {
            const p21_instance other =
                p21_follow(file, links.items[i], P21_SHAPE_ASPECT_RELATIONSHIP, 5 - end);
            if (p21_is(file, other, type) &&
                !p21_is(file, links.items[i], P21_DIMENSIONAL_LOCATION)) {
                *WSC_APPEND(&file->arena, found, count) = other;
            }
        }
    }
    return (p21_instances){found, count};
}
