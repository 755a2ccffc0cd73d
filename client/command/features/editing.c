#include "client/command/features/editing.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <libxml/parser.h>

#include "adaptor/model/features.h"
#include "base/number.h"
#include "client/command/console/terminal.h"

typedef struct {
    const char *whole; /* as it was typed */
    const char *path, *value;
    wsc_arena *arena;
} setting;

static bool is_named(const xmlNode *node, const char *name) {
    return node && strcmp((const char *)node->name, name) == 0;
}

static xmlNode *child_named(xmlNode *parent, const char *name) {
    xmlNode *child = parent ? xmlFirstElementChild(parent) : NULL;
    while (child && strcasecmp((const char *)child->name, name) != 0) {
        child = xmlNextElementSibling(child);
    }
    return child;
}

static const char *attribute_of(const xmlNode *node, const char *name) {
    const xmlAttr *found = node ? xmlHasProp(node, BAD_CAST name) : NULL;
    return found && found->children ? (const char *)found->children->content : "";
}

static double number_in(xmlNode *node) {
    const char *text = node && node->children ? (const char *)node->children->content : NULL;
    return text ? strtod(text, NULL) : 0;
}

static void put_text(xmlNode *node, const char *text) {
    xmlNodeSetContent(node, NULL);
    xmlNodeAddContent(node, BAD_CAST text);
    xmlUnsetProp(node, BAD_CAST "written");
    xmlUnsetProp(node, BAD_CAST "unit");
}

static void put_number(xmlNode *node, double value) {
    char text[64];
    *wsc_print_double(text, value) = '\0';
    put_text(node, text);
}

typedef struct {
    xmlNode **items;
    size_t count;
} node_list;

static void list_features(xmlNode *parent, wsc_arena *arena, node_list *features) {
    for (xmlNode *at = xmlFirstElementChild(parent); at; at = xmlNextElementSibling(at)) {
        if (is_named(at, "Feature") || is_named(at, "BaseShape")) {
            *WSC_APPEND(arena, features->items, features->count) = at;
        } else if (is_named(at, "Occurrence") || is_named(at, "Part") ||
                   is_named(at, "ProceduralShapeRepresentation")) {
            list_features(at, arena, features);
        }
    }
}

/* Moves all the points within a feature. False if a Body or an Outline in the part's frame
 * stays. */
static bool shift(xmlNode *parent, wsc_vec3 by) {
    bool whole = true;
    for (xmlNode *at = xmlFirstElementChild(parent); at; at = xmlNextElementSibling(at)) {
        if (is_named(at, "Location") || is_named(at, "Start") || is_named(at, "End")) {
            const double steps[] = {by.x, by.y, by.z};
            xmlNode *coordinate = xmlFirstElementChild(at);
            for (size_t i = 0; coordinate && i < 3; i++) {
                put_number(coordinate, number_in(coordinate) + steps[i]);
                coordinate = xmlNextElementSibling(coordinate);
            }
        } else if (is_named(at, "Outline") || is_named(at, "Body")) {
            whole &= is_named(at, "Outline") && strcmp(attribute_of(at, "frame"), "part") != 0;
        } else if (!is_named(at, "SolidModel") && !is_named(at, "FurtherSolids")) {
            whole &= shift(at, by);
        }
    }
    return whole;
}

static bool shift_with_members(xmlNode *feature, wsc_vec3 by, wsc_arena *arena) {
    node_list all = {0};
    node_list moving = {0};
    list_features(feature->parent, arena, &all);
    *WSC_APPEND(arena, moving.items, moving.count) = feature;
    bool whole = true;
    for (size_t i = 0; i < moving.count; i++) {
        whole &= shift(moving.items[i], by);
        xmlNode *member = xmlFirstElementChild(child_named(moving.items[i], "Members"));
        for (; member; member = xmlNextElementSibling(member)) {
            for (size_t k = 0; k < all.count; k++) {
                if (all.items[k] && all.items[k] != feature &&
                    strcmp(attribute_of(all.items[k], "id"), attribute_of(member, "ref")) == 0) {
                    *WSC_APPEND(arena, moving.items, moving.count) = all.items[k];
                    all.items[k] = NULL;
                }
            }
        }
    }
    return whole;
}

static bool find_holder(const xmlNode *node, wsc_holder *holder) {
    *holder = is_named(node, "BaseShape") ? WSC_HOLDER_BaseShape : WSC_HOLDER_Feature;
    bool found = is_named(node, "BaseShape") || is_named(node, "Feature");
    for (size_t i = 0; !found && i < WSC_ROLE_COUNT + WSC_SERIES_COUNT; i++) {
        const wsc_component_form *form =
            i < WSC_ROLE_COUNT ? &wsc_role_forms[i] : &wsc_series_forms[i - WSC_ROLE_COUNT];
        found = is_named(node, form->item_element ? form->item_element : form->element);
        *holder = form->holder;
    }
    return found;
}

static const wsc_parameter *form_in(const xmlNode *parent, const char *name) {
    wsc_holder holder;
    return find_holder(parent, &holder) ? wsc_parameter_form(holder, name) : NULL;
}

/* A name alone also stands for the one component that has it. */
static wsc_status step_into(const setting *set, xmlNode **node, const char *name) {
    xmlNode *found = child_named(*node, name);
    if (*name >= '1' && *name <= '9') {
        found = xmlFirstElementChild(*node);
        for (long i = strtol(name, NULL, 10); found && i > 1; i--) {
            found = xmlNextElementSibling(found);
        }
    }
    const bool is_own = found != NULL;
    for (size_t role = 0; !is_own && role < WSC_ROLE_COUNT; role++) {
        xmlNode *within = child_named(child_named(*node, wsc_role_forms[role].element), name);
        if (within && found) {
            return wsc_complain(WSC_STATUS_USAGE, "--set %s: say which is meant, %s.%s or %s.%s",
                                set->whole, found->parent->name, name, within->parent->name, name);
        }
        found = within ? within : found;
    }
    if (!found && form_in(*node, name)) {
        found = xmlNewChild(*node, NULL, BAD_CAST name, NULL);
    }
    *node = found;
    return found ? WSC_STATUS_OK
                 : wsc_complain(WSC_STATUS_USAGE,
                                "--set %s: it has no %s; wsc retrieve --features lists the names",
                                set->whole, name);
}

static wsc_status parse_value(const setting *set, wsc_quantity quantity, double *value) {
    static const struct {
        const char *suffix;
        wsc_quantity quantity;
        double factor;
    } units[] = {{"mm", WSC_QUANTITY_LENGTH, 1},
                 {"in", WSC_QUANTITY_LENGTH, 25.4},
                 {"rad", WSC_QUANTITY_ANGLE, 1},
                 {"deg", WSC_QUANTITY_ANGLE, M_PI / 180}};
    const char *end = wsc_scan_double(set->value, set->value + strlen(set->value), value);
    bool is_sound = end && end > set->value && isfinite(*value);
    const char *suffix = is_sound ? end + strspn(end, " ") : "";
    is_sound = is_sound && *suffix == '\0';
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (units[i].quantity == quantity && strcasecmp(suffix, units[i].suffix) == 0) {
            *value *= units[i].factor;
            is_sound = true;
        }
    }
    return is_sound ? WSC_STATUS_OK
                    : wsc_complain(WSC_STATUS_USAGE, "--set %s: give a number%s", set->whole,
                                   quantity == WSC_QUANTITY_ANGLE ? " in radians, or as in 118deg"
                                   : quantity == WSC_QUANTITY_LENGTH ? " in mm, or as in 0.25in"
                                                                     : "");
}

static wsc_vec3 direction_in(xmlNode *parent, const char *name, wsc_vec3 if_absent) {
    xmlNode *node = child_named(parent, name);
    wsc_vec3 direction = {number_in(child_named(node, "X")), number_in(child_named(node, "Y")),
                          number_in(child_named(node, "Z"))};
    return vec3_normalise(&direction) ? direction : if_absent;
}

static bool is_of_kind(const xmlNode *node, wsc_kind kind) {
    return wsc_kind_named(attribute_of(node, "kind")) == kind;
}

/* The direction of a size that runs from the placement to the feature's open side; else zero. */
static wsc_vec3 way_out(xmlNode *feature, const xmlNode *size) {
    xmlNode *profile = child_named(feature, "Profile");
    xmlNode *frame = size->parent == profile ? child_named(profile, "Placement") : NULL;
    frame = frame ? frame : child_named(feature, "Placement");
    const wsc_vec3 none = {0, 0, 0};
    const wsc_vec3 z = direction_in(frame, "Axis", none);
    const wsc_vec3 x = direction_in(frame, "RefDirection", none);
    const wsc_vec3 y = vec3_cross(z, x);
    if (size->parent == feature && is_of_kind(feature, WSC_KIND_FLAT_FACE) && !profile) {
        return is_named(size, "Depth") ? z : none;
    }
    if (size->parent == feature && (is_named(size, "Depth") || is_named(size, "Height"))) {
        xmlNode *end = child_named(feature, is_named(size, "Depth") ? "Bottom" : "Top");
        return strcmp(attribute_of(end, "at"), "start") == 0
                   ? direction_in(child_named(feature, "Path"), "Direction", z)
                   : none;
    }
    xmlNode *path = child_named(feature, "Path");
    const bool is_straight = is_of_kind(feature, WSC_KIND_REVOLVED_PROFILE)
                                 ? frame && frame->parent == profile
                                 : !path || is_of_kind(path, WSC_KIND_LINEAR);
    if (size->parent != profile || !is_straight ||
        strcmp(attribute_of(profile, "at"), "top") == 0) {
        return none;
    }
    const double opening = number_in(child_named(profile, "ProfileAngle"));
    xmlNode *tilt = child_named(profile, "TiltAngle");
    const double angle = (tilt ? number_in(tilt) : (M_PI - opening) / 2) +
                         (is_named(size, "SecondLength") ? opening : 0);
    return is_named(size, "Depth") ? y
           : is_named(size, "FirstLength") || is_named(size, "SecondLength")
               ? vec3_along(vec3_scale(x, cos(angle)), y, sin(angle))
               : none;
}

/* A groove's floor is at its Radius. */
static void deepen_groove(xmlNode *feature, const xmlNode *size, double growth) {
    xmlNode *radius = child_named(feature, "Radius");
    if (radius && is_of_kind(feature, WSC_KIND_REVOLVED_PROFILE) && is_named(size, "Depth") &&
        is_named(size->parent, "Profile") && !child_named(size->parent, "Placement")) {
        const wsc_vec3 x =
            direction_in(child_named(feature, "Placement"), "RefDirection", (wsc_vec3){1, 0, 0});
        const bool is_inner = vec3_dot(direction_in(feature, "RemovalDirection", x), x) < 0;
        put_number(radius, number_in(radius) + (is_inner ? growth : -growth));
    }
}

static wsc_status set_element(const setting *set, xmlNode *feature, xmlNode *node) {
    const wsc_parameter *form = form_in(node->parent, (const char *)node->name);
    const bool is_coordinate = is_named(node, "X") || is_named(node, "Y") || is_named(node, "Z");
    if ((form && form->quantity == WSC_QUANTITY_TEXT) ||
        (is_named(node, "Name") && node->parent == feature)) {
        put_text(node, set->value);
        return WSC_STATUS_OK;
    }
    if (form ? form->quantity > WSC_QUANTITY_TEXT : !is_coordinate) {
        return wsc_complain(WSC_STATUS_USAGE,
                            "--set %s: %s is no single parameter; name one, such as "
                            "Placement.Location.X or Bottom.kind",
                            set->whole, node->name);
    }
    double value = 0;
    if (parse_value(set, form ? form->quantity : WSC_QUANTITY_LENGTH, &value) != WSC_STATUS_OK) {
        return WSC_STATUS_USAGE;
    }
    const double growth = value - number_in(node);
    /* The mouth of a feature stays where it is. A size that is new has no mouth yet. */
    const double deepening = node->children ? growth : 0;
    wsc_vec3 by = vec3_scale(way_out(feature, node), -deepening);
    deepen_groove(feature, node, deepening);
    if (is_coordinate &&
        node->parent == child_named(child_named(feature, "Placement"), "Location")) {
        by = (wsc_vec3){is_named(node, "X") * growth, is_named(node, "Y") * growth,
                        is_named(node, "Z") * growth};
    }
    if (vec3_length(by) > 0 && !shift_with_members(feature, by, set->arena)) {
        return wsc_complain(WSC_STATUS_USAGE,
                            "--set %s would move a feature whose curves or faces are fixed in the "
                            "part; edit the document instead",
                            set->whole);
    }
    put_number(node, value);
    return WSC_STATUS_OK;
}

static wsc_status set_in(const setting *set, xmlNode *feature) {
    static const char *const attributes[] = {"kind", "at", "form", "operation", "suppressed"};
    char *rest = wsc_arena_text(set->arena, set->path, strlen(set->path));
    xmlNode *node = feature;
    while (rest) {
        const char *name = strsep(&rest, ".");
        for (size_t i = 0; !rest && i < sizeof attributes / sizeof *attributes; i++) {
            if (strcasecmp(name, attributes[i]) == 0) {
                xmlSetProp(node, BAD_CAST attributes[i], BAD_CAST set->value);
                return WSC_STATUS_OK;
            }
        }
        if (step_into(set, &node, name) != WSC_STATUS_OK) {
            return WSC_STATUS_USAGE;
        }
    }
    return set_element(set, feature, node);
}

/* An id may hold a dot, so the longest matching id wins. */
static xmlNode *find_feature(node_list features, const char *target, const char **path) {
    xmlNode *best = NULL;
    size_t longest = 0;
    size_t bases = 0;
    for (size_t i = 0; i < features.count; i++) {
        bases += is_named(features.items[i], "BaseShape");
    }
    for (size_t i = 0; i < features.count; i++) {
        const bool is_the_base = bases == 1 && is_named(features.items[i], "BaseShape");
        const char *names[] = {attribute_of(features.items[i], "id"),
                               is_the_base ? "BaseShape" : ""};
        for (size_t k = 0; k < 2; k++) {
            const size_t size = strlen(names[k]);
            if (size > longest && strncmp(target, names[k], size) == 0 && target[size] == '.') {
                best = features.items[i];
                longest = size;
            }
        }
    }
    *path = target + longest + 1;
    return best;
}

static const char *pair_of(const xmlNode *feature) {
    const char *first = attribute_of(feature, "pairedWith");
    return *first ? first : attribute_of(feature, "id");
}

static wsc_status apply(node_list features, const char *whole, wsc_arena *arena) {
    const char *equals = strchr(whole, '=');
    const char *target = wsc_arena_text(arena, whole, equals ? (size_t)(equals - whole) : 0);
    if (!strchr(target, '.')) {
        return wsc_complain(WSC_STATUS_USAGE, "--set %s: write it as in ft12.Diameter=8", whole);
    }
    setting set = {whole, NULL, equals + 1, arena};
    xmlNode *feature = find_feature(features, target, &set.path);
    if (!feature) {
        return wsc_complain(WSC_STATUS_USAGE, "--set %s: the document has no %s", whole,
                            features.count > 0 ? "feature with that id" : "features");
    }
    wsc_status status = set_in(&set, feature);
    /* The halves of a chamfer or a round have one size. */
    for (size_t i = 0; status == WSC_STATUS_OK && i < features.count; i++) {
        if (features.items[i] != feature && *pair_of(feature) && !strchr(set.path, '.') &&
            strcmp(pair_of(features.items[i]), pair_of(feature)) == 0) {
            status = set_in(&set, features.items[i]);
        }
    }
    return status;
}

static int append(void *document, const char *bytes, int size) {
    return wsc_buffer_append(document, bytes, (size_t)size) ? size : -1;
}

wsc_status wsc_apply_settings(const wsc_arguments *arguments, wsc_buffer *document) {
    xmlDoc *tree = document->size > INT_MAX
                       ? NULL
                       : xmlReadMemory(document->bytes, (int)document->size, NULL, "UTF-8",
                                       XML_PARSE_NONET | XML_PARSE_HUGE);
    if (!tree) {
        return wsc_complain(WSC_STATUS_BAD_INPUT, "%s is too large for --set", arguments->file);
    }
    wsc_arena arena = {0};
    node_list features = {0};
    list_features(xmlDocGetRootElement(tree), &arena, &features);
    int count = 0;
    char **settings = wsc_argument_list(arguments, WSC_OPTION_SET, "", &arena, &count);
    wsc_status status = WSC_STATUS_OK;
    for (int i = 0; status == WSC_STATUS_OK && i < count; i++) {
        status = apply(features, settings[i], &arena);
    }
    wsc_buffer_free(document);
    *document = (wsc_buffer){.maximum = WSC_MAX_FILE_SIZE};
    xmlOutputBuffer *output = xmlOutputBufferCreateIO(append, NULL, document, NULL);
    xmlNodeDumpOutput(output, tree, xmlDocGetRootElement(tree), 0, 0, "UTF-8");
    if (xmlOutputBufferClose(output) < 0) {
        status = wsc_complain(WSC_STATUS_BAD_INPUT, "%s is too large for --set", arguments->file);
    }
    xmlFreeDoc(tree);
    wsc_arena_free(&arena);
    return status;
}
