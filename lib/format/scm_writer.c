/*
 * An scm receive cannot name its sender, so each pair of processes gets its own channel. Reading
 * the file merges a process's channels into one mailbox again.
 */
#include "format/renaming.h"
#include "format/scanner.h"
#include "model/senders.h"

typedef struct {
    const ksync_system *system;
    ks_senders senders;
    ks_renaming processes, messages;
    ks_table channels; /* pairs of a sender and a receiver */
    ks_graph unread;   /* from each process to its channels that it never reads */
    ks_bytes numeric;  /* by process: whether its states' names are numbers already */
    ks_text text;
} writer;

static bool fits(const char *name) {
    static const char *const keywords[] = {
        "scm", "nb_channels", "lossy", "parameters", "automaton", "initial", "state",
        "to",  "when",        "with",  "in",         "true",      "false",   "real",
        "int", "bad_states",  "and",   "or",         "not"};
    for (size_t i = 0; i < KS_COUNT_OF(keywords); i++)
        if (strcmp(name, keywords[i]) == 0)
            return false;
    return ksync__is_identifier(name);
}

static uint64_t channel_key(uint32_t process, const ks_transition *transition, uint32_t peer) {
    return transition->action == KSYNC_ACTION_SEND ? ks_pair(process, peer)
                                                   : ks_pair(peer, process);
}

static bool add_channels(writer *w, ksync_action action) {
    for (uint32_t p = 0; p < ks_process_count(w->system); p++) {
        const ks_process *process = &w->system->processes.at[p];
        for (size_t t = 0; t < process->transitions.count; t++) {
            const ks_transition *transition = &process->transitions.at[t];
            ks_peers peers = transition->action == action
                                 ? ksync__peers_of(&w->senders, p, transition)
                                 : (ks_peers){0};
            for (uint32_t i = 0; i < peers.count; i++) {
                uint64_t key = channel_key(p, transition, ks_peer_at(peers, i));
                if (ksync__table_add(NULL, &w->channels, &key) == KSYNC_NONE)
                    return false;
            }
        }
    }
    return true;
}

static bool number_channels(writer *w) {
    ks_arcs arcs = {0};
    bool ok = add_channels(w, KSYNC_ACTION_RECEIVE);
    uint32_t channel = w->channels.count;
    ok = ok && add_channels(w, KSYNC_ACTION_SEND);
    for (; ok && channel < w->channels.count; channel++)
        ok = ks_add_arc(NULL, &arcs, ks_low(*ks_table_key(&w->channels, channel)), channel);
    ok = ok && ksync__graph_build(NULL, &w->unread, ks_process_count(w->system), &arcs);
    KS_RELEASE(NULL, &arcs);
    return ok;
}

static bool has_numeric_states(const ks_process *process) {
    for (uint32_t s = 0, number = 0; s < ks_state_count(process); s++) {
        ks_slice name = ks_intern_slice(&process->states, s);
        if (!ksync__number_of(name, &number) || (name.size > 1 && *name.at == '0') ||
            number >= KS_MAX_TRANSITIONS)
            return false;
    }
    return true;
}

static uint32_t state_number(const writer *w, uint32_t process, uint32_t state) {
    if (w->numeric.at[process])
        (void)ksync__number_of(ks_intern_slice(&w->system->processes.at[process].states, state),
                               &state);
    return state;
}

static void write_header(writer *w) {
    ksync__write_renamings(&w->text, &w->processes, "process");
    ksync__write_renamings(&w->text, &w->messages, "message");
    ksync__text_format(&w->text, "scm model :\n\nnb_channels = %u ;\n", w->channels.count);
    for (uint32_t channel = 0; channel < w->channels.count; channel++) {
        uint64_t ends = *ks_table_key(&w->channels, channel);
        ksync__text_format(&w->text, "/* channel %u: %s to %s */\n", channel,
                           ks_renamed(&w->processes, ks_high(ends)),
                           ks_renamed(&w->processes, ks_low(ends)));
    }
    ksync__text_add(&w->text, "\nparameters :\n");
    for (uint32_t m = 0; m < w->messages.written.count; m++)
        ksync__text_format(&w->text, "real %s ;\n", ks_renamed(&w->messages, m));
}

static void write_transition(writer *w, uint32_t process, const ks_transition *transition) {
    uint32_t target = state_number(w, process, transition->target);
    if (transition->action == KSYNC_ACTION_SILENT) {
        ksync__text_format(&w->text, "to %u : when true ;\n", target);
        return;
    }
    ks_peers peers = ksync__peers_of(&w->senders, process, transition);
    for (uint32_t i = 0; i < peers.count; i++) {
        uint64_t key = channel_key(process, transition, ks_peer_at(peers, i));
        ksync__text_format(&w->text, "to %u : when true , %u %c %s ;\n", target,
                           ksync__table_find(&w->channels, &key),
                           ks_action_mark(transition->action),
                           ks_renamed(&w->messages, transition->message));
    }
}

/* A channel without a reader would go to a new process, so an unreachable state reads it. */
static void claim_unread_channels(writer *w, uint32_t process) {
    if (!ks_out_degree(&w->unread, process))
        return;
    uint32_t spare = 0;
    for (uint32_t s = 0; s < ks_state_count(&w->system->processes.at[process]); s++)
        if (state_number(w, process, s) >= spare)
            spare = state_number(w, process, s) + 1;
    ksync__text_format(
        &w->text, "\nstate %u : /* unreachable: it only says who owns these channels */\n", spare);
    for (uint32_t i = w->unread.first.at[process]; i < w->unread.first.at[process + 1]; i++)
        ksync__text_format(&w->text, "to %u : when true , %u ? %s ;\n", spare, w->unread.to.at[i],
                           ks_renamed(&w->messages, 0));
}

static void write_automaton(writer *w, uint32_t index) {
    const ks_process *process = &w->system->processes.at[index];
    ksync__text_format(&w->text, "\nautomaton %s :\n\ninitial : %u\n",
                       ks_renamed(&w->processes, index), state_number(w, index, process->initial));
    for (uint32_t s = 0; s < ks_state_count(process); s++) {
        ksync__text_format(&w->text, "\nstate %u :", state_number(w, index, s));
        if (!w->numeric.at[index]) {
            ksync__text_add(&w->text, " /* ");
            ksync__write_in_comment(&w->text, ks_name(&process->states, s));
            ksync__text_add(&w->text, " */");
        }
        ksync__text_add_char(&w->text, '\n');
        for (uint32_t t = process->first.at[s]; t < process->first.at[s + 1]; t++)
            write_transition(w, index, &process->transitions.at[t]);
    }
    claim_unread_channels(w, index);
}

/* The condition of an unchecked bad state is not kept. A `with` part keeps it from being
 * checked. */
static bool write_bad_state(writer *w, const ks_bad_state *bad) {
    ks_graph allowed = {0};
    bool ok = ksync__target_resolve(&bad->target, w->system, &allowed, NULL) == KSYNC_OK;
    ksync__text_add_char(&w->text, '(');
    for (uint32_t p = 0; ok && p < allowed.size; p++) {
        if (ks_out_degree(&allowed, p))
            ksync__text_format(&w->text, " automaton %s :", ks_renamed(&w->processes, p));
        for (uint32_t i = allowed.first.at[p]; i < allowed.first.at[p + 1]; i++)
            ksync__text_format(&w->text, " in %u : true", state_number(w, p, allowed.to.at[i]));
    }
    ksync__text_add(&w->text, bad->checkable
                                  ? " )\n"
                                  : " with _ /* stands for a condition that was not kept */ )\n");
    ksync__graph_release(NULL, &allowed);
    return ok;
}

ksync_status ksync_system_to_scm(const ksync_system *system, char **text) {
    KS_GIVE(text, NULL);
    KS_REQUIRE(system && text);
    writer w = {.system = system, .channels.width = 1};
    bool ok = ksync__senders_index(system, &w.senders) &&
              ksync__rename(&system->process_names, fits, &w.processes) &&
              ksync__rename(&system->messages, fits, &w.messages) && number_channels(&w);
    for (uint32_t p = 0; ok && p < ks_process_count(system); p++)
        ok = KS_PUSH(NULL, &w.numeric, has_numeric_states(&system->processes.at[p]));
    if (ok)
        write_header(&w);
    for (uint32_t p = 0; ok && p < ks_process_count(system); p++)
        write_automaton(&w, p);
    if (system->bad_states.count)
        ksync__text_add(&w.text, "\nbad_states :\n");
    for (size_t i = 0; ok && i < system->bad_states.count; i++)
        ok = write_bad_state(&w, &system->bad_states.at[i]);
    ksync__senders_release(&w.senders);
    ksync__renaming_release(&w.processes);
    ksync__renaming_release(&w.messages);
    ksync__table_release(NULL, &w.channels);
    ksync__graph_release(NULL, &w.unread);
    KS_RELEASE(NULL, &w.numeric);
    w.text.failed |= !ok;
    return ksync__text_finish(&w.text, text);
}
