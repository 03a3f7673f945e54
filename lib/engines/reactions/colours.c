#include "engines/reactions/colours.h"

#include "support/table.h"

enum {
    MOST_ROUNDS = 40
};

static void start_colours(const ks_reactions *r, const uint8_t *processes, uint64_t *colours) {
    for (uint32_t i = 0; i < r->states.count; i++) {
        const ks_stable_state *stable = &r->states.at[i];
        uint64_t awaited = 0;
        KS_EACH_BIT (writer, stable->awaited)
            awaited += ks_mix(processes[writer], 0);
        uint32_t traits = 2 * ks_nature_of(&r->network->states.at[stable->state]) +
                          (i == r->processes.at[stable->process].states.first);
        colours[i] = ks_mix(ks_mix(processes[stable->process], traits), awaited);
    }
    for (size_t i = 0; i < r->symbols.count; i++) {
        const ks_link *link = &r->links.at[r->symbols.at[i].link];
        colours[r->states.count + i] = ks_mix(processes[link->writer], processes[link->reader]);
    }
}

/* Sums do not depend on the order of reactions, or on that of sends on different links. */
static void refine(const ks_reactions *r, const uint64_t *old, uint64_t *next) {
    const uint64_t *symbols = old + r->states.count;
    for (size_t i = 0; i < r->states.count + r->symbols.count; i++)
        next[i] = ks_mix(old[i], 0);
    for (size_t i = 0; i < r->reactions.count; i++) {
        const ks_reaction *reaction = &r->reactions.at[i];
        uint64_t sent = reaction->trigger == KSYNC_NONE ? 0 : symbols[reaction->trigger];
        uint32_t link = KSYNC_NONE;
        uint32_t place = 0;
        KS_EACH (send, reaction->sends) {
            place = r->symbols.at[r->sends.at[send]].link == link ? place + 1 : 0;
            link = r->symbols.at[r->sends.at[send]].link;
            sent += ks_mix(symbols[r->sends.at[send]], place);
        }
        uint64_t colour = ks_mix(ks_mix(old[reaction->source], sent), old[reaction->target]);
        next[reaction->source] += ks_mix(colour, 1);
        next[reaction->target] += ks_mix(colour, 2);
        if (reaction->trigger != KSYNC_NONE)
            next[r->states.count + reaction->trigger] += ks_mix(colour, 3);
        KS_EACH (send, reaction->sends)
            next[r->states.count + r->sends.at[send]] += ks_mix(colour, 4);
    }
}

bool ksync__colour(ks_reactions *r, const uint8_t *process_colours, ks_colours *colours) {
    size_t count = r->states.count + r->symbols.count;
    uint32_t rounds = colours->rounds;
    size_t distinct = 0;
    if (!KS_FILL(r->budget, &colours->of, count, 0) ||
        !KS_FILL(r->budget, &colours->next, count, 0))
        return false;
    start_colours(r, process_colours, colours->of.at);
    for (colours->rounds = 0; colours->rounds < (rounds ? rounds : MOST_ROUNDS);) {
        refine(r, colours->of.at, colours->next.at);
        memcpy(colours->of.at, colours->next.at, count * sizeof *colours->of.at);
        colours->rounds++;
        r->effort += r->reactions.count + (r->sends.count + count) / 2;
        if (!ksync__budget_poll(r->budget))
            return false;
        if (rounds)
            continue;
        ksync__words_make_set(&colours->next);
        if (colours->next.count == distinct || colours->next.count == count)
            break;
        distinct = colours->next.count;
        colours->next.count = count;
    }
    return true;
}

void ksync__colours_release(ks_colours *colours) {
    KS_FREE(&colours->of);
    KS_FREE(&colours->next);
}

/* Items of one colour are paired in their order. One that finds no partner gets KSYNC_NONE. */
bool ksync__match_colours(ks_budget *budget, const ks_colours *from, const ks_colours *to,
                          ks_indices *map) {
    size_t count = to->of.count;
    ks_table numbers = {.width = 1};
    ks_indices first = {0};
    ks_indices next = {0};
    bool ok = KS_FILL(budget, &first, count, KS_NONE_BYTE) && KS_FILL(budget, &next, count, 0) &&
              KS_FILL(budget, map, count, KS_NONE_BYTE);
    for (size_t i = count; ok && i--;) {
        uint32_t number = ksync__table_add(budget, &numbers, &to->of.at[i]);
        ok = number != KSYNC_NONE;
        if (ok) {
            next.at[i] = first.at[number];
            first.at[number] = (uint32_t)i;
        }
    }
    for (size_t i = 0; ok && i < count; i++) {
        uint32_t number = ksync__table_find(&numbers, &from->of.at[i]);
        if (number != KSYNC_NONE && first.at[number] != KSYNC_NONE) {
            map->at[i] = first.at[number];
            first.at[number] = next.at[map->at[i]];
        }
    }
    ksync__table_release(&numbers);
    KS_FREE_INDICES(&first, &next);
    return ok;
}
