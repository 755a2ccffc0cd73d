/* wscd partner: adds, lists and revokes partners, whether the service runs or not. */
#ifndef WSC_SERVICE_ACCESS_PARTNER_COMMAND_H
#define WSC_SERVICE_ACCESS_PARTNER_COMMAND_H

/* The arguments are those after "partner". Returns the exit status. */
int wsc_partner_command(int count, const char *const *arguments);

#endif
