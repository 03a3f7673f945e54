#include "query/capacity/needs.h"

#include "query/capacity/jam.h"

enum {
    FIRST_EFFORT = 50000000, /* for one size, after which the others get a turn */
    EFFORT_GROWTH = 4,
    EACH_SIZE_UP_TO = 4, /* and doubling from there */
    LARGEST_TRIED = 1 << 29,
    LEAST_LOWERING_EFFORT = 3000000,
    LOWERING_EFFORT_FACTOR = 8, /* of the most that an attempt on all queues took */
    MOST_UNKNOWN = 3            /* attempts to lower queues, after which the rest are left */
};

static bool try_size(ks_query *query, ks_needs *needs, uint32_t size, uint64_t effort) {
    ks_attempt *last = &needs->last;
    ksync__promise(query, needs->queues.at, needs->queues.count, size);
    if (!ksync__attempt(query, needs->group, effort, last))
        return false;
    if (last->verdict && last->effort > needs->most_effort)
        needs->most_effort = last->effort;
    if (last->verdict == KSYNC_VERDICT_SAFE) {
        needs->enough = size;
        needs->engine = last->engine;
    }
    if (last->verdict != KSYNC_VERDICT_UNSAFE)
        return true;
    needs->at_least = size + 1;
    return !size || needs->enough != KSYNC_UNBOUNDED ||
           ksync__find_jam(query, &last->path, &needs->stuck);
}

/* A size that stays unknown is passed over, and tried again with more effort. */
bool ksync__find_needs(ks_query *query, ks_needs *needs) {
    uint64_t effort = FIRST_EFFORT;
    bool ok = true;
    for (uint32_t low = 0, unknown = 0; ok && needs->at_least < needs->enough &&
                                        needs->stuck == KSYNC_NONE && !query->budget.limit_met;) {
        if (low >= needs->enough || low > LARGEST_TRIED || unknown > 1) {
            if (!unknown || needs->last.reason == KSYNC_REASON_MEMORY_LIMIT ||
                needs->last.reason == KSYNC_REASON_QUEUE_LIMIT || query->budget.options->effort ||
                effort > INT64_MAX / EFFORT_GROWTH)
                break;
            effort *= EFFORT_GROWTH;
            low = needs->at_least;
            unknown = 0;
        }
        uint32_t size = needs->enough != KSYNC_UNBOUNDED ? low + (needs->enough - low) / 2
                        : low <= EACH_SIZE_UP_TO         ? low
                                                         : 2 * (low - 1);
        ok = try_size(query, needs, size, effort);
        low = needs->last.verdict == KSYNC_VERDICT_SAFE ? low : size + 1;
        unknown += !needs->last.verdict;
    }
    return ok;
}

typedef struct {
    ks_query *query;
    const ks_needs *needs;
    uint8_t *is_least;
    ks_attempt last;
    uint32_t unknown;
    bool ok;
} lowerer;

/* Lowers some queues from one size to another, and takes that back unless it is safe. */
static bool lower(lowerer *l, ks_span places, uint32_t from, uint32_t to) {
    const uint32_t *queues = l->needs->queues.at + places.first;
    uint64_t effort = LEAST_LOWERING_EFFORT + LOWERING_EFFORT_FACTOR * l->needs->most_effort;
    ksync__promise(l->query, queues, places.end - places.first, to);
    l->last.verdict = KSYNC_VERDICT_UNKNOWN;
    if (l->ok && !l->query->budget.limit_met && l->unknown < MOST_UNKNOWN)
        l->ok = ksync__attempt(l->query, l->needs->group, effort, &l->last);
    l->unknown += !l->last.verdict;
    if (l->last.verdict != KSYNC_VERDICT_SAFE)
        ksync__promise(l->query, queues, places.end - places.first, from);
    return l->last.verdict == KSYNC_VERDICT_SAFE;
}

/* For a queue that was just tried at 0. Most that need anything need all, so that is tried next. */
static void lower_one(lowerer *l, uint32_t place) {
    uint32_t high = l->needs->enough;
    bool fails = l->last.verdict == KSYNC_VERDICT_UNSAFE; /* just below `low` */
    for (uint32_t low = 1; low < high;) {
        uint32_t size = high == l->needs->enough ? high - 1 : low + (high - low) / 2;
        if (lower(l, (ks_span){place, place + 1}, high, size)) {
            high = size;
        } else {
            low = size + 1;
            fails = l->last.verdict == KSYNC_VERDICT_UNSAFE;
        }
    }
    l->is_least[l->needs->queues.at[place]] = fails;
}

/* Most queues need nothing, so runs of them are tried at once, and a run that fails is halved. */
bool ksync__lower_each(ks_query *query, const ks_needs *needs, uint8_t *is_least) {
    lowerer l = {query, needs, .ok = true};
    uint32_t count = needs->enough ? (uint32_t)needs->queues.count : 0;
    l.is_least = is_least;
    ksync__promise(query, needs->queues.at, needs->queues.count, needs->enough);
    for (uint32_t place = 0, run = (count + 1) / 2; l.ok && place < count;) {
        run = run < count - place ? run : count - place;
        if (lower(&l, (ks_span){place, place + run}, needs->enough, 0)) {
            place += run;
            run *= 2;
        } else if (run > 1) {
            run /= 2;
        } else {
            lower_one(&l, place++);
        }
    }
    KS_FREE(&l.last.path);
    return l.ok;
}
