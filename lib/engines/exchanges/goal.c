#include "engines/exchanges/goal.h"

uint8_t *ksync__pin(ks_budget *budget, const ks_group *group, ks_goal *goal, uint32_t process) {
    goal->pinned |= ks_bit(process);
    return KS_FILL(budget, &goal->finish[process], group->machines[process].states.count, 0)
               ? goal->finish[process].at
               : NULL;
}
