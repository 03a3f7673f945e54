/*
 * An error touches the process that has it, those that are sent something afterwards by one that is
 * touched, and those that end up waiting for such a one. A witness may stop as soon as its fault is
 * certain, so a process that can still go on to its error counts as having it.
 */
#include "witness/aftermath.h"

static uint32_t peer_of(const ks_wiring *wiring, uint32_t move) {
    uint32_t peer = ks_wired_transition(wiring, move)->peer;
    return peer == KSYNC_NONE ? ks_process_count(wiring->system) : peer;
}

static void follow_moves(const ks_wiring *wiring, const ks_path *moves, uint8_t *touched) {
    const ks_process *processes = wiring->system->processes.at;
    for (uint32_t p = 0; p < ks_process_count(wiring->system); p++)
        touched[p] = ks_is_error(&processes[p], processes[p].initial);
    for (size_t i = 0; i < moves->count; i++) {
        uint32_t process = wiring->moves.at[moves->at[i].move].process;
        const ks_transition *move = ks_wired_transition(wiring, moves->at[i].move);
        if (moves->at[i].kind == KS_STEP_PICK)
            continue;
        if (touched[process] && move->action == KSYNC_ACTION_SEND)
            touched[peer_of(wiring, moves->at[i].move)] = true;
        touched[process] |= ks_is_error(&processes[process], move->target);
    }
}

/* From each process to those that wait for it. One that waits for anyone hangs on the last. */
static bool survey(const ks_replay *end, ks_arcs *waits, uint8_t *can_move) {
    uint32_t anyone = ks_process_count(end->wiring->system);
    bool ok = true;
    for (uint32_t p = 0; ok && p < anyone; p++) {
        ok = ks_add_arc(NULL, waits, p, anyone);
        can_move[p] = ksync__has_sure_move(end, p);
        KS_EACH (move, ks_options_of(end, p))
            ok = ok && (end->wiring->moves.at[move].label == KSYNC_NONE ||
                        ks_add_arc(NULL, waits, peer_of(end->wiring, move), p));
    }
    return ok;
}

static bool can_come_to_error(const ks_process *process, uint32_t state, uint8_t *can) {
    ks_bytes seen = {0};
    bool ok = KS_FILL(NULL, &seen, ks_state_count(process), 0) &&
              ksync__mark_states_from(NULL, process, state, seen.at);
    for (uint32_t s = 0; ok && s < seen.count; s++)
        *can |= seen.at[s] && ks_is_error(process, s);
    KS_FREE(&seen);
    return ok;
}

bool ksync__find_aftermath(const ks_replay *end, const ks_path *moves, const ks_trial *trial,
                           ks_aftermath *touched) {
    const ksync_system *system = end->wiring->system;
    ks_arcs waits = {0};
    ks_bytes may_move = {0};
    bool ok = KS_FILL(NULL, touched, ks_process_count(system) + 1, 0) &&
              KS_FILL(NULL, &may_move, touched->count, 0) && survey(end, &waits, may_move.at) &&
              ksync__spread_marks(NULL, &waits, &may_move);
    if (ok)
        follow_moves(end->wiring, moves, touched->at);
    for (uint32_t i = 0; ok && trial && i < ks_member_count(&trial->question); i++) {
        uint32_t p = ks_member(&trial->question, i);
        if (may_move.at[p] && ks_is_found(&trial->answer, ks_fault_goal(KSYNC_FAULT_BAD_STATE, i)))
            ok = can_come_to_error(&system->processes.at[p], end->states.at[p], &touched->at[p]);
    }
    ok = ok && ksync__spread_marks(NULL, &waits, touched);
    KS_FREE(&waits);
    KS_FREE(&may_move);
    return ok;
}
