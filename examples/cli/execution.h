/* Witnesses, as text and as JSON. */
#ifndef EXECUTION_H
#define EXECUTION_H

#include "report.h"

/*
 * Lists an execution under a heading, and stores it in `object` as "witness", and as "steps" if it
 * has a story. It may be NULL.
 */
void report_execution(report *out, json_t *object, const char *heading, const ksync_msc *execution);

/* Whether two witnesses leave the same states and the same mail. */
bool end_alike(const ksync_msc *a, const ksync_msc *b);

#endif
