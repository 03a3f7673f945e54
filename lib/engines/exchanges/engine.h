/* The search over prime exchanges. It needs mailboxes, and a group of at most 64 processes. */
#ifndef KS_EXCHANGES_ENGINE_H
#define KS_EXCHANGES_ENGINE_H

#include "engines/engine.h"

enum {
    KS_LARGEST_EXCHANGE_GROUP = 64
};

const ks_engine *ksync__exchanges_engine(void);

#endif
