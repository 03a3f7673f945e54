/*
 * Whether a process or a queue is sure to get its turn. We choose a sure move, and an opponent
 * chooses what a long queue shows next. The opponent cannot keep a queue long while we only drain
 * it. With Pre(S) for "some such move has all its outcomes in S", we can force the wanted move from
 *
 *     least X: for some queue c, greatest Y: least Z:
 *         wanted, or Pre(X), or Pre by a receive on c (Y), or Pre by no send on c (Z)
 */
#ifndef KS_WINDOWS_GAME_H
#define KS_WINDOWS_GAME_H

#include "engines/windows/abstraction.h"

/* A process that is to move, or else a queue that is to be read. */
typedef struct {
    uint32_t process, queue;
} ks_obligation;

typedef struct {
    uint32_t node, move, taker;
    ks_span outcomes; /* in the abstraction's edges */
} ks_choice;

typedef struct {
    const ks_abstraction *abstraction;
    KS_VECTOR(ks_choice) choices;
    ks_graph leading_to;        /* from each node to the choices that have it as an outcome */
    ks_indices missing;         /* by choice: its outcomes that are not won */
    ks_indices fresh;           /* nodes that were won, and whose choices are yet to hear of it */
    ks_bytes won, hoped, shown; /* X, Y and Z */
    uint64_t effort;
} ks_game;

bool ksync__game_start(const ks_abstraction *abstraction, ks_game *game);

/* Whether the process waits there in a state that is not final, or the queue holds something. */
bool ksync__is_owed(const ks_abstraction *abstraction, ks_obligation obligation, uint32_t node);

/* Sets `forced` if the obligation can be forced from every node that has it. */
bool ksync__play(ks_game *game, ks_obligation obligation, bool *forced);

/* Leaves in `won` the nodes from which some path meets the obligation, whatever the opponent wants.
 */
void ksync__find_hopes(ks_game *game, ks_obligation obligation);

#endif
