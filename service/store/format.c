/* The store's tables, version by version. A step that has been released is never changed: a new
 * one follows it. Times are Unix milliseconds, and the partner "" is that of a service with none.
 */
#include "service/store/store.h"

static const char *const to_version_1[] = {
    ("CREATE TABLE holdings (partner TEXT PRIMARY KEY, bytes BIGINT NOT NULL, models BIGINT "
     "NOT NULL, jobs BIGINT NOT NULL)"),

    /* Of a model or a job; see chunks.h for the pieces. */
    ("CREATE TABLE chunks (owner TEXT {bytewise} NOT NULL, piece BIGINT NOT NULL, number "
     "BIGINT NOT NULL, bytes BYTEA NOT NULL, PRIMARY KEY (owner, piece, number))"),

    ("CREATE TABLE models (id TEXT {bytewise} PRIMARY KEY, partner TEXT NOT NULL, file_name "
     "TEXT NOT NULL, encoding TEXT, size BIGINT NOT NULL, stored BIGINT NOT NULL, expires "
     "BIGINT)"),
    "CREATE INDEX models_by_partner ON models (partner, id)",
    "CREATE INDEX models_by_expiry ON models (expires)",

    /* A key is its text with the case folded. */
    ("CREATE TABLE parts (model TEXT {bytewise} NOT NULL, part TEXT {bytewise} NOT NULL, "
     "partner TEXT NOT NULL, name TEXT, number TEXT, revision TEXT, material TEXT, name_key "
     "TEXT {bytewise}, number_key TEXT {bytewise}, material_key TEXT {bytewise}, PRIMARY KEY "
     "(model, part))"),
    "CREATE INDEX parts_by_name ON parts (partner, name_key, model, part)",
    "CREATE INDEX parts_by_number ON parts (partner, number_key, model, part)",
    "CREATE INDEX parts_by_material ON parts (partner, material_key, model, part)",

    /* Each feature kind in a part also has a row with the parameter '' and the value 0. */
    ("CREATE TABLE features (model TEXT {bytewise} NOT NULL, part TEXT {bytewise} NOT NULL, "
     "partner TEXT NOT NULL, kind TEXT NOT NULL, parameter TEXT NOT NULL, value DOUBLE "
     "PRECISION NOT NULL)"),
    "CREATE INDEX features_by_value ON features (partner, parameter, value, kind, model, part)",
    "CREATE INDEX features_by_model ON features (model, part)",

    ("CREATE TABLE tolerances (model TEXT {bytewise} NOT NULL, part TEXT {bytewise} NOT NULL, "
     "partner TEXT NOT NULL, kind TEXT NOT NULL, width DOUBLE PRECISION)"),
    "CREATE INDEX tolerances_by_width ON tolerances (partner, width, kind, model, part)",
    "CREATE INDEX tolerances_by_model ON tolerances (model, part)",

    /* `request` is the SubmitJobRequest without its Contents, and `digest` hashes the request and
     * the file. `due` is when a queued job may begin, or when the lease of a running one ends. A
     * job that has ended has no `turn`. */
    ("CREATE TABLE jobs (id TEXT {bytewise} PRIMARY KEY, partner TEXT NOT NULL, key TEXT, "
     "digest TEXT NOT NULL, operation TEXT NOT NULL, request TEXT NOT NULL, file_name TEXT NOT"
     " NULL, model TEXT {bytewise}, size BIGINT NOT NULL, state TEXT NOT NULL, turn BIGINT, "
     "due BIGINT, progress BIGINT NOT NULL DEFAULT 0, attempts BIGINT NOT NULL DEFAULT 0, "
     "crashes BIGINT NOT NULL DEFAULT 0, submitted BIGINT NOT NULL, not_before BIGINT, "
     "finished BIGINT, expires BIGINT, has_file BIGINT NOT NULL DEFAULT 0, fault_code TEXT, "
     "fault_message TEXT, fault_entity TEXT, fault_line BIGINT)"),
    "CREATE UNIQUE INDEX jobs_by_key ON jobs (partner, key)",
    "CREATE INDEX jobs_by_partner ON jobs (partner, id)",
    "CREATE INDEX jobs_by_turn ON jobs (turn, id) WHERE turn IS NOT NULL",
    "CREATE INDEX jobs_by_partners_turn ON jobs (partner, turn) WHERE turn IS NOT NULL",
    "CREATE INDEX jobs_by_model ON jobs (model) WHERE turn IS NOT NULL",
    "CREATE INDEX jobs_by_expiry ON jobs (expires)", NULL};

static const char *const *const steps[] = {to_version_1};

const wsc_format_history wsc_store_history = {steps, sizeof steps / sizeof *steps};
