/* Who is at fault in a configuration. An engine says what it knows, and gets the goals that are
 * met. */
#ifndef KS_SEMANTICS_FAULTS_H
#define KS_SEMANTICS_FAULTS_H

#include "network/network.h"

/* The first goals, before one for each process and kind. A deadlock or an orphan message needs all
 * groups to halt. */
enum {
    KS_HALT,       /* nobody can move, and there is no unspecified reception */
    KS_CLEAN_HALT, /* and everybody is in a terminal or a final state */
    KS_FIRST_FAULT_GOAL
};

enum {
    KS_FAULT_KINDS = KSYNC_FAULT_BAD_STATE + 1 /* the last is an error state */
};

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

static inline bool ks_is_goal_of_kind(uint32_t goal, ksync_fault kind) {
    return goal >= KS_FIRST_FAULT_GOAL && ks_fault_of_goal(goal) == kind;
}

/* In place of a first label, where KSYNC_NONE is an empty queue: one that no receive takes. */
#define KS_FOREIGN (UINT32_MAX - 1)

/* All of a configuration that the faults depend on, and the list that they are added to. */
typedef struct {
    ks_budget *budget;
    const ks_network *network;
    const uint32_t *states; /* by process */
    const uint32_t *heads;  /* by queue */
    ks_indices *goals;
} ks_judge;

/* Error states and unspecified receptions; and if nobody has a sure move, all other faults. */
bool ksync__judge_configuration(const ks_judge *judge, bool is_halted);

/* For a process that has no move in any sure continuation, other than in vain. */
static inline bool ks_judge_still_process(const ks_judge *judge, uint32_t process) {
    return !ks_hangs(&judge->network->states.at[judge->states[process]]) ||
           KS_PUSH(judge->budget, judge->goals, ks_fault_goal(KSYNC_FAULT_STUCK_PROCESS, process));
}

/* For a queue that no sure continuation reads. */
static inline bool ks_judge_still_queue(const ks_judge *judge, uint32_t queue) {
    return judge->heads[queue] == KSYNC_NONE ||
           KS_PUSH(
               judge->budget, judge->goals,
               ks_fault_goal(KSYNC_FAULT_UNREAD_MESSAGE, judge->network->queues.at[queue].owner));
}

#endif
