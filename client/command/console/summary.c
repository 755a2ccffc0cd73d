#include "client/command/console/summary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "client/command/console/terminal.h"

#define NUMBER "%.10g"

enum {
    MAX_KINDS = 32,
    MAX_DECLARATIONS = 10,
    MAX_TREE_LINES = 200
};

/* How often each element occurs, in order of first occurrence. */
typedef struct {
    struct {
        const char *name;
        size_t length;
        size_t count;
    } kinds[MAX_KINDS];
    size_t size;
} tally;

typedef struct {
    size_t parts, occurrences, shapes, solids, faces, edges, vertices, meshes, made_meshes,
        selections, declarations;
    tally selected;
    tally features;
    tally tolerances;
    tally surfaces;
    tally reference_geometry;
    bool in_procedure;        /* whose solids are not the shape */
    const void *face_surface; /* of the face being visited */
} entity_counts;

static void add(tally *self, const char *name, size_t count) {
    size_t length = strlen(name);
    if (length > 3 && strcmp(name + length - 3, "Ref") == 0) {
        length -= 3;
    }
    size_t i = 0;
    while (i < self->size &&
           (self->kinds[i].length != length || memcmp(self->kinds[i].name, name, length) != 0)) {
        i++;
    }
    if (count > 0 && i < MAX_KINDS) {
        self->size += i == self->size;
        self->kinds[i].name = name;
        self->kinds[i].length = length;
        self->kinds[i].count += count;
    }
}

static void count_shape(entity_counts *self, const struct wsc__ExplicitShapeRepresentation *shape) {
    tally *kinds = &self->reference_geometry;
    self->shapes++;
    add(kinds, "OpenShell", (size_t)shape->__sizeOpenShell);
    add(kinds, "Surface", (size_t)shape->__sizeSurface);
    add(kinds, "Path", (size_t)shape->__sizePath);
    add(kinds, "Plane", (size_t)shape->__sizePlane);
    add(kinds, "Axis2Placement", (size_t)shape->__sizeAxis2Placement);
    add(kinds, "Axis1Placement", (size_t)shape->__sizeAxis1Placement);
    add(kinds, "Point", (size_t)shape->__sizePoint);
}

static void count_selection(entity_counts *self, const struct wsc__Selection *selection) {
    tally *kinds = &self->selected;
    self->selections++;
    add(kinds, "Shell", (size_t)selection->__sizeSelectedShell);
    add(kinds, "Face", (size_t)selection->__sizeSelectedFace);
    add(kinds, "Loop", (size_t)selection->__sizeSelectedLoop);
    add(kinds, "Edge", (size_t)selection->__sizeSelectedEdge);
    add(kinds, "Vertex", (size_t)selection->__sizeSelectedVertex);
    add(kinds, "Surface", (size_t)selection->__sizeSelectedSurface);
    add(kinds, "Curve", (size_t)selection->__sizeSelectedCurve);
}

static void count_tolerances(entity_counts *self, const struct wsc__Tolerances *all) {
    tally *kinds = &self->tolerances;
    add(kinds, "Datum", (size_t)all->__sizeDatum);
    add(kinds, "DatumTarget", (size_t)all->__sizeDatumTarget);
    add(kinds, "Dimension", (size_t)all->__sizeDimension);
    add(kinds, "ParameterTolerance", (size_t)all->__sizeParameterTolerance);
    add(kinds, "GeometricTolerance", (size_t)all->__sizeGeometricTolerance);
    add(kinds, "SurfaceFinish", (size_t)all->__sizeSurfaceFinish);
    add(kinds, "Note", (size_t)all->__sizeNote);
}

static void count_face(entity_counts *self, const struct wsc__Face *face) {
    self->faces++;
    if (face->FaceGeometry) {
        /* Every member of the union is a pointer, and the walk will give this one's name. */
        self->face_surface = face->FaceGeometry->union_SurfaceHandle.Plane;
    } else {
        add(&self->surfaces, "without a surface", 1);
    }
}

static void count(void *context, wsc_node node) {
    entity_counts *self = context;
    self->in_procedure = node.type == SOAP_TYPE_wsc__ProceduralShapeRepresentation ||
                         (self->in_procedure && node.type != SOAP_TYPE_wsc__Part);
    self->parts += node.type == SOAP_TYPE_wsc__Part;
    self->occurrences += node.type == SOAP_TYPE_wsc__Occurrence;
    self->solids += node.type == SOAP_TYPE_wsc__SolidModel && !self->in_procedure;
    self->edges += node.type == SOAP_TYPE_wsc__Edge && !self->in_procedure;
    self->vertices += node.type == SOAP_TYPE_wsc__Vertex && !self->in_procedure;
    if (node.type == SOAP_TYPE_wsc__FaceMesh) {
        const struct wsc__FaceMesh *mesh = node.value;
        self->meshes += !mesh->face;
        self->made_meshes += mesh->face != NULL;
    }
    self->declarations += node.type == SOAP_TYPE_wsc__ValidationProperties;
    if (node.type == SOAP_TYPE_wsc__ExplicitShapeRepresentation) {
        count_shape(self, node.value);
    } else if (node.type == SOAP_TYPE_wsc__Selection) {
        count_selection(self, node.value);
    } else if (node.type == SOAP_TYPE_wsc__Tolerances) {
        count_tolerances(self, node.value);
    } else if (node.type == SOAP_TYPE_wsc__Feature) {
        add(&self->features, ((const struct wsc__Feature *)node.value)->kind, 1);
    } else if (node.type == SOAP_TYPE_wsc__Face && !self->in_procedure) {
        count_face(self, node.value);
    } else if (node.value == self->face_surface) {
        add(&self->surfaces, node.element, 1);
        self->face_surface = NULL;
    }
}

static void print_tally(const char *label, const tally *self) {
    if (self->size == 0) {
        return;
    }
    printf(WSC_LABEL, label);
    for (size_t i = 0; i < self->size; i++) {
        wsc_print(stdout, "%s%zu %.*s", i > 0 ? ", " : "", self->kinds[i].count,
                  (int)self->kinds[i].length, self->kinds[i].name);
    }
    putchar('\n');
}

void wsc_print_field(const char *label, const char *text) {
    if (text && *text) {
        wsc_print_line(stdout, WSC_LABEL "%s", label, text);
    }
}

static void print_source(const struct wsc__Source *source) {
    wsc_print_field("File", source->FileName);
    wsc_print_field("Format", source->Format);
    wsc_print_field("Schema", source->Schema);
    wsc_print_field("Written by", source->OriginatingSystem);
    wsc_print_field("Written on", source->TimeStamp);
    wsc_print_field("File's unit", source->LengthUnit ? source->LengthUnit->UnitName : NULL);
    wsc_print_field("Reader", source->Reader);
}

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

typedef struct {
    wsc_id_index *index;
    size_t lines;
} tree;

/* A part's own occurrences are listed once, where it is first used. */
static void print_occurrences(tree *self, const struct wsc__Part *assembly, int depth) {
    for (int i = 0; i < assembly->__sizeOccurrence && self->lines < MAX_TREE_LINES; i++) {
        const struct wsc__Occurrence *use = &assembly->Occurrence[i];
        const bool first = use->__union_Occurrence_ == SOAP_UNION__wsc__union_Occurrence__Part;
        const struct wsc__Part *part =
            first ? use->union_Occurrence_.Part
                  : wsc_id_index_find(self->index, use->union_Occurrence_.PartRef->ref,
                                      SOAP_TYPE_wsc__Part);
        const char *name = part && *part->Name ? part->Name : "(no name)";
        wsc_print(stdout, "%*s%s", 2 * depth, "", name);
        if (*use->Name && strcmp(use->Name, name) != 0) {
            wsc_print(stdout, " (%s)", use->Name);
        }
        if (part && part->Material && *part->Material) {
            wsc_print(stdout, ", of %s", part->Material);
        }
        wsc_print(stdout, " [%s]", use->id);
        puts(!first && part && part->__sizeOccurrence > 0 ? ", as above" : "");
        self->lines++;
        if (first && part) {
            print_occurrences(self, part, depth + 1);
        }
    }
}

static void print_assembly(struct wsc__Part *part, const entity_counts *counts) {
    printf(WSC_LABEL "%zu occurrence%s of %zu part%s\n", "Assembly", counts->occurrences,
           plural(counts->occurrences), counts->parts - 1, plural(counts->parts - 1));
    tree self = {.index = wsc_id_index_new(part)};
    if (!self.index) {
        exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    print_occurrences(&self, part, 1);
    if (self.lines < counts->occurrences) {
        printf("  ... and %zu more, which -o saves\n", counts->occurrences - self.lines);
    }
    wsc_id_index_free(self.index);
}

static void print_shape(const entity_counts *counts) {
    printf(WSC_LABEL "%zu solid%s, %zu face%s, %zu edge%s, %zu %s%s\n", "Shape", counts->solids,
           plural(counts->solids), counts->faces, plural(counts->faces), counts->edges,
           plural(counts->edges), counts->vertices, counts->vertices == 1 ? "vertex" : "vertices",
           counts->occurrences > 0 ? " (each part once)" : "");
    print_tally("Selection", &counts->selected);
    print_tally("Faces", &counts->surfaces);
    print_tally("Reference", &counts->reference_geometry);
}

/* To a nanometre, so that rounding noise reads as 0. */
static double shown(double length) {
    return round(length * 1e6) / 1e6 + 0.0;
}

void wsc_print_point(const char *before, const struct wsc__CartesianPoint *point) {
    printf("%s(" NUMBER ", " NUMBER ", " NUMBER ")", before, shown(point->X), shown(point->Y),
           shown(point->Z));
}

static void print_properties(const struct wsc__Properties *properties, bool is_assembly) {
    if (is_assembly) {
        const size_t solids = (size_t)properties->SolidCount;
        const size_t faces = (size_t)properties->FaceCount;
        printf(WSC_LABEL "%zu solid%s, %zu face%s\n", "As placed", solids, plural(solids), faces,
               plural(faces));
    }
    printf(WSC_LABEL NUMBER " mm^3\n", "Volume", properties->Volume);
    printf(WSC_LABEL NUMBER " mm^2\n", "Area", properties->Area);
    if (properties->Centroid) {
        printf(WSC_LABEL, "Centroid");
        wsc_print_point("", properties->Centroid);
        puts(" mm");
    }
    if (properties->BoundingBox) {
        const struct wsc__CartesianPoint *low = properties->BoundingBox->Min;
        const struct wsc__CartesianPoint *high = properties->BoundingBox->Max;
        printf(WSC_LABEL NUMBER " x " NUMBER " x " NUMBER " mm", "Bounding box",
               shown(high->X - low->X), shown(high->Y - low->Y), shown(high->Z - low->Z));
        wsc_print_point(", from ", low);
        wsc_print_point(" to ", high);
        putchar('\n');
    }
}

static void print_declared(const struct wsc__ValidationProperties *declared) {
    wsc_print(stdout, WSC_LABEL "%s%s", "Declared", declared->solid ? declared->solid : "",
              declared->solid ? ": " : "");
    const char *separator = "";
    if (declared->DeclaredVolume) {
        printf("volume " NUMBER " mm^3", *declared->DeclaredVolume);
        separator = ", ";
    }
    if (declared->DeclaredArea) {
        printf("%sarea " NUMBER " mm^2", separator, *declared->DeclaredArea);
        separator = ", ";
    }
    if (declared->DeclaredCentroid) {
        fputs(separator, stdout);
        wsc_print_point("centroid ", declared->DeclaredCentroid);
        fputs(" mm", stdout);
    }
    putchar('\n');
}

static void print_declarations(const struct wsc__Part *part, size_t total) {
    size_t listed = 0;
    for (; listed < (size_t)part->__sizeValidationProperties && listed < MAX_DECLARATIONS;
         listed++) {
        print_declared(&part->ValidationProperties[listed]);
    }
    if (listed < total) {
        printf(WSC_LABEL "values for %zu of its components, which -o saves\n", "Declared",
               total - listed);
    }
}

void wsc_print_summary(struct wsc__Part *part) {
    entity_counts counts = {0};
    if (!wsc_walk(part, count, &counts)) {
        exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    wsc_print_field("Name", *part->Name ? part->Name : "(no name)");
    wsc_print_field("Part number", part->PartNumber);
    wsc_print_field("Revision", part->Revision);
    wsc_print_field("Description", part->Description);
    wsc_print_field("Material", part->Material);
    if (part->Source) {
        print_source(part->Source);
    }
    if (counts.occurrences > 0) {
        print_assembly(part, &counts);
    }
    if (counts.shapes + counts.selections > 0) {
        print_shape(&counts);
    }
    print_tally("Features", &counts.features);
    print_tally("Tolerances", &counts.tolerances);
    if (counts.made_meshes > 0) {
        printf(WSC_LABEL "%zu faces\n", "Meshed", counts.made_meshes);
    }
    if (counts.meshes > 0) {
        printf(WSC_LABEL "%zu, not exact: the file has these faces only as triangles\n",
               "Face meshes", counts.meshes);
    }
    if (part->Properties) {
        print_properties(part->Properties, counts.occurrences > 0);
    }
    print_declarations(part, counts.declarations);
}

void wsc_print_place(FILE *stream, const char *entity, const LONG64 *line) {
    if (entity) {
        wsc_print(stream, ", %s", entity);
    }
    if (line) {
        fprintf(stream, ", line %lld", (long long)*line);
    }
}

void wsc_print_warnings(FILE *stream, const struct wsc__Warning *warnings, int count) {
    for (int i = 0; i < count; i++) {
        wsc_print(stream, WSC_LABEL "%s [%s", "Warning", warnings[i].Message, warnings[i].Code);
        wsc_print_place(stream, warnings[i].SourceEntity, warnings[i].Line);
        if (warnings[i].Count > 1) {
            fprintf(stream, ", %lld times", (long long)warnings[i].Count);
        }
        fputs("]\n", stream);
    }
}
