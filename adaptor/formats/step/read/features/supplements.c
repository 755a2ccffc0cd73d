/* Takes a feature that WSC has written back to the form that it had before. */
#include <math.h>
#include <string.h>

#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/read/context/units.h"
#include "adaptor/formats/step/read/features/parameters.h"
#include "adaptor/formats/step/read/shape/placements.h"
#include "adaptor/formats/step/supplement.h"

/* Takes the component's name off a path such as "Profile.kind". WSC_ROLE_COUNT if it names none. */
static wsc_role role_in(const char **path) {
    const size_t size = strcspn(*path, ".");
    wsc_role role = 0;
    while (role < WSC_ROLE_COUNT && !(strlen(wsc_role_forms[role].element) == size &&
                                      strncmp(*path, wsc_role_forms[role].element, size) == 0)) {
        role++;
    }
    *path += role < WSC_ROLE_COUNT ? size + ((*path)[size] == '.') : 0;
    return role;
}

static void drop_implied(wsc_feature *feature, const char *path) {
    const wsc_role role = role_in(&path);
    wsc_component *component = role < WSC_ROLE_COUNT ? feature->components[role] : &feature->own;
    if (role < WSC_ROLE_COUNT && *path == '\0') {
        feature->components[role] = NULL;
    } else if (component && strcmp(path, "Placement") == 0) {
        component->placement = NULL;
    } else {
        wsc_take_parameter(component, path, &(wsc_parameter){0});
    }
}

static void set_attribute(wsc_arena *arena, wsc_feature *feature, step_entry entry) {
    const wsc_role role = role_in(&entry.name);
    wsc_component *component = role == WSC_ROLE_COUNT ? &feature->own
                               : feature->components[role]
                                   ? feature->components[role]
                                   : wsc_add_component(arena, feature, role, WSC_KIND_LINEAR);
    if (strcmp(entry.name, "kind") == 0 && *entry.text) {
        wsc_set_kind_text(component, entry.text);
    } else if (strcmp(entry.name, "frame") == 0) {
        component->outline_in_part = true;
    } else if (strcmp(entry.name, "form") == 0) {
        wsc_set_form_text(feature, *entry.text ? entry.text : NULL);
    } else if (strcmp(entry.name, "at") == 0) {
        component->at = WSC_AT_COUNT - 1;
        while (component->at > WSC_AT_DEFAULT &&
               strcmp(wsc_anchor_names[component->at], entry.text) != 0) {
            component->at--;
        }
    }
}

step_position step_apply_supplement(step_aspects *aspects, step_supplement supplement,
                                    wsc_feature *feature) {
    step_reader *reader = aspects->reader;
    wsc_arena *arena = step_arena(aspects);
    wsc_component *edge = NULL;
    step_position position = {0, false};
    reader->units = step_units_of(reader, supplement.representation);
    for (const p21_instance *item = supplement.items.items;
         item < supplement.items.items + supplement.items.count; item++) {
        const step_entry entry = step_entry_of(&reader->file, *item);
        if (strcmp(entry.name, "BlendedEdge") == 0) {
            edge = wsc_extend_series(arena, feature, WSC_SERIES_EDGES, WSC_KIND_NONE);
        } else if (edge && p21_is(&reader->file, *item, P21_CARTESIAN_POINT)) {
            wsc_set_vector(arena, edge, entry.name, step_point(reader, *item));
        } else if (edge && p21_is(&reader->file, *item, P21_DIRECTION)) {
            wsc_set_vector(arena, edge, entry.name, step_direction(reader, *item));
        } else if (p21_is(&reader->file, *item, P21_MEASURE_WITH_UNIT)) {
            position.number = step_measured_parameter(reader, *item).value;
        } else if (strcmp(entry.name, "implied") == 0) {
            drop_implied(feature, entry.text);
        } else {
            position.has_bores |= strcmp(entry.name, "members") == 0;
            set_attribute(arena, feature, entry);
        }
    }
    return position;
}

static void copy_parameter(wsc_arena *arena, const wsc_component *from, const char *name,
                           wsc_component *to, const char *new_name) {
    if (wsc_parameter_of(from, name)) {
        wsc_add_parameter(arena, to, new_name, *wsc_parameter_of(from, name));
    }
}

void step_fold_bores(step_aspects *aspects, wsc_feature *hole) {
    wsc_arena *arena = step_arena(aspects);
    size_t last = hole->member_count;
    while (last > 0 && hole->members[last - 1]->components[WSC_ROLE_TAPER]) {
        last--;
    }
    double level = 0;
    for (size_t i = 0; last > 0 && i < hole->member_count; i++) {
        const wsc_feature *bore = hole->members[i];
        const wsc_component *taper = bore->components[WSC_ROLE_TAPER];
        wsc_component *to = i + 1 == last ? &hole->own
                            : i + 1 < last
                                ? wsc_extend_series(arena, hole, WSC_SERIES_STEPS,
                                                    taper ? WSC_KIND_CONICAL : WSC_KIND_CYLINDRICAL)
                                : hole->components[WSC_ROLE_BOTTOM];
        if (!to) {
            continue;
        }
        copy_parameter(arena, &bore->own, "Diameter", to, i < last ? "Diameter" : "FinalDiameter");
        if (taper) {
            wsc_set_value(arena, to, "Angle", 2 * wsc_value_of(taper, "Angle", 0));
        } else if (wsc_parameter_of(&bore->own, "Depth")) {
            wsc_parameter depth = *wsc_parameter_of(&bore->own, "Depth");
            level += depth.value;
            depth.written = i + 1 == last && level != depth.value ? NULL : depth.written;
            depth.value = i + 1 == last ? round(level * 1e10) / 1e10 : depth.value;
            wsc_add_parameter(arena, to, "Depth", depth);
        }
        if (i + 1 == last) {
            hole->components[WSC_ROLE_BOTTOM] = bore->components[WSC_ROLE_BOTTOM];
        }
    }
    for (size_t i = 0; last > 0 && i < hole->member_count; i++) {
        aspects
            ->features[p21_find_number(&aspects->reader->file, hole->members[i]->source.number)] =
            hole;
    }
    hole->member_count = last > 0 ? 0 : hole->member_count;
}

void step_read_unclaimed_faces(step_aspects *aspects) {
    p21_file *file = &aspects->reader->file;
    const p21_instances all = p21_all(file, P21_SHAPE_ASPECT);
    for (size_t i = 0; i < all.count; i++) {
        p21_record record;
        if (p21_kind_of(file, all.items[i])->leaf == P21_SHAPE_ASPECT &&
            p21_read(file, all.items[i], P21_SHAPE_ASPECT, &record) &&
            p21_says(p21_attribute(&record, P21_SHAPE_ASPECT, 0), WSC_UNCLAIMED_ASPECT)) {
            step_procedure_of(aspects, step_part_of(aspects, all.items[i]))->unclaimed =
                step_faces_of(aspects, all.items[i]);
        }
    }
    p21_warn_of_problem(file, "The list of faces that are in no feature may be incomplete");
}
