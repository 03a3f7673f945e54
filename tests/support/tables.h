/* The oracle's tables as a model of the library, and queries on it whose evidence is checked. */
#ifndef TABLES_H
#define TABLES_H

#include "oracle/models/faults.h"
#include "support/options.h"
#include "support/testing.h"

/*
 * Actors are called a0, a1 and so on, monitors m0, and properties p0. A value is one byte. `m` must
 * outlast the model. On failure nothing is left.
 */
ksync_status model_of_tables(const plain_model *m, ksync_model **model);

/* Options with the queues, the fairness and the unread mail of `m`. */
ksync_options *options_of_tables(const plain_model *m);

/* The tables in words. The caller frees them. */
char *text_of_tables(const plain_model *m);

/* What is wrong with a result, by the oracle's faults and a replay of each execution, or NULL. */
const char *flaw_in_result(const plain_model *m, const plain_faults *faults,
                           const ksync_result *result);

#endif
