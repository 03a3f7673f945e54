#include "support/replay.h"

enum {
    CONTINUATIONS = 100
};

told event_at(const ksync_msc *witness, uint32_t event) {
    ksync_action action = 0;
    const char *names[3];
    uint32_t channel = 0;
    OK(ksync_msc_event(witness, event, &action, &names[0], &names[1], &names[2]));
    OK(ksync_msc_event_channel(witness, event, &channel));
    bool sends = action == KSYNC_ACTION_SEND;
    return (told){number_in(names[!sends]), action,
                  channel != KSYNC_NONE ? (int)channel : number_in(names[sends]),
                  number_in(names[0]), number_in(names[2])};
}

bool performs(const small_system *s, small_move move, told step, bool loses) {
    const plain_transition *t = &s->transitions[move.transition];
    return t->process == step.process && t->action == step.action && move.loses == loses &&
           (t->action == SILENT ||
            (t->message == step.message && (t->peer == step.peer || t->peer == ANYONE) &&
             (t->action == SEND || move.sender == step.sender)));
}

static bool step_at(const ksync_msc *witness, uint32_t i, told *step, int *target, bool *loses) {
    const char *names[3];
    uint32_t event = 0;
    uint32_t channel = 0;
    if (ksync_msc_step(witness, i, &names[0], &names[1], &event, NULL, NULL) != KSYNC_OK)
        return false;
    OK(ksync_msc_step_loss(witness, i, &names[2], &channel));
    *step = event != KSYNC_NONE ? event_at(witness, event)
            : names[2] ? (told){number_in(names[0]), SEND, (int)channel, 0, number_in(names[2])}
                       : (told){number_in(names[0]), SILENT};
    *target = number_in(names[1]);
    *loses = names[2];
    return true;
}

/* A queue is too long only in a rendezvous, between a send and another's receive right after it. */
static bool replay_steps(const small_system *s, const ksync_msc *witness, uint32_t first,
                         uint32_t end, bool repeats, configuration *c) {
    static small_move moves[MOST_MOVES];
    static small_system endless;
    told step;
    int target = 0;
    bool loses = false;
    int handing = NOBODY;
    endless = *s;
    endless.has_capacities = false;
    for (uint32_t i = first; i < end && step_at(witness, i, &step, &target, &loses); i++) {
        int left = enabled_moves(&endless, c, moves);
        do {
            REQUIRE(left--);
            /* When a loop is repeated, a channel may give the same message of another sender. */
            step.sender = repeats && s->kind == CHANNELS ? moves[left].sender : step.sender;
        } while (!performs(s, moves[left], step, loses) ||
                 s->transitions[moves[left].transition].target != target);
        (void)make_move(s, c, moves[left]);
        bool fits = true;
        for (int queue = 0; s->has_capacities && queue < SMALL_QUEUES; queue++) {
            int length = length_of(c, queue);
            fits &= length <= s->greatest[queue];
            REQUIRE(length <= s->greatest[queue] || length == 1);
        }
        REQUIRE(handing == NOBODY || (fits && handing != step.process));
        handing = fits ? NOBODY : step.process;
        if (c->count == MOST_MAIL - 1)
            return false;
    }
    REQUIRE(handing == NOBODY);
    return true;
}

bool replay_story(const small_system *s, const ksync_msc *witness, uint32_t steps,
                  configuration *c) {
    return replay_steps(s, witness, 0, steps, false, c);
}

bool replay_repeated(const small_system *s, const ksync_msc *witness, int times, configuration *c) {
    uint32_t first = 0;
    uint32_t count = 0;
    OK(ksync_msc_loop(witness, &first, &count));
    REQUIRE(count);
    bool fits = replay_story(s, witness, first, c);
    for (int i = 0; fits && i < times; i++)
        fits = replay_steps(s, witness, first, first + count, i, c);
    return fits && replay_steps(s, witness, first + count, UINT32_MAX, true, c);
}

/* NOLINTNEXTLINE(misc-no-recursion): once for each process. */
static bool has_fault_from(const small_system *s, configuration c, int owner, int kind,
                           int process) {
    small_move moves[MOST_MOVES];
    if (process == s->process_count) {
        exploration after = explore(s, &c, 2, CONTINUATIONS);
        free(after.configurations);
        return after.at_start.of[owner] & kind;
    }
    for (int left = enabled_moves(s, &c, moves); left--;) {
        configuration picked = c;
        picked.picks[process] = (uint8_t)(moves[left].transition + 1);
        if (moves[left].picks && s->transitions[moves[left].transition].process == process &&
            has_fault_from(s, picked, owner, kind, process + 1))
            return true;
    }
    return has_fault_from(s, c, owner, kind, process + 1);
}

bool has_fault(const small_system *s, configuration c, int owner, int kind) {
    return has_fault_from(s, c, owner, kind, 0);
}

fault_set check_witnesses(const small_system *s, const ksync_result *result) {
    fault_set found = {0};
    ksync_fault kind = 0;
    const ksync_msc *witness = NULL;
    for (uint32_t i = 0; ksync_result_fault(result, i, &kind, NULL, &witness) == KSYNC_OK; i++) {
        uint32_t process = 0;
        configuration c = {0};
        OK(ksync_result_fault_process(result, i, &process, NULL));
        int owner = process == KSYNC_NONE ? NOBODY : (int)process;
        found.of[owner] |= 1 << kind;
        if (replay_story(s, witness, UINT32_MAX, &c) && !has_fault(s, c, owner, 1 << kind))
            fail_msg("the witness does not show %s of %d", ksync_fault_name(kind), owner);
    }
    return found;
}
