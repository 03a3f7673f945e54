#include "chart/script.h"

#include "chart/order.h"
#include "semantics/mail.h"

static bool add_step(ks_script *script, const ks_wiring *wiring, ks_step step) {
    ks_scripted added = {{.partner = KSYNC_NONE, .marks = step.marks}, .kind = step.kind};
    if (step.kind == KS_STEP_END || step.kind == KS_STEP_RECEIVE_HEAD)
        return KS_PUSH(NULL, &script->steps, added);
    ks_wired_move move = wiring->moves.at[step.move];
    if (move.label == KSYNC_NONE || step.kind > KS_STEP_MOVE)
        return true;
    const ks_transition *transition = ks_wired_transition(wiring, step.move);
    ks_wired_label label = wiring->labels.at[move.label];
    added.queue = label.queue;
    added.event.is_receive = transition->action == KSYNC_ACTION_RECEIVE;
    added.event.channel = wiring->queues.at[label.queue].channel + 1;
    added.event.label =
        (ks_label){move.process, added.event.is_receive ? move.process : transition->peer,
                   ksync__intern_add(NULL, &script->names.messages,
                                     ks_intern_slice(&wiring->system->messages, label.message))};
    return added.event.label.message != KSYNC_NONE && KS_PUSH(NULL, &script->steps, added);
}

/* Every process is named first, so that a witness numbers them as its system does. */
bool ksync__script_add(ks_script *script, const ks_wiring *wiring, const ks_path *path) {
    bool ok = ks_intern_count(&script->names.processes) ||
              ksync__intern_add_all(NULL, &script->names.processes, &wiring->system->process_names);
    for (size_t i = 0; ok && i < path->count; i++)
        ok = add_step(script, wiring, path->at[i]);
    return ok;
}

uint64_t ksync__script_count(const ks_script *script, uint8_t marks) {
    uint64_t count = 0;
    for (size_t i = 0; i < script->steps.count; i++)
        count += (script->steps.at[i].event.marks & marks) == marks &&
                 !script->steps.at[i].event.is_receive;
    return count;
}

typedef struct {
    ksync_msc *msc;
    ks_indices matched; /* the sends of this exchange that are to be received */
    uint32_t head;
    ks_mail mail; /* of sends, for moves */
} player;

static bool receive_matched(player *p) {
    for (size_t i = 0; i < p->matched.count; i++)
        if (!ksync__msc_receive(p->msc, p->matched.at[i]))
            return false;
    p->matched.count = 0;
    return true;
}

/* Only the receive says who gets a message on a channel with several readers. */
static bool play_move(player *p, ks_scripted step) {
    if (!step.event.is_receive)
        return ksync__enqueue(NULL, &p->mail, step.queue, ks_event_count(p->msc)) &&
               KS_PUSH(NULL, &p->msc->events, step.event);
    uint32_t send = ksync__dequeue(&p->mail, step.queue);
    p->msc->events.at[send].label.receiver = step.event.label.receiver;
    return ksync__msc_receive(p->msc, send);
}

static bool play(player *p, ks_scripted step) {
    uint32_t event = ks_event_count(p->msc);
    if (step.kind == KS_STEP_MOVE)
        return play_move(p, step);
    if (step.kind == KS_STEP_END)
        return receive_matched(p);
    if (step.kind == KS_STEP_RECEIVE_HEAD) {
        uint32_t head = p->head;
        p->head = KSYNC_NONE;
        return ksync__msc_receive(p->msc, head);
    }
    if (step.kind == KS_STEP_HEAD)
        p->head = event;
    return KS_PUSH(NULL, &p->msc->events, step.event) &&
           (step.kind != KS_STEP_MATCHED || KS_PUSH(NULL, &p->matched, event));
}

static bool is_repeatable(const ks_script *script, size_t step) {
    return step < script->steps.count &&
           (script->steps.at[step].event.marks & KSYNC_MARK_REPEATABLE);
}

bool ksync__script_chart(const ks_script *script, uint64_t repeats, ksync_msc *msc) {
    player p = {.msc = msc, .head = KSYNC_NONE};
    bool ok = ksync__vocabulary_add_all(&msc->names, &script->names);
    for (size_t i = 0; ok && i < script->steps.count;) {
        ok = play(&p, script->steps.at[i]);
        bool loop_ends = is_repeatable(script, i) && !is_repeatable(script, i + 1);
        i++;
        if (loop_ends && --repeats)
            while (i && is_repeatable(script, i - 1))
                i--;
    }
    bool causal = false;
    ok = ok && (p.mail.sent.count ||
                (ksync__linearize(msc, KSYNC_QUEUES_MAILBOXES, p.head, &causal, &p.matched) &&
                 causal && ksync__msc_select(msc, &p.matched)));
    KS_FREE(&p.matched);
    ksync__mail_release(&p.mail);
    return ok;
}

void ksync__script_release(ks_script *script) {
    ksync__vocabulary_release(&script->names);
    KS_FREE(&script->steps);
}

bool ksync__shorten(ksync_msc *msc) {
    ks_bytes needed = {0};
    ks_indices events = {0};
    bool ok = ksync__mark_causal_past(msc, &needed);
    for (uint32_t i = 0; ok && i < ks_event_count(msc); i++)
        ok = !needed.at[i] || KS_PUSH(NULL, &events, i);
    ok = ok && ksync__msc_select(msc, &events);
    KS_FREE(&events);
    KS_FREE(&needed);
    return ok;
}
