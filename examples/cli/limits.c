/* One time limit covers a whole run: reading, searching and drawing. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "cli.h"

enum {
    MOST_THREADS = 256,
    LEAST_FOR_READING = 4 << 20
};

/* A search that used all its time still gets a small picture of how far it came. */
static const double GRACE = 0.1;

static double now(void) {
    struct timespec time = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

/* K, M, G and T are powers of 1024, with or without "B" or "iB". */
static bool parse_size(const char *text, uint64_t *bytes) {
    static const char units[] = "KMGT";
    char *end = NULL;
    double size = strtod(text, &end);
    end += *end == ' ';
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit)
        size *= (double)((uint64_t)1 << 10 * (unit - units + 1));
    end += unit != NULL;
    if (!(size >= 1 && size < (double)INT64_MAX))
        return false;
    *bytes = (uint64_t)size;
    return !*end || strcasecmp(end, "B") == 0 || (unit && strcasecmp(end, "iB") == 0);
}

/* Handing memory back after each short attempt stalls every thread. The library trims by itself. */
static void keep_freed_memory(void) {
#ifdef __GLIBC__
    (void)mallopt(M_MMAP_THRESHOLD, 4 << 20);
    (void)mallopt(M_TRIM_THRESHOLD, 8 << 20);
#endif
}

static bool add_capacities(invocation *call) {
    ksync_error *error = NULL;
    for (int i = 0; i < call->given_count; i++)
        if (call->given[i].id == OPTION_CAPACITY &&
            !check(call, ksync_options_parse_capacity(call->limits, call->given[i].value, &error),
                   NULL, &error))
            return false;
    return check(
        call,
        ksync_options_set_allow_unread(call->limits, call->option[OPTION_ALLOW_UNREAD] != NULL),
        NULL, NULL);
}

bool make_limits(invocation *call) {
    const char *timeout = call->option[OPTION_TIMEOUT];
    const char *memory = call->option[OPTION_MAX_MEMORY];
    char *end = NULL;
    double seconds = timeout ? strtod(timeout, &end) : 0;
    uint64_t bytes = 0;
    uint64_t threads = 1;
    if (timeout && (end == timeout || *end || !isfinite(seconds) || seconds < 0))
        return complain_of_usage(call, "--timeout must be a number of seconds, not '%s'", timeout);
    if (memory && !parse_size(memory, &bytes))
        return complain_of_usage(call, "--max-memory must be a size such as 500M or 4G, not '%s'",
                                 memory);
    const char *const kinds[] = {ksync_queues_name(KSYNC_QUEUES_MAILBOXES),
                                 ksync_queues_name(KSYNC_QUEUES_PAIRS),
                                 ksync_queues_name(KSYNC_QUEUES_CHANNELS)};
    size_t kind = 0;
    if (!choice_option(call, OPTION_QUEUES, kinds, COUNT_OF(kinds), &kind))
        return false;
    if (call->option[OPTION_QUEUES])
        call->queues = KSYNC_QUEUES_MAILBOXES + (ksync_queues)kind;
    call->deadline = seconds > 0 ? now() + seconds : 0;
    call->memory_limit = bytes;
    keep_freed_memory();
    return number_option(call, OPTION_THREADS, 0, MOST_THREADS, &threads) &&
           check(call, ksync_options_new(&call->limits), NULL, NULL) &&
           check(call, ksync_options_set_queues(call->limits, call->queues), NULL, NULL) &&
           check(call, ksync_options_set_memory_limit(call->limits, bytes), NULL, NULL) &&
           check(call, ksync_options_set_threads(call->limits, (uint32_t)threads), NULL, NULL) &&
           check(call, ksync_options_set_plain(call->limits, call->option[OPTION_PLAIN] != NULL),
                 NULL, NULL) &&
           check(
               call,
               ksync_options_set_check_protocol(call->limits, !call->option[OPTION_MACHINES_ONLY]),
               NULL, NULL) &&
           add_capacities(call);
}

void suggest_timeout(invocation *call, double seconds) {
    if (!call->option[OPTION_TIMEOUT])
        call->deadline = now() + seconds;
}

const ksync_options *limits_now(invocation *call) {
    double left = call->deadline - now();
    if (call->deadline > 0)
        (void)ksync_options_set_time_limit(call->limits, left > 0 ? left : GRACE);
    return call->limits;
}

bool is_overdue(const invocation *call) {
    return call->deadline > 0 && now() > call->deadline;
}

uint64_t memory_for_reading(const invocation *call) {
    return call->memory_limit && call->memory_limit < LEAST_FOR_READING ? LEAST_FOR_READING
                                                                        : call->memory_limit;
}
