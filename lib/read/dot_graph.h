/* The syntax of DOT: nodes and edges, with the few attributes that say what they stand for. */
#ifndef KS_READ_DOT_GRAPH_H
#define KS_READ_DOT_GRAPH_H

#include "read/readers.h"

/* A token that is absent has no line. */
typedef struct {
    ks_token name, label;
    uint32_t cluster; /* in which it was first named, or KSYNC_NONE */
    bool is_outlined, is_invisible, is_double;
} ks_dot_node;

typedef struct {
    uint32_t from, to;
    ks_token at, label;
} ks_dot_edge;

typedef struct {
    ks_token start, name, comment;
    ks_intern names;
    KS_VECTOR(ks_dot_node) nodes;
    KS_VECTOR(ks_dot_edge) edges;
    KS_VECTOR(ks_token) clusters; /* their labels, or else their names */
} ks_dot_graph;

/* The draft only gets warnings. */
void ksync__read_dot_graph(ks_scanner *scanner, ksync_system *draft, ks_dot_graph *graph);

/* Puts a name or a label into `text`. Tabs, and DOT's escapes for line breaks, become spaces. */
ks_slice ksync__unquote(ks_scanner *scanner, ks_token name, ks_text *text);

#endif
