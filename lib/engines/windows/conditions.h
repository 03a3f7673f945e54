/* Whether some contents that a node stands for meet a condition: a search of their product. */
#ifndef KS_WINDOWS_CONDITIONS_H
#define KS_WINDOWS_CONDITIONS_H

#include "engines/question.h"
#include "engines/windows/abstraction.h"

typedef struct {
    const ks_question *question;
    const ks_condition *condition;
    ks_abstraction *abstraction; /* of the whole network */
    uint32_t node;
    ks_table *visited; /* of width 2, to be used again */
} ks_match;

bool ksync__may_match(const ks_match *match, bool *fits);

#endif
