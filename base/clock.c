#include "base/clock.h"

#include <time.h>

uint64_t wsc_microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

uint64_t wsc_milliseconds(void) {
    return wsc_microseconds() / 1000;
}

bool wsc_wait_until(pthread_cond_t *condition, pthread_mutex_t *lock, uint64_t deadline) {
    const struct timespec end = {(time_t)(deadline / 1000), (long)(deadline % 1000) * 1000000};
    return pthread_cond_clockwait(condition, lock, CLOCK_MONOTONIC, &end) == 0;
}
