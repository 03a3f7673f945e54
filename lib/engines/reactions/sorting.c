#include "engines/reactions/sorting.h"

#include "engines/reactions/cells.h"
#include "engines/reactions/colours.h"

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
