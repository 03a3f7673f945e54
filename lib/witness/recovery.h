/* The search over exchanges forgets states and silent moves. This finds them again. */
#ifndef KS_WITNESS_RECOVERY_H
#define KS_WITNESS_RECOVERY_H

#include "engines/question.h"
#include "network/path.h"
#include "witness/subject.h"

/*
 * Appends a group's path of exchanges as moves, which end in states that fit the subject. Sets
 * `is_abridged` if some silent moves are left out.
 */
bool ksync__recover_moves(ks_budget *budget, const ks_question *group, const ks_path *path,
                          ks_subject subject, ks_path *moves, bool *is_abridged);

#endif
