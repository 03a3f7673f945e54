/* The search over reactions, for the faults of algorithms whose processes all talk to each other.
 */
#ifndef KS_REACTIONS_ENGINE_H
#define KS_REACTIONS_ENGINE_H

#include "engines/engine.h"

const ks_engine *ksync__reactions_engine(void);

#endif
