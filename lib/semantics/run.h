/* One execution of a network, move by move. */
#ifndef KS_SEMANTICS_RUN_H
#define KS_SEMANTICS_RUN_H

#include "network/network.h"
#include "semantics/mail.h"

typedef struct {
    ks_indices states; /* by process */
    ks_indices heads;  /* by queue: its first label, or KSYNC_NONE */
    ks_mail mail;      /* of labels */
} ks_run;

bool ksync__run_start(ks_budget *budget, const ks_network *network, ks_run *run);
bool ksync__run_move(ks_budget *budget, ks_run *run, const ks_net_move *move);
void ksync__run_release(ks_run *run);

#endif
