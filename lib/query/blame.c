#include "query/blame.h"

typedef enum {
    CAN_MOVE,
    AWAITS, /* or has ended */
    REFUSES
} outlook;

static outlook outlook_of(const ks_ending_place *end, uint32_t process) {
    const ks_wiring *wiring = end->wiring;
    ks_span moves = ks_wired_moves(wiring, process, end->states[process]);
    outlook found = moves.first < moves.end ? REFUSES : AWAITS;
    for (uint32_t i = moves.first; i < moves.end; i++) {
        if (ks_wired_transition(wiring, i)->action != KSYNC_ACTION_RECEIVE)
            return CAN_MOVE;
        uint32_t queue = wiring->labels.at[wiring->moves.at[i].label].queue;
        if (end->heads.at[queue] == wiring->moves.at[i].label)
            return CAN_MOVE;
        if (end->heads.at[queue] == KSYNC_NONE || wiring->queues.at[queue].reader != process)
            found = AWAITS;
    }
    return found;
}

bool ksync__blame_evident(const ks_ending_place *end, ksync_msc *chart, ks_bytes *at_fault) {
    const ksync_system *system = end->wiring->system;
    bool halted = true;
    if (!KS_FILL(NULL, at_fault, ks_process_count(system), 0))
        return false;
    for (uint32_t p = 0; p < at_fault->count; p++) {
        outlook own = outlook_of(end, p);
        halted &= own != CAN_MOVE;
        at_fault->at[p] = own == REFUSES;
    }
    for (uint32_t queue = 0; queue < end->left.size; queue++) {
        uint32_t owner = ks_owner_of(&end->wiring->queues.at[queue]);
        if (end->heads.at[queue] == KSYNC_NONE || owner == KSYNC_NONE ||
            !(halted || at_fault->at[owner] ||
              ks_is_terminal(&system->processes.at[owner], end->states[owner])))
            continue;
        at_fault->at[owner] = true;
        chart->events.at[end->left.to.at[end->left.first.at[queue]]].marks = KSYNC_MARK_OFFENDING;
    }
    for (uint32_t p = 0; halted && p < at_fault->count; p++)
        at_fault->at[p] |= !ks_is_terminal(&system->processes.at[p], end->states[p]) &&
                           !ks_is_final(&system->processes.at[p], end->states[p]);
    return true;
}
