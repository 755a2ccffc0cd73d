/* Parameters, and the profiles, paths, ends and tapers that hold them. */
#include <ctype.h>
#include <string.h>

#include "adaptor/formats/step/write/ap224/feature.h"
#include "adaptor/formats/step/write/shape/geometry.h"

/* The EXPRESS schema's name for a parameter. The table has those that differ from the XML
 * element. */
static const char *words_for(const ap224_feature *self, const wsc_component *component,
                             const wsc_parameter *parameter) {
    static const struct {
        wsc_kind kind;
        const char *element, *words;
    } others[] = {{WSC_KIND_LINEAR, "Length", NULL},
                  {WSC_KIND_VEE, "Radius", "profile radius"},
                  {WSC_KIND_ANGLE, "Angle", "taper angle"},
                  {WSC_KIND_FLAT_WITH_TAPER, "Angle", "taper diameter"},
                  {WSC_KIND_FLAT_FACE, "Depth", "removal depth"},
                  {WSC_KIND_THREAD, "ThreadForm", "form"},
                  {WSC_KIND_THREAD, "Length", "effective length"},
                  {WSC_KIND_MARKING, "Text", "marking text"},
                  {WSC_KIND_OMITTED, "Index", "index number"},
                  {WSC_KIND_OFFSET, "Index", "index number"},
                  {WSC_KIND_OFFSET, "Angle", "offset"}};
    const bool is_top = component == self->feature.components[WSC_ROLE_TOP];
    if (!parameter->typed) {
        return parameter->name;
    }
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        if (wsc_is_kind(component, others[i].kind) &&
            strcmp(parameter->name, others[i].element) == 0) {
            return others[i].words                               ? others[i].words
                   : component->holder == WSC_HOLDER_FeaturePath ? "distance"
                                                                 : "profile length";
        }
    }
    const char *words = ap224_words(self->part, parameter->name);
    return wsc_is_kind(component, WSC_KIND_PLANAR) &&
                   (is_top || parameter->quantity > WSC_QUANTITY_TEXT)
               ? wsc_arena_format(self->part->writer->scratch, "%s %s", is_top ? "top" : "floor",
                                  words)
               : words;
}

static wsc_step_ref put_value(const ap224_part *part, const char *name,
                              const wsc_parameter *parameter) {
    const bool has_own_bounds = !parameter->is_bounded_by_dimension;
    if (parameter->quantity >= WSC_QUANTITY_COUNT) {
        return parameter->quantity == WSC_QUANTITY_TEXT
                   ? ap224_put_text(part, name, parameter->text)
                   : ap224_put_number(part, name, parameter->value,
                                      parameter->quantity == WSC_QUANTITY_COUNT);
    }
    if (parameter->fit && has_own_bounds) {
        ap224_warn_not_carried(
            part, NULL,
            "The fit of a feature's parameter is written only where a Dimension has it.");
    }
    return ap224_put_item(
        part, (ap224_value){name, parameter->written, parameter->value,
                            parameter->quantity == WSC_QUANTITY_ANGLE,
                            has_own_bounds ? parameter->lower_bound : NULL,
                            .upper_bound = has_own_bounds ? parameter->upper_bound : NULL});
}

static const char *upper_case(const ap224_part *part, const char *text) {
    char *name = wsc_arena_text(part->writer->scratch, text, strlen(text));
    for (char *at = name; *at; at++) {
        *at = (char)toupper((unsigned char)*at);
    }
    return name;
}

/* All but the feature's own placement is in the feature's coordinates. */
void ap224_put_parameters(const ap224_feature *self, const wsc_component *component,
                          wsc_step_ref property) {
    const ap224_part *part = self->part;
    const bool is_own = component->holder <= WSC_HOLDER_Feature;
    const wsc_transform inward =
        component->holder == WSC_HOLDER_PatternInstance ? wsc_transform_identity() : self->inward;
    wsc_step_refs items = {0};
    if (component->placement) {
        const bool is_alike = !is_own && wsc_placement_distance(component->placement,
                                                                self->feature.own.placement) == 0;
        ap224_add(part, &items,
                  ap224_put_placement(
                      part, "orientation",
                      is_own     ? *component->placement
                      : is_alike ? (wsc_placement){{0, 0, 0}, {0, 0, 1}, {1, 0, 0}}
                                 : wsc_transform_placement(&inward, *component->placement)));
    }
    for (const wsc_parameter *each = component->parameters;
         each < component->parameters + component->parameter_count; each++) {
        const char *name = words_for(self, component, each);
        const bool is_point = each->quantity == WSC_QUANTITY_POINT;
        if (each->quantity <= WSC_QUANTITY_TEXT) {
            ap224_add(part, &items, put_value(part, name, each));
        } else {
            wsc_step_ref item = ap224_put_vector(
                part, "",
                (is_point ? wsc_transform_point : wsc_transform_direction)(&inward, each->vector),
                is_point);
            ap224_represent(part, property,
                            is_point ? "LOCATION_SHAPE_REPRESENTATION"
                                     : "DIRECTION_SHAPE_REPRESENTATION",
                            name, (wsc_step_refs){&item, 1});
        }
    }
    const wsc_components *instances = &self->feature.series[WSC_SERIES_INSTANCES];
    for (size_t i = 0; is_own && i < instances->count; i++) {
        ap224_add(part, &items,
                  instances->items[i].placement
                      ? ap224_put_placement(part, "base feature placement",
                                            *instances->items[i].placement)
                      : 0);
    }
    const char *type = component->holder != WSC_HOLDER_BaseShape ? NULL
                       : wsc_is_kind(component, WSC_KIND_CYLINDER)
                           ? "CYLINDRICAL"
                           : upper_case(part, wsc_kind_text(component));
    ap224_represent(part, property,
                    type ? wsc_arena_format(part->writer->scratch, "%s_SHAPE_REPRESENTATION", type)
                         : "SHAPE_REPRESENTATION_WITH_PARAMETERS",
                    "", items);
    wsc_step_refs curves = {0};
    for (size_t i = 0; i < component->outline_count; i++) {
        ap224_add(part, &curves, wsc_step_put_curve(part->writer, component->outline[i]));
    }
    ap224_represent(part, property, "PATH_SHAPE_REPRESENTATION",
                    component->holder == WSC_HOLDER_FeaturePath ? "sweep path" : "", curves);
}

wsc_step_ref ap224_shape_of(const ap224_part *part, wsc_step_ref instance) {
    const uint64_t key = instance;
    wsc_step_ref *shape = WSC_RECORD(&part->writer->feature_shapes, key, wsc_step_ref);
    *shape =
        *shape ? *shape
               : wsc_step_instance(part->out, NULL, "PRODUCT_DEFINITION_SHAPE('','',%e)", instance);
    return *shape;
}

/* How a component is linked to its feature. The first row that fits counts, and NONE or NULL fits
 * all. */
typedef struct {
    wsc_role role;
    wsc_kind feature;
    const char *description, *occurrence, *name;
} usage;

static const usage *usage_of(const ap224_feature *self, wsc_role role) {
    static const usage usages[] = {
        {WSC_ROLE_PROFILE, WSC_KIND_ROUND_HOLE, NULL, "diameter", "diameter"},
        {WSC_ROLE_PROFILE, WSC_KIND_POCKET, "closed rectangular", "closed boundary", ""},
        {WSC_ROLE_PROFILE, WSC_KIND_POCKET, "open rectangular", "open boundary", ""},
        {WSC_ROLE_PROFILE, WSC_KIND_POCKET, NULL, "boundary", ""},
        {WSC_ROLE_PROFILE, WSC_KIND_BOSS, "circular", "circular profile", ""},
        {WSC_ROLE_PROFILE, WSC_KIND_BOSS, "rectangular", "rectangular profile", ""},
        {WSC_ROLE_PROFILE, WSC_KIND_SLOT, NULL, "swept shape", ""},
        {WSC_ROLE_PROFILE, WSC_KIND_STEP, NULL, "removal boundary", ""},
        {WSC_ROLE_PROFILE, WSC_KIND_FLAT_FACE, NULL, "removal boundary", "removal boundary"},
        {WSC_ROLE_PROFILE, WSC_KIND_OUTER_ROUND, NULL, "v-shape boundary", "v-shape"},
        {WSC_ROLE_PROFILE, WSC_KIND_NONE, "open profile", "outer edge shape", "outer edge shape"},
        {WSC_ROLE_PROFILE, WSC_KIND_NONE, "flat", "flat edge shape", "flat edge shape"},
        {WSC_ROLE_PROFILE, WSC_KIND_NONE, "round", "rounded edge shape", "rounded edge shape"},
        {WSC_ROLE_PROFILE, WSC_KIND_NONE, "groove", "sweep", "sweep"},
        {WSC_ROLE_PROFILE, WSC_KIND_NONE, NULL, "enclosed boundary", ""},
        {WSC_ROLE_PATH, WSC_KIND_ROUND_HOLE, NULL, "hole depth", "hole depth"},
        {WSC_ROLE_PATH, WSC_KIND_POCKET, NULL, "pocket depth", "pocket depth"},
        {WSC_ROLE_PATH, WSC_KIND_BOSS, NULL, "boss height", "boss height"},
        {WSC_ROLE_PATH, WSC_KIND_NONE, NULL, "course of travel", "course of travel"},
        {WSC_ROLE_BOTTOM, WSC_KIND_NONE, NULL, "bottom condition", NULL},
        {WSC_ROLE_TOP, WSC_KIND_NONE, NULL, "top condition", NULL},
        {WSC_ROLE_START, WSC_KIND_NONE, NULL, "end condition", "course of travel start"},
        {WSC_ROLE_END, WSC_KIND_NONE, NULL, "end condition", "course of travel end"},
        {WSC_ROLE_TAPER, WSC_KIND_OUTER_ROUND, NULL, "reduced size", "reduced size"},
        {WSC_ROLE_TAPER, WSC_KIND_ROUND_HOLE, NULL, "change in diameter", ""},
        {WSC_ROLE_TAPER, WSC_KIND_NONE, "circular", "change in diameter", ""},
        {WSC_ROLE_TAPER, WSC_KIND_NONE, NULL, "change in boundary", ""}};
    const usage *row = usages;
    while (row->role != role ||
           (row->feature != WSC_KIND_NONE && row->feature != self->feature.own.kind) ||
           (row->description && strcmp(row->description, self->description) != 0)) {
        row++;
    }
    return row;
}

/* The component's entity name, in lower case; NULL for a profile that the schema lacks. */
static const char *entity_of(const ap224_feature *self, wsc_role role) {
    static const struct {
        wsc_kind kind;
        const char *entity;
    } profiles[] = {{WSC_KIND_LINEAR, "linear_profile"},
                    {WSC_KIND_CIRCULAR, "circular_closed_profile"},
                    {WSC_KIND_RECTANGULAR, "rectangular_closed_profile"},
                    {WSC_KIND_NGON, "ngon_closed_profile"},
                    {WSC_KIND_CLOSED_PATH, "closed_path_profile"},
                    {WSC_KIND_OPEN_PATH, "open_path_profile"},
                    {WSC_KIND_PARTIAL_CIRCULAR, "partial_circular_profile"},
                    {WSC_KIND_ROUNDED_U, "rounded_u_profile"},
                    {WSC_KIND_SQUARE_U, "square_u_profile"},
                    {WSC_KIND_TEE, "tee_profile"},
                    {WSC_KIND_VEE, "vee_profile"}};
    static const char *const others[WSC_ROLE_COUNT] = {
        NULL,   "path_feature_component", "pocket_bottom", "boss_top", "slot_end", "slot_end",
        "taper"};
    for (size_t i = 0; role == WSC_ROLE_PROFILE && i < sizeof profiles / sizeof *profiles; i++) {
        if (wsc_is_kind(self->feature.components[role], profiles[i].kind)) {
            return profiles[i].entity;
        }
    }
    return role == WSC_ROLE_BOTTOM && wsc_is_hole(&self->feature) ? "hole_bottom" : others[role];
}

static wsc_step_ref put_aspect(const ap224_part *part, const char *entity,
                               const char *description) {
    const wsc_step_ref definition =
        wsc_step_instance(part->out, NULL, "FEATURE_COMPONENT_DEFINITION('','')");
    return wsc_step_instance(part->out, NULL, "%k('',%s,%e,.F.)", upper_case(part, entity),
                             description, ap224_shape_of(part, definition));
}

static void attach(const ap224_feature *self, wsc_step_ref aspect, bool defines_shape,
                   const char *occurrence, const char *name, const char *use) {
    const ap224_part *part = self->part;
    wsc_arena *arena = part->writer->scratch;
    const wsc_step_ref place =
        ap224_put_occurrence(part, wsc_arena_format(arena, "%s occurrence", occurrence),
                             ap224_shape_of(part, self->instance));
    wsc_step_instance(part->out, NULL, "%k_RELATIONSHIP(%s,%s,%e,%e)",
                      defines_shape ? "SHAPE_DEFINING" : "FEATURE_COMPONENT", name,
                      wsc_arena_format(arena, "%s usage", use), aspect, place);
}

static void put_component(const ap224_feature *self, wsc_role role) {
    const ap224_part *part = self->part;
    wsc_component *component = self->feature.components[role];
    const char *entity = entity_of(self, role);
    if (!entity) {
        ap224_warn_not_carried(part, self->feature.entity.id,
                               "A profile of a kind that AP224 lacks is left out.");
        return;
    }
    if (role == WSC_ROLE_TAPER && component->kind == WSC_KIND_NONE) {
        component->kind = wsc_parameter_of(component, "Angle") ? WSC_KIND_ANGLE : WSC_KIND_DIAMETER;
    }
    const char *words =
        ap224_words(part, component->kind != WSC_KIND_NONE ? wsc_kind_text(component) : "");
    const wsc_step_ref aspect = put_aspect(
        part, entity,
        role == WSC_ROLE_PROFILE ? ""
        : role == WSC_ROLE_TAPER ? wsc_arena_format(part->writer->scratch, "%s taper", words)
                                 : words);
    const usage *use = usage_of(self, role);
    const char *name =
        use->name
            ? use->name
            : wsc_arena_format(part->writer->scratch, "%s %s", usage_of(self, WSC_ROLE_PATH)->name,
                               component->at == WSC_AT_START ? "start" : "end");
    if (component->placement || component->parameter_count > 0) {
        ap224_put_parameters(self, component, ap224_put_property(part, aspect));
    }
    const bool is_boundary = role == WSC_ROLE_PROFILE &&
                             wsc_is_kind(&self->feature.own, WSC_KIND_FLAT_FACE) &&
                             !wsc_is_kind(component, WSC_KIND_LINEAR);
    attach(self, aspect, role <= WSC_ROLE_PATH, is_boundary ? "enclosed boundary" : use->occurrence,
           is_boundary ? "boundary" : name,
           role == WSC_ROLE_PROFILE ? "profile" : ap224_words(part, entity));
}

/* A thread has its length in an area of its own. */
static void put_own_parameters(const ap224_feature *self) {
    wsc_component own = self->feature.own;
    wsc_parameter length;
    if (wsc_is_kind(&own, WSC_KIND_THREAD) && wsc_take_parameter(&own, "Length", &length)) {
        const wsc_step_ref area = put_aspect(self->part, "applied_area", "");
        ap224_put_parameters(
            self,
            &(wsc_component){WSC_HOLDER_Feature, own.kind, .placement = own.placement, &length, 1},
            ap224_put_property(self->part, area));
        attach(self, area, true, "partial area", "", "applied area");
    }
    ap224_put_parameters(self, &own, self->property);
}

void ap224_put_components(const ap224_feature *self) {
    put_own_parameters(self);
    for (wsc_role role = 0; role < WSC_ROLE_COUNT; role++) {
        if (self->feature.components[role]) {
            put_component(self, role);
        }
    }
    if (self->feature.limit) {
        wsc_step_ref plane = wsc_step_instance(
            self->part->out, NULL, "PLANE('',%e)",
            ap224_put_placement(self->part, "",
                                wsc_transform_placement(&self->inward, *self->feature.limit)));
        ap224_represent(self->part, self->property, "PLANAR_SHAPE_REPRESENTATION",
                        "maximum feature limit", (wsc_step_refs){&plane, 1});
    }
}
