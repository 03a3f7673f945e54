#include "engines/reactions/postponing.h"

enum {
    MOST_WAYS = 256, /* to have read a part of the mail */
    MOST_STEPS = 4096,
    WAYS_PER_UNIT = 4,
    STATE = 0,
    OUTPUT = 1, /* 0 while all was quiet */
    MAIL = 2
};

typedef struct {
    const ks_reactions *r;
    ks_postponer *postponer;
    ks_span links;
    uint64_t key[MAIL + KS_MASK_BITS];
} explorer;

static ks_slice slice_of(const explorer *e) {
    return (ks_slice){(const char *)e->key, (MAIL + ks_span_size(e->links)) * sizeof *e->key};
}

static void load(explorer *e, uint32_t step) {
    memcpy(e->key, ks_name(&e->postponer->keys, step), slice_of(e).size);
}

static void react(explorer *e, const ks_reaction *reaction) {
    e->key[STATE] = reaction->target;
    if (reaction->trigger != KSYNC_NONE) {
        uint32_t link = e->r->symbols.at[reaction->trigger].link;
        e->key[MAIL + link - e->links.first] >>= e->r->links.at[link].width;
    }
}

/* One past the last link stands for no trigger. */
static ks_span reactions_at(const explorer *e, uint32_t link) {
    if (link == e->links.end)
        return ks_reactions_to(e->r, (uint32_t)e->key[STATE], KSYNC_NONE);
    uint64_t mail = e->key[MAIL + link - e->links.first];
    return mail == KS_EMPTY_LINK ? (ks_span){0}
                                 : ks_reactions_to(e->r, (uint32_t)e->key[STATE],
                                                   ks_first_symbol(&e->r->links.at[link], mail));
}

static bool add_step(explorer *e, uint32_t parent, uint32_t index) {
    ks_postponer *p = e->postponer;
    const ks_reaction *reaction = &e->r->reactions.at[index];
    react(e, reaction);
    if (!ks_is_quiet(e->r, reaction)) {
        ks_slice sends = {(const char *)(e->r->sends.at + reaction->sends.first),
                          ks_span_size(reaction->sends) * sizeof *e->r->sends.at};
        e->key[OUTPUT] = ksync__intern_add(e->r->budget, &p->outputs, sends) + 1U;
        if (!e->key[OUTPUT])
            return false;
    }
    uint32_t step = ksync__intern_add(e->r->budget, &p->keys, slice_of(e));
    load(e, parent);
    return step != KSYNC_NONE && (step < p->steps.count ||
                                  KS_PUSH(e->r->budget, &p->steps, (ks_local_step){parent, index}));
}

static bool explore(explorer *e, ks_prospect *prospect) {
    ks_postponer *p = e->postponer;
    ksync__intern_release(&p->keys);
    bool ok = ksync__intern_add(e->r->budget, &p->keys, slice_of(e)) == 0 &&
              KS_FILL(e->r->budget, &p->steps, 1, 0);
    for (uint32_t step = 0; ok && step < p->steps.count && p->steps.count < MOST_STEPS; step++) {
        load(e, step);
        bool is_dry = !e->key[OUTPUT];
        for (uint32_t link = e->links.first; !e->key[OUTPUT] && link <= e->links.end; link++) {
            ks_span reactions = reactions_at(e, link);
            is_dry &= !ks_span_size(reactions);
            KS_EACH (reaction, reactions)
                ok = ok && add_step(e, step, reaction);
        }
        prospect->can_run_dry |= is_dry;
    }
    prospect->is_too_wide = p->steps.count >= MOST_STEPS;
    return ok;
}

static void mark_covered(explorer *e, uint32_t step) {
    load(e, step);
    for (uint32_t link = e->links.first; e->key[OUTPUT] && link < e->links.end; link++) {
        ks_span reactions = reactions_at(e, link);
        KS_EACH (reaction, reactions) {
            if (!ks_is_quiet(e->r, &e->r->reactions.at[reaction]))
                continue;
            react(e, &e->r->reactions.at[reaction]);
            uint32_t longer = ksync__intern_find(&e->postponer->keys, slice_of(e));
            if (longer != KSYNC_NONE)
                e->postponer->steps.at[longer].is_covered = true;
            load(e, step);
        }
    }
}

static bool add_run(ks_budget *budget, ks_postponer *p, uint32_t step) {
    size_t start = p->runs.count;
    for (; step; step = p->steps.at[step].parent)
        if (!KS_PUSH(budget, &p->runs, p->steps.at[step].reaction))
            return false;
    ksync__reverse(&p->runs, start);
    return (start < KS_MOST_MOVES || ks_give_up(budget, KSYNC_ERROR_MEMORY_LIMIT)) &&
           KS_PUSH(budget, &p->runs, KSYNC_NONE) &&
           KS_PUSH(budget, &p->starts, KS_RUN | (uint32_t)start);
}

static bool add_prospect(explorer *e) {
    ks_postponer *p = e->postponer;
    ks_prospect prospect = {{(uint32_t)p->starts.count}};
    bool ok = explore(e, &prospect);
    uint32_t count = ok && !prospect.is_too_wide ? (uint32_t)p->steps.count : 0;
    for (uint32_t step = 1; step < count; step++)
        mark_covered(e, step);
    for (uint32_t step = 1; ok && step < count; step++)
        if (!p->steps.at[step].is_covered &&
            !ks_is_quiet(e->r, &e->r->reactions.at[p->steps.at[step].reaction]))
            ok = add_run(e->r->budget, p, step);
    prospect.starts.end = (uint32_t)p->starts.count;
    return ok && KS_PUSH(e->r->budget, &p->prospects, prospect);
}

bool ksync__find_prospect(const ks_reactions *r, ks_postponer *postponer, const uint64_t *cells,
                          uint32_t process, ks_prospect *prospect, uint64_t *effort) {
    explorer e;
    uint32_t ways = 1;
    e.r = r;
    e.postponer = postponer;
    e.links = r->processes.at[process].links;
    e.key[STATE] = cells[process];
    e.key[OUTPUT] = 0;
    *prospect = (ks_prospect){.is_too_wide = true};
    KS_EACH (link, e.links) {
        uint64_t mail = e.key[MAIL + link - e.links.first] = cells[r->processes.count + link];
        ways *= mail == KS_EMPTY_LINK ? 1 : 1 + (ks_width(mail) - 1) / r->links.at[link].width;
        if (ways > MOST_WAYS)
            return true;
    }
    *effort += MAIL + ks_span_size(e.links) + ways / WAYS_PER_UNIT;
    uint32_t number = ksync__intern_add(r->budget, &postponer->situations, slice_of(&e));
    if (number == KSYNC_NONE || (number == postponer->prospects.count && !add_prospect(&e)))
        return false;
    *prospect = postponer->prospects.at[number];
    return true;
}
