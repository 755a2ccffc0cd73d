/* Puts settings into force, at start-up and at a reload. */
#ifndef WSC_SERVICE_SETUP_H
#define WSC_SERVICE_SETUP_H

#include "service/state/service.h"

/* Reads the settings that the arguments give, and makes them the service's. If it fails, those in
 * force stay. The first call opens the listener. */
bool wsc_set_up(wsc_service *service, int *listener, int count, const char *const *arguments,
                wsc_fault *fault);

/* Starts the workers, and the store with its runners if the settings give one. */
bool wsc_start_service(wsc_service *service, wsc_fault *fault);

/* Both also take a partly started service. End the connections after halting and before freeing. */
void wsc_halt_service(wsc_service *service);
void wsc_free_service(wsc_service *service);

/* Says where it listens, who may call and what contains the workers. */
void wsc_announce(const wsc_service *service, int listener);

#endif
