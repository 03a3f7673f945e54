#ifndef KS_QUERY_RESULT_H
#define KS_QUERY_RESULT_H

#include "chart/script.h"
#include "witness/witness.h"

enum {
    KS_REPORTED_KINDS = KSYNC_FAULT_NEVER_REACHED + 1
};

typedef enum {
    KS_QUERY_VERIFY,
    KS_QUERY_SAFETY,
    KS_QUERY_DEGREE,
    KS_QUERY_CHECK,
    KS_QUERY_WORD,
    KS_QUERY_TARGET,
    KS_QUERY_BAD_STATES,
    KS_QUERY_CAPACITY,
    KS_QUERY_MODEL,    /* also of a system that runs as one */
    KS_QUERY_FRONTIER, /* of an unfolding; no user sees its result */
} ks_query_kind;

typedef struct {
    ksync_fault kind;
    uint32_t process;
    bool implied;
    uint32_t description, witness; /* in the result's tables; faults may share both */
    bool is_idle;                  /* it only waits in its initial state */
    uint32_t chooser; /* of the choice that a role cannot know, if `choice` has a line */
    ks_place choice;
    bool is_after_end;    /* it is mail to a process that has ended */
    const char *property; /* or monitor, in the names of the survey; or NULL */
} ks_found_fault;

typedef struct {
    ksync_verdict verdict;
    ksync_engine engine;
    ksync_reason reason;
} ks_kind_outcome;

/* A queue's capacity as it was given, or what it was found to need. Lengths may be unknown. */
typedef struct {
    uint32_t name; /* in `queue_names` */
    uint32_t size;
    bool or_more, is_least;
    uint32_t peak, growth; /* the second is a witness, or KSYNC_NONE */
} ks_queue_size;

typedef struct {
    const char *property;
    ksync_msc chart;
} ks_example;

typedef struct {
    const char *name;
    ksync_modality modality;
} ks_stated_property;

typedef KS_VECTOR(const char *) ks_name_list;

/* What a model was checked under, and what its search met. All strings are in `names`. */
typedef struct {
    ks_intern names;
    bool is_of_system;
    uint32_t network;
    bool has_own_networks; /* some sends choose another */
    uint32_t most_crashes;
    bool restarts;
    ks_name_list crashing, excused, monitors;
    KS_VECTOR(ks_stated_property) properties;
    ksync_fairness fairness;
    uint32_t queue_limit;

    KS_VECTOR(ks_example) examples;
    bool has_waits; /* some state that was met does */
    uint64_t calls;
    const char *largest_actor, *longest_at; /* or NULL */
    uint32_t most_states, longest_queue;
} ks_survey;

struct ksync_result {
    ks_query_kind query;
    uint64_t k;
    bool has_bad_states, allows_unread, checks_protocol;
    bool is_incomplete; /* an execution may reach the frontier of an unfolding */
    ks_intern protocols;
    uint32_t ignored; /* ks_extension bits */
    ksync_queues
        queues_of_verify; /* if these were not asked for, and the answer there can differ */

    ksync_verdict verdict;
    ksync_reason reason;
    ksync_queues queues;
    ksync_engine engine;
    uint64_t lower_bound;
    uint32_t searched_length, searched_depth, bad_state, bad_state_line;

    KS_VECTOR(ks_witness) witnesses;
    ks_script script; /* what the witness of a degree was made from, to repeat a part of it */
    KS_VECTOR(ks_found_fault) faults;
    ks_intern descriptions, notes, files;
    ks_warnings warnings;
    ks_kind_outcome kinds[KS_REPORTED_KINDS];

    KS_VECTOR(ks_queue_size) sizes;
    ks_intern queue_names;
    bool has_endless_queues; /* beside those that were given a size */
    uint32_t needs_at_least, peak;

    ks_survey survey; /* of a model */

    uint64_t nodes, peak_memory;
    double seconds;
};

static inline uint32_t ks_last_witness(const ksync_result *result) {
    return (uint32_t)result->witnesses.count - 1;
}

/* Whether a query for faults reports on this kind. */
static inline bool ks_seeks(const ksync_result *result, ksync_fault kind) {
    if (result->allows_unread &&
        (kind == KSYNC_FAULT_ORPHAN_MESSAGE || kind == KSYNC_FAULT_UNREAD_MESSAGE))
        return false;
    if (kind >= KSYNC_FAULT_STARVATION)
        return result->query == KS_QUERY_MODEL;
    if (result->query == KS_QUERY_MODEL)
        return kind == KSYNC_FAULT_BAD_STATE || kind == KSYNC_FAULT_UNREAD_MESSAGE;
    if (kind == KSYNC_FAULT_OFF_PROTOCOL)
        return result->checks_protocol &&
               (result->query == KS_QUERY_VERIFY || result->query == KS_QUERY_CAPACITY);
    return result->query == KS_QUERY_SAFETY
               ? kind < KSYNC_FAULT_STUCK_PROCESS
               : kind != KSYNC_FAULT_BAD_STATE || result->has_bad_states;
}

/* If there are bad states, moves them to the front, and the implied faults to the back. */
void ksync__put_bad_states_first(ksync_result *result);

#endif
