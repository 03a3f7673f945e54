#include "search/witness.h"

#include "chart/order.h"

/* Every process is named first, so that a witness numbers them as its system does. */
bool ksync__script_add(ks_script *script, const ks_group *group, const ks_indices *path) {
    const ksync_system *system = group->system;
    if (!ks_intern_count(&script->names.processes) &&
        !ksync__intern_add_all(NULL, &script->names.processes, &system->process_names))
        return false;
    for (size_t i = 0; i < path->count; i++) {
        ks_scripted step = {.kind = ks_kind_of_step(path->at[i]),
                            .marks = ks_marks_of_step(path->at[i])};
        if (ks_step_is_message(path->at[i])) {
            ks_label label = ks_label_at(group, ks_label_of_step(path->at[i]));
            step.label = (ks_label){
                group->machines[label.sender].index, group->machines[label.receiver].index,
                ksync__intern_add(NULL, &script->names.messages,
                                  ks_intern_slice(&system->messages, label.message))};
        }
        if (step.label.message == KSYNC_NONE || !KS_PUSH(NULL, &script->steps, step))
            return false;
    }
    return true;
}

uint64_t ksync__script_count(const ks_script *script, uint8_t marks) {
    uint64_t count = 0;
    for (size_t i = 0; i < script->steps.count; i++)
        count += (script->steps.at[i].marks & marks) == marks;
    return count;
}

typedef struct {
    ksync_msc *msc;
    ks_indices matched; /* the sends of this exchange that are to be received */
    uint32_t head;
} player;

static bool receive_matched(player *p) {
    for (size_t i = 0; i < p->matched.count; i++)
        if (!ksync__msc_receive(p->msc, p->matched.at[i]))
            return false;
    p->matched.count = 0;
    return true;
}

static bool play(player *p, ks_scripted step) {
    uint32_t event = ks_event_count(p->msc);
    if (step.kind == KS_STEP_END)
        return receive_matched(p);
    if (step.kind == KS_STEP_RECEIVE_HEAD) {
        uint32_t head = p->head;
        p->head = KSYNC_NONE;
        return ksync__msc_receive(p->msc, head);
    }
    if (step.kind == KS_STEP_HEAD)
        p->head = event;
    return KS_PUSH(NULL, &p->msc->events,
                   (ks_event){.label = step.label, .partner = KSYNC_NONE, .marks = step.marks}) &&
           (step.kind != KS_STEP_MATCHED || KS_PUSH(NULL, &p->matched, event));
}

static bool is_repeatable(const ks_script *script, size_t step) {
    return step < script->steps.count && (script->steps.at[step].marks & KSYNC_MARK_REPEATABLE);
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
    if (ok && p.head != KSYNC_NONE && !ksync__script_count(script, KSYNC_MARK_OFFENDING))
        msc->events.at[p.head].marks |= KSYNC_MARK_OFFENDING;
    bool causal = false;
    ok = ok && ksync__linearize(msc, p.head, &causal, &p.matched) && causal &&
         ksync__msc_select(msc, &p.matched);
    KS_RELEASE(NULL, &p.matched);
    return ok;
}

void ksync__script_release(ks_script *script) {
    ksync__vocabulary_release(&script->names);
    KS_RELEASE(NULL, &script->steps);
}

bool ksync__mark_last_events(ksync_msc *msc, const ks_bytes *chosen) {
    ks_bytes unmarked = {0};
    bool ok = KS_APPEND(NULL, &unmarked, chosen->at, chosen->count);
    for (uint32_t i = ks_event_count(msc); ok && i--;) {
        uint8_t *wanted = &unmarked.at[ks_event_process(&msc->events.at[i])];
        if (*wanted)
            msc->events.at[i].marks |= KSYNC_MARK_OFFENDING;
        *wanted = false;
    }
    KS_RELEASE(NULL, &unmarked);
    return ok;
}

bool ksync__shorten(ksync_msc *msc) {
    ks_bytes needed = {0};
    bool ok = KS_FILL(NULL, &needed, msc->events.count, 0);
    for (uint32_t i = 0; ok && i < ks_event_count(msc); i++)
        needed.at[i] = msc->events.at[i].marks != 0;
    ok = ok && ksync__keep_causal_past(msc, &needed);
    KS_RELEASE(NULL, &needed);
    return ok;
}
