/*
 * The automaton of prime exchanges. Its states are abstract P-graphs; those of one vertex accept.
 */
#include "automata/abstraction.h"
#include "automata/construction.h"
#include "automata/operations.h"

typedef struct {
    const ksync_automaton *source;
    bool labelled;
    ks_roster roster;
    ks_intern graphs;
    ks_table steps;     /* pairs of a graph and a letter */
    ks_indices results; /* the graph that each of them leads to */
    ks_bytes bytes;
    ks_pgraph graph, next;
} product;

static uint32_t number_graph(ks_budget *budget, product *p, const ks_pgraph *graph) {
    if (!ksync__pgraph_encode(budget, graph, &p->bytes))
        return KSYNC_NONE;
    return ksync__intern_add(budget, &p->graphs, KS_SLICE_OF_VECTOR(&p->bytes));
}

static uint32_t step(ks_budget *budget, product *p, uint32_t graph, uint32_t letter) {
    uint64_t key = ks_pair(graph, letter);
    uint32_t known = ksync__table_add(budget, &p->steps, &key);
    if (known != p->results.count)
        return known == KSYNC_NONE ? known : p->results.at[known];
    ksync__pgraph_decode(ks_intern_slice(&p->graphs, graph), &p->graph);
    ksync__pgraph_step(&p->graph, ksync__roster_letter(&p->roster, &p->source->alphabet, letter),
                       &p->next);
    uint32_t next = number_graph(budget, p, &p->next);
    return KS_PUSH(budget, &p->results, next) ? next : KSYNC_NONE;
}

static bool expand(ks_construction *c, void *data, ks_slice state) {
    product *p = data;
    const ksync_automaton *source = p->source;
    const uint32_t *pair = (const void *)state.at;
    ksync__pgraph_decode(ks_intern_slice(&p->graphs, pair[1]), &p->graph);
    c->accepting = p->graph.count == 1 && ks_has_flag(source, pair[0], KS_ACCEPTING);
    if (p->labelled)
        ksync__pgraph_write(&p->roster, &p->graph, &c->label);
    KS_EACH (t, ks_arcs_of(&source->graph, pair[0])) {
        uint32_t target[] = {source->graph.to.at[t],
                             step(c->budget, p, pair[1], source->letters.at[t])};
        if (target[1] == KSYNC_NONE ||
            !ksync__add_move(c, source->letters.at[t], target, sizeof target))
            return false;
    }
    return true;
}

bool ksync__keep_primes(ks_budget *budget, const ksync_automaton *source, bool labelled,
                        ksync_automaton *result) {
    product *p = ksync__allocate_zeroed(budget, sizeof *p);
    if (!p)
        return false;
    p->source = source;
    p->labelled = labelled;
    p->steps.width = 1;
    ks_construction c = {.budget = budget, .result = result};
    bool ok = (ksync__roster_add(&p->roster, &source->alphabet.names.processes) ||
               ks_give_up(budget, KSYNC_ERROR_TOO_LARGE)) &&
              ksync__add_letters(result, &source->alphabet, NULL) &&
              number_graph(budget, p, &p->graph) == 0;
    for (uint32_t pair[2] = {0, 0}; ok && pair[0] < ks_states(source); pair[0]++)
        ok = !ks_has_flag(source, pair[0], KS_INITIAL) || ksync__add_initial(&c, pair, sizeof pair);
    ok = ksync__construct(&c, ok, expand, p);
    ksync__intern_release(&p->graphs);
    ksync__table_release(&p->steps);
    KS_FREE(&p->results);
    KS_FREE(&p->bytes);
    ksync__deallocate(p);
    return ok;
}

static bool make(ks_budget *budget, const void *alphabet, ksync_automaton *result) {
    ksync_automaton all_words = {0};
    ks_words loops = {0};
    bool ok = ksync__add_letters(&all_words, alphabet, NULL);
    for (uint32_t letter = 0; ok && letter < all_words.alphabet.letters.count; letter++)
        ok = KS_PUSH(budget, &loops, ks_pair(letter, 0));
    ok = ok && ksync__add_state(budget, &all_words, KS_INITIAL | KS_ACCEPTING, &loops) &&
         ksync__keep_primes(budget, &all_words, true, result);
    KS_FREE(&loops);
    ksync__automaton_release(&all_words);
    return ok;
}

ksync_status ksync_automaton_prime(const ksync_exchange *alphabet, const ksync_options *options,
                                   ksync_automaton **automaton) {
    return ksync__make_automaton(options, make, alphabet, automaton);
}
