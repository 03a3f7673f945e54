#include "answer.h"

const char *explain(ksync_reason reason) {
    switch (reason) {
    case KSYNC_REASON_TIME_LIMIT:
        return "the time limit was reached";
    case KSYNC_REASON_MEMORY_LIMIT:
        return "the memory limit was reached";
    case KSYNC_REASON_CANCELLED:
        return "the search was interrupted";
    case KSYNC_REASON_NOT_SYNCHRONOUS:
        return "the model is not synchronous, so the search does not cover every execution";
    case KSYNC_REASON_EFFORT_LIMIT:
        return "the fixed effort for that was used up";
    default:
        return "some bad states were not checked";
    }
}

bool begin_answer(invocation *call, ksync_status status, ksync_error **error, answer *a) {
    end_work();
    if (!check(call, status, source_name(call->operands[0]), error))
        return false;
    (void)ksync_result_verdict(call->result, &a->verdict);
    (void)ksync_result_reason(call->result, &a->reason);
    (void)ksync_result_lower_bound(call->result, &a->lower_bound);
    (void)ksync_result_witness(call->result, &a->witness);
    ksync_engine engine = KSYNC_ENGINE_NONE;
    (void)ksync_result_method(call->result, &a->queues, &engine, &a->searched_length);
    a->out = begin_report(call, ksync_verdict_name(a->verdict));
    put(&a->out, a->out.json, "queues", json_string(ksync_queues_name(a->queues)));
    put(&a->out, a->out.json, "engine",
        engine ? json_string(ksync_engine_name(engine)) : json_null());
    put(&a->out, a->out.json, "reason",
        a->reason ? json_string(ksync_reason_name(a->reason)) : json_null());
    if (a->verdict == KSYNC_VERDICT_UNKNOWN)
        say(&a->out, "unknown: %s\n", explain(a->reason));
    return true;
}

int end_answer(answer *a) {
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

/* On mailboxes the older commands give up by themselves, as they always have. */
void begin_search(invocation *call) {
    if (call->queues > KSYNC_QUEUES_MAILBOXES)
        suggest_timeout(call, DEFAULT_SECONDS);
    begin_work(call);
}

const char *name_of_queues(const answer *a) {
    return a->queues == KSYNC_QUEUES_PAIRS ? "queues" : ksync_queues_name(a->queues);
}

void report_searched_length(answer *a, const char *start) {
    bool is_unknown = a->verdict == KSYNC_VERDICT_UNKNOWN && a->searched_length;
    put(&a->out, a->out.json, "searched_length",
        is_unknown ? json_integer(a->searched_length) : json_null());
    if (is_unknown)
        say(&a->out, "%s with queues of up to %u message%s.\n", start, a->searched_length,
            plural(a->searched_length));
}

void report_result_notes(answer *a) {
    const char *note = NULL;
    begin_notes(&a->out);
    for (uint32_t i = 0; ksync_result_note(a->out.call->result, i, &note) == KSYNC_OK; i++)
        report_note(&a->out, note);
}
