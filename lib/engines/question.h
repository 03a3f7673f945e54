/* What an engine is asked about one group, as goals that it can find or rule out. */
#ifndef KS_ENGINES_QUESTION_H
#define KS_ENGINES_QUESTION_H

#include "model/resolve.h"
#include "network/partition.h"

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

/* The first goals of KS_ASK_FAULTS. A deadlock or an orphan message needs all groups to halt. */
enum {
    KS_HALT,       /* nobody can move, and there is no unspecified reception */
    KS_CLEAN_HALT, /* and everybody is in a terminal or a final state */
    KS_FIRST_FAULT_GOAL
};

enum {
    KS_FAULT_KINDS = KSYNC_FAULT_BAD_STATE + 1 /* the last is an error state */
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
    uint32_t member,
        state;             /* the state is the system's, and counts only for a process that waits */
    const uint32_t *moves; /* of the network, which is not merged */
    size_t count;
} ks_doom;

typedef struct {
    ks_question_kind kind;
    const ks_wiring *wiring;
    const ks_partition *partition;
    uint32_t group;

    const ks_resolved_target *targets;
    const ks_asked_letter *letters;
    uint32_t count;        /* of those, or of the queues */
    uint64_t degree_limit; /* or KS_UNBOUNDED */
    ks_doom doom;
    bool seeks_frontier; /* which then takes the place of the error states */

    const struct ks_network *network; /* for the engines that run on one */
} ks_question;

static inline uint32_t ks_member_count(const ks_question *question) {
    return ks_out_degree(&question->partition->members, question->group);
}

/* From the number of a process within the group to its number in the system. */
static inline uint32_t ks_member(const ks_question *question, uint32_t member) {
    const ks_graph *members = &question->partition->members;
    return members->to.at[members->first.at[question->group] + member];
}

static inline const ks_indices *ks_error_states(const ks_question *question,
                                                const ks_process *process) {
    return &process->having[question->seeks_frontier ? KS_FRONTIER : KS_ERROR];
}

static inline bool ks_has_conditions(const ks_question *question) {
    for (uint32_t i = 0; question->kind == KS_ASK_TARGETS && i < question->count; i++)
        if (ks_is_conditional(&question->targets[i]))
            return true;
    return false;
}

/* Whether a queue that is full matters to the question. Only what is possible does to a target. */
static inline bool ks_minds_capacities(const ks_question *question) {
    return question->kind == KS_ASK_TARGETS ? question->wiring->has_bounds
                                            : question->wiring->has_promises;
}

/* `member` is the member count for mail that is no one process's. */
static inline uint32_t ks_fault_goal(ksync_fault kind, uint32_t member) {
    return KS_FIRST_FAULT_GOAL + member * KS_FAULT_KINDS + (uint32_t)kind;
}
static inline ksync_fault ks_fault_of_goal(uint32_t goal) {
    return (ksync_fault)((goal - KS_FIRST_FAULT_GOAL) % KS_FAULT_KINDS);
}
static inline uint32_t ks_member_of_goal(uint32_t goal) {
    return (goal - KS_FIRST_FAULT_GOAL) / KS_FAULT_KINDS;
}

#endif
