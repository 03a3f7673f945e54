/* The definition: is there one run of which each role's events so far are a prefix of its view? */
#ifndef KS_PROTOCOL_RUNS_H
#define KS_PROTOCOL_RUNS_H

#include "protocol/check.h"

/* The role whose last event left the protocol, and the choice that it could not know, if any. */
typedef struct {
    uint32_t step;
    const ks_point *choice;
} ks_culprit;

/* Like all that follow, these give false if the effort or a limit ends them. */
bool ksync__is_off_protocol(ks_protocol_check *check, const ks_path *path, bool *is_off);

/* For the witness. Where the effort does not suffice, the culprit is its last step. */
void ksync__find_culprit(ks_protocol_check *check, ks_culprit *culprit);

#endif
