#ifndef KS_EXCHANGES_COMPILE_H
#define KS_EXCHANGES_COMPILE_H

#include "engines/exchanges/group.h"

bool ksync__group_compile(ks_budget *budget, const ks_question *question, ks_group *group);

#endif
