/* Abstract P-graphs, with transitive edges and their vertices in a canonical order. */
#ifndef KS_ABSTRACTION_H
#define KS_ABSTRACTION_H

#include "automata/roster.h"

/* Each process is kept in at most two sender labels and two receiver labels; one vertex is new. */
enum {
    KS_MAX_VERTICES = 4 * KS_MASK_BITS + 1
};

typedef struct {
    uint32_t count;
    ks_mask labels[KS_MAX_VERTICES]
                  [2]; /* by vertex, then KSYNC_ACTION_SEND or KSYNC_ACTION_RECEIVE */
    bool edge[KS_MAX_VERTICES][KS_MAX_VERTICES];
} ks_pgraph;

/* Adds a letter, numbered by a roster, then merges, erases and sweeps. It uses up `graph`. */
void ksync__pgraph_step(ks_pgraph *graph, ks_letter letter, ks_pgraph *next);

/* Equal graphs give equal bytes. */
bool ksync__pgraph_encode(ks_budget *budget, const ks_pgraph *graph, ks_bytes *bytes);
void ksync__pgraph_decode(ks_slice bytes, ks_pgraph *graph);

void ksync__pgraph_write(const ks_roster *roster, const ks_pgraph *graph, ks_text *text);

#endif
