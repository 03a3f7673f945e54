#include "protocol/search.h"

#include "protocol/executions.h"
#include "protocol/runs.h"

/* A node has a state and a history for each role, then who is handing over, then the mail. */
typedef struct {
    ks_inquest *inquest;
    ks_table histories; /* a shorter one, plus one, and a label with whether it is received */
    ks_intern nodes;
    ks_arcs came_by; /* by node: from its parent, by a move */
    ks_indices next;
    ks_mail mail;
} searcher;

static bool judge(searcher *s, uint32_t node) {
    ks_path *path = &s->inquest->witness;
    size_t length = 0;
    for (uint32_t at = node; at; at = s->came_by.at[at].from)
        length++;
    if (!KS_FILL(NULL, path, length, 0))
        return ks_give_up(s->inquest->budget, KSYNC_ERROR_NO_MEMORY);
    for (; node; node = s->came_by.at[node].from)
        path->at[--length] = (ks_step){s->came_by.at[node].to, KS_STEP_MOVE};
    return ksync__is_off_protocol(s->inquest, path, &s->inquest->has_witness);
}

static bool try_move(searcher *s, uint32_t node, uint32_t role, uint32_t move) {
    ks_budget *budget = s->inquest->budget;
    const ks_wiring *wiring = s->inquest->wiring;
    ks_slice bytes = ks_intern_slice(&s->nodes, node);
    const uint32_t *words = (const uint32_t *)(const void *)bytes.at;
    size_t fixed = 2 * (size_t)s->inquest->global->role_count;
    size_t size = bytes.size / sizeof *words;
    s->next.count = s->mail.labels.count = 0;
    s->mail.handing = words[fixed];
    if (!ks_spend(s->inquest, 8 + size) || !KS_RESERVE(budget, &s->mail.labels, size) ||
        !KS_APPEND(budget, &s->mail.labels, words + fixed + 1, size - fixed - 1) ||
        !KS_APPEND(budget, &s->next, words, fixed))
        return false;
    if (!ksync__post(wiring, &s->mail, move))
        return true;
    const ks_transition *transition = ks_wired_transition(wiring, move);
    uint32_t *own = s->next.at + 2 * (size_t)role;
    uint32_t label = wiring->moves.at[move].label;
    own[0] = transition->target;
    if (label != KSYNC_NONE &&
        !(own[1] = 1 + ksync__table_add(
                           budget, &s->histories,
                           &(uint64_t){ks_pair(
                               own[1], 2 * label + (transition->action == KSYNC_ACTION_RECEIVE))})))
        return false;
    if (!KS_PUSH(budget, &s->next, s->mail.handing) ||
        !KS_APPEND(budget, &s->next, s->mail.labels.at, s->mail.labels.count))
        return false;
    uint32_t next = ksync__intern_add(budget, &s->nodes, KS_SLICE_OF_VECTOR(&s->next));
    return next != KSYNC_NONE &&
           (next < s->came_by.count ||
            (ks_add_arc(budget, &s->came_by, node, move) &&
             (label == KSYNC_NONE || s->mail.handing != KSYNC_NONE || judge(s, next))));
}

bool ksync__search_off_protocol(ks_inquest *inquest) {
    const ks_global *global = inquest->global;
    ks_budget *budget = inquest->budget;
    searcher s = {inquest, .histories.width = 1};
    bool ok = ks_spend(inquest, 1) && KS_FILL(budget, &s.next, 2 * (size_t)global->role_count, 0);
    for (size_t role = 0; ok && role < global->role_count; role++)
        s.next.at[2 * role] =
            inquest->wiring->system->processes.at[global->first_process + role].initial;
    ok = ok && KS_PUSH(budget, &s.next, KSYNC_NONE) && ks_add_arc(budget, &s.came_by, 0, 0) &&
         ksync__intern_add(budget, &s.nodes, KS_SLICE_OF_VECTOR(&s.next)) != KSYNC_NONE;
    for (uint32_t node = 0; ok && !inquest->has_witness && node < s.came_by.count; node++) {
        const uint32_t *words = (const uint32_t *)(const void *)ks_name(&s.nodes, node);
        for (uint32_t role = 0; role < global->role_count; role++)
            for (ks_span moves = ks_wired_moves(inquest->wiring, global->first_process + role,
                                                words[2 * (size_t)role]);
                 ok && !inquest->has_witness && moves.first < moves.end; moves.first++)
                ok = try_move(&s, node, role, moves.first);
    }
    ksync__table_release(budget, &s.histories);
    ksync__intern_release(budget, &s.nodes);
    KS_RELEASE(budget, &s.came_by);
    KS_RELEASE_INDICES(budget, &s.next, &s.mail.labels);
    return ok;
}
