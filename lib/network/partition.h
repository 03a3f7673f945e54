/* A group is a set of processes that messages connect. Groups never affect each other. */
#ifndef KS_NETWORK_PARTITION_H
#define KS_NETWORK_PARTITION_H

#include "network/wiring.h"

typedef struct {
    ks_graph members;    /* from each group to its processes, in their order */
    ks_indices group_of; /* by process */
    ks_indices place;    /* by process: its number within its group */
} ks_partition;

/* With `whole`, all processes make one group. */
bool ksync__partition(ks_budget *budget, const ks_wiring *wiring, bool whole,
                      ks_partition *partition);
void ksync__partition_release(ks_partition *partition);

static inline uint32_t ks_group_size(const ks_partition *partition, uint32_t group) {
    return ks_out_degree(&partition->members, group);
}

/* From the number of a process within its group to its number in the system. */
static inline uint32_t ks_group_member(const ks_partition *partition, uint32_t group,
                                       uint32_t member) {
    return partition->members.to.at[partition->members.first.at[group] + member];
}

#endif
