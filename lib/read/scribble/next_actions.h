/*
 * What a role can do next from a set of points, with the other roles' messages erased. Equal
 * actions become one move, unless a choice of the role's own lies between them:
 *
 *     choice at A { m to B; x } or { m to B; y }       A:  m -> x,  m -> y       B:  m -> {x, y}
 *
 * The search is a tree. For one action, an own choice has as many ways as its branches together,
 * and any other as many as its widest branch. A branch of its own that the role need not start with
 * a send is taken by a silent move, since the role has decided on it.
 */
#ifndef KS_READ_SCRIBBLE_NEXT_ACTIONS_H
#define KS_READ_SCRIBBLE_NEXT_ACTIONS_H

#include "read/scribble/module.h"
#include "support/chains.h"

typedef struct {
    uint32_t point, parent;
    bool is_decided; /* it is reached by a silent move, so the search does not go on from there */
    uint32_t ways;
    ks_span range;  /* the ways that pass through it */
    uint32_t taken; /* of those, by its children so far */
} ks_visit;

#define KS_DECISION UINT64_MAX

typedef struct {
    uint64_t action; /* the message, the peer and the kind, or KS_DECISION */
    uint32_t visit;
} ks_next_action;

/* The protocol as one role sees it. */
typedef struct {
    ks_budget *budget;
    const ks_global *global;
    const ks_points *points;
    uint32_t role;
    ks_chains chains;   /* of points that do not branch; a role stops at its own */
    ks_chain_walk walk; /* to the first point that is the role's, a choice or the end */
    ks_bytes seen;
    ks_bytes is_passive; /* by point: the role may end or receive before it next sends or chooses */
    uint64_t work;
} ks_view;

typedef struct {
    ks_view *view;
    KS_VECTOR(ks_visit) visits;
    KS_VECTOR(ks_next_action) actions; /* equal ones are neighbours */
    ks_indices signature;              /* the role's points among the visits, sorted */
    bool has_own_choice;
} ks_next_actions;

bool ksync__view_start(ks_budget *budget, const ks_global *global, ks_view *view);

bool ksync__take_view(uint32_t role, ks_view *view);

bool ksync__find_next_actions(ks_next_actions *next, const uint32_t *points, size_t count);

/* Gives the number of ways for these equal actions, and the range of each one's visit. */
uint32_t ksync__count_ways(ks_next_actions *next, ks_span actions);

#endif
