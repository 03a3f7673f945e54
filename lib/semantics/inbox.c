#include "semantics/inbox.h"

#include "support/table.h"

enum {
    ORDERED,
    UNORDERED,
    COPIED
};

static const ks_posted_letter *letter_of(const ks_postal_rules *rules, uint32_t item) {
    return &rules->letters.at[ks_letter_in(item)];
}

uint64_t ksync__queue_of_item(const ks_postal_rules *rules, uint32_t item) {
    const ks_posted_letter *letter = letter_of(rules, item);
    if (letter->is_unordered)
        return ks_pair(ks_is_copy(item) ? COPIED : UNORDERED, item);
    return ks_pair(ORDERED, rules->has_mailboxes ? 0 : letter->sender);
}

bool ksync__put_in(ks_budget *budget, const ks_postal_rules *rules, ks_indices *inbox,
                   uint32_t item) {
    uint64_t queue = ksync__queue_of_item(rules, item);
    size_t place = inbox->count;
    while (place && ksync__queue_of_item(rules, inbox->at[place - 1]) > queue)
        place--;
    if (place && inbox->at[place - 1] == item && letter_of(rules, item)->is_duplicating)
        return true;
    if (!KS_PUSH(budget, inbox, item))
        return false;
    memmove(inbox->at + place + 1, inbox->at + place, (inbox->count - 1 - place) * sizeof item);
    inbox->at[place] = item;
    return true;
}

bool ksync__take_out(ks_budget *budget, const ks_postal_rules *rules, ks_indices *inbox,
                     uint32_t place) {
    uint32_t item = inbox->at[place];
    inbox->count--;
    memmove(inbox->at + place, inbox->at + place + 1, (inbox->count - place) * sizeof item);
    return !letter_of(rules, item)->is_duplicating ||
           ksync__put_in(budget, rules, inbox, ks_item(ks_letter_in(item), true));
}

uint32_t ksync__next_offered(const ks_postal_rules *rules, ks_items inbox, uint32_t place,
                             bool is_stashed) {
    uint64_t queue = ksync__queue_of_item(rules, inbox.at[place]);
    if (is_stashed && ks_high(queue) == ORDERED)
        return place + 1;
    while (place < inbox.count && ksync__queue_of_item(rules, inbox.at[place]) == queue)
        place++;
    return place;
}

uint32_t ksync__longest_queue(const ks_postal_rules *rules, ks_items inbox) {
    uint32_t longest = 0;
    while (inbox.count && ks_is_copy(inbox.at[inbox.count - 1]))
        inbox.count--;
    if (rules->has_mailboxes)
        return inbox.count;
    for (uint32_t first = 0; inbox.count - first > longest;
         first = ksync__next_offered(rules, inbox, first, false)) {
        uint32_t sender = letter_of(rules, inbox.at[first])->sender;
        uint32_t length = 0;
        for (uint32_t place = first; place < inbox.count; place++)
            length += letter_of(rules, inbox.at[place])->sender == sender;
        longest = length > longest ? length : longest;
    }
    return longest;
}
