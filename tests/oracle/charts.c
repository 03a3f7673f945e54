#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "oracle/oracle.h"

enum {
    UNPLACED = -1
};

/* A factor that holds an event holds its partner, and all that is left before it on its process. */
static int close_factor(const plain_chart *chart, const int *factor_of, int seed, bool *inside) {
    memset(inside, 0, (size_t)chart->count * sizeof *inside);
    inside[seed] = true;
    int size = 1;
    for (int before = 0; before != size;) {
        before = size;
        bool later_inside[MAX_PROCESSES] = {0};
        for (int i = chart->count - 1; i >= 0; i--) {
            const plain_event *event = &chart->events[i];
            bool needed = later_inside[process_of(event)] ||
                          (event->partner != NO_EVENT && inside[event->partner]);
            if (factor_of[i] == UNPLACED && needed && !inside[i]) {
                inside[i] = true;
                size++;
            }
            later_inside[process_of(event)] |= inside[i];
        }
    }
    return size;
}

static int smallest_seed(const plain_chart *chart, const int *factor_of, bool *inside) {
    bool tried[MAX_PROCESSES] = {0};
    int best = NO_EVENT;
    int best_size = INT_MAX;
    for (int i = 0; i < chart->count && best_size > 2; i++) {
        if (factor_of[i] != UNPLACED || tried[process_of(&chart->events[i])])
            continue;
        tried[process_of(&chart->events[i])] = true;
        int size = close_factor(chart, factor_of, i, inside);
        if (size < best_size) {
            best = i;
            best_size = size;
        }
    }
    return best;
}

/* Cuts off the smallest possible first factor, again and again. No cutting has smaller pieces. */
int chart_degree(const plain_chart *chart, int *factor_of) {
    int *own = calloc((size_t)chart->count + 1, sizeof *own);
    bool *inside = calloc((size_t)chart->count + 1, sizeof *inside);
    if (!factor_of)
        factor_of = own;
    for (int i = 0; i < chart->count; i++)
        factor_of[i] = UNPLACED;
    int degree = 1;
    bool synchronous = true;
    for (int factor = 0, seed = 0; (seed = smallest_seed(chart, factor_of, inside)) != NO_EVENT;
         factor++) {
        (void)close_factor(chart, factor_of, seed, inside);
        bool has_received[MAX_PROCESSES] = {0};
        int sends = 0;
        for (int i = 0; i < chart->count; i++) {
            const plain_event *event = &chart->events[i];
            if (!inside[i])
                continue;
            factor_of[i] = factor;
            sends += event->action == SEND;
            synchronous &= event->action == RECEIVE || !has_received[event->sender];
            has_received[process_of(event)] |= event->action == RECEIVE;
        }
        if (sends > degree)
            degree = sends;
    }
    free(own);
    free(inside);
    return synchronous ? degree : NOT_SYNCHRONOUS;
}

static bool can_come_next(const plain_chart *chart, const int *order, int placed, uint64_t done,
                          int next) {
    const plain_event *event = &chart->events[next];
    for (int i = 0; i < next; i++)
        if (!(done >> i & 1) && process_of(&chart->events[i]) == process_of(event))
            return false;
    if (event->action == SEND)
        return true;
    for (int i = 0; i < placed; i++) {
        const plain_event *sent = &chart->events[order[i]];
        if (sent->action == SEND && sent->receiver == event->receiver &&
            (sent->partner == NO_EVENT || !(done >> sent->partner & 1)))
            return sent->partner == next;
    }
    return false;
}

bool chart_is_causal(const plain_chart *chart) {
    int order[64] = {NO_EVENT};
    uint64_t done = 0;
    for (int placed = 0; placed >= 0;) {
        if (placed == chart->count)
            return true;
        int next = order[placed] + 1;
        while (next < chart->count &&
               ((done >> next & 1) || !can_come_next(chart, order, placed, done, next)))
            next++;
        if (next < chart->count) {
            order[placed++] = next;
            order[placed] = NO_EVENT;
            done |= (uint64_t)1 << next;
        } else if (--placed >= 0) {
            done &= ~((uint64_t)1 << order[placed]);
        }
    }
    return false;
}

bool chart_ends_with(const plain_chart *chart, const plain_chart *suffix) {
    int *twin = calloc((size_t)suffix->count + 1, sizeof *twin);
    int skipped[MAX_PROCESSES] = {0};
    bool same = true;
    for (int i = suffix->count - 1; same && i >= 0; i--) {
        const plain_event *wanted = &suffix->events[i];
        int found = chart->count - 1 - skipped[process_of(wanted)];
        while (found >= 0 && process_of(&chart->events[found]) != process_of(wanted))
            found--;
        skipped[process_of(wanted)] = chart->count - found;
        twin[i] = found;
        same = found >= 0 &&
               memcmp(&chart->events[found], wanted, offsetof(plain_event, partner)) == 0;
    }
    for (int i = 0; same && i < suffix->count; i++) {
        int partner = suffix->events[i].partner;
        same = chart->events[twin[i]].partner == (partner == NO_EVENT ? NO_EVENT : twin[partner]);
    }
    free(twin);
    return same;
}
