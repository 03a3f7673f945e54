#include <stdlib.h>
#include <string.h>

#include "oracle/models/model.h"

enum {
    SEND_METHOD,
    START_METHOD,
    FIRST_ACTION_METHOD
};

void *with_room(void *items, int count, int *capacity, size_t size) {
    if (count < *capacity)
        return items;
    *capacity = 2 * count + 16;
    void *grown = realloc(items, (size_t)*capacity * size);
    if (!grown)
        abort();
    return grown;
}

static void add_step(plain_steps *steps, const plain_step *step) {
    steps->at = with_room(steps->at, steps->count, &steps->capacity, sizeof *step);
    steps->at[steps->count++] = *step;
}

plain_world first_world(const plain_model *m) {
    return (plain_world){.crashes_left = m->most_crashes};
}

static uint8_t letter_of(int sender, int receiver, int message, bool is_duplicating) {
    return (uint8_t)(sender << 6 | receiver << 4 | message << 1 | is_duplicating);
}

static int queue_of(const plain_model *m, int letter) {
    return m->has_mailboxes ? receiver_of(letter) : letter >> 4;
}

static uint16_t method_mover(int actor, int method) {
    return (uint16_t)(actor * (FIRST_ACTION_METHOD + MOST_ACTIONS) + method);
}

static void take_out(plain_mail *mail, int at) {
    memmove(mail->letters + at, mail->letters + at + 1, (size_t)(--mail->count - at));
    mail->letters[mail->count] = 0;
}

static void post(const plain_model *m, plain_world *w, uint8_t letter, bool is_unordered) {
    bool is_duplicating = letter & 1;
    plain_mail *mail = is_unordered || is_duplicating ? &w->unordered : &w->ordered;
    if (w->locals[receiver_of(letter)].mode == CRASHED && !m->restarts)
        return;
    if (is_duplicating && memchr(mail->letters, letter, mail->count))
        return;
    if (mail->count == MOST_MAIL) {
        w->has_overflowed = true;
        return;
    }
    int at = mail->count++;
    for (; at && (mail == &w->ordered ? queue_of(m, mail->letters[at - 1]) > queue_of(m, letter)
                                      : mail->letters[at - 1] > letter);
         at--)
        mail->letters[at] = mail->letters[at - 1];
    mail->letters[at] = letter;
}

/* An actor stops once its sends are out. Watchers of the dead are told, once. */
static void settle(const plain_model *m, plain_world *w, int actor) {
    if (w->locals[actor].mode == STOPPING && !w->locals[actor].post_count)
        w->locals[actor].mode = STOPPED;
    for (int watcher = 0; watcher < m->actor_count; watcher++)
        for (int dead = 0; dead < m->actor_count; dead++)
            if (w->locals[watcher].watches >> dead & 1 && w->locals[dead].mode >= STOPPED) {
                w->locals[watcher].watches ^= 1 << dead;
                post(m, w, letter_of(dead, watcher, NOTICE, false), false);
            }
}

/* Adds `step` with the next send of its actor made, and if that may be lost, with it lost. */
static void add_sends(const plain_model *m, plain_step step, plain_steps *steps) {
    plain_local *local = &step.after.locals[step.actor];
    plain_post next = local->outbox[0];
    memmove(local->outbox, local->outbox + 1, --local->post_count * sizeof next);
    local->outbox[local->post_count] = (plain_post){0};
    uint8_t letter = letter_of(step.actor, next.receiver, next.message, next.network & DUPLICATING);
    if (step.kind == STEP_SEND)
        step.letter = letter;
    plain_step lost = step;
    post(m, &step.after, letter, next.network & UNORDERED);
    settle(m, &step.after, step.actor);
    add_step(steps, &step);
    if (next.network & LOSSY) {
        lost.kind = lost.kind == STEP_SEND ? STEP_LOSS : lost.kind;
        lost.is_sure = false;
        settle(m, &lost.after, lost.actor);
        add_step(steps, &lost);
    }
}

static void add_outcome(const plain_model *m, plain_step step, const plain_outcome *outcome,
                        plain_steps *steps) {
    plain_local *local = &step.after.locals[step.actor];
    step.failing = outcome->ending == FAILS ? 1 << step.actor : 0;
    for (int e = 0; !step.failing && e < outcome->event_count; e++)
        for (int i = 0; i < m->monitor_count; i++) {
            uint8_t *state = &step.after.monitors[i];
            *state = m->monitors[i].on_event[*state][step.actor][outcome->events[e]];
            if (*state == MONITOR_FAILS)
                step.failing |= 1 << (MOST_ACTORS + i);
        }
    local->state = outcome->state;
    local->mode = outcome->ending == STOPS ? STOPPING : RUNNING;
    local->watches |= outcome->watches;
    local->post_count = outcome->post_count;
    for (int i = 0; i < outcome->post_count; i++) {
        plain_post sent = outcome->posts[i];
        sent.network ^= sent.network & OWN_NETWORK ? OWN_NETWORK : m->network & ~sent.network;
        local->outbox[i] = sent;
    }
    settle(m, &step.after, step.actor);
    add_step(steps, &step);
}

static bool does_nothing(const plain_outcome *o, int state) {
    return o->ending == BECOMES && o->state == state && !o->post_count && !o->event_count &&
           !o->watches;
}

/* Gives whether an outcome stashes. */
static bool add_handler(const plain_model *m, plain_step step, const plain_handler *handler,
                        plain_steps *steps) {
    uint8_t state = step.after.locals[step.actor].state;
    bool stashes = false;
    if (!handler->count && step.kind != STEP_ACTION)
        add_outcome(m, step, &(plain_outcome){.state = state}, steps);
    for (int i = 0; i < handler->count; i++) {
        step.outcome = &handler->outcomes[i];
        stashes |= step.outcome->ending == STASHES;
        if (step.outcome->ending < DEFERS &&
            !(step.kind == STEP_ACTION && does_nothing(step.outcome, state)))
            add_outcome(m, step, step.outcome, steps);
    }
    return stashes;
}

static const plain_handler *handler_for(const plain_model *m, const plain_world *w, int letter) {
    int actor = receiver_of(letter);
    return &m->actors[actor]
                .on_message[w->locals[actor].state][sender_of(letter)][message_of(letter)];
}

static plain_step step_of(const plain_world *w, int kind, int actor, int method) {
    return (plain_step){.kind = (uint8_t)kind,
                        .actor = (uint8_t)actor,
                        .is_sure = true,
                        .mover = method_mover(actor, method),
                        .after = *w};
}

static void add_receives(const plain_model *m, const plain_world *w, bool is_ordered,
                         plain_steps *steps) {
    const plain_mail *mail = is_ordered ? &w->ordered : &w->unordered;
    int blocked = -1;
    for (int at = 0; at < mail->count; at++) {
        uint8_t letter = mail->letters[at];
        const plain_local *local = &w->locals[receiver_of(letter)];
        int mover =
            is_ordered ? FIRST_QUEUE_MOVER + queue_of(m, letter) : FIRST_LETTER_MOVER + letter;
        if (mover == blocked || local->post_count ||
            (local->mode != RUNNING && local->mode != CRASHED))
            continue;
        plain_step step = step_of(w, STEP_RECEIVE, receiver_of(letter), 0);
        step.letter = letter;
        step.mover = (uint16_t)mover;
        take_out(is_ordered ? &step.after.ordered : &step.after.unordered, at);
        step.after.copies[letter / 8] |= (letter & 1) << letter % 8;
        if (local->mode == CRASHED) {
            step.kind = STEP_DROP;
            step.is_sure = false;
            add_step(steps, &step);
            blocked = mover;
        } else if (!add_handler(m, step, handler_for(m, w, letter), steps)) {
            blocked = mover;
        }
    }
}

/* Starts, restarts, sends and receives: all that keeps the system from being idle. */
static void add_deliveries(const plain_model *m, const plain_world *w, plain_steps *steps) {
    for (int i = 0; i < m->actor_count; i++) {
        const plain_local *local = &w->locals[i];
        if (local->post_count) {
            add_sends(m, step_of(w, STEP_SEND, i, SEND_METHOD), steps);
        } else if (local->mode == STARTING) {
            add_handler(m, step_of(w, STEP_START, i, START_METHOD),
                        &m->actors[i].on_start[local->state], steps);
        } else if (local->mode == CRASHED && m->restarts) {
            plain_step step = step_of(w, STEP_RESTART, i, START_METHOD);
            step.after.locals[i].state = m->actors[i].restarts_in[local->state];
            step.after.locals[i].mode = STARTING;
            add_step(steps, &step);
        }
    }
    add_receives(m, w, true, steps);
    add_receives(m, w, false, steps);
}

static void add_actions_and_copies(const plain_model *m, const plain_world *w, int i, bool is_idle,
                                   plain_steps *steps) {
    const plain_actor *actor = &m->actors[i];
    for (int a = 0; a < actor->action_count; a++) {
        plain_step step = step_of(w, STEP_ACTION, i, FIRST_ACTION_METHOD + a);
        step.is_sure = actor->timings[a] != MISHAP;
        if (is_idle || actor->timings[a] != WHEN_IDLE)
            add_handler(m, step, &actor->on_action[w->locals[i].state][a], steps);
    }
    for (int sender = 0; sender < m->actor_count; sender++)
        for (int message = 0; message < NOTICE; message++) {
            uint8_t letter = letter_of(sender, i, message, true);
            if (w->copies[letter / 8] >> letter % 8 & 1) {
                plain_step step = step_of(w, STEP_DUPLICATE, i, 0);
                step.letter = letter;
                step.is_sure = false;
                add_handler(m, step, handler_for(m, w, letter), steps);
            }
        }
}

static void drop_mail_to(plain_mail *mail, int actor) {
    for (int at = mail->count; at--;)
        if (receiver_of(mail->letters[at]) == actor)
            take_out(mail, at);
}

static void add_crash(const plain_model *m, const plain_world *w, int actor, plain_steps *steps) {
    plain_step step = step_of(w, STEP_CRASH, actor, 0);
    step.is_sure = false;
    step.after.locals[actor] = (plain_local){.state = w->locals[actor].state, .mode = CRASHED};
    step.after.crashes_left--;
    if (!m->restarts) {
        drop_mail_to(&step.after.ordered, actor);
        drop_mail_to(&step.after.unordered, actor);
    }
    settle(m, &step.after, actor);
    add_step(steps, &step);
}

/* On pairs, the sends of an actor that cannot crash go out with its step. */
static int actor_amid_step(const plain_model *m, const plain_world *w) {
    for (int i = 0; i < m->actor_count; i++)
        if (w->locals[i].post_count && !m->has_mailboxes && !m->actors[i].is_fragile)
            return i;
    return NOBODY;
}

bool is_amid_step(const plain_model *m, const plain_world *w) {
    return actor_amid_step(m, w) != NOBODY;
}

void list_small_steps(const plain_model *m, const plain_world *w, plain_steps *steps) {
    bool is_idle = true;
    steps->count = 0;
    if (is_amid_step(m, w)) {
        add_sends(m, step_of(w, STEP_SEND, actor_amid_step(m, w), SEND_METHOD), steps);
        return;
    }
    add_deliveries(m, w, steps);
    for (int i = 0; i < steps->count; i++)
        is_idle &= !steps->at[i].is_sure;
    for (int i = 0; i < m->actor_count; i++) {
        if (w->locals[i].mode == RUNNING && !w->locals[i].post_count)
            add_actions_and_copies(m, w, i, is_idle, steps);
        if (w->crashes_left && m->actors[i].is_fragile && w->locals[i].mode < STOPPED)
            add_crash(m, w, i, steps);
    }
}

void list_steps(const plain_model *m, const plain_world *w, plain_steps *steps) {
    int kept = 0;
    list_small_steps(m, w, steps);
    for (int i = 0; i < steps->count; i++)
        if (!steps->at[i].failing && is_amid_step(m, &steps->at[i].after))
            add_sends(m, steps->at[i], steps);
        else
            steps->at[kept++] = steps->at[i];
    steps->count = kept;
}

int waiting_parties(const plain_model *m, const plain_world *w) {
    int parties = 0;
    for (int i = 0; i < m->actor_count; i++)
        if (w->locals[i].mode == RUNNING || w->locals[i].mode == STOPPING)
            parties |= (m->actors[i].waits >> w->locals[i].state & 1) << i;
    for (int i = 0; i < m->monitor_count; i++)
        parties |= (m->monitors[i].waits >> w->monitors[i] & 1) << (MOST_ACTORS + i);
    return parties;
}

static int letters_among(const plain_mail *mail, const plain_term *term) {
    int count = 0;
    for (int i = 0; i < mail->count; i++)
        count += receiver_of(mail->letters[i]) == term->actor &&
                 term->among >> message_of(mail->letters[i]) & 1;
    return count;
}

static bool term_holds(const plain_world *w, const plain_term *term) {
    const plain_local *local = &w->locals[term->actor];
    if (term->kind == STATE_AMONG)
        return term->among >> local->state & 1;
    if (term->kind == FIELD_AMONG)
        return term->among >> field_of(local->state, term->number) & 1;
    if (term->kind == HAS_CRASHED)
        return local->mode == CRASHED;
    int count = letters_among(&w->ordered, term) + letters_among(&w->unordered, term);
    for (local = w->locals; local < w->locals + MOST_ACTORS; local++)
        for (const plain_post *p = local->outbox; p < local->outbox + local->post_count; p++)
            count += p->receiver == term->actor && term->among >> p->message & 1;
    return count > term->number;
}

int true_properties(const plain_model *m, const plain_world *w) {
    int properties = 0;
    for (int i = 0; i < m->property_count; i++) {
        bool all = true;
        for (int t = 0; t < m->properties[i].term_count; t++)
            all &= term_holds(w, &m->properties[i].terms[t]);
        properties |= (all != m->properties[i].is_negated) << i;
    }
    return properties;
}

int properties_of(const plain_model *m, int modality) {
    int properties = 0;
    for (int i = 0; i < m->property_count; i++)
        properties |= (m->properties[i].modality == modality) << i;
    return properties;
}
