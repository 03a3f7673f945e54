/*
 * How large the queues must be. The system must first be safe on queues that never fill. Then each
 * group gets its least size, and each queue its own; last come the faults of one less, and the
 * peaks.
 */
#include "network/capacities.h"
#include "query/capacity/needs.h"
#include "query/capacity/peaks.h"
#include "query/following.h"
#include "query/run.h"
#include "query/verify.h"

/* The effort for further kinds once there is a fault: about 2 ms. */
enum {
    AFTER_FAULT = 200000
};

typedef struct {
    ks_query *query;
    KS_VECTOR(ks_needs) groups;
    ks_indices places; /* by queue: in the result, or KSYNC_NONE if nothing writes to it */
    ks_bytes is_least; /* by queue */
} sizer;

static bool list_queues(sizer *s) {
    ks_query *query = s->query;
    bool ok = ksync__count_sends(&query->budget, &query->wiring) &&
              KS_FILL(&query->budget, &s->is_least, query->wiring.queues.count, true);
    for (uint32_t i = 0; ok && i < query->wiring.queues.count; i++) {
        bool is_used = query->wiring.queues.at[i].writer != KSYNC_NONE;
        ok = KS_PUSH(&query->budget, &s->places,
                     is_used ? (uint32_t)query->result->sizes.count : KSYNC_NONE) &&
             (!is_used ||
              ksync__list_queue(
                  query, i, (ks_queue_size){0, KSYNC_NONE, true, false, KSYNC_NONE, KSYNC_NONE}));
    }
    return ok;
}

static void promise_all(sizer *s, uint32_t size) {
    for (size_t i = 0; i < s->query->wiring.queues.count; i++)
        s->query->wiring.queues.at[i].promised = size;
    ksync__review_capacities(&s->query->wiring);
}

/* A queue that can hold all that is ever sent on it has enough. */
static bool size_group(sizer *s, ks_needs *needs) {
    ks_indices *queues = &needs->queues;
    size_t used = 0;
    if (!ksync__queues_of_group(s->query, needs->group, queues))
        return false;
    for (size_t i = 0; i < queues->count; i++) {
        uint32_t most = s->query->wiring.queues.at[queues->at[i]].most_sent;
        needs->enough = most > needs->enough ? most : needs->enough;
        if (most)
            queues->at[used++] = queues->at[i];
    }
    queues->count = used;
    return ksync__find_needs(s->query, needs);
}

/* Less room allows no new executions, so what is known of following the protocol stays. */
static void forget_faults(ksync_result *result) {
    memset(result->kinds, 0, KS_FAULT_KINDS * sizeof *result->kinds);
    result->engine = KSYNC_ENGINE_NONE;
}

static bool show_jam(ks_query *query, ks_needs *needs) {
    ks_question group = {KS_ASK_FAULTS, &query->wiring, &query->groups, needs->group};
    ks_subject subject = {KSYNC_FAULT_STUCK_PROCESS, needs->stuck};
    bool ok = ksync__show(query, &group, &needs->last.path, subject) &&
              ksync__add_fault(query, subject, false);
    forget_faults(query->result);
    query->result->kinds[subject.kind] = (ks_kind_outcome){KSYNC_VERDICT_YES, needs->last.engine};
    query->result->engine = needs->last.engine;
    query->result->verdict = ok ? KSYNC_VERDICT_INFINITE : KSYNC_VERDICT_UNKNOWN;
    return ok;
}

static bool lower_all(sizer *s) {
    ks_query *query = s->query;
    bool ok = true;
    for (size_t i = 0; ok && i < s->groups.count; i++)
        ok = ksync__lower_each(query, &s->groups.at[i], s->is_least.at);
    for (size_t i = 0; ok && i < s->places.count; i++) {
        if (s->places.at[i] == KSYNC_NONE)
            continue;
        ks_queue_size *size = &query->result->sizes.at[s->places.at[i]];
        size->size = query->wiring.queues.at[i].promised;
        size->is_least = s->is_least.at[i];
    }
    return ok;
}

/* The search for the faults of one less sets a verdict and a reason of its own. */
static bool show_one_less(sizer *s) {
    ksync_result *result = s->query->result;
    ksync_verdict verdict = result->verdict;
    ksync_reason reason = result->reason;
    ksync_engine engine = result->engine;
    if (!result->needs_at_least || s->query->budget.limit_met)
        return true;
    forget_faults(result);
    promise_all(s, result->needs_at_least - 1);
    bool ok = ksync__look_for_faults(s->query, AFTER_FAULT);
    result->verdict = verdict;
    result->reason = reason;
    result->engine = engine;
    return ok;
}

static bool find_needs(sizer *s) {
    ks_query *query = s->query;
    ksync_result *result = query->result;
    result->verdict = KSYNC_VERDICT_UNKNOWN;
    for (uint32_t group = 0; group < query->groups.members.size; group++) {
        if (!KS_PUSH(&query->budget, &s->groups, (ks_needs){group, .stuck = KSYNC_NONE}))
            return false;
        ks_needs *needs = &s->groups.at[group];
        bool ok = size_group(s, needs);
        result->needs_at_least =
            needs->at_least > result->needs_at_least ? needs->at_least : result->needs_at_least;
        if (!ok || needs->stuck != KSYNC_NONE) {
            result->reason = KSYNC_REASON_NONE;
            return ok && show_jam(query, needs);
        }
        if (needs->at_least < needs->enough)
            result->reason = query->budget.limit_met ? query->budget.limit_met
                             : needs->last.reason    ? needs->last.reason
                                                     : KSYNC_REASON_EFFORT_LIMIT;
        result->engine = needs->engine > result->engine ? needs->engine : result->engine;
    }
    result->verdict = result->reason ? KSYNC_VERDICT_UNKNOWN : KSYNC_VERDICT_FINITE;
    result->engine = result->reason ? KSYNC_ENGINE_NONE : result->engine;
    return show_one_less(s) && (result->reason || lower_all(s));
}

static bool find_capacity(ks_query *query, const void *unused) {
    (void)unused;
    sizer s = {query};
    ksync_result *result = query->result;
    bool ok = list_queues(&s) && (!result->checks_protocol || ksync__check_protocols(query));
    result->verdict = result->faults.count ? KSYNC_VERDICT_UNSAFE : KSYNC_VERDICT_UNKNOWN;
    ok = ok && ksync__look_for_faults(query, AFTER_FAULT) &&
         (result->verdict != KSYNC_VERDICT_SAFE || find_needs(&s));
    if (result->verdict == KSYNC_VERDICT_SAFE)
        result->verdict = KSYNC_VERDICT_UNKNOWN;
    promise_all(&s, KSYNC_UNBOUNDED);
    ok = ok && (query->budget.limit_met || ksync__find_peaks(query, s.places.at));
    for (size_t i = 0; i < s.groups.count; i++)
        KS_FREE(&s.groups.at[i].last.path);
    return ok;
}

ksync_status ksync_find_capacity(const ksync_system *system, const ksync_options *options,
                                 ksync_result **result, ksync_error **error) {
    KS_REQUIRE(ks_query_arguments(system, result, error));
    return ksync__run_query(system, options, KS_QUERY_CAPACITY, find_capacity, NULL, result, error);
}
