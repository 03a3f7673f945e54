#include "actors/local_steps.h"

#include "actors/responses.h"
#include "engines/reductions.h"

/* Each subset of them is a step, so a handler with more sends them one by one. */
enum {
    MOST_LOSSY_AT_ONCE = 12
};

typedef struct {
    ks_locals *locals;
    ks_behaviour *behaviour;
    uint32_t local, state, actor;
    const ks_party *party;
} maker;

static ks_deed deed_of(const maker *m, ksync_step_kind kind, uint32_t subject) {
    return (ks_deed){m->actor, kind, subject};
}

static bool commutes(const maker *m, const ks_actor_step *step) {
    const ks_behaviour *b = m->behaviour;
    KS_EACH (i, step->sent) {
        const ks_posted_letter *letter = ks_letter_at(b, m->locals->sent.at[i]);
        if (letter->is_duplicating || (b->post.has_mailboxes && !letter->is_unordered))
            return false;
    }
    return step->next != KSYNC_NONE &&
           (step->deed.kind != KSYNC_STEP_ACTION ||
            m->party->actions.at[step->deed.subject].timing != KSYNC_WHEN_IDLE);
}

static bool add(const maker *m, ks_actor_step step) {
    ks_locals *l = m->locals;
    step.sent.end = (uint32_t)l->sent.count;
    step.commutes = commutes(m, &step);
    if (l->steps.count == KS_MOST_STEPS)
        return ks_give_up(m->behaviour->budget, KSYNC_ERROR_MEMORY_LIMIT);
    return KS_PUSH(&m->locals->scope, &l->steps, step) &&
           ks_tick(m->behaviour->budget, l->steps.count);
}

/* Makes the draft the step's target. An actor stops once its sends are out. */
static bool aim(const maker *m, ks_actor_step *step, ks_fate fate) {
    ks_locals *l = m->locals;
    if (l->draft.mode == KS_STOPPING && !l->draft.outbox.count) {
        l->draft.mode = KS_STOPPED;
        fate = KS_ENDS;
    }
    step->changes_state = l->draft.phase != l->at.at[m->local].phase;
    step->sent.first = (uint32_t)l->sent.count;
    step->next = ksync__finish_local(l);
    return step->next != KSYNC_NONE &&
           ksync__change_number(&l->commons, m->actor, step->effect, fate, &step->change);
}

/* One step for each way to lose some of the posts. */
static bool add_sending(const maker *m, ks_actor_step step, ks_span posts, uint32_t lossy) {
    ks_locals *l = m->locals;
    for (; step.deed.lost < 1U << lossy; step.deed.lost++, step.is_sure = false) {
        uint32_t bit = 0;
        step.sent.first = (uint32_t)l->sent.count;
        KS_EACH (i, posts) {
            const ks_post *post = &m->behaviour->posts.at[i];
            if (!(post->is_lossy && step.deed.lost >> bit++ & 1) &&
                !KS_PUSH(&m->locals->scope, &l->sent, post->letter))
                return false;
        }
        if (!add(m, step))
            return false;
    }
    return true;
}

/* `taken` is the place of the letter that it consumes, or KSYNC_NONE. */
static bool add_effect(const maker *m, ks_actor_step step, uint32_t taken) {
    ks_locals *l = m->locals;
    ks_behaviour *b = m->behaviour;
    ks_effect effect = b->effects.at[step.effect];
    bool is_restart = step.deed.kind == KSYNC_STEP_RESTART;
    uint32_t lossy = 0;
    if (effect.failure != KSYNC_NONE) {
        step.next = step.change = KSYNC_NONE;
        step.sent.first = (uint32_t)l->sent.count;
        return add(m, step);
    }
    uint32_t letter = taken == KSYNC_NONE ? KSYNC_NONE : step.deed.subject;
    ksync__meet(b, step.effect, letter);
    if (!ksync__draft_local(l, m->local) ||
        (taken != KSYNC_NONE &&
         !ksync__take_out(&m->locals->scope, &b->post, &l->draft.inbox, taken)))
        return false;
    l->draft.phase = ksync__next_phase(&b->phases, l->draft.phase, letter, effect.state);
    l->draft.mode = is_restart ? KS_STARTING : effect.stops ? KS_STOPPING : KS_RUNNING;
    KS_EACH (i, effect.posts)
        lossy += b->posts.at[i].is_lossy;
    /* Nobody can tell that the sends go out with their step, but by a mailbox or a crash. */
    if (!b->post.has_mailboxes && !m->party->can_crash && lossy <= MOST_LOSSY_AT_ONCE)
        return aim(m, &step, KS_LIVES_ON) && add_sending(m, step, effect.posts, lossy);
    KS_EACH (i, effect.posts)
        if (!KS_PUSH(&m->locals->scope, &l->draft.outbox,
                     ks_item(b->posts.at[i].letter, b->posts.at[i].is_lossy)))
            return false;
    return aim(m, &step, is_restart ? KS_COMES_BACK : KS_LIVES_ON) && add(m, step);
}

static bool add_response(const maker *m, ks_response response, ks_deed deed, bool is_sure,
                         uint32_t taken) {
    bool needs_purpose = deed.kind == KSYNC_STEP_ACTION || deed.kind == KSYNC_STEP_DUPLICATE;
    KS_EACH (effect, response.effects) {
        deed.choice = effect - response.effects.first;
        if (!(needs_purpose && ks_does_nothing(&m->behaviour->effects.at[effect])) &&
            !add_effect(m, (ks_actor_step){.effect = effect, .is_sure = is_sure, .deed = deed},
                        taken))
            return false;
    }
    return true;
}

static bool add_call(const maker *m, ksync_cause cause, ks_deed deed, bool is_sure) {
    ks_response response;
    return ksync__respond(m->behaviour, (ks_stimulus){m->state, cause, deed.subject, KSYNC_NONE},
                          &response) &&
           add_response(m, response, deed, is_sure, KSYNC_NONE);
}

static bool add_send(const maker *m) {
    ks_locals *l = m->locals;
    ks_indices *outbox = &l->draft.outbox;
    if (!ksync__draft_local(l, m->local))
        return false;
    uint32_t item = outbox->at[0];
    ks_actor_step step = {.effect = KSYNC_NONE,
                          .is_sure = true,
                          .deed = deed_of(m, KSYNC_STEP_SEND, ks_letter_in(item))};
    memmove(outbox->at, outbox->at + 1, --outbox->count * sizeof item);
    if (!aim(m, &step, KS_LIVES_ON) || !KS_PUSH(&m->locals->scope, &l->sent, ks_letter_in(item)) ||
        !add(m, step))
        return false;
    step.deed.kind = KSYNC_STEP_LOSS;
    step.is_sure = false;
    step.sent.first = (uint32_t)l->sent.count;
    return item == ks_item(ks_letter_in(item), false) || add(m, step);
}

static bool add_drop(const maker *m, uint32_t letter, uint32_t place) {
    ks_behaviour *b = m->behaviour;
    ks_actor_step step = {.effect = KSYNC_NONE, .deed = deed_of(m, KSYNC_STEP_DROP, letter)};
    return ksync__draft_local(m->locals, m->local) &&
           ksync__take_out(&m->locals->scope, &b->post, &m->locals->draft.inbox, place) &&
           aim(m, &step, KS_LIVES_ON) && add(m, step);
}

static bool add_receive(const maker *m, ks_items inbox, uint32_t place, bool *is_stashed) {
    bool is_copy = ks_is_copy(inbox.at[place]);
    uint32_t letter = ks_letter_in(inbox.at[place]);
    ks_deed deed = deed_of(m, is_copy ? KSYNC_STEP_DUPLICATE : KSYNC_STEP_RECEIVE, letter);
    ks_response response;
    if (!ksync__respond(m->behaviour, ks_on_letter(m->behaviour, m->state, letter), &response))
        return false;
    *is_stashed = response.stashes;
    for (uint32_t i = 0; response.stashes && i < place; i++)
        deed.rank += inbox.at[i] == inbox.at[place];
    return add_response(m, response, deed, !is_copy, is_copy ? KSYNC_NONE : place);
}

static bool add_mail(const maker *m, bool is_down) {
    ks_items inbox = ksync__inbox_of(m->locals, m->local);
    bool is_stashed = false;
    for (uint32_t place = 0; place < inbox.count;
         place = ksync__next_offered(&m->behaviour->post, inbox, place, is_stashed))
        if (is_down
                ? !ks_is_copy(inbox.at[place]) && !add_drop(m, ks_letter_in(inbox.at[place]), place)
                : !add_receive(m, inbox, place, &is_stashed))
            return false;
    return true;
}

static bool add_actions(const maker *m, bool is_idle) {
    for (uint32_t i = 0; i < m->party->actions.count; i++) {
        ksync_timing timing = m->party->actions.at[i].timing;
        if ((timing == KSYNC_WHEN_IDLE) == is_idle &&
            !add_call(m, KSYNC_CAUSE_ACTION, deed_of(m, KSYNC_STEP_ACTION, i),
                      timing != KSYNC_MISHAP))
            return false;
    }
    return true;
}

static bool add_crash(const maker *m) {
    ks_locals *l = m->locals;
    ks_actor_step step = {.effect = KSYNC_NONE, .deed = deed_of(m, KSYNC_STEP_CRASH, KSYNC_NONE)};
    if (!ksync__draft_local(l, m->local))
        return false;
    l->draft.mode = KS_CRASHED;
    l->draft.outbox.count = 0;
    return aim(m, &step, KS_CRASHES) && add(m, step);
}

/* Whether neither another actor nor a property can tell when it is taken. */
static bool is_private(const maker *m, const ks_actor_step *step) {
    return step->commutes && step->change == KSYNC_NONE &&
           !(step->changes_state && m->behaviour->model->properties.count);
}

static ks_eagerness eagerness_of(const maker *m, ks_span steps) {
    const ks_locals *l = m->locals;
    bool does_nothing = true;
    if (!(l->reductions & KS_REDUCE_EAGER_STEPS) || !l->at.at[m->local].is_committed ||
        !ks_span_size(steps))
        return KS_NOT_EAGER;
    KS_EACH (i, steps) {
        const ks_actor_step *step = &l->steps.at[i];
        if (!is_private(m, step))
            return KS_NOT_EAGER;
        does_nothing &=
            step->effect != KSYNC_NONE && ks_does_nothing(&m->behaviour->effects.at[step->effect]);
    }
    return does_nothing ? KS_EAGER : KS_EAGER_UNLESS_IT_MAY_CRASH;
}

/* All but the crash. */
static bool add_own_steps(const maker *m, ks_local own) {
    if (own.mode == KS_STARTING)
        return add_call(m, KSYNC_CAUSE_START, deed_of(m, KSYNC_STEP_START, KSYNC_NONE), true);
    if (own.is_committed)
        return add_send(m);
    if (own.mode == KS_RUNNING)
        return add_mail(m, false) && add_actions(m, false);
    return own.mode == KS_STOPPED || !m->behaviour->model->restarts ||
           (add_call(m, KSYNC_CAUSE_RESTART, deed_of(m, KSYNC_STEP_RESTART, KSYNC_NONE), true) &&
            add_mail(m, true));
}

static maker maker_for(ks_locals *l, uint32_t local) {
    uint32_t actor = ks_actor_of(l, local);
    return (maker){l,     l->behaviour,
                   local, l->at.at[local].state,
                   actor, ks_party_at(l->behaviour->model, actor)};
}

bool ksync__learn_steps(ks_locals *locals, uint32_t local) {
    if (locals->behaviour->is_frozen)
        return false;
    maker m = maker_for(locals, local);
    ks_local own = locals->at.at[local];
    own.steps.first = (uint32_t)locals->steps.count;
    if (!add_own_steps(&m, own))
        return false;
    own.steps.end = (uint32_t)locals->steps.count;
    /* An actor that cannot start leaves its mail, as one that has stopped does. */
    if (own.mode == KS_STARTING && !ks_span_size(own.steps))
        locals->behaviour->states.at[own.state].is_near_stop = true;
    KS_EACH (i, own.steps)
        own.is_busy |=
            locals->steps.at[i].is_sure && locals->steps.at[i].deed.kind != KSYNC_STEP_ACTION;
    own.eagerness = (uint8_t)eagerness_of(&m, own.steps);
    own.can_crash = m.party->can_crash && own.mode != KS_STOPPED && own.mode != KS_CRASHED;
    if (own.can_crash && !add_crash(&m))
        return false;
    own.steps.end += own.can_crash;
    locals->at.at[local] = own;
    return true;
}

bool ksync__learn_idle_steps(ks_locals *locals, uint32_t local) {
    if (locals->behaviour->is_frozen)
        return false;
    maker m = maker_for(locals, local);
    uint32_t first = (uint32_t)locals->steps.count;
    if (locals->at.at[local].mode == KS_RUNNING && !add_actions(&m, true))
        return false;
    locals->at.at[local].idle_steps = (ks_span){first, (uint32_t)locals->steps.count};
    return true;
}
