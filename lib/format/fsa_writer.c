/* Peers go by position and any-sender receives are spelt out, which is what KMC and ChorGram
 * expect. */
#include <stdio.h>

#include "format/decode.h"
#include "format/renaming.h"
#include "model/senders.h"

typedef struct {
    const ksync_system *system;
    ks_senders senders;
    ks_renaming processes, messages;
    ks_text text;
} writer;

static bool fits(const char *name) {
    return *name != '.' && !ksync__has_space(name) && !strpbrk(name, "!?") && !strstr(name, "--") &&
           !strstr(name, "/*");
}

/* Readers try names before positions, so a position that is some process's name cannot be used. */
static void write_peer(writer *w, uint32_t peer) {
    char position[16];
    (void)snprintf(position, sizeof position, "%u", peer);
    bool is_name =
        ksync__intern_find(&w->system->process_names, ks_slice_of(position)) != KSYNC_NONE;
    ksync__text_add(&w->text, is_name ? ks_renamed(&w->processes, peer) : position);
}

static void write_transition(writer *w, uint32_t process, const ks_renaming *states,
                             const ks_transition *transition) {
    const char *source = ks_renamed(states, transition->source);
    const char *target = ks_renamed(states, transition->target);
    if (transition->action == KSYNC_ACTION_SILENT) {
        ksync__text_format(&w->text, "%s tau %s\n", source, target);
        return;
    }
    ks_peers peers = ksync__peers_of(&w->senders, process, transition);
    for (uint32_t i = 0; i < peers.count; i++) {
        ksync__text_format(&w->text, "%s ", source);
        write_peer(w, ks_peer_at(peers, i));
        ksync__text_format(&w->text, " %c %s %s\n", ks_action_mark(transition->action),
                           ks_renamed(&w->messages, transition->message), target);
    }
}

static bool write_machine(writer *w, uint32_t index) {
    const ks_process *process = &w->system->processes.at[index];
    const char *name = ks_renamed(&w->processes, index);
    char position[16];
    (void)snprintf(position, sizeof position, "%u", index);
    ks_renaming states = {0};
    bool ok = ksync__rename(&process->states, fits, &states);
    if (ok) {
        ksync__text_add(&w->text, index ? "\n" : "");
        ksync__write_renamings(&w->text, &states, "state");
        ksync__text_format(&w->text, strcmp(name, position) == 0 ? ".outputs\n" : ".outputs %s\n",
                           name);
        ksync__text_add(&w->text, ".state graph\n");
        for (size_t i = 0; i < process->transitions.count; i++)
            write_transition(w, index, &states, &process->transitions.at[i]);
        ksync__text_format(&w->text, ".marking %s\n.end\n", ks_renamed(&states, process->initial));
    }
    ksync__renaming_release(&states);
    return ok;
}

ksync_status ksync_system_to_fsa(const ksync_system *system, char **text) {
    KS_GIVE(text, NULL);
    KS_REQUIRE(system && text);
    writer w = {.system = system};
    bool ok = ksync__senders_index(system, &w.senders) &&
              ksync__rename(&system->process_names, fits, &w.processes) &&
              ksync__rename(&system->messages, fits, &w.messages);
    ksync__write_renamings(&w.text, &w.processes, "process");
    ksync__write_renamings(&w.text, &w.messages, "message");
    for (uint32_t p = 0; ok && p < ks_process_count(system); p++)
        ok = write_machine(&w, p);
    ksync__senders_release(&w.senders);
    ksync__renaming_release(&w.processes);
    ksync__renaming_release(&w.messages);
    w.text.failed |= !ok;
    return ksync__text_finish(&w.text, text);
}
