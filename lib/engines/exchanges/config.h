/*
 * What the search knows between two exchanges. Queues are never stored. Instead each mailbox has a
 * cut point, after its matched sends and before its unmatched ones, and a row that says what is
 * known to come after it. A matched send that must come after its own mailbox's cut is impossible.
 *
 * At most once, an unmatched send is chosen as the head: the first message left in its mailbox. It
 * sits right at the cut. The monitor then follows what the head's exchange leads to.
 */
#ifndef KS_EXCHANGES_CONFIG_H
#define KS_EXCHANGES_CONFIG_H

#include "engines/exchanges/group.h"

typedef struct {
    ks_mask senders;   /* processes whose next send is after the cut */
    ks_mask mailboxes; /* mailboxes whose last matched send is */
} ks_row;

typedef struct {
    uint32_t head;        /* its label, or KSYNC_NONE */
    uint8_t head_owner;   /* its receiver */
    bool leftover;        /* some send is unmatched */
    ks_mask must_end;     /* mailboxes with an unmatched message, whose owner could else wait */
    ks_mask shut;         /* mailboxes that take no more matched messages; their rows are empty */
    ks_mask open;         /* rows that may hold something; not stored */
    ks_mask precede_head; /* rows whose cut is before the head */
    ks_mask touched;  /* processes with an event in an exchange that the head's exchange reaches */
    ks_mask received; /* those of them that received there */
    ks_mask crossed;  /* those reached through an RS edge */
    uint16_t state[KS_MAX_GROUP];
    ks_row rows[KS_MAX_GROUP]; /* last, so that a copy can stop at the group's size */
} ks_config;

static inline void ks_config_copy(ks_config *to, const ks_config *from, uint32_t size) {
    memcpy(to, from, offsetof(ks_config, rows) + size * sizeof(ks_row));
}

static inline bool ks_has_head(const ks_config *config) {
    return config->head != KSYNC_NONE;
}
static inline ks_mask ks_head_owner(const ks_config *config) {
    return ks_has_head(config) ? ks_bit(config->head_owner) : 0;
}

static inline bool ks_can_match(const ks_config *config, size_t sender, size_t receiver) {
    return !ks_has(config->shut, receiver) && !ks_has(config->rows[receiver].senders, sender);
}

/* The mailboxes whose cut is after that of `row`. */
static inline ks_mask ks_later_cuts(const ks_config *config, size_t row) {
    return config->rows[row].mailboxes |
           (ks_has(config->precede_head, row) ? ks_bit(config->head_owner) : 0);
}

/* The processes whose next send is after some cut that still matters. */
ks_mask ksync__late_senders(const ks_config *config);

void ksync__send_unmatched(ks_config *config, uint32_t sender, ks_mask receivers);

/* These two give false if causal delivery forbids the step. */
bool ksync__send_matched(ks_config *config, uint32_t sender, uint32_t receiver);
bool ksync__send_head(ks_config *config, const ks_group *group, uint32_t label);

void ksync__end_exchange(ks_config *config, ks_mask senders, ks_mask receivers);

/*
 * A stored configuration is a key, which holds the states, the head and `leftover`, and its sets.
 * With equal keys, one allows all that another does if its packed sets are a subset of the other's.
 */
enum {
    KS_MAX_KEY_WORDS = KS_MAX_GROUP / 4 + 1,
    KS_MAX_SET_WORDS = 2 * KS_MAX_GROUP + 6
};

typedef struct {
    uint32_t key_words, set_words, head_width;
} ks_layout;

ks_layout ksync__config_layout(const ks_group *group);
void ksync__pack_key(const ks_group *group, ks_layout layout, const ks_config *config,
                     uint64_t *key);
void ksync__pack_sets(const ks_group *group, const ks_config *config, uint64_t *sets);
void ksync__unpack_config(const ks_group *group, ks_layout layout, const uint64_t *key,
                          const uint64_t *sets, ks_config *config);
bool ksync__same_sets(const ks_config *a, const ks_config *b);

#endif
