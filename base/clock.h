/* The monotonic clock. */
#ifndef WSC_BASE_CLOCK_H
#define WSC_BASE_CLOCK_H

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

uint64_t wsc_microseconds(void);
uint64_t wsc_milliseconds(void);

/* Waits for the condition. False once wsc_milliseconds() has reached the deadline. */
bool wsc_wait_until(pthread_cond_t *condition, pthread_mutex_t *lock, uint64_t deadline);

#endif
