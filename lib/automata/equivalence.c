/* Runs both automata side by side, and looks for a word after which exactly one accepts. */
#include "automata/operations.h"

ksync_status ksync_automaton_equivalent(const ksync_automaton *first, const ksync_automaton *second,
                                        const ksync_options *options, ksync_bool *equivalent,
                                        ksync_exchange **difference) {
    KS_GIVE(difference, NULL);
    KS_REQUIRE(first && second && equivalent);
    ks_budget budget;
    ksync__budget_start(&budget, options);
    ksync_automaton left = {0};
    ksync_automaton right = {0};
    ksync_automaton both = {0};
    ksync_automaton either = {0};
    ksync_exchange *word = NULL;
    bool ok = ksync__trim(&budget, first, &left) && ksync__trim(&budget, second, &right) &&
              ksync__unite(&budget, &(ks_operands){&left, &right}, &both) &&
              ksync__subsets(&budget, &both, ks_states(&left), &either) &&
              ksync__shortest_word(&budget, &either, &word);
    ksync__automaton_release(&left);
    ksync__automaton_release(&right);
    ksync__automaton_release(&both);
    ksync__automaton_release(&either);
    if (ok)
        *equivalent = !word;
    if (difference)
        *difference = word;
    else
        ksync_exchange_free(word);
    return ks_outcome(&budget, ok);
}
