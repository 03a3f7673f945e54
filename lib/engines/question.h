/* What an engine is asked about one group, as goals that it can find or rule out. */
#ifndef KS_ENGINES_QUESTION_H
#define KS_ENGINES_QUESTION_H

#include "semantics/faults.h"

typedef enum {
    KS_ASK_FAULTS,  /* see ks_fault_goal() */
    KS_ASK_TARGETS, /* a goal for each target: the part of it that speaks of this group */
    KS_ASK_DEGREE,  /* see below */
    KS_ASK_WORD,    /* one goal: a sequence of exchanges that ends with the word */
    KS_ASK_PEAKS,   /* a goal for each queue of the network: it grows without limit */
    KS_ASK_ESCAPE,  /* one goal, without a path: a continuation after which a fault cannot come */
} ks_question_kind;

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

/* What sets a question apart. A method or a reduction is used only if it names all of them. */
typedef enum {
    /* What is asked. */
    KS_FAULTS = 1 << KS_ASK_FAULTS,
    KS_TARGETS = 1 << KS_ASK_TARGETS,
    KS_DEGREE = 1 << KS_ASK_DEGREE,
    KS_WORD = 1 << KS_ASK_WORD,
    KS_PEAKS = 1 << KS_ASK_PEAKS,
    KS_ESCAPE = 1 << KS_ASK_ESCAPE,
    KS_CONDITIONS = 1 << 6, /* on the contents of queues */
    KS_ONE_PEAK = 1 << 7,
    KS_UNFOLDING = 1 << 8, /* the frontier is sought */

    /* What the group has. */
    KS_CAPACITIES = 1 << 9,
    KS_OTHER_QUEUES = 1 << 10,   /* that do not act as mailboxes */
    KS_SHARED_QUEUES = 1 << 11,  /* with several writers or readers */
    KS_MANY_PROCESSES = 1 << 12, /* more than a mask has bits */
    KS_MANY_STATES = 1 << 13,

    /* The sets that the tables use. A new feature is in none of them. */
    KS_ENDLESS_FIFO = KS_OTHER_QUEUES | KS_SHARED_QUEUES | KS_MANY_PROCESSES | KS_MANY_STATES,
    KS_ANY_FIFO = KS_ENDLESS_FIFO | KS_CAPACITIES,
    KS_ANY_FAULTS = KS_FAULTS | KS_UNFOLDING,
    KS_STABLE_GOALS = KS_ANY_FAULTS | KS_TARGETS,
} ks_feature;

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
