#ifndef FUZZ_H
#define FUZZ_H

#include <libksync.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) ((condition) ? (void)0 : abort())

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* True if the input was read. A refusal must have a place and a cause. */
static inline int was_read(ksync_status status, ksync_error **error) {
    EXPECT(status == KSYNC_OK ? !*error
                              : ksync_error_line(*error) && ksync_error_column(*error) &&
                                    *ksync_error_message(*error));
    ksync_error_free(*error);
    return status == KSYNC_OK;
}

#endif
