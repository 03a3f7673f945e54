#include "network/wiring.h"

#include "network/crowds.h"

typedef struct {
    ks_budget *budget;
    ks_wiring *wiring;
    bool is_for_query;
    ks_senders senders; /* if there is a receive from anyone */
    ks_table queues, labels, in_crowd;
} wirer;

static bool is_from_anyone(const ks_transition *move) {
    return move->action == KSYNC_ACTION_RECEIVE && move->peer == KSYNC_NONE;
}

static uint32_t find_queue(wirer *w, uint64_t key, uint32_t sender, uint32_t receiver,
                           uint32_t channel) {
    ks_wiring *wiring = w->wiring;
    bool on_channels = wiring->kind == KSYNC_QUEUES_CHANNELS;
    ks_wired_queue queue = {wiring->kind == KSYNC_QUEUES_PAIRS ? sender : KSYNC_NONE,
                            on_channels ? KSYNC_NONE : receiver,
                            on_channels ? channel : KSYNC_NONE,
                            KSYNC_NONE,
                            KSYNC_NONE,
                            on_channels && ks_set_has(&wiring->system->lossy, channel),
                            KSYNC_UNBOUNDED,
                            KSYNC_UNBOUNDED,
                            KSYNC_UNBOUNDED};
    uint32_t index = ksync__table_add(w->budget, &w->queues, &key);
    return index != wiring->queues.count || KS_PUSH(w->budget, &wiring->queues, queue) ? index
                                                                                       : KSYNC_NONE;
}

static uint32_t find_label(wirer *w, uint32_t sender, uint32_t receiver,
                           const ks_transition *move) {
    ks_wiring *wiring = w->wiring;
    bool on_channels = wiring->kind == KSYNC_QUEUES_CHANNELS;
    if (w->in_crowd.count &&
        ksync__table_find(&w->in_crowd, &(uint64_t){ks_pair(sender, receiver)}) != KSYNC_NONE)
        sender = KSYNC_NONE;
    bool on_pairs = wiring->kind == KSYNC_QUEUES_PAIRS;
    /* A receive from anyone, of what nobody sends, waits at a queue that nobody writes to. */
    bool is_in_vain =
        w->is_for_query && on_pairs && is_from_anyone(move) && sender == receiver &&
        ksync__sent_number(&w->senders, sender, receiver, move->message) == KSYNC_NONE;
    uint32_t source = is_in_vain ? KSYNC_NONE : sender;
    uint64_t key = on_channels ? ks_pair(move->channel, move->channel_message)
                               : ks_letter_key(source, receiver, move->message);
    uint32_t index = ksync__table_add(w->budget, &w->labels, &key);
    if (index != wiring->labels.count)
        return index;
    /* On pairs, a crowd has one queue, which goes by the key of its one label. */
    uint64_t queue = on_channels ? move->channel
                     : on_pairs && sender == KSYNC_NONE
                         ? key
                         : ks_pair(on_pairs ? source : KSYNC_NONE, receiver);
    ks_wired_label label = {find_queue(w, queue, sender, receiver, move->channel),
                            on_channels ? KSYNC_NONE : sender, ks_low(key), move->channel,
                            move->channel_message};
    return label.queue != KSYNC_NONE && KS_PUSH(w->budget, &wiring->labels, label) ? index
                                                                                   : KSYNC_NONE;
}

static bool add_move(wirer *w, ks_wired_move wired, const ks_transition *move, uint32_t peer) {
    ks_wiring *wiring = w->wiring;
    bool sends = move->action == KSYNC_ACTION_SEND;
    uint32_t p = wired.process;
    if (move->action != KSYNC_ACTION_SILENT) {
        wired.label = find_label(w, sends ? p : peer, sends ? peer : p, move);
        if (wired.label == KSYNC_NONE)
            return false;
        ks_wired_label *label = &wiring->labels.at[wired.label];
        ks_wired_queue *queue = &wiring->queues.at[label->queue];
        uint32_t *user = sends ? &queue->writer : &queue->reader;
        *user = *user == KSYNC_NONE || *user == p ? p : KS_SEVERAL;
        label->sent |= sends;
    }
    if (wiring->moves.count >= INT32_MAX)
        return ks_give_up(w->budget, KSYNC_ERROR_MEMORY_LIMIT);
    return ks_tick(w->budget, wiring->moves.count) && KS_PUSH(w->budget, &wiring->moves, wired);
}

static bool find_senders(wirer *w, uint64_t least_saved) {
    const ksync_system *system = w->wiring->system;
    bool are_needed = false;
    for (const ks_process *p = system->processes.at; p < KS_END(&system->processes); p++)
        for (size_t i = 0; i < p->transitions.count; i++)
            are_needed |= is_from_anyone(&p->transitions.at[i]);
    return !are_needed || ((ksync__senders_index(system, &w->senders) ||
                            ks_give_up(w->budget, KSYNC_ERROR_NO_MEMORY)) &&
                           (!least_saved || ksync__find_crowds(w->budget, system, least_saved,
                                                               &w->senders, &w->in_crowd)));
}

static bool add_state(wirer *w, uint32_t p, uint32_t state) {
    const ksync_system *system = w->wiring->system;
    const ks_process *process = &system->processes.at[p];
    for (uint32_t t = process->first.at[state]; t < process->first.at[state + 1]; t++) {
        const ks_transition *move = &process->transitions.at[t];
        ks_peers peers = {1, move->peer, NULL};
        if (w->wiring->kind == KSYNC_QUEUES_CHANNELS && t && ks_repeats_receive(move, move - 1))
            continue;
        if (is_from_anyone(move))
            peers = ksync__peers_of(&w->senders, p, move);
        for (uint32_t i = 0; i < peers.count; i++)
            if (!add_move(w, (ks_wired_move){p, t, KSYNC_NONE}, move, ks_peer_at(peers, i)))
                return false;
    }
    return true;
}

static bool wire(ks_budget *budget, const ksync_system *system, ksync_queues kind,
                 bool is_for_query, uint64_t least_saved, ks_wiring *wiring) {
    *wiring = (ks_wiring){.system = system, .kind = kind};
    wirer w = {.budget = budget,
               .wiring = wiring,
               .is_for_query = is_for_query,
               .queues.width = 1,
               .labels.width = 1,
               .in_crowd.width = 1};
    bool ok = find_senders(&w, least_saved) && KS_PUSH(budget, &wiring->first_move, 0);
    wiring->has_crowds = w.in_crowd.count;
    for (uint32_t p = 0; ok && p < ks_process_count(system); p++) {
        ok = KS_PUSH(budget, &wiring->first_state, (uint32_t)wiring->first_move.count - 1);
        for (uint32_t s = 0; ok && s < ks_state_count(&system->processes.at[p]); s++)
            ok = add_state(&w, p, s) &&
                 KS_PUSH(budget, &wiring->first_move, (uint32_t)wiring->moves.count);
    }
    ksync__senders_release(&w.senders);
    ksync__table_release(&w.queues);
    ksync__table_release(&w.labels);
    ksync__table_release(&w.in_crowd);
    return ok;
}

bool ksync__wire(ks_budget *budget, const ksync_system *system, ksync_queues kind,
                 ks_wiring *wiring) {
    return wire(budget, system, kind, false, 0, wiring);
}

bool ksync__wire_for_query(ks_budget *budget, const ksync_system *system, ksync_queues kind,
                           uint64_t least_saved, ks_wiring *wiring) {
    return wire(budget, system, kind, true, least_saved, wiring);
}

void ksync__wiring_release(ks_wiring *wiring) {
    KS_FREE(&wiring->queues);
    KS_FREE(&wiring->labels);
    KS_FREE(&wiring->moves);
    KS_FREE_INDICES(&wiring->first_state, &wiring->first_move);
}

/* It does if two moves share a queue on the one kind just when they do on the other. */
bool ksync__acts_as(ks_budget *budget, const ks_wiring *wiring, ksync_queues other, bool *same) {
    *same = wiring->kind == other;
    if (*same || wiring->has_crowds || !ks_has_mailboxes(wiring->system))
        return true;
    ks_table others = {.width = 1};
    ks_indices twin = {0}; /* by queue, in `others` */
    bool ok = KS_FILL(budget, &twin, wiring->queues.count, KS_NONE_BYTE);
    *same = true;
    for (uint32_t i = 0; ok && *same && i < wiring->moves.count; i++) {
        ks_wired_move move = wiring->moves.at[i];
        if (move.label == KSYNC_NONE)
            continue;
        const ks_transition *transition = ks_wired_transition(wiring, i);
        const ks_wired_label *label = &wiring->labels.at[move.label];
        bool sends = transition->action == KSYNC_ACTION_SEND;
        uint32_t sender = sends                         ? move.process
                          : label->sender != KSYNC_NONE ? label->sender
                                                        : transition->peer;
        uint64_t key = other == KSYNC_QUEUES_CHANNELS
                           ? label->channel
                           : ks_pair(other == KSYNC_QUEUES_PAIRS ? sender : 0,
                                     sends ? transition->peer : move.process);
        uint32_t known = others.count;
        uint32_t index = ksync__table_add(budget, &others, &key);
        ok = index != KSYNC_NONE;
        if (index == known && twin.at[label->queue] == KSYNC_NONE)
            twin.at[label->queue] = index;
        *same = twin.at[label->queue] == index;
    }
    ksync__table_release(&others);
    KS_FREE(&twin);
    return ok;
}
