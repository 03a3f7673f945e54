/* The bad states of an scm file, and the two pieces of syntax that its automata share. */
#ifndef KS_READ_SCM_BAD_STATES_H
#define KS_READ_SCM_BAD_STATES_H

#include "read/readers.h"

ks_token ksync__scm_state(ks_scanner *scanner);

/* Takes 'true', in any number of parentheses, or nothing. */
bool ksync__accept_true(ks_scanner *scanner);

void ksync__read_bad_state(ks_scanner *scanner, ksync_system *draft);

/* Once the channels are known: warns of conditions that cannot be checked, or hold a slip. */
void ksync__check_conditions(ks_scanner *scanner, ksync_system *draft);

#endif
