/* Says where what is written can get another verdict than the system that it was made from. */
#ifndef KS_WRITE_LOSSES_H
#define KS_WRITE_LOSSES_H

#include "write/writers.h"

/* Writes a comment line for each name that changed, and warns if there is one. */
void ksync__write_renamings(ks_writing *out, const ks_renaming *renaming, const char *kind);

void ksync__leave_out_bad_states(ks_writing *out, const char *format);
void ksync__leave_out_finals(ks_writing *out, const char *format);
void ksync__leave_out_capacities(ks_writing *out, const char *format);

/* For any format but fsa: the states that await a message, and where unfolding stopped. */
void ksync__leave_out_unfolding(ks_writing *out);

/* For a format that names no queues, so that `verify` takes pairs. */
void ksync__leave_out_queues(ks_writing *out, const char *format);

/* For a format with queues, once it has its wiring. */
void ksync__compare_with_own_queues(ks_writing *out);

#endif
