/* The commands that search a model: degree, check, reachable and reach. */
#include <inttypes.h>
#include <stdio.h>

#include "answer.h"
#include "execution.h"

static void report_witness(answer *a, const char *heading) {
    report_execution(&a->out, a->out.json, heading, a->witness);
    report_result_notes(a);
}

static void report_lower_bound(answer *a) {
    put(&a->out, a->out.json, "lower_bound", json_integer((json_int_t)a->lower_bound));
    if (a->verdict == KSYNC_VERDICT_UNKNOWN)
        say(&a->out, "The degree is at least %" PRIu64 ".\n", a->lower_bound);
}

static const char *heading_for_rounds(const ksync_msc *witness) {
    ksync_verdict kind = KSYNC_VERDICT_FINITE;
    uint32_t marks = 0;
    (void)ksync_msc_degree(witness, &kind, NULL);
    for (uint32_t i = 0; ksync_msc_marks(witness, i, &marks) == KSYNC_OK; i++)
        if (marks & KSYNC_MARK_REPEATABLE)
            return "An execution that shows it (* and + mark one exchange; the + part can be "
                   "repeated)";
    return kind == KSYNC_VERDICT_FINITE
               ? "An execution that shows it (* marks the exchange)"
               : "An execution that shows it (* marks a cycle that no cut can break)";
}

int run_degree(invocation *call) {
    ksync_error *error = NULL;
    answer a = {0};
    if (!read_models(call, 0, call->operand_count))
        return call->failure;
    begin_search(call);
    if (!begin_answer(
            call,
            ksync_synchronizability_degree(call->system, limits_now(call), &call->result, &error),
            &error, &a))
        return call->failure;
    if (a.verdict == KSYNC_VERDICT_FINITE)
        say(&a.out,
            "degree %" PRIu64 ": every execution can be cut into rounds of at most %" PRIu64
            " message%s\n",
            a.lower_bound, a.lower_bound, plural(a.lower_bound));
    if (a.verdict == KSYNC_VERDICT_UNBOUNDED)
        say(&a.out,
            "unbounded: every execution can be cut into rounds, but they grow without limit\n");
    if (a.verdict == KSYNC_VERDICT_NOT_SYNCHRONOUS)
        say(&a.out, "not-synchronous: some execution cannot be cut into rounds of any size\n");
    put(&a.out, a.out.json, "degree",
        a.verdict == KSYNC_VERDICT_FINITE ? json_integer((json_int_t)a.lower_bound) : json_null());
    report_lower_bound(&a);
    report_witness(&a, heading_for_rounds(a.witness));
    return end_answer(&a);
}

int run_check(invocation *call) {
    ksync_error *error = NULL;
    answer a = {0};
    uint64_t k = 0;
    if (!call->option[OPTION_K])
        (void)complain_of_usage(call, "'check' needs -k K");
    if (call->failure || !number_option(call, OPTION_K, 1, INT64_MAX, &k) ||
        !read_models(call, 0, call->operand_count))
        return call->failure;
    begin_search(call);
    if (!begin_answer(
            call,
            ksync_is_k_synchronizable(call->system, k, limits_now(call), &call->result, &error),
            &error, &a))
        return call->failure;
    if (a.verdict != KSYNC_VERDICT_UNKNOWN)
        say(&a.out, "%s: the model is %s%" PRIu64 "-synchronizable\n",
            ksync_verdict_name(a.verdict), a.verdict == KSYNC_VERDICT_NO ? "not " : "", k);
    put(&a.out, a.out.json, "k", json_integer((json_int_t)k));
    report_lower_bound(&a);
    report_witness(&a, heading_for_rounds(a.witness));
    return end_answer(&a);
}

int run_reachable(invocation *call) {
    ksync_error *error = NULL;
    answer a = {0};
    int models = count_models(call);
    if (models == call->operand_count)
        (void)complain_of_usage(call, "'reachable' needs %s", call->command->operands);
    if (call->failure || !read_models(call, 0, models) ||
        !read_word(call, (const char *const *)call->operands + models,
                   call->operand_count - models))
        return call->failure;
    begin_search(call);
    if (!begin_answer(
            call,
            ksync_is_reachable(call->system, call->word, limits_now(call), &call->result, &error),
            &error, &a))
        return call->failure;
    if (a.verdict != KSYNC_VERDICT_UNKNOWN)
        say(&a.out, "%s: the exchange is %sreachable\n", ksync_verdict_name(a.verdict),
            a.verdict == KSYNC_VERDICT_NO ? "not " : "");
    report_witness(&a, "An execution that ends with it (* marks the exchange)");
    return end_answer(&a);
}

static void report_bad_states(answer *a) {
    const invocation *call = a->out.call;
    uint32_t reached = KSYNC_NONE;
    uint32_t line = 0;
    char note[64];
    (void)ksync_result_bad_state(call->result, &reached);
    bool is_reached = ksync_system_bad_state(call->system, reached, NULL, NULL, &line) == KSYNC_OK;
    put(&a->out, a->out.json, "bad_state_line", is_reached ? json_integer(line) : json_null());
    (void)snprintf(note, sizeof note, "the bad state on line %u is the one reached", line);
    if (is_reached)
        report_note(&a->out, note);
}

int run_reach(invocation *call) {
    ksync_error *error = NULL;
    answer a = {0};
    uint32_t bad_states = 0;
    int models = count_models(call);
    if (!read_models(call, 0, models) || !read_target(call, models))
        return call->failure;
    (void)ksync_system_bad_state_count(call->system, &bad_states);
    if (!call->target && !bad_states &&
        !complain_of_usage(call,
                           "the model has no bad_states, so 'reach' needs a target: PROCESS=STATE"))
        return call->failure;
    begin_search(call);
    ksync_status status = call->target ? ksync_reach_target(call->system, call->target,
                                                            limits_now(call), &call->result, &error)
                                       : ksync_reach_bad_states(call->system, limits_now(call),
                                                                &call->result, &error);
    if (!begin_answer(call, status, &error, &a))
        return call->failure;
    if (a.verdict == KSYNC_VERDICT_YES)
        say(&a.out, "yes: %s is reachable\n", call->target ? "the target" : "a bad state");
    if (a.verdict == KSYNC_VERDICT_NO)
        say(&a.out, "no: %s reachable, whatever the size of the %s\n",
            call->target ? "the target is not" : "none of the bad states is", name_of_queues(&a));
    report_searched_length(&a, "It is not reached");
    report_witness(&a,
                   "An execution that gets there (* marks the last event of each process named)");
    if (!call->target)
        report_bad_states(&a);
    return end_answer(&a);
}
