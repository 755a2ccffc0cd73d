#include <errno.h>
#include <string.h>

#include "client/command/call/commands.h"
#include "client/command/call/connection.h"
#include "client/command/console/terminal.h"

static const wsc_command *const commands[] = {&wsc_retrieve_command, &wsc_diagnose_command,
                                              &wsc_heal_command,     &wsc_convert_command,
                                              &wsc_build_command,    &wsc_store_command,
                                              &wsc_models_command,   &wsc_search_command,
                                              &wsc_delete_command,   &wsc_jobs_command,
                                              &wsc_job_command,      &wsc_cancel_command,
                                              &wsc_collect_command,  NULL};

static void print_help(const wsc_command *only) {
    if (!only) {
        puts("Usage: wsc COMMAND FILE [OPTION...]\n"
             "The client of WSC (Web Services for CAD). FILE may be -, for standard input.\n");
    }
    for (const wsc_command *const *command = commands; *command; command++) {
        if (!only || only == *command) {
            printf("%swsc %s\n  %s\n", only ? "Usage: " : "", (*command)->usage,
                   (*command)->summary);
            wsc_print_options(*command);
            putchar('\n');
        }
    }
    puts("With every command:");
    wsc_print_options(NULL);
    puts("\nExit codes: 0 done, 1 the model is not fit to pass on, 2 wrong usage,\n"
         "3 cannot read or write a local file, 4 the input was refused, 5 the service failed,\n"
         "6 no answer from a WSC service, 7 it does not admit the caller.");
}

static const wsc_command *find_command(const char *name) {
    const wsc_command *const *command = commands;
    while (*command && strcmp((*command)->name, name) != 0) {
        command++;
    }
    return *command;
}

static wsc_status run_command(const wsc_command *command, const wsc_arguments *arguments) {
    wsc_connection connection;
    wsc_status status = wsc_connection_open(&connection, arguments);
    if (status == WSC_STATUS_OK) {
        status = command->run(&connection);
    }
    wsc_connection_close(&connection);
    return status;
}

static wsc_status run(const wsc_arguments *arguments) {
    if (wsc_argument(arguments, WSC_OPTION_VERSION)) {
        puts("wsc " WSC_VERSION);
        return WSC_STATUS_OK;
    }
    const bool help_command = arguments->command && strcmp(arguments->command, "help") == 0;
    const char *name = help_command ? arguments->file : arguments->command;
    const wsc_command *command = name ? find_command(name) : NULL;
    if (name && !command) {
        return wsc_complain(WSC_STATUS_USAGE, "unknown command '%s'; see wsc --help", name);
    }
    if (help_command || wsc_argument(arguments, WSC_OPTION_HELP)) {
        print_help(command);
        return WSC_STATUS_OK;
    }
    if (!command) {
        return wsc_complain(WSC_STATUS_USAGE,
                            "give a command, as in 'wsc retrieve part.stp'; see wsc --help");
    }
    const wsc_status status = wsc_check_arguments(arguments, command);
    return status == WSC_STATUS_OK ? run_command(command, arguments) : status;
}

int main(int argc, char **argv) {
    setvbuf(stderr, NULL, _IOLBF, 0); /* so that parallel runs do not mix their lines */
    wsc_arguments arguments;
    wsc_status status = wsc_parse_arguments(argc, argv, &arguments);
    if (status == WSC_STATUS_OK) {
        status = run(&arguments);
    }
    if ((fflush(stdout) != 0 || ferror(stdout)) && status <= WSC_STATUS_NOT_FIT) {
        status = wsc_complain(WSC_STATUS_LOCAL_FILE, "cannot print: %s", strerror(errno));
    }
    return (int)status;
}
