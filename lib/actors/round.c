#include "actors/round.h"

#include "engines/features.h"
#include "engines/reductions.h"

enum {
    EFFORT_PER_SUCCESSOR = 8,
    WORDS_PER_UNIT = 8
};

typedef struct {
    ks_actor_stepper stepper;
    ks_leads leads;
} worker;

static bool start_worker(void *started, void *data) {
    ks_round *round = data;
    return ksync__actor_stepper_start(&((worker *)started)->stepper, &round->locals,
                                      round->properties);
}

static bool add_successor(ks_actor_stepper *s, const uint32_t *node, uint32_t step,
                          ks_expansion *made) {
    size_t start = made->bytes.count;
    uint32_t label = step | (ks_step_at(s, step)->is_sure ? 0 : KS_DOUBTFUL);
    ks_stride stride;
    made->effort += EFFORT_PER_SUCCESSOR + s->actors / WORDS_PER_UNIT;
    if (!KS_RESERVE(made->budget, &made->bytes, start + ks_node_size(s)) ||
        !ksync__take_step(s, node, step, (uint32_t *)(void *)(made->bytes.at + start), &stride))
        return false;
    if (stride.failure != KSYNC_NONE)
        return ks_add_note(made, KS_NOTE_FAILURE, step);
    if (stride.is_cut)
        return ks_add_note(made, KS_NOTE_CUT, step);
    made->bytes.count += ks_node_size(s);
    if (s->locals->reductions & KS_REDUCE_LEAN_EDGES && ks_step_at(s, step)->commutes &&
        !s->is_eager && !stride.unblocks)
        label |= KS_MAY_SWAP;
    return ksync__add_successor(made, start, label);
}

/* Whether its successor is also reached by taking it before the `last` step. */
static bool is_repeated(const ks_locals *l, const ks_actor_step *step, const ks_actor_step *last) {
    if (step->deed.actor >= last->deed.actor || !step->commutes ||
        (step->change != KSYNC_NONE && last->change != KSYNC_NONE))
        return false;
    KS_EACH (i, last->sent)
        if (l->sent.at[i] == step->deed.subject)
            return false;
    return true;
}

static bool try_to_expand(worker *w, const uint32_t *node, ks_expansion *made) {
    ks_actor_stepper *s = &w->stepper;
    bool has_sure_step = false;
    w->leads.count = 0;
    if (!ksync__judge_node(s, node, &w->leads) ||
        (w->leads.count && !ks_add_note(made, KS_NOTE_LEAD, 0)) || !ksync__enable_steps(s, node))
        return false;
    bool is_lean = made->label & KS_MAY_SWAP && !s->is_eager;
    KS_EACH_ENABLED (step, s) {
        has_sure_step |= ks_step_at(s, step)->is_sure;
        made->effort++;
        if (is_lean &&
            is_repeated(s->locals, ks_step_at(s, step), ks_step_at(s, ks_step_in(made->label))))
            ks_report_fired(made->budget->options, KS_REDUCE_LEAN_EDGES);
        else if (!add_successor(s, node, step, made))
            return false;
    }
    return has_sure_step || ks_add_note(made, KS_NOTE_HALT, 0);
}

static bool expand(void *expanding, ks_slice node, ks_expansion *made) {
    size_t bytes = made->bytes.count;
    size_t successors = made->successors.count;
    size_t notes = made->notes.count;
    if (try_to_expand(expanding, (const uint32_t *)(const void *)node.at, made))
        return true;
    made->bytes.count = bytes;
    made->successors.count = successors;
    made->notes.count = notes;
    return ks_status_of(made->budget) == KSYNC_OK && ks_add_note(made, KS_NOTE_UNKNOWN, 0);
}

bool ksync__round_start(ks_round *round, ks_properties *properties, uint32_t reductions) {
    static const ks_space space = {sizeof(worker), start_worker, expand};
    ks_behaviour *b = properties->behaviour;
    round->properties = properties;
    round->is_in_order = !reductions;
    round->search = (ks_search){&round->locals.scope, &space, round, &b->effort,
                                reductions & KS_REDUCE_LEAN_EDGES ? KS_KEEPS_PATHS
                                : b->features & KS_WEAK_FAIRNESS  ? KS_KEEPS_LABELS
                                                                  : KS_KEEPS_EDGES};
    return ksync__locals_start(&round->locals, b, reductions) &&
           ksync__actor_stepper_start(&round->stepper, &round->locals, properties) &&
           ksync__search_start(&round->search) &&
           ksync__add_first_node(&round->search, KS_SLICE_OF_VECTOR(&round->locals.first_node));
}

void ksync__round_release(ks_round *round) {
    ksync__locals_release(&round->locals);
    *round = (ks_round){0};
}

bool ksync__round_advance(ks_round *round, ks_crew *crew, uint64_t last_effort) {
    ks_behaviour *b = round->properties->behaviour;
    ks_search *search = &round->search;
    ks_notes *notes = &search->notes;
    size_t kept = 0;
    notes->count = 0;
    b->is_frozen = ks_crew_size(crew) > 1;
    bool ok = ksync__search_on(search, crew, last_effort);
    b->is_frozen = false;
    for (size_t i = 0; ok && i < notes->count; i++) {
        ks_note note = notes->at[i];
        round->is_in_order &= note.kind != KS_NOTE_UNKNOWN;
        if (note.kind == KS_NOTE_UNKNOWN)
            ok = ksync__expand_again(search, note.node) && ks_tick(b->budget, i);
        else if (note.kind == KS_NOTE_CUT)
            ok = KS_PUSH(search->budget, &round->cut, note.node);
        else
            notes->at[kept++] = note;
    }
    notes->count = kept;
    return ok;
}

bool ksync__step_between(ks_round *round, uint32_t from, uint32_t to, uint32_t *step) {
    ks_actor_stepper *s = &round->stepper;
    ks_indices next = {0};
    ks_stride stride;
    bool ok = KS_FILL(round->search.budget, &next, s->actors + 1, 0) &&
              ksync__enable_steps(s, ks_node_at(round, from));
    *step = KSYNC_NONE;
    KS_EACH_ENABLED (tried, s) {
        if (!ok || *step != KSYNC_NONE || !ks_step_at(s, tried)->is_sure)
            continue;
        ok = ksync__take_step(s, ks_node_at(round, from), tried, next.at, &stride);
        if (ok && stride.failure == KSYNC_NONE &&
            memcmp(next.at, ks_node_at(round, to), ks_node_size(s)) == 0)
            *step = tried;
    }
    KS_FREE(&next);
    return ok;
}
