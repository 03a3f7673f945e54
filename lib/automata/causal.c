/* The automaton of causal exchanges. Its states are buffer states. */
#include "automata/buffers.h"
#include "automata/construction.h"

typedef struct {
    const ksync_exchange *alphabet;
    ks_roster roster;
    ks_buffer start[KS_MASK_BITS], goal[KS_MASK_BITS];
    bool has_goal;
} request;

static bool expand(ks_construction *c, void *data, ks_slice state) {
    const request *r = data;
    const ks_buffer *goal = r->has_goal ? r->goal : NULL;
    const ksync_exchange *alphabet = &c->result->alphabet;
    const ks_buffer *buffers = (const void *)state.at;
    c->accepting = ksync__buffers_meet(r->roster.count, buffers, goal);
    ksync__buffers_write(&r->roster, buffers, &c->label);
    for (uint32_t letter = 0; letter < alphabet->letters.count; letter++) {
        ks_buffer next[KS_MASK_BITS];
        memcpy(next, buffers, state.size);
        ksync__buffers_step(r->roster.count, r->start, next,
                            ksync__roster_letter(&r->roster, alphabet, letter));
        if (!ks_tick(c->budget, letter) || (ksync__buffers_within(r->roster.count, next, goal) &&
                                            !ksync__add_move(c, letter, next, state.size)))
            return false;
    }
    return true;
}

static bool make(ks_budget *budget, const void *argument, ksync_automaton *result) {
    request r = *(const request *)argument;
    ks_construction c = {.budget = budget, .result = result};
    return ksync__construct(&c,
                            ksync__add_letters(result, r.alphabet, NULL) &&
                                ksync__add_initial(&c, r.start, r.roster.count * sizeof *r.start),
                            expand, &r);
}

ksync_status ksync_automaton_causal(const ksync_exchange *alphabet, const ksync_buffer_state *from,
                                    const ksync_buffer_state *to, const ksync_options *options,
                                    ksync_automaton **automaton) {
    KS_GIVE(automaton, NULL);
    KS_REQUIRE(alphabet && automaton);
    request r = {.alphabet = alphabet, .has_goal = to != NULL};
    if (!ksync__roster_add(&r.roster, &alphabet->names.processes) ||
        (from && !ksync__roster_add(&r.roster, &from->processes)) ||
        (to && !ksync__roster_add(&r.roster, &to->processes)))
        return KSYNC_ERROR_TOO_LARGE;
    ksync__buffers_load(&r.roster, from, r.start);
    ksync__buffers_load(&r.roster, to, r.goal);
    return ksync__make_automaton(options, make, &r, automaton);
}
