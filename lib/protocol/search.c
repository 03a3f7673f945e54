#include "protocol/search.h"

#include "explore/search.h"
#include "protocol/runs.h"

/* A node has these for each role. Its two histories also tell what the queues hold. */
typedef struct {
    uint32_t state;
    uint32_t events;   /* its own */
    uint32_t arrivals; /* the sends to its mailbox; on pairs, each sender's events have the order */
} role_past;

/* There is only one, so it may read the search. */
typedef struct {
    ks_protocol_check *check;
    const ks_search *search;
    ks_replay replay;
    ks_table histories; /* a shorter one, plus one, and an event */
} searcher;

static bool extend(searcher *s, uint32_t *history, uint32_t event) {
    *history = 1 + ksync__table_add(s->check->budget, &s->histories,
                                    &(uint64_t){ks_pair(*history, event)});
    return *history != 0;
}

static bool add_successor(searcher *s, ks_slice node, uint32_t move, ks_expansion *made) {
    const ks_wiring *wiring = s->check->wiring;
    size_t start = made->bytes.count;
    if (!KS_APPEND(made->budget, &made->bytes, node.at, node.size))
        return false;
    role_past *roles = (void *)(made->bytes.at + start);
    ks_act act = ks_act_of(s->check, move);
    uint32_t label = wiring->moves.at[move].label;
    bool is_event = label != KSYNC_NONE;
    bool arrives = act.kind == KS_SENDS && wiring->kind == KSYNC_QUEUES_MAILBOXES;
    roles[act.role].state = ks_wired_transition(wiring, move)->target;
    return (!is_event ||
            extend(s, &roles[act.role].events, 2 * label + (act.kind == KS_RECEIVES))) &&
           (!arrives || extend(s, &roles[act.peer].arrivals, 2 * label)) &&
           ksync__add_successor(made, start, move);
}

static bool expand(void *worker, ks_slice node, ks_expansion *made) {
    searcher *s = worker;
    const ks_global *global = s->check->global;
    bool ok = ksync__trace_path(s->search, made->node, &s->check->witness) &&
              ksync__replay(&s->replay, &s->check->witness) &&
              ks_spend(s->check, 2 * (uint64_t)s->replay.steps);
    for (uint32_t role = 0; ok && role < global->role_count; role++)
        KS_EACH (move, ks_options_of(&s->replay, global->first_process + role))
            ok = ok && ks_spend(s->check, 8 + 2 * (uint64_t)global->role_count) &&
                 (!ksync__is_possible(&s->replay, move) || add_successor(s, node, move, made));
    return ok;
}

static bool start(void *worker, void *model) {
    *(searcher *)worker = *(const searcher *)model;
    return true;
}

/* Only an event can leave the protocol, and an execution cannot stop within a rendezvous. */
static bool judge(const searcher *s, uint32_t node) {
    ks_protocol_check *check = s->check;
    uint32_t move = s->search->arrivals.at[node].label;
    if (check->wiring->moves.at[move].label == KSYNC_NONE ||
        ks_starts_rendezvous(check->wiring, move))
        return true;
    return ksync__trace_path(s->search, node, &check->witness) &&
           ksync__is_off_protocol(check, &check->witness, &check->has_witness);
}

bool ksync__search_off_protocol(ks_protocol_check *check) {
    static const ks_space space = {sizeof(searcher), start, expand};
    const ks_process *roles = check->wiring->system->processes.at + check->global->first_process;
    ks_search search;
    searcher s = {check, &search, {check->budget, check->wiring}, .histories.width = 1};
    search = (ks_search){check->budget, &space, &s, &(uint64_t){0}, KS_KEEPS_PATHS};
    KS_VECTOR(role_past) first = {0};
    bool ok = ks_spend(check, 1) && ksync__search_start(&search);
    for (uint32_t role = 0; ok && role < check->global->role_count; role++)
        ok = KS_PUSH(check->budget, &first, (role_past){roles[role].initial});
    ok = ok && ksync__add_first_node(&search, KS_SLICE_OF_VECTOR(&first));
    for (uint32_t judged = 1; ok && !check->has_witness && !ks_is_complete(&search);)
        ok = judged < ks_node_count(&search) ? judge(&s, judged++)
                                             : ksync__search_on(&search, NULL, 0);
    return ok;
}
