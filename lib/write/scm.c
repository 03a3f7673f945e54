/*
 * One channel for each queue. A system with channels keeps them, and any other gets one for each
 * pair of processes, unless mailboxes are asked for. A receive cannot name its sender, so in a
 * mailbox the name of the message does that where it must.
 */
#include "model/resolve.h"
#include "support/utf8.h"
#include "write/losses.h"

typedef struct {
    ks_writing *out;
    ks_text *text;
    const ksync_system *system;
    ks_wiring *wiring;
    ks_intern names;    /* of messages, as they would be if all fitted */
    ks_indices name_of; /* by label */
    ks_graph unread;    /* from each process to its queues that it never reads */
    ks_bytes numeric;   /* by process: whether its states' names are numbers already */
} writer;

static bool fits(const char *name) {
    static const char *const keywords[] = {
        "scm",   "nb_channels", "lossy",  "parameters", "automaton", "initial",
        "state", "to",          "when",   "with",       "in",        "true",
        "false", "real",        "int",    "bad_states", "and",       "or",
        "not",   "cast",        "cast_i", "sqrt",       "threshold", "uncontrollable"};
    for (size_t i = 0; i < KS_COUNT_OF(keywords); i++)
        if (strcmp(name, keywords[i]) == 0)
            return false;
    return ksync__is_identifier(name);
}

static const ks_spelling_rules RULES = {fits, '_', false};

static bool keeps_channels(const writer *w) {
    return w->wiring->kind == KSYNC_QUEUES_CHANNELS;
}

static uint32_t channel_of(const writer *w, uint32_t queue) {
    return keeps_channels(w) ? w->wiring->queues.at[queue].channel : queue;
}

/* The system's messages keep their numbers. A second sender of one in a queue gets a new name. */
static bool name_labels(writer *w) {
    ks_table used = {.width = 1};
    ks_text name = {0};
    bool ok = ksync__intern_add_all(NULL, &w->names, &w->system->messages);
    for (uint32_t i = 0; ok && i < w->wiring->labels.count; i++) {
        ks_wired_label label = w->wiring->labels.at[i];
        uint32_t known = used.count;
        uint32_t index =
            ksync__table_add(NULL, &used, &(uint64_t){ks_pair(label.queue, label.message)});
        if (index < known) {
            ks_text_clear(&name);
            ksync__text_format(&name, "%s_from_%s", ks_name(&w->names, label.message),
                               ks_name(&w->system->process_names, label.sender));
            while (!name.failed &&
                   ksync__intern_find(&w->names, ks_text_slice(&name)) != KSYNC_NONE)
                ksync__text_add_char(&name, '_');
            label.message = ksync__text_intern(&name, &w->names);
        }
        ok = index != KSYNC_NONE && label.message != KSYNC_NONE &&
             KS_PUSH(NULL, &w->name_of, label.message);
    }
    ksync__table_release(&used);
    ksync__text_release(&name);
    return ok;
}

static bool find_unread_queues(writer *w) {
    ks_arcs arcs = {0};
    bool ok = true;
    for (uint32_t q = 0; ok && !keeps_channels(w) && q < w->wiring->queues.count; q++)
        ok = w->wiring->queues.at[q].reader != KSYNC_NONE ||
             ks_add_arc(NULL, &arcs, w->wiring->queues.at[q].receiver, q);
    ok = ok && ksync__graph_build(NULL, &w->unread, ks_process_count(w->system), &arcs);
    KS_FREE(&arcs);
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
    ksync__write_renamings(w->out, &w->out->processes, "process");
    ksync__write_renamings(w->out, &w->out->messages, "message");
    ksync__text_format(w->text, "scm model :\n\nnb_channels = %u ;\n",
                       keeps_channels(w) ? w->system->channel_count
                                         : (uint32_t)w->wiring->queues.count);
    for (uint32_t q = 0; !keeps_channels(w) && q < w->wiring->queues.count; q++) {
        ks_wired_queue queue = w->wiring->queues.at[q];
        ksync__text_format(
            w->text, "/* channel %u: %s to %s */\n", q,
            queue.sender == KSYNC_NONE ? "anyone" : ks_renamed(&w->out->processes, queue.sender),
            ks_renamed(&w->out->processes, queue.receiver));
    }
    const ks_indices *lossy = &w->system->lossy;
    for (size_t i = 0; i < lossy->count && lossy->at[i] < w->system->channel_count; i++)
        ksync__text_format(w->text, "%s %u", i ? " ," : "lossy :", lossy->at[i]);
    ksync__text_add(w->text, "\nparameters :\n");
    for (uint32_t m = 0; m < w->out->messages.written.count; m++)
        ksync__text_format(w->text, "real %s ;\n", ks_renamed(&w->out->messages, m));
}

static void write_move(writer *w, uint32_t index) {
    ks_wired_move move = w->wiring->moves.at[index];
    const ks_transition *transition = ks_wired_transition(w->wiring, index);
    ksync__text_format(w->text, "to %u : when true",
                       state_number(w, move.process, transition->target));
    if (move.label != KSYNC_NONE)
        ksync__text_format(w->text, " , %u %c %s", channel_of(w, ks_queue_of(w->wiring, index)),
                           ks_action_mark(transition->action),
                           ks_renamed(&w->out->messages, w->name_of.at[move.label]));
    ksync__text_add(w->text, " ;\n");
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
        w->text, "\nstate %u : /* unreachable: it only says who owns these channels */\n", spare);
    KS_EACH (i, ks_arcs_of(&w->unread, process))
        ksync__text_format(w->text, "to %u : when true , %u ? %s ;\n", spare, w->unread.to.at[i],
                           ks_renamed(&w->out->messages, 0));
}

static void write_automaton(writer *w, uint32_t index) {
    const ks_process *process = &w->system->processes.at[index];
    ksync__text_format(w->text, "\nautomaton %s :\n\ninitial : %u\n",
                       ks_renamed(&w->out->processes, index),
                       state_number(w, index, process->initial));
    for (uint32_t s = 0; s < ks_state_count(process); s++) {
        ksync__text_format(w->text, "\nstate %u :", state_number(w, index, s));
        if (!w->numeric.at[index]) {
            ksync__text_add(w->text, " /* ");
            ksync__write_in_comment(w->text, ks_name(&process->states, s));
            ksync__text_add(w->text, " */");
        }
        ksync__text_add_char(w->text, '\n');
        KS_EACH (move, ks_wired_moves(w->wiring, index, s))
            write_move(w, move);
    }
    claim_unread_channels(w, index);
}

static void write_condition(writer *w, const char *condition) {
    ksync__text_add(w->text, " with ");
    while (*condition) {
        ks_slice word = {condition, strcspn(condition, KS_CONDITION_MARKS " ")};
        uint32_t message = ksync__intern_find(&w->names, word);
        word.size += !word.size;
        condition += word.size;
        ksync__text_add_slice(w->text,
                              message == KSYNC_NONE || ks_slice_equal(word, ks_slice_of("_"))
                                  ? word
                                  : ks_slice_of(ks_renamed(&w->out->messages, message)));
    }
}

/* Without its guard or its condition, a bad state would be reached where the original is not. */
static bool can_write(const writer *w, const ks_bad_state *bad) {
    return ks_is_plain(bad) || (!bad->opaque && keeps_channels(w));
}

static void write_bad_state(writer *w, const ks_bad_state *bad) {
    ks_resolved_target target = {0};
    const ks_graph *allowed = &target.allowed;
    bool ok = ksync__resolve_target(w->system, &bad->target, &target, NULL) == KSYNC_OK;
    ksync__text_add_char(w->text, '(');
    for (uint32_t p = 0; ks_wrote(w->out, ok) && p < allowed->size; p++) {
        KS_EACH (i, ks_arcs_of(allowed, p)) {
            if (i == allowed->first.at[p] || target.impossible)
                ksync__text_format(w->text, " automaton %s :", ks_renamed(&w->out->processes, p));
            ksync__text_format(w->text, " in %u : true", state_number(w, p, allowed->to.at[i]));
        }
    }
    if (bad->condition.bytes.count)
        write_condition(w, bad->condition.bytes.at);
    ksync__text_add(w->text, " )\n");
    ksync__resolved_release(&target);
}

static void write_bad_states(writer *w) {
    size_t written = 0;
    for (size_t i = 0; i < w->system->bad_states.count; i++) {
        const ks_bad_state *bad = &w->system->bad_states.at[i];
        if (can_write(w, bad)) {
            ksync__text_add(w->text, written++ ? "" : "\nbad_states :\n");
            write_bad_state(w, bad);
            continue;
        }
        ksync__text_format(w->text, "/* The bad state of line %u is left out. */\n", bad->line);
        KS_WARN_OF_WRITING(w->out, ks_place_of_bad_state(w->system, i),
                           "the bad state on line %u is left out, as %s", bad->line,
                           bad->opaque ? "it has a guard, or a condition that cannot be read"
                                       : "its condition speaks of other queues than these");
    }
    if (!written)
        (void)ks_wrote(w->out, ksync__note(&w->out->notes,
                                           "McScM checks only bad states, and this has none, so it "
                                           "will check nothing and call even a deadlock safe"));
}

static void write_model(writer *w) {
    const ksync_system *system = w->system;
    uint32_t count = ks_process_count(system) - (keeps_channels(w) ? system->added_count : 0);
    write_header(w);
    for (uint32_t p = 0; p < count; p++)
        write_automaton(w, p);
    write_bad_states(w);
    ksync__compare_with_own_queues(w->out);
    ksync__leave_out_finals(w->out, "scm");
    ksync__leave_out_capacities(w->out, "scm");
}

/* Queues that come to the same as the system's channels keep their numbers, which conditions use.
 */
static bool wire(writer *w, ksync_queues queues) {
    ks_budget *budget = w->out->budget;
    bool are_channels = false;
    if (!ksync__wire(budget, w->system, queues, w->wiring) ||
        (ks_has_channels(w->system) && !keeps_channels(w) && w->system->bad_states.count &&
         !ksync__acts_as(budget, w->wiring, KSYNC_QUEUES_CHANNELS, &are_channels)))
        return false;
    if (are_channels)
        ksync__wiring_release(w->wiring);
    return !are_channels || ksync__wire(budget, w->system, KSYNC_QUEUES_CHANNELS, w->wiring);
}

ksync_status ksync__write_scm(ks_writing *out) {
    const ksync_system *system = out->system;
    writer w = {out, &out->text, system, &out->wiring};
    ksync_queues queues = out->queues               ? out->queues
                          : ks_has_channels(system) ? KSYNC_QUEUES_CHANNELS
                                                    : KSYNC_QUEUES_PAIRS;
    bool ok = wire(&w, queues) && name_labels(&w) &&
              ksync__rename(&system->process_names, &RULES, &out->processes) &&
              ksync__rename(&w.names, &RULES, &out->messages) && find_unread_queues(&w);
    for (uint32_t p = 0; ok && p < ks_process_count(system); p++)
        ok = KS_PUSH(NULL, &w.numeric, has_numeric_states(&system->processes.at[p]));
    if (ks_wrote(out, ok))
        write_model(&w);
    ksync__intern_release(&w.names);
    KS_FREE(&w.name_of);
    ksync__graph_release(&w.unread);
    KS_FREE(&w.numeric);
    return KSYNC_OK;
}
