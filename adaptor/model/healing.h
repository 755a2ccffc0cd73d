/* What HealPart is asked to do, and what it did, as xsd/healing.xsd describes it. */
#ifndef WSC_MODEL_HEALING_H
#define WSC_MODEL_HEALING_H

#include "adaptor/model/diagnosis.h"

typedef enum {
    WSC_STEP_READ = 1,
    WSC_STEP_ONE_PART,
    WSC_STEP_REMOVE_CLUTTER,
    WSC_STEP_REPLACE_NURBS,
    WSC_STEP_REPAIR_SURFACES,
    WSC_STEP_REPAIR_SOLIDS,
    WSC_STEP_WRITE
} wsc_heal_step;

typedef enum {
    WSC_STRUCTURE_ONE_PART,
    WSC_STRUCTURE_ASSEMBLY,
    WSC_STRUCTURE_SPLIT
} wsc_heal_structure;

typedef struct {
    wsc_heal_structure structure;
    bool skips[WSC_STEP_WRITE];               /* steps 3 to 6 */
    double analytic, sewing, small, max_move; /* millimetres */
    double max_volume_change;                 /* as a fraction of a sound solid's volume */
    int max_degree;
} wsc_heal_plan;

wsc_heal_plan wsc_default_heal_plan(void);

/* In the order in which the report lists them. */
typedef enum {
    WSC_HEAL_CHANGE,
    WSC_HEAL_UNDONE,
    WSC_HEAL_UNREPAIRED,
    WSC_HEAL_NOT_CARRIED,
    WSC_HEAL_OUTCOME_COUNT
} wsc_heal_outcome;

typedef struct {
    wsc_heal_outcome outcome;
    wsc_heal_step step;
    const char *kind;
    const char *part_id; /* or NULL */
    const char *const *ids;
    size_t id_count;
    const char *message;
    double moved;
} wsc_heal_note;

typedef struct {
    double solids; /* nested assemblies can overflow any integer type */
    double volume, area;
    bool is_incomplete; /* a face could not be measured */
} wsc_mass_properties;

void wsc_add_mass_properties(wsc_mass_properties *sum, wsc_mass_properties one, double copies,
                             double scale);

/* The report's Before or After. */
typedef struct {
    size_t findings[WSC_CHECK_COUNT], unfinished[WSC_CHECK_COUNT];
    wsc_verdict verdict;
    bool is_valid;
    uint64_t faces, file_size;
    wsc_mass_properties mass_properties;
} wsc_heal_summary;

/* A healed part or assembly, which becomes one file. */
typedef struct {
    wsc_part *root;
    wsc_mass_properties mass_properties; /* what the file should read back as */
    double copies;                       /* how often the whole model places it */
} wsc_healed_part;

/* Initialise with {model, plan}. Everything added lives in the model's arena. */
typedef struct {
    wsc_model *model;
    wsc_heal_plan plan;
    bool was_assembly;
    wsc_heal_summary before, after;
    double moved; /* the furthest that any geometry moved, over all steps */
    wsc_heal_note *notes;
    size_t note_count;
    wsc_healed_part *parts;
    size_t part_count;
} wsc_healing;

/* Copies the ids and the message. */
void wsc_add_heal_note(wsc_healing *healing, wsc_heal_note note);

#endif
