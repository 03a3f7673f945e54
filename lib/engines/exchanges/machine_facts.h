/* What lies ahead of each state of one machine, whatever the other processes do. */
#ifndef KS_EXCHANGES_MACHINE_FACTS_H
#define KS_EXCHANGES_MACHINE_FACTS_H

#include "engines/exchanges/group.h"

/* Fills in the rest of a machine's states from their moves, and adds to the group's bounds. */
bool ksync__find_machine_facts(ks_budget *budget, ks_group *group, uint32_t process);

/* The strongly connected components of a machine, under its sends or under all its moves. */
bool ksync__machine_components(ks_budget *budget, const ks_machine *machine, bool sends_only,
                               ks_components *components);

/* How a state can get to one of the states in which a goal wants its process to finish. */
enum {
    KS_FINISH_HERE = 1,     /* by silent moves */
    KS_FINISH_BY_SENDS = 2, /* by one send or more */
    KS_FINISH_EVER = 4,     /* by any moves */
    KS_FINISH_ALONE = KS_FINISH_HERE | KS_FINISH_BY_SENDS,
};

/* `table` comes with a non-zero byte for each finishing state, and leaves with the bits above. */
bool ksync__spread_finish(ks_budget *budget, const ks_machine *machine, ks_bytes *table);

#endif
