#ifndef AUTOMATON_REQUEST_H
#define AUTOMATON_REQUEST_H

#include "cli.h"

/* Builds `call->automaton` as the operands and options ask. `*status` is the library's. */
bool build_automaton(invocation *call, ksync_status *status);

#endif
