#include "semantics/replay.h"

#include "semantics/sending.h"

bool ksync__replay(ks_replay *replay, const ks_path *path) {
    const ksync_system *system = replay->wiring->system;
    replay->states.count = replay->sent.count = replay->steps = replay->events = 0;
    replay->mail.queues.count = replay->mail.sent.count = 0;
    replay->handing = KSYNC_NONE;
    bool ok = KS_FILL(replay->budget, &replay->picks, ks_process_count(system), KS_NONE_BYTE);
    for (uint32_t p = 0; ok && p < ks_process_count(system); p++)
        ok = KS_PUSH(replay->budget, &replay->states, system->processes.at[p].initial);
    for (size_t i = 0; ok && i < path->count; i++)
        ok = ksync__replay_step(replay, path->at[i]);
    return ok;
}

bool ksync__replay_step(ks_replay *replay, ks_step step) {
    const ks_wiring *wiring = replay->wiring;
    const ks_transition *transition = ks_wired_transition(wiring, step.move);
    uint32_t process = wiring->moves.at[step.move].process;
    ks_message message = {step.move, replay->steps++, replay->events};
    replay->picks.at[process] = step.kind == KS_STEP_PICK ? step.move : KSYNC_NONE;
    replay->states.at[process] =
        step.kind == KS_STEP_PICK ? transition->source : transition->target;
    if (!ks_is_event(wiring, step))
        return true;
    uint32_t queue = ks_queue_of(wiring, step.move);
    replay->events++;
    replay->handing = ks_starts_rendezvous(wiring, step.move) ? process : KSYNC_NONE;
    if (transition->action == KSYNC_ACTION_RECEIVE) {
        (void)ksync__dequeue(&replay->mail, queue);
        return true;
    }
    return ksync__enqueue(replay->budget, &replay->mail, queue, (uint32_t)replay->sent.count) &&
           KS_PUSH(replay->budget, &replay->sent, message);
}

void ksync__replay_release(ks_replay *replay) {
    KS_FREE_INDICES(&replay->states, &replay->picks);
    KS_FREE(&replay->sent);
    ksync__mail_release(&replay->mail);
}

static ksync_action action_of(const ks_replay *replay, uint32_t move) {
    return ks_wired_transition(replay->wiring, move)->action;
}

static const ks_wired_queue *queue_of(const ks_replay *replay, uint32_t move) {
    return &replay->wiring->queues.at[ks_queue_of(replay->wiring, move)];
}

static uint32_t ways_to_send(const ks_replay *replay, uint32_t send) {
    return ks_ways_to_send(ks_mail_length(&replay->mail, ks_queue_of(replay->wiring, send)),
                           queue_of(replay, send)->promised, queue_of(replay, send)->greatest);
}

static bool has_message(const ks_replay *replay, uint32_t receive) {
    const ks_wired_move *moves = replay->wiring->moves.at;
    const ks_message *first = ks_first_message(replay, ks_queue_of(replay->wiring, receive));
    return first && moves[first->move].label == moves[receive].label;
}

bool ksync__is_possible(const ks_replay *replay, uint32_t move) {
    ksync_action action = action_of(replay, move);
    if (replay->handing != KSYNC_NONE)
        return action == KSYNC_ACTION_RECEIVE && has_message(replay, move) &&
               !queue_of(replay, move)->greatest &&
               replay->wiring->moves.at[move].process != replay->handing;
    return action == KSYNC_ACTION_SILENT ||
           (action == KSYNC_ACTION_SEND ? ways_to_send(replay, move) != 0
                                        : has_message(replay, move));
}

static bool has_taker(const ks_replay *replay, uint32_t send) {
    const ks_wiring *wiring = replay->wiring;
    ks_wired_move sent = wiring->moves.at[send];
    uint32_t reader = queue_of(replay, send)->reader;
    ks_span readers = reader == KS_SEVERAL ? (ks_span){0, ks_process_count(wiring->system)}
                                           : (ks_span){reader, reader + 1};
    KS_EACH (p, readers)
        KS_EACH (move, ks_options_of(replay, p))
            if (p != sent.process && wiring->moves.at[move].label == sent.label &&
                action_of(replay, move) == KSYNC_ACTION_RECEIVE)
                return true;
    return false;
}

static bool is_sure(const ks_replay *replay, uint32_t process, uint32_t move) {
    if (action_of(replay, move) != KSYNC_ACTION_SEND)
        return action_of(replay, move) == KSYNC_ACTION_SILENT || has_message(replay, move);
    uint32_t ways = ways_to_send(replay, move);
    return (ways & KS_HAS_PROMISE) || ((ways & KS_HANDS_OVER) && has_taker(replay, move)) ||
           (queue_of(replay, move)->lossy && replay->picks.at[process] == KSYNC_NONE);
}

bool ksync__has_sure_move(const ks_replay *replay, uint32_t process) {
    KS_EACH (move, ks_options_of(replay, process))
        if (is_sure(replay, process, move))
            return true;
    return false;
}

uint32_t ksync__blocked_send(const ks_replay *replay, uint32_t process) {
    if (!replay->wiring->has_promises || ksync__has_sure_move(replay, process))
        return KSYNC_NONE;
    KS_EACH (move, ks_options_of(replay, process))
        if (action_of(replay, move) == KSYNC_ACTION_SEND)
            return move;
    return KSYNC_NONE;
}

bool ksync__refuses_mail(const ks_replay *replay, uint32_t process) {
    KS_EACH (move, ks_options_of(replay, process))
        if (action_of(replay, move) != KSYNC_ACTION_RECEIVE || has_message(replay, move) ||
            !ks_first_message(replay, ks_queue_of(replay->wiring, move)) ||
            queue_of(replay, move)->reader != process)
            return false;
    return !ks_has_ended(replay, process);
}
