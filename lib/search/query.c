#include "search/query.h"

#include <stdlib.h>

#include "search/outlook.h"
#include "support/error.h"
#include "support/host.h"

bool ksync__query_arguments(bool given, ksync_result **result, ksync_error **error) {
    KS_GIVE(error, NULL);
    KS_GIVE(result, NULL);
    if (!given || !result)
        (void)ks_null_argument(error);
    return given && result;
}

/* A limit is an answer, not a failure. */
static ksync_status explain_stop(ksync_result *result, ksync_status cause) {
    if (cause == KSYNC_ERROR_TIME_LIMIT)
        result->reason = KSYNC_REASON_TIME_LIMIT;
    else if (cause == KSYNC_ERROR_MEMORY_LIMIT)
        result->reason = KSYNC_REASON_MEMORY_LIMIT;
    else if (cause == KSYNC_ERROR_CANCELLED)
        result->reason = KSYNC_REASON_CANCELLED;
    else
        return cause;
    return KSYNC_OK;
}

ksync_status ksync__run_query(const ksync_system *system, const ksync_options *options,
                              ks_query_body body, const void *argument, ksync_result **result,
                              ksync_error **error) {
    if (!ks_has_mailboxes(system))
        return ksync__require_queues(system, KSYNC_QUEUES_MAILBOXES, error);
    ksync_result *answer = calloc(1, sizeof *answer);
    ks_query *query = calloc(1, sizeof *query);
    ksync_status status = answer && query
                              ? ksync__partition_system(system, &query->partition, error)
                              : KSYNC_ERROR_NO_MEMORY;
    if (status == KSYNC_OK) {
        answer->lower_bound = 1;
        answer->bad_state = query->group_index = KSYNC_NONE;
        query->system = system;
        query->result = answer;

        ksync__budget_start(&query->budget, options);
        status =
            explain_stop(answer, ks_outcome(&query->budget, ksync__budget_poll(&query->budget) &&
                                                                body(query, argument)));
        answer->nodes = query->budget.nodes;
        answer->peak_memory = query->budget.peak_memory;
        answer->seconds = ksync__host_seconds() - query->budget.start;
    }
    if (query) {
        ksync__group_release(&query->budget, &query->group);
        ksync__partition_release(&query->partition);
    }
    free(query);
    if (status == KSYNC_OK)
        *result = answer;
    else
        ksync_result_free(answer);
    return ks_finish(error, status);
}

bool ksync__open_group(ks_query *query, uint32_t index) {
    if (query->group_index == index)
        return true;
    ksync__group_release(&query->budget, &query->group);
    bool ok = ksync__group_compile(&query->budget, query->system, &query->partition, index,
                                   &query->group);
    query->group_index = ok ? index : KSYNC_NONE;
    return ok;
}

/* This outranks a limit, since the result may be only half made. */
bool ksync__allocated(ks_query *query, bool allocated) {
    if (!allocated)
        query->budget.status = KSYNC_ERROR_NO_MEMORY;
    return allocated;
}

uint8_t *ksync__pin(ks_query *query, ks_goal *goal, uint32_t process) {
    goal->pinned |= ks_bit(process);
    return KS_FILL(&query->budget, &goal->finish[process],
                   query->group.machines[process].states.count, 0)
               ? goal->finish[process].at
               : NULL;
}

bool ksync__pursue(ks_query *query, ks_goal *goal, ks_script *script, bool *reached) {
    ks_findings findings = {0};
    bool ok = true;
    KS_EACH_BIT (p, goal->pinned)
        ok =
            ok && ksync__spread_finish(&query->budget, &query->group.machines[p], &goal->finish[p]);
    ok = ok && ksync__explore(&query->budget, &query->group, goal, &findings);
    *reached = findings.reached;
    if (ok && *reached && script)
        ok = ksync__allocated(query, ksync__script_add(script, &query->group, &findings.path));
    ksync__findings_release(&findings);
    return ok;
}

bool ksync__make_witness(ks_query *query, uint64_t repeats) {
    ksync_result *result = query->result;
    return ksync__allocated(query,
                            ksync_msc_new(&result->witness) == KSYNC_OK &&
                                ksync__script_chart(&result->script, repeats, result->witness));
}

bool ksync__check_coverage(ks_query *query) {
    ks_goal goal = {.kind = KS_GOAL_CYCLE, .known_size = KS_UNBOUNDED, .size_limit = KS_UNBOUNDED};
    bool cycle = false;
    for (uint32_t i = 0; !cycle && i < ks_group_count(query); i++)
        if (!ksync__open_group(query, i) || !ksync__pursue(query, &goal, NULL, &cycle))
            return false;
    if (cycle)
        query->result->reason = KSYNC_REASON_NOT_SYNCHRONOUS;
    return true;
}
