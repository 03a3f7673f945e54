/* The search forgets states and silent moves, so a fault's states come from replaying its
 * witness. */
#include "search/fault.h"

#include "support/text.h"

enum {
    MOST_LISTED = 8
};

typedef struct {
    const ksync_system *system;
    ks_found_fault *fault;
    ks_label head; /* for an unspecified reception, in the system's numbers */
    ks_indices states, next;
    ks_bytes member;
    ks_bytes stuck, has_mail; /* by process */
    ks_budget *budget;
    size_t ticks;
} replay;

static ks_label system_label(const replay *r, const ks_event *event) {
    ks_label label = event->label;
    label.message = ksync__intern_find(
        &r->system->messages, ks_intern_slice(&r->fault->witness.names.messages, label.message));
    return label;
}

/* Adds to `next` the targets of such transitions from `from`, which may be `next`. */
static bool add_targets(replay *r, const ks_process *process, const ks_indices *from,
                        ksync_action action, ks_label label) {
    for (size_t i = 0; i < from->count; i++) {
        for (uint32_t t = process->first.at[from->at[i]]; t < process->first.at[from->at[i] + 1];
             t++) {
            const ks_transition *transition = &process->transitions.at[t];
            if (!ks_tick(r->budget, r->ticks++))
                return false;
            if (r->member.at[transition->target] ||
                !ks_performs(transition, action, label.sender, label.receiver, label.message))
                continue;
            r->member.at[transition->target] = true;
            if (!KS_PUSH(NULL, &r->next, transition->target))
                return false;
        }
    }
    return true;
}

/* Makes `next`, with what silent moves add to it, the current states. */
static bool settle(replay *r, const ks_process *process) {
    bool ok = add_targets(r, process, &r->next, KSYNC_ACTION_SILENT, (ks_label){0});
    for (size_t i = 0; i < r->next.count; i++)
        r->member.at[r->next.at[i]] = false;
    ks_swap_indices(&r->states, &r->next);
    r->next.count = 0;
    return ok;
}

/* How well a state fits the fault: 2 if the process is stuck there, 1 if it is at rest. */
static int fit(const replay *r, uint32_t index, uint32_t state) {
    const ks_process *process = &r->system->processes.at[index];
    if (r->fault->kind == KSYNC_FAULT_UNSPECIFIED_RECEPTION)
        return index == r->head.receiver && ksync__is_waiting(process, state) &&
                       !ksync__accepts(process, state, r->head.sender, r->head.message)
                   ? 2
                   : 0;
    return r->fault->kind == KSYNC_FAULT_DEADLOCK && !r->has_mail.at[index] &&
                   ksync__is_waiting(process, state)
               ? 2
               : ks_is_terminal(process, state);
}

static bool replay_process(replay *r, uint32_t index, const ks_graph *lines) {
    const ks_process *process = &r->system->processes.at[index];
    bool ok = KS_FILL(NULL, &r->member, ks_state_count(process), 0) &&
              KS_PUSH(NULL, &r->next, process->initial) && settle(r, process);
    for (uint32_t i = lines->first.at[index]; ok && i < lines->first.at[index + 1]; i++) {
        const ks_event *event = &r->fault->witness.events.at[lines->to.at[i]];
        ok = add_targets(r, process, &r->states,
                         event->is_receive ? KSYNC_ACTION_RECEIVE : KSYNC_ACTION_SEND,
                         system_label(r, event)) &&
             settle(r, process);
    }
    if (!ok)
        return false;
    uint32_t best = r->states.at[0];
    for (size_t i = 1; i < r->states.count; i++)
        if (fit(r, index, r->states.at[i]) > fit(r, index, best))
            best = r->states.at[i];
    r->stuck.at[index] = fit(r, index, best) == 2;
    return KS_PUSH(NULL, &r->fault->states, best);
}

static bool find_states(replay *r) {
    ks_graph lines = {0};
    bool ok = ksync__group_by_line(&r->fault->witness, &lines);
    for (uint32_t p = 0; ok && p < ks_process_count(r->system); p++)
        ok = replay_process(r, p, &lines);
    ksync__graph_release(NULL, &lines);
    return ok;
}

static const char *process_name(const replay *r, uint32_t process) {
    return ks_name(&r->system->process_names, process);
}
static const char *state_name(const replay *r, uint32_t process) {
    return ks_name(&r->system->processes.at[process].states, r->fault->states.at[process]);
}

static void describe_message(const replay *r, uint32_t sender, uint32_t message, ks_text *text) {
    ksync__text_format(text, "%s from %s", ks_name(&r->system->messages, message),
                       sender == KSYNC_NONE ? "anyone" : process_name(r, sender));
}

static void describe_wait(const replay *r, uint32_t index, ks_text *text) {
    const ks_process *process = &r->system->processes.at[index];
    uint32_t first = process->first.at[r->fault->states.at[index]];
    uint32_t count = process->first.at[r->fault->states.at[index] + 1] - first;
    ksync__text_format(text, "%s waits in state %s for ", process_name(r, index),
                       state_name(r, index));
    for (uint32_t i = 0; i < count && i < MOST_LISTED; i++) {
        if (i)
            ksync__text_add(text, " or ");
        describe_message(r, process->transitions.at[first + i].peer,
                         process->transitions.at[first + i].message, text);
    }
    if (count > MOST_LISTED)
        ksync__text_format(text, " or %u more", count - MOST_LISTED);
}

static void describe(const replay *r, ks_text *text) {
    if (r->fault->kind == KSYNC_FAULT_DEADLOCK) {
        ksync__text_add(text, "nobody can move");
        for (uint32_t p = 0; p < ks_process_count(r->system); p++) {
            if (!r->stuck.at[p])
                continue;
            ksync__text_add(text, "; ");
            describe_wait(r, p, text);
        }
        return;
    }
    if (r->fault->kind == KSYNC_FAULT_ORPHAN_MESSAGE)
        ksync__text_format(text, "all processes have ended, %s in state %s",
                           process_name(r, r->head.receiver), state_name(r, r->head.receiver));
    else
        describe_wait(r, r->head.receiver, text);
    ksync__text_add(text, ", but its mailbox starts with ");
    describe_message(r, r->head.sender, r->head.message, text);
}

/* Marks the messages left behind, and makes the first marked one the head. */
static void find_head(replay *r) {
    ksync_msc *witness = &r->fault->witness;
    for (uint32_t i = ks_event_count(witness); i--;) {
        ks_event *event = &witness->events.at[i];
        if (r->fault->kind == KSYNC_FAULT_ORPHAN_MESSAGE && event->partner == KSYNC_NONE)
            event->marks = KSYNC_MARK_OFFENDING;
        r->has_mail.at[event->label.receiver] |= event->partner == KSYNC_NONE;
        if (event->marks)
            r->head = system_label(r, event);
    }
}

bool ksync__explain_fault(ks_budget *budget, const ksync_system *system, ksync_fault kind,
                          const ks_script *script, ks_found_fault *fault) {
    replay r = {.system = system, .fault = fault, .budget = budget};
    ks_text text = {0};
    fault->kind = kind;
    bool ok = ksync__script_chart(script, 1, &fault->witness) &&
              KS_FILL(NULL, &r.has_mail, ks_process_count(system), 0) &&
              KS_FILL(NULL, &r.stuck, ks_process_count(system), 0);
    if (ok)
        find_head(&r);
    if (ok && kind == KSYNC_FAULT_UNSPECIFIED_RECEPTION) {
        r.stuck.at[r.head.receiver] = true;
        ok = ksync__mark_last_events(&fault->witness, &r.stuck) && ksync__shorten(&fault->witness);
    }
    ok = ok && find_states(&r) && ksync__mark_last_events(&fault->witness, &r.stuck);
    if (ok)
        describe(&r, &text);
    ok = ok && ksync__text_finish(&text, &fault->description) == KSYNC_OK;
    KS_RELEASE(NULL, &r.states);
    KS_RELEASE(NULL, &r.next);
    KS_RELEASE(NULL, &r.member);
    KS_RELEASE(NULL, &r.stuck);
    KS_RELEASE(NULL, &r.has_mail);
    return ok;
}
