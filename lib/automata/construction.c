#include "automata/construction.h"

bool ksync__add_initial(ks_construction *construction, const void *state, size_t size) {
    uint32_t number =
        ksync__intern_add(construction->budget, &construction->states, (ks_slice){state, size});
    return number != KSYNC_NONE && ks_tick(construction->budget, construction->initial.count) &&
           KS_PUSH(construction->budget, &construction->initial, number);
}

bool ksync__add_move(ks_construction *construction, uint32_t letter, const void *state,
                     size_t size) {
    uint32_t number =
        ksync__intern_add(construction->budget, &construction->states, (ks_slice){state, size});
    return number != KSYNC_NONE && ks_tick(construction->budget, construction->moves.count) &&
           KS_PUSH(construction->budget, &construction->moves, ks_pair(letter, number));
}

bool ksync__construct(ks_construction *construction, bool ready, ks_expander expand, void *data) {
    ks_budget *budget = construction->budget;
    ksync_automaton *result = construction->result;
    ks_text *label = &construction->label;
    bool ok = ready;
    for (uint32_t state = 0; ok && state < ks_intern_count(&construction->states); state++) {
        construction->accepting = false;
        ks_text_clear(label);
        if (budget)
            budget->nodes++;
        ok = expand(construction, data, ks_intern_slice(&construction->states, state)) &&
             !label->failed &&
             ksync__add_state(budget, result, construction->accepting ? KS_ACCEPTING : 0,
                              &construction->moves) &&
             (!label->bytes.count || ksync__label_last_state(budget, result, ks_text_slice(label)));
    }
    for (size_t i = 0; ok && i < construction->initial.count; i++)
        result->flags.at[construction->initial.at[i]] |= KS_INITIAL;
    ksync__intern_release(&construction->states);
    KS_FREE(&construction->initial);
    KS_FREE(&construction->moves);
    ksync__text_release(label);
    return ok;
}
