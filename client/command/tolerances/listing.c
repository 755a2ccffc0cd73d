#include "client/command/tolerances/listing.h"

#include <errno.h>
#include <stdlib.h>

#include "client/command/console/csv.h"
#include "client/command/console/files.h"
#include "client/command/console/table.h"
#include "client/command/console/terminal.h"
#include "client/command/tolerances/rows.h"

typedef struct listing {
    void (*list)(const struct listing *self, const struct wsc__Part *part, wsc_tolerance_rows rows);
    FILE *csv;
    bool is_assembly;
    wsc_arena *arena;
    size_t row_count;
} listing;

static void visit(void *context, wsc_node node) {
    listing *self = context;
    const struct wsc__Part *part = node.type == SOAP_TYPE_wsc__Part ? node.value : NULL;
    if (part && part->Tolerances) {
        const wsc_tolerance_rows rows = wsc_rows_of(part->Tolerances, self->arena);
        self->list(self, part, rows);
        self->row_count += rows.count;
    }
}

static size_t list_parts(struct wsc__Part *top, listing self) {
    wsc_arena arena = {0};
    self.arena = &arena;
    if (!wsc_walk(top, visit, &self)) {
        exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    wsc_arena_free(&arena);
    return self.row_count;
}

static const char *with_unit(wsc_arena *arena, const char *value, const char *unit) {
    return value ? wsc_arena_format(arena, "%s %s", value, unit) : NULL;
}

static void add_to_table(wsc_table *table, const wsc_tolerance_row *row) {
    wsc_arena *arena = table->arena;
    const char *kind =
        row->refines ? wsc_arena_format(arena, "  refines %s", row->refines) : row->kind;
    wsc_table_add(table, (const char *[]){row->id, kind, row->notation, row->written_unit,
                                          with_unit(arena, row->nominal, row->unit),
                                          with_unit(arena, row->least, row->unit),
                                          with_unit(arena, row->greatest, row->unit),
                                          with_unit(arena, row->zone, row->unit), row->applies_to});
}

static void print_part(const listing *self, const struct wsc__Part *part, wsc_tolerance_rows rows) {
    if (self->is_assembly && rows.count > 0) {
        putchar('\n');
        wsc_print_line(stdout, "== %s [%s] ==", *part->Name ? part->Name : "(no name)",
                       part->id ? part->id : "top");
    }
    for (size_t i = 0; i < rows.count;) {
        const char *section = rows.items[i].section;
        wsc_table table = {.arena = self->arena, .alignment = "llllrrrrl"};
        wsc_table_add(&table, (const char *[]){"Id", "Kind", "Notation", "Written in", "Nominal",
                                               "Least", "Greatest", "Zone", "Applies to"});
        for (; i < rows.count && rows.items[i].section == section; i++) {
            add_to_table(&table, &rows.items[i]);
        }
        printf("\n%s\n", section);
        wsc_table_print(&table);
    }
}

void wsc_print_tolerances(struct wsc__Part *part) {
    const listing self = {.list = print_part, .is_assembly = part->__sizeOccurrence > 0};
    if (list_parts(part, self) == 0) {
        puts("\nThe file has no tolerances as data.");
    }
    fputs(part->__sizeWarning > 0 ? "\n" : "", stdout);
}

static void write_part(const listing *self, const struct wsc__Part *part, wsc_tolerance_rows rows) {
    for (size_t i = 0; i < rows.count; i++) {
        const wsc_tolerance_row *row = &rows.items[i];
        wsc_csv_row(self->csv, "tttttttnnnnttt",
                    (const char *[]){part->Name, part->id, row->section, row->id, row->kind,
                                     row->notation, row->written_unit, row->nominal, row->least,
                                     row->greatest, row->zone, row->unit, row->refines,
                                     row->applies_to});
    }
}

wsc_status wsc_save_tolerances(struct wsc__Part *part, const char *path, const char *input) {
    wsc_output output;
    const wsc_status status = wsc_output_open(&output, path, input);
    if (status != WSC_STATUS_OK) {
        return status;
    }
    wsc_csv_begin(output.stream);
    wsc_csv_row(output.stream, "tttttttttttttt",
                (const char *[]){"Part", "Part id", "Section", "Id", "Kind", "Notation",
                                 "Written in", "Nominal", "Least", "Greatest", "Zone", "Unit",
                                 "Refines", "Applies to"});
    list_parts(part, (listing){.list = write_part, .csv = output.stream});
    output.error = ferror(output.stream) ? errno : 0;
    return wsc_output_close(&output, status);
}
