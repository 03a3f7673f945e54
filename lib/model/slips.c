#include "model/slips.h"

#include "support/nearest.h"
#include "support/table.h"

enum {
    ANYONE = KS_MAX_PROCESSES, /* no process has this number */
    MOST_COMPARED = 1 << 18
};

typedef struct {
    ks_budget *budget;
    ksync_system *system;
    ks_table letters; /* see letter_of() */
    ks_bytes actions; /* by letter: a bit for each action that it occurs with */
    size_t compared;
} inspector;

static ks_place place_of_state(const ks_process *process, uint32_t state) {
    return (ks_place){process->place.file,
                      state < process->state_lines.count ? process->state_lines.at[state] : 0};
}

bool ksync__check_final(ksync_system *system, uint32_t process, uint32_t state, ks_place place) {
    const ks_process *owner = &system->processes.at[process];
    return ks_is_terminal(owner, state) || ksync__is_waiting(owner, state) ||
           !ksync__decides(owner, state) ||
           ksync__warn(&system->warnings, place,
                       "state '%s' of '%s' can move by itself, so calling it final has no effect",
                       ks_name(&owner->states, state), ks_name(&system->process_names, process));
}

/* A misspelt target is a dead end, so those are suggested first. */
static bool warn_unreachable(inspector *in, uint32_t p, uint32_t state, const uint8_t *reached) {
    const ks_process *process = &in->system->processes.at[p];
    ks_nearest nearest = {.wanted = ks_intern_slice(&process->states, state)};
    for (uint32_t s = 0; s < ks_state_count(process) && in->compared++ < MOST_COMPARED; s++)
        if (reached[s] && (ks_is_terminal(process, s) || ks_is_terminal(process, state)))
            ksync__consider_name(&nearest, ks_intern_slice(&process->states, s));
    const char *codes = ksync__look_alike_advice(&nearest);
    const char *same = codes ? NULL : nearest.best;
    return ksync__warn(&in->system->warnings, place_of_state(process, state),
                       "state '%s' of '%s' is unreachable%s%s%s%s", nearest.wanted.at,
                       ks_name(&in->system->process_names, p), codes ? codes : "",
                       same ? "; is it meant to be the same as '" : "", same ? same : "",
                       same ? "'?" : "");
}

/* One warning stands for all that its state leads to, so those that nothing enters go first. */
static bool check_reach(inspector *in, uint32_t p, const uint8_t *entered) {
    const ks_process *process = &in->system->processes.at[p];
    ks_bytes reached = {0};
    ks_bytes covered = {0};
    bool ok = KS_FILL(in->budget, &reached, ks_state_count(process), 0) &&
              ksync__mark_states_from(in->budget, process, process->initial, reached.at) &&
              KS_APPEND(in->budget, &covered, reached.at, reached.count);
    for (uint8_t pass = 0; pass < 2; pass++)
        for (uint32_t s = 0; ok && s < ks_state_count(process); s++)
            if (!covered.at[s] && entered[s] == pass)
                ok = warn_unreachable(in, p, s, reached.at) &&
                     ksync__mark_states_from(in->budget, process, s, covered.at);
    KS_FREE(&reached);
    KS_FREE(&covered);
    return ok;
}

static bool check_states(inspector *in, uint32_t p) {
    const ks_process *process = &in->system->processes.at[p];
    ks_bytes entered = {0};
    ks_nearest nearest;
    bool ok = KS_FILL(in->budget, &entered, ks_state_count(process), 0);
    for (size_t t = 0; ok && t < process->transitions.count; t++)
        entered.at[process->transitions.at[t].target] = true;
    if (ok && process->transitions.count && !entered.at[process->initial] &&
        ks_is_terminal(process, process->initial))
        ok = ksync__warn(
            &in->system->warnings, place_of_state(process, process->initial),
            "no transition leaves or enters '%s', the initial state of '%s'%s",
            ks_name(&process->states, process->initial), ks_name(&in->system->process_names, p),
            ksync__advise(&nearest, ks_intern_slice(&process->states, process->initial),
                          &process->states));
    else
        ok = ok && check_reach(in, p, entered.at);
    KS_FREE(&entered);
    return ok;
}

/* A message with its channel, or with its receiver above its sender. */
static uint64_t letter_of(const inspector *in, uint32_t p, const ks_transition *move, bool anyone) {
    if (ks_has_channels(in->system))
        return ks_pair(move->channel, move->channel_message);
    bool sends = move->action == KSYNC_ACTION_SEND;
    uint32_t sender = anyone || move->peer == KSYNC_NONE ? ANYONE : sends ? p : move->peer;
    return ks_letter_key(sends ? move->peer : p, sender, move->message);
}

static bool note_letter(inspector *in, uint64_t letter, ksync_action action) {
    uint32_t index = ksync__table_add(in->budget, &in->letters, &letter);
    if (index == KSYNC_NONE ||
        (index == in->actions.count && !KS_PUSH(in->budget, &in->actions, 0)))
        return false;
    in->actions.at[index] |= 1U << action;
    return true;
}

static bool occurs(const inspector *in, uint64_t letter, ksync_action action) {
    uint32_t index = ksync__table_find(&in->letters, &letter);
    return index != KSYNC_NONE && (in->actions.at[index] >> action & 1);
}

static bool note_move(inspector *in, uint32_t p, const ks_transition *move) {
    return note_letter(in, letter_of(in, p, move, false), move->action) &&
           (move->action != KSYNC_ACTION_SEND ||
            note_letter(in, letter_of(in, p, move, true), move->action));
}

static bool check_move(inspector *in, uint32_t p, const ks_transition *move) {
    ksync_system *system = in->system;
    bool sends = move->action == KSYNC_ACTION_SEND;
    ksync_action opposite = sends ? KSYNC_ACTION_RECEIVE : KSYNC_ACTION_SEND;
    uint64_t letter = letter_of(in, p, move, false);
    uint64_t wide = letter_of(in, p, move, sends);
    if (!ks_takes_warnings(&system->warnings) || system->processes.at[p].is_unfolded ||
        occurs(in, letter, opposite) || occurs(in, wide, opposite))
        return true;
    ks_nearest nearest = {.wanted = ks_intern_slice(&system->messages, ks_low(letter))};
    for (uint32_t i = 0; i < in->letters.count && in->compared++ < MOST_COMPARED; i++) {
        uint64_t other = *ks_table_key(&in->letters, i);
        if ((ks_high(other) == ks_high(letter) || ks_high(other) == ks_high(wide)) &&
            (in->actions.at[i] >> opposite & 1))
            ksync__consider_name(&nearest, ks_intern_slice(&system->messages, ks_low(other)));
    }
    ks_place place = ks_place_of(&system->processes.at[p], move);
    const char *name = ks_name(&system->process_names, p);
    if (ks_has_channels(system))
        return ksync__warn(&system->warnings, place, "'%s' is never %s: '%s' %s it on channel %u%s",
                           nearest.wanted.at, sends ? "received" : "sent", name,
                           sends ? "sends" : "expects", move->channel, ksync__advice(&nearest));
    const char *quote = move->peer == KSYNC_NONE ? "" : "'";
    return ksync__warn(&system->warnings, place, "'%s' is never %s: '%s' %s %s%s%s%s",
                       nearest.wanted.at, sends ? "received" : "sent", name,
                       sends ? "sends it to" : "expects it from", quote,
                       *quote ? ks_name(&system->process_names, move->peer) : "anyone", quote,
                       ksync__advice(&nearest));
}

static bool each_message(inspector *in,
                         bool (*visit)(inspector *, uint32_t, const ks_transition *)) {
    for (uint32_t p = 0; p < ks_process_count(in->system); p++) {
        const ks_process *process = &in->system->processes.at[p];
        for (size_t t = 0; t < process->transitions.count; t++)
            if (!ks_tick(in->budget, t) ||
                (process->transitions.at[t].action != KSYNC_ACTION_SILENT &&
                 !visit(in, p, &process->transitions.at[t])))
                return false;
    }
    return true;
}

bool ksync__find_slips(ks_budget *budget, ksync_system *system) {
    inspector in = {.budget = budget, .system = system, .letters.width = 1};
    bool ok = true;
    for (uint32_t p = 0; ok && p < ks_process_count(system); p++) {
        const ks_process *process = &system->processes.at[p];
        ok = !process->state_lines.count || check_states(&in, p);
        for (size_t i = 0; ok && !process->is_unfolded && i < process->having[KS_FINAL].count; i++)
            ok = ksync__check_final(system, p, process->having[KS_FINAL].at[i],
                                    place_of_state(process, process->having[KS_FINAL].at[i]));
    }
    ok = ok && each_message(&in, note_move) && each_message(&in, check_move);
    ksync__table_release(&in.letters);
    KS_FREE(&in.actions);
    return ok;
}
