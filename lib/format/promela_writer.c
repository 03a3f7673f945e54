/*
 * One channel per mailbox, one label per state, and one number per pair of a sender and a message.
 * Identifiers start with a number of their own, so names need only be hinted at; comments give them
 * in full.
 */
#include "format/renaming.h"
#include "model/senders.h"

enum {
    LARGEST_MAILBOX = 32767
};

typedef struct {
    const ksync_system *system;
    ks_senders senders;
    ks_text text;
} writer;

static void write_name(writer *w, const char *prefix, uint32_t index, const ks_intern *names) {
    ksync__text_format(&w->text, "%s%u_", prefix, index);
    ksync__write_identifier_part(&w->text, ks_name(names, index));
}

static void write_process(writer *w, uint32_t process) {
    write_name(w, "process", process, &w->system->process_names);
}
static void write_mailbox(writer *w, uint32_t process) {
    write_name(w, "mailbox", process, &w->system->process_names);
}

/* Spin takes a label that starts with "end" as a proper place to stop. */
static void write_label(writer *w, const ks_process *process, uint32_t state) {
    write_name(w, ks_is_terminal(process, state) ? "end" : "state", state, &process->states);
}

static void write_comment(writer *w, const char *first, const char *between, const char *second) {
    ksync__text_add(&w->text, " /* ");
    ksync__write_in_comment(&w->text, first);
    ksync__text_add(&w->text, between);
    ksync__write_in_comment(&w->text, second);
    ksync__text_add(&w->text, " */\n");
}

/* Messages that are never sent get the number 0. */
static void write_option(writer *w, uint32_t index, const ks_transition *transition,
                         uint32_t peer) {
    bool sends = transition->action == KSYNC_ACTION_SEND;
    uint32_t receiver = sends ? peer : index;
    ksync__text_add(&w->text, "    :: ");
    write_mailbox(w, receiver);
    ksync__text_format(
        &w->text, " %c %u -> goto ", ks_action_mark(transition->action),
        ksync__sent_number(&w->senders, sends ? index : peer, receiver, transition->message) + 1);
    write_label(w, &w->system->processes.at[index], transition->target);
    write_comment(w, ks_name(&w->system->messages, transition->message), sends ? " to " : " from ",
                  ks_name(&w->system->process_names, peer));
}

static void write_options(writer *w, uint32_t index, const ks_transition *transition) {
    if (transition->action != KSYNC_ACTION_SILENT) {
        ks_peers peers = ksync__peers_of(&w->senders, index, transition);
        for (uint32_t i = 0; i < peers.count; i++)
            write_option(w, index, transition, ks_peer_at(peers, i));
        return;
    }
    /* Spin refuses a loop of plain skips, and could merge one with the next step. */
    ksync__text_add(&w->text, "    :: len(");
    write_mailbox(w, index);
    ksync__text_add(&w->text, ") >= 0 -> goto ");
    write_label(w, &w->system->processes.at[index], transition->target);
    ksync__text_add(&w->text, " /* silent */\n");
}

static void write_state(writer *w, uint32_t index, uint32_t state) {
    const ks_process *process = &w->system->processes.at[index];
    write_label(w, process, state);
    ksync__text_add_char(&w->text, ':');
    write_comment(w, ks_name(&process->states, state), "", "");
    ksync__text_add(&w->text, ks_is_terminal(process, state) ? "    false;\n" : "    if\n");
    for (uint32_t t = process->first.at[state]; t < process->first.at[state + 1]; t++)
        write_options(w, index, &process->transitions.at[t]);
    ksync__text_add(&w->text, ks_is_terminal(process, state) ? "" : "    fi;\n");
}

static void write_proctype(writer *w, uint32_t index) {
    const ks_process *process = &w->system->processes.at[index];
    ksync__text_add(&w->text, "\nactive proctype ");
    write_process(w, index);
    ksync__text_add(&w->text, "() {");
    write_comment(w, ks_name(&w->system->process_names, index), "", "");
    write_state(w, index, process->initial);
    for (uint32_t s = 0; s < ks_state_count(process); s++)
        if (s != process->initial)
            write_state(w, index, s);
    ksync__text_add(&w->text, "}\n");
}

static ksync_status write_target(writer *w, const ksync_target *target, ksync_error **error) {
    ks_graph allowed = {0};
    ksync_status status = ksync__target_resolve(target, w->system, &allowed, error);
    ksync__text_add(&w->text, "    :: true");
    for (uint32_t p = 0; status == KSYNC_OK && p < allowed.size; p++) {
        for (uint32_t i = allowed.first.at[p]; i < allowed.first.at[p + 1]; i++) {
            ksync__text_add(&w->text, i == allowed.first.at[p] ? " && (" : " || ");
            write_process(w, p);
            ksync__text_add_char(&w->text, '@');
            write_label(w, &w->system->processes.at[p], allowed.to.at[i]);
        }
        ksync__text_add(&w->text, ks_out_degree(&allowed, p) ? ")" : "");
    }
    ksync__text_add(&w->text, " -> assert(false)\n");
    ksync__graph_release(NULL, &allowed);
    return status;
}

static ksync_status write_monitor(writer *w, const ksync_target *target, ksync_error **error) {
    bool wanted = target != NULL;
    for (size_t i = 0; i < w->system->bad_states.count; i++)
        wanted |= w->system->bad_states.at[i].checkable;
    if (!wanted)
        return KSYNC_OK;
    ksync__text_add(&w->text, "\nactive proctype monitor() {\nend:\n    if\n");
    ksync_status status = target ? write_target(w, target, error) : KSYNC_OK;
    for (size_t i = 0; !target && status == KSYNC_OK && i < w->system->bad_states.count; i++)
        if (w->system->bad_states.at[i].checkable)
            status = write_target(w, &w->system->bad_states.at[i].target, error);
    ksync__text_add(&w->text, "    fi\n}\n");
    return status;
}

ksync_status ksync_system_to_promela(const ksync_system *system, uint32_t mailbox_size,
                                     const ksync_target *target, char **text, ksync_error **error) {
    KS_GIVE(error, NULL);
    KS_GIVE(text, NULL);
    if (!system || !text)
        return ks_null_argument(error);
    if (mailbox_size < 1 || mailbox_size > LARGEST_MAILBOX)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "the mailbox size must be from 1 to %d",
                       LARGEST_MAILBOX);
    writer w = {.system = system};
    ksync_status status = ks_outcome(NULL, ksync__senders_index(system, &w.senders));
    const char *type = w.senders.sent.count <= UINT8_MAX   ? "byte"
                       : w.senders.sent.count <= INT16_MAX ? "short"
                                                           : "int";
    ksync__text_add(&w.text,
                    "/* One mailbox per process. A send waits while the mailbox is full. */\n");
    for (uint32_t p = 0; p < ks_process_count(system); p++) {
        ksync__text_add(&w.text, "chan ");
        write_mailbox(&w, p);
        ksync__text_format(&w.text, " = [%u] of { %s };\n", mailbox_size, type);
    }
    for (uint32_t p = 0; status == KSYNC_OK && p < ks_process_count(system); p++)
        write_proctype(&w, p);
    if (status == KSYNC_OK)
        status = write_monitor(&w, target, error);
    if (status == KSYNC_OK)
        status = ksync__text_finish(&w.text, text);
    ksync__text_release(&w.text);
    ksync__senders_release(&w.senders);
    return ks_finish(error, status);
}
