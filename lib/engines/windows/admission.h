/* The goals that some configuration in a node may meet. One that no node admits is ruled out. */
#ifndef KS_WINDOWS_ADMISSION_H
#define KS_WINDOWS_ADMISSION_H

#include "engines/engine.h"
#include "engines/windows/abstraction.h"

typedef struct {
    ks_bytes admitted; /* by goal */
    ks_indices heads, goals;
    ks_indices lengths; /* by slot, for peaks: the greatest so far */
    ks_table visited;
} ks_admission;

/* Starts with the goals that this scope cannot speak of, or that are left to the game. */
bool ksync__admission_start(const ks_task *task, const ks_scope *scope, ks_admission *admission);

/* The node must have been expanded with the windows that it has. */
bool ksync__admit(const ks_task *task, ks_abstraction *abstraction, uint32_t node,
                  ks_admission *admission);

/* Tells the answer what no node of the whole abstraction admits. */
void ksync__rule_out_the_rest(const ks_task *task, const ks_scope *scope,
                              const ks_admission *admission);

#endif
