#ifndef KS_FAULT_H
#define KS_FAULT_H

#include "search/result.h"

/* Makes a fault's witness from its script, finds the states that it ends in, and describes them. */
bool ksync__explain_fault(ks_budget *budget, const ksync_system *system, ksync_fault kind,
                          const ks_script *script, ks_found_fault *fault);

#endif
