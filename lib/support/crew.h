/* Threads that run one job together, as often as they are asked to. */
#ifndef KS_CREW_H
#define KS_CREW_H

#include "support/vector.h"

typedef void (*ks_job)(void *data, uint32_t member);

typedef struct ks_crew ks_crew;

/* The calling thread is member 0. If fewer threads can be started, fewer run. NULL on failure. */
ks_crew *ksync__crew_start(ks_budget *budget, uint32_t size);

/* Returns when every member has run the job. The caller keeps polling the budget meanwhile. */
void ksync__crew_run(ks_crew *crew, ks_job job, void *data);

void ksync__crew_stop(ks_crew *crew);

#endif
