#include "engines/reductions.h"

#include "engines/features.h"
#include "support/error.h"

enum {
    /* These add receives to an execution, which a given word cannot afford. */
    ADDING_RECEIVES = KS_REDUCE_STUBBORN_SETS | KS_REDUCE_AWAITED_MESSAGES,
    OF_EXCHANGES = KS_FAULTS | KS_TARGETS | KS_CONDITIONS | KS_DEGREE,
    FEW_PROCESSES_ON_FIFO = KS_ENDLESS_FIFO & ~KS_MANY_PROCESSES
};

/* Each needs whole machines and FIFO queues, and keeps only goals that stay once they are met. */
static const struct {
    uint32_t reductions;
    uint32_t keeps;  /* of what is asked */
    uint32_t allows; /* of what the group has */
} DECLARED[] = {
    {KS_EXCHANGE_REDUCTIONS & ~ADDING_RECEIVES, OF_EXCHANGES | KS_WORD, KS_SHARED_QUEUES},
    {ADDING_RECEIVES, OF_EXCHANGES, KS_SHARED_QUEUES},

    /* An escape depends on which state waits. */
    {KS_REDUCE_MERGING, KS_STABLE_GOALS | KS_CONDITIONS | KS_DEGREE | KS_PEAKS, KS_ANY_FIFO},
    {KS_REDUCE_FORESIGHT, KS_STABLE_GOALS | KS_DEGREE | KS_ONE_PEAK, KS_ANY_FIFO},

    /* The degree depends on whose message is taken, and a peak or a condition on where it is. */
    {KS_REDUCE_POOLING, KS_STABLE_GOALS, KS_ANY_FIFO},

    {KS_REDUCE_CROWDS, KS_STABLE_GOALS, KS_ENDLESS_FIFO},

    /* These change what is left in the queues, but for the one that is measured. */
    {KS_REDUCE_STUBBORN_PROCESSES | KS_REDUCE_CUTTING | KS_REDUCE_FREEZING,
     KS_STABLE_GOALS | KS_DEGREE | KS_ONE_PEAK | KS_ESCAPE, KS_ANY_FIFO},
    {KS_REDUCE_COLLECTING, KS_STABLE_GOALS | KS_DEGREE | KS_ESCAPE, KS_ANY_FIFO},
    {KS_CAPACITY_REDUCTIONS, KS_ANY_FAULTS, KS_ANY_FIFO},

    {KS_REACTION_REDUCTIONS, KS_ANY_FAULTS, FEW_PROCESSES_ON_FIFO},

    /* These need no whole machines. They hide some mail, and change which loops are fair. */
    {KS_REDUCE_SPENT_MESSAGES | KS_REDUCE_SPENT_REQUESTS | KS_REDUCE_ONE_OFFS |
         KS_REDUCE_EAGER_STEPS,
     KS_PROPERTIES, KS_SURE_LOOPS | KS_QUEUE_LIMIT | KS_WATCHES | KS_READS_CRASHES},
    {KS_REDUCE_EAGER_CRASHES, KS_PROPERTIES, KS_SURE_LOOPS | KS_QUEUE_LIMIT},

    /* It visits every node, but cannot tell which are in a final component. */
    {KS_REDUCE_LEAN_EDGES, KS_PROPERTIES, KS_WEAK_FAIRNESS | KS_READS_MAIL | KS_READS_CRASHES},
};

uint32_t ksync__reductions_for(uint32_t features, const ksync_options *options) {
    uint32_t reductions = 0;
    for (size_t i = 0; !options->is_plain && i < KS_COUNT_OF(DECLARED); i++)
        if (!(features & ~(DECLARED[i].keeps | DECLARED[i].allows)))
            reductions |= DECLARED[i].reductions;
    return reductions & ~options->disabled_reductions;
}
