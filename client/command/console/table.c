#include "client/command/console/table.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "base/utf8.h"
#include "client/command/console/terminal.h"

enum {
    GAP = 2,
    /* A longer cell pushes the rest of its own row, and not the whole column. */
    MAX_COLUMN_WIDTH = 60
};

static const char *escaped(wsc_arena *arena, const char *text) {
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    if (!stream) {
        exit(WSC_EXIT_OUT_OF_MEMORY);
    }
    wsc_print(stream, "%s", text);
    fclose(stream);
    const char *copy = wsc_arena_text(arena, bytes, size);
    free(bytes);
    return copy;
}

void wsc_table_add(wsc_table *table, const char *const *cells) {
    for (size_t i = 0; table->alignment[i]; i++) {
        const char *text = cells[i] ? escaped(table->arena, cells[i]) : "";
        *WSC_APPEND(table->arena, table->cells, table->cell_count) = text;
    }
}

/* The text is well-formed, for it has been escaped. */
static int width_of(const char *text) {
    int width = 0;
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t character = 0;
        text += wsc_utf8_decode(text, (size_t)(end - text), &character);
        const int cells = wcwidth((wchar_t)character);
        width += cells < 0 ? 1 : cells;
    }
    return width;
}

static int column_width(const wsc_table *table, size_t column) {
    int widest = 0;
    bool is_used = false;
    for (size_t i = column; i < table->cell_count; i += strlen(table->alignment)) {
        const int width = width_of(table->cells[i]);
        widest = width > widest && width <= MAX_COLUMN_WIDTH ? width : widest;
        is_used = is_used || (i > column && width > 0);
    }
    return is_used ? widest : 0;
}

static void print_row(const char *alignment, const int *widths, const char *const *cells) {
    int owed = 0; /* spaces are put off, so that no line ends in them */
    for (size_t i = 0; alignment[i]; i++) {
        if (widths[i] == 0) {
            continue;
        }
        const int width = width_of(cells[i]);
        const int spare = width < widths[i] ? widths[i] - width : 0;
        owed += alignment[i] == 'r' ? spare : 0;
        if (*cells[i]) {
            printf("%*s%s", owed, "", cells[i]);
            owed = 0;
        }
        owed += GAP + (alignment[i] == 'r' ? 0 : spare);
    }
    putchar('\n');
}

void wsc_table_print(const wsc_table *table) {
    /* The output is UTF-8 whatever the user's locale, and wcwidth must know. */
    locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    locale_t previous = uselocale(unicode);
    const size_t columns = strlen(table->alignment);
    int *widths = WSC_NEW_ARRAY(table->arena, int, columns);
    for (size_t i = 0; i < columns; i++) {
        widths[i] = column_width(table, i);
    }
    for (size_t i = 0; i < table->cell_count; i += columns) {
        print_row(table->alignment, widths, table->cells + i);
    }
    uselocale(previous);
    if (unicode) {
        freelocale(unicode);
    }
}
