/* One search on real queues, and what its notes tell the answer. */
#ifndef KS_QUEUES_FINDINGS_H
#define KS_QUEUES_FINDINGS_H

#include "engines/queues/expansion.h"
#include "explore/search.h"

typedef struct {
    ks_task *task;
    ks_known known;
    char apart[KS_CACHE_LINE]; /* other threads read what is above while the rest is written */
    ks_search search;
    KS_VECTOR(ks_arrival) closing; /* the edges that close a cycle of the conflict graph */
    ks_indices held_back;
} ks_queue_search;

/* That of the calling thread. */
static inline ks_queue_worker *ks_own_worker(const ks_queue_search *s) {
    return s->search.workers.at[0];
}

/* Tells the answer that a goal is met at a node. Goals of one node in a row share `path`. */
void ksync__report_sighting(ks_queue_search *s, ks_arc sighting, ks_arc *path);

bool ksync__read_notes(ks_queue_search *s);

#endif
