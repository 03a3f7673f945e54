#include "engines/reactions/symmetry.h"

#include "engines/reactions/cells.h"
#include "engines/reactions/colours.h"
#include "support/unions.h"

typedef struct {
    ks_reactions *r;
    ks_colours plain, swapped;
    uint64_t looks[KS_MASK_BITS]; /* by process: what no swap changes */
    uint32_t failures;
} finder;

static void release_swap(ks_swap *swap) {
    KS_FREE_INDICES(&swap->items, &swap->reactions, &swap->links);
}

static ks_mask swapped_set(const ks_swap *swap, ks_mask processes) {
    ks_mask image = 0;
    KS_EACH_BIT (process, processes)
        image |= ks_bit(ks_swapped(swap, process));
    return image;
}

static bool keeps_links(const ks_reactions *r, const ks_swap *swap) {
    for (uint32_t link = 0; link < r->links.count; link++) {
        uint32_t image = ks_swapped_link(r, swap, link);
        if (image == KSYNC_NONE ||
            r->links.at[image].rivals != swapped_set(swap, r->links.at[link].rivals) ||
            r->network->queues.at[r->links.at[image].queue].owner !=
                ks_swapped(swap, r->network->queues.at[r->links.at[link].queue].owner))
            return false;
    }
    return true;
}

static bool keeps_state(const ks_reactions *r, const ks_swap *swap, uint32_t index) {
    if (swap->items.at[index] >= r->states.count)
        return false;
    const ks_stable_state *state = &r->states.at[index];
    const ks_stable_state *image = &r->states.at[swap->items.at[index]];
    return image->process == ks_swapped(swap, state->process) &&
           image->awaited == swapped_set(swap, state->awaited) &&
           ks_nature_of(&r->network->states.at[image->state]) ==
               ks_nature_of(&r->network->states.at[state->state]) &&
           (index != r->processes.at[state->process].states.first ||
            swap->items.at[index] == r->processes.at[image->process].states.first);
}

static uint32_t image_of(const ks_reactions *r, const ks_swap *swap, const ks_reaction *reaction) {
    uint32_t sends[KS_LONGEST_REACTION];
    uint32_t count = 0;
    KS_EACH (i, reaction->sends)
        sends[count++] = ks_swapped_symbol(r, swap, r->sends.at[i]);
    ksync__sort_sends(r, sends, count);
    uint32_t trigger = reaction->trigger == KSYNC_NONE
                           ? KSYNC_NONE
                           : ks_swapped_symbol(r, swap, reaction->trigger);
    KS_EACH (i, ks_reactions_to(r, swap->items.at[reaction->source], trigger)) {
        const ks_reaction *image = &r->reactions.at[i];
        if (image->target == swap->items.at[reaction->target] &&
            image->is_in_vain == reaction->is_in_vain && ks_span_size(image->sends) == count &&
            memcmp(r->sends.at + image->sends.first, sends, count * sizeof *sends) == 0)
            return i;
    }
    return KSYNC_NONE;
}

/* The map is one to one. So if it takes each reaction to a reaction, it is a symmetry. */
static bool is_symmetry(const ks_reactions *r, ks_swap *swap) {
    for (uint32_t state = 0; state < r->states.count; state++)
        if (!keeps_state(r, swap, state))
            return false;
    for (uint32_t symbol = 0; symbol < r->symbols.count; symbol++) {
        uint32_t image = ks_swapped_symbol(r, swap, symbol);
        if (image >= r->symbols.count ||
            r->symbols.at[image].link != ks_swapped_link(r, swap, r->symbols.at[symbol].link))
            return false;
    }
    for (size_t i = 0; i < r->reactions.count; i++) {
        swap->reactions.at[i] = image_of(r, swap, &r->reactions.at[i]);
        if (swap->reactions.at[i] == KSYNC_NONE)
            return false;
    }
    return true;
}

static bool list_changed_links(const ks_reactions *r, ks_swap *swap) {
    for (uint32_t link = 0; link < r->links.count; link++) {
        bool changes = false;
        KS_EACH (symbol, r->links.at[link].symbols)
            changes |= ks_swapped_symbol(r, swap, symbol) != symbol;
        if (changes && link <= ks_swapped_link(r, swap, link) &&
            !KS_PUSH(r->budget, &swap->links, link))
            return false;
    }
    return true;
}

static bool colour_as(ks_reactions *r, const ks_swap *swap, ks_colours *colours) {
    uint8_t processes[KS_MASK_BITS];
    for (uint32_t p = 0; p < KS_MASK_BITS; p++)
        processes[p] = (uint8_t)ks_swapped(swap, p);
    return ksync__colour(r, processes, colours);
}

static bool try_swap(finder *f, uint32_t a, uint32_t b, ks_symmetry *symmetry) {
    ks_reactions *r = f->r;
    ks_swap swap = {a, b};
    if (f->looks[a] != f->looks[b] || f->failures > r->processes.count || !keeps_links(r, &swap))
        return true;
    bool ok = f->plain.rounds || colour_as(r, &(ks_swap){0}, &f->plain);
    f->swapped.rounds = f->plain.rounds;
    ok = ok && colour_as(r, &swap, &f->swapped) &&
         ksync__match_colours(r->budget, &f->swapped, &f->plain, &swap.items) &&
         KS_FILL(r->budget, &swap.reactions, r->reactions.count, 0);
    if (ok && is_symmetry(r, &swap)) {
        ok = list_changed_links(r, &swap) && KS_PUSH(r->budget, &symmetry->swaps, swap);
        if (ok) {
            symmetry->swap_before[b] = (uint32_t)symmetry->swaps.count - 1;
            symmetry->class_of[b] = symmetry->class_of[a];
            symmetry->movable |= ks_bit(a) | ks_bit(b);
            return true;
        }
    }
    f->failures++;
    release_swap(&swap);
    return ok;
}

static bool find_swaps(ks_reactions *r, ks_symmetry *symmetry) {
    finder f = {r};
    ks_colours blind = {.rounds = 3};
    ks_mask last_of_class = 0;
    bool ok = ksync__colour(r, (const uint8_t[KS_MASK_BITS]){0}, &blind);
    for (uint32_t b = 0; ok && b < r->processes.count; b++) {
        KS_EACH (state, r->processes.at[b].states)
            f.looks[b] += blind.of.at[state];
        KS_EACH_BIT (a, last_of_class) {
            ok = ok && try_swap(&f, a, b, symmetry);
            if (symmetry->swap_before[b] != KSYNC_NONE) {
                last_of_class &= ~ks_bit(a);
                break;
            }
        }
        last_of_class |= ks_bit(b);
    }
    ksync__colours_release(&blind);
    ksync__colours_release(&f.plain);
    ksync__colours_release(&f.swapped);
    return ok;
}

static bool find_orbits(ks_reactions *r, ks_symmetry *symmetry) {
    uint32_t count = (uint32_t)r->processes.count;
    if (!ksync__unions_start(r->budget, &symmetry->symbol_orbits, r->symbols.count) ||
        !ksync__unions_start(r->budget, &symmetry->view_orbits, r->states.count * count))
        return false;
    for (size_t i = 0; i < symmetry->swaps.count; i++) {
        const ks_swap *swap = &symmetry->swaps.at[i];
        for (uint32_t symbol = 0; symbol < r->symbols.count; symbol++)
            ksync__join_sets(&symmetry->symbol_orbits, symbol, ks_swapped_symbol(r, swap, symbol));
        for (uint32_t state = 0; state < r->states.count; state++)
            for (uint32_t p = 0; p < count; p++)
                ksync__join_sets(&symmetry->view_orbits, state * count + p,
                                 swap->items.at[state] * count + ks_swapped(swap, p));
        r->effort += symmetry->view_orbits.count;
        if (!ksync__budget_poll(r->budget))
            return false;
    }
    ksync__flatten(&symmetry->symbol_orbits);
    ksync__flatten(&symmetry->view_orbits);
    return true;
}

bool ksync__find_symmetry(ks_reactions *r, bool enabled, ks_symmetry *symmetry) {
    for (uint32_t p = 0; p < KS_MASK_BITS; p++) {
        symmetry->swap_before[p] = KSYNC_NONE;
        symmetry->class_of[p] = (uint8_t)p;
    }
    return !enabled || r->states.count > UINT32_MAX / KS_MASK_BITS ||
           (find_swaps(r, symmetry) && (!symmetry->movable || find_orbits(r, symmetry)));
}

static uint64_t swapped_contents(const ks_reactions *r, const ks_swap *swap, const ks_link *from,
                                 const ks_link *to, uint64_t contents) {
    uint64_t image = KS_EMPTY_LINK;
    for (; contents != KS_EMPTY_LINK; contents >>= from->width)
        (void)ks_append_symbol(to, &image,
                               ks_swapped_symbol(r, swap, ks_first_symbol(from, contents)));
    return image;
}

static void apply(const ks_reactions *r, const ks_swap *swap, uint64_t *cells) {
    uint64_t *links = cells + r->processes.count;
    uint64_t state = cells[swap->a];
    cells[swap->a] = cells[swap->b];
    cells[swap->b] = state;
    for (uint64_t *cell = cells; cell < links; cell++)
        *cell = swap->items.at[*cell];
    for (size_t i = 0; i < swap->links.count; i++) {
        uint32_t one = swap->links.at[i];
        uint32_t other = ks_swapped_link(r, swap, one);
        uint64_t contents = links[one];
        links[one] =
            swapped_contents(r, swap, &r->links.at[other], &r->links.at[one], links[other]);
        links[other] = swapped_contents(r, swap, &r->links.at[one], &r->links.at[other], contents);
    }
}

/* A key sums up a process's state, and for each link of its own the mail and the other end. */
static void find_keys(const ks_reactions *r, const ks_symmetry *symmetry, const uint64_t *cells,
                      uint64_t *keys) {
    size_t count = r->processes.count;
    const uint32_t *views = symmetry->view_orbits.at;
    for (size_t p = 0; p < count; p++)
        keys[p] = ks_mix(views[cells[p] * count + p], 0);
    for (size_t i = 0; i < r->links.count; i++) {
        const ks_link *link = &r->links.at[i];
        uint64_t look = (uint64_t)views[cells[link->writer] * count + link->reader] << 32 |
                        views[cells[link->reader] * count + link->writer];
        for (uint64_t rest = cells[count + i]; rest != KS_EMPTY_LINK; rest >>= link->width)
            look = ks_mix(look, symmetry->symbol_orbits.at[ks_first_symbol(link, rest)]);
        look = ks_mix(look, 1);
        keys[link->writer] += look;
        keys[link->reader] += ks_mix(look, 2);
    }
}

bool ksync__sort_processes(const ks_reactions *r, const ks_symmetry *symmetry, uint64_t *cells,
                           ks_indices *made) {
    uint64_t keys[KS_MASK_BITS];
    find_keys(r, symmetry, cells, keys);
    KS_EACH_BIT (process, symmetry->movable) {
        for (uint32_t index = symmetry->swap_before[process]; index != KSYNC_NONE;) {
            const ks_swap *swap = &symmetry->swaps.at[index];
            uint64_t key = keys[swap->b];
            if (keys[swap->a] <= key)
                break;
            keys[swap->b] = keys[swap->a];
            keys[swap->a] = key;
            apply(r, swap, cells);
            if (made && !KS_PUSH(r->budget, made, index))
                return false;
            index = symmetry->swap_before[swap->a];
        }
    }
    return true;
}
