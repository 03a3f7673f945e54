/* Graphviz. Nodes get identifiers of their own, so names only ever stand in labels. */
#include "automata/automaton.h"
#include "chart/conflicts.h"
#include "support/utf8.h"
#include "write/escaping.h"
#include "write/items.h"
#include "write/losses.h"

typedef struct {
    ks_text text;
    ks_text label; /* plain text; a line end stands for itself */
} writer;

/* Graphviz reads entities even in quoted strings. */
static void flush_label(writer *w) {
    static ks_escapes escapes = {['"'] = "\\\"", ['\\'] = "\\\\", ['&'] = "&amp;", ['\n'] = "\\n"};
    ksync__reveal(&w->label, "\\");
    ksync__text_add(&w->text, "label=\"");
    ks_add_escaped(&w->text, ks_text_slice(&w->label), escapes);
    ksync__text_add_char(&w->text, '"');
    ks_text_clear(&w->label);
}

static void end_statement(writer *w, const char *more_attributes) {
    ksync__text_add(&w->text, " [");
    flush_label(w);
    ksync__text_format(&w->text, "%s];\n", more_attributes);
}

static void close_graph(writer *w) {
    ksync__text_add(&w->text, "}\n");
    w->text.failed |= w->label.failed;
    ksync__text_release(&w->label);
}

static ksync_status finish(writer *w, char **text) {
    close_graph(w);
    return ksync__text_finish(&w->text, text);
}

static void write_machine(writer *w, const ksync_system *system, uint32_t p, bool on_channels) {
    const ks_process *process = &system->processes.at[p];
    ksync__text_format(&w->text, "  subgraph cluster%u {\n    ", p);
    ksync__text_add(&w->label, ks_name(&system->process_names, p));
    flush_label(w);
    ksync__text_format(&w->text, ";\n    start%u [shape=point];\n    start%u -> p%us%u;\n", p, p, p,
                       process->initial);
    for (uint32_t s = 0; s < ks_state_count(process); s++) {
        ksync__text_format(&w->text, "    p%us%u", p, s);
        ksync__text_add(&w->label, ks_name(&process->states, s));
        end_statement(w, ks_is_terminal(process, s) || ks_is_final(process, s) ? ", peripheries=2"
                                                                               : "");
    }
    for (size_t i = 0; i < process->transitions.count; i++) {
        const ks_transition *move = &process->transitions.at[i];
        bool silent = move->action == KSYNC_ACTION_SILENT;
        if (on_channels && i && ks_repeats_receive(move, move - 1))
            continue;
        ksync__text_format(&w->text, "    p%us%u -> p%us%u", p, move->source, p, move->target);
        if (silent)
            ksync__text_add(&w->label, "tau");
        else if (on_channels)
            ksync__text_format(&w->label, "%u %c %s%s", move->channel, ks_action_mark(move->action),
                               ks_name(&system->messages, move->channel_message),
                               ks_set_has(&system->lossy, move->channel) ? " (lossy)" : "");
        else
            ksync__text_format(
                &w->label, "%s %c %s",
                move->peer == KSYNC_NONE ? "*" : ks_name(&system->process_names, move->peer),
                ks_action_mark(move->action), ks_name(&system->messages, move->message));
        end_statement(w, silent ? ", style=dashed" : "");
    }
    ksync__text_add(&w->text, "  }\n");
}

ksync_status ksync__write_dot(ks_writing *out) {
    const ksync_system *system = out->system;
    bool on_channels = out->queues == KSYNC_QUEUES_CHANNELS || !ks_has_mailboxes(system);
    writer w = {out->text};
    ksync__text_add(&w.text,
                    on_channels ? "digraph system {\n  comment=channels;\n" : "digraph system {\n");
    for (uint32_t p = 0; p < ks_process_count(system) - (on_channels ? system->added_count : 0);
         p++)
        write_machine(&w, system, p, on_channels);
    close_graph(&w);
    out->text = w.text;
    ksync__leave_out_bad_states(out, "a picture");
    ksync__leave_out_capacities(out, "a picture");
    if (!on_channels)
        ksync__leave_out_queues(out, "this picture");
    return KSYNC_OK;
}

static void write_conflict(writer *w, const ks_conflict *edge, uint32_t labels, const char *style) {
    static const char *const names[] = {"SS", "SR", "RS", "RR"};
    if (!labels)
        return;
    ksync__text_format(&w->text, "  m%u -> m%u", edge->source, edge->target);
    for (size_t i = 0; i < KS_COUNT_OF(names); i++)
        if (labels >> i & 1)
            ksync__text_format(&w->label, "%s%s", w->label.bytes.count ? " " : "", names[i]);
    end_statement(w, style);
}

/* Adds a note for a step, tied to the message that it is about, or else to what its actor did last.
 * A node is a step's number plus the count of events if it is a note, and else a send. */
static void write_note(writer *w, const ksync_msc *msc, uint32_t index, uint32_t *last) {
    const ks_story *story = &msc->story;
    ks_told_step step = story->steps.at[index];
    uint32_t node = ks_event_count(msc) + index;
    uint32_t tie = step.send == KSYNC_NONE ? *last : story->steps.at[step.send].event;
    ksync__text_format(&w->text, "  m%u", node);
    ksync__text_format(&w->label, "%u. %s %s", index + 1, ks_line_name(msc, step.process),
                       step.overtakes ? "takes it, overtaking an earlier message"
                                      : ks_name(&story->texts, step.action));
    end_statement(w, ks_repeats(story, index) ? ", shape=note, color=blue" : ", shape=note");
    if (tie != KSYNC_NONE)
        ksync__text_format(&w->text, "  m%u -> m%u [style=dotted, arrowhead=none];\n", tie, node);
    *last = node;
}

/* What happens in the witness of a model beside its messages. */
static void write_story(writer *w, const ksync_msc *msc) {
    const ks_story *story = &msc->story;
    ks_indices last = {0};
    w->text.failed |= !KS_FILL(NULL, &last, ks_line_count(msc), KS_NONE_BYTE);
    for (uint32_t i = 0; !w->text.failed && i < story->steps.count; i++) {
        ks_told_step step = story->steps.at[i];
        if (step.event != KSYNC_NONE)
            last.at[step.process] = ks_send_of(msc, step.event);
        if (step.overtakes || (step.event == KSYNC_NONE && step.kind != KSYNC_STEP_START))
            write_note(w, msc, i, &last.at[step.process]);
    }
    KS_FREE(&last);
    ksync__text_format(&w->label, "%s%s", ks_name(&story->texts, story->caption),
                       story->loop.end ? "\nblue: repeats for ever" : "");
    ksync__text_add(&w->text, "  graph");
    end_statement(w, "");
}

static ksync_status write_graph(const ksync_graph *graph, ks_budget *budget, char **text) {
    KS_GIVE(text, NULL);
    KS_REQUIRE(graph && text);
    writer w = {.text.budget = budget};
    ksync__text_add(&w.text, "digraph conflicts {\n  node [shape=box];\n");
    for (uint32_t i = 0; i < ks_event_count(&graph->msc); i++) {
        const ks_event *send = &graph->msc.events.at[i];
        if (send->is_receive)
            continue;
        ksync__text_format(&w.text, "  m%u", i);
        ksync__write_item(&w.label, ks_spell(&graph->msc.names, send->label),
                          ks_letter_mark(send->partner != KSYNC_NONE));
        bool repeats = graph->msc.story.is_of_model && send->marks & KSYNC_MARK_REPEATABLE;
        end_statement(&w, repeats       ? ", color=blue, penwidth=2"
                          : send->marks ? ", color=firebrick, penwidth=2"
                                        : "");
    }
    for (size_t i = 0; !w.text.failed && i < graph->edges.count; i++) {
        const ks_conflict *edge = &graph->edges.at[i];
        write_conflict(&w, edge, edge->direct, "");
        write_conflict(&w, edge, edge->labels & ~edge->direct, ", style=dashed");
    }
    if (graph->msc.story.is_of_model)
        write_story(&w, &graph->msc);
    return finish(&w, text);
}

/* Transitions with the same ends share one arrow. */
static void write_transitions(writer *w, const ksync_automaton *automaton, uint32_t state,
                              ks_words *moves) {
    moves->count = 0;
    KS_EACH (t, ks_arcs_of(&automaton->graph, state))
        w->text.failed |=
            !KS_PUSH(NULL, moves, ks_pair(automaton->graph.to.at[t], automaton->letters.at[t]));
    ksync__words_make_set(moves);
    for (size_t i = 0; i < moves->count; i++) {
        uint32_t target = ks_high(moves->at[i]);
        ks_letter letter = automaton->alphabet.letters.at[ks_low(moves->at[i])];
        ksync__write_item(&w->label, ks_spell(&automaton->alphabet.names, letter.label),
                          ks_letter_mark(letter.matched));
        if (i + 1 < moves->count && ks_high(moves->at[i + 1]) == target) {
            ksync__text_add_char(&w->label, '\n');
        } else {
            ksync__text_format(&w->text, "  s%u -> s%u", state, target);
            end_statement(w, "");
        }
    }
}

static ksync_status write_automaton(const ksync_automaton *automaton, ks_budget *budget,
                                    char **text) {
    KS_GIVE(text, NULL);
    KS_REQUIRE(automaton && text);
    writer w = {.text.budget = budget};
    ks_words moves = {0};
    ksync__text_add(&w.text, "digraph automaton {\n  rankdir=LR;\n");
    for (uint32_t s = 0; !w.text.failed && s < ks_states(automaton); s++) {
        ksync__text_format(&w.text, "  s%u", s);
        if (*ks_state_label(automaton, s))
            ksync__text_add(&w.label, ks_state_label(automaton, s));
        else
            ksync__text_format(&w.label, "%u", s);
        end_statement(&w, ks_has_flag(automaton, s, KS_ACCEPTING) ? ", peripheries=2" : "");
        if (ks_has_flag(automaton, s, KS_INITIAL))
            ksync__text_format(&w.text, "  start%u [shape=point];\n  start%u -> s%u;\n", s, s, s);
        write_transitions(&w, automaton, s, &moves);
    }
    KS_FREE(&moves);
    return finish(&w, text);
}

ksync_status ksync_graph_to_dot(const ksync_graph *graph, char **text) {
    return write_graph(graph, NULL, text);
}

ksync_status ksync_graph_draw(const ksync_graph *graph, const ksync_options *options, char **text) {
    ks_budget budget;
    ksync__budget_start(&budget, options);
    return write_graph(graph, &budget, text);
}

ksync_status ksync_automaton_to_dot(const ksync_automaton *automaton, char **text) {
    return write_automaton(automaton, NULL, text);
}

ksync_status ksync_automaton_draw(const ksync_automaton *automaton, const ksync_options *options,
                                  char **text) {
    ks_budget budget;
    ksync__budget_start(&budget, options);
    return write_automaton(automaton, &budget, text);
}
