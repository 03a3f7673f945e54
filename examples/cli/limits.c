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

static bool add_network(invocation *call, const char *list, uint32_t *network) {
    static const struct {
        const char *name;
        uint32_t bit;
    } kinds[] = {{"unordered", KSYNC_NETWORK_UNORDERED},
                 {"lossy", KSYNC_NETWORK_LOSSY},
                 {"duplicating", KSYNC_NETWORK_DUPLICATING}};
    for (const char *word = list;; word++) {
        word += strspn(word, " ");
        size_t length = strcspn(word, ",");
        size_t i = 0;
        while (i < COUNT_OF(kinds) &&
               (strlen(kinds[i].name) != length || strncasecmp(word, kinds[i].name, length) != 0))
            i++;
        if (i == COUNT_OF(kinds))
            return complain_of_usage(call,
                                     "--network takes unordered, lossy and duplicating, not '%.*s'",
                                     (int)length, word);
        *network |= kinds[i].bit;
        word += length;
        if (!*word)
            return true;
    }
}

static bool excuse(invocation *call, const char *process) {
    ksync_status status = ksync_options_allow_unread_by(call->limits, process);
    return status == KSYNC_ERROR_INVALID_ARGUMENT
               ? complain_of_usage(call, "--allow-unread-by needs the name of a process")
               : check(call, status, NULL, NULL);
}

/* The options that can be repeated. */
static bool describe_queues(invocation *call) {
    ksync_error *error = NULL;
    uint32_t network = 0;
    bool ok = true;
    for (const given_option *at = call->given; ok && at < call->given + call->given_count; at++) {
        if (at->id == OPTION_CAPACITY)
            ok = check(call, ksync_options_parse_capacity(call->limits, at->value, &error), NULL,
                       &error);
        else if (at->id == OPTION_NETWORK)
            ok = add_network(call, at->value, &network);
        else if (at->id == OPTION_ALLOW_UNREAD_BY)
            ok = excuse(call, at->value);
    }
    return ok && check(call, ksync_options_set_network(call->limits, network), NULL, NULL) &&
           check(call,
                 ksync_options_set_allow_unread(call->limits,
                                                call->option[OPTION_ALLOW_UNREAD] != NULL),
                 NULL, NULL);
}

static bool limit_search(invocation *call) {
    uint64_t nodes = 0;
    uint64_t length = 0;
    return number_option(call, OPTION_MAX_NODES, 0, INT64_MAX, &nodes) &&
           number_option(call, OPTION_MAX_QUEUE, 0, INT32_MAX, &length) &&
           check(call, ksync_options_set_node_limit(call->limits, nodes), NULL, NULL) &&
           check(call, ksync_options_set_queue_limit(call->limits, (uint32_t)length), NULL, NULL);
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
           limit_search(call) && describe_queues(call);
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
