#include "engines/reactions/confluence.h"

/* The work is quadratic in the reactions of a state, for each pass. */
enum {
    MOST_RIVALS = 512,
    MOST_PASSES = 200
};

static uint32_t link_of(const ks_reactions *r, const ks_reaction *reaction) {
    return reaction->trigger == KSYNC_NONE ? KSYNC_NONE : r->symbols.at[reaction->trigger].link;
}

static uint32_t join_sends(const ks_reactions *r, const ks_reaction *first,
                           const ks_reaction *second, uint32_t *symbols) {
    uint32_t count = 0;
    KS_EACH (i, first->sends)
        symbols[count++] = r->sends.at[i];
    KS_EACH (i, second->sends)
        symbols[count++] = r->sends.at[i];
    ksync__sort_sends(r, symbols, count);
    return count;
}

/* Whether `early` and then something like the rival does what the rival and then `late` do. */
static bool commutes(const ks_reactions *r, const ks_reaction *early, const ks_reaction *rival,
                     const ks_reaction *late) {
    uint32_t wanted[2 * KS_LONGEST_REACTION];
    uint32_t sent[2 * KS_LONGEST_REACTION];
    bool fails = !late || ks_ends_in_error(r, late);
    uint32_t count = fails ? 0 : join_sends(r, rival, late, wanted);
    KS_EACH (i, ks_reactions_to(r, early->target, rival->trigger)) {
        const ks_reaction *like = &r->reactions.at[i];
        if (fails ? ks_ends_in_error(r, like)
                  : like->target == late->target && join_sends(r, early, like, sent) == count &&
                        memcmp(wanted, sent, count * sizeof *sent) == 0)
            return true;
    }
    return false;
}

/* Only the first pass need compare the two orders. */
static bool stays_confluent(ks_reactions *r, const ks_reaction *reaction, bool compares) {
    KS_EACH (i, ks_reactions_of(r, reaction->source)) {
        const ks_reaction *rival = &r->reactions.at[i];
        const ks_reaction *late = NULL;
        r->effort += 1 + compares;
        if (link_of(r, rival) == link_of(r, reaction))
            continue;
        if (!ks_ends_in_error(r, rival)) {
            ks_span same = ks_reactions_to(r, rival->target, reaction->trigger);
            if (!ks_span_size(same) || !r->reactions.at[same.first].is_confluent)
                return false;
            late = &r->reactions.at[same.first];
        }
        if (compares && !commutes(r, reaction, rival, late))
            return false;
    }
    return true;
}

static bool has_rival(const ks_reactions *r, const ks_reaction *reaction) {
    ks_span all = ks_reactions_of(r, reaction->source);
    return link_of(r, &r->reactions.at[all.first]) != link_of(r, &r->reactions.at[all.end - 1]);
}

bool ksync__find_confluence(ks_reactions *r, bool *has_choice) {
    for (size_t i = 0; i < r->reactions.count; i++) {
        ks_reaction *reaction = &r->reactions.at[i];
        reaction->is_confluent =
            ks_span_size(ks_reactions_to(r, reaction->source, reaction->trigger)) == 1 &&
            ks_span_size(ks_reactions_of(r, reaction->source)) <= MOST_RIVALS &&
            !r->states.at[reaction->source].is_error;
    }
    bool changed = true;
    for (int pass = 0; changed && pass < MOST_PASSES; pass++) {
        changed = false;
        for (size_t i = r->reactions.count; i--;) {
            ks_reaction *reaction = &r->reactions.at[i];
            if (reaction->is_confluent && !ks_ends_in_error(r, reaction) &&
                !stays_confluent(r, reaction, !pass)) {
                reaction->is_confluent = false;
                changed = true;
            }
            if (!ks_tick(r->budget, i))
                return false;
        }
    }
    for (size_t i = 0; i < r->reactions.count; i++) {
        ks_reaction *reaction = &r->reactions.at[i];
        reaction->is_confluent &= !changed;
        r->states.at[reaction->source].has_confluent |= reaction->is_confluent;
        *has_choice |= reaction->is_confluent && has_rival(r, reaction);
    }
    return true;
}
