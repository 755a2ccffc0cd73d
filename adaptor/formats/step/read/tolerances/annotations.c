/* Surface finishes and notes are properties, told from all others by their names. */
#include "adaptor/formats/step/part21/text.h"
#include "adaptor/formats/step/part21/users.h"
#include "adaptor/formats/step/read/product/links.h"
#include "adaptor/formats/step/read/tolerances/measures.h"
#include "adaptor/formats/step/read/tolerances/sections.h"

static bool says_any(const p21_record *property, const char *const *phrases) {
    for (; *phrases; phrases++) {
        if (p21_says(p21_attribute(property, P21_PROPERTY_DEFINITION, 0), *phrases)) {
            return true;
        }
    }
    return false;
}

static void add_line(step_reader *reader, wsc_annotation *annotation, const char *line) {
    if (line) {
        *WSC_APPEND(&reader->model->arena, annotation->lines, annotation->line_count) = line;
    }
}

static void read_item(step_reader *reader, const p21_record *item, bool is_finish,
                      wsc_annotation *annotation) {
    p21_file *file = &reader->file;
    wsc_arena *arena = &reader->model->arena;
    const char *name = step_item_name(item);
    const p21_value number = p21_attribute(item, P21_MEASURE_WITH_UNIT, 0);
    const char *text = p21_text_at(item, P21_DESCRIPTIVE_REPRESENTATION_ITEM, 0);
    if (p21_has_type(number, "COUNT_MEASURE") || p21_has_type(number, "RATIO_MEASURE")) {
        text = wsc_arena_format(arena, "%.10g", p21_real(item, number));
    } else if (p21_is(file, item->instance, P21_MEASURE_WITH_UNIT)) {
        const step_qualified value = step_qualified_measure(reader, item->instance);
        for (size_t i = 0; i < value.modifiers.count; i++) {
            name =
                wsc_arena_format(arena, "%s (%s)", name ? name : "", value.modifiers.items[i].name);
        }
        if (value.measure) {
            *WSC_APPEND(arena, annotation->parameters, annotation->parameter_count) =
                (wsc_named_measure){name, value.measure};
        }
    }
    /* In a finish the name says what the text is; in a note it is only a label. */
    add_line(reader, annotation,
             is_finish && name && text ? wsc_arena_format(arena, "%s: %s", name, text) : text);
}

static void read_items(step_aspects *aspects, const p21_record *holder, p21_value list,
                       bool is_finish, wsc_annotation *annotation) {
    const p21_type compound = P21_COMPOUND_REPRESENTATION_ITEM;
    P21_EACH(value, holder, p21_untyped(list)) {
        p21_record item;
        p21_read(holder->file, p21_reference(holder, value), P21_NONE, &item);
        if (!p21_is(holder->file, item.instance, compound)) {
            read_item(aspects->reader, &item, is_finish, annotation);
        } else if (step_enter(aspects->reader, item.instance)) {
            read_items(aspects, &item, p21_attribute(&item, compound, 0), is_finish, annotation);
            step_leave(aspects->reader, item.instance);
        }
        step_warn_if_incomplete(aspects, annotation->id);
    }
}

/* The class, such as ISO 2768-m, and the table that govern what has no tolerance of its own. */
static void read_general_tolerances(step_aspects *aspects) {
    step_reader *reader = aspects->reader;
    p21_file *file = &reader->file;
    const p21_type link_type = P21_PROPERTY_DEFINITION_REPRESENTATION;
    const p21_instances all = p21_all(file, P21_REPRESENTATION);
    for (size_t i = 0; i < all.count; i++) {
        const p21_type leaf = p21_kind_of(file, all.items[i])->leaf;
        p21_record record;
        if ((leaf == P21_REPRESENTATION || leaf == P21_DEFAULT_TOLERANCE_TABLE) &&
            p21_read(file, all.items[i], P21_REPRESENTATION, &record) &&
            (leaf == P21_DEFAULT_TOLERANCE_TABLE ||
             p21_says(p21_attribute(&record, P21_REPRESENTATION, 0), "default tolerances"))) {
            wsc_annotation note = {.id = step_id(reader, WSC_ID_NOTE, all.items[i]),
                                   .name = "general tolerances"};
            read_items(aspects, &record, p21_attribute(&record, P21_REPRESENTATION, 1), true,
                       &note);
            const p21_instance link = p21_first_user(file, all.items[i], link_type, 1, link_type);
            wsc_tolerances *to = step_tolerances_of(aspects, p21_follow(file, link, link_type, 0));
            *WSC_APPEND(&reader->model->arena, to->notes, to->note_count) = note;
        }
        p21_warn_of_problem(file, "General tolerances may be incomplete");
    }
}

static void read_contents(step_aspects *aspects, p21_instance property, bool is_finish,
                          wsc_annotation *annotation) {
    p21_file *file = &aspects->reader->file;
    const p21_instances all = step_representations_in(file, property);
    for (size_t i = 0; i < all.count; i++) {
        p21_record contents;
        p21_read(file, all.items[i], P21_REPRESENTATION, &contents);
        read_items(aspects, &contents, p21_attribute(&contents, P21_REPRESENTATION, 1), is_finish,
                   annotation);
    }
}

static void read_annotation(step_aspects *aspects, const p21_record *property, bool is_finish) {
    step_reader *reader = aspects->reader;
    p21_file *file = &reader->file;
    const char *name = p21_text_at(property, P21_PROPERTY_DEFINITION, 1);
    wsc_annotation annotation = {
        .id = step_id(reader, is_finish ? WSC_ID_FINISH : WSC_ID_NOTE, property->instance),
        .name = name};
    read_contents(aspects, property->instance, is_finish, &annotation);
    if (annotation.line_count + annotation.parameter_count == 0) {
        return;
    }
    const p21_instance subject = p21_optional(property, P21_PROPERTY_DEFINITION, 2);
    if (!p21_is(file, subject, P21_PRODUCT_DEFINITION) &&
        !p21_is(file, subject, P21_PRODUCT_DEFINITION_SHAPE)) {
        annotation.targets =
            is_finish ? step_require_targets(aspects, subject, property->instance, annotation.id)
                      : step_targets_of(aspects, subject);
    }
    wsc_tolerances *to = step_tolerances_of(aspects, subject);
    if (is_finish) {
        *WSC_APPEND(&reader->model->arena, to->finishes, to->finish_count) = annotation;
    } else {
        *WSC_APPEND(&reader->model->arena, to->notes, to->note_count) = annotation;
    }
}

void step_read_annotations(step_aspects *aspects) {
    static const char *const finishes[] = {"surface property",  "surface finish",
                                           "surface texture",   "surface texture parameter",
                                           "surface condition", NULL};
    static const char *const notes[] = {"semantic text", "part property", "process property",
                                        "note", NULL};
    p21_file *file = &aspects->reader->file;
    const p21_instances all = p21_all(file, P21_PROPERTY_DEFINITION);
    for (size_t i = 0; i < all.count; i++) {
        p21_record property;
        p21_read(file, all.items[i], P21_PROPERTY_DEFINITION, &property);
        const bool is_finish = says_any(&property, finishes);
        if (is_finish || says_any(&property, notes)) {
            read_annotation(aspects, &property, is_finish);
        }
        p21_warn_of_problem(file, "A note or a surface finish is incomplete");
    }
    read_general_tolerances(aspects);
}
