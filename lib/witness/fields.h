/* The names of a program's states are lists such as "votes=2, seen={1, 3}". */
#ifndef KS_WITNESS_FIELDS_H
#define KS_WITNESS_FIELDS_H

#include "support/text.h"

/* Adds the fields that are new or differ. False if the second name has none at all. */
bool ksync__list_changes(const char *before, const char *after, ks_text *text);

/* Leaves only those fields in `fields`, unless there are none. */
void ksync__keep_changes(const char *before, ks_text *fields);

#endif
