/* The report of HealPart, for people to read. */
#ifndef WSC_CLIENT_COMMAND_HEAL_OUTCOME_H
#define WSC_CLIENT_COMMAND_HEAL_OUTCOME_H

#include <stdio.h>

#include "client/proxy/proxy.h"

/* Whether the result is valid and fit, with nothing left unrepaired. */
bool wsc_is_sound(const struct wsc__HealReport *report);

/* One line, such as "SOUND: 3 changes; errors 5 before, 0 after". */
void wsc_print_outcome(FILE *stream, const struct wsc__HealReport *report);

/* On stdout: the notes, the first of each sort unless `all`, and the model before and after. */
void wsc_print_healing(struct soap *soap, const struct wsc__HealReport *report, bool all);

#endif
