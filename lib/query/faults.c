#include "query/faults.h"

static bool may_wait_for_room(const ks_wiring *wiring, uint32_t process, uint32_t state) {
    ks_span moves = ks_wired_moves(wiring, process, state);
    for (uint32_t i = moves.first; wiring->has_promises && i < moves.end; i++)
        if (ks_wired_transition(wiring, i)->action == KSYNC_ACTION_SEND &&
            ks_can_fill(&wiring->queues.at[ks_queue_of(wiring, i)]))
            return true;
    return false;
}

static void rule_out_by_states(const ks_question *question, uint32_t member, ks_answer *answer) {
    uint32_t index = ks_member(question, member);
    const ks_process *process = &question->wiring->system->processes.at[index];
    bool waits = false;
    bool hangs = false;
    bool rests = false;
    for (uint32_t s = 0; s < ks_state_count(process); s++) {
        bool is_waiting = ksync__is_waiting(process, s);
        waits |= is_waiting;
        bool stays = is_waiting || ks_is_terminal(process, s) ||
                     may_wait_for_room(question->wiring, index, s);
        hangs |= (stays || ks_awaits(process, s)) && !ks_rests(process, s);
        rests |= stays && ks_rests(process, s);
    }
    if (!waits)
        ksync__rule_out(answer, ks_fault_goal(KSYNC_FAULT_UNSPECIFIED_RECEPTION, member));
    if (!hangs)
        ksync__rule_out(answer, ks_fault_goal(KSYNC_FAULT_STUCK_PROCESS, member));
    if (!process->having[ks_error_trait(question)].count)
        ksync__rule_out(answer, ks_fault_goal(KSYNC_FAULT_BAD_STATE, member));
    if (!rests)
        ksync__rule_out(answer, KS_CLEAN_HALT);
    if (!rests && !hangs)
        ksync__rule_out(answer, KS_HALT);
}

static void find_mail(const ks_question *question, uint32_t member, uint8_t *has_mail) {
    const ks_wiring *wiring = question->wiring;
    KS_EACH (move, ks_all_moves_of(wiring, ks_member(question, member))) {
        if (ks_wired_transition(wiring, move)->action != KSYNC_ACTION_SEND)
            continue;
        uint32_t owner = ks_owner_of(&wiring->queues.at[ks_queue_of(wiring, move)]);
        has_mail[owner == KSYNC_NONE ? ks_member_count(question)
                                     : question->partition->place.at[owner]] = true;
    }
}

static bool read_off_machines(ks_budget *budget, ks_trial *trial) {
    const ks_question *question = &trial->question;
    ks_answer *answer = &trial->answer;
    uint32_t nobody = ks_member_count(question);
    ks_bytes has_mail = {0};
    if (!KS_FILL(budget, &has_mail, (size_t)nobody + 1, 0))
        return false;
    answer->engine = KSYNC_ENGINE_MACHINES;
    for (uint32_t i = 0; i < nobody; i++) {
        rule_out_by_states(question, i, answer);
        find_mail(question, i, has_mail.at);
    }
    for (uint32_t i = 0; i <= nobody; i++)
        if (!has_mail.at[i])
            ksync__rule_out(answer, ks_fault_goal(KSYNC_FAULT_UNREAD_MESSAGE, i));
    ksync__rule_out(answer, ks_fault_goal(KSYNC_FAULT_STUCK_PROCESS, nobody));
    ksync__rule_out(answer, ks_fault_goal(KSYNC_FAULT_UNSPECIFIED_RECEPTION, nobody));
    ksync__rule_out(answer, ks_fault_goal(KSYNC_FAULT_BAD_STATE, nobody));
    KS_FREE(&has_mail);
    return true;
}

static void stop_wanting(ks_trial *trial, ksync_fault kind) {
    for (uint32_t i = 0; i <= ks_member_count(&trial->question); i++)
        ksync__set_wanted(&trial->answer, ks_fault_goal(kind, i), false);
}

static void excuse_mail(ks_trial *trial, uint32_t member) {
    const uint32_t goals[] = {ks_fault_goal(KSYNC_FAULT_ORPHAN_MESSAGE, member),
                              ks_fault_goal(KSYNC_FAULT_UNREAD_MESSAGE, member)};
    for (size_t i = 0; i < KS_COUNT_OF(goals); i++) {
        ksync__set_wanted(&trial->answer, goals[i], false);
        trial->answer.goals.at[goals[i]].is_excused = true;
    }
}

ks_trial *ksync__add_fault_trial(ks_schedule *schedule, const ks_faults *faults, uint32_t group) {
    ks_trial *trial =
        ksync__add_trial(schedule, (ks_question){KS_ASK_FAULTS, .group = group,
                                                 .seeks_frontier = faults->seeks_frontier});
    if (!trial || !read_off_machines(schedule->budget, trial))
        return NULL;
    trial->answer.enough = faults->per_process ? KS_ALL_GOALS : KS_ONE_OF_EACH_KIND;
    for (ksync_fault kind = 0; kind < KS_FAULT_KINDS; kind++)
        if (!ks_asks_for(faults, kind))
            stop_wanting(trial, kind);
    const ks_intern *names = &schedule->wiring->system->process_names;
    for (uint32_t i = 0; i < ks_member_count(&trial->question); i++)
        if (ks_excuses(schedule->budget->options, ks_name(names, ks_member(&trial->question, i))))
            excuse_mail(trial, i);
    return trial;
}

bool ksync__add_fault_trials(ks_schedule *schedule, const ks_faults *faults) {
    for (uint32_t group = 0; group < schedule->groups->members.size; group++)
        if (!ksync__add_fault_trial(schedule, faults, group))
            return false;
    return true;
}

static ks_trial *trials_end(const ks_schedule *schedule) {
    return schedule->trials.at + schedule->groups->members.size;
}

static bool is_found_in_a_group(const ks_schedule *schedule, ksync_fault kind) {
    for (const ks_trial *trial = schedule->trials.at; trial < trials_end(schedule); trial++)
        for (uint32_t i = 0; i <= ks_member_count(&trial->question); i++)
            if (ks_is_found_fault(&trial->answer, ks_fault_goal(kind, i)))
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
void ksync__review_faults(ks_schedule *schedule, void *data) {
    ks_faults *faults = data;
    for (ksync_fault kind = 0; kind < KS_FAULT_KINDS; kind++) {
        uint32_t halt = ks_halt_for(kind);
        bool found = ks_asks_for(faults, kind) && is_found_in_a_group(schedule, kind);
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
            if (ks_is_excused(answer, goal))
                continue;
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
