#ifndef KS_CONFLICTS_H
#define KS_CONFLICTS_H

#include "chart/msc.h"

typedef struct {
    uint32_t source, target; /* sends */
    uint8_t labels;
    uint8_t direct; /* those of the labels that the plain conflict graph has */
} ks_conflict;

struct ksync_graph {
    ksync_msc msc;
    KS_VECTOR(ks_conflict) edges;
};

#endif
