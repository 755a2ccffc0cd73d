#include "client/command/console/files.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "client/command/console/terminal.h"

/* Static, so that a signal handler can remove the temporary file. */
static char temporary[PATH_MAX];

bool wsc_is_standard_stream(const char *path) {
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

static wsc_status cannot(const char *verb, const char *path, int error) {
    return wsc_complain(WSC_STATUS_LOCAL_FILE, "cannot %s %s: %s", verb, path, strerror(error));
}

wsc_status wsc_read_input(const char *path, wsc_buffer *contents) {
    *contents = (wsc_buffer){.maximum = WSC_MAX_UPLOAD_SIZE};
    FILE *file = wsc_is_standard_stream(path) ? stdin : fopen(path, "rb");
    if (!file) {
        return cannot("read", path, errno);
    }
    char block[1U << 16U];
    size_t size = 0;
    do {
        size = fread(block, 1, sizeof block, file);
    } while (wsc_buffer_append(contents, block, size) && size == sizeof block);
    const int error = ferror(file) ? errno : 0;
    fclose(file);
    if (contents->overflowed) {
        return wsc_complain(WSC_STATUS_LOCAL_FILE, "cannot send %s: it is over 2 GB", path);
    }
    return error ? cannot("read", path, error) : WSC_STATUS_OK;
}

static void remove_temporary_and_end(int number) {
    unlink(temporary);
    raise(number);
}

static void clean_up_on_signals(void) {
    static const int signals[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};
    const struct sigaction action = {.sa_handler = remove_temporary_and_end,
                                     .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
        struct sigaction inherited;
        if (sigaction(signals[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN) {
            sigaction(signals[i], &action, NULL);
        }
    }
    signal(SIGXFSZ, SIG_IGN); /* so that it is reported as a failed write */
}

static mode_t mode_of_new_file(void) {
    const mode_t mask = umask(0);
    umask(mask);
    return DEFFILEMODE & ~mask;
}

/* Beside the destination, because a rename cannot cross file systems. */
static FILE *open_temporary(const char *destination, mode_t mode) {
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof folder, "%s", destination) >= PATH_MAX ||
        snprintf(temporary, sizeof temporary, "%s/.wsc-XXXXXX", dirname(folder)) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return NULL;
    }
    clean_up_on_signals();
    const int descriptor = mkstemp(temporary);
    if (descriptor < 0) {
        return NULL;
    }
    fchmod(descriptor, mode); /* some file systems have no modes */
    return fdopen(descriptor, "wb");
}

wsc_status wsc_check_output(const char *path, const char *input) {
    struct stat file;
    struct stat other;
    if ((wsc_is_standard_stream(path) ? fstat(STDOUT_FILENO, &file) : stat(path, &file)) == 0 &&
        (wsc_is_standard_stream(input) ? fstat(STDIN_FILENO, &other) : stat(input, &other)) == 0 &&
        S_ISREG(file.st_mode) && file.st_dev == other.st_dev && file.st_ino == other.st_ino) {
        return wsc_complain(WSC_STATUS_USAGE, "%s is the input file; choose another output", path);
    }
    return WSC_STATUS_OK;
}

wsc_status wsc_output_open(wsc_output *output, const char *path, const char *input) {
    *output = (wsc_output){.path = path};
    if (wsc_check_output(path, input) != WSC_STATUS_OK) {
        return WSC_STATUS_USAGE;
    }
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (wsc_is_standard_stream(path)) {
        output->stream = stdout;
    } else if (exists && !S_ISREG(old.st_mode)) {
        output->stream = fopen(path, "wb");
    } else if (!exists || access(path, W_OK) == 0) {
        output->destination = exists ? realpath(path, NULL) : strdup(path);
        const mode_t mode = exists ? old.st_mode & ACCESSPERMS : mode_of_new_file();
        output->stream = output->destination ? open_temporary(output->destination, mode) : NULL;
    }
    if (output->stream) {
        return WSC_STATUS_OK;
    }
    const int error = errno;
    free(output->destination);
    return cannot("write", path, error);
}

static bool note_outcome(wsc_output *output, bool succeeded) {
    if (!succeeded && !output->error) {
        output->error = errno;
    }
    return !output->error;
}

static bool write_output(void *context, const char *bytes, size_t size) {
    wsc_output *output = context;
    return note_outcome(output, size == 0 || fwrite(bytes, size, 1, output->stream) == 1);
}

wsc_sink wsc_output_sink(wsc_output *output) {
    return (wsc_sink){write_output, output};
}

wsc_status wsc_output_close(wsc_output *output, wsc_status status) {
    const bool keep = note_outcome(output, fflush(output->stream) == 0) && status == WSC_STATUS_OK;
    if (keep && output->destination) {
        note_outcome(output, fdatasync(fileno(output->stream)) == 0);
    }
    if (output->stream != stdout) {
        note_outcome(output, fclose(output->stream) == 0);
    }
    if (output->destination) {
        if (!keep || output->error ||
            !note_outcome(output, rename(temporary, output->destination) == 0)) {
            unlink(temporary);
        }
        free(output->destination);
    }
    return output->error ? cannot("write", output->path, output->error) : status;
}
