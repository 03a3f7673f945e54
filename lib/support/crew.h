/* Threads that run one job together, as often as they are asked to. */
#ifndef KS_CREW_H
#define KS_CREW_H

#include "support/options.h"
#include "support/vector.h"

typedef void (*ks_job)(void *data, uint32_t member);

typedef struct {
    ks_budget *budget;
    uint32_t size;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    ks_job job; /* NULL tells the helpers to end */
    void *data;
    _Atomic uint32_t round, working, joined;
    uint32_t helper_count;
    pthread_t helpers[KS_MAX_THREADS];
} ks_crew;

/* The calling thread is member 0. The others start with the first job; those that can, at least. */
void ksync__crew_start(ks_budget *budget, uint32_t size, ks_crew *crew);
void ksync__crew_stop(ks_crew *crew);

/* NULL is a crew of one. */
static inline uint32_t ks_crew_size(const ks_crew *crew) {
    return crew ? crew->size : 1;
}

/* Returns when every member has run the job. The caller keeps polling the budget meanwhile. */
void ksync__crew_run(ks_crew *crew, ks_job job, void *data);

#endif
