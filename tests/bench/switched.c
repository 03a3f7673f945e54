/*
 * A library that stands in for libksync, and verifies models without the reductions whose bits are
 * in KSYNC_WITHOUT. So the benchmark can switch them off for models in Python.
 */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): RTLD_NEXT \
                     */
#include <dlfcn.h>
#include <stdlib.h>

#include "support/options.h"

ksync_status ksync_verify_model(const ksync_model *model, const ksync_options *options,
                                ksync_result **result, ksync_error **error) {
    ksync_status (*verify)(const ksync_model *, const ksync_options *, ksync_result **,
                           ksync_error **) = NULL;
    const char *bits = getenv("KSYNC_WITHOUT");
    ksync_options switched = *options;
    switched.disabled_reductions = bits ? (uint32_t)strtoul(bits, NULL, 0) : 0;
    *(void **)&verify = dlsym(RTLD_NEXT, "ksync_verify_model");
    /* The call makes the linker keep libksync, where the other symbols are found. */
    if (!verify || !ksync_version())
        return KSYNC_ERROR_UNSUPPORTED;
    return verify(model, &switched, result, error);
}
