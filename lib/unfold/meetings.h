/* The moves of each process, for a search that asks a program once about each pair that it meets.
 */
#ifndef KS_UNFOLD_MEETINGS_H
#define KS_UNFOLD_MEETINGS_H

#include "unfold/unfolding.h"

typedef struct {
    uint32_t target, letter; /* that it sends, or KSYNC_NONE */
} ks_local_move;

typedef struct {
    ks_span moves;
    bool listens; /* the state may receive something */
} ks_answered;

typedef struct {
    ks_unfolding *unfolding;
    KS_VECTOR(ks_graph) by_source;  /* by process: the transitions of one that is no program */
    KS_VECTOR(ks_answered) answers; /* by the unfolding's meeting */
    KS_VECTOR(ks_local_move) moves;
    bool has_failure; /* an error state was met */
} ks_meetings;

bool ksync__meetings_start(ks_meetings *meetings, ks_unfolding *unfolding);
void ksync__meetings_release(ks_meetings *meetings);

/* The receives of a letter, or for KSYNC_NONE the state's own moves, which must be asked first. */
bool ksync__moves_at(ks_meetings *meetings, uint32_t process, uint32_t state, uint32_t letter,
                     ks_answered *answer);

/*
 * Whether a state has ended, waits or decides depends on whether it has any receive. So this offers
 * the other letters to each that has met none, and marks it as KS_HEARS or KS_DEAF.
 */
bool ksync__sound_out(ks_unfolding *unfolding);

#endif
