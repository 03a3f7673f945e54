/* The whole search of a model. */
#ifndef KS_ACTORS_CHECK_H
#define KS_ACTORS_CHECK_H

#include "actors/findings.h"

/* For `disabled_methods` in the options, so that the tests can run each alone. */
enum {
    KS_ACTOR_SEARCH = 1 << 24,
    KS_ACTOR_SAMPLING = 1 << 25,
    KS_ACTOR_CLOSURE = 1 << 26,
    KS_ACTOR_PROVER = 1 << 27
};

typedef struct {
    ksync_engine engine; /* that has proved it, if one has */
    bool is_hopeless;
} ks_proof;

/* Tries to show by other means that a model with no crash, monitor or predicate is safe. */
typedef bool (*ks_prover)(ks_behaviour *behaviour, uint64_t effort, ks_proof *proof);

/*
 * `behaviour` must be started. A limit is no failure: it is the reason in the findings, and the
 * budget then has a moment of grace in which to name what was found.
 */
bool ksync__check_model(ks_behaviour *behaviour, ks_prover prove, ks_model_findings *findings);

#endif
