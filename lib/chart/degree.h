/*
 * A chart's factors are the strongly connected components of its conflict graph. Edges between
 * neighbours on a process give the same components as all edges do, which makes this linear. A
 * factor is an exchange unless one of its receives is followed by one of its sends (an RS edge).
 */
#ifndef KS_DEGREE_H
#define KS_DEGREE_H

#include "chart/order.h"

typedef struct {
    uint32_t messages;
    bool is_exchange;
} ks_factor;

typedef struct {
    KS_VECTOR(ks_factor) factors; /* in an order whose concatenation is the chart */
    ks_indices factor_of;         /* by event */
    uint32_t largest;             /* the last of the largest factors, if there is any */
    uint32_t degree;              /* 0 if some factor is not an exchange */
    ks_arc crossing;              /* then: from a send to the receive just before it */
    ks_graph conflicts;           /* between sends, from later to earlier */
} ks_cut;

bool ksync__cut_chart(const ksync_msc *msc, ks_cut *cut);
void ksync__cut_release(ks_cut *cut);

/* Makes a graph from each factor to its events. */
bool ksync__group_by_factor(const ks_cut *cut, ks_graph *events);

#endif
