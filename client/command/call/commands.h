/* Each command has a line in the table of main.c. */
#ifndef WSC_CLIENT_COMMAND_CALL_COMMANDS_H
#define WSC_CLIENT_COMMAND_CALL_COMMANDS_H

#include "client/command/call/connection.h"

extern const wsc_command wsc_retrieve_command;
extern const wsc_command wsc_diagnose_command;
extern const wsc_command wsc_heal_command;
extern const wsc_command wsc_convert_command;
extern const wsc_command wsc_build_command;
extern const wsc_command wsc_store_command;
extern const wsc_command wsc_models_command;
extern const wsc_command wsc_search_command;
extern const wsc_command wsc_delete_command;
extern const wsc_command wsc_jobs_command;
extern const wsc_command wsc_job_command;
extern const wsc_command wsc_cancel_command;
extern const wsc_command wsc_collect_command;

/* Prints the report and saves the coloured copy, for wsc diagnose and wsc collect. */
wsc_status wsc_present_diagnosis(const wsc_arguments *arguments,
                                 const struct _wsc__DiagnosePartResponse *report);

#endif
