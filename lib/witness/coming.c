#include "witness/coming.h"

#include "support/table.h"

static bool add_sends(const ks_replay *end, uint32_t sender, uint32_t receiver, ks_words *coming) {
    const ks_process *process = &end->wiring->system->processes.at[sender];
    ks_bytes is_reached = {0};
    bool ok = KS_FILL(NULL, &is_reached, ks_state_count(process), false) &&
              ksync__mark_states_from(NULL, process, end->states.at[sender], is_reached.at);
    for (size_t i = 0; ok && i < process->transitions.count; i++) {
        const ks_transition *move = &process->transitions.at[i];
        if (is_reached.at[move->source] && move->action == KSYNC_ACTION_SEND &&
            move->peer == receiver)
            ok = KS_PUSH(NULL, coming, ks_pair(move->message, sender));
    }
    KS_FREE(&is_reached);
    return ok;
}

bool ksync__list_coming(const ks_replay *end, uint32_t process, ks_words *coming) {
    const ks_wiring *wiring = end->wiring;
    ks_indices queues = {0};
    ks_indices senders = {0};
    bool ok = true;
    KS_EACH (move, ks_options_of(end, process))
        ok = ok && KS_PUSH(NULL, &queues, ks_queue_of(wiring, move)) &&
             KS_PUSH(NULL, &senders, ks_wired_peer(wiring, move));
    ksync__indices_make_set(&queues);
    ksync__indices_make_set(&senders);
    for (size_t i = 0; i < queues.count; i++)
        for (const ks_message *sent = ks_first_message(end, queues.at[i]); ok && sent;
             sent = ks_message_behind(end, sent))
            ok = KS_PUSH(NULL, coming,
                         ks_pair(ks_wired_transition(wiring, sent->move)->message,
                                 wiring->moves.at[sent->move].process));
    for (size_t i = 0; ok && i < senders.count; i++)
        ok = senders.at[i] == KSYNC_NONE || add_sends(end, senders.at[i], process, coming);
    ksync__words_make_set(coming);
    KS_FREE_INDICES(&queues, &senders);
    return ok;
}

bool ksync__can_come(const ks_words *coming, const ks_transition *receive) {
    uint64_t wanted = ks_pair(receive->message, receive->peer);
    size_t place = ksync__word_lower_bound(coming->at, coming->count, wanted);
    return place < coming->count && coming->at[place] == wanted;
}
