#include "client/command/heal/outcome.h"

#include <string.h>

#include "client/command/console/table.h"
#include "client/command/console/terminal.h"

enum {
    FIRST_NOTES = 20,
    FIRST_IDS = 6
};

bool wsc_is_sound(const struct wsc__HealReport *report) {
    return report->After->Valid == xsd__boolean__true_ &&
           report->After->Verdict == wsc__Verdict__fit && report->__sizeUnrepaired == 0;
}

static long long errors_of(const struct wsc__Condition *condition) {
    long long errors = 0;
    for (int i = 0; i < condition->__sizeCheck; i++) {
        errors +=
            strcmp(condition->Check[i].severity, "notice") != 0 ? condition->Check[i].count : 0;
    }
    return errors;
}

static void print_count(FILE *stream, int count, const char *what) {
    if (count > 0) {
        fprintf(stream, ", %d %s", count, what);
    }
}

void wsc_print_outcome(FILE *stream, const struct wsc__HealReport *report) {
    const char *flaw = report->After->Valid == xsd__boolean__true_ ? "FLAWED" : "INVALID";
    fprintf(stream, "%s: %d change%s", wsc_is_sound(report) ? "SOUND" : flaw, report->__sizeChange,
            report->__sizeChange == 1 ? "" : "s");
    print_count(stream, report->__sizeUndone, "undone");
    print_count(stream, report->__sizeUnrepaired, "unrepaired");
    print_count(stream, report->__sizeNotCarried, "not carried");
    fprintf(stream, "; errors %lld before, %lld after", errors_of(report->Before),
            errors_of(report->After));
    if (report->LargestMove > 0) {
        fprintf(stream, "; moved at most %.3g mm", report->LargestMove);
    }
    fputc('\n', stream);
}

static void print_note(const struct wsc__HealNote *note, bool all) {
    wsc_print(stdout, "  step %d  %s [%s", note->step, note->Message, note->kind);
    const int shown = all || note->__sizeEntityId < FIRST_IDS ? note->__sizeEntityId : FIRST_IDS;
    for (int i = 0; i < shown; i++) {
        wsc_print(stdout, "%s%s", i == 0 ? ", " : " ", note->EntityId[i]);
    }
    print_count(stdout, note->__sizeEntityId - shown, "more");
    if (note->PartId) {
        wsc_print(stdout, ", in %s", note->PartId);
    }
    if (note->Moved && *note->Moved > 0) {
        printf(", moved %.3g mm", *note->Moved);
    }
    puts("]");
}

static void print_notes(const char *heading, const struct wsc__HealNote *notes, int count,
                        bool all) {
    if (count > 0) {
        printf("\n%s\n", heading);
    }
    const int shown = all || count < FIRST_NOTES ? count : FIRST_NOTES;
    for (int i = 0; i < shown; i++) {
        print_note(&notes[i], all);
    }
    if (shown < count) {
        printf("  ... and %d more, which --all lists\n", count - shown);
    }
}

static void add_row(wsc_table *table, const char *label, const char *before, const char *after) {
    wsc_table_add(table, (const char *[]){label, before, after});
}

static void add_numbers(wsc_table *table, const char *label, double before, double after) {
    add_row(table, label, wsc_arena_format(table->arena, "%.10g", before),
            wsc_arena_format(table->arena, "%.10g", after));
}

/* NULL if the check did not run. */
static const struct wsc__CheckCount *find_check(const struct wsc__Condition *condition,
                                                enum wsc__CheckName name) {
    for (int i = 0; i < condition->__sizeCheck; i++) {
        if (condition->Check[i].name == name) {
            return &condition->Check[i];
        }
    }
    return NULL;
}

static bool has_passed(const struct wsc__CheckCount *check) {
    return check && check->count == 0 && check->unfinished == 0;
}

static const char *findings_of(wsc_arena *arena, const struct wsc__CheckCount *check) {
    if (!check) {
        return "not run";
    }
    if (check->unfinished > 0) {
        return wsc_arena_format(arena, "%lld (%lld not judged)", (long long)check->count,
                                (long long)check->unfinished);
    }
    return wsc_arena_format(arena, "%lld", (long long)check->count);
}

static void print_conditions(struct soap *soap, const struct wsc__Condition *before,
                             const struct wsc__Condition *after) {
    wsc_arena arena = {0};
    wsc_table table = {.arena = &arena, .alignment = "lrr"};
    add_row(&table, NULL, "Before", "After");
    add_row(&table, "Verdict", soap_wsc__Verdict2s(soap, before->Verdict),
            soap_wsc__Verdict2s(soap, after->Verdict));
    add_row(&table, "Valid", before->Valid ? "yes" : "no", after->Valid ? "yes" : "no");
    add_numbers(&table, "Solids", (double)before->SolidCount, (double)after->SolidCount);
    add_numbers(&table, "Faces", (double)before->FaceCount, (double)after->FaceCount);
    add_numbers(&table, "Volume (mm^3)", before->Volume, after->Volume);
    add_numbers(&table, "Area (mm^2)", before->Area, after->Area);
    add_numbers(&table, "Size (bytes)", (double)before->FileSize, (double)after->FileSize);
    for (int i = 0; i < after->__sizeCheck; i++) {
        const struct wsc__CheckCount *check = &after->Check[i];
        const struct wsc__CheckCount *earlier = find_check(before, check->name);
        if (!has_passed(earlier) || !has_passed(check)) {
            add_row(&table,
                    wsc_arena_format(&arena, "%s (%s)", soap_wsc__CheckName2s(soap, check->name),
                                     check->severity),
                    findings_of(&arena, earlier), findings_of(&arena, check));
        }
    }
    putchar('\n');
    wsc_table_print(&table);
    putchar('\n');
    wsc_arena_free(&arena);
}

void wsc_print_healing(struct soap *soap, const struct wsc__HealReport *report, bool all) {
    print_notes("Changes", report->Change, report->__sizeChange, all);
    print_notes("Undone", report->Undone, report->__sizeUndone, all);
    print_notes("Unrepaired", report->Unrepaired, report->__sizeUnrepaired, all);
    print_notes("Not carried", report->NotCarried, report->__sizeNotCarried, all);
    print_conditions(soap, report->Before, report->After);
}
