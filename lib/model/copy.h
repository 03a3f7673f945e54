#ifndef KS_MODEL_COPY_H
#define KS_MODEL_COPY_H

#include "model/system.h"

/* Fills a zeroed system with a copy of a system or a draft. */
bool ksync__system_copy(ksync_system *to, const ksync_system *from);

#endif
