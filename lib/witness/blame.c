#include "witness/blame.h"

typedef enum {
    CAN_MOVE,
    AWAITS, /* or has ended */
    REFUSES
} outlook;

static outlook outlook_of(const ks_ending_place *end, uint32_t process) {
    const ks_wiring *wiring = end->wiring;
    ks_span moves = ks_options_of(end, process);
    outlook found = moves.first < moves.end ? REFUSES : AWAITS;
    for (uint32_t i = moves.first; i < moves.end; i++) {
        if (ksync__is_sure(end, i))
            return CAN_MOVE;
        uint32_t queue = ks_queue_of(wiring, i);
        if (ks_wired_transition(wiring, i)->action == KSYNC_ACTION_SEND ||
            end->heads.at[queue] == KSYNC_NONE || wiring->queues.at[queue].reader != process)
            found = AWAITS;
    }
    return found;
}

bool ksync__blame_evident(const ks_ending_place *end, const ksync_options *options,
                          ksync_msc *chart, ks_bytes *at_fault) {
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
            !(at_fault->at[owner] ||
              (!ks_excuses(options, ks_name(&system->process_names, owner)) &&
               (halted || ks_is_terminal(&system->processes.at[owner], end->states[owner])))))
            continue;
        at_fault->at[owner] = true;
        chart->events.at[end->left.to.at[end->left.first.at[queue]]].marks = KSYNC_MARK_OFFENDING;
    }
    for (uint32_t p = 0; halted && p < at_fault->count; p++)
        at_fault->at[p] |= !ks_rests(&system->processes.at[p], end->states[p]);
    return true;
}
