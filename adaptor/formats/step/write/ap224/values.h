/* Measures, and the representations that hold them. */
#ifndef WSC_STEP_WRITE_AP224_VALUES_H
#define WSC_STEP_WRITE_AP224_VALUES_H

#include "adaptor/formats/step/write/ap224/ap224.h"

typedef struct {
    const char *name;
    const wsc_measure *written; /* or NULL; a known unit is kept */
    double value;
    bool is_angle;
    const wsc_measure *lower_bound, *upper_bound;
    wsc_modifiers qualifiers;
} ap224_value;

wsc_step_ref ap224_put_item(const ap224_part *part, ap224_value value);
wsc_step_ref ap224_put_measure_item(const ap224_part *part, const char *name,
                                    const wsc_measure *measure);

/* A measure_with_unit that is no representation item. */
wsc_step_ref ap224_put_measure(const ap224_part *part, const wsc_measure *measure);
wsc_step_ref ap224_put_number(const ap224_part *part, const char *name, double value,
                              bool is_count);
wsc_step_ref ap224_put_text(const ap224_part *part, const char *name, const char *text);
wsc_step_ref ap224_put_vector(const ap224_part *part, const char *name, wsc_vec3 vector,
                              bool is_point);
wsc_step_ref ap224_put_placement(const ap224_part *part, const char *name, wsc_placement placement);

void ap224_add(const ap224_part *part, wsc_step_refs *list, wsc_step_ref ref);
wsc_step_ref ap224_put_property(const ap224_part *part, wsc_step_ref subject);

/* Writes nothing if there are no items. */
void ap224_represent(const ap224_part *part, wsc_step_ref property, const char *type,
                     const char *name, wsc_step_refs items);

/* "corner radius" for CornerRadius or corner_radius. */
const char *ap224_words(const ap224_part *part, const char *name);

/* A stand-in entity, through which an instance gets the number reserved for the id. */
const wsc_entity *ap224_owner(wsc_step_writer *writer, const char *id);

/* The instances of the targets that are geometry and were written. */
wsc_step_refs ap224_geometry_of(const ap224_part *part, wsc_targets targets);
void ap224_warn_not_carried(const ap224_part *part, const char *id, const char *message);

#endif
