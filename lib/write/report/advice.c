/* Why an answer is unknown, and what to try next. */
#include "write/report/reports.h"

const char *ksync__explain_reason(ksync_reason reason) {
    static const char *const sentences[] = {
        [KSYNC_REASON_TIME_LIMIT] = "the time limit was reached",
        [KSYNC_REASON_MEMORY_LIMIT] = "the memory limit was reached",
        [KSYNC_REASON_CANCELLED] = "the search was interrupted",
        [KSYNC_REASON_NOT_SYNCHRONOUS] =
            "the model is not synchronous, so the search does not cover every execution",
        [KSYNC_REASON_EFFORT_LIMIT] = "the fixed effort for that was used up",
        [KSYNC_REASON_NODE_LIMIT] = "the limit on nodes was reached",
        [KSYNC_REASON_QUEUE_LIMIT] = "a queue could grow past the limit on queue length"};
    bool is_listed = (uint32_t)reason < KS_COUNT_OF(sentences) && sentences[reason];
    return is_listed ? sentences[reason] : "a part of the model was not checked";
}

static const char *remedy_for(const ksync_result *result) {
    switch (result->reason) {
    case KSYNC_REASON_TIME_LIMIT:
        if (ks_is_of_actors(result))
            return "raise the time limit, or allow more threads";
        return "allow more time with --timeout SECONDS, where 0 is no limit, or add --threads 0";
    case KSYNC_REASON_MEMORY_LIMIT:
        return ks_is_of_actors(result) ? "raise the memory limit"
                                       : "allow more memory with --max-memory SIZE";
    case KSYNC_REASON_NODE_LIMIT:
        return ks_is_of_actors(result) ? "raise the limit on nodes"
                                       : "allow more nodes with --max-nodes N";
    case KSYNC_REASON_QUEUE_LIMIT:
        return ks_is_of_actors(result)
                   ? "raise the limit on queue length, or lift it"
                   : "allow longer queues with --max-queue N, or leave that out";
    case KSYNC_REASON_CANCELLED:
        return "let it run for longer";
    case KSYNC_REASON_NOT_CHECKED:
        return result->is_incomplete
                   ? "give the builder these queues and capacities, and unfold it again"
                   : "add --queues channels for a 'with' part, and write a guard out as states";
    default:
        if (result->query == KS_QUERY_MODEL)
            return "let it run for longer";
        return result->query == KS_QUERY_SAFETY
                   ? "run 'ksync verify --queues mailboxes', which goes on until its time limit"
                   : "add --queues pairs, which goes on until its time limit, and allows all that "
                     "mailboxes do";
    }
}

size_t ksync__advise_on(const ksync_result *result, const char *advice[KS_MOST_ADVICE]) {
    size_t count = 0;
    if (result->verdict != KSYNC_VERDICT_UNKNOWN)
        return 0;
    advice[count++] = remedy_for(result);
    if (result->reason == KSYNC_REASON_NOT_CHECKED)
        return count;
    if (result->query == KS_QUERY_DEGREE)
        advice[count++] = "ask about one bound with 'ksync check -k K', which ends on more models";
    if (result->query == KS_QUERY_VERIFY && !result->sizes.count)
        advice[count++] =
            "give the queues their real size with --capacity N, which makes the search finite";
    if (ks_is_of_actors(result) && ks_queues_grew(result))
        advice[count++] =
            "if a timer can send again at any moment, make it patient (when_idle), so "
            "that it fires only while nothing else can happen";
    if (ks_queues_grew(result) && result->query == KS_QUERY_MODEL && !result->survey.queue_limit)
        advice[count++] = ks_is_of_actors(result)
                              ? "set a limit on queue length, to look for faults within it"
                              : "look for faults within a queue length with --max-queue N";
    advice[count++] = "check a smaller instance, with fewer processes or kinds of message";
    return count;
}
