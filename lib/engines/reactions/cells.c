#include "engines/reactions/cells.h"

static uint32_t state_width(const ks_reactor *process) {
    return ks_width(ks_span_size(process->states) - 1);
}

void ksync__initial_cells(const ks_reactions *r, uint64_t *cells) {
    for (size_t i = 0; i < ks_cell_count(r); i++)
        cells[i] = i < r->processes.count ? r->processes.at[i].states.first : KS_EMPTY_LINK;
}

size_t ksync__pack_cells(const ks_reactions *r, const uint64_t *cells, void *node) {
    ks_packer packer = ks_packer_to(node);
    const uint64_t *end = cells + ks_cell_count(r);
    const ks_reactor *last = r->processes.at + r->processes.count;
    for (const ks_reactor *process = r->processes.at; process < last; process++)
        ks_pack(&packer, *cells++ - process->states.first, state_width(process));
    for (; cells < end; cells++) {
        uint32_t width = ks_width(*cells);
        ks_pack(&packer, *cells ^ ks_bit(width - 1), width);
    }
    ks_pack_end(&packer);
    return (size_t)((char *)packer.next - (char *)node);
}

void ksync__unpack_cells(const ks_reactions *r, ks_slice node, uint64_t *cells) {
    ks_unpacker unpacker = {(const uint64_t *)(const void *)node.at};
    for (size_t p = 0; p < r->processes.count; p++)
        *cells++ = r->processes.at[p].states.first +
                   ks_unpack(&unpacker, state_width(&r->processes.at[p]));
    for (size_t i = 0; i < r->links.count; i++) {
        uint32_t width = r->links.at[i].width;
        uint64_t contents = 0;
        uint32_t used = 0;
        for (; ks_has(unpacker.words[unpacker.position / KS_MASK_BITS], unpacker.position);
             used += width)
            contents |= ks_unpack(&unpacker, width) << used;
        unpacker.position++;
        *cells++ = contents | ks_bit(used);
    }
}
