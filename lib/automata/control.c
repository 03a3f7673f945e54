/* The automaton of control states. It starts in (in, mid) and accepts in (mid, fin). */
#include "automata/halves.h"

typedef struct {
    const ksync_system *system;
    const uint32_t *in, *mid, *fin;
} request;

typedef struct {
    ks_construction construction;
    ks_halves halves;
    uint32_t count;
    KS_VECTOR(uint16_t) triple; /* in, mid and fin: the start and the goal overlap */
    KS_VECTOR(uint16_t) pair;
} builder;

static bool add_move(void *data, uint32_t number, ks_letter letter) {
    builder *b = data;
    (void)letter;
    return ksync__add_move(&b->construction, number, b->pair.at,
                           b->pair.count * sizeof *b->pair.at);
}

static void write_label(const builder *b, ks_text *label) {
    for (uint32_t i = 0; i < 2 * b->count; i++) {
        const char *before = i == 0 ? "(" : i == b->count ? ") (" : ",";
        ksync__text_format(
            label, "%s%s", before,
            ks_name(&b->halves.system->processes.at[i % b->count].states, b->pair.at[i]));
    }
    ksync__text_add_char(label, ')');
}

static bool expand(ks_construction *c, void *data, ks_slice state) {
    builder *b = data;
    uint16_t *sending = b->pair.at;
    uint16_t *receiving = sending + b->count;
    const uint16_t *mid = b->triple.at + b->count;
    memcpy(sending, state.at, state.size);
    write_label(b, &c->label);
    c->accepting = true;
    return ksync__check_arrival(&b->halves, sending, mid, &c->accepting) &&
           ksync__check_arrival(&b->halves, receiving, mid + b->count, &c->accepting) &&
           ksync__each_letter(&b->halves, sending, receiving, add_move, b);
}

static bool make(ks_budget *budget, const void *argument, ksync_automaton *result) {
    ks_budget scratch = ks_scope_of(budget);
    const request *r = argument;
    const uint32_t *parts[] = {r->in, r->mid, r->fin};
    builder b = {.construction = {.budget = budget, .result = result},
                 .count = ks_process_count(r->system)};
    bool ok = ksync__halves_start(&scratch, r->system, &b.halves, result) &&
              KS_FILL(&scratch, &b.pair, (size_t)2 * b.count, 0);
    for (size_t part = 0; part < KS_COUNT_OF(parts); part++)
        for (uint32_t p = 0; ok && p < b.count; p++)
            ok = KS_PUSH(&scratch, &b.triple, (uint16_t)parts[part][p]);
    ok = ksync__construct(
        &b.construction,
        ok && ksync__add_initial(&b.construction, b.triple.at, b.pair.count * sizeof *b.pair.at),
        expand, &b);
    ksync__senders_release(&b.halves.senders);
    ksync__budget_end(&scratch);
    return ok;
}

ksync_status ksync_automaton_control(const ksync_system *system, const uint32_t *in,
                                     const uint32_t *mid, const uint32_t *fin,
                                     uint32_t process_count, const ksync_options *options,
                                     ksync_automaton **automaton) {
    KS_GIVE(automaton, NULL);
    KS_REQUIRE(system && automaton && ksync__is_global_state(system, in, process_count) &&
               ksync__is_global_state(system, mid, process_count) &&
               ksync__is_global_state(system, fin, process_count));
    return ksync__make_automaton(options, make, &(request){system, in, mid, fin}, automaton);
}
