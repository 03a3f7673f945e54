/* Runs both automata side by side, and looks for a word after which exactly one accepts. */
#include "automata/operations.h"

ksync_status ksync_automaton_equivalent(const ksync_automaton *first, const ksync_automaton *second,
                                        const ksync_options *options, ksync_bool *equivalent,
                                        ksync_exchange **difference) {
    KS_GIVE(difference, NULL);
    KS_REQUIRE(first && second && equivalent);
    ks_budget budget;
    ksync__budget_start(&budget, options);
    enum {
        FIRST,
        SECOND,
        BOTH,
        DIFFERENCE,
        STAGES
    };
    ksync_automaton stage[STAGES] = {0};
    ksync_exchange *word = NULL;
    bool ok = ksync__trim(&budget, first, &stage[FIRST]) &&
              ksync__trim(&budget, second, &stage[SECOND]) &&
              ksync__unite(&budget, &(ks_operands){&stage[FIRST], &stage[SECOND]}, &stage[BOTH]) &&
              ksync__subsets(&budget, &stage[BOTH], ks_states(&stage[FIRST]), &stage[DIFFERENCE]) &&
              ksync__shortest_word(&budget, &stage[DIFFERENCE], &word);
    for (size_t i = 0; i < STAGES; i++)
        ksync__automaton_release(&budget, &stage[i]);
    if (ok)
        *equivalent = !word;
    if (difference)
        *difference = word;
    else
        ksync_exchange_free(word);
    return ks_outcome(&budget, ok);
}
