/*
 * Shows that no capacity is enough, by an execution in three parts:
 *
 *     a start,   a loop that fills some queues,   an end in which processes wait for those
 *
 * The end reads only what the loop's queues held before it, so it can follow any number of repeats.
 * In it, some processes can only send on filled queues or wait for mail, and only they could read
 * those queues or send that mail. After c repeats they are stuck, at capacity c.
 */
#ifndef KS_QUERY_CAPACITY_JAM_H
#define KS_QUERY_CAPACITY_JAM_H

#include "network/path.h"
#include "query/query.h"

/* If the path has such a loop, marks it and gives a process that is stuck; else KSYNC_NONE. */
bool ksync__find_jam(ks_query *query, ks_path *path, uint32_t *process);

#endif
