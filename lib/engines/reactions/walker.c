#include "engines/reactions/walker.h"

/* Confluent reactions may go on for ever, and must not keep the others from their turn. */
enum {
    MOST_FOLLOWERS = 256
};

enum {
    EDGE_EFFORT = 6,
    CELLS_PER_UNIT = 4
};

static bool add_choices(ks_walker *w, ks_span reactions) {
    KS_EACH (reaction, reactions)
        if (!KS_PUSH(w->rules->reactions.budget, &w->choices, reaction))
            return false;
    return true;
}

static bool list_reactions(ks_walker *w, uint32_t process) {
    const ks_reactions *r = &w->rules->reactions;
    const uint64_t *links = w->here.at + r->processes.count;
    uint32_t state = (uint32_t)w->here.at[process];
    size_t first = w->choices.count;
    ks_mask missing = r->states.at[state].awaited;
    bool ok = add_choices(w, ks_reactions_to(r, state, KSYNC_NONE));
    KS_EACH (i, r->processes.at[process].links) {
        if (links[i] == KS_EMPTY_LINK)
            continue;
        missing &= ~r->links.at[i].rivals;
        ok = ok &&
             add_choices(w, ks_reactions_to(r, state, ks_first_symbol(&r->links.at[i], links[i])));
    }
    w->is_suspect |= r->states.at[state].is_error ||
                     (w->choices.count == first && !missing && r->states.at[state].awaited);
    return ok;
}

/* Replaces the choices from `first` on, which are one process's, by its runs. */
static bool postpone(ks_walker *w, uint32_t process, size_t first, bool *can_halt) {
    const ks_reactions *r = &w->rules->reactions;
    ks_prospect prospect = {0};
    bool has_quiet = false;
    for (size_t i = first; i < w->choices.count; i++)
        has_quiet |= ks_is_quiet(r, &r->reactions.at[w->choices.at[i]]);
    if (has_quiet &&
        !ksync__find_prospect(r, &w->postponer, w->here.at, process, &prospect, &w->effort))
        return false;
    if (!has_quiet || prospect.is_too_wide) {
        *can_halt &= first == w->choices.count;
        return true;
    }
    *can_halt &= prospect.can_run_dry;
    w->has_postponed = true;
    w->choices.count = first;
    return !ks_span_size(prospect.starts) ||
           KS_APPEND(r->budget, &w->choices, w->postponer.starts.at + prospect.starts.first,
                     ks_span_size(prospect.starts));
}

static bool list_choices(ks_walker *w, bool postpones, bool *can_halt) {
    w->choices.count = 0;
    for (uint32_t p = 0; p < w->rules->reactions.processes.count; p++) {
        size_t first = w->choices.count;
        if (!list_reactions(w, p) || (postpones && !postpone(w, p, first, can_halt)))
            return false;
    }
    return true;
}

/* Where quiet reactions alone can lead to a halt, they are not postponed. */
bool ksync__walker_visit(ks_walker *w, ks_slice node) {
    bool can_halt = w->rules->postpones;
    ksync__unpack_cells(&w->rules->reactions, node, w->here.at);
    w->is_suspect = false;
    bool ok = list_choices(w, w->rules->postpones, &can_halt) &&
              (!can_halt || list_choices(w, false, NULL));
    w->is_suspect |= !w->choices.count;
    return ok;
}

/* Adds to `stirred` the processes for which something has changed. */
static inline bool take(ks_walker *w, uint32_t index, ks_mask *stirred) {
    const ks_reactions *r = &w->rules->reactions;
    const ks_reaction *reaction = &r->reactions.at[index];
    uint32_t process = r->states.at[reaction->source].process;
    uint64_t *links = w->there.at + r->processes.count;
    w->there.at[process] = reaction->target;
    w->moved |= ks_bit(process);
    w->effort++;
    *stirred |= ks_bit(process);
    if (reaction->trigger != KSYNC_NONE) {
        uint32_t link = r->symbols.at[reaction->trigger].link;
        links[link] >>= r->links.at[link].width;
    }
    KS_EACH (i, reaction->sends) {
        uint32_t link = r->symbols.at[r->sends.at[i]].link;
        *stirred |= ks_bit(r->links.at[link].reader);
        if (!ks_append_symbol(&r->links.at[link], &links[link], r->sends.at[i]))
            return false;
        w->contents |= links[link];
    }
    return !w->keeps_log || KS_PUSH(r->budget, &w->log, index);
}

static bool is_confluent(const ks_reactions *r, ks_span reactions) {
    return reactions.first < reactions.end && r->reactions.at[reactions.first].is_confluent;
}

static uint32_t find_confluent(const ks_reactions *r, const uint64_t *cells, uint32_t process) {
    const uint64_t *links = cells + r->processes.count;
    uint32_t state = (uint32_t)cells[process];
    if (!r->states.at[state].has_confluent)
        return KSYNC_NONE;
    KS_EACH (i, r->processes.at[process].links) {
        if (links[i] == KS_EMPTY_LINK)
            continue;
        ks_span reactions = ks_reactions_to(r, state, ks_first_symbol(&r->links.at[i], links[i]));
        if (is_confluent(r, reactions))
            return reactions.first;
    }
    ks_span reactions = ks_reactions_to(r, state, KSYNC_NONE);
    return is_confluent(r, reactions) ? reactions.first : KSYNC_NONE;
}

bool ksync__walker_step(ks_walker *w, uint32_t choice) {
    const ks_reactions *r = &w->rules->reactions;
    ks_mask stirred = 0;
    w->log.count = w->swaps.count = 0;
    memcpy(w->there.at, w->here.at, w->here.count * sizeof *w->here.at);
    if (choice == KSYNC_NONE) {
        stirred = ks_low_bits((uint32_t)r->processes.count);
    } else if (choice & KS_RUN) {
        for (const uint32_t *at = w->postponer.runs.at + (choice ^ KS_RUN); *at != KSYNC_NONE; at++)
            if (!take(w, *at, &stirred))
                return false;
    } else if (!take(w, choice, &stirred)) {
        return false;
    }
    for (uint32_t followers = 0; stirred && followers < MOST_FOLLOWERS;) {
        uint32_t next = find_confluent(r, w->there.at, ks_lowest(stirred));
        followers += next != KSYNC_NONE;
        if (next == KSYNC_NONE)
            stirred &= stirred - 1;
        else if (!take(w, next, &stirred))
            return false;
    }
    return !w->rules->symmetry.movable || ksync__sort_processes(r, &w->rules->symmetry, w->there.at,
                                                                w->keeps_log ? &w->swaps : NULL);
}

static bool expand(void *worker, ks_slice node, ks_expansion *made) {
    ks_walker *w = worker;
    const ks_reactions *r = &w->rules->reactions;
    if (!ksync__walker_visit(w, node) || (w->is_suspect && !ks_add_note(made, 0, 0)))
        return false;
    for (uint32_t i = 0; i < w->choices.count; i++) {
        size_t start = made->bytes.count;
        if (!ksync__walker_step(w, w->choices.at[i]) ||
            !KS_RESERVE(r->budget, &made->bytes, start + w->there.count * sizeof(uint64_t)))
            return false;
        made->bytes.count += ksync__pack_cells(r, w->there.at, made->bytes.at + start);
        if (!ksync__add_successor(made, start, i))
            return false;
    }
    size_t cells = ks_cell_count(r) * (w->rules->symmetry.movable ? 3 : 1);
    made->effort += w->effort + (w->choices.count + 1) * (EDGE_EFFORT + cells / CELLS_PER_UNIT);
    w->effort = 0;
    return true;
}

static bool start(void *worker, void *rules) {
    ks_walker *w = worker;
    w->rules = rules;
    const ks_reactions *r = &w->rules->reactions;
    return KS_FILL(r->budget, &w->here, ks_cell_count(r), 0) &&
           KS_FILL(r->budget, &w->there, ks_cell_count(r), 0);
}

const ks_space *ksync__reaction_space(void) {
    static const ks_space space = {sizeof(ks_walker), start, expand};
    return &space;
}
