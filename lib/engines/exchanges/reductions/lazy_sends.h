/*
 * An unmatched send makes no node. Instead a process may make a run of
 * them just before it next takes part in an exchange. All that matters about a run is where it
 * ends, which mailboxes it writes to, and which of its sends, if any, is the head.
 */
#ifndef KS_EXCHANGES_REDUCTIONS_LAZY_SENDS_H
#define KS_EXCHANGES_REDUCTIONS_LAZY_SENDS_H

#include "engines/exchanges/heads.h"
#include "engines/exchanges/reductions/live_channels.h"

/* Runs from one state form a tree. Run 0 is the empty run from every state. */
typedef struct {
    ks_mask before, after; /* the mailboxes written before the head, and from it on */
    uint32_t head;
    uint32_t parent, step;
    uint32_t rival; /* the previous run of this tree to the same state */
    uint16_t state;
} ks_run;

/* A run that a process can make at the current node. */
typedef struct {
    ks_mask mailboxes;
    uint32_t run;
    uint16_t state;
} ks_ready;

typedef struct {
    ks_context *context;
    ks_heads *heads;
    const ks_config *node; /* the current one, and its channels */
    const ks_live_channels *live;

    KS_VECTOR(ks_run) all;
    ks_table starts;          /* a process, a state, and whether heads are wanted */
    KS_VECTOR(ks_span) trees; /* by start: its part of `useful` */
    ks_indices useful;
    ks_indices latest; /* by state, while a tree grows */

    KS_VECTOR(ks_ready) ready;
    ks_mask listed[2];
    ks_span spans[2][KS_MAX_GROUP]; /* parts of `ready`, without and with heads */
} ks_runs;

void ksync__runs_start_node(ks_runs *runs);

/* The runs of a process at the current node, the empty one first, as a part of `ready`. */
ks_span ksync__ready_runs(ks_runs *runs, uint32_t process, bool with_heads);

/* The same, but only the empty run unless the process has a send to one of `mailboxes` now. */
ks_span ksync__ready_runs_to(ks_runs *runs, uint32_t process, ks_mask mailboxes);

/* False if the run has a head that `config` does not allow. */
bool ksync__make_run(const ks_runs *runs, ks_config *config, uint32_t process, ks_ready ready);

void ksync__add_run_steps(ks_runs *runs, uint32_t run, ks_indices *steps);

#endif
