#include "client/command/tolerances/rows.h"

#include <math.h>
#include <string.h>

#include "adaptor/geometry/tolerance.h"
#include "base/buffer.h"

#define NUMBER "%.10g"

typedef struct {
    wsc_arena *arena;
    wsc_tolerance_rows rows;
    const char *section;
    wsc_buffer cell; /* of the cell being put together */
} builder;

static void add_to_cell(builder *self, const char *separator, const char *text) {
    if (text && *text) {
        wsc_buffer_append_text(&self->cell, self->cell.size > 0 ? separator : "");
        wsc_buffer_append_text(&self->cell, text);
    }
}

static const char *take_cell(builder *self) {
    const size_t size = self->cell.size;
    self->cell.size = 0;
    return size > 0 ? wsc_arena_text(self->arena, self->cell.bytes, size) : NULL;
}

static void add_references(builder *self, const struct wsc__Reference *references, int count) {
    for (int i = 0; i < count; i++) {
        add_to_cell(self, " ", references[i].ref);
    }
}

static const char *targets_of(builder *self, const struct wsc__AppliesTo *to, const char *if_none) {
    if (!to) {
        return if_none;
    }
    add_references(self, to->FaceRef, to->__sizeFaceRef);
    add_references(self, to->EdgeRef, to->__sizeEdgeRef);
    add_references(self, to->VertexRef, to->__sizeVertexRef);
    add_references(self, to->ItemRef, to->__sizeItemRef);
    add_references(self, to->FeatureRef, to->__sizeFeatureRef);
    for (int i = 0; i < to->__sizeEntityId; i++) {
        add_to_cell(self, " ", to->EntityId[i]);
    }
    return self->cell.size > 0 ? take_cell(self) : if_none;
}

static const char *tied_targets_of(builder *self, const struct wsc__AppliesTo *to) {
    return targets_of(self, to, "not tied");
}

static wsc_tolerance_row *add_row(builder *self, const char *id, const char *kind,
                                  const char *notation) {
    wsc_tolerance_row *row = WSC_APPEND(self->arena, self->rows.items, self->rows.count);
    *row =
        (wsc_tolerance_row){.section = self->section, .id = id, .kind = kind, .notation = notation};
    return row;
}

static void add_as_written(builder *self, const char *name, const struct wsc__Measure *measure) {
    if (measure) {
        add_to_cell(self, ", ",
                    wsc_arena_format(self->arena, "%s " NUMBER " %s", name ? name : "value",
                                     measure->written, measure->unit));
    }
}

static void add_datums(builder *self, const struct wsc__Tolerances *all) {
    for (int i = 0; i < all->__sizeDatum; i++) {
        const struct wsc__Datum *datum = &all->Datum[i];
        add_row(self, datum->id, "datum", datum->Label)->applies_to =
            tied_targets_of(self, datum->AppliesTo);
    }
    for (int i = 0; i < all->__sizeDatumTarget; i++) {
        const struct wsc__DatumTarget *target = &all->DatumTarget[i];
        add_to_cell(self, "", target->Label);
        add_to_cell(self, ": ", target->Form);
        add_as_written(self, "length", target->Length);
        add_as_written(self, "width", target->Width);
        add_as_written(self, "diameter", target->Diameter);
        wsc_tolerance_row *row = add_row(self, target->id, "target", take_cell(self));
        row->applies_to = targets_of(self, target->AppliesTo,
                                     target->Placement ? "its own placement" : "not tied");
    }
}

/* A ParameterTolerance has one kind for lengths and angles, so there the unit decides. */
static bool is_angle(const struct wsc__Dimension *dimension, const struct wsc__Measure *measure) {
    if (strcmp(dimension->kind, "parameter") != 0) {
        return strcmp(dimension->kind, "angular_size") == 0 ||
               strcmp(dimension->kind, "angular_location") == 0;
    }
    return strcasestr(measure->unit, "deg") || strcasestr(measure->unit, "rad") ||
           fabs(measure->__item * 180 / M_PI - measure->written) <
               WSC_RELATIVE_NEGLIGIBLE * fabs(measure->written);
}

static const char *number(builder *self, double value, bool as_degrees) {
    /* Files give the size of a degree to few digits, which would show 90 as 89.9999999. */
    const double shown = as_degrees ? round(value * 180 / M_PI * 1e5) / 1e5 : value;
    return isnan(value) ? NULL : wsc_arena_format(self->arena, NUMBER, shown + 0.0);
}

static double value_of(const struct wsc__Measure *measure) {
    return measure ? measure->__item : (double)NAN;
}

/* `modifier` is the one that makes the nominal value itself this limit. */
static double limit_of(const struct wsc__Dimension *dimension, const struct wsc__Measure *limit,
                       const struct wsc__Measure *bound, const char *modifier) {
    if (limit) {
        return limit->__item;
    }
    for (int i = 0; i < dimension->__sizeModifier && !bound; i++) {
        if (strcmp(dimension->Modifier[i].__item, modifier) == 0) {
            return value_of(dimension->Nominal);
        }
    }
    return value_of(dimension->Nominal) + value_of(bound);
}

static void add_dimension(builder *self, const struct wsc__Dimension *dimension) {
    const char *kind = dimension->Name && *dimension->Name ? dimension->Name : dimension->kind;
    wsc_tolerance_row *row = add_row(self, dimension->id, kind, dimension->Notation);
    const struct wsc__Measure *limit =
        dimension->LowerLimit ? dimension->LowerLimit : dimension->UpperLimit;
    const struct wsc__Measure *measure = dimension->Nominal ? dimension->Nominal : limit;
    if (measure) {
        const bool angle = is_angle(dimension, measure);
        row->written_unit = (limit ? limit : measure)->unit;
        row->unit = angle ? "deg" : "mm";
        row->nominal = number(self, value_of(dimension->Nominal), angle);
        row->least = number(
            self, limit_of(dimension, dimension->LowerLimit, dimension->LowerBound, "minimum"),
            angle);
        row->greatest = number(
            self, limit_of(dimension, dimension->UpperLimit, dimension->UpperBound, "maximum"),
            angle);
    }
    if (dimension->From && dimension->To) {
        const char *from = tied_targets_of(self, dimension->From);
        row->applies_to =
            wsc_arena_format(self->arena, "%s to %s", from, tied_targets_of(self, dimension->To));
    } else {
        row->applies_to = tied_targets_of(self, dimension->AppliesTo);
    }
}

/* Adds a line of a feature control frame, and below it the lines that refine it. */
static void add_frame(builder *self, const struct wsc__Tolerances *all, int index, bool *added) {
    if (added[index]) {
        return;
    }
    added[index] = true;
    const struct wsc__GeometricTolerance *line = &all->GeometricTolerance[index];
    wsc_tolerance_row *row = add_row(self, line->id, line->kind, line->Notation);
    row->refines = line->refines;
    row->applies_to = tied_targets_of(self, line->AppliesTo);
    if (line->Magnitude) {
        row->written_unit = line->Magnitude->unit;
        row->zone = number(self, line->Magnitude->__item, false);
        row->unit = "mm";
    }
    for (int i = 0; i < all->__sizeGeometricTolerance; i++) {
        const char *above = all->GeometricTolerance[i].refines;
        if (above && line->id && strcmp(above, line->id) == 0) {
            add_frame(self, all, i, added);
        }
    }
}

static void add_frames(builder *self, const struct wsc__Tolerances *all) {
    const int count = all->__sizeGeometricTolerance;
    bool *added = WSC_NEW_ARRAY(self->arena, bool, (size_t)count);
    for (int i = 0; i < count; i++) {
        if (!all->GeometricTolerance[i].refines) {
            add_frame(self, all, i, added);
        }
    }
    for (int i = 0; i < count; i++) { /* those whose upper line is missing */
        add_frame(self, all, i, added);
    }
}

static void add_annotations(builder *self, const struct wsc__Annotation *annotations, int count) {
    for (int i = 0; i < count; i++) {
        const struct wsc__Annotation *note = &annotations[i];
        for (int j = 0; j < note->__sizeText; j++) {
            add_to_cell(self, " / ", note->Text[j]);
        }
        for (int j = 0; j < note->__sizeParameter; j++) {
            add_as_written(self, note->Parameter[j].Name, note->Parameter[j].Measure);
        }
        wsc_tolerance_row *row = add_row(self, note->id, note->Name, take_cell(self));
        row->applies_to = targets_of(self, note->AppliesTo, "the whole part");
    }
}

wsc_tolerance_rows wsc_rows_of(const struct wsc__Tolerances *tolerances, wsc_arena *arena) {
    builder self = {.arena = arena, .section = "Datums", .cell.maximum = WSC_MAX_FILE_SIZE};
    add_datums(&self, tolerances);
    self.section = "Dimensions";
    for (int i = 0; i < tolerances->__sizeDimension; i++) {
        add_dimension(&self, &tolerances->Dimension[i]);
    }
    self.section = "Parameter bounds";
    for (int i = 0; i < tolerances->__sizeParameterTolerance; i++) {
        add_dimension(&self, &tolerances->ParameterTolerance[i]);
    }
    self.section = "Geometric tolerances";
    add_frames(&self, tolerances);
    self.section = "Surface finishes";
    add_annotations(&self, tolerances->SurfaceFinish, tolerances->__sizeSurfaceFinish);
    self.section = "Notes";
    add_annotations(&self, tolerances->Note, tolerances->__sizeNote);
    wsc_buffer_free(&self.cell);
    return self.rows;
}
