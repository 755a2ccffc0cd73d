#include <stdlib.h>

#include "adaptor/formats/step/read/tolerances/measures.h"
#include "adaptor/formats/step/read/tolerances/sections.h"

static void read_datum_modifiers(step_reader *reader, const p21_record *reference,
                                 wsc_modifiers *modifiers) {
    p21_file *file = &reader->file;
    const p21_type sized = P21_DATUM_REFERENCE_MODIFIER_WITH_VALUE;
    const p21_value list = p21_attribute(reference, P21_GENERAL_DATUM_REFERENCE, 1);
    step_add_modifier(reader, modifiers,
                      step_term(file, p21_attribute(reference, P21_REFERENCED_MODIFIED_DATUM, 0)),
                      NULL);
    if (!p21_is_set(list)) {
        return;
    }
    P21_EACH(value, reference, list) {
        p21_record record;
        if (*value != '#') {
            step_add_modifier(reader, modifiers, step_term(file, value), NULL);
        } else if (p21_read(file, p21_reference(reference, value), sized, &record)) {
            const wsc_measure *size = step_measure_at(reader, &record, sized, 1);
            step_add_modifier(reader, modifiers, step_term(file, p21_attribute(&record, sized, 0)),
                              size);
        }
    }
}

/* A datum that cannot be read keeps its compartment, or the next would move up in the order. */
static void add_use(step_reader *reader, wsc_compartment *compartment, p21_instance datum,
                    wsc_modifiers modifiers) {
    const char *label = step_datum_label(&reader->file, datum);
    const bool is_datum = p21_is(&reader->file, datum, P21_DATUM);
    *WSC_APPEND(&reader->model->arena, compartment->uses, compartment->use_count) = (wsc_datum_use){
        is_datum ? step_id(reader, WSC_ID_DATUM, datum) : "", is_datum ? label : "?", modifiers};
}

/* A compartment, or an element of a common datum, which may have elements in turn. */
static void read_general_reference(step_reader *reader, p21_instance instance,
                                   wsc_compartment *compartment) {
    p21_record record;
    wsc_modifiers modifiers = {0};
    p21_read(&reader->file, instance, P21_GENERAL_DATUM_REFERENCE, &record);
    const p21_value base = p21_untyped(p21_attribute(&record, P21_GENERAL_DATUM_REFERENCE, 0));
    read_datum_modifiers(reader, &record, *base == '(' ? &compartment->modifiers : &modifiers);
    if (*base != '(') {
        add_use(reader, compartment, p21_reference(&record, base), modifiers);
    } else if (step_enter(reader, instance)) {
        P21_EACH(value, &record, base) {
            read_general_reference(reader, p21_reference(&record, value), compartment);
        }
        step_leave(reader, instance);
    }
}

/* The older form: a COMMON_DATUM is a composite of its datums. */
static void read_older_reference(step_reader *reader, const p21_record *reference,
                                 wsc_compartment *compartment) {
    const p21_instance datum = p21_reference_at(reference, P21_DATUM_REFERENCE, 1);
    const p21_instances members = p21_is(&reader->file, datum, P21_COMMON_DATUM)
                                      ? step_related_aspects(&reader->file, datum, P21_DATUM)
                                      : (p21_instances){NULL, 0};
    wsc_modifiers modifiers = {0};
    read_datum_modifiers(reader, reference,
                         members.count > 0 ? &compartment->modifiers : &modifiers);
    for (size_t i = 0; i < members.count; i++) {
        add_use(reader, compartment, members.items[i], modifiers);
    }
    if (members.count == 0) {
        add_use(reader, compartment, datum, modifiers);
    }
}

typedef struct {
    p21_instance instance;
    int precedence;
    size_t position;
} ranked;

static int compare_ranks(const void *left, const void *right) {
    const ranked *a = left;
    const ranked *b = right;
    return a->precedence != b->precedence
               ? (a->precedence > b->precedence ? 1 : -1)
               : (a->position > b->position) - (a->position < b->position);
}

static wsc_compartment *add_compartment(step_reader *reader, wsc_geometric_tolerance *tolerance) {
    return WSC_APPEND(&reader->model->arena, tolerance->compartments, tolerance->compartment_count);
}

static void read_system(step_reader *reader, const p21_record *system,
                        wsc_geometric_tolerance *tolerance) {
    P21_EACH(value, system, p21_attribute(system, P21_DATUM_SYSTEM, 0)) {
        wsc_compartment *compartment = add_compartment(reader, tolerance);
        read_general_reference(reader, p21_reference(system, value), compartment);
        if (compartment->use_count == 0) {
            p21_flag(system->file, P21_MALFORMED, system->instance,
                     "has a compartment with no datum");
            add_use(reader, compartment, 0, (wsc_modifiers){0});
        }
    }
}

void step_read_frame(step_reader *reader, const p21_record *record,
                     wsc_geometric_tolerance *tolerance) {
    p21_file *file = &reader->file;
    const p21_value list = p21_attribute(record, P21_GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE, 0);
    if (!p21_is_set(list)) {
        return;
    }
    /* The older form is a set, whose order is in the members. */
    ranked *older = WSC_NEW_ARRAY(&file->arena, ranked, p21_count(record, list));
    size_t count = 0;
    p21_record member;
    P21_EACH(value, record, list) {
        const p21_instance instance = p21_reference(record, value);
        const bool is_system = p21_is(file, instance, P21_DATUM_SYSTEM);
        if (p21_read(file, instance, is_system ? P21_DATUM_SYSTEM : P21_DATUM_REFERENCE, &member) &&
            is_system) {
            read_system(reader, &member, tolerance);
        } else {
            older[count] = (ranked){
                instance, p21_integer(&member, p21_attribute(&member, P21_DATUM_REFERENCE, 0)),
                count};
            count++;
        }
    }
    qsort(older, count, sizeof *older, compare_ranks);
    for (size_t i = 0; i < count; i++) {
        /* Datums of one precedence are a common datum. */
        const bool joins = i > 0 && older[i].precedence == older[i - 1].precedence;
        p21_read(file, older[i].instance, P21_DATUM_REFERENCE, &member);
        read_older_reference(reader, &member,
                             joins ? &tolerance->compartments[tolerance->compartment_count - 1]
                                   : add_compartment(reader, tolerance));
    }
}
