#include "engines/exchanges/reductions/supply.h"

#include "engines/exchanges/machine_facts.h"

enum {
    PLENTY = UINT8_MAX
};

/* Goes backwards from the finishing states, in layers of one receive each. */
static bool count_needs(ks_budget *budget, const ks_machine *machine, const uint8_t *finish,
                        ks_bytes *needs) {
    ks_indices layer = {0};
    ks_indices next = {0};
    bool ok = KS_FILL(budget, needs, machine->states.count, PLENTY);
    for (uint32_t s = 0; ok && s < machine->state_count; s++)
        ok = !(finish[s] & KS_FINISH_ALONE) || KS_PUSH(budget, &layer, s);
    for (uint8_t receives = 0; ok && layer.count && receives < PLENTY; receives++) {
        while (ok && layer.count) {
            uint32_t state = layer.at[--layer.count];
            if (needs->at[state] != PLENTY)
                continue;
            needs->at[state] = receives;
            for (uint32_t i = machine->incoming.first.at[state];
                 ok && i < machine->incoming.first.at[state + 1]; i++) {
                const ks_transition *move =
                    &machine->process->transitions.at[machine->incoming.to.at[i]];
                ks_indices *into = move->action == KSYNC_ACTION_RECEIVE ? &next : &layer;
                ok = ks_tick(budget, i) && KS_PUSH(budget, into, move->source);
            }
        }
        ks_swap_indices(&layer, &next);
    }
    KS_FREE_INDICES(&layer, &next);
    return ok;
}

static void raise_offers(uint8_t *most, const uint8_t *beyond, uint32_t size, uint32_t sent_to) {
    for (uint32_t q = 0; q < size; q++) {
        uint32_t count = beyond[q] + (q != sent_to ? 0 : beyond == most ? PLENTY : 1);
        if (count > most[q])
            most[q] = count < PLENTY ? (uint8_t)count : PLENTY;
    }
}

/* The states of a component share one count, and a send within one can be repeated for ever. */
static bool count_offers(ks_budget *budget, const ks_machine *machine, uint32_t size,
                         ks_bytes *offers) {
    ks_components parts = {0};
    ks_bytes by_part = {0};
    bool ok = ksync__machine_components(budget, machine, false, &parts) &&
              KS_FILL(budget, &by_part, (size_t)parts.count * size, 0);
    for (size_t i = 0; ok && i < parts.order.count; i++) {
        const ks_state *state = &machine->states.at[parts.order.at[i]];
        uint8_t *most = by_part.at + (size_t)parts.of.at[parts.order.at[i]] * size;
        for (uint32_t m = state->sends; ok && m < state->end; m++) {
            ks_move move = machine->moves.at[m];
            raise_offers(most, by_part.at + (size_t)parts.of.at[move.target] * size, size,
                         m < state->receives ? move.peer : KSYNC_NONE);
            ok = ks_tick(budget, m);
        }
    }
    for (size_t s = 0; ok && s < parts.of.count; s++)
        ok = KS_APPEND(budget, offers, by_part.at + (size_t)parts.of.at[s] * size, size);
    ksync__components_release(&parts);
    KS_FREE(&by_part);
    return ok;
}

bool ksync__supply_count(ks_budget *budget, const ks_group *group, const ks_goal *goal,
                         ks_supply *supply) {
    KS_EACH_BIT (p, goal->pinned) {
        const ks_machine *machine = &group->machines[p];
        if (!count_needs(budget, machine, goal->finish[p].at, &supply->needs[p]))
            return false;
        for (uint32_t s = 0; s < machine->state_count; s++)
            supply->hungry |= supply->needs[p].at[s] ? ks_bit(p) : 0;
    }
    for (uint32_t p = 0; supply->hungry && p < group->size; p++)
        if (!count_offers(budget, &group->machines[p], group->size, &supply->offers[p]))
            return false;
    return true;
}

bool ksync__find_drained(ks_budget *budget, const ks_group *group, ks_goal *goal) {
    uint32_t offered[KS_MAX_GROUP] = {0};
    ks_bytes counts = {0};
    bool ok = true;
    for (uint32_t p = 0; ok && p < group->size; p++) {
        counts.count = 0;
        ok = KS_RESERVE(budget, &counts, 1) &&
             count_offers(budget, &group->machines[p], group->size, &counts);
        for (uint32_t q = 0; ok && q < group->size; q++)
            offered[q] += counts.at[(size_t)group->machines[p].process->initial * group->size + q];
    }
    KS_EACH_BIT (q, goal->pinned & ~goal->drained) {
        const ks_machine *machine = &group->machines[q];
        ok = ok && count_needs(budget, machine, goal->end[q].at, &counts);
        if (ok && offered[q] < PLENTY && offered[q] <= counts.at[machine->process->initial])
            goal->drained |= ks_bit(q);
    }
    KS_FREE(&counts);
    return ok;
}

bool ksync__starves(const ks_supply *supply, const ks_group *group, const ks_config *config,
                    const uint16_t *sending, const uint16_t *receiving, ks_mask processes) {
    KS_EACH_BIT (q, processes & supply->hungry) {
        int missing = supply->needs[q].at[receiving[q]];
        for (uint32_t p = 0; missing > 0 && p < group->size; p++)
            if (ks_can_match(config, p, q))
                missing -= supply->offers[p].at[(size_t)sending[p] * group->size + q];
        if (missing > 0)
            return true;
    }
    return false;
}
