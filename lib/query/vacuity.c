#include "query/vacuity.h"

/* What may happen, if a receive needs only that its message can be sent at some time. */
typedef struct {
    const ks_wiring *wiring;
    ks_graph receives;                   /* from each label */
    ks_bytes is_reached, is_sent, moves; /* by state of the wiring, by label, and by process */
    ks_indices ready;                    /* moves that can be taken */
    bool sends;
} outlook;

static uint32_t state_of(const outlook *o, uint32_t move, bool target) {
    const ks_transition *transition = ks_wired_transition(o->wiring, move);
    return o->wiring->first_state.at[o->wiring->moves.at[move].process] +
           (target ? transition->target : transition->source);
}

static void reach(outlook *o, uint32_t state) {
    const ks_wiring *wiring = o->wiring;
    for (uint32_t i = wiring->first_move.at[state];
         !o->is_reached.at[state] && i < wiring->first_move.at[state + 1]; i++)
        if (ks_wired_transition(wiring, i)->action != KSYNC_ACTION_RECEIVE ||
            o->is_sent.at[wiring->moves.at[i].label])
            o->ready.at[o->ready.count++] = i;
    o->is_reached.at[state] = true;
}

static void take(outlook *o, uint32_t move) {
    uint32_t label = o->wiring->moves.at[move].label;
    o->moves.at[o->wiring->moves.at[move].process] = true;
    if (ks_wired_transition(o->wiring, move)->action == KSYNC_ACTION_SEND &&
        !o->is_sent.at[label]) {
        o->is_sent.at[label] = true;
        o->sends = true;
        KS_EACH (i, ks_arcs_of(&o->receives, label))
            if (o->is_reached.at[state_of(o, o->receives.to.at[i], false)])
                o->ready.at[o->ready.count++] = o->receives.to.at[i];
    }
    reach(o, state_of(o, move, true));
}

static bool look_ahead(outlook *o) {
    const ks_wiring *wiring = o->wiring;
    const ksync_system *system = wiring->system;
    ks_arcs arcs = {0};
    bool ok = KS_FILL(NULL, &o->is_reached, wiring->first_move.count, 0) &&
              KS_FILL(NULL, &o->is_sent, wiring->labels.count, 0) &&
              KS_FILL(NULL, &o->moves, ks_process_count(system), 0) &&
              KS_RESERVE(NULL, &o->ready, wiring->moves.count);
    for (uint32_t i = 0; ok && i < wiring->moves.count; i++)
        ok = ks_wired_transition(wiring, i)->action != KSYNC_ACTION_RECEIVE ||
             ks_add_arc(NULL, &arcs, wiring->moves.at[i].label, i);
    ok = ok && ksync__graph_build(NULL, &o->receives, (uint32_t)wiring->labels.count, &arcs);
    KS_FREE(&arcs);
    for (uint32_t p = 0; ok && p < ks_process_count(system); p++)
        reach(o, wiring->first_state.at[p] + system->processes.at[p].initial);
    while (ok && o->ready.count)
        take(o, o->ready.at[--o->ready.count]);
    return ok;
}

static bool warn_of_idle(ks_query *query, uint32_t p) {
    const ks_process *process = &query->system->processes.at[p];
    return ksync__warn(
        &query->result->warnings, process->place,
        "'%s' can never leave its initial state '%s', so \"safe\" says nothing of what it would do",
        ks_name(&query->system->process_names, p), ks_name(&process->states, process->initial));
}

bool ksync__warn_if_vacuous(ks_query *query, const ks_schedule *schedule) {
    outlook o = {&query->wiring};
    bool ok = look_ahead(&o);
    for (const ks_trial *trial = schedule->trials.at; ok && trial < KS_END(&schedule->trials);
         trial++)
        for (size_t i = 0; i < trial->answer.idle.count; i++)
            o.moves.at[ks_member(&trial->question, trial->answer.idle.at[i])] = false;
    for (uint32_t p = 0; ok && p < ks_process_count(query->system) - query->system->added_count;
         p++)
        ok = o.moves.at[p] || warn_of_idle(query, p);
    ok = ok && (o.sends || ksync__warn(&query->result->warnings, KS_NOWHERE,
                                       "no message is ever sent, so \"safe\" proves nothing"));
    ksync__graph_release(&o.receives);
    KS_FREE(&o.is_reached);
    KS_FREE(&o.is_sent);
    KS_FREE(&o.moves);
    KS_FREE(&o.ready);
    return ks_got_memory(&query->budget, ok);
}
