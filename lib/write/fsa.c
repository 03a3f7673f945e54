/* Peers go by position and any-sender receives are spelt out, as ChorGram expects. */
#include <stdio.h>

#include "network/capacities.h"
#include "support/utf8.h"
#include "write/losses.h"

static bool fits(const char *name) {
    return *name != '.' && !ksync__has_space(name) && !ksync__has_hidden(name) &&
           !strpbrk(name, "!?") && !strstr(name, "--") && !strstr(name, "/*");
}

static const ks_spelling_rules RULES = {fits, '_', true};

/* Readers try names before positions, so a position that is some process's name cannot be used. */
static void write_peer(ks_writing *out, uint32_t peer) {
    char position[16];
    (void)snprintf(position, sizeof position, "%u", peer);
    bool is_name =
        ksync__intern_find(&out->system->process_names, ks_slice_of(position)) != KSYNC_NONE;
    ksync__text_add(&out->text, is_name ? ks_renamed(&out->processes, peer) : position);
}

static void write_move(ks_writing *out, const ks_renaming *states, uint32_t move) {
    const ks_transition *transition = ks_wired_transition(&out->wiring, move);
    ks_text *text = &out->text;
    ksync__text_format(text, "%s ", ks_renamed(states, transition->source));
    if (transition->action == KSYNC_ACTION_SILENT) {
        ksync__text_add(text, "tau");
    } else {
        write_peer(out, ks_wired_peer(&out->wiring, move));
        ksync__text_format(text, " %c %s", ks_action_mark(transition->action),
                           ks_renamed(&out->messages, transition->message));
    }
    ksync__text_format(text, " %s\n", ks_renamed(states, transition->target));
}

static void warn_of_lone_states(ks_writing *out, uint32_t index) {
    const ks_process *process = &out->system->processes.at[index];
    ks_bytes named = {0};
    if (out->text.failed || !ks_wrote(out, KS_FILL(NULL, &named, ks_state_count(process), 0)))
        return;
    for (size_t t = 0; t < process->transitions.count; t++)
        named.at[process->transitions.at[t].target] = true;
    for (uint32_t s = 0; s < ks_state_count(process); s++)
        if (!named.at[s] && s != process->initial && ks_is_terminal(process, s) &&
            !ks_is_final(process, s) && !ks_is_error(process, s))
            KS_WARN_OF_WRITING(
                out, process->place, "state '%s' of '%s' is left out, as no transition names it",
                ks_name(&process->states, s), ks_name(&out->system->process_names, index));
    KS_FREE(&named);
}

static void write_machine(ks_writing *out, uint32_t index) {
    const ks_process *process = &out->system->processes.at[index];
    const char *name = ks_renamed(&out->processes, index);
    ks_text *text = &out->text;
    char position[16];
    (void)snprintf(position, sizeof position, "%u", index);
    ks_renaming states = {0};
    if (ks_wrote(out, ksync__rename(&process->states, &RULES, &states))) {
        ksync__text_add(text, index ? "\n" : "");
        ksync__write_renamings(out, &states, "state");
        ksync__text_format(text, strcmp(name, position) == 0 ? ".outputs\n" : ".outputs %s\n",
                           name);
        ksync__text_add(text, ".state graph\n");
        for (uint32_t s = 0; s < ks_state_count(process); s++)
            KS_EACH (move, ks_wired_moves(&out->wiring, index, s))
                write_move(out, &states, move);
        ksync__text_format(text, ".marking %s\n", ks_renamed(&states, process->initial));
        for (ks_trait trait = 0; trait < KS_TRAIT_COUNT; trait++)
            for (size_t i = 0; i < process->having[trait].count; i++)
                ksync__text_format(text, "%s %s\n", ks_trait_word(trait),
                                   ks_renamed(&states, process->having[trait].at[i]));
        ksync__text_add(text, ".end\n");
        warn_of_lone_states(out, index);
    }
    ksync__renaming_release(&states);
}

/* The rules are written for the queues that were meant, which the warning on those names. */
static ksync_status write_capacities(ks_writing *out) {
    ksync_queues meant = ks_meant_queues(out);
    ks_wiring wiring = {0};
    if (!ks_has_capacities(out->system, out->capacities) || meant == KSYNC_QUEUES_CHANNELS) {
        ksync__leave_out_capacities(out, "fsa without channels");
        return KSYNC_OK;
    }
    ksync_status status =
        ksync__wire(out->budget, out->system, meant, &wiring)
            ? ksync__apply_capacities(out->budget, &wiring, out->capacities, out->error)
            : ks_outcome(out->budget, false);
    for (size_t i = 0; status == KSYNC_OK && i < wiring.queues.count; i++) {
        ks_wired_queue queue = wiring.queues.at[i];
        if (queue.promised == KSYNC_UNBOUNDED)
            continue;
        ksync__text_format(
            &out->text, ".capacity %s%s%s=",
            queue.sender == KSYNC_NONE ? "" : ks_renamed(&out->processes, queue.sender),
            queue.sender == KSYNC_NONE ? "" : ":", ks_renamed(&out->processes, queue.receiver));
        ksync__spell_size(&out->text, queue.promised, queue.greatest != queue.promised);
        ksync__text_add_char(&out->text, '\n');
    }
    ksync__wiring_release(&wiring);
    return status;
}

ksync_status ksync__write_fsa(ks_writing *out) {
    const ksync_system *system = out->system;
    ksync_status status = ksync__require_queues(system, KSYNC_QUEUES_PAIRS, out->error);
    if (status != KSYNC_OK ||
        !ks_wrote(out, ksync__wire(out->budget, system, KSYNC_QUEUES_PAIRS, &out->wiring) &&
                           ksync__rename(&system->process_names, &RULES, &out->processes) &&
                           ksync__rename(&system->messages, &RULES, &out->messages)))
        return status;
    ksync__leave_out_queues(out, "fsa");
    if (system->bad_states.count && !system->bad_states.at[0].is_errors)
        ksync__leave_out_bad_states(out, "fsa");
    ksync__write_renamings(out, &out->processes, "process");
    ksync__write_renamings(out, &out->messages, "message");
    for (uint32_t p = 0; !out->text.failed && p < ks_process_count(system); p++)
        write_machine(out, p);
    ksync__text_add(&out->text, system->needs_fifo ? ".fifo\n" : "");
    return out->text.failed ? KSYNC_OK : write_capacities(out);
}
