#include <stdlib.h>
#include <string.h>

#include "oracle/models/faults.h"

static bool has_same_letter(const plain_step *step, const told_step *told) {
    if (step->kind == STEP_SEND || step->kind == STEP_LOSS)
        return told->peer == receiver_of(step->letter) && told->message == message_of(step->letter);
    if (step->kind == STEP_RECEIVE || step->kind == STEP_DUPLICATE || step->kind == STEP_DROP)
        return told->peer == sender_of(step->letter) && told->message == message_of(step->letter);
    return true;
}

static bool has_same_events(const plain_outcome *outcome, const told_step *told) {
    return told->event_count == (outcome ? outcome->event_count : 0) &&
           (!outcome || !memcmp(told->events, outcome->events, told->event_count));
}

static bool fits(const plain_step *step, const told_step *told) {
    if (step->kind != told->kind || step->actor != told->actor || !has_same_letter(step, told))
        return false;
    return step->failing ||
           (has_same_events(step->outcome, told) &&
            (told->state == NOBODY || told->state == step->after.locals[step->actor].state));
}

static void add_replay(plain_replays *all, const plain_replay *replay) {
    all->has_overflowed |= replay->world.has_overflowed;
    for (int i = 0; i < all->count; i++)
        if (!memcmp(&all->at[i], replay, sizeof *replay))
            return;
    all->at = with_room(all->at, all->count, &all->capacity, sizeof *replay);
    all->at[all->count++] = *replay;
}

static void pass_in_loop(const plain_model *m, plain_replay *replay, const plain_steps *steps) {
    bool can_move[MOVERS] = {false};
    for (int i = 0; i < steps->count; i++)
        can_move[steps->at[i].mover] |= steps->at[i].is_sure;
    for (int mover = 0; mover < MOVERS; mover++)
        replay->has_rested[mover] |= !can_move[mover];
    replay->always_waiting &= waiting_parties(m, &replay->world);
    replay->sometimes_false |= ~true_properties(m, &replay->world);
}

static void extend(const plain_model *m, plain_replay replay, const told_step *told,
                   bool is_in_loop, plain_replays *next) {
    plain_steps steps = {0};
    list_small_steps(m, &replay.world, &steps);
    if (is_in_loop && !is_amid_step(m, &replay.world))
        pass_in_loop(m, &replay, &steps);
    for (int i = 0; i < steps.count; i++)
        if (fits(&steps.at[i], told)) {
            plain_replay after = replay;
            after.world = steps.at[i].after;
            after.failing = steps.at[i].failing;
            after.is_loop_unsure |= is_in_loop && !steps.at[i].is_sure;
            after.has_moved[steps.at[i].mover] |= is_in_loop;
            add_replay(next, &after);
        }
    free(steps.at);
}

plain_replays replays_of(const plain_model *m, const told_step *steps, int count, int loop_start) {
    plain_replays all = {0};
    add_replay(&all, &(plain_replay){.world = first_world(m), .always_waiting = UINT8_MAX});
    for (int s = 0; s < count && all.count && !all.has_overflowed; s++) {
        plain_replays next = {.steps_taken = s};
        /* The oracle sends a notice within the step that causes it. */
        bool is_notice = steps[s].kind == STEP_SEND && steps[s].message == NOTICE;
        for (int i = 0; i < all.count; i++) {
            if (s == loop_start)
                all.at[i].loop_start = all.at[i].world;
            if (is_notice)
                add_replay(&next, &all.at[i]);
            else if (!all.at[i].failing)
                extend(m, all.at[i], &steps[s], s >= loop_start, &next);
        }
        free(all.at);
        all = next;
    }
    return all;
}

bool closes_loop(const plain_replay *replay, bool may_pile_up) {
    size_t compared = may_pile_up ? offsetof(plain_world, ordered) : sizeof replay->world;
    return !replay->is_loop_unsure && !memcmp(&replay->world, &replay->loop_start, compared);
}

bool is_loop_fair(const plain_replay *replay) {
    for (int mover = 0; mover < MOVERS; mover++)
        if (!replay->has_moved[mover] && !replay->has_rested[mover])
            return false;
    return true;
}
