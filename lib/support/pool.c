#include "support/pool.h"

#include <stdlib.h>
#include <string.h>

#include "support/host.h"
#include "support/lock.h"

/* It comes before each block. Like the allocator's own, it is not charged. */
typedef struct ks_header {
    _Alignas(max_align_t) struct ks_header *next;
    struct ks_header **link; /* that points to it */
    ks_budget *owner;
    size_t charged;
} header;

static header *header_of(void *block) {
    return (header *)block - 1;
}

/* A scope's blocks are in the list of its budget, so that they end with either. */
static ks_budget *keeper_of(ks_budget *owner) {
    return owner->outer ? owner->outer : owner;
}

static void enlist(header *h) {
    if (!h->owner)
        return;
    ks_budget *keeper = keeper_of(h->owner);
    ks_lock(&keeper->is_locked);
    h->next = keeper->blocks;
    h->link = &keeper->blocks;
    if (h->next)
        h->next->link = &h->next;
    keeper->blocks = h;
    h->owner->block_count++;
    ks_unlock(&keeper->is_locked);
}

static void cut_out(header *h) {
    *h->link = h->next;
    if (h->next)
        h->next->link = h->link;
}

static void delist(header *h) {
    if (!h->owner)
        return;
    ks_lock(&keeper_of(h->owner)->is_locked);
    cut_out(h);
    h->owner->block_count--;
    ks_unlock(&keeper_of(h->owner)->is_locked);
}

static void *refuse(ks_budget *budget, size_t charged) {
    ksync__budget_refund(budget, charged);
    /* Under a limit on the address space, the allocator's refusal is that limit. */
    ksync__budget_stop(budget, ksync__host_address_space() == UINT64_MAX
                                   ? KSYNC_ERROR_NO_MEMORY
                                   : KSYNC_ERROR_MEMORY_LIMIT);
    return NULL;
}

void *ksync__allocate_zeroed(ks_budget *budget, size_t size) {
    if (!ksync__budget_charge(budget, size))
        return NULL;
    header *h = calloc(1, sizeof *h + size);
    if (!h)
        return refuse(budget, size);
    *h = (header){.owner = budget, .charged = size};
    enlist(h);
    ksync__host_favour_block(h, sizeof *h + size);
    return h + 1;
}

void *ksync__reallocate(ks_budget *budget, void *block, size_t old_size, size_t size) {
    if (!ksync__budget_charge(budget, size - old_size))
        return NULL;
    header *old = block ? header_of(block) : NULL;
    if (old)
        delist(old);
    header *h = realloc(old, sizeof *h + size);
    if (!h) {
        if (old)
            enlist(old);
        return refuse(budget, size - old_size);
    }
    if (!block)
        *h = (header){.owner = budget};
    h->charged += budget ? size - old_size : 0;
    enlist(h);
    ksync__host_favour_block(h, sizeof *h + size);
    ksync__budget_note_freed(budget, old_size);
    return h + 1;
}

static void discard(ks_budget *budget, header *h) {
    size_t charged = h->charged;
    ksync__budget_refund(budget, charged);
    free(h);
    ksync__budget_note_freed(budget, charged);
}

void ksync__deallocate(void *block) {
    if (!block)
        return;
    header *h = header_of(block);
    delist(h);
    discard(h->owner, h);
}

/* The latest blocks come first, so a scope seldom looks far. Gives a list of its own. */
static header *take_blocks(ks_budget *budget) {
    ks_budget *keeper = keeper_of(budget);
    header *taken = NULL;
    ks_lock(&keeper->is_locked);
    for (header *h = keeper->blocks, *next; h && (budget == keeper || budget->block_count);
         h = next) {
        next = h->next;
        if (budget != keeper && h->owner != budget)
            continue;
        cut_out(h);
        budget->block_count -= h->owner == budget;
        h->next = taken;
        taken = h;
    }
    ks_unlock(&keeper->is_locked);
    return taken;
}

void ksync__budget_end(ks_budget *budget) {
    for (header *h = take_blocks(budget), *next; h; h = next) {
        next = h->next;
        discard(budget, h);
    }
}

void ksync__budget_hand_over(ks_budget *budget) {
    for (header *h = budget ? take_blocks(budget) : NULL; h; h = h->next) {
        ksync__budget_refund(budget, h->charged);
        h->owner = NULL;
    }
}

void ksync__keep_block(void *block) {
    if (!block)
        return;
    header *h = header_of(block);
    delist(h);
    h->owner = ks_account(h->owner);
    enlist(h);
}

void *ksync__make_plain(void *block, size_t size) {
    header *h = header_of(block);
    delist(h);
    ksync__budget_refund(h->owner, h->charged);
    return memmove(h, block, size);
}
