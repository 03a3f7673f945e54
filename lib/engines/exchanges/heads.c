#include "engines/exchanges/heads.h"

#include "engines/exchanges/machine_facts.h"

const uint8_t *ksync__head_table(ks_heads *heads, uint32_t label) {
    const ks_group *group = heads->context->group;
    if (!heads->tables.count &&
        !KS_FILL(heads->context->budget, &heads->tables, group->labels.count, 0))
        return NULL;
    ks_bytes *table = &heads->tables.at[label];
    if (table->count)
        return table->at;
    ks_label head = ks_label_at(group, label);
    const ks_machine *machine = &group->machines[head.receiver];
    if (!ksync__budget_poll(heads->context->budget) ||
        !KS_FILL(heads->context->budget, table, machine->states.count, 0))
        return NULL;
    for (uint32_t s = 0; s < machine->state_count; s++) {
        bool accepts =
            ksync__accepts(machine->process, s, group->machines[head.sender].index, head.message);
        table->at[s] = heads->context->goal->kind == KS_GOAL_CYCLE
                           ? accepts
                           : !accepts && machine->states.at[s].waits;
    }
    if (ksync__spread_finish(heads->context->budget, machine, table))
        return table->at;
    table->count = 0;
    return NULL;
}

uint8_t ksync__head_finish(ks_heads *heads, uint32_t label, uint32_t state) {
    const uint8_t *table = ksync__head_table(heads, label);
    return table ? table[state] : 0;
}

bool ksync__is_worth_a_head(ks_heads *heads, uint32_t label, uint32_t state) {
    return !ks_reduces(heads->context, KS_REDUCE_HOPELESS_NODES) ||
           (ksync__head_finish(heads, label, state) & KS_FINISH_EVER);
}

/* A send after a receive crosses the head's receiver even if nothing else has. */
bool ksync__needs_own_send(const ks_goal *goal, const ks_config *config) {
    return goal->kind == KS_GOAL_CYCLE && !ks_has(config->crossed, config->head_owner);
}

bool ksync__head_ends_goal(const ks_goal *goal, const ks_config *config, uint8_t finish) {
    if (!ksync__needs_own_send(goal, config))
        return finish & KS_FINISH_ALONE;
    return ks_has(config->received, config->head_owner) && (finish & KS_FINISH_BY_SENDS);
}
