/* What can be asked, and of what. */
#ifndef KS_ENGINES_FEATURES_H
#define KS_ENGINES_FEATURES_H

typedef enum {
    KS_ASK_FAULTS,  /* see ks_fault_goal() */
    KS_ASK_TARGETS, /* a goal for each target: the part of it that speaks of this group */
    KS_ASK_DEGREE,  /* see KS_RS_CYCLE */
    KS_ASK_WORD,    /* one goal: a sequence of exchanges that ends with the word */
    KS_ASK_PEAKS,   /* a goal for each queue of the network: it grows without limit */
    KS_ASK_ESCAPE,  /* one goal, without a path: a continuation after which a fault cannot come */
} ks_question_kind;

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

    /* Of a model, whose actors run on demand. The last four show while it is searched. */
    KS_PROPERTIES = 1 << 14,
    KS_WEAK_FAIRNESS = 1 << 15,
    KS_QUEUE_LIMIT = 1 << 16,
    KS_WATCHES = 1 << 17,
    KS_READS_MAIL = 1 << 18,
    KS_READS_CRASHES = 1 << 19,
    KS_SURE_LOOPS = 1 << 20, /* are not ruled out */

    /* The sets that the tables use. A new feature is in none of them. */
    KS_ENDLESS_FIFO = KS_OTHER_QUEUES | KS_SHARED_QUEUES | KS_MANY_PROCESSES | KS_MANY_STATES,
    KS_ANY_FIFO = KS_ENDLESS_FIFO | KS_CAPACITIES,
    KS_ANY_FAULTS = KS_FAULTS | KS_UNFOLDING,
    KS_STABLE_GOALS = KS_ANY_FAULTS | KS_TARGETS,
} ks_feature;

#endif
