/* Follows a path of moves of the wiring, and says how things stand where it has got to. */
#ifndef KS_SEMANTICS_REPLAY_H
#define KS_SEMANTICS_REPLAY_H

#include "network/path.h"
#include "network/wiring.h"
#include "semantics/mail.h"

/* A message, by its send. Events are the sends and the receives, numbered in their order. */
typedef struct {
    uint32_t move, step, event;
} ks_message;

/* The first two fields must be set, and the rest zeroed. */
typedef struct {
    ks_budget *budget;
    const ks_wiring *wiring;
    ks_indices states; /* by process */
    ks_indices picks;  /* by process: the send that it has decided on, or KSYNC_NONE */
    KS_VECTOR(ks_message) sent;
    ks_mail mail;     /* of places in `sent` */
    uint32_t handing; /* who is in the middle of a rendezvous, or KSYNC_NONE */
    uint32_t steps, events;
} ks_replay;

/* Goes back to the start, and takes all steps of the path. They must be possible. */
bool ksync__replay(ks_replay *replay, const ks_path *path);
bool ksync__replay_step(ks_replay *replay, ks_step step);
void ksync__replay_release(ks_replay *replay);

/* Whether a step becomes an event. */
static inline bool ks_is_event(const ks_wiring *wiring, ks_step step) {
    return step.kind == KS_STEP_MOVE && wiring->moves.at[step.move].label != KSYNC_NONE;
}

/* Whether a move is a send to a queue without room. Only its receive can come next. */
static inline bool ks_starts_rendezvous(const ks_wiring *wiring, uint32_t move) {
    return ks_wired_transition(wiring, move)->action == KSYNC_ACTION_SEND &&
           !wiring->queues.at[ks_queue_of(wiring, move)].greatest;
}

/* Both give NULL if there is none. */
static inline const ks_message *ks_first_message(const ks_replay *replay, uint32_t queue) {
    uint32_t first = ks_first_item(&replay->mail, queue);
    return first == KSYNC_NONE ? NULL : &replay->sent.at[first];
}
static inline const ks_message *ks_message_behind(const ks_replay *replay,
                                                  const ks_message *message) {
    uint32_t behind = replay->mail.sent.at[message - replay->sent.at].behind;
    return behind == KSYNC_NONE ? NULL : &replay->sent.at[behind];
}

/* The moves that a process has left. */
static inline ks_span ks_options_of(const ks_replay *replay, uint32_t process) {
    uint32_t pick = replay->picks.at[process];
    return pick == KSYNC_NONE ? ks_wired_moves(replay->wiring, process, replay->states.at[process])
                              : (ks_span){pick, pick + 1};
}

static inline bool ks_has_ended(const ks_replay *replay, uint32_t process) {
    return ks_is_terminal(&replay->wiring->system->processes.at[process],
                          replay->states.at[process]);
}
static inline bool ks_is_at_rest(const ks_replay *replay, uint32_t process) {
    return ks_rests(&replay->wiring->system->processes.at[process], replay->states.at[process]);
}
static inline bool ks_only_receives(const ks_replay *replay, uint32_t process) {
    return ksync__is_waiting(&replay->wiring->system->processes.at[process],
                             replay->states.at[process]);
}

/* Whether the queues allow a move. */
bool ksync__is_possible(const ks_replay *replay, uint32_t move);

/* Whether a process has a move that has all that it needs, and for a send the promised room. */
bool ksync__has_sure_move(const ks_replay *replay, uint32_t process);

/* The first send of a process that has sends and no sure move, or else KSYNC_NONE. */
uint32_t ksync__blocked_send(const ks_replay *replay, uint32_t process);

/* Whether a process only reads queues of its own, and each starts with what it cannot take. */
bool ksync__refuses_mail(const ks_replay *replay, uint32_t process);

#endif
