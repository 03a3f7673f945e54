#include "witness/explanation.h"

#include "witness/coming.h"

enum {
    MOST_LISTED = 8
};

static const ks_process *process_at(const ks_replay *end, uint32_t process) {
    return &end->wiring->system->processes.at[process];
}
static const char *process_name(const ks_replay *end, uint32_t process) {
    return ks_name(&end->wiring->system->process_names, process);
}

static void name_state(const ks_replay *end, uint32_t process, ks_text *text) {
    uint32_t line = ks_line_of_state(process_at(end, process), end->states.at[process]);
    ksync__text_format(text, "in state %s",
                       ks_name(&process_at(end, process)->states, end->states.at[process]));
    if (line)
        ksync__text_format(text, " (line %u)", line);
}

static bool awaits_the_same(const ks_transition *a, const ks_transition *b, bool on_channels) {
    return on_channels ? a->channel == b->channel && a->channel_message == b->channel_message
                       : a->peer == b->peer && a->message == b->message;
}

/* With `coming`, only those. Gives their number. */
static uint32_t list_awaited(const ks_replay *end, uint32_t index, const ks_words *coming,
                             ks_text *text) {
    const ks_process *process = process_at(end, index);
    const ks_intern *messages = &end->wiring->system->messages;
    bool on_channels = end->wiring->kind == KSYNC_QUEUES_CHANNELS;
    const ks_transition *listed[MOST_LISTED];
    uint32_t count = 0;
    for (uint32_t t = process->first.at[end->states.at[index]];
         t < process->first.at[end->states.at[index] + 1]; t++) {
        const ks_transition *move = &process->transitions.at[t];
        bool is_new = move->action == KSYNC_ACTION_RECEIVE &&
                      (!coming || ksync__can_come(coming, move)) &&
                      !(on_channels && t && ks_repeats_receive(move, move - 1));
        for (uint32_t i = 0; is_new && i < count && i < MOST_LISTED; i++)
            is_new = !awaits_the_same(move, listed[i], on_channels);
        if (!is_new || count++ >= MOST_LISTED)
            continue;
        listed[count - 1] = move;
        ksync__text_add(text, count > 1 ? " or " : "");
        if (on_channels)
            ksync__text_format(text, "%s on channel %u", ks_name(messages, move->channel_message),
                               move->channel);
        else
            ksync__text_format(text, "%s from %s", ks_name(messages, move->message),
                               move->peer == KSYNC_NONE ? "anyone" : process_name(end, move->peer));
    }
    if (count > MOST_LISTED)
        ksync__text_format(text, " or %u more", count - MOST_LISTED);
    return count;
}

/* An unfolded process has a receive for all that it is ever sent, and most of that cannot come. */
static void describe_rest(const ks_replay *end, uint32_t process, ks_text *text) {
    bool is_unfolded = process_at(end, process)->is_unfolded;
    ks_words coming = {0};
    text->failed |= is_unfolded && !ksync__list_coming(end, process, &coming);
    size_t alone = text->bytes.count + strlen("rests");
    ksync__text_add(text, "rests, ready for ");
    if (!list_awaited(end, process, is_unfolded ? &coming : NULL, text) && !text->failed)
        text->bytes.count = alone;
    KS_FREE(&coming);
}

static void describe_block(const ks_replay *end, uint32_t process, uint32_t send, ks_text *text) {
    const ks_wiring *wiring = end->wiring;
    uint32_t index = ks_queue_of(wiring, send);
    const ks_wired_queue *queue = &wiring->queues.at[index];
    bool receives = false;
    ksync__text_format(text, "to send %s ", ks_message_name(wiring, send));
    if (queue->channel == KSYNC_NONE)
        ksync__text_format(text, "to %s", process_name(end, queue->receiver));
    else
        ksync__text_format(text, "on channel %u", queue->channel);
    KS_EACH (move, ks_options_of(end, process))
        receives |= ks_wired_transition(wiring, move)->action == KSYNC_ACTION_RECEIVE;
    ksync__text_add(text, receives ? " or for " : "");
    if (receives)
        (void)list_awaited(end, process, NULL, text);
    ksync__text_add(text, ", but ");
    ksync__name_queue(end, index, text);
    if (queue->promised)
        ksync__text_format(text, " is full, with room for %u", queue->promised);
    else
        ksync__text_add(text, " has no room, and nobody is ready to take that");
}

void ksync__describe_state(const ks_replay *end, uint32_t process, ks_text *text) {
    uint32_t state = end->states.at[process];
    uint32_t send = ksync__blocked_send(end, process);
    if (ks_is_error(process_at(end, process), state)) {
        ksync__text_add(text, "has failed");
    } else if (ks_has_ended(end, process)) {
        ksync__text_add(text, "has ended");
    } else if (send != KSYNC_NONE) {
        ksync__text_add(text, ks_is_at_rest(end, process) ? "rests, ready " : "waits ");
        describe_block(end, process, send, text);
    } else if (ks_only_receives(end, process) && ks_is_final(process_at(end, process), state)) {
        describe_rest(end, process, text);
    } else if (ks_only_receives(end, process)) {
        ksync__text_add(text, "waits for ");
        (void)list_awaited(end, process, NULL, text);
    }
}

void ksync__name_queue(const ks_replay *end, uint32_t queue, ks_text *text) {
    ks_wired_queue wired = end->wiring->queues.at[queue];
    if (wired.channel != KSYNC_NONE)
        ksync__text_format(text, "channel %u", wired.channel);
    else if (wired.sender == KSYNC_NONE)
        ksync__text_format(text, "%s %s",
                           end->wiring->kind == KSYNC_QUEUES_MAILBOXES ? "the mailbox of"
                                                                       : "the mail for",
                           process_name(end, wired.receiver));
    else
        ksync__text_format(text, "the queue from %s to %s", process_name(end, wired.sender),
                           process_name(end, wired.receiver));
}

static void list_first(const ks_replay *end, uint32_t queue, uint32_t count, ks_text *text) {
    const ks_wiring *wiring = end->wiring;
    const ks_message *message = ks_first_message(end, queue);
    for (uint32_t i = 0; message && i < count; i++, message = ks_message_behind(end, message)) {
        ksync__text_format(text, "%s%s", i ? ", " : "", ks_message_name(wiring, message->move));
        if (wiring->kind != KSYNC_QUEUES_CHANNELS && wiring->queues.at[queue].sender == KSYNC_NONE)
            ksync__text_format(text, " from %s",
                               process_name(end, wiring->moves.at[message->move].process));
    }
}

void ksync__list_contents(const ks_replay *end, uint32_t queue, ks_text *text) {
    uint32_t length = ks_mail_length(&end->mail, queue);
    list_first(end, queue, MOST_LISTED, text);
    if (length > MOST_LISTED)
        ksync__text_format(text, " and %u more", length - MOST_LISTED);
}

bool ksync__is_at_fault(const ks_replay *end, ks_subject subject, uint32_t process) {
    if (subject.target)
        return ks_names_process(subject.target, process);
    return process == subject.process ||
           (subject.kind == KSYNC_FAULT_DEADLOCK && !ks_is_at_rest(end, process));
}

bool ksync__is_queue_at_fault(const ks_replay *end, ks_subject subject, uint32_t queue) {
    if (!ks_mail_length(&end->mail, queue))
        return false;
    if (subject.kind == KSYNC_FAULT_ORPHAN_MESSAGE || subject.kind == KSYNC_FAULT_UNREAD_MESSAGE)
        return ks_owner_of(&end->wiring->queues.at[queue]) == subject.process;
    if (subject.kind != KSYNC_FAULT_UNSPECIFIED_RECEPTION)
        return false;
    KS_EACH (move, ks_options_of(end, subject.process))
        if (ks_queue_of(end->wiring, move) == queue)
            return true;
    return false;
}

static void describe_wait(const ks_replay *end, uint32_t process, const char *how, ks_text *text) {
    ksync__text_format(text, "%s waits%s ", process_name(end, process), how);
    name_state(end, process, text);
    uint32_t send = ksync__blocked_send(end, process);
    ksync__text_add(text, send == KSYNC_NONE ? " for " : " ");
    if (send == KSYNC_NONE)
        (void)list_awaited(end, process, NULL, text);
    else
        describe_block(end, process, send, text);
}

static void describe_stuck(const ks_replay *end, uint32_t process, ks_text *text) {
    if (ks_only_receives(end, process) || ksync__blocked_send(end, process) != KSYNC_NONE) {
        describe_wait(end, process, " for ever", text);
        return;
    }
    ksync__text_format(text, "%s waits for ever: it is ", process_name(end, process));
    name_state(end, process, text);
    ksync__text_add(text, ", and can keep trying, but will never receive anything");
}

/* Gives the number of messages in the queues at fault. */
static uint32_t describe_queues(const ks_replay *end, ks_subject subject, bool whole,
                                ks_text *text) {
    uint32_t listed = 0;
    uint32_t messages = 0;
    for (uint32_t queue = 0; queue < end->wiring->queues.count; queue++) {
        if (!ksync__is_queue_at_fault(end, subject, queue))
            continue;
        messages += ks_mail_length(&end->mail, queue);
        if (listed++ >= MOST_LISTED)
            continue;
        ksync__text_add(text, listed > 1 ? ", and " : "");
        if (end->wiring->kind == KSYNC_QUEUES_MAILBOXES && !whole)
            ksync__text_add(text, "its mailbox");
        else
            ksync__name_queue(end, queue, text);
        ksync__text_add(text, whole ? " holds " : " starts with ");
        if (whole)
            ksync__list_contents(end, queue, text);
        else
            list_first(end, queue, 1, text);
    }
    if (listed > MOST_LISTED)
        ksync__text_format(text, ", and likewise %u more", listed - MOST_LISTED);
    return messages;
}

static void describe_processes(const ks_replay *end, ks_subject subject, ks_text *text) {
    uint32_t listed = 0;
    uint32_t others = 0;
    for (uint32_t p = 0; p < ks_process_count(end->wiring->system); p++) {
        if (!ksync__is_at_fault(end, subject, p))
            continue;
        if (listed >= MOST_LISTED && p != subject.process) {
            others++;
        } else if (subject.target) {
            ksync__text_format(text, "%s %s is ", listed++ ? "," : ":", process_name(end, p));
            name_state(end, p, text);
        } else {
            ksync__text_add(text, "; ");
            describe_wait(end, p, "", text);
            listed++;
        }
    }
    if (others)
        ksync__text_format(text, "; and so on for %u more", others);
}

static void describe_orphan(const ks_replay *end, ks_subject subject, ks_text *text) {
    bool all_ended = true;
    for (uint32_t p = 0; p < ks_process_count(end->wiring->system); p++)
        all_ended &= ks_has_ended(end, p);
    ksync__text_add(text,
                    all_ended ? "all processes have ended" : "all processes have ended or rest");
    if (subject.process != KSYNC_NONE) {
        ksync__text_format(text, ", %s ", process_name(end, subject.process));
        name_state(end, subject.process, text);
    }
    ksync__text_add(text, ", but ");
    (void)describe_queues(end, subject, false, text);
}

static void describe_unread(const ks_replay *end, ks_subject subject, ks_text *text) {
    const char *what = describe_queues(end, subject, true, text) > 1 ? "all of that" : "it";
    if (subject.process == KSYNC_NONE) {
        ksync__text_format(text, ", and nobody can ever receive %s", what);
        return;
    }
    ksync__text_format(text, ", and %s, ", process_name(end, subject.process));
    name_state(end, subject.process, text);
    ksync__text_format(text, ", can never receive %s", what);
}

void ksync__describe_subject(const ks_replay *end, ks_subject subject, ks_text *text) {
    switch (subject.kind) {
    case KSYNC_FAULT_DEADLOCK:
        ksync__text_add(text, "nobody can move");
        describe_processes(end, subject, text);
        break;
    case KSYNC_FAULT_ORPHAN_MESSAGE:
        describe_orphan(end, subject, text);
        break;
    case KSYNC_FAULT_UNSPECIFIED_RECEPTION:
        describe_wait(end, subject.process, "", text);
        ksync__text_add(text, ", but ");
        (void)describe_queues(end, subject, false, text);
        break;
    case KSYNC_FAULT_STUCK_PROCESS:
        describe_stuck(end, subject.process, text);
        break;
    case KSYNC_FAULT_UNREAD_MESSAGE:
        describe_unread(end, subject, text);
        break;
    case KSYNC_FAULT_OFF_PROTOCOL:
        ksync__text_add(text, subject.description);
        break;
    case KS_GROWTH:
        ksync__name_queue(end, subject.queue, text);
        ksync__text_add(text, " grows without limit");
        break;
    default:
        if (!subject.target) {
            ksync__text_format(text, "%s fails ", process_name(end, subject.process));
            name_state(end, subject.process, text);
            const char *cause = ksync__cause_of(end->wiring->system, subject.process,
                                                end->states.at[subject.process]);
            ksync__text_format(text, "%s%s", cause ? ": " : "", cause ? cause : "");
            break;
        }
        if (subject.line)
            ksync__text_format(text, "the bad state on line %u is reached", subject.line);
        else
            ksync__text_add(text, "the target is reached");
        describe_processes(end, subject, text);
    }
}
