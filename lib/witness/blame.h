/* Which processes and messages the end of an execution shows to be at fault, at a glance. */
#ifndef KS_WITNESS_BLAME_H
#define KS_WITNESS_BLAME_H

#include "support/options.h"
#include "witness/explanation.h"

/*
 * Flags each process that refuses its mail, or has ended with some, and if nobody can move each
 * that hangs or has mail. It marks the messages that they leave unread.
 */
bool ksync__blame_evident(const ks_ending_place *end, const ksync_options *options,
                          ksync_msc *chart, ks_bytes *at_fault);

#endif
