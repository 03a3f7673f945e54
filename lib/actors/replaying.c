#include "actors/replaying.h"

static uint32_t count_in(const ks_locals *l, const uint32_t *node, uint32_t actor,
                         uint32_t letter) {
    ks_items inbox = ksync__inbox_of(l, node[actor]);
    uint32_t count = 0;
    for (uint32_t i = 0; i < inbox.count; i++)
        count += inbox.at[i] == ks_item(letter, false);
    return count;
}

static bool takes_mail(ks_deed deed) {
    return deed.kind == KSYNC_STEP_RECEIVE || deed.kind == KSYNC_STEP_DROP;
}

static uint64_t queue_of(const ks_behaviour *b, ks_deed deed) {
    return ksync__queue_of_item(&b->post, ks_item(deed.subject, false));
}

/* Only one in the same queue can be in the way of a receive. `wanted` may be NULL. */
static uint32_t find_spent(const ks_walk *w, const ks_locals *locals, const uint32_t *node,
                           const ks_deed *wanted) {
    const ks_behaviour *b = locals->behaviour;
    KS_EACH_ENABLED (i, &w->stepper) {
        const ks_actor_step *step = ks_step_at(&w->stepper, i);
        ks_deed deed = step->deed;
        if (!takes_mail(deed) || deed.lost ||
            (step->effect != KSYNC_NONE && !ks_only_sends(&b->effects.at[step->effect])) ||
            (wanted && takes_mail(*wanted) &&
             (deed.actor != wanted->actor || queue_of(b, deed) != queue_of(b, *wanted))))
            continue;
        if (count_in(&w->locals, w->node.at, deed.actor, deed.subject) >
            count_in(locals, node, deed.actor, deed.subject))
            return i;
    }
    return KSYNC_NONE;
}

/* With its answers. */
static bool take_spent(ks_walk *w, uint32_t step) {
    uint32_t actor = ks_step_at(&w->stepper, step)->deed.actor;
    bool ok = ksync__walk_on(w, step);
    while (ok && ksync__outbox_of(&w->locals, w->node.at[actor]).count)
        ok = ksync__walk_on(w, w->locals.at.at[w->node.at[actor]].steps.first);
    return ok;
}

bool ksync__replay_deed(ks_walk *walk, const ks_locals *locals, const uint32_t *node, ks_deed deed,
                        bool *is_possible) {
    for (;;) {
        uint32_t step = ksync__find_step(walk, deed);
        if (step != KSYNC_NONE)
            return ksync__walk_on(walk, step);
        step = find_spent(walk, locals, node, &deed);
        *is_possible = step != KSYNC_NONE;
        if (!*is_possible)
            return true;
        if (!take_spent(walk, step))
            return false;
    }
}

bool ksync__take_spent_letters(ks_walk *walk, const ks_locals *locals, const uint32_t *node) {
    for (uint32_t step = 0; (step = find_spent(walk, locals, node, NULL)) != KSYNC_NONE;)
        if (!take_spent(walk, step))
            return false;
    return true;
}
