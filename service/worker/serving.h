/* A worker's side of the protocol. */
#ifndef WSC_SERVICE_WORKER_SERVING_H
#define WSC_SERVICE_WORKER_SERVING_H

/* Takes jobs from wscd, one at a time, until its socket closes. */
void wsc_serve_jobs(void);

#endif
