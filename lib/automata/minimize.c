/*
 * Partition refinement for a partial deterministic automaton, in O(m log n), after Valmari and
 * Lehtinen. States and transitions are both partitioned, and each partition refines the other:
 *
 *     a class of transitions splits states by whether they are the source of one;
 *     a class of states splits transitions by whether they lead into it.
 *
 * A split makes the smaller part the new class, and only new classes have to be used again.
 */
#include "automata/construction.h"
#include "automata/operations.h"

typedef struct {
    uint32_t first, end, marked; /* a range of `items`, whose marked ones come first */
} class_range;

typedef struct {
    ks_indices items, place, class_of, touched;
    KS_VECTOR(class_range) classes;
} partition;

typedef struct {
    ks_budget *budget;
    ksync_automaton source;
    ks_graph incoming;
    ks_indices sources;
    partition states, transitions;
    size_t steps;
} refinement;

static bool start_partition(ks_budget *budget, partition *p, size_t size) {
    bool ok = KS_FILL(budget, &p->class_of, size, 0) && KS_RESERVE(budget, &p->touched, size) &&
              KS_PUSH(budget, &p->classes, (class_range){0, (uint32_t)size, 0});
    for (uint32_t i = 0; ok && i < size; i++)
        ok = KS_PUSH(budget, &p->items, i) && KS_PUSH(budget, &p->place, i);
    return ok;
}

/* An item must be marked at most once between two splits. */
static bool mark(refinement *r, partition *p, uint32_t item) {
    class_range *range = &p->classes.at[p->class_of.at[item]];
    if (!range->marked)
        p->touched.at[p->touched.count++] = p->class_of.at[item];
    uint32_t front = range->first + range->marked++;
    uint32_t displaced = p->items.at[front];
    p->place.at[displaced] = p->place.at[item];
    p->items.at[p->place.at[displaced]] = displaced;
    p->place.at[item] = front;
    p->items.at[front] = item;
    return ks_tick(r->budget, r->steps++);
}

static bool split(refinement *r, partition *p) {
    while (p->touched.count) {
        class_range *range = &p->classes.at[p->touched.at[--p->touched.count]];
        uint32_t middle = range->first + range->marked;
        class_range part = {range->first, range->end, 0};
        range->marked = 0;
        if (middle == range->end)
            continue;
        if (middle - range->first <= range->end - middle)
            part.end = range->first = middle;
        else
            part.first = range->end = middle;
        for (uint32_t i = part.first; i < part.end; i++)
            p->class_of.at[p->items.at[i]] = (uint32_t)p->classes.count;
        if (!KS_PUSH(r->budget, &p->classes, part))
            return false;
    }
    return true;
}

static bool split_by_acceptance_and_letter(refinement *r) {
    ks_graph by_letter = {0};
    bool ok = true;
    for (uint32_t state = 0; ok && state < ks_states(&r->source); state++)
        ok = !ks_has_flag(&r->source, state, KS_ACCEPTING) || mark(r, &r->states, state);

    ok = ok && split(r, &r->states) &&
         ksync__graph_group(r->budget, &by_letter, (uint32_t)r->source.alphabet.letters.count,
                            &r->source.letters);
    for (uint32_t letter = 0; ok && letter < by_letter.size; letter++) {
        for (uint32_t i = by_letter.first.at[letter]; ok && i < by_letter.first.at[letter + 1]; i++)
            ok = mark(r, &r->transitions, by_letter.to.at[i]);
        ok = ok && split(r, &r->transitions);
    }

    ksync__graph_release(&by_letter);
    return ok;
}

static bool split_transitions_by(refinement *r, class_range states) {
    for (uint32_t i = states.first; i < states.end; i++) {
        uint32_t state = r->states.items.at[i];
        KS_EACH (j, ks_arcs_of(&r->incoming, state))
            if (!mark(r, &r->transitions, r->incoming.to.at[j]))
                return false;
    }
    return split(r, &r->transitions);
}

static bool refine(refinement *r) {
    bool ok = true;
    for (size_t used_transitions = 0, used_states = 1;
         ok && used_transitions < r->transitions.classes.count; used_transitions++) {
        class_range transitions = r->transitions.classes.at[used_transitions];
        for (uint32_t i = transitions.first; ok && i < transitions.end; i++)
            ok = mark(r, &r->states, r->sources.at[r->transitions.items.at[i]]);
        ok = ok && split(r, &r->states);
        while (ok && used_states < r->states.classes.count)
            ok = split_transitions_by(r, r->states.classes.at[used_states++]);
    }
    return ok;
}

static bool expand_class(ks_construction *c, void *data, ks_slice class) {
    const refinement *r = data;
    const ksync_automaton *source = &r->source;
    const uint32_t *number = (const void *)class.at;
    uint32_t state = r->states.items.at[r->states.classes.at[*number].first];
    c->accepting = ks_has_flag(source, state, KS_ACCEPTING);
    KS_EACH (t, ks_arcs_of(&source->graph, state))
        if (!ksync__add_move(c, source->letters.at[t],
                             &r->states.class_of.at[source->graph.to.at[t]], sizeof *number))
            return false;
    return true;
}

static bool minimize(ks_budget *budget, const void *automaton, ksync_automaton *result) {
    ks_budget scratch = ks_scope_of(budget);
    refinement r = {.budget = &scratch};
    ks_construction c = {.budget = budget, .result = result};
    bool ok = ksync__determinize(budget, automaton, &r.source) &&
              ksync__add_letters(result, &r.source.alphabet, NULL);
    /* Only the empty language leaves a state that leads to no accepting one. */
    if (ok && (r.source.letters.count || ks_has_flag(&r.source, 0, KS_ACCEPTING)))
        ok = ksync__incoming(&scratch, &r.source, &r.incoming, &r.sources) &&
             start_partition(&scratch, &r.states, ks_states(&r.source)) &&
             start_partition(&scratch, &r.transitions, r.source.letters.count) &&
             split_by_acceptance_and_letter(&r) && refine(&r) &&
             ksync__add_initial(&c, r.states.class_of.at, sizeof(uint32_t));
    ok = ksync__construct(&c, ok, expand_class, &r);
    ksync__automaton_release(&r.source);
    ksync__budget_end(&scratch);
    return ok;
}

ksync_status ksync_automaton_minimize(const ksync_automaton *automaton,
                                      const ksync_options *options, ksync_automaton **result) {
    return ksync__make_automaton(options, minimize, automaton, result);
}
