#include "engines/queues/inspection.h"

static bool is_halted(const ks_configuration *c) {
    for (size_t p = 0; p < c->states.count; p++)
        if (ks_has_sure_move(c, p))
            return false;
    return true;
}

static bool list_faults(const ks_stepper *s, ks_indices *goals) {
    const ks_configuration *c = &s->here;
    ks_judge judge = ks_judge_of(s->rules->budget, c, goals);
    bool halted = is_halted(c);
    bool ok = ksync__judge_configuration(&judge, halted);
    for (uint32_t p = 0; ok && !halted && p < c->states.count; p++)
        ok = !s->freezer.frozen.at[p] || ks_judge_still_process(&judge, p);
    for (size_t i = 0; ok && !halted && i < c->in_use.count; i++) {
        uint32_t queue = c->in_use.at[i];
        if (c->heads.at[queue] == KS_FOREIGN || ksync__is_abandoned(c, &s->freezer, queue))
            ok = ks_judge_still_queue(&judge, queue);
    }
    return ok;
}

/* A mailbox holds the messages of several channels, each in its order. */
static bool match(const ks_stepper *s, const ks_condition *condition, ks_inspector *inspector) {
    const ks_question *question = s->rules->question;
    const ks_network *network = question->network;
    const ks_indices *queues = &network->queue_of_channel;
    if (!ksync__matcher_start(s->rules->budget, condition, &inspector->matcher, &(uint32_t){0}, 1))
        return false;
    for (uint32_t channel = 0; channel < queues->count; channel++) {
        uint32_t queue = queues->at[channel];
        if (channel)
            ksync__matcher_step(condition, &inspector->matcher, KS_NEXT_CHANNEL);
        for (uint32_t i = 0; queue != KSYNC_NONE && i < s->here.contents.at[queue].length; i++) {
            uint32_t label =
                ks_label_at(&network->queues.at[queue], &s->here.contents.at[queue], i);
            const ks_wired_label *wired = ks_wired_label_of(question->wiring, network, label);
            if (wired->channel == channel)
                ksync__matcher_step(condition, &inspector->matcher, wired->channel_message);
        }
    }
    return true;
}

bool ksync__is_exact(const ks_rules *rules, uint32_t goal) {
    return rules->question->kind != KS_ASK_TARGETS || !rules->reductions ||
           !ks_is_conditional(&rules->question->targets[goal]);
}

bool ksync__has_fault_to_escape(const ks_escape *escape, const ks_configuration *c,
                                const ks_indices *faults) {
    bool is_of_mail =
        escape->kind == KSYNC_FAULT_ORPHAN_MESSAGE || escape->kind == KSYNC_FAULT_UNREAD_MESSAGE;
    bool refuses = escape->kind == KSYNC_FAULT_UNSPECIFIED_RECEPTION;
    uint32_t goal = ks_fault_goal(refuses      ? escape->kind
                                  : is_of_mail ? KSYNC_FAULT_UNREAD_MESSAGE
                                               : KSYNC_FAULT_STUCK_PROCESS,
                                  escape->member);
    for (size_t i = 0; i < faults->count; i++)
        if (faults->at[i] == goal)
            return is_of_mail || ks_state_of(c, escape->member)->original == escape->state ||
                   (!refuses && ks_state_of(c, escape->member)->awaits);
    return false;
}

static bool list_escape(const ks_stepper *s, ks_inspector *inspector) {
    if (!list_faults(s, &inspector->goals))
        return false;
    inspector->is_last =
        ksync__has_fault_to_escape(&s->rules->question->escape, &s->here, &inspector->goals);
    inspector->goals.count = 0;
    return inspector->is_last || !is_halted(&s->here) ||
           KS_PUSH(s->rules->budget, &inspector->goals, 0);
}

bool ksync__inspect(const ks_stepper *stepper, ks_inspector *inspector) {
    const ks_question *question = stepper->rules->question;
    inspector->goals.count = 0;
    inspector->is_last = false;
    if (stepper->here.handing)
        return true;
    if (question->kind == KS_ASK_FAULTS)
        return list_faults(stepper, &inspector->goals);
    if (question->kind == KS_ASK_ESCAPE)
        return list_escape(stepper, inspector);
    for (uint32_t i = 0; i < question->network->targets.count; i++) {
        if (!ks_meets_target(question->network, stepper->here.states.at, i))
            continue;
        bool matches =
            ks_is_conditional(&question->targets[i]) && ksync__is_exact(stepper->rules, i);
        if (matches && !match(stepper, &question->targets[i].condition, inspector))
            return false;
        if ((!matches || ks_matcher_accepts(&inspector->matcher)) &&
            !KS_PUSH(stepper->rules->budget, &inspector->goals, i))
            return false;
    }
    return true;
}
