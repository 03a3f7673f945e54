/* Whether any error state can be reached. Nothing else is looked for, and no witness is made. */
#ifndef KS_QUERY_ERRORS_H
#define KS_QUERY_ERRORS_H

#include "model/system.h"
#include "support/options.h"

typedef struct {
    ksync_verdict verdict; /* yes, no or unknown */
    ksync_reason reason;
    uint32_t process, state;
    uint32_t moves; /* of that process, on the way there */
} ks_error_search;

ksync_status ksync__find_error(const ksync_system *system, ksync_options options,
                               ks_error_search *search);

#endif
