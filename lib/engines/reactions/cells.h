/*
 * A configuration of reactions, as an array of words: the stable state of each process, and then
 * the contents of each link. Those are the messages from the lowest bits up, and a 1 above them.
 * A message is its number on the link, doubled, plus one; so in a packed node a 0 can end a link.
 */
#ifndef KS_REACTIONS_CELLS_H
#define KS_REACTIONS_CELLS_H

#include "engines/reactions/reactions.h"
#include "support/intern.h"

enum {
    KS_EMPTY_LINK = 1
};

static inline size_t ks_cell_count(const ks_reactions *r) {
    return r->processes.count + r->links.count;
}

static inline uint32_t ks_first_symbol(const ks_link *link, uint64_t contents) {
    return link->symbols.first + (uint32_t)((contents & (ks_bit(link->width) - 1)) >> 1);
}

/* False if the word is full. */
static inline bool ks_append_symbol(const ks_link *link, uint64_t *contents, uint32_t symbol) {
    uint32_t used = ks_width(*contents) - 1;
    if (used + link->width >= KS_MASK_BITS)
        return false;
    *contents += (2 * (uint64_t)(symbol - link->symbols.first) + ks_bit(link->width)) << used;
    return true;
}

void ksync__initial_cells(const ks_reactions *r, uint64_t *cells);

/* Gives the size of the node, which is whole words, and at most that of the cells. */
size_t ksync__pack_cells(const ks_reactions *r, const uint64_t *cells, void *node);
void ksync__unpack_cells(const ks_reactions *r, ks_slice node, uint64_t *cells);

#endif
