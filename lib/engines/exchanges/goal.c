#include "engines/exchanges/goal.h"

void ksync__goal_release(ks_budget *budget, ks_goal *goal) {
    KS_EACH_BIT (p, goal->pinned) {
        KS_RELEASE(budget, &goal->finish[p]);
        KS_RELEASE(budget, &goal->end[p]);
        KS_RELEASE(budget, &goal->hang[p]);
    }
    KS_RELEASE(budget, &goal->word);
}

uint8_t *ksync__pin(ks_budget *budget, const ks_group *group, ks_goal *goal, uint32_t process) {
    goal->pinned |= ks_bit(process);
    return KS_FILL(budget, &goal->finish[process], group->machines[process].states.count, 0)
               ? goal->finish[process].at
               : NULL;
}
