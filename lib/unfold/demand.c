#include "unfold/demand.h"

enum {
    SHORT_QUEUE = 2,
    ENDLESS_QUEUE = 32,
    LONG_QUEUES_ONE_IN = 4, /* expansions, while there are others */
    LONGEST_RUN = 32
};

typedef struct {
    const uint32_t *at;
    size_t count;
} stored_node;

static size_t first_letter(const ks_demand_search *s) {
    return s->meetings.unfolding->builder->draft.processes.count;
}

static uint64_t queue_of(const ks_demand_search *s, uint32_t letter) {
    ks_sent sent = ks_letter_of(s->meetings.unfolding, letter);
    return ks_pair(sent.receiver, s->has_mailboxes ? 0 : sent.sender);
}

static bool post(ks_demand_search *s, uint32_t letter) {
    size_t place = s->next.count;
    if (!KS_PUSH(&s->part, &s->next, letter))
        return false;
    for (; place > first_letter(s) && queue_of(s, s->next.at[place - 1]) > queue_of(s, letter);
         place--)
        s->next.at[place] = s->next.at[place - 1];
    s->next.at[place] = letter;
    return true;
}

static bool store(ks_demand_search *s) {
    uint32_t known = ks_intern_count(&s->nodes);
    uint32_t node = ksync__intern_add(&s->part, &s->nodes, KS_SLICE_OF_VECTOR(&s->next));
    size_t longest = 0;
    if (node != known)
        return node != KSYNC_NONE;
    for (size_t i = first_letter(s), first = i; i < s->next.count; i++) {
        first = queue_of(s, s->next.at[i]) == queue_of(s, s->next.at[first]) ? first : i;
        longest = i - first < longest ? longest : i - first + 1;
    }
    s->seems_endless |= longest > ENDLESS_QUEUE;
    s->edges += s->next.count / LONGEST_RUN;
    ks_backlog *backlog = longest > SHORT_QUEUE ? &s->with_long_queues : &s->with_short_queues;
    return KS_PUSH(&s->part, &backlog->nodes, node);
}

/* A process that can do only one thing does it at once, unless that races for a mailbox. */
static bool run(ks_demand_search *s, uint32_t process, ks_local_move move) {
    bool has_sent = false;
    for (uint32_t length = 1;; length++) {
        ks_answered own = {0};
        s->next.at[process] = move.target;
        has_sent |= move.letter != KSYNC_NONE;
        if ((move.letter != KSYNC_NONE && !post(s, move.letter)) ||
            !ksync__moves_at(&s->meetings, process, move.target, KSYNC_NONE, &own))
            return false;
        if (own.listens || ks_span_size(own.moves) != 1 || length == LONGEST_RUN)
            return true;
        move = s->meetings.moves.at[own.moves.first];
        if (s->has_mailboxes && has_sent && move.letter != KSYNC_NONE)
            return true;
    }
}

/* `taken` is the place of the letter that these moves receive, or the size of the node. */
static bool follow(ks_demand_search *s, const stored_node *node, uint32_t process, ks_span moves,
                   size_t taken) {
    size_t behind = taken < node->count ? taken + 1 : taken;
    KS_EACH (move, moves) {
        s->next.count = 0;
        if (!KS_APPEND(&s->part, &s->next, node->at, taken) ||
            !KS_APPEND(&s->part, &s->next, node->at + behind, node->count - behind) ||
            !run(s, process, s->meetings.moves.at[move]) || !store(s) ||
            !ks_tick(&s->part, s->edges++))
            return false;
        s->seems_endless |= taken == node->count && s->next.count > node->count &&
                            s->next.at[process] == node->at[process];
    }
    return true;
}

static bool expand(ks_demand_search *s, uint32_t number) {
    ks_slice bytes = ks_intern_slice(&s->nodes, number);
    const stored_node node = {(const void *)bytes.at, bytes.size / sizeof(uint32_t)};
    ks_answered answer = {0};
    bool ok = true;
    for (uint32_t p = 0; ok && p < first_letter(s); p++)
        ok = ksync__moves_at(&s->meetings, p, node.at[p], KSYNC_NONE, &answer) &&
             follow(s, &node, p, answer.moves, node.count);
    for (size_t i = first_letter(s); ok && i < node.count; i++) {
        uint32_t p = ks_letter_of(s->meetings.unfolding, node.at[i]).receiver;
        if (i == first_letter(s) || queue_of(s, node.at[i]) != queue_of(s, node.at[i - 1]))
            ok = ksync__moves_at(&s->meetings, p, node.at[p], node.at[i], &answer) &&
                 follow(s, &node, p, answer.moves, i);
    }
    return ok;
}

static void forget_nodes(ks_demand_search *s) {
    ksync__intern_release(&s->nodes);
    KS_FREE_INDICES(&s->with_short_queues.nodes, &s->with_long_queues.nodes, &s->next);
    s->has_given_up = true;
}

static bool end_turn(ks_demand_search *s, bool ok) {
    ks_budget *budget = s->meetings.unfolding->budget;
    if (ok)
        return true;
    forget_nodes(s);
    if (s->part.status != KSYNC_ERROR_MEMORY_LIMIT)
        ksync__budget_stop(budget, ks_outcome(&s->part, false));
    return ks_status_of(budget) == KSYNC_OK;
}

bool ksync__demand_start(ks_demand_search *search, ks_unfolding *unfolding) {
    const ksync_system *draft = &unfolding->builder->draft;
    ksync__budget_start_part(&search->part, unfolding->budget);
    search->has_mailboxes = draft->own_queues == KSYNC_QUEUES_MAILBOXES;
    bool ok = ksync__meetings_start(&search->meetings, unfolding);
    for (size_t p = 0; ok && p < draft->processes.count; p++)
        ok = KS_PUSH(&search->part, &search->next, draft->processes.at[p].initial);
    return end_turn(search, ok && store(search));
}

void ksync__demand_release(ks_demand_search *search) {
    forget_nodes(search);
    ksync__meetings_release(&search->meetings);
}

/* Short queues soon meet most pairs, and long ones get enough turns for a fault near the start. */
bool ksync__demand_on(ks_demand_search *search, uint64_t edges, uint64_t work) {
    bool ok = true;
    for (size_t turn = 1; ok && !search->has_given_up && !ks_has_met_all(search) &&
                          search->edges < edges && search->meetings.unfolding->work < work;
         turn++) {
        bool takes_long =
            !ks_backlog_size(&search->with_short_queues) ||
            (turn % LONG_QUEUES_ONE_IN == 0 && ks_backlog_size(&search->with_long_queues));
        ks_backlog *backlog = takes_long ? &search->with_long_queues : &search->with_short_queues;
        ok = expand(search, backlog->nodes.at[backlog->done++]);
    }
    return end_turn(search, ok);
}
