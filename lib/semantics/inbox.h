/*
 * All that waits for one actor, on any mix of networks. It is a list of items in one fixed order,
 * so equal contents are equal lists: the FIFO queues one after the other, then the unordered
 * letters, and then the copies, which were delivered and may come again.
 */
#ifndef KS_SEMANTICS_INBOX_H
#define KS_SEMANTICS_INBOX_H

#include "support/vector.h"

typedef struct {
    uint32_t sender, receiver;
    uint32_t message; /* KSYNC_NONE for the notice that the sender is down */
    bool is_unordered, is_duplicating;
} ks_posted_letter;

typedef struct {
    KS_VECTOR(ks_posted_letter) letters;
    bool has_mailboxes; /* rather than a queue for each sender */
} ks_postal_rules;

typedef struct {
    const uint32_t *at;
    uint32_t count;
} ks_items;

/* An item is a letter with one more bit. In an inbox, that makes it a copy. */
static inline uint32_t ks_item(uint32_t letter, bool bit) {
    return letter << 1 | bit;
}
static inline uint32_t ks_letter_in(uint32_t item) {
    return item >> 1;
}
static inline bool ks_is_copy(uint32_t item) {
    return item & 1;
}

/* Items of one inbox are in the same queue if this is equal. An unordered letter has its own. */
uint64_t ksync__queue_of_item(const ks_postal_rules *rules, uint32_t item);

bool ksync__put_in(ks_budget *budget, const ks_postal_rules *rules, ks_indices *inbox,
                   uint32_t item);

/* Delivers the letter at a place. */
bool ksync__take_out(ks_budget *budget, const ks_postal_rules *rules, ks_indices *inbox,
                     uint32_t place);

/* The place that the receiver tries next, starting from 0, or the count if there is none. */
uint32_t ksync__next_offered(const ks_postal_rules *rules, ks_items inbox, uint32_t place,
                             bool is_stashed);

/* The most letters that wait in a mailbox, or else from one sender. */
uint32_t ksync__longest_queue(const ks_postal_rules *rules, ks_items inbox);

#endif
