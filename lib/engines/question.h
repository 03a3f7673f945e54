/* What an engine is asked about one group, as goals that it can find or rule out. */
#ifndef KS_ENGINES_QUESTION_H
#define KS_ENGINES_QUESTION_H

#include "engines/features.h"
#include "semantics/faults.h"

/* The goals of KS_ASK_DEGREE. The largest prime is measured on the way to ruling them out. */
enum {
    KS_RS_CYCLE,
    KS_LARGER_PRIME, /* than `degree_limit`, or without one, than the largest that is known */
};

/* The size of a prime that has a repeatable part. */
#define KS_UNBOUNDED UINT64_MAX

/* A letter of a word, in the system's numbers. */
typedef struct {
    uint32_t sender, receiver, message;
    bool matched;
} ks_asked_letter;

/* The fault of KS_ASK_ESCAPE, and how far the execution has come. */
typedef struct {
    ksync_fault kind;
    uint32_t member;
    uint32_t state;        /* the state is the system's, and counts only for a process that waits */
    const uint32_t *moves; /* of the network, which is not merged */
    size_t count;
} ks_escape;

typedef struct {
    ks_question_kind kind;
    const ks_wiring *wiring;
    const ks_partition *partition;
    uint32_t group;

    const ks_resolved_target *targets;
    const ks_asked_letter *letters;
    uint32_t count;        /* of those, or of the queues */
    uint64_t degree_limit; /* or KS_UNBOUNDED */
    ks_escape escape;
    bool seeks_frontier; /* which then takes the place of the error states */

    uint32_t features;         /* see ksync__features_of() */
    const ks_network *network; /* for the engines that run on one */
} ks_question;

static inline uint32_t ks_member_count(const ks_question *question) {
    return ks_group_size(question->partition, question->group);
}
static inline uint32_t ks_member(const ks_question *question, uint32_t member) {
    return ks_group_member(question->partition, question->group, member);
}

static inline ks_trait ks_error_trait(const ks_question *question) {
    return question->seeks_frontier ? KS_FRONTIER : KS_ERROR;
}

/* Bits of ks_feature. */
uint32_t ksync__features_of(const ks_question *question);

/* NULL on failure. The question must have its features. */
ks_network *ksync__network_for(ks_budget *budget, const ks_question *question);

#endif
