/* What the checks of a model measured and found, as xsd/quality.xsd describes it. */
#ifndef WSC_MODEL_DIAGNOSIS_H
#define WSC_MODEL_DIAGNOSIS_H

#include "adaptor/model/model.h"

typedef enum {
#define CHECK(constant, ...) WSC_CHECK_##constant,
#include "adaptor/model/checks.def"
#undef CHECK
    WSC_CHECK_COUNT
} wsc_check;

typedef struct {
    const char *name, *code, *unit; /* code may be NULL */
    unsigned stage;
    double default_threshold;
    bool faulty_below; /* rather than above the threshold */
    bool is_error;     /* a finding makes the model unfit; otherwise it is a notice */
} wsc_check_facts;

const wsc_check_facts *wsc_facts_of(wsc_check check);

typedef struct {
    bool runs[WSC_CHECK_COUNT];
    double thresholds[WSC_CHECK_COUNT];
} wsc_check_plan;

/* Runs every check, at its default threshold. */
wsc_check_plan wsc_default_check_plan(void);

typedef struct {
    const wsc_part *part;
    const char *const *ids; /* as RetrievePartData gives them; the entity at fault first */
    size_t id_count;
    wsc_vec3 location; /* in the part's coordinates */
    bool is_placed;    /* or, if this is set, in the whole model's */
    double value;
    const char *message; /* a sentence, or NULL where the check's name says it all */
} wsc_finding;

typedef struct {
    const char *id;
    const char *reason;
} wsc_unfinished;

typedef struct {
    double *values;
    size_t value_count;
    wsc_finding *findings;
    size_t finding_count;
    wsc_unfinished *unfinished;
    size_t unfinished_count;
} wsc_check_result;

/* Initialise with {model, plan}. Everything added lives in the model's arena. */
typedef struct {
    wsc_model *model;
    wsc_check_plan plan;
    wsc_check_result results[WSC_CHECK_COUNT];
} wsc_diagnosis;

bool wsc_is_beyond(const wsc_diagnosis *diagnosis, wsc_check check, double value);

/* The three functions below ignore a check that does not run, so callers need not test the plan. */

/* Counts a value, sound or not, into the check's statistics. True if it is beyond the threshold;
 * the caller then adds the finding. */
bool wsc_add_measure(wsc_diagnosis *diagnosis, wsc_check check, double value);

/* Copies the ids and the message. */
void wsc_add_finding(wsc_diagnosis *diagnosis, wsc_check check, wsc_finding finding);

/* For an entity that the check could not judge. The reason is a sentence, and is copied. */
void wsc_add_unfinished(wsc_diagnosis *diagnosis, wsc_check check, const char *id,
                        const char *reason);

typedef enum {
    WSC_VERDICT_FIT,
    WSC_VERDICT_UNFIT,
    WSC_VERDICT_UNDECIDED
} wsc_verdict;

wsc_verdict wsc_verdict_of(const wsc_diagnosis *diagnosis);

#endif
