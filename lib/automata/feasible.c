/*
 * The automata of feasible and of reachable exchanges, as the paper builds them: for every mid, the
 * product of the control automaton and the causal one. In the reachable automaton, wherever an
 * exchange can end, another can start. None of this shares code with the search, which it checks.
 */
#include "automata/buffers.h"
#include "automata/halves.h"
#include "automata/operations.h"

typedef struct {
    const ksync_system *system;
    const uint32_t *in, *fin; /* NULL for the reachable automaton */
    const ksync_buffer_state *from, *to;
} request;

/* A state is this struct's arrays, each cut to the number of processes. */
typedef struct {
    ks_buffer start[KS_MASK_BITS], buffers[KS_MASK_BITS];
    uint16_t sending[KS_MASK_BITS], mid[KS_MASK_BITS], receiving[KS_MASK_BITS];
} position;

typedef struct {
    const request *asked;
    ks_construction construction;
    ks_halves halves;
    uint32_t count;
    position at;
    ks_buffer goal[KS_MASK_BITS];
    uint16_t fin[KS_MASK_BITS];
    ks_intern started; /* the global states and buffer states that exchanges start from */
    ks_indices mids[KS_MASK_BITS];
    uint64_t packed[sizeof(position) / sizeof(uint64_t)];
} builder;

/* Copies between a position and its packed form, and gives the size of that. */
static size_t transfer(builder *b, position *at, bool pack) {
    void *parts[] = {at->start, at->buffers, at->sending, at->mid, at->receiving};
    char *packed = (char *)b->packed;
    for (size_t i = 0; i < KS_COUNT_OF(parts); i++) {
        size_t size = b->count * (i < 2 ? sizeof(ks_buffer) : sizeof(uint16_t));
        memcpy(pack ? packed : parts[i], pack ? parts[i] : packed, size);
        packed += size;
    }
    return (size_t)(packed - (char *)b->packed);
}

static bool list_mids(builder *b, uint32_t process, uint32_t state) {
    ks_budget *budget = b->halves.budget;
    const ks_reached *reached = ksync__after_sends(&b->halves, process, state);
    ks_indices *mids = &b->mids[process];
    mids->count = 0;
    return reached && (reached->parent.at[state] != KSYNC_NONE || KS_PUSH(budget, mids, state)) &&
           KS_APPEND(budget, mids, reached->order.at, reached->order.count);
}

/* Adds an initial state for each mid, unless exchanges have started from here before. */
static bool start_exchanges(builder *b, const uint16_t *in, const ks_buffer *buffers) {
    position at = {0};
    memcpy(at.sending, in, b->count * sizeof *in);
    memcpy(at.buffers, buffers, b->count * sizeof *buffers);
    for (uint32_t p = 0; p < b->count; p++)
        at.start[p].side[KSYNC_ACTION_RECEIVE] = buffers[p].side[KSYNC_ACTION_RECEIVE];
    uint32_t known = ks_intern_count(&b->started);
    uint32_t number = ksync__intern_add(
        b->halves.budget, &b->started, (ks_slice){(const char *)b->packed, transfer(b, &at, true)});
    if (number != known)
        return number != KSYNC_NONE;
    for (uint32_t p = 0; p < b->count; p++)
        if (!list_mids(b, p, in[p]))
            return false;
    size_t choice[KS_MASK_BITS] = {0};
    for (uint32_t carry = 0; carry < b->count;) {
        for (uint32_t p = 0; p < b->count; p++)
            at.mid[p] = at.receiving[p] = (uint16_t)b->mids[p].at[choice[p]];
        if (!ksync__add_initial(&b->construction, b->packed, transfer(b, &at, true)))
            return false;
        for (carry = 0; carry < b->count && ++choice[carry] == b->mids[carry].count; carry++)
            choice[carry] = 0;
    }
    return true;
}

static bool add_move(void *data, uint32_t number, ks_letter letter) {
    builder *b = data;
    position *at = &b->at;
    uint32_t sender = letter.label.sender;
    const ks_reached *ahead = ksync__after_sends(&b->halves, sender, at->sending[sender]);
    if (!ahead)
        return false;
    if (at->sending[sender] != at->mid[sender] && ahead->parent.at[at->mid[sender]] == KSYNC_NONE)
        return true;
    ks_buffer before[KS_MASK_BITS];
    memcpy(before, at->buffers, b->count * sizeof *before);
    ksync__buffers_step(b->count, at->start, at->buffers, letter);
    bool ok = !ksync__buffers_within(b->count, at->buffers, b->asked->to ? b->goal : NULL) ||
              ksync__add_move(&b->construction, number, b->packed, transfer(b, at, true));
    memcpy(at->buffers, before, b->count * sizeof *before);
    return ok;
}

static bool expand(ks_construction *c, void *data, ks_slice state) {
    builder *b = data;
    position *at = &b->at;
    memcpy(b->packed, state.at, state.size);
    (void)transfer(b, at, false);
    c->accepting = ksync__buffers_meet(b->count, at->buffers, b->asked->to ? b->goal : NULL);
    if (!ksync__check_arrival(&b->halves, at->sending, at->mid, &c->accepting))
        return false;
    bool ok = b->asked->fin ? ksync__check_arrival(&b->halves, at->receiving, b->fin, &c->accepting)
                            : !c->accepting || start_exchanges(b, at->receiving, at->buffers);
    return ok && ksync__each_letter(&b->halves, at->sending, at->receiving, add_move, b);
}

static bool make(ks_budget *budget, const void *argument, ksync_automaton *result) {
    const request *asked = argument;
    const ksync_system *system = asked->system;
    builder b = {.asked = asked,
                 .construction = {.budget = budget, .result = result},
                 .count = ks_process_count(system)};
    if (b.count > KS_MASK_BITS)
        return ks_give_up(budget, KSYNC_ERROR_TOO_LARGE);
    ks_roster in_system_order = {.count = b.count};
    for (uint32_t p = 0; p < b.count; p++) {
        in_system_order.names[p] = ks_name(&system->process_names, p);
        b.at.sending[p] = (uint16_t)(asked->in ? asked->in[p] : system->processes.at[p].initial);
        b.fin[p] = (uint16_t)(asked->fin ? asked->fin[p] : 0);
    }
    ksync__buffers_load(&in_system_order, asked->from, b.at.buffers);
    ksync__buffers_load(&in_system_order, asked->to, b.goal);
    ks_budget scratch = ks_scope_of(budget);
    bool ok = ksync__halves_start(&scratch, system, &b.halves, result) &&
              start_exchanges(&b, b.at.sending, b.at.buffers);
    ok = ksync__construct(&b.construction, ok, expand, &b);
    ksync__senders_release(&b.halves.senders);
    ksync__budget_end(&scratch);
    return ok;
}

static bool make_primes(ks_budget *budget, const void *argument, ksync_automaton *result) {
    ksync_automaton reachable = {0};
    ksync_automaton trim = {0};
    bool ok = make(budget, argument, &reachable) && ksync__trim(budget, &reachable, &trim);
    ksync__automaton_release(&reachable);
    ok = ok && ksync__keep_primes(budget, &trim, false, result);
    ksync__automaton_release(&trim);
    return ok;
}

static bool belongs_to(const ksync_buffer_state *state, const ksync_system *system) {
    for (uint32_t p = 0; state && p < ks_intern_count(&state->processes); p++)
        if (ksync__intern_find(&system->process_names, ks_intern_slice(&state->processes, p)) ==
            KSYNC_NONE)
            return false;
    return true;
}

ksync_status ksync_automaton_feasible(const ksync_system *system, const uint32_t *in,
                                      const uint32_t *fin, uint32_t process_count,
                                      const ksync_buffer_state *from, const ksync_buffer_state *to,
                                      const ksync_options *options, ksync_automaton **automaton) {
    KS_GIVE(automaton, NULL);
    KS_REQUIRE(system && automaton && ksync__is_global_state(system, in, process_count) &&
               ksync__is_global_state(system, fin, process_count) && belongs_to(from, system) &&
               belongs_to(to, system));
    return ksync__make_automaton(options, make, &(request){system, in, fin, from, to}, automaton);
}

ksync_status ksync_automaton_reachable(const ksync_system *system, const ksync_options *options,
                                       ksync_automaton **automaton) {
    return ksync__make_automaton(options, make, system ? &(request){system} : NULL, automaton);
}

ksync_status ksync_automaton_reachable_prime(const ksync_system *system,
                                             const ksync_options *options,
                                             ksync_automaton **automaton) {
    return ksync__make_automaton(options, make_primes, system ? &(request){system} : NULL,
                                 automaton);
}
