#include "network/likeness.h"

#include "support/worklist.h"

/* A state with many moves may be signed once for each, so past this much work all stay apart. */
enum {
    FREE_WORK = 1 << 22,
    WORK_PER_MOVE = 16
};

/* An item is a state or a label. It is stale once an item that it depends on has changed class. */
typedef struct {
    ks_budget *budget;
    const ks_network *network;
    uint32_t state_count;
    const ks_indices *columns;
    ks_indices *classes;
    ks_indices sizes;          /* by class */
    ks_indices next, previous; /* by item, then by class: a ring of each class and its items */
    ks_graph moves;
    ks_indices stale;
    ks_worklist next_stale;
    ks_words touched, next_touched; /* a label, and a receive of it whose target has a new class */
    ks_words signature;
    ks_intern signatures;
    ks_indices part_of;              /* by place in `stale`: its signature */
    ks_indices class_of, part_sizes; /* by signature */
    ks_indices heirs; /* by class: the signature that keeps its number, or KSYNC_NONE */
    size_t work;
} splitter;

static bool group_moves(ks_budget *budget, const ks_network *network, ks_graph *moves) {
    ks_arcs arcs = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < network->moves.count; i++) {
        const ks_net_move *move = &network->moves.at[i];
        ok = ks_add_arc(budget, &arcs, move->target, i) &&
             (move->label == KSYNC_NONE ||
              ks_add_arc(budget, &arcs, network->states.count + move->label, i));
    }
    ok = ok && ksync__graph_build(budget, moves,
                                  (uint32_t)(network->states.count + network->labels.count), &arcs);
    KS_FREE(&arcs);
    return ok;
}

/* Labels of one class agreed on all else, so only states with a touched receive are compared. */
static bool sign_touched(splitter *s, uint32_t label) {
    const ks_net_move *moves = s->network->moves.at;
    size_t low = ksync__word_lower_bound(s->touched.at, s->touched.count, ks_pair(label, 0));
    for (uint32_t done = 0; low < s->touched.count && ks_high(s->touched.at[low]) == label; low++) {
        uint32_t i = ks_low(s->touched.at[low]);
        ks_span own = s->network->states.at[moves[i].source].moves;
        if (i < done)
            continue;
        while (i > own.first && moves[i - 1].label == label &&
               moves[i - 1].action == KSYNC_ACTION_RECEIVE)
            i--;
        for (done = i; done < own.end && moves[done].label == label; done++)
            if (!KS_PUSH(s->budget, &s->signature,
                         ks_pair(moves[done].source, s->classes->at[moves[done].target])))
                return false;
    }
    ksync__words_make_set(&s->signature);
    return true;
}

static bool sign_state(splitter *s, uint32_t state) {
    KS_EACH (i, s->network->states.at[state].moves) {
        const ks_net_move *move = &s->network->moves.at[i];
        uint32_t event = move->label == KSYNC_NONE
                             ? KSYNC_NONE
                             : 2 * s->classes->at[s->state_count + move->label] +
                                   (move->action == KSYNC_ACTION_SEND);
        uint64_t word = ks_pair(event, s->classes->at[move->target]);
        if ((!s->signature.count || s->signature.at[s->signature.count - 1] != word) &&
            !KS_PUSH(s->budget, &s->signature, word))
            return false;
    }
    s->work += ks_span_size(s->network->states.at[state].moves);
    ksync__words_make_set(&s->signature);
    return true;
}

/* Numbers the signature, with `last` at its end. */
static uint32_t number(splitter *s, uint64_t last) {
    if (!KS_PUSH(s->budget, &s->signature, last))
        return KSYNC_NONE;
    ks_slice bytes = KS_SLICE_OF_VECTOR(&s->signature);
    s->work += s->signature.count;
    s->signature.count = 0;
    return ksync__intern_add(s->budget, &s->signatures, bytes);
}

static void join_class(splitter *s, uint32_t item, uint32_t class) {
    uint32_t head = s->moves.size + class;
    s->next.at[item] = s->next.at[head];
    s->previous.at[item] = head;
    s->previous.at[s->next.at[head]] = item;
    s->next.at[head] = item;
    s->classes->at[item] = class;
    s->sizes.at[class]++;
}

/* The item keeps the number of the class, until it joins another. */
static void leave_class(splitter *s, uint32_t item) {
    s->next.at[s->previous.at[item]] = s->next.at[item];
    s->previous.at[s->next.at[item]] = s->previous.at[item];
    s->sizes.at[s->classes->at[item]]--;
}

static void spread_change(splitter *s, uint32_t item) {
    KS_EACH (i, ks_arcs_of(&s->moves, item)) {
        const ks_net_move *move = &s->network->moves.at[s->moves.to.at[i]];
        ks_worklist_add(&s->next_stale, move->source);
        if (item < s->state_count && move->action == KSYNC_ACTION_RECEIVE) {
            ks_worklist_add(&s->next_stale, s->state_count + move->label);
            s->next_touched.at[s->next_touched.count++] = ks_pair(move->label, s->moves.to.at[i]);
        }
    }
    s->work += ks_out_degree(&s->moves, item);
}

static bool sign_stale(splitter *s) {
    ksync__intern_release(&s->signatures);
    s->part_of.count = 0;
    for (size_t i = 0; i < s->stale.count; i++) {
        uint32_t item = s->stale.at[i];
        leave_class(s, item);
        if (item < s->state_count ? !sign_state(s, item) : !sign_touched(s, item - s->state_count))
            return false;
        uint32_t part = number(s, s->classes->at[item]);
        if (part == KSYNC_NONE || !KS_PUSH(s->budget, &s->part_of, part) || !ks_tick(s->budget, i))
            return false;
    }
    return true;
}

/* The largest part of a class keeps its number, so that an item changes class only log n times. */
static bool find_heirs(splitter *s) {
    if (!KS_FILL(s->budget, &s->part_sizes, ks_intern_count(&s->signatures), 0))
        return false;
    for (size_t i = 0; i < s->stale.count; i++) {
        s->part_sizes.at[s->part_of.at[i]]++;
        s->heirs.at[s->classes->at[s->stale.at[i]]] = KSYNC_NONE;
    }
    for (size_t i = 0; i < s->stale.count; i++) {
        uint32_t class = s->classes->at[s->stale.at[i]];
        uint32_t *heir = &s->heirs.at[class];
        if (s->part_sizes.at[s->part_of.at[i]] >
            (*heir == KSYNC_NONE ? s->sizes.at[class] : s->part_sizes.at[*heir]))
            *heir = s->part_of.at[i];
    }
    return true;
}

/* Those of a class that were not stale make way for its heir. */
static void make_way(splitter *s, uint32_t class) {
    if (s->heirs.at[class] == KSYNC_NONE || !s->sizes.at[class])
        return;
    uint32_t other = (uint32_t)s->sizes.count++;
    while (s->sizes.at[class]) {
        uint32_t item = s->next.at[s->moves.size + class];
        leave_class(s, item);
        join_class(s, item, other);
        spread_change(s, item);
    }
}

/* A stale item sees a class that is new, so it differs from all in its class that are not stale. */
static bool split(splitter *s) {
    s->stale.count = s->next_stale.items.count;
    ks_copy(s->stale.at, s->next_stale.items.at, s->stale.count * sizeof *s->stale.at);
    ks_worklist_clear(&s->next_stale);
    ks_words spare = s->touched;
    s->touched = s->next_touched;
    s->next_touched = spare;
    s->next_touched.count = 0;
    ksync__words_make_set(&s->touched);
    if (!sign_stale(s) || !find_heirs(s) ||
        !KS_FILL(s->budget, &s->class_of, ks_intern_count(&s->signatures), KS_NONE_BYTE))
        return false;
    for (size_t i = 0; i < s->stale.count; i++)
        make_way(s, s->classes->at[s->stale.at[i]]);
    for (size_t i = 0; i < s->stale.count; i++) {
        uint32_t class = s->classes->at[s->stale.at[i]];
        uint32_t *next = &s->class_of.at[s->part_of.at[i]];
        if (*next == KSYNC_NONE)
            *next = s->heirs.at[class] == s->part_of.at[i] ? class : (uint32_t)s->sizes.count++;
        join_class(s, s->stale.at[i], *next);
        if (*next != class)
            spread_change(s, s->stale.at[i]);
    }
    return true;
}

static uint32_t first_class(splitter *s, const ks_graph *demands, uint32_t item,
                            bool states_apart) {
    const ks_network *network = s->network;
    if (item >= s->state_count)
        return KS_PUSH(s->budget, &s->signature, s->columns->at[item - s->state_count])
                   ? number(s, ks_pair(KSYNC_NONE, network->labels.at[item - s->state_count].queue))
                   : KSYNC_NONE;
    const ks_net_state *state = &network->states.at[item];
    if (states_apart)
        return number(s, item);
    KS_EACH (i, ks_arcs_of(demands, state->process))
        if (ks_meets(network, network->demands.at[demands->to.at[i]], item) &&
            !KS_PUSH(s->budget, &s->signature, i))
            return KSYNC_NONE;
    return number(s, ks_pair(state->process, ks_nature_of(state)));
}

static bool start(splitter *s, bool states_apart) {
    uint32_t count = s->moves.size;
    ks_arcs arcs = {0};
    ks_graph demands = {0};
    bool ok = KS_FILL(s->budget, s->classes, count, 0) && KS_FILL(s->budget, &s->sizes, count, 0) &&
              KS_FILL(s->budget, &s->heirs, count, 0) && KS_RESERVE(s->budget, &s->stale, count) &&
              ks_worklist_start(s->budget, &s->next_stale, count) &&
              KS_FILL(s->budget, &s->next, 2 * (size_t)count, 0) &&
              KS_FILL(s->budget, &s->previous, 2 * (size_t)count, 0) &&
              KS_RESERVE(s->budget, &s->touched, s->network->moves.count) &&
              KS_RESERVE(s->budget, &s->next_touched, s->network->moves.count);
    for (size_t i = 0; ok && i < s->network->demands.count; i++)
        ok = ks_add_arc(s->budget, &arcs, s->network->demands.at[i].process, i);
    ok =
        ok && ksync__graph_build(s->budget, &demands, (uint32_t)s->network->processes.count, &arcs);
    ksync__intern_release(&s->signatures);
    s->next_touched.count = 0;
    for (uint32_t head = count; ok && head < 2 * count; head++)
        s->next.at[head] = s->previous.at[head] = head;
    for (uint32_t item = 0; ok && item < count; item++) {
        uint32_t class = first_class(s, &demands, item, states_apart);
        if (!(ok = class != KSYNC_NONE && ks_tick(s->budget, item)))
            break;
        join_class(s, item, class);
        ks_worklist_add(&s->next_stale, item);
        if (item < s->state_count)
            spread_change(s, item);
    }
    s->sizes.count = ks_intern_count(&s->signatures);
    KS_FREE(&arcs);
    ksync__graph_release(&demands);
    return ok;
}

bool ksync__find_likeness(ks_budget *budget, const ks_network *network, const ks_indices *columns,
                          ks_likeness *likeness) {
    ks_budget scratch = ks_scope_of(budget);
    splitter s = {&scratch, network, (uint32_t)network->states.count, columns, &likeness->classes};
    bool ok = group_moves(budget, network, &s.moves) && start(&s, false);
    for (size_t round = 0; ok && s.next_stale.items.count &&
                           s.work < FREE_WORK + WORK_PER_MOVE * network->moves.count;
         round++)
        ok = split(&s) && ks_tick(budget, round);
    ok = ok && (!s.next_stale.items.count || (start(&s, true) && split(&s)));
    likeness->moves = s.moves;
    ksync__keep_block(likeness->classes.at);
    ksync__budget_end(&scratch);
    return ok;
}

void ksync__likeness_release(ks_likeness *likeness) {
    KS_FREE(&likeness->classes);
    ksync__graph_release(&likeness->moves);
}

bool ksync__sign_label(ks_budget *budget, const ks_network *network, const ks_likeness *likeness,
                       uint32_t label, ks_words *signature) {
    const uint32_t *first = likeness->moves.first.at + network->states.count + label;
    signature->count = 0;
    for (uint32_t i = first[0]; i < first[1]; i++) {
        const ks_net_move *move = &network->moves.at[likeness->moves.to.at[i]];
        if (move->action == KSYNC_ACTION_RECEIVE &&
            !KS_PUSH(budget, signature, ks_pair(move->source, likeness->classes.at[move->target])))
            return false;
    }
    ksync__words_make_set(signature);
    return true;
}
