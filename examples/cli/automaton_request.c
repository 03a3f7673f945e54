#include "automaton_request.h"

#include <stdlib.h>
#include <string.h>

typedef enum {
    CONTROL,
    CAUSAL,
    FEASIBLE,
    REACHABLE,
    PRIME,
    REACHABLE_PRIME,
    KIND_COUNT
} automaton_kind;

static const struct {
    const char *name;
    uint64_t options;
} KINDS[KIND_COUNT] = {
    [CONTROL] = {"control", WITH(IN) | WITH(MID) | WITH(FIN)},
    [CAUSAL] = {"causal", WITH(ALPHABET) | WITH(BUFFER_IN) | WITH(BUFFER_OUT)},
    [FEASIBLE] = {"feasible", WITH(IN) | WITH(FIN) | WITH(BUFFER_IN) | WITH(BUFFER_OUT)},
    [REACHABLE] = {"reachable", 0},
    [PRIME] = {"prime", WITH(ALPHABET)},
    [REACHABLE_PRIME] = {"reachable-prime", 0},
};

static bool find_kind(invocation *call, automaton_kind *kind) {
    const char *name = call->operands[0];
    for (*kind = 0; strcmp(name, KINDS[*kind].name) != 0;)
        if (++*kind == KIND_COUNT)
            return complain_of_usage(call, "unknown kind of automaton '%s'", name);
    for (option_id id = OPTION_ALPHABET; id <= OPTION_BUFFER_OUT; id++)
        if (call->option[id] && !(KINDS[*kind].options >> id & 1))
            return complain_of_usage(call, "%s does not apply to the %s automaton", option_name(id),
                                     name);
    if ((call->operand_count > 1) != (call->option[OPTION_ALPHABET] != NULL))
        return true;
    return complain_of_usage(
        call, "the %s automaton needs %s", name,
        KINDS[*kind].options >> OPTION_ALPHABET & 1 ? "either a model or --alphabet" : "a model");
}

/* Calls `take` for each item of an option's list. */
static bool each_item(invocation *call, option_id id,
                      bool (*take)(invocation *call, char *item, void *data), void *data) {
    char *list = strdup(call->option[id] ? call->option[id] : "");
    char *rest = NULL;
    bool ok = check(call, list ? KSYNC_OK : KSYNC_ERROR_NO_MEMORY, NULL, NULL);
    for (char *item = list ? strtok_r(list, " ", &rest) : NULL; ok && item;
         item = strtok_r(NULL, " ", &rest))
        ok = take(call, item, data);
    free(list);
    return ok;
}

static bool take_state(invocation *call, char *item, void *states) {
    uint32_t process = 0;
    uint32_t state = 0;
    if (!read_state(call, item, &process, &state))
        return false;
    ((uint32_t *)states)[process] = state;
    return true;
}

/* Fills in, mid and fin, one after the other. */
static bool read_triple(invocation *call, uint32_t count, uint32_t *states) {
    for (uint32_t p = 0; p < count; p++)
        (void)ksync_system_process(call->system, p, NULL, &states[p], NULL, NULL);
    for (option_id id = OPTION_IN; id <= OPTION_FIN; id++, states += count) {
        if (id != OPTION_IN)
            memcpy(states, states - count, count * sizeof *states);
        if (!each_item(call, id, take_state, states))
            return false;
    }
    return true;
}

static bool take_member(invocation *call, char *item, void *state) {
    char *sign = strchr(item, '=');
    if ((*item != 'S' && *item != 'R') || item[1] != ':' || !sign || sign == item + 2 || !sign[1])
        return complain_of_usage(call, "expected S:MAILBOX=PROCESS or R:MAILBOX=PROCESS, not '%s'",
                                 item);
    *sign = '\0';
    const char *names[] = {item + 2, sign + 1};
    for (size_t i = 0; call->system && i < COUNT_OF(names); i++) {
        ksync_error *error = NULL;
        if (!check(call, ksync_system_look_up(call->system, names[i], NULL, NULL, NULL, &error),
                   NULL, &error))
            return false;
    }
    return check(call,
                 ksync_buffer_state_add(state,
                                        *item == 'S' ? KSYNC_ACTION_SEND : KSYNC_ACTION_RECEIVE,
                                        names[0], names[1]),
                 NULL, NULL);
}

static bool read_buffers(invocation *call, option_id id, ksync_buffer_state **state) {
    return !call->option[id] || (check(call, ksync_buffer_state_new(state), NULL, NULL) &&
                                 each_item(call, id, take_member, *state));
}

static ksync_status construct(invocation *call, automaton_kind kind, const uint32_t *in,
                              uint32_t count) {
    const uint32_t *mid = in + count;
    const uint32_t *fin = mid + count;
    switch (kind) {
    case CONTROL:
        return ksync_automaton_control(call->system, in, mid, fin, count, limits_now(call),
                                       &call->automaton);
    case CAUSAL:
        return ksync_automaton_causal(call->word, call->buffers[0], call->buffers[1],
                                      limits_now(call), &call->automaton);
    case FEASIBLE:
        return ksync_automaton_feasible(call->system, in, fin, count, call->buffers[0],
                                        call->buffers[1], limits_now(call), &call->automaton);
    case REACHABLE:
        return ksync_automaton_reachable(call->system, limits_now(call), &call->automaton);
    case PRIME:
        return ksync_automaton_prime(call->word, limits_now(call), &call->automaton);
    default:
        return ksync_automaton_reachable_prime(call->system, limits_now(call), &call->automaton);
    }
}

static ksync_status simplify(invocation *call) {
    ksync_automaton *built = call->automaton;
    ksync_status status = KSYNC_OK;
    if (call->option[OPTION_MINIMIZE])
        status = ksync_automaton_minimize(built, limits_now(call), &call->automaton);
    else if (call->option[OPTION_DETERMINIZE])
        status = ksync_automaton_determinize(built, limits_now(call), &call->automaton);
    else if (call->option[OPTION_TRIM])
        status = ksync_automaton_trim(built, limits_now(call), &call->automaton);
    if (call->automaton != built)
        ksync_automaton_free(built);
    return status;
}

static bool read_subject(invocation *call) {
    if (call->option[OPTION_ALPHABET])
        return read_word(call, &call->option[OPTION_ALPHABET], 1);
    ksync_error *error = NULL;
    return read_models(call, 1, call->operand_count - 1) &&
           check(call, ksync_system_check_queues(call->system, KSYNC_QUEUES_MAILBOXES, &error),
                 NULL, &error) &&
           check(call, ksync_system_alphabet(call->system, &call->word), NULL, NULL);
}

bool build_automaton(invocation *call, ksync_status *status) {
    automaton_kind kind = 0;
    uint32_t count = 0;
    if (!find_kind(call, &kind) || !read_subject(call) ||
        !read_buffers(call, OPTION_BUFFER_IN, &call->buffers[0]) ||
        !read_buffers(call, OPTION_BUFFER_OUT, &call->buffers[1]))
        return false;
    (void)ksync_system_process_count(call->system, &count);
    uint32_t *states = calloc(3 * (size_t)count + 1, sizeof *states);
    bool ok =
        states ? read_triple(call, count, states) : check(call, KSYNC_ERROR_NO_MEMORY, NULL, NULL);
    if (ok && states) {
        begin_work(call);
        *status = construct(call, kind, states, count);
        if (*status == KSYNC_OK)
            *status = simplify(call);
        end_work();
    }
    free(states);
    return ok;
}
