#include "client/command/features/tree.h"

#include <math.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "adaptor/model/features.h"
#include "client/command/console/terminal.h"

enum {
    INDENT = 4,
    MAX_NESTING = 8,
    MAX_FACES_SHOWN = 12
};

static const struct {
    wsc_holder holder;
    const char *name;
    wsc_quantity quantity;
    size_t offset;
} fields[] = {
#define PARAMETER(type, element, of)                                                               \
    {WSC_HOLDER_##type, #element, WSC_QUANTITY_##of, offsetof(struct wsc__##type, element)},
#include "adaptor/geometry/tolerance.h"
#include "adaptor/model/feature_parameters.def"
#undef PARAMETER
};

static void start_line(int depth, const char *holder, const char *name) {
    wsc_print(stdout, "%*s%s%s%s ", INDENT * depth, "", holder, *holder && *name ? "." : "", name);
}

/* Rounding leaves 1e-15 where a file means 0. */
static void print_xyz(double x, double y, double z) {
    printf("(%.8g, %.8g, %.8g)", fabs(x) < WSC_LENGTH_ROUNDING ? 0 : x,
           fabs(y) < WSC_LENGTH_ROUNDING ? 0 : y, fabs(z) < WSC_LENGTH_ROUNDING ? 0 : z);
}

static void print_number(const struct wsc__FeatureParameter *value, wsc_quantity quantity) {
    const double scale = quantity == WSC_QUANTITY_ANGLE ? 180 / M_PI : 1;
    printf("%.8g%s", value->__item * scale,
           quantity == WSC_QUANTITY_ANGLE    ? " deg"
           : quantity == WSC_QUANTITY_LENGTH ? " mm"
                                             : "");
    if (value->upperBound) {
        printf(" %+.6g", *value->upperBound * scale);
    }
    if (value->lowerBound) {
        printf(" %+.6g", *value->lowerBound * scale);
    }
    if (value->fit) {
        wsc_print(stdout, " %s", value->fit);
    }
    if (value->written && value->unit &&
        (quantity == WSC_QUANTITY_NUMBER || fabs(*value->written - value->__item * scale) >
                                                WSC_RELATIVE_ROUNDING * fabs(*value->written))) {
        wsc_print(stdout, "  (written %.8g %s)", *value->written, value->unit);
    }
}

static void print_value(const void *value, wsc_quantity quantity) {
    const struct wsc__Direction *direction = value;
    const struct wsc__CartesianPoint *point = value;
    if (quantity == WSC_QUANTITY_TEXT) {
        wsc_print(stdout, "\"%s\"", (const char *)value);
    } else if (quantity == WSC_QUANTITY_DIRECTION) {
        print_xyz(direction->X, direction->Y, direction->Z);
    } else if (quantity == WSC_QUANTITY_POINT) {
        print_xyz(point->X, point->Y, point->Z);
    } else {
        print_number(value, quantity);
    }
    putchar('\n');
}

static void print_parameters(int depth, const char *name, wsc_holder holder, const void *values,
                             const struct wsc__NamedParameters *named) {
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        const void *value = NULL;
        if (fields[i].holder == holder) {
            memcpy(&value, (const char *)values + fields[i].offset, sizeof value);
        }
        if (value) {
            start_line(depth, name, fields[i].name);
            print_value(value, fields[i].quantity);
        }
    }
    for (int i = 0; named && i < named->__sizeParameter; i++) {
        const struct wsc__NamedParameter *each = &named->Parameter[i];
        wsc_print(stdout, "%*s%s%s%s: ", INDENT * depth, "", name, *name ? ", " : "", each->Name);
        if (each->Value) {
            print_value(each->Value, WSC_QUANTITY_NUMBER);
        } else if (each->Direction) {
            print_value(each->Direction, WSC_QUANTITY_DIRECTION);
        } else if (each->Location) {
            print_value(each->Location, WSC_QUANTITY_POINT);
        } else {
            print_value(each->Text ? each->Text : "", WSC_QUANTITY_TEXT);
        }
    }
}

static void print_placement(int depth, const struct wsc__Axis2Placement *placement) {
    if (placement && placement->Location && placement->Axis) {
        start_line(depth, "", "Placement");
        print_xyz(placement->Location->X, placement->Location->Y, placement->Location->Z);
        fputs(" along ", stdout);
        print_value(placement->Axis, WSC_QUANTITY_DIRECTION);
    }
}

static void print_kind(int depth, const char *name, const char *kind, const enum wsc__Anchor *at) {
    if (kind) {
        start_line(depth, name, "");
        wsc_print_line(stdout, "%s%s%s", kind, at ? ", at " : "",
                       at ? wsc_anchor_names[WSC_AT_START + *at] : "");
    }
}

#define PRINT_COMPONENT(element, type)                                                             \
    if (feature->element) {                                                                        \
        print_kind(depth, #element, feature->element->kind, feature->element->at);                 \
        print_parameters(depth, #element, WSC_HOLDER_##type, feature->element,                     \
                         feature->element->Parameters);                                            \
    }

#define PRINT_SERIES(element, item, type, kind)                                                    \
    for (int i = 0; feature->element && i < feature->element->__size##item; i++) {                 \
        const struct wsc__##type *each = &feature->element->item[i];                               \
        snprintf(name, sizeof name, #element ".%d", i + 1);                                        \
        print_kind(depth, name, kind, NULL);                                                       \
        print_parameters(depth, name, WSC_HOLDER_##type, each, each->Parameters);                  \
    }

static void print_components(int depth, const struct wsc__Feature *feature) {
    char name[32];
    PRINT_COMPONENT(Profile, FeatureProfile)
    PRINT_COMPONENT(Path, FeaturePath)
    PRINT_COMPONENT(Bottom, EndCondition)
    PRINT_COMPONENT(Top, EndCondition)
    PRINT_COMPONENT(StartCondition, EndCondition)
    PRINT_COMPONENT(EndCondition, EndCondition)
    PRINT_COMPONENT(Taper, Taper)
    PRINT_SERIES(HoleSteps, HoleStep, HoleStep, each->kind)
    PRINT_SERIES(Instances, Instance, PatternInstance, each->kind)
    for (int i = 0; feature->BlendedEdges && i < feature->BlendedEdges->__sizeBlendedEdge; i++) {
        const struct wsc__CartesianPoint *at = feature->BlendedEdges->BlendedEdge[i].Location;
        if (at) {
            start_line(depth, "", "on the edge at");
            print_value(at, WSC_QUANTITY_POINT);
        }
    }
}

static void print_faces(int depth, const struct wsc__AppliesTo *faces) {
    const int count = faces ? faces->__sizeFaceRef + faces->__sizeEntityId : 0;
    if (count == 0) {
        return;
    }
    printf("%*sFaces", INDENT * depth, "");
    for (int i = 0; i < count && i < MAX_FACES_SHOWN; i++) {
        wsc_print(stdout, " %s",
                  i < faces->__sizeFaceRef ? faces->FaceRef[i].ref
                                           : faces->EntityId[i - faces->__sizeFaceRef]);
    }
    count > MAX_FACES_SHOWN ? printf(" and %d more\n", count - MAX_FACES_SHOWN) : putchar('\n');
}

static void print_measures(int depth, const struct wsc__FeatureProperties *measures) {
    if (!measures) {
        return;
    }
    printf("%*sSolid %.8g mm^3", INDENT * depth, "", measures->Volume);
    if (measures->NetVolume && fabs(*measures->NetVolume - measures->Volume) >
                                   WSC_RELATIVE_NEGLIGIBLE * measures->Volume) {
        printf(", net %.8g mm^3", *measures->NetVolume);
    }
    if (measures->MachinedArea) {
        printf(", machined area %.8g mm^2", *measures->MachinedArea);
    }
    putchar('\n');
}

typedef struct {
    const wsc_id_index *ids;
    bool is_assembly;
    size_t printed;
} tree;

static const struct wsc__Feature *member_of(const tree *self, const struct wsc__Feature *feature,
                                            int index) {
    return wsc_id_index_find(self->ids, feature->Members->FeatureRef[index].ref,
                             SOAP_TYPE_wsc__Feature);
}

static int member_count(const struct wsc__Feature *feature) {
    return feature->Members ? feature->Members->__sizeFeatureRef : 0;
}

static void print_heading(int depth, const char *id, const char *kind, const char *name) {
    wsc_print(stdout, "%*s%s %s", INDENT * depth, "", id ? id : "", kind);
    if (name) {
        wsc_print(stdout, " \"%s\"", name);
    }
}

/* `shown` is indexed like the sequence. A member stands under its group, and only once. */
static void print_feature(const tree *self, const struct wsc__ProceduralShapeRepresentation *all,
                          bool *shown, const struct wsc__Feature *feature, int depth) {
    if (feature < all->Feature || feature >= all->Feature + all->__sizeFeature) {
        return;
    }
    print_heading(depth, feature->id, feature->kind, feature->Name);
    if (shown[feature - all->Feature] || depth > MAX_NESTING) {
        puts(", as above");
        return;
    }
    shown[feature - all->Feature] = true;
    wsc_print_line(
        stdout, "%s%s%s%s%s%s%s", feature->form ? ", " : "", feature->form ? feature->form : "",
        feature->operation && *feature->operation != wsc__FeatureOperation__add ? ", cuts" : "",
        feature->origin && *feature->origin == wsc__FeatureOrigin__recognized ? ", recognized" : "",
        feature->suppressed ? ", suppressed" : "", feature->pairedWith ? ", with " : "",
        feature->pairedWith ? feature->pairedWith : "");
    print_placement(depth + 1, feature->Placement);
    print_parameters(depth + 1, "", WSC_HOLDER_Feature, feature, feature->Parameters);
    print_components(depth + 1, feature);
    print_faces(depth + 1, feature->Faces);
    print_measures(depth + 1, feature->Properties);
    for (int i = 0; i < member_count(feature); i++) {
        print_feature(self, all, shown, member_of(self, feature, i), depth + 1);
    }
}

static void print_sequence(const tree *self, const struct wsc__ProceduralShapeRepresentation *all) {
    wsc_arena arena = {0};
    bool *is_member = WSC_NEW_ARRAY(&arena, bool, (size_t)all->__sizeFeature);
    bool *shown = WSC_NEW_ARRAY(&arena, bool, (size_t)all->__sizeFeature);
    for (int i = 0; i < all->__sizeFeature; i++) {
        for (int k = 0; k < member_count(&all->Feature[i]); k++) {
            const struct wsc__Feature *member = member_of(self, &all->Feature[i], k);
            if (member >= all->Feature && member < all->Feature + i) {
                is_member[member - all->Feature] = true;
            }
        }
    }
    for (int i = 0; i < all->__sizeFeature; i++) {
        if (!is_member[i] && !shown[i]) {
            print_feature(self, all, shown, &all->Feature[i], 0);
        }
    }
    wsc_arena_free(&arena);
}

static void print_part(void *context, wsc_node node) {
    tree *self = context;
    const struct wsc__Part *part = node.type == SOAP_TYPE_wsc__Part ? node.value : NULL;
    if (!part || !part->ProceduralShapeRepresentation) {
        return;
    }
    self->printed++;
    putchar('\n');
    if (self->is_assembly) {
        wsc_print_line(stdout, "== %s [%s] ==", *part->Name ? part->Name : "(no name)",
                       part->id ? part->id : "top");
    }
    const struct wsc__BaseShape *base = part->ProceduralShapeRepresentation->BaseShape;
    if (base) {
        print_heading(0, base->id, base->kind, base->Name);
        puts(", the base shape");
        print_placement(1, base->Placement);
        print_parameters(1, "", WSC_HOLDER_BaseShape, base, base->Parameters);
        print_measures(1, base->Properties);
    }
    print_sequence(self, part->ProceduralShapeRepresentation);
    if (part->ProceduralShapeRepresentation->UnclaimedFaces) {
        puts("In no feature");
        print_faces(1, part->ProceduralShapeRepresentation->UnclaimedFaces);
    }
}

void wsc_print_features(struct wsc__Part *part) {
    wsc_id_index *ids = wsc_id_index_new(part);
    tree self = {ids, part->__sizeOccurrence > 0, 0};
    if (!ids || !wsc_walk(part, print_part, &self)) {
        exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    wsc_id_index_free(ids);
    if (self.printed == 0) {
        puts("\nThere are no features. Most files declare none, and need --recognize.");
    }
    fputs(part->__sizeWarning > 0 ? "\n" : "", stdout);
}
