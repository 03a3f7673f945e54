#include "semantics/pumping.h"

/* A place is a point between two steps; place i is before step i. */
typedef struct {
    ks_budget *budget;
    const ks_wiring *wiring;
    const ks_path *path;
    ks_table queues; /* those that the path uses */
    ks_graph events; /* from twice each of those to its sends, and from one more to its receives */
    ks_indices next_alike; /* by place: the next with the same states, or KSYNC_NONE */
    ks_indices reach;      /* by place: where the stretch from it that is to be tried ends */
} finder;

static bool group_events(finder *f) {
    ks_arcs arcs = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < f->path->count; i++) {
        ks_step step = f->path->at[i];
        if (step.kind != KS_STEP_MOVE || f->wiring->moves.at[step.move].label == KSYNC_NONE)
            continue;
        uint32_t queue =
            ksync__table_add(f->budget, &f->queues, &(uint64_t){ks_queue_of(f->wiring, step.move)});
        bool receives = ks_wired_transition(f->wiring, step.move)->action == KSYNC_ACTION_RECEIVE;
        ok = queue != KSYNC_NONE && ks_add_arc(f->budget, &arcs, 2 * queue + receives, i);
    }
    ok = ok && ksync__graph_build(f->budget, &f->events, 2 * f->queues.count, &arcs);
    KS_FREE(&arcs);
    return ok;
}

/* A pick leaves its process where it was: the send that follows is a move from there. */
static bool link_places(finder *f) {
    const ksync_system *system = f->wiring->system;
    ks_table movers = {.width = 1};
    ks_intern seen = {0};
    ks_indices states = {0};
    ks_indices last = {0};
    bool ok = KS_FILL(f->budget, &f->next_alike, f->path->count + 1, KS_NONE_BYTE);
    for (size_t i = 0; ok && i < f->path->count; i++) {
        uint32_t process = f->wiring->moves.at[f->path->at[i].move].process;
        uint32_t mover = ksync__table_add(f->budget, &movers, &(uint64_t){process});
        ok = mover != KSYNC_NONE &&
             (mover < states.count ||
              KS_PUSH(f->budget, &states, system->processes.at[process].initial));
    }
    for (uint32_t place = 0; ok && states.count && place <= f->path->count; place++) {
        uint32_t index = ksync__intern_add(f->budget, &seen, KS_SLICE_OF_VECTOR(&states));
        if (!(ok = index != KSYNC_NONE && (index < last.count || KS_PUSH(f->budget, &last, place))))
            break;
        if (last.at[index] != place)
            f->next_alike.at[last.at[index]] = place;
        last.at[index] = place;
        if (place < f->path->count && f->path->at[place].kind != KS_STEP_PICK) {
            uint32_t move = f->path->at[place].move;
            states.at[ksync__table_find(&movers, &(uint64_t){f->wiring->moves.at[move].process})] =
                ks_wired_transition(f->wiring, move)->target;
        }
    }
    ksync__table_release(&movers);
    ksync__intern_release(&seen);
    KS_FREE_INDICES(&states, &last);
    return ok;
}

/* Which of the events in a list fall within the steps. */
static ks_span events_within(const finder *f, uint32_t list, ks_span steps) {
    const uint32_t *all = f->events.to.at + f->events.first.at[list];
    uint32_t count = ks_out_degree(&f->events, list);
    return (ks_span){ksync__lower_bound(all, 0, count, steps.first),
                     ksync__lower_bound(all, 0, count, steps.end)};
}

static uint32_t label_sent(const finder *f, uint32_t queue, uint32_t number) {
    return f->wiring->moves
        .at[f->path->at[f->events.to.at[f->events.first.at[2 * (size_t)queue] + number]].move]
        .label;
}

/* The message that a queue gives at any time is the one that was sent with the same number. */
static bool can_repeat(const finder *f, uint32_t queue, ks_span sent, ks_span taken) {
    uint32_t s = sent.end - sent.first;
    uint32_t t = taken.end - taken.first;
    for (uint32_t i = taken.first; s >= t && t && i < sent.end + t; i++)
        if (label_sent(f, queue, i < sent.first ? i : sent.first + (i - sent.first) % s) !=
            label_sent(f, queue, taken.first + (i - taken.first) % t))
            return false;
    return s >= t;
}

static bool is_pump(const finder *f, ks_pump *pump) {
    pump->growing.count = 0;
    for (uint32_t queue = 0; queue < f->queues.count; queue++) {
        ks_span sent = events_within(f, 2 * queue, pump->steps);
        ks_span taken = events_within(f, 2 * queue + 1, pump->steps);
        if (!can_repeat(f, queue, sent, taken))
            return false;
        if (sent.end - sent.first > taken.end - taken.first)
            pump->growing.at[pump->growing.count++] = (uint32_t)*ks_table_key(&f->queues, queue);
    }
    ksync__indices_make_set(&pump->growing);
    return pump->growing.count > 0;
}

bool ksync__find_pump(ks_budget *budget, const ks_wiring *wiring, const ks_path *path,
                      ks_pump_test test, void *data, uint64_t *effort, ks_pump *pump) {
    finder f = {budget, wiring, path, .queues.width = 1};
    bool found = false;
    bool ok = group_events(&f) && link_places(&f) &&
              KS_RESERVE(budget, &pump->growing, f.queues.count) &&
              KS_APPEND(budget, &f.reach, f.next_alike.at, f.next_alike.count);
    for (bool goes_on = ok; goes_on && !found;) {
        goes_on = false;
        for (uint32_t place = 0; !found && *effort && place < f.reach.count; place++) {
            if (f.reach.at[place] == KSYNC_NONE)
                continue;
            pump->steps = (ks_span){place, f.reach.at[place]};
            uint64_t cost = f.queues.count + pump->steps.end - place;
            *effort -= cost < *effort ? cost : *effort;
            found = is_pump(&f, pump) && test(data, pump);
            f.reach.at[place] = f.next_alike.at[pump->steps.end];
            goes_on = true;
        }
    }
    if (!found)
        pump->steps = (ks_span){0};
    ksync__table_release(&f.queues);
    ksync__graph_release(&f.events);
    KS_FREE_INDICES(&f.next_alike, &f.reach);
    return ok;
}

void ksync__mark_pump(ks_path *path, ks_span steps) {
    for (uint32_t i = steps.first; i < steps.end; i++)
        path->at[i].marks = KSYNC_MARK_REPEATABLE;
}
