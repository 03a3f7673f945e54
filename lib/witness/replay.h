/* The search over exchanges forgets states and silent moves. Replaying its path finds them. */
#ifndef KS_WITNESS_REPLAY_H
#define KS_WITNESS_REPLAY_H

#include "engines/question.h"
#include "query/query.h"
#include "witness/subject.h"

/* Appends a group's path as moves, which end in states that fit the subject. */
bool ksync__append_moves(ks_query *query, const ks_question *group, const ks_path *path,
                         ks_subject subject, ks_path *moves);

#endif
