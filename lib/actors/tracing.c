#include "actors/tracing.h"

typedef struct {
    ks_walk *walk;
    const ks_behaviour *behaviour;
    ks_trace *trace;
    ks_indices next_posts; /* by actor: the first that its outbox holds */
    ks_indices copied;     /* sends of duplicating letters that were delivered */
} tracer;

static ks_traced_step blank(ksync_step_kind kind, uint32_t actor, uint32_t state) {
    return (ks_traced_step){kind,       actor,      state,      KSYNC_NONE,
                            KSYNC_NONE, KSYNC_NONE, KSYNC_NONE, KS_NOWHERE};
}

static uint32_t letter_sent_at(const tracer *t, uint32_t step) {
    return t->trace->steps.at[step].letter;
}

static bool add_send(tracer *t, ksync_step_kind kind, uint32_t letter, ks_place place) {
    const ks_locals *l = &t->walk->locals;
    const ks_posted_letter *sent = ks_letter_at(t->behaviour, letter);
    ks_trace *trace = t->trace;
    ks_traced_step step = blank(kind, sent->sender, ks_state_in(l, t->walk->node.at, sent->sender));
    step.letter = letter;
    step.place = place;
    if (kind == KSYNC_STEP_SEND) {
        step.vanishes = ks_mode_in(l, t->walk->node.at, sent->receiver) == KS_CRASHED &&
                        !t->behaviour->model->restarts;
        for (size_t i = 0; sent->is_duplicating && i < trace->waiting.count; i++)
            step.vanishes |= letter_sent_at(t, trace->waiting.at[i]) == letter;
        if (!step.vanishes && !KS_PUSH(NULL, &trace->waiting, (uint32_t)trace->steps.count))
            return false;
    }
    return KS_PUSH(NULL, &trace->steps, step);
}

static bool take_letter(tracer *t, ks_deed deed, ks_traced_step *step) {
    ks_indices *waiting = &t->trace->waiting;
    const ks_posted_letter *taken = ks_letter_at(t->behaviour, deed.subject);
    size_t place = 0;
    for (; letter_sent_at(t, waiting->at[place]) != deed.subject || deed.rank--; place++) {
        const ks_posted_letter *earlier =
            ks_letter_at(t->behaviour, letter_sent_at(t, waiting->at[place]));
        step->overtakes |= earlier->sender == taken->sender && earlier->receiver == taken->receiver;
    }
    step->send = waiting->at[place];
    memmove(waiting->at + place, waiting->at + place + 1,
            (--waiting->count - place) * sizeof *waiting->at);
    return !taken->is_duplicating || KS_PUSH(NULL, &t->copied, step->send);
}

static void drop_mail_to(tracer *t, uint32_t actor) {
    ks_indices *waiting = &t->trace->waiting;
    size_t kept = 0;
    for (size_t i = 0; i < waiting->count; i++)
        if (ks_letter_at(t->behaviour, letter_sent_at(t, waiting->at[i]))->receiver != actor)
            waiting->at[kept++] = waiting->at[i];
    waiting->count = kept;
}

static bool add_own_step(tracer *t, const ks_actor_step *taken) {
    const ks_behaviour *b = t->behaviour;
    ks_deed deed = taken->deed;
    ks_traced_step step =
        blank(deed.kind, deed.actor, ks_state_in(&t->walk->locals, t->walk->node.at, deed.actor));
    *(deed.kind == KSYNC_STEP_ACTION ? &step.action : &step.letter) = deed.subject;
    if (taken->effect != KSYNC_NONE) {
        step.effect = taken->effect;
        step.state = b->effects.at[taken->effect].state;
        step.place = b->effects.at[taken->effect].place;
        t->next_posts.at[deed.actor] = b->effects.at[taken->effect].posts.first;
    }
    for (size_t i = 0; deed.kind == KSYNC_STEP_DUPLICATE && i < t->copied.count; i++)
        step.send =
            letter_sent_at(t, t->copied.at[i]) == deed.subject ? t->copied.at[i] : step.send;
    if (deed.kind == KSYNC_STEP_CRASH && !b->model->restarts)
        drop_mail_to(t, deed.actor);
    return ((deed.kind != KSYNC_STEP_RECEIVE && deed.kind != KSYNC_STEP_DROP) ||
            take_letter(t, deed, &step)) &&
           KS_PUSH(NULL, &t->trace->steps, step);
}

static bool add_sends_of(tracer *t, const ks_actor_step *taken) {
    uint32_t lost = taken->deed.lost;
    if (taken->effect == KSYNC_NONE || ksync__outbox_of(&t->walk->locals, taken->next).count)
        return true;
    KS_EACH (i, t->behaviour->effects.at[taken->effect].posts) {
        ks_post post = t->behaviour->posts.at[i];
        if (!add_send(t, post.is_lossy && lost & 1 ? KSYNC_STEP_LOSS : KSYNC_STEP_SEND, post.letter,
                      post.place))
            return false;
        lost >>= post.is_lossy;
    }
    return true;
}

/* The walk has taken the step. */
static bool add_steps(tracer *t, const ks_actor_step *taken) {
    const ks_walk *w = t->walk;
    ks_deed deed = taken->deed;
    bool ok = deed.kind == KSYNC_STEP_SEND || deed.kind == KSYNC_STEP_LOSS
                  ? add_send(t, deed.kind, deed.subject,
                             t->behaviour->posts.at[t->next_posts.at[deed.actor]++].place)
                  : add_own_step(t, taken);
    if (ks_has_failed(w))
        return ok;
    ok = ok && add_sends_of(t, taken);
    KS_EACH (i, w->stride.notices)
        ok = ok && add_send(t, KSYNC_STEP_SEND, w->locals.commons.notices.at[i], KS_NOWHERE);
    return ok;
}

static bool add_ends(tracer *t) {
    const ks_walk *w = t->walk;
    ks_trace *trace = t->trace;
    for (uint32_t party = 0; party < ks_party_count(t->behaviour->model); party++)
        if (!KS_PUSH(NULL, &trace->ends,
                     (ks_party_end){ks_state_in(&w->locals, w->node.at, party),
                                    ks_mode_in(&w->locals, w->node.at, party)}))
            return false;
    if (ks_has_failed(w)) {
        const ks_traced_step *last = KS_END(&trace->steps) - 1;
        trace->ends.at[last->actor] = (ks_party_end){last->state, KS_RUNNING};
    }
    return true;
}

bool ksync__trace_walk(ks_walk *walk, size_t first_repeated, ks_trace *trace) {
    ks_budget *budget = walk->properties->behaviour->budget;
    tracer t = {walk, walk->properties->behaviour, trace};
    ks_deeds deeds = walk->deeds;
    walk->deeds = (ks_deeds){0};
    bool ok = ksync__walk_from_start(walk) && KS_FILL(budget, &t.next_posts, walk->node.count, 0);
    for (size_t i = 0; ok && i < deeds.count; i++) {
        uint32_t step = ksync__find_step(walk, deeds.at[i]);
        if (i == first_repeated)
            trace->loop.first = (uint32_t)trace->steps.count;
        ok = ksync__walk_on(walk, step) &&
             ks_got_memory(budget, add_steps(&t, ks_step_at(&walk->stepper, step)));
    }
    trace->loop.end = first_repeated < deeds.count ? (uint32_t)trace->steps.count : 0;
    KS_FREE(&deeds);
    KS_FREE(&t.next_posts);
    KS_FREE(&t.copied);
    return ok && ks_got_memory(budget, add_ends(&t));
}
