/* The product construction. The result has the first operand's alphabet. */
#include "automata/construction.h"
#include "automata/operations.h"

typedef struct {
    ks_operands of;
    ks_indices letters; /* the second operand's number for each letter of the first */
} product;

static bool expand(ks_construction *c, void *data, ks_slice state) {
    const product *p = data;
    const ksync_automaton *first = p->of.first;
    const ksync_automaton *second = p->of.second;
    const uint32_t *pair = (const void *)state.at;
    c->accepting =
        ks_has_flag(first, pair[0], KS_ACCEPTING) && ks_has_flag(second, pair[1], KS_ACCEPTING);
    KS_EACH (t, ks_arcs_of(&first->graph, pair[0])) {
        uint32_t letter = p->letters.at[first->letters.at[t]];
        for (uint32_t u = ksync__first_transition(second, pair[1], letter);
             u < second->graph.first.at[pair[1] + 1] && second->letters.at[u] == letter; u++) {
            uint32_t target[] = {first->graph.to.at[t], second->graph.to.at[u]};
            if (!ksync__add_move(c, first->letters.at[t], target, sizeof target))
                return false;
        }
    }
    return true;
}

static bool intersect(ks_budget *budget, const void *operands, ksync_automaton *result) {
    product p = {.of = *(const ks_operands *)operands};
    ks_construction c = {.budget = budget, .result = result};
    ks_indices starts[2] = {0};
    const ksync_exchange *alphabet = &p.of.first->alphabet;
    bool ok = ksync__add_letters(result, alphabet, NULL) &&
              ksync__states_with(budget, p.of.first, KS_INITIAL, &starts[0]) &&
              ksync__states_with(budget, p.of.second, KS_INITIAL, &starts[1]);
    for (size_t i = 0; ok && i < alphabet->letters.count; i++)
        ok = KS_PUSH(budget, &p.letters, ksync__find_letter(p.of.second, alphabet, i));
    for (size_t i = 0; ok && i < starts[0].count * starts[1].count; i++) {
        uint32_t pair[] = {starts[0].at[i / starts[1].count], starts[1].at[i % starts[1].count]};
        ok = ksync__add_initial(&c, pair, sizeof pair);
    }
    ok = ksync__construct(&c, ok, expand, &p);
    KS_FREE_INDICES(&starts[0], &starts[1], &p.letters);
    return ok;
}

ksync_status ksync_automaton_intersection(const ksync_automaton *first,
                                          const ksync_automaton *second,
                                          const ksync_options *options, ksync_automaton **result) {
    ks_operands both = {first, second};
    return ksync__make_automaton(options, intersect, first && second ? &both : NULL, result);
}
