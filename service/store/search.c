#include "service/store/search.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unicase.h>

#include "adaptor/adaptor.h"
#include "base/arena.h"
#include "base/buffer.h"
#include "base/utf8.h"

enum {
    LONGEST_TEXT = 600, /* PostgreSQL indexes no more than 2,700 bytes a row */
    MOST_QUERY = 1 << 14
};

static char *clean(wsc_arena *arena, const char *text, size_t size) {
    char *copy = wsc_arena_text(arena, text, size < LONGEST_TEXT ? size : LONGEST_TEXT);
    wsc_utf8_scrub(copy);
    return copy;
}

/* The search key, which is the same for any case, and for composed and decomposed letters. */
static char *key_of(wsc_arena *arena, const char *text) {
    text += strspn(text, " ");
    size_t size = strlen(text);
    while (size > 0 && text[size - 1] == ' ') {
        size--;
    }
    uint8_t *folded = u8_casefold((const uint8_t *)text, size, NULL, UNINORM_NFC, NULL, &size);
    char *key = clean(arena, folded ? (const char *)folded : "", folded ? size : 0);
    free(folded);
    return key;
}

typedef struct {
    const char *at, *end;
    wsc_arena arena;
} record_reader;

static const char *next_text(record_reader *reader) {
    const size_t size =
        reader->at < reader->end ? strnlen(reader->at, (size_t)(reader->end - reader->at)) : 0;
    const char *text = clean(&reader->arena, size > 0 ? reader->at : "", size);
    reader->at += reader->at + size < reader->end ? size + 1 : size;
    return text;
}

static wsc_sql_value text_or_null(const char *text) {
    return WSC_TEXT(*text ? text : NULL);
}

static const char *index_part(wsc_session *session, const char *partner, const char *model,
                              record_reader *reader) {
    const char *texts[5];
    for (size_t i = 0; i < 5; i++) {
        texts[i] = next_text(reader);
    }
    const char *keys[] = {key_of(&reader->arena, texts[1]), key_of(&reader->arena, texts[2]),
                          key_of(&reader->arena, texts[4])};
    WSC_EXECUTE(
        session,
        "INSERT INTO parts VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10) ON CONFLICT DO NOTHING",
        WSC_TEXT(model), WSC_TEXT(texts[0]), WSC_TEXT(partner), text_or_null(texts[1]),
        text_or_null(texts[2]), text_or_null(texts[3]), text_or_null(texts[4]),
        text_or_null(keys[0]), text_or_null(keys[1]), text_or_null(keys[2]));
    return texts[0];
}

static double number_in(const char *text) {
    const double value = strtod(text, NULL);
    return isfinite(value) ? value : 0;
}

void wsc_index_model(wsc_session *session, const char *partner, const char *model,
                     const wsc_block *records) {
    record_reader reader = {.at = records->bytes, .end = records->bytes + records->size};
    const char *part = "";
    while (reader.at < reader.end && session->fault->code == WSC_FAULT_NONE) {
        const char *record = next_text(&reader);
        if (strcmp(record, "part") == 0) {
            part = index_part(session, partner, model, &reader);
            continue;
        }
        const char *kind = next_text(&reader);
        const char *second = next_text(&reader);
        if (strcmp(record, "feature") == 0) {
            const double value = number_in(next_text(&reader));
            WSC_EXECUTE(session, "INSERT INTO features VALUES ($1, $2, $3, $4, $5, $6)",
                        WSC_TEXT(model), WSC_TEXT(part), WSC_TEXT(partner), WSC_TEXT(kind),
                        WSC_TEXT(second), WSC_REAL(value));
        } else {
            WSC_EXECUTE(session, "INSERT INTO tolerances VALUES ($1, $2, $3, $4, NULLIF($5, -1))",
                        WSC_TEXT(model), WSC_TEXT(part), WSC_TEXT(partner), WSC_TEXT(kind),
                        WSC_REAL(*second ? number_in(second) : -1));
        }
    }
    wsc_arena_free(&reader.arena);
}

void wsc_unindex_model(wsc_session *session, const char *model) {
    WSC_EXECUTE(session, "DELETE FROM parts WHERE model = $1", WSC_TEXT(model));
    WSC_EXECUTE(session, "DELETE FROM features WHERE model = $1", WSC_TEXT(model));
    WSC_EXECUTE(session, "DELETE FROM tolerances WHERE model = $1", WSC_TEXT(model));
}

typedef struct {
    wsc_buffer sql;
    wsc_sql_value values[WSC_MOST_SQL_VALUES];
    size_t count;
    wsc_arena arena;
} query;

/* The caller's values are never part of the SQL. */
static void put_clause(query *self, const char *sql, wsc_sql_value value) {
    self->values[self->count++] = value;
    wsc_buffer_append_text(&self->sql, wsc_arena_format(&self->arena, "%s $%zu", sql, self->count));
}

static const char *like_pattern(wsc_arena *arena, const char *key) {
    char *pattern = WSC_NEW_ARRAY(arena, char, 2 * strlen(key) + 1);
    for (char *end = pattern; *key; key++) {
        if (strchr("%_!", *key)) {
            *end++ = '!';
        }
        *end++ = (char)(*key == '*' ? '%' : *key);
    }
    return pattern;
}

static void match_text(query *self, const char *column, const char *wanted) {
    if (!wanted) {
        return;
    }
    wsc_arena *arena = &self->arena;
    const char *key = key_of(arena, wanted);
    const char *start = wsc_arena_text(arena, key, strcspn(key, "*"));
    if (!strchr(key, '*')) {
        put_clause(self, wsc_arena_format(arena, " AND p.partner = $1 AND p.%s =", column),
                   WSC_TEXT(key));
        return;
    }
    /* The range is for the index. U+10FFFF follows every character. */
    put_clause(self, wsc_arena_format(arena, " AND p.partner = $1 AND p.%s BETWEEN", column),
               WSC_TEXT(start));
    put_clause(self, " AND", WSC_TEXT(wsc_arena_format(arena, "%s\xF4\x8F\xBF\xBF", start)));
    put_clause(self, wsc_arena_format(arena, " AND p.%s LIKE", column),
               WSC_TEXT(like_pattern(arena, key)));
    wsc_buffer_append_text(&self->sql, " ESCAPE '!'");
}

static void end_condition(query *self, const char *kind) {
    if (kind) {
        put_clause(self, " AND kind =", WSC_TEXT(kind));
    }
    wsc_buffer_append_text(&self->sql, ")");
}

static void match_feature(query *self, const wsc_feature_condition *wanted) {
    put_clause(self,
               " AND (p.model, p.part) IN (SELECT model, part FROM features WHERE partner = $1 AND "
               "parameter =",
               WSC_TEXT(wanted->parameter ? wanted->parameter : ""));
    put_clause(self, " AND value BETWEEN", WSC_REAL(wanted->parameter ? wanted->minimum : 0));
    put_clause(self, " AND", WSC_REAL(wanted->parameter ? wanted->maximum : 0));
    end_condition(self, wanted->kind);
}

static void match_tolerance(query *self, const wsc_tolerance_condition *wanted) {
    wsc_buffer_append_text(
        &self->sql,
        " AND (p.model, p.part) IN (SELECT model, part FROM tolerances WHERE partner = $1");
    if (wanted->tighter_than) { /* by more than the rounding of a conversion from inches */
        put_clause(self, " AND width <", WSC_REAL(*wanted->tighter_than - WSC_LENGTH_ROUNDING));
    }
    end_condition(self, wanted->kind);
}

typedef struct {
    wsc_part_visitor *visit;
    void *context;
} part_reader;

static void read_part(void *context, const wsc_sql_value *row) {
    const part_reader *reader = context;
    reader->visit(reader->context,
                  &(wsc_found_part){row[0].text, row[1].text, row[2].text, row[3].text, row[4].text,
                                    row[5].text, row[6].text});
}

/* A misspelt kind would find nothing, which looks like an answer. Files may bring further kinds. */
static void check_kinds(wsc_session *session, const char *partner, const wsc_search *search) {
    for (size_t i = 0; i < search->feature_count; i++) {
        const char *kind = search->features[i].kind;
        if (kind && !wsc_is_modelled_kind(kind) &&
            WSC_EXECUTE(session,
                        "SELECT 1 FROM features WHERE partner = $1 AND parameter = '' AND value = "
                        "0 AND kind = $2 LIMIT 1",
                        WSC_TEXT(partner), WSC_TEXT(kind)) == 0) {
            wsc_fail(session->fault, WSC_FAULT_INVALID_REQUEST,
                     "No feature has the Kind \"%.100s\". Use one such as round_hole, pocket, slot "
                     "or chamfer.",
                     kind);
        }
    }
    for (size_t i = 0; i < search->tolerance_count; i++) {
        const char *kind = search->tolerances[i].kind;
        if (kind && strcmp(kind, "dimension") != 0 && !wsc_tolerance_symbol(kind) &&
            WSC_EXECUTE(session,
                        "SELECT 1 FROM tolerances WHERE partner = $1 AND kind = $2 LIMIT 1",
                        WSC_TEXT(partner), WSC_TEXT(kind)) == 0) {
            wsc_fail(session->fault, WSC_FAULT_INVALID_REQUEST,
                     "No tolerance has the Kind \"%.100s\". Use one such as dimension, position or "
                     "flatness.",
                     kind);
        }
    }
}

void wsc_search_parts(wsc_session *session, const char *partner, const wsc_search *search,
                      wsc_part_visitor *visit, void *context) {
    check_kinds(session, partner, search);
    query self = {.sql.maximum = MOST_QUERY};
    const bool has_conditions = search->number || search->name || search->material ||
                                search->feature_count + search->tolerance_count > 0;
    /* SQLite joins in the order of a CROSS JOIN, and has no statistics to choose one by. */
    wsc_buffer_append_text(
        &self.sql,
        "SELECT p.model, m.file_name, p.part, p.name, p.number, p.revision, p.material FROM ");
    wsc_buffer_append_text(&self.sql, has_conditions ? "parts p CROSS JOIN models m"
                                                     : "models m CROSS JOIN parts p");
    put_clause(
        &self,
        " WHERE m.id = p.model AND (m.expires IS NULL OR m.expires > wsc_now()) AND m.partner =",
        WSC_TEXT(partner));
    match_text(&self, "number_key", search->number);
    match_text(&self, "name_key", search->name);
    match_text(&self, "material_key", search->material);
    for (size_t i = 0; i < search->feature_count; i++) {
        match_feature(&self, &search->features[i]);
    }
    for (size_t i = 0; i < search->tolerance_count; i++) {
        match_tolerance(&self, &search->tolerances[i]);
    }
    const char *after = search->page.after;
    const size_t length = strcspn(after, " ");
    if (*after) {
        put_clause(&self, " AND (p.model, p.part) > (",
                   WSC_TEXT(wsc_arena_text(&self.arena, after, length)));
        put_clause(&self, ",", WSC_TEXT(after + length + (after[length] != '\0')));
        wsc_buffer_append_text(&self.sql, ")");
    }
    put_clause(&self,
               has_conditions ? " ORDER BY p.model, p.part LIMIT" : " ORDER BY m.id, p.part LIMIT",
               WSC_INTEGER(search->page.limit));
    part_reader reader = {visit, context};
    wsc_run_statement(session,
                      (wsc_statement){self.sql.bytes, self.values, self.count, read_part, &reader});
    wsc_buffer_free(&self.sql);
    wsc_arena_free(&self.arena);
}
