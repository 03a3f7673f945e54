/* Whether a word is reachable. Each group must reach its own letters. */
#include "chart/exchange.h"
#include "engines/engine.h"
#include "query/run.h"
#include "support/options.h"

typedef KS_VECTOR(ks_asked_letter) letters;

/* Clears `possible` if the system lacks a name or a letter joins two groups. */
static bool translate(ks_query *query, const ksync_exchange *word, letters *all, ks_indices *groups,
                      bool *possible) {
    const uint32_t *group_of = query->groups.group_of.at;
    for (size_t i = 0; *possible && i < word->letters.count; i++) {
        ks_letter letter = word->letters.at[i];
        ks_label label;
        *possible = ksync__label_find(&query->system->process_names, &query->system->messages,
                                      ks_spell(&word->names, letter.label), &label) &&
                    group_of[label.sender] == group_of[label.receiver];
        ks_asked_letter asked = {label.sender, label.receiver, label.message, letter.matched};
        if (*possible && (!KS_PUSH(&query->budget, all, asked) ||
                          !KS_PUSH(&query->budget, groups, group_of[label.sender])))
            return false;
    }
    return true;
}

/* `sorted` gets the letters group by group, and must outlive the trials. */
static bool add_trials(ks_query *query, ks_schedule *schedule, const letters *all,
                       const ks_indices *groups, letters *sorted) {
    ks_graph by_group = {0};
    bool ok = ksync__graph_group(&query->budget, &by_group, query->groups.members.size, groups) &&
              KS_FILL(&query->budget, sorted, all->count, 0);
    for (size_t i = 0; ok && i < all->count; i++)
        sorted->at[i] = all->at[by_group.to.at[i]];
    for (uint32_t group = 0; ok && group < by_group.size; group++) {
        ks_question question = {KS_ASK_WORD, .group = group,
                                .letters = sorted->at + by_group.first.at[group],
                                .count = ks_out_degree(&by_group, group)};
        if (question.count && ks_group_size(&query->groups, group) > KS_MASK_BITS)
            ok = ks_give_up(&query->budget, KSYNC_ERROR_TOO_LARGE);
        ok = ok && (!question.count || ksync__add_trial(schedule, question));
    }
    ksync__graph_release(&by_group);
    return ok;
}

static void review(ks_schedule *schedule, void *data) {
    bool *possible = data;
    for (size_t i = 0; i < schedule->trials.count; i++)
        *possible &= schedule->trials.at[i].answer.goals.at[0].standing != KS_RULED_OUT;
    for (size_t i = 0; !*possible && i < schedule->trials.count; i++)
        ksync__set_wanted(&schedule->trials.at[i].answer, 0, false);
}

static bool show(ks_query *query, ks_schedule *schedule) {
    ksync_result *result = query->result;
    bool ok = KS_FILL(NULL, &result->witnesses, 1, 0);
    for (size_t i = 0; ok && i < schedule->trials.count; i++)
        ok = ksync__script_add(&result->script, &query->wiring,
                               ks_path_to(&schedule->trials.at[i].answer, 0));
    ksync_msc *chart = ok ? &result->witnesses.at->chart : NULL;
    ok = ok && ksync__script_chart(&result->script, 1, chart) && ksync__shorten(chart);
    return ks_got_memory(&query->budget, ok);
}

static bool reach_word(ks_query *query, const void *word) {
    ksync_result *result = query->result;
    letters all = {0};
    letters sorted = {0};
    ks_indices groups = {0};
    bool possible = true;
    ks_schedule schedule = ks_schedule_for(query, true, review, &possible);
    bool ok = translate(query, word, &all, &groups, &possible) &&
              (!possible || (add_trials(query, &schedule, &all, &groups, &sorted) &&
                             ksync__run_schedule(&schedule)));
    for (size_t i = 0; ok && i < schedule.trials.count; i++)
        if (schedule.trials.at[i].answer.open)
            result->reason = ksync__why_unsettled(&schedule, &schedule.trials.at[i]);
    if (ok && !result->reason) {
        ok = !possible || show(query, &schedule);
        result->verdict = possible ? KSYNC_VERDICT_YES : KSYNC_VERDICT_NO;
        result->engine = KSYNC_ENGINE_EXCHANGES;
    }
    ksync__schedule_release(&schedule);
    return ok;
}

ksync_status ksync_is_reachable(const ksync_system *system, const ksync_exchange *word,
                                const ksync_options *options, ksync_result **result,
                                ksync_error **error) {
    KS_REQUIRE(ks_query_arguments(system && word, result, error));
    if (options && options->queues > KSYNC_QUEUES_MAILBOXES)
        return KS_FAIL(error, KSYNC_ERROR_UNSUPPORTED,
                       "words spell the exchanges of mailboxes only");
    if (!ks_has_short_states(system))
        return KS_FAIL(error, KSYNC_ERROR_TOO_LARGE,
                       "for words, a process can have at most %d states", KS_MAX_SHORT_STATES);
    ksync_status status =
        ksync__run_query(system, options, KS_QUERY_WORD, reach_word, word, result, NULL);
    if (status == KSYNC_ERROR_TOO_LARGE)
        ksync__describe(error,
                        "the word is in a connected group of too many processes: the limit is %d",
                        KS_MASK_BITS);
    if (status == KSYNC_ERROR_UNSUPPORTED)
        (void)ksync__require_queues(system, KSYNC_QUEUES_MAILBOXES, error);
    return ks_finish(error, status);
}
