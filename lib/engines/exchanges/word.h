#ifndef KS_EXCHANGES_WORD_H
#define KS_EXCHANGES_WORD_H

#include "engines/exchanges/goal.h"

/* Makes the goal for the question's word. Clears `possible` if nobody sends one of its letters. */
bool ksync__aim_at_word(ks_budget *budget, const ks_question *question, const ks_group *group,
                        ks_goal *goal, bool *possible);

#endif
