#include "query/faults.h"

static void rule_out_by_states(const ks_process *process, uint32_t member, ks_answer *answer) {
    bool waits = false;
    bool hangs = false;
    bool rests = false;
    for (uint32_t s = 0; s < ks_state_count(process); s++) {
        bool is_waiting = ksync__is_waiting(process, s);
        waits |= is_waiting;
        hangs |= is_waiting && !ks_is_final(process, s);
        rests |= ks_is_terminal(process, s) || (is_waiting && ks_is_final(process, s));
    }
    if (!waits)
        ksync__rule_out(answer, ks_fault_goal(KSYNC_FAULT_UNSPECIFIED_RECEPTION, member));
    if (!hangs)
        ksync__rule_out(answer, ks_fault_goal(KSYNC_FAULT_STUCK_PROCESS, member));
    if (!rests)
        ksync__rule_out(answer, KS_CLEAN_HALT);
    if (!rests && !hangs)
        ksync__rule_out(answer, KS_HALT);
}

/* `has_mail` is by process, and then by group for the queues that no one process owns. */
static void read_off_machines(const ks_query *query, ks_trial *trial, const uint8_t *has_mail) {
    const ks_question *question = &trial->question;
    ks_answer *answer = &trial->answer;
    uint32_t nobody = ks_member_count(question);
    answer->engine = KSYNC_ENGINE_MACHINES;
    for (uint32_t i = 0; i < nobody; i++) {
        rule_out_by_states(&query->system->processes.at[ks_member(question, i)], i, answer);
        if (!has_mail[ks_member(question, i)])
            ksync__rule_out(answer, ks_fault_goal(KSYNC_FAULT_UNREAD_MESSAGE, i));
    }
    ksync__rule_out(answer, ks_fault_goal(KSYNC_FAULT_STUCK_PROCESS, nobody));
    ksync__rule_out(answer, ks_fault_goal(KSYNC_FAULT_UNSPECIFIED_RECEPTION, nobody));
    if (!has_mail[ks_process_count(query->system) + question->group])
        ksync__rule_out(answer, ks_fault_goal(KSYNC_FAULT_UNREAD_MESSAGE, nobody));
}

static bool find_mail(ks_query *query, ks_bytes *has_mail) {
    const ks_wiring *wiring = &query->wiring;
    uint32_t count = ks_process_count(query->system);
    if (!KS_FILL(&query->budget, has_mail, (size_t)count + query->groups.members.size, 0))
        return false;
    for (uint32_t i = 0; i < wiring->moves.count; i++) {
        if (ks_wired_transition(wiring, i)->action != KSYNC_ACTION_SEND)
            continue;
        ks_wired_move move = wiring->moves.at[i];
        uint32_t owner = ks_owner_of(&wiring->queues.at[wiring->labels.at[move.label].queue]);
        has_mail
            ->at[owner != KSYNC_NONE ? owner : count + query->groups.group_of.at[move.process]] =
            true;
    }
    return true;
}

static void stop_wanting(ks_trial *trial, ksync_fault kind) {
    for (uint32_t i = 0; i <= ks_member_count(&trial->question); i++)
        ksync__set_wanted(&trial->answer, ks_fault_goal(kind, i), false);
}

bool ksync__add_fault_trials(ks_schedule *schedule, const ks_faults *faults) {
    ks_query *query = schedule->query;
    ks_bytes has_mail = {0};
    bool ok = find_mail(query, &has_mail);
    for (uint32_t group = 0; ok && group < query->groups.members.size; group++) {
        ks_trial *trial = ksync__add_trial(
            schedule, (ks_question){KS_ASK_FAULTS, .partition = &query->groups, .group = group});
        if (!(ok = trial != NULL))
            break;
        trial->answer.one_is_enough = !faults->per_process;
        read_off_machines(query, trial, has_mail.at);
        for (ksync_fault kind = faults->kinds; kind < KS_FAULT_KINDS; kind++)
            stop_wanting(trial, kind);
    }
    KS_RELEASE(&query->budget, &has_mail);
    return ok;
}

static ks_trial *trials_end(const ks_schedule *schedule) {
    return schedule->trials.at + schedule->query->groups.members.size;
}

static bool is_found_in_a_group(const ks_schedule *schedule, ksync_fault kind) {
    for (const ks_trial *trial = schedule->trials.at; trial < trials_end(schedule); trial++)
        for (uint32_t i = 0; i <= ks_member_count(&trial->question); i++)
            if (ks_is_found(&trial->answer, ks_fault_goal(kind, i)))
                return true;
    return false;
}

bool ksync__counts(const ks_faults *faults, ksync_fault kind) {
    return ks_halt_for(kind) == KSYNC_NONE || faults->halts[ks_halt_for(kind)] == KS_FOUND;
}

static ks_standing halt_standing(const ks_schedule *schedule, uint32_t halt) {
    ks_standing all = KS_FOUND;
    for (const ks_trial *trial = schedule->trials.at; trial < trials_end(schedule); trial++) {
        if (trial->answer.goals.at[halt].standing == KS_RULED_OUT)
            return KS_RULED_OUT;
        if (!ks_is_found(&trial->answer, halt))
            all = KS_OPEN;
    }
    return all;
}

/* A halt is worth looking for only once some group has a fault that needs it. */
void ksync__review_faults(ks_schedule *schedule, ks_faults *faults) {
    for (ksync_fault kind = 0; kind < faults->kinds; kind++) {
        uint32_t halt = ks_halt_for(kind);
        bool found = is_found_in_a_group(schedule, kind);
        if (halt != KSYNC_NONE)
            faults->halts[halt] = halt_standing(schedule, halt);
        bool impossible = halt != KSYNC_NONE && faults->halts[halt] == KS_RULED_OUT;
        schedule->has_found |= found && ksync__counts(faults, kind);
        for (ks_trial *trial = schedule->trials.at; trial < trials_end(schedule); trial++) {
            if (impossible || (found && !faults->per_process))
                stop_wanting(trial, kind);
            if (halt != KSYNC_NONE)
                ksync__want(trial, halt, found && !impossible);
        }
    }
}

ks_kind_outcome ksync__outcome_of(const ks_schedule *schedule, const ks_faults *faults,
                                  ksync_fault kind) {
    uint32_t halt = ks_halt_for(kind);
    bool impossible = halt != KSYNC_NONE && faults->halts[halt] == KS_RULED_OUT;
    bool found = !impossible && is_found_in_a_group(schedule, kind);
    ks_kind_outcome outcome = {found ? KSYNC_VERDICT_YES : KSYNC_VERDICT_NO, KSYNC_ENGINE_MACHINES};
    ksync_engine never_halts = KSYNC_ENGINE_WINDOWS;
    for (const ks_trial *trial = schedule->trials.at; trial < trials_end(schedule); trial++) {
        const ks_answer *answer = &trial->answer;
        if (impossible && answer->goals.at[halt].standing == KS_RULED_OUT &&
            answer->goals.at[halt].engine < never_halts)
            never_halts = answer->goals.at[halt].engine;
        if (found && halt != KSYNC_NONE && ks_is_unsettled(answer, halt))
            outcome.reason = ksync__why_unsettled(schedule, trial);
        for (uint32_t i = 0; i <= ks_member_count(&trial->question); i++) {
            uint32_t goal = ks_fault_goal(kind, i);
            if (!found && ks_is_unsettled(answer, goal))
                outcome.reason = ksync__why_unsettled(schedule, trial);
            if (found == ks_is_found(answer, goal))
                ks_credit(&outcome.engine, answer->goals.at[goal]);
        }
    }
    if (impossible)
        return (ks_kind_outcome){KSYNC_VERDICT_NO, never_halts};
    return outcome.reason ? (ks_kind_outcome){.reason = outcome.reason} : outcome;
}
