/* The public ways to make options. */
#include <stdlib.h>

#include "support/capacities.h"
#include "support/utf8.h"

ksync_status ksync_options_new(ksync_options **options) {
    KS_REQUIRE(options);
    *options = malloc(sizeof **options);
    if (*options)
        **options = *ks_options_or_default(NULL);
    return ks_outcome(NULL, *options);
}

void ksync_options_free(ksync_options *options) {
    if (options && options->capacities) {
        ksync__capacities_release(options->capacities);
        free(options->capacities);
    }
    while (options && options->excused) {
        ks_excused *first = options->excused;
        options->excused = first->next;
        free(first);
    }
    free(options);
}

ksync_status ksync_options_set_time_limit(ksync_options *options, double seconds) {
    KS_REQUIRE(options && seconds >= 0);
    options->time_limit = seconds;
    return KSYNC_OK;
}

ksync_status ksync_options_set_memory_limit(ksync_options *options, uint64_t bytes) {
    KS_REQUIRE(options);
    options->memory_limit = bytes;
    return KSYNC_OK;
}

ksync_status ksync_options_set_threads(ksync_options *options, uint32_t threads) {
    KS_REQUIRE(options && threads <= KS_MAX_THREADS);
    options->threads = threads;
    return KSYNC_OK;
}

ksync_status ksync_options_set_queues(ksync_options *options, ksync_queues queues) {
    KS_REQUIRE(options && queues >= KSYNC_QUEUES_DEFAULT && queues <= KSYNC_QUEUES_CHANNELS);
    options->queues = queues;
    return KSYNC_OK;
}

ksync_status ksync_options_set_progress(ksync_options *options, ksync_progress_callback callback,
                                        void *data) {
    KS_REQUIRE(options);
    options->progress = callback;
    options->progress_data = data;
    return KSYNC_OK;
}

ksync_status ksync_options_set_check_protocol(ksync_options *options, ksync_bool check) {
    KS_REQUIRE(options);
    options->checks_protocol = check;
    return KSYNC_OK;
}

ksync_status ksync_options_set_unfold_limit(ksync_options *options, uint64_t steps) {
    KS_REQUIRE(options);
    options->unfold_limit = steps;
    return KSYNC_OK;
}

ksync_status ksync_options_set_allow_unread(ksync_options *options, ksync_bool allow) {
    KS_REQUIRE(options);
    options->allows_unread = allow;
    return KSYNC_OK;
}

ksync_status ksync_options_allow_unread_by(ksync_options *options, const char *process) {
    KS_REQUIRE(options && process && ksync__is_name(process));
    size_t size = strlen(process) + 1;
    ks_excused *added = malloc(sizeof *added + size);
    if (!added)
        return KSYNC_ERROR_NO_MEMORY;
    added->next = options->excused;
    memcpy(added->name, process, size);
    options->excused = added;
    return KSYNC_OK;
}

ksync_status ksync_options_set_network(ksync_options *options, uint32_t network) {
    KS_REQUIRE(options && !(network & ~(uint32_t)KS_NETWORK_BITS));
    options->network = network;
    return KSYNC_OK;
}

ksync_status ksync_options_set_fairness(ksync_options *options, ksync_fairness fairness) {
    KS_REQUIRE(options && (fairness == KSYNC_FAIRNESS_CHOICES || fairness == KSYNC_FAIRNESS_WEAK));
    options->fairness = fairness;
    return KSYNC_OK;
}

ksync_status ksync_options_set_node_limit(ksync_options *options, uint64_t nodes) {
    KS_REQUIRE(options);
    options->node_limit = nodes;
    return KSYNC_OK;
}

ksync_status ksync_options_set_queue_limit(ksync_options *options, uint32_t length) {
    KS_REQUIRE(options);
    options->queue_limit = length;
    return KSYNC_OK;
}

ksync_status ksync_options_set_plain(ksync_options *options, ksync_bool plain) {
    KS_REQUIRE(options);
    options->is_plain = plain;
    return KSYNC_OK;
}

static bool has_room_for_capacities(ksync_options *options) {
    if (!options->capacities)
        options->capacities = calloc(1, sizeof *options->capacities);
    return options->capacities != NULL;
}

ksync_status ksync_options_add_capacity(ksync_options *options, const char *queue, uint32_t size,
                                        ksync_bool or_more, ksync_error **error) {
    KS_REQUIRE(ks_are_given(options, error));
    if (queue && !ksync__is_name(queue))
        return ks_bad_name(error, "queue");
    if (!has_room_for_capacities(options))
        return ks_finish(error, KSYNC_ERROR_NO_MEMORY);
    return ks_finish(error,
                     ksync__add_capacity(options->capacities, ks_slice_of(queue ? queue : ""), size,
                                         or_more, error));
}

ksync_status ksync_options_parse_capacity(ksync_options *options, const char *capacity,
                                          ksync_error **error) {
    KS_REQUIRE(ks_are_given(options && capacity, error));
    if (*capacity && !ksync__is_name(capacity))
        return ks_bad_name(error, "queue");
    if (!has_room_for_capacities(options))
        return ks_finish(error, KSYNC_ERROR_NO_MEMORY);
    return ks_finish(error,
                     ksync__parse_capacity(options->capacities, ks_slice_of(capacity), error));
}
