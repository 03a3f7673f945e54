#include "query/targets.h"

bool ksync__keeps_channel_order(ks_query *query, bool *keeps) {
    const ks_wiring *wiring = &query->wiring;
    ks_table channels = {.width = 1};
    ks_indices queues = {0};
    bool ok = true;
    *keeps = true;
    for (size_t i = 0; ok && i < wiring->labels.count; i++) {
        ks_wired_label label = wiring->labels.at[i];
        if (!label.sent)
            continue;
        uint32_t index = ksync__table_add(&query->budget, &channels, &(uint64_t){label.channel});
        ok = index != KSYNC_NONE &&
             (index < queues.count || KS_PUSH(&query->budget, &queues, label.queue));
        *keeps &= ok && queues.at[index] == label.queue;
    }
    ksync__table_release(&channels);
    KS_FREE(&queues);
    return ok;
}

bool ksync__take_bad_states(ks_query *query, bool with_conditions, ks_targets *targets) {
    const ksync_system *system = query->system;
    if (with_conditions && system->bad_states.count &&
        !ksync__keeps_channel_order(query, &with_conditions))
        return false;
    for (uint32_t i = 0; i < system->bad_states.count; i++) {
        const ks_bad_state *bad = &system->bad_states.at[i];
        if (bad->target.impossible ||
            (bad->is_errors && query->result->query != KS_QUERY_BAD_STATES))
            continue;
        if (bad->opaque || (!with_conditions && !ks_is_plain(bad))) {
            targets->some_unchecked = true;
            if (!KS_ADD_NOTE(query, "the bad state on line %u was not checked: %s", bad->line,
                             bad->opaque ? "it has a guard, or a condition that cannot be read"
                                         : "its 'with' part needs the queues 'channels'"))
                return false;
        } else if (!KS_PUSH(&query->budget, &targets->all, (ks_resolved_target){0}) ||
                   !KS_PUSH(&query->budget, &targets->bad_states, i) ||
                   !ks_got_memory(&query->budget,
                                  ksync__resolve_bad_state(
                                      system, bad, &targets->all.at[targets->all.count - 1]))) {
            return false;
        }
    }
    return true;
}

static bool speaks_of(const ks_resolved_target *target, const ks_question *group) {
    for (uint32_t i = 0; i < ks_member_count(group); i++)
        if (ks_names_process(target, ks_member(group, i)))
            return true;
    return ks_is_conditional(target);
}

/* A group that a target does not speak of has reached its part from the start. */
static bool add_trial(ks_schedule *schedule, ks_question question) {
    bool is_named = false;
    for (uint32_t i = 0; i < question.count; i++)
        is_named |= speaks_of(&question.targets[i], &question);
    ks_trial *trial = is_named ? ksync__add_trial(schedule, question) : NULL;
    if (!trial)
        return !is_named;
    ks_answer *answer = &trial->answer;
    uint32_t empty = ksync__keep_path(schedule->budget, answer, &(ks_path){0});
    answer->engine = KSYNC_ENGINE_MACHINES;
    for (uint32_t i = 0; i < question.count; i++)
        if (!speaks_of(&question.targets[i], &question))
            ksync__find_goal(answer, i, empty);
    return empty != KSYNC_NONE;
}

bool ksync__add_target_trials(ks_query *query, ks_schedule *schedule, ks_targets *targets) {
    ks_question question = {KS_ASK_TARGETS, .partition = &query->groups, .targets = targets->all.at,
                            .count = (uint32_t)targets->all.count};
    for (uint32_t i = 0; i < question.count; i++)
        if (ks_is_conditional(&targets->all.at[i]))
            question.partition = &targets->whole;
    bool ok = question.partition == &query->groups ||
              ksync__partition(&query->budget, &query->wiring, true, &targets->whole);
    targets->reached = KSYNC_NONE;
    targets->trials.first = (uint32_t)schedule->trials.count;
    for (; ok && question.group < question.partition->members.size; question.group++)
        ok = add_trial(schedule, question);
    targets->trials.end = (uint32_t)schedule->trials.count;
    if (ok && targets->trials.end == targets->trials.first + 1)
        schedule->trials.at[targets->trials.first].answer.enough = KS_ANY_GOAL;
    return ok;
}

static ks_standing standing_of(const ks_schedule *schedule, const ks_targets *targets,
                               uint32_t target) {
    ks_standing standing = KS_FOUND;
    for (uint32_t i = targets->trials.first; i < targets->trials.end; i++) {
        ks_standing own = schedule->trials.at[i].answer.goals.at[target].standing;
        if (own == KS_RULED_OUT)
            return own;
        if (own != KS_FOUND)
            standing = KS_OPEN;
    }
    return standing;
}

void ksync__review_targets(ks_schedule *schedule, void *data) {
    ks_targets *targets = data;
    for (uint32_t target = 0; targets->reached == KSYNC_NONE && target < targets->all.count;
         target++)
        if (standing_of(schedule, targets, target) == KS_FOUND)
            targets->reached = target;
    schedule->has_found |= targets->reached != KSYNC_NONE;
    for (uint32_t target = 0; target < targets->all.count; target++)
        if (targets->reached != KSYNC_NONE ||
            standing_of(schedule, targets, target) == KS_RULED_OUT)
            for (uint32_t i = targets->trials.first; i < targets->trials.end; i++)
                ksync__set_wanted(&schedule->trials.at[i].answer, target, false);
}

static bool show_reached(ks_query *query, ks_schedule *schedule, const ks_targets *targets,
                         bool as_fault) {
    uint32_t bad_state =
        targets->bad_states.count ? targets->bad_states.at[targets->reached] : KSYNC_NONE;
    ks_subject subject = {KSYNC_FAULT_BAD_STATE, KSYNC_NONE, &targets->all.at[targets->reached],
                          bad_state == KSYNC_NONE ? 0
                                                  : query->system->bad_states.at[bad_state].line};
    ks_path moves = {0};
    bool ok = true;
    for (uint32_t i = targets->trials.first; ok && i < targets->trials.end; i++) {
        const ks_trial *trial = &schedule->trials.at[i];
        ok = ksync__append_moves(query, &trial->question,
                                 ks_path_to(&trial->answer, targets->reached), subject, &moves);
    }
    ok = ok && ksync__show(query, NULL, &moves, subject) &&
         (!as_fault || ksync__add_fault(query, subject, false));
    if (ok) {
        query->result->bad_state = bad_state;
        query->result->bad_state_line = subject.line;
        ksync__put_bad_states_first(query->result);
    }
    KS_FREE(&moves);
    return ok;
}

bool ksync__report_targets(ks_query *query, ks_schedule *schedule, const ks_targets *targets,
                           bool as_fault, ks_kind_outcome *outcome) {
    bool reached = targets->reached != KSYNC_NONE;
    ks_kind_outcome all = {reached ? KSYNC_VERDICT_YES : KSYNC_VERDICT_NO, KSYNC_ENGINE_MACHINES};
    for (uint32_t i = targets->trials.first; i < targets->trials.end; i++) {
        const ks_trial *trial = &schedule->trials.at[i];
        if (trial->answer.open)
            all.reason = ksync__why_unsettled(schedule, trial);
        for (uint32_t target = 0; target < targets->all.count; target++)
            if (reached ? target == targets->reached : !ks_is_unsettled(&trial->answer, target))
                ks_credit(&all.engine, trial->answer.goals.at[target]);
    }
    if (!reached && !all.reason && targets->some_unchecked)
        all.reason = KSYNC_REASON_NOT_CHECKED;
    if (reached && !show_reached(query, schedule, targets, as_fault))
        return false;
    *outcome = all.reason ? (ks_kind_outcome){.reason = all.reason} : all;
    return true;
}

void ksync__targets_release(ks_targets *targets) {
    for (size_t i = 0; i < targets->all.count; i++)
        ksync__resolved_release(&targets->all.at[i]);
    KS_FREE(&targets->all);
    KS_FREE(&targets->bad_states);
    ksync__partition_release(&targets->whole);
}
