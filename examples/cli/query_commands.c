/* The commands that search a model: degree, check, reachable, reach and safety. */
#include <inttypes.h>
#include <stdio.h>

#include "report.h"

typedef struct {
    report out;
    ksync_verdict verdict;
    ksync_reason reason;
    uint64_t lower_bound;
    const ksync_msc *witness;
} answer;

static const char *explain(ksync_reason reason) {
    switch (reason) {
    case KSYNC_REASON_TIME_LIMIT:
        return "the time limit was reached";
    case KSYNC_REASON_MEMORY_LIMIT:
        return "the memory limit was reached";
    case KSYNC_REASON_CANCELLED:
        return "the search was interrupted";
    case KSYNC_REASON_NOT_SYNCHRONOUS:
        return "the model is not synchronous, so the search does not cover every execution";
    default:
        return "some bad states were not checked";
    }
}

static bool begin_answer(invocation *call, ksync_status status, ksync_error **error, answer *a) {
    end_work();
    if (!check(call, status, source_name(call->operands[0]), error))
        return false;
    (void)ksync_result_verdict(call->result, &a->verdict);
    (void)ksync_result_reason(call->result, &a->reason);
    (void)ksync_result_lower_bound(call->result, &a->lower_bound);
    (void)ksync_result_witness(call->result, &a->witness);
    a->out = begin_report(call, ksync_verdict_name(a->verdict));
    put(&a->out, a->out.json, "reason",
        a->reason ? json_string(ksync_reason_name(a->reason)) : json_null());
    if (a->verdict == KSYNC_VERDICT_UNKNOWN)
        say(&a->out, "unknown: %s\n", explain(a->reason));
    return true;
}

static int end_answer(answer *a) {
    uint64_t nodes = 0;
    uint64_t memory = 0;
    double seconds = 0;
    (void)ksync_result_statistics(a->out.call->result, &nodes, &memory, &seconds);
    put(&a->out, a->out.json, "statistics",
        json_pack("{sI sI sf}", "nodes", (json_int_t)nodes, "peak_memory", (json_int_t)memory,
                  "seconds", seconds));
    bool good = a->verdict == KSYNC_VERDICT_YES || a->verdict == KSYNC_VERDICT_FINITE ||
                a->verdict == KSYNC_VERDICT_SAFE;
    (void)write_pictures(a->out.call, a->witness);
    return end_report(&a->out, good                                  ? EXIT_YES
                               : a->verdict == KSYNC_VERDICT_UNKNOWN ? EXIT_UNKNOWN
                                                                     : EXIT_NO);
}

static void report_witness(answer *a, const char *heading) {
    report_execution(&a->out, a->out.json, heading, a->witness);
    report_notes(&a->out);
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
    begin_work(call);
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
    begin_work(call);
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
    begin_work(call);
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
    ksync_bool checkable = false;
    char note[128];
    (void)ksync_result_bad_state(call->result, &reached);
    put(&a->out, a->out.json, "bad_state_line", json_null());
    for (uint32_t i = 0;
         ksync_system_bad_state(call->system, i, NULL, &checkable, &line) == KSYNC_OK; i++) {
        if (i == reached)
            put(&a->out, a->out.json, "bad_state_line", json_integer(line));
        (void)snprintf(note, sizeof note, "the bad state on line %u %s", line,
                       checkable ? "is the one reached"
                                 : "was not checked: it has a 'with' part or a guard");
        if (i == reached || !checkable)
            report_note(&a->out, note);
    }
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
    begin_work(call);
    ksync_status status = call->target ? ksync_reach_target(call->system, call->target,
                                                            limits_now(call), &call->result, &error)
                                       : ksync_reach_bad_states(call->system, limits_now(call),
                                                                &call->result, &error);
    if (!begin_answer(call, status, &error, &a))
        return call->failure;
    if (a.verdict == KSYNC_VERDICT_YES)
        say(&a.out, "yes: %s is reachable\n", call->target ? "the target" : "a bad state");
    if (a.verdict == KSYNC_VERDICT_NO)
        say(&a.out, "no: %s reachable, whatever the size of the mailboxes\n",
            call->target ? "the target is not" : "none of the bad states is");
    report_witness(&a,
                   "An execution that gets there (* marks the last event of each process named)");
    if (!call->target)
        report_bad_states(&a);
    return end_answer(&a);
}

static json_t *final_states(report *out, uint32_t fault) {
    const invocation *call = out->call;
    json_t *states = json_object();
    for (uint32_t p = 0, state = 0;
         ksync_result_fault_state(call->result, fault, p, &state) == KSYNC_OK; p++) {
        const char *process = NULL;
        const char *name = NULL;
        (void)ksync_system_process(call->system, p, &process, NULL, NULL, NULL);
        (void)ksync_system_state_name(call->system, p, state, &name);
        put(out, states, process, json_string(name));
    }
    return states;
}

/* Also chooses the witness to draw. */
static void report_faults(answer *a, const size_t *drawn_kind) {
    ksync_fault kind = 0;
    const char *description = NULL;
    const ksync_msc *witness = NULL;
    json_t *faults = json_array();
    if (drawn_kind)
        a->witness = NULL;
    for (uint32_t i = 0;
         ksync_result_fault(a->out.call->result, i, &kind, &description, &witness) == KSYNC_OK;
         i++) {
        json_t *fault =
            json_pack("{ss ss}", "kind", ksync_fault_name(kind), "description", description);
        say(&a->out, "\n%s: %s\n", ksync_fault_name(kind), description);
        put(&a->out, fault, "states", final_states(&a->out, i));
        report_execution(&a->out, fault, "An execution that ends there (* marks what is stuck)",
                         witness);
        push(&a->out, faults, fault);
        if (drawn_kind && *drawn_kind == (size_t)kind)
            a->witness = witness;
    }
    put(&a->out, a->out.json, "faults", faults);
}

int run_safety(invocation *call) {
    const char *const kinds[] = {ksync_fault_name(KSYNC_FAULT_DEADLOCK),
                                 ksync_fault_name(KSYNC_FAULT_ORPHAN_MESSAGE),
                                 ksync_fault_name(KSYNC_FAULT_UNSPECIFIED_RECEPTION)};
    ksync_error *error = NULL;
    answer a = {0};
    size_t drawn_kind = 0;
    uint32_t count = 0;
    if (!choice_option(call, OPTION_FAULT, kinds, COUNT_OF(kinds), &drawn_kind) ||
        !read_models(call, 0, call->operand_count))
        return call->failure;
    begin_work(call);
    if (!begin_answer(call,
                      ksync_check_safety(call->system, limits_now(call), &call->result, &error),
                      &error, &a))
        return call->failure;
    (void)ksync_result_fault_count(call->result, &count);
    if (a.verdict == KSYNC_VERDICT_SAFE)
        say(&a.out, "safe: no deadlock, orphan message or unspecified reception, whatever the size "
                    "of the mailboxes\n");
    if (count)
        say(&a.out, "unsafe: %u kind%s of fault found\n", count, plural(count));
    if (count && a.reason)
        say(&a.out, "Other kinds are not ruled out: %s.\n", explain(a.reason));
    report_faults(&a, call->option[OPTION_FAULT] ? &drawn_kind : NULL);
    report_notes(&a.out);
    return end_answer(&a);
}
