/* Stands at one node, and makes the nodes that moves lead to. Each thread has its own. */
#ifndef KS_QUEUES_STEPPER_H
#define KS_QUEUES_STEPPER_H

#include "engines/engine.h"
#include "engines/queues/monitor.h"
#include "engines/queues/reductions/cutting.h"
#include "engines/queues/reductions/foresight.h"
#include "engines/queues/reductions/freezing.h"
#include "engines/queues/reductions/stubborn_processes.h"
#include "explore/space.h"

/* Beside KS_DOUBTFUL, these say of a send that its message is never received, or is handed over. */
#define KS_UNMATCHED (UINT32_C(1) << 31)
#define KS_HANDED (UINT32_C(1) << 29)

/* What all steppers of a search share. */
typedef struct {
    ks_budget *budget;
    const ks_question *question;
    uint32_t reductions;
    uint32_t measured; /* the queue whose peak the reductions must keep, or KSYNC_NONE */
    ks_store store;
    ks_collectors collectors;
    ks_foresight foresight;
} ks_rules;

typedef struct {
    ks_rules *rules;
    ks_configuration here;
    ks_contents_maker maker;
    ks_freezer freezer;
    ks_cutter cutter;
    ks_chooser chooser;
    ks_monitor monitor;
    ks_bytes node, spare; /* for ksync__step_on() */
    uint32_t longest;     /* queue so far */
    uint64_t effort;
} ks_stepper;

/* Only the reduced search chooses among moves. The others just forget what cannot matter. */
bool ksync__rules_start(ks_budget *budget, const ks_question *question, ks_method method,
                        uint32_t forgone, uint32_t measured, ks_rules *rules);

bool ksync__stepper_start(ks_rules *rules, ks_stepper *stepper);

bool ksync__stand_at(ks_stepper *stepper, ks_slice node);

/* Adds the node that an enabled move leads to to `bytes`, and leaves room for one byte more. */
bool ksync__make_successor(ks_stepper *stepper, uint32_t move, ks_bytes *bytes);

/* Replaces the stepper's `node` by the one that a move leads to, and stands there. */
bool ksync__step_on(ks_stepper *stepper, uint32_t move);

/* Puts the moves to expand into the chooser, with their flags. `excused` is as for that. */
bool ksync__list_moves(ks_stepper *stepper, const uint8_t *excused);

/* The effort since the last call. */
uint64_t ksync__take_effort(ks_stepper *stepper);

#endif
