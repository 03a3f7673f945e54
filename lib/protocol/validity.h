/*
 * Send and receive validity (Li, Stutz, Wies and Zufferey, 2023), for each state of each role.
 * Where they hold, no execution leaves the protocol. Where one fails it suggests an execution,
 * which is a witness if each choice has one sender. doc/internals/protocols.md has the argument.
 */
#ifndef KS_PROTOCOL_VALIDITY_H
#define KS_PROTOCOL_VALIDITY_H

#include "protocol/check.h"

/* Stops at the first witness. */
bool ksync__check_validity(ks_protocol_check *check, bool *holds);

#endif
