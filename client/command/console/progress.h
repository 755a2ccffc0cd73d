/* A line on stderr that tells how a call is going. It appears only on a terminal, and only once the
 * call has taken a while. */
#ifndef WSC_CLIENT_COMMAND_CONSOLE_PROGRESS_H
#define WSC_CLIENT_COMMAND_CONSOLE_PROGRESS_H

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdbool.h>

/* Start with {0}; the caller adds to the counts. */
typedef struct {
    atomic_size_t sent;
    atomic_size_t received;
    atomic_bool waiting; /* all is sent */
    bool running;
    sem_t stop;
    pthread_t thread;
} wsc_progress;

void wsc_progress_start(wsc_progress *progress);

/* Erases the line. Harmless if there is none. */
void wsc_progress_stop(wsc_progress *progress);

#endif
