#include "actors/locals.h"

#include "engines/reductions.h"

/* The words of a key. The outbox follows, and then the inbox. */
enum {
    PHASE,
    MODE,
    OUTBOX_LENGTH,
    HEADER
};

enum {
    EFFORT_PER_LOCAL = 20
};

bool ksync__locals_start(ks_locals *locals, ks_behaviour *behaviour, uint32_t reductions) {
    locals->behaviour = locals->spent.behaviour = behaviour;
    locals->scope = ks_scope_of(behaviour->budget);
    locals->commons.budget = locals->spent.budget = &locals->scope;
    locals->reductions = reductions;
    locals->spent.allows_answers = reductions & KS_REDUCE_SPENT_REQUESTS;
    bool ok = ksync__commons_start(&locals->commons, behaviour);
    for (uint32_t actor = 0; ok && actor < ks_actor_count(behaviour->model); actor++) {
        locals->draft.phase = ksync__first_phase(&behaviour->phases, actor);
        locals->draft.mode = KS_STARTING;
        uint32_t local = ksync__finish_local(locals);
        ok = local != KSYNC_NONE && KS_PUSH(&locals->scope, &locals->first_node, local);
    }
    return ok && KS_PUSH(&locals->scope, &locals->first_node, 0);
}

void ksync__locals_release(ks_locals *locals) {
    ksync__budget_end(&locals->scope);
    *locals = (ks_locals){0};
}

ks_items ksync__outbox_of(const ks_locals *locals, uint32_t local) {
    const uint32_t *words = ks_interned_indices(&locals->keys, local).at;
    return (ks_items){words + HEADER, words[OUTBOX_LENGTH]};
}

ks_items ksync__inbox_of(const ks_locals *locals, uint32_t local) {
    ks_items outbox = ksync__outbox_of(locals, local);
    return (ks_items){outbox.at + outbox.count,
                      (uint32_t)ks_interned_indices(&locals->keys, local).count - HEADER -
                          outbox.count};
}

bool ksync__draft_local(ks_locals *locals, uint32_t local) {
    ks_budget *budget = &locals->scope;
    ks_local_draft *draft = &locals->draft;
    ks_items outbox = ksync__outbox_of(locals, local);
    ks_items inbox = ksync__inbox_of(locals, local);
    draft->phase = locals->at.at[local].phase;
    draft->mode = locals->at.at[local].mode;
    draft->outbox.count = draft->inbox.count = 0;
    return KS_APPEND(budget, &draft->outbox, outbox.at, outbox.count) &&
           KS_APPEND(budget, &draft->inbox, inbox.at, inbox.count);
}

/* Takes the spent letters out of the draft, and lists the passive ones. */
static bool drop_spent(ks_locals *l, bool is_excused) {
    ks_behaviour *b = l->behaviour;
    ks_indices *inbox = &l->draft.inbox;
    size_t kept = 0;
    for (size_t i = 0; i < inbox->count; i++) {
        uint32_t letter = ks_letter_in(inbox->at[i]);
        ks_relevance relevance = is_excused ? KS_SPENT : KS_LIVE;
        ks_passive_letter passive = {letter, ks_letter_at(b, letter)->sender,
                                     .without = KSYNC_NONE};
        if ((l->draft.mode != KS_STOPPED && !ksync__relevance_of(&l->spent, l->draft.phase, letter,
                                                                 &relevance, &passive.pairing)) ||
            (relevance == KS_PASSIVE && !KS_PUSH(&l->scope, &l->passive, passive)))
            return false;
        if (relevance != KS_SPENT)
            inbox->at[kept++] = inbox->at[i];
    }
    if (kept < inbox->count)
        ks_report_fired(b->budget->options, KS_REDUCE_SPENT_MESSAGES);
    inbox->count = kept;
    return true;
}

static uint32_t number_of_draft(ks_locals *l) {
    ks_budget *budget = &l->scope;
    const ks_local_draft *draft = &l->draft;
    uint32_t header[HEADER] = {draft->phase, draft->mode, (uint32_t)draft->outbox.count};
    l->key.count = 0;
    bool ok = KS_APPEND(budget, &l->key, header, HEADER) &&
              KS_APPEND(budget, &l->key, draft->outbox.at, draft->outbox.count) &&
              KS_APPEND(budget, &l->key, draft->inbox.at, draft->inbox.count) &&
              KS_RESERVE(budget, &l->at, l->at.count + 1);
    l->behaviour->effort += EFFORT_PER_LOCAL + l->key.count;
    return ok ? ksync__intern_add(budget, &l->keys, KS_SLICE_OF_VECTOR(&l->key)) : KSYNC_NONE;
}

uint32_t ksync__finish_local(ks_locals *locals) {
    const ks_behaviour *b = locals->behaviour;
    ks_local_draft *draft = &locals->draft;
    if (draft->phase == KSYNC_NONE)
        return KSYNC_NONE;
    uint32_t state = b->phases.at.at[draft->phase].state;
    bool is_excused = b->is_excused.at[b->states.at[state].party];
    uint32_t first_passive = (uint32_t)locals->passive.count;
    if (draft->mode == KS_CRASHED && !b->model->restarts)
        draft->inbox.count = 0;
    if (locals->reductions & KS_REDUCE_SPENT_MESSAGES && !drop_spent(locals, is_excused))
        return KSYNC_NONE;
    uint32_t local = number_of_draft(locals);
    if (local != locals->at.count) {
        locals->passive.count = first_passive;
        return local;
    }
    uint32_t longest = ksync__longest_queue(&b->post, ksync__inbox_of(locals, local));
    locals->at.at[locals->at.count++] =
        (ks_local){state,
                   draft->phase,
                   .steps.first = KSYNC_NONE,
                   .idle_steps.first = KSYNC_NONE,
                   .passive = {first_passive, (uint32_t)locals->passive.count},
                   .longest_queue = longest,
                   .mode = (uint8_t)draft->mode,
                   .is_committed = draft->mode == KS_STARTING || draft->outbox.count,
                   .leaves_mail = draft->mode == KS_STOPPED && longest && !is_excused};
    if (longest > locals->at.at[locals->fullest].longest_queue)
        locals->fullest = local;
    return local;
}

uint32_t ksync__learn_delivery(ks_locals *locals, uint32_t local, uint32_t letter) {
    ks_behaviour *b = locals->behaviour;
    if (b->is_frozen || !ksync__draft_local(locals, local) ||
        !ksync__put_in(&locals->scope, &b->post, &locals->draft.inbox, ks_item(letter, false)))
        return KSYNC_NONE;
    return ksync__map_put(&locals->scope, &locals->deliveries, ks_pair(local, letter),
                          ksync__finish_local(locals));
}

uint32_t ksync__learn_dropping(ks_locals *locals, uint32_t local, uint32_t passive) {
    ks_indices *inbox = &locals->draft.inbox;
    size_t kept = 0;
    if (locals->behaviour->is_frozen || !ksync__draft_local(locals, local))
        return KSYNC_NONE;
    for (size_t i = 0; i < inbox->count; i++)
        if (ks_letter_in(inbox->at[i]) != locals->passive.at[passive].letter)
            inbox->at[kept++] = inbox->at[i];
    inbox->count = kept;
    ks_report_fired(locals->behaviour->budget->options, KS_REDUCE_SPENT_REQUESTS);
    uint32_t without = ksync__finish_local(locals);
    locals->passive.at[passive].without = without;
    return without;
}
