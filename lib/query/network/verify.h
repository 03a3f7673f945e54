/* The faults of a system on a network that reorders, loses or repeats messages. */
#ifndef KS_QUERY_NETWORK_VERIFY_H
#define KS_QUERY_NETWORK_VERIFY_H

#include <libksync.h>

/* As ksync_verify(), once the arguments are checked. The options must have a network. */
ksync_status ksync__verify_on_network(const ksync_system *system, const ksync_options *options,
                                      ksync_result **result, ksync_error **error);

#endif
