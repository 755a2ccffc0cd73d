#include "adaptor/formats/step/extract/extract.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "adaptor/formats/step/extract/normalise.h"
#include "adaptor/formats/step/part21/tokens.h"
#include "adaptor/formats/step/read/context/colours.h"
#include "adaptor/formats/step/read/shape/items.h"
#include "adaptor/formats/step/read/shape/splines.h"
#include "adaptor/formats/step/read/shape/topology.h"
#include "base/number.h"

/* From a solid down to the points of its deepest geometry. */
enum {
    MAX_CHAIN = 16 + 4 * WSC_MAX_GEOMETRY_DEPTH
};

/* The size and depth of a curve or a surface once every reference in it is replaced by a copy. */
typedef struct {
    uint32_t size, depth;
} expansion;

/* What an added instance stands for; nothing, for units. */
typedef struct {
    p21_instance instance, set;
} source;

/* An instance of the file has its position as its name in the extract; added ones follow. */
typedef struct {
    step_reader *reader;
    wsc_buffer *text;
    uint32_t copied; /* the slot mark of the instances that are already in the extract */
    uint32_t next_name;
    expansion *expansions; /* by instance */
    bool *misread;         /* by instance: whether it leads to a form that the kernel misreads */
    step_normaliser normaliser;
    source *origins; /* of the added instances */
    size_t origin_count;
    const step_shape *shape; /* being added */
    const step_units *units;
    uint32_t context; /* for those units */
    wsc_extracted_shape *shapes;
    size_t shape_count;
} extraction;

static void put(extraction *to, const char *text, size_t size) {
    wsc_buffer_append(to->text, text, size);
}

static void put_name(extraction *to, uint64_t name) {
    char text[WSC_NUMBER_SIZE + 1] = "#";
    put(to, text, (size_t)(wsc_print_unsigned(text + 1, name) - text));
}

static uint32_t take_name(extraction *to, source origin) {
    *WSC_APPEND(&to->reader->file.arena, to->origins, to->origin_count) = origin;
    return to->next_name++;
}

WSC_PRINTF(3)
static uint32_t add_instance(extraction *to, const step_shape *origin, const char *format, ...) {
    char line[512];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    put_name(to, to->next_name);
    put(to, "=", 1);
    wsc_buffer_append_text(to->text, line);
    put(to, ";\n", 2);
    return take_name(to, origin ? (source){origin->item, origin->set} : (source){0, 0});
}

/* Past one token, or past a run of those that need no change. */
static const char *skip_token(const char *at) {
    return *at == '\''  ? p21_skip_string(at)
           : *at == '/' ? p21_skip_comment(at)
                        : p21_find(at + 1, '#', '\'', '/', ';');
}

static void put_plain(extraction *to, const char *at, const char *end) {
    const size_t start = to->text->size;
    if (!wsc_buffer_append(to->text, at, (size_t)(end - at))) {
        return;
    }
    char *out = to->text->bytes + start;
    for (; at < end; at++) {
        *out = (char)(*at >= 'a' && *at <= 'z' ? *at - 'a' + 'A' : *at);
        out += (unsigned char)*at > ' ';
    }
    to->text->size = (size_t)(out - to->text->bytes);
}

/* Without strings and comments, in upper case, and with no face that was left out. */
static void put_instance(extraction *to, p21_instance instance) {
    p21_file *file = &to->reader->file;
    const p21_kind *kind = p21_kind_of(file, instance);
    put_name(to, instance);
    put(to, "=", 1);
    wsc_buffer_append_text(to->text, kind->complex ? "" : kind->name);
    for (const char *at = file->text + file->entries[instance].offset; *at != ';' && *at != '\0';) {
        uint64_t number = 0;
        const char *end = *at == '#' ? p21_scan_number(at + 1, &number) : NULL;
        const p21_instance target = end ? p21_find_number(file, number) : 0;
        if (end && to->reader->slots[target].mark == to->copied) {
            put_name(to, target);
        } else if (end && to->text->bytes[to->text->size - 1] == ',') {
            to->text->size--;
        } else if (end) {
            end = p21_skip_space(end);
            end += *end == ',';
        } else if (*at == '\'' || *at == '/') {
            end = skip_token(at);
            put(to, "''", *at == '\'' ? 2 : 0);
        } else {
            end = skip_token(at);
            put_plain(to, at, end);
        }
        at = end;
    }
    put(to, ";\n", 2);
}

static void add_expansion(extraction *to, p21_instance user, p21_instance target) {
    expansion *sum = &to->expansions[user];
    const expansion part = to->expansions[target];
    sum->size = part.size > UINT32_MAX - 1 - sum->size ? UINT32_MAX - 1 : sum->size + part.size;
    sum->depth = part.depth > sum->depth ? part.depth : sum->depth;
}

/* The kernel trusts every count, so geometry must pass the direct reader's checks first. */
static bool check_geometry(extraction *to, const p21_record *record) {
    const uint8_t *is = record->kind->place;
    expansion *own = &to->expansions[record->instance];
    if (!is[P21_CURVE] && !is[P21_SURFACE]) {
        *own = is[P21_COMPOSITE_CURVE_SEGMENT] ? *own : (expansion){0, 0};
        return true;
    }
    own->size += own->size < UINT32_MAX - 1;
    own->depth++;
    return step_check_nesting(to->reader, record->instance, own->depth, own->size) &&
           step_check_spline(to->reader, record);
}

static bool copy_instance(extraction *to, p21_instance instance, unsigned depth);

/* A broken face is left out of its shell, and a broken shell out of its surface model. */
static bool copy_targets(extraction *to, const p21_record *record, unsigned depth) {
    step_reader *reader = to->reader;
    p21_file *file = record->file;
    const uint8_t *is = record->kind->place;
    const bool is_collection = (is[P21_CONNECTED_FACE_SET] && !is[P21_ORIENTED_CLOSED_SHELL] &&
                                !is[P21_ORIENTED_OPEN_SHELL] && !is[P21_CONNECTED_FACE_SUB_SET]) ||
                               is[P21_SHELL_BASED_SURFACE_MODEL];
    size_t copied = 0;
    for (const char *at = file->text + file->entries[record->instance].offset;
         *at != ';' && *at != '\0'; at = skip_token(at)) {
        if (*at != '#') {
            continue;
        }
        const p21_instance target = p21_reference(record, at);
        if (is_collection && reader->slots[target].left_out) {
            continue;
        }
        if (copy_instance(to, target, depth + 1)) {
            add_expansion(to, record->instance, target);
            to->misread[record->instance] |= to->misread[target];
            copied++;
        } else if (!is_collection || !step_leave_out(reader, target)) {
            return false;
        }
    }
    return !is_collection || copied > 0 ||
           p21_flag(file, P21_MALFORMED, record->instance, "has no face that can be read");
}

/* The kernel would crash on a dangling reference and never return from a cycle. */
static bool copy_instance(extraction *to, p21_instance instance, unsigned depth) {
    p21_file *file = &to->reader->file;
    step_slot *slot = &to->reader->slots[instance];
    p21_record record;
    if (instance != 0 && slot->mark == to->copied) {
        return true;
    }
    if (slot->open) {
        return step_flag_cycle(to->reader, instance);
    }
    if (depth > MAX_CHAIN && instance != 0) {
        return p21_flag(file, P21_TOO_DEEP, instance, "ends a chain of more than %d references",
                        MAX_CHAIN);
    }
    if (!p21_read(file, instance, P21_NONE, &record)) {
        return false;
    }
    slot->open = true;
    to->expansions[instance] = (expansion){0, 0};
    const bool whole = copy_targets(to, &record, depth) && check_geometry(to, &record);
    slot->open = false;
    if (whole) {
        put_instance(to, instance);
        slot->mark = to->copied;
        to->misread[instance] |= step_is_misread(&record, to->shape->units);
    }
    return whole;
}

static uint32_t add_unit(extraction *to, const char *quantity, const char *si_unit, double factor) {
    const bool is_length = strcmp(quantity, "LENGTH") == 0;
    const uint32_t base = add_instance(to, NULL,
                                       is_length ? "(%s_UNIT()NAMED_UNIT(*)SI_UNIT(%s))"
                                                 : "(NAMED_UNIT(*)%s_UNIT()SI_UNIT(%s))",
                                       quantity, si_unit);
    if (factor == 1) {
        return base;
    }
    const uint32_t size =
        add_instance(to, NULL, "%s_MEASURE_WITH_UNIT(%s_MEASURE(%.17E),#%" PRIu32 ")", quantity,
                     quantity, factor, base);
    const uint32_t dimensions =
        add_instance(to, NULL, "DIMENSIONAL_EXPONENTS(%d.,0.,0.,0.,0.,0.,0.)", is_length);
    return add_instance(to, NULL,
                        is_length ? "(CONVERSION_BASED_UNIT('',#%" PRIu32
                                    ")LENGTH_UNIT()NAMED_UNIT(#%" PRIu32 "))"
                                  : "(CONVERSION_BASED_UNIT('',#%" PRIu32 ")NAMED_UNIT(#%" PRIu32
                                    ")PLANE_ANGLE_UNIT())",
                        size, dimensions);
}

/* Written from the units as we read them, so that the two readers cannot differ in their units. */
static uint32_t add_context(extraction *to, const step_units *units) {
    const uint32_t length = add_unit(to, "LENGTH", ".MILLI.,.METRE.", units->length.factor);
    const uint32_t angle = add_unit(to, "PLANE_ANGLE", "$,.RADIAN.", units->angle.factor);
    char uncertainty[64] = "";
    if (units->uncertainty > 0) {
        snprintf(
            uncertainty, sizeof uncertainty, "GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#%" PRIu32 "))",
            add_instance(to, NULL,
                         "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(%.17E),#%" PRIu32 ",'','')",
                         units->uncertainty / units->length.factor, length));
    }
    return add_instance(
        to, NULL,
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3)%sGLOBAL_UNIT_ASSIGNED_CONTEXT((#%" PRIu32 ",#%" PRIu32
        "))REPRESENTATION_CONTEXT('',''))",
        uncertainty, length, angle);
}

/* The kernel takes some items only inside a model or a set. */
static uint32_t wrap_item(extraction *to, uint32_t item, wsc_item_kind kind) {
    if (kind == WSC_ITEM_SOLID) {
        return item;
    }
    return add_instance(to, to->shape, "%s('',(#%" PRIu32 "))",
                        kind == WSC_ITEM_SHELL   ? "SHELL_BASED_SURFACE_MODEL"
                        : kind == WSC_ITEM_EDGES ? "EDGE_BASED_WIREFRAME_MODEL"
                                                 : "GEOMETRIC_SET",
                        item);
}

static uint32_t wrap_copy(extraction *to, p21_instance item) {
    const uint8_t *is = p21_kind_of(&to->reader->file, item)->place;
    if (is[P21_CURVE] || is[P21_SURFACE] || is[P21_POINT]) {
        return wrap_item(to, item, WSC_ITEM_CURVE);
    }
    if (is[P21_CONNECTED_FACE_SET]) {
        return wrap_item(to, item, WSC_ITEM_SHELL);
    }
    if (is[P21_EDGE]) {
        return wrap_item(to,
                         add_instance(to, to->shape, "CONNECTED_EDGE_SET('',(#%" PRIu32 "))", item),
                         WSC_ITEM_EDGES);
    }
    return is[P21_CONNECTED_EDGE_SET] ? wrap_item(to, item, WSC_ITEM_EDGES) : item;
}

static void add_representation(extraction *to, uint32_t item, const step_units *units,
                               bool add_to_part) {
    const step_shape *shape = to->shape;
    if (!to->units || units->length.factor != to->units->length.factor ||
        units->angle.factor != to->units->angle.factor ||
        units->uncertainty != to->units->uncertainty) {
        to->units = units;
        to->context = add_context(to, units);
    }
    const uint32_t representation = add_instance(
        to, shape, "SHAPE_REPRESENTATION('',(#%" PRIu32 "),#%" PRIu32 ")", item, to->context);
    *WSC_APPEND(&to->reader->file.arena, to->shapes, to->shape_count) =
        (wsc_extracted_shape){shape->part, representation, item, shape->supplemental, add_to_part};
}

/* The number in an entity's id leads back to the instance that it was mapped from. */
static void note_normalised(void *context, const wsc_entity *owner) {
    extraction *to = context;
    uint64_t number = 0;
    const bool has_number = owner && owner->id &&
                            p21_scan_number(owner->id + strcspn(owner->id, "0123456789"), &number);
    take_name(to, (source){has_number ? p21_find_number(&to->reader->file, number) : 0, 0});
}

static bool add_normalised(extraction *to, bool add_to_part) {
    to->normaliser.out.last_free = to->next_name - 1;
    const wsc_step_refs items = step_normalise(&to->normaliser, to->reader, to->shape, add_to_part);
    step_units *units = WSC_NEW(&to->reader->file.arena, step_units);
    *units = (step_units){{NULL, 1}, {NULL, 1}, to->shape->units->uncertainty, false};
    for (size_t i = 0; i < items.count; i++) {
        if (items.refs[i]) {
            add_representation(to, wrap_item(to, items.refs[i], to->normaliser.part.items[i].kind),
                               units, add_to_part);
        }
    }
    return items.count > 0;
}

static bool add_shape(extraction *to, const step_shape *shape, bool add_to_part) {
    to->shape = shape;
    if (!copy_instance(to, shape->item, 0)) {
        return step_leave_out(to->reader, shape->item);
    }
    const bool misread =
        to->misread[shape->item] && !p21_is(&to->reader->file, shape->item, P21_POINT);
    if (misread && add_normalised(to, add_to_part)) {
        return true;
    }
    if (misread) {
        wsc_warn(to->reader->model, WSC_WARNING_SHAPE_INVALID,
                 p21_place(&to->reader->file, shape->item),
                 "A shape has rare forms that cannot all be read together, so its geometry and "
                 "measures may be wrong. Export it as an ordinary B-rep.");
    }
    add_representation(to, wrap_copy(to, shape->item), shape->units, add_to_part);
    return true;
}

static wsc_source_entity look_up(void *context, uint32_t name) {
    const extraction *from = context;
    step_reader *reader = from->reader;
    p21_file *file = &reader->file;
    const uint32_t added = name - file->entry_count;
    const bool is_added = name >= file->entry_count;
    const source origin = is_added && added < from->origin_count ? from->origins[added]
                                                                 : (source){is_added ? 0 : name, 0};
    const p21_instance instance = origin.instance;
    wsc_source_entity entity = {{0, 0, reader->file_number}, NULL, NULL};
    p21_record record;
    if (p21_read(file, instance, P21_NONE, &record)) {
        entity.origin.number = file->entries[instance].number;
        entity.name = step_item_name(&record);
        entity.colour = step_colour_of(reader, instance);
    }
    const p21_instance set = origin.set;
    if (p21_read(file, set, P21_NONE, &record)) {
        entity.name = entity.name ? entity.name : step_item_name(&record);
        entity.colour = entity.colour ? entity.colour : step_colour_of(reader, set);
    }
    return entity;
}

static bool is_wanted(const step_reader *reader, const step_shape *shape, bool add_to_part) {
    const p21_file *file = &reader->file;
    if (reader->slots[shape->item].left_out || p21_is(file, shape->item, P21_TESSELLATED_ITEM)) {
        return false;
    }
    if (step_is_plain_reference(file, shape->item)) {
        return p21_is(file, shape->item, P21_POINT) && !shape->supplemental;
    }
    return add_to_part || !shape->supplemental;
}

bool step_extract_shapes(step_reader *reader, bool add_to_parts, wsc_buffer *text,
                         wsc_shape_extract *extract, wsc_fault *fault) {
    p21_file *file = &reader->file;
    extraction *to = WSC_NEW(&file->arena, extraction);
    /* The new mark must exceed all others: those of walks, and the instance numbers that read_edge
     * keeps as marks. */
    reader->walk += file->entry_count;
    *to = (extraction){.reader = reader,
                       .text = text,
                       .copied = ++reader->walk,
                       .next_name = file->entry_count,
                       .expansions = WSC_NEW_ARRAY(&file->arena, expansion, file->entry_count),
                       .misread = WSC_NEW_ARRAY(&file->arena, bool, file->entry_count),
                       .normaliser.out = {.text = text, .note = note_normalised, .context = to}};
    wsc_buffer_append_text(text, "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
                                 "FILE_NAME('','',(''),(''),'','','');\n"
                                 "FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));\nENDSEC;\nDATA;\n");
    bool added = true;
    for (size_t i = 0; added && i < reader->shape_count; i++) {
        const step_shape *shape = &reader->shapes[i];
        const bool add_to_part = add_to_parts && !step_is_plain_reference(file, shape->item);
        added = !is_wanted(reader, shape, add_to_part) || add_shape(to, shape, add_to_part);
    }
    wsc_model_free(&to->normaliser.model);
    if (!added) {
        return p21_fail_with_problem(file, fault);
    }
    if (!wsc_buffer_append_text(text, "ENDSEC;\nEND-ISO-10303-21;\n")) {
        return wsc_fail(fault, WSC_FAULT_LIMIT_EXCEEDED,
                        "The shape is too large for the kernel reader. Ask for the Reader direct, "
                        "without Properties.");
    }
    *extract =
        (wsc_shape_extract){text->bytes, text->size, to->shapes, to->shape_count, look_up, to};
    return true;
}
