#include "actors/stepper.h"

#include "actors/local_steps.h"
#include "engines/reductions.h"

bool ksync__actor_stepper_start(ks_actor_stepper *stepper, ks_locals *locals,
                                ks_properties *properties) {
    *stepper =
        (ks_actor_stepper){locals, {properties, locals}, ks_actor_count(locals->behaviour->model)};
    return KS_RESERVE(&locals->scope, &stepper->enabled, 2 * (size_t)stepper->actors);
}

static void enable(ks_actor_stepper *s, ks_span steps) {
    s->enabled.at[s->enabled.count] = steps;
    s->enabled.count += steps.first < steps.end;
}

static ks_span steps_of(const ks_local *local, bool has_crashes_left) {
    return (ks_span){local->steps.first,
                     local->steps.end - (local->can_crash && !has_crashes_left)};
}

/* Enables the steps of the first actor that is eager, if any is. */
static bool list_eager_steps(ks_actor_stepper *s, const uint32_t *node, bool has_crashes_left) {
    ks_locals *l = s->locals;
    for (uint32_t actor = 0; actor < s->actors; actor++) {
        if (!l->at.at[node[actor]].is_committed)
            continue;
        if (!ks_know_steps(l, node[actor]))
            return false;
        const ks_local *local = &l->at.at[node[actor]];
        bool minds_crash = local->eagerness != KS_EAGER && local->can_crash && has_crashes_left;
        if (local->eagerness && (!minds_crash || l->reductions & KS_REDUCE_EAGER_CRASHES)) {
            ks_report_fired(l->scope.options,
                            minds_crash ? KS_REDUCE_EAGER_CRASHES : KS_REDUCE_EAGER_STEPS);
            enable(s, steps_of(local, minds_crash));
            break;
        }
    }
    return true;
}

bool ksync__enable_steps(ks_actor_stepper *stepper, const uint32_t *node) {
    ks_locals *l = stepper->locals;
    bool has_crashes_left = ks_crashes_left(&l->commons, node[stepper->actors]);
    bool is_busy = false;
    stepper->enabled.count = 0;
    if (l->reductions & KS_REDUCE_EAGER_STEPS && !list_eager_steps(stepper, node, has_crashes_left))
        return false;
    stepper->is_eager = stepper->enabled.count;
    if (stepper->is_eager)
        return true;
    for (uint32_t actor = 0; actor < stepper->actors; actor++) {
        if (!ks_know_steps(l, node[actor]))
            return false;
        is_busy |= l->at.at[node[actor]].is_busy;
        enable(stepper, steps_of(&l->at.at[node[actor]], has_crashes_left));
    }
    for (uint32_t actor = 0; !is_busy && actor < stepper->actors; actor++) {
        if (!ks_know_idle_steps(l, node[actor]))
            return false;
        enable(stepper, l->at.at[node[actor]].idle_steps);
    }
    return true;
}

static bool deliver(ks_locals *l, const ks_indices *list, ks_span letters, uint32_t *next) {
    KS_EACH (i, letters) {
        uint32_t *local = &next[ks_letter_at(l->behaviour, list->at[i])->receiver];
        *local = ks_after_delivery(l, *local, list->at[i]);
        if (*local == KSYNC_NONE)
            return false;
    }
    return true;
}

/* Looks at the passive letters from one sender, or with KSYNC_NONE, from all. */
static bool drop_unheeded(ks_locals *l, uint32_t *next, uint32_t actor, uint32_t sender,
                          bool *unblocks) {
    for (ks_span rest = l->at.at[next[actor]].passive; rest.first < rest.end;) {
        uint32_t place = rest.first++;
        ks_passive_letter passive = l->passive.at[place];
        if (sender != KSYNC_NONE && passive.sender != sender)
            continue;
        uint32_t is_unheeded =
            ks_is_unheeded(&l->spent, passive.pairing, l->at.at[next[passive.sender]].phase);
        if (is_unheeded == KSYNC_NONE)
            return false;
        if (!is_unheeded)
            continue;
        *unblocks |= !ks_letter_at(l->behaviour, passive.letter)->is_unordered;
        next[actor] = passive.without != KSYNC_NONE ? passive.without
                                                    : ksync__learn_dropping(l, next[actor], place);
        if (next[actor] == KSYNC_NONE)
            return false;
        rest = l->at.at[next[actor]].passive;
    }
    return true;
}

bool ksync__take_step(ks_actor_stepper *stepper, const uint32_t *node, uint32_t step,
                      uint32_t *next, ks_stride *stride) {
    ks_locals *l = stepper->locals;
    const ks_actor_step *taken = ks_step_at(stepper, step);
    uint32_t actors = stepper->actors;
    uint32_t mover = taken->deed.actor;
    *stride = (ks_stride){taken->next == KSYNC_NONE ? taken->effect : KSYNC_NONE};
    if (taken->next == KSYNC_NONE)
        return true;
    memcpy(next, node, ks_node_size(stepper));
    next[mover] = taken->next;
    if (!deliver(l, &l->sent, taken->sent, next))
        return false;
    if (taken->change != KSYNC_NONE) {
        const ks_consequence *made = ks_consequence_of(&l->commons, node[actors], taken->change);
        if (!made || !deliver(l, &l->commons.notices, made->notices, next))
            return false;
        next[actors] = made->common;
        *stride = (ks_stride){made->failure, made->notices};
    }
    for (uint32_t actor = 0; l->passive.count && actor < actors; actor++)
        if ((next[actor] != node[actor] || taken->changes_state) &&
            !drop_unheeded(l, next, actor, next[actor] != node[actor] ? KSYNC_NONE : mover,
                           actor < mover ? &stride->unblocks : &(bool){false}))
            return false;
    uint32_t limit = l->behaviour->budget->options->queue_limit;
    for (uint32_t actor = 0; limit && actor < actors; actor++)
        stride->is_cut |= l->at.at[next[actor]].longest_queue > limit;
    return true;
}
