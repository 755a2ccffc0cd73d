#include "client/command/console/progress.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    TICKS_A_SECOND = 4,
    QUIET_TICKS = 2,
    NANOSECONDS = 1000000000
};

#define ERASE_LINE "\r\033[K"

static void draw(const wsc_progress *progress, int seconds) {
    if (progress->received > 0) {
        fprintf(stderr, ERASE_LINE "Receiving: %.1f MB", (double)progress->received / 1e6);
    } else if (progress->waiting) {
        fprintf(stderr, ERASE_LINE "The service is working: %d s", seconds);
    } else {
        fprintf(stderr, ERASE_LINE "Sending: %.1f MB", (double)progress->sent / 1e6);
    }
    fflush(stderr);
}

static bool stopped_within_tick(wsc_progress *progress) {
    struct timespec due;
    clock_gettime(CLOCK_MONOTONIC, &due);
    due.tv_nsec += NANOSECONDS / TICKS_A_SECOND;
    due.tv_sec += due.tv_nsec / NANOSECONDS;
    due.tv_nsec %= NANOSECONDS;
    return sem_clockwait(&progress->stop, CLOCK_MONOTONIC, &due) == 0;
}

static void *show(void *progress) {
    int ticks = 0;
    while (!stopped_within_tick(progress)) {
        if (++ticks >= QUIET_TICKS) {
            draw(progress, ticks / TICKS_A_SECOND);
        }
    }
    if (ticks >= QUIET_TICKS) {
        fputs(ERASE_LINE, stderr);
        fflush(stderr);
    }
    return NULL;
}

void wsc_progress_start(wsc_progress *progress) {
    const char *terminal = getenv("TERM");
    if (isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0)) {
        progress->running = sem_init(&progress->stop, 0, 0) == 0 &&
                            pthread_create(&progress->thread, NULL, show, progress) == 0;
    }
}

void wsc_progress_stop(wsc_progress *progress) {
    if (progress->running) {
        sem_post(&progress->stop);
        pthread_join(progress->thread, NULL);
        sem_destroy(&progress->stop);
        progress->running = false;
    }
}
