/* The commands that search a model. */
#include <stdlib.h>
#include <string.h>

#include "cli.h"

/* For a search that need not end by itself. */
enum {
    DEFAULT_SECONDS = 60
};

enum {
    KIND_COUNT = KSYNC_FAULT_STARVATION + 1,
    SAFETY_KIND_COUNT = KSYNC_FAULT_UNSPECIFIED_RECEPTION + 1
};

/* On mailboxes the older commands give up by themselves, as they always have. */
static const ksync_options *begin_search(invocation *call) {
    if (call->queues > KSYNC_QUEUES_MAILBOXES || call->option[OPTION_CAPACITY])
        suggest_timeout(call, DEFAULT_SECONDS);
    begin_work(call);
    return limits_now(call);
}

/* `drawn_kind` counts only with --fault. */
static int end_search(invocation *call, ksync_status status, ksync_error **error,
                      size_t drawn_kind) {
    const ksync_msc *drawn = NULL;
    const ksync_msc *witness = NULL;
    ksync_fault kind = 0;
    end_work();
    if (!check(call, status, source_name(call->operands[0]), error))
        return call->failure;
    if (!call->option[OPTION_FAULT])
        (void)ksync_result_witness(call->result, &drawn);
    for (uint32_t i = 0;
         !drawn && ksync_result_fault(call->result, i, &kind, NULL, &witness) == KSYNC_OK; i++)
        drawn = (size_t)kind == drawn_kind ? witness : NULL;
    return deliver_answer(call, drawn);
}

typedef ksync_status (*query)(const ksync_system *, const ksync_options *, ksync_result **,
                              ksync_error **);

static int badness(const ksync_result *result) {
    return !result ? -1 : status_for(result) == EXIT_NO ? 2 : status_for(result) == EXIT_UNKNOWN;
}

/* One that cannot be read fails the run, but the others are still answered. */
static void ask_of_protocol(invocation *call, query ask, const char *name) {
    ksync_error *error = NULL;
    ksync_result **result = &call->results[call->result_count];
    if (!read_protocol(call, name))
        return;
    ksync_status status = ask(call->system, begin_search(call), result, &error);
    end_work();
    call->result_count += check(call, status, source_name(call->operands[0]), &error);
    call->result = badness(*result) > badness(call->result) ? *result : call->result;
}

static bool ask_of_each_protocol(invocation *call, query ask) {
    ksync_error *error = NULL;
    char *names = NULL;
    if (call->option[OPTION_PROTOCOL] || call->operand_count > 1)
        return complain_of_usage(call, "--all-protocols takes one file, and no --protocol");
    bool ok = open_models(call, 0, 1) &&
              check(call, ksync_reader_protocols(call->reader, &names, &error), NULL, &error) &&
              (*names || complain(call, "only a Scribble file has protocols to choose from"));
    call->results = ok ? (ksync_result **)calloc(strlen(names), sizeof(ksync_result *)) : NULL;
    ok = ok && check(call, call->results ? KSYNC_OK : KSYNC_ERROR_NO_MEMORY, NULL, NULL);
    for (char *name = names, *end = NULL; ok && call->results && (end = strchr(name, '\n'));
         name = end + 1) {
        *end = '\0';
        ask_of_protocol(call, ask, name);
    }
    ksync_string_free(names);
    return call->result_count > 0 && !call->would_lose_file;
}

static int ask_of_models(invocation *call, query ask, size_t kind_count) {
    const char *kinds[KIND_COUNT];
    for (ksync_fault kind = 0; kind < KIND_COUNT; kind++)
        kinds[kind] = ksync_fault_name(kind);
    ksync_error *error = NULL;
    size_t drawn_kind = 0;
    if (!choice_option(call, OPTION_FAULT, kinds, kind_count, &drawn_kind))
        return call->failure;
    if (call->option[OPTION_ALL_PROTOCOLS])
        return ask_of_each_protocol(call, ask) ? end_search(call, KSYNC_OK, NULL, drawn_kind)
                                               : call->failure;
    if (!read_models(call, 0, call->operand_count))
        return call->failure;
    return end_search(call, ask(call->system, begin_search(call), &call->result, &error), &error,
                      drawn_kind);
}

int run_verify(invocation *call) {
    suggest_timeout(call, DEFAULT_SECONDS);
    return ask_of_models(call, ksync_verify, KIND_COUNT);
}

int run_capacity(invocation *call) {
    suggest_timeout(call, DEFAULT_SECONDS);
    return ask_of_models(call, ksync_find_capacity, KIND_COUNT);
}

int run_safety(invocation *call) {
    return ask_of_models(call, ksync_check_safety, SAFETY_KIND_COUNT);
}

int run_degree(invocation *call) {
    return ask_of_models(call, ksync_synchronizability_degree, 0);
}

int run_check(invocation *call) {
    ksync_error *error = NULL;
    uint64_t k = 0;
    if (!call->option[OPTION_K])
        (void)complain_of_usage(call, "'check' needs -k K");
    if (call->failure || !number_option(call, OPTION_K, 1, INT64_MAX, &k) ||
        !read_models(call, 0, call->operand_count))
        return call->failure;
    return end_search(
        call, ksync_is_k_synchronizable(call->system, k, begin_search(call), &call->result, &error),
        &error, 0);
}

int run_reachable(invocation *call) {
    ksync_error *error = NULL;
    int models = count_models(call);
    if (models == call->operand_count)
        (void)complain_of_usage(call, "'reachable' needs %s", call->command->operands);
    if (call->failure || !read_models(call, 0, models) ||
        !read_word(call, (const char *const *)call->operands + models,
                   call->operand_count - models))
        return call->failure;
    return end_search(
        call,
        ksync_is_reachable(call->system, call->word, begin_search(call), &call->result, &error),
        &error, 0);
}

int run_reach(invocation *call) {
    ksync_error *error = NULL;
    uint32_t bad_states = 0;
    int models = count_models(call);
    if (!read_models(call, 0, models) || !read_target(call, models))
        return call->failure;
    (void)ksync_system_bad_state_count(call->system, &bad_states);
    if (!call->target && !bad_states &&
        !complain_of_usage(call,
                           "the model has no bad_states, so 'reach' needs a target: PROCESS=STATE"))
        return call->failure;
    const ksync_options *options = begin_search(call);
    return end_search(
        call,
        call->target
            ? ksync_reach_target(call->system, call->target, options, &call->result, &error)
            : ksync_reach_bad_states(call->system, options, &call->result, &error),
        &error, 0);
}
