/* Warns where "safe" says little: a process never leaves its initial state, or nothing is sent. */
#ifndef KS_QUERY_VACUITY_H
#define KS_QUERY_VACUITY_H

#include "portfolio/schedule.h"

bool ksync__warn_if_vacuous(const ks_schedule *schedule);

#endif
