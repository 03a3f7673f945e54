/* Grows a system within the fixed limits. The builder and the readers share these steps. */
#ifndef KS_DRAFT_H
#define KS_DRAFT_H

#include "model/system.h"

/* The new process is the last one, and has no state yet. */
ksync_status ksync__draft_process(ksync_system *draft, ks_slice name, ks_place place,
                                  ksync_error **error);

/* Finds or adds a state. */
ksync_status ksync__draft_state(ksync_system *draft, uint32_t process, ks_slice name,
                                uint32_t *state, ksync_error **error);

/* Records where the user wrote a state, unless that is known. Only such states get warnings. */
bool ksync__draft_state_line(ks_budget *budget, ks_process *process, uint32_t state, uint32_t line);

/* Gives a state another name. */
bool ksync__draft_variable(ks_budget *budget, ks_process *process, ks_slice name, uint32_t state);

/* Sets the transition's message from `message`, unless it is a silent move. */
ksync_status ksync__draft_transition(ksync_system *draft, uint32_t process,
                                     ks_transition transition, ks_slice message,
                                     ksync_error **error);

/* Makes a graph from each state to the numbers of its transitions. */
bool ksync__moves_by_source(ks_budget *budget, const ks_process *process, ks_graph *moves);

/* Makes the bad states that stand for the error states, in place of any that did. */
bool ksync__list_errors(ksync_system *system);

/* Only sorts and indexes the transitions, for a system that nobody will see. */
bool ksync__index_draft(ksync_system *draft);

/* The same, and looks for slips. Nothing may be added afterwards. */
bool ksync__draft_seal(ksync_system *draft);

#endif
