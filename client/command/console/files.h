/* The command's input and output. Failures are reported on stderr. */
#ifndef WSC_CLIENT_COMMAND_CONSOLE_FILES_H
#define WSC_CLIENT_COMMAND_CONSOLE_FILES_H

#include <limits.h>
#include <stdio.h>

#include "base/buffer.h"
#include "client/command/console/status.h"

/* gSOAP counts bytes in an int. */
#define WSC_MAX_UPLOAD_SIZE ((size_t)INT_MAX)

/* Whether the path is "-" or /dev/stdout. */
bool wsc_is_standard_stream(const char *path);

/* The caller frees the contents, whatever the outcome. */
wsc_status wsc_read_input(const char *path, wsc_buffer *contents);

/* A file that appears whole or not at all. One is open at a time. */
typedef struct {
    FILE *stream;
    const char *path;
    char *destination; /* NULL for a device or a pipe, which is written directly */
    int error;         /* the errno of the first write that failed */
} wsc_output;

/* Both refuse a path that leads to the input. */
wsc_status wsc_check_output(const char *path, const char *input);
wsc_status wsc_output_open(wsc_output *output, const char *path, const char *input);
wsc_sink wsc_output_sink(wsc_output *output);

/* Keeps the file only if the status so far is OK. Returns the final status. */
wsc_status wsc_output_close(wsc_output *output, wsc_status status);

#endif
