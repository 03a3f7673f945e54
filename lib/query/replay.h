/* The search over exchanges forgets states and silent moves. Replaying its path finds them. */
#ifndef KS_QUERY_REPLAY_H
#define KS_QUERY_REPLAY_H

#include "network/question.h"
#include "query/query.h"
#include "query/subject.h"

/* Appends a group's path as moves, which end in states that fit the subject. */
bool ksync__append_moves(ks_query *query, const ks_question *group, const ks_path *path,
                         ks_subject subject, ks_path *moves);

#endif
