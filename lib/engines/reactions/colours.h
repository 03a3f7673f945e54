/*
 * Colour refinement. Each stable state and symbol gets a hash of its place among the reactions,
 * with nothing but the processes' own colours to start from. A symmetry maps like to like, so
 * colours tell which map to try. They prove nothing.
 */
#ifndef KS_REACTIONS_COLOURS_H
#define KS_REACTIONS_COLOURS_H

#include "engines/reactions/reactions.h"

typedef struct {
    ks_words of; /* the states, and then the symbols */
    ks_words next;
    uint32_t rounds;
} ks_colours;

static inline uint64_t ks_mix(uint64_t a, uint64_t b) {
    uint64_t mixed = (a * 0x9e3779b97f4a7c15U + b + 1) * 0xd6e8feb86659fd93U;
    return mixed ^ mixed >> 32;
}

/* Refines for `colours->rounds`, or if that is 0, for as many as tell anything more apart. */
bool ksync__colour(ks_reactions *reactions, const uint8_t *process_colours, ks_colours *colours);
void ksync__colours_release(ks_colours *colours);

/* Maps each state and symbol to one that has in `to` the colour that it has in `from`. */
bool ksync__match_colours(ks_budget *budget, const ks_colours *from, const ks_colours *to,
                          ks_indices *map);

#endif
