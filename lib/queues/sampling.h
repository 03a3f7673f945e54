/* Random executions of growing length. The dice always start alike, so answers repeat. */
#ifndef KS_QUEUES_SAMPLING_H
#define KS_QUEUES_SAMPLING_H

#include "model/engine.h"

const ks_engine *ksync__sampling_engine(void);

#endif
