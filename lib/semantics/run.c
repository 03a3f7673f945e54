#include "semantics/run.h"

bool ksync__run_start(ks_budget *budget, const ks_network *network, ks_run *run) {
    bool ok = KS_FILL(budget, &run->heads, network->queues.count, KS_NONE_BYTE);
    for (size_t p = 0; ok && p < network->processes.count; p++)
        ok = KS_PUSH(budget, &run->states, network->processes.at[p].initial);
    return ok;
}

bool ksync__run_move(ks_budget *budget, ks_run *run, const ks_net_move *move) {
    run->states.at[move->process] = move->target;
    if (move->action == KSYNC_ACTION_SILENT)
        return true;
    if (move->action == KSYNC_ACTION_RECEIVE)
        (void)ksync__dequeue(&run->mail, move->queue);
    else if (!ksync__enqueue(budget, &run->mail, move->queue, move->label))
        return false;
    run->heads.at[move->queue] = ks_first_item(&run->mail, move->queue);
    return true;
}

void ksync__run_release(ks_run *run) {
    KS_FREE_INDICES(&run->states, &run->heads);
    ksync__mail_release(&run->mail);
}
