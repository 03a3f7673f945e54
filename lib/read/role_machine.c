/*
 * One role's machine in DOT, as nuScr, Scribble, Rumpsteak and people write it, with edges like
 * "S!m()". Or our own picture of a system, in which each cluster is a process.
 */
#include "model/channels.h"
#include "read/dot_graph.h"
#include "read/readers.h"
#include "read/signature.h"

enum {
    IS_ENTERED = 1,
    HAS_EDGE = 2,
    HAS_ACTION = 4
};

typedef struct {
    ks_scanner *scanner;
    ks_reading *reading;
    ksync_system *draft;
    ks_dot_graph graph;
    bool is_system, on_channels;
    ks_bytes facts;    /* by node */
    ks_indices states; /* by node; KSYNC_NONE for the tail of a start arrow */
    ks_indices arrows; /* by process: how many start arrows it has */
    ks_channel_uses uses;
    ks_text text, message;
} reader;

bool ksync__mentions_role_g(const char *text) {
    return strstr(text, "\"G!") || strstr(text, "\"G?") || strstr(text, "\"G !") ||
           strstr(text, "\"G ?");
}

static void open_reader(ks_scanner *scanner, ks_reading *reading, reader *r) {
    *r = (reader){scanner, reading, reading->draft, .text.budget = scanner->budget,
                  .message.budget = scanner->budget};
    ksync__read_dot_graph(scanner, reading->draft, &r->graph);
    r->is_system = r->graph.clusters.count && ks_token_is(r->graph.name, "system");
    for (size_t i = 0; i < r->graph.nodes.count; i++)
        r->is_system &= r->graph.nodes.at[i].cluster != KSYNC_NONE;
    r->on_channels = r->is_system && ks_token_is(r->graph.comment, "channels");
}

static ks_slice stem_of(const char *path) {
    for (const char *at = path; *at; at++)
        path = *at == '/' ? at + 1 : path;
    const char *dot = strrchr(path, '.');
    return (ks_slice){path, dot && dot > path ? (size_t)(dot - path) : strlen(path)};
}

static void name_role(reader *r, ks_token at, ks_token written) {
    ks_scanner *scanner = r->scanner;
    ks_slice name = ksync__unquote(scanner, written, &r->text);
    if (!r->is_system && scanner->file != KSYNC_NONE &&
        (!name.size || (ks_slice_equal(name, ks_slice_of("G")) && !r->reading->has_role_g)))
        name = stem_of(ks_name(&r->draft->files, scanner->file));
    if (!name.size)
        KS_MALFORMED(scanner, at, "the graph needs a name, which is that of its role");
    ks_add_process_at(scanner, at, r->draft, name);
}

static void name_roles(ks_scanner *scanner, ks_reading *reading) {
    reader r;
    open_reader(scanner, reading, &r);
    if (r.on_channels && reading->file_count > 1)
        ks_reject_joining(scanner, r.graph.start);
    if (!r.is_system)
        name_role(&r, r.graph.start, r.graph.name);
    for (size_t i = 0; r.is_system && i < r.graph.clusters.count; i++)
        name_role(&r, r.graph.clusters.at[i], r.graph.clusters.at[i]);
}

static uint32_t role_of(const reader *r, uint32_t node) {
    return r->is_system ? r->graph.nodes.at[node].cluster : 0;
}

static ks_process *process_of(const reader *r, uint32_t node) {
    return &r->draft->processes.at[r->reading->first_process + role_of(r, node)];
}

static bool is_empty(ks_token token) {
    return ks_token_is(token, "\"\"") || ks_token_is(token, "\" \"");
}

static bool has_action(ks_token label) {
    return label.line && (memchr(label.text.at, '!', label.text.size) ||
                          memchr(label.text.at, '?', label.text.size));
}

/* Whether a node is only the tail of an arrow that points at the initial state. */
static bool is_start(const reader *r, uint32_t index) {
    ks_dot_node node = r->graph.nodes.at[index];
    return r->facts.at[index] == HAS_EDGE &&
           (!node.is_outlined || node.is_invisible || is_empty(node.name) || is_empty(node.label));
}

static uint32_t add_state(reader *r, uint32_t index, bool is_added) {
    ks_dot_node node = r->graph.nodes.at[index];
    ks_token at = r->is_system && node.label.line ? node.label : node.name;
    ks_slice name = ksync__unquote(r->scanner, at, &r->text);
    if (!name.size || is_added)
        name = ks_slice_of("*");
    return ks_add_written_state(r->scanner, at, r->draft,
                                r->reading->first_process + role_of(r, index), name);
}

/* Without its arrow an edge is still DOT: two nodes, of which the second has the label. */
static void warn_if_move(reader *r, ks_dot_node node) {
    if (r->is_system || !has_action(node.label))
        return;
    ks_slice label = ksync__unquote(r->scanner, node.label, &r->text);
    if (ksync__intern_find(&r->draft->process_names,
                           (ks_slice){label.at, strcspn(label.at, " !?")}) != KSYNC_NONE)
        KS_WARN_AT(r->scanner, node.label, r->draft,
                   "the label %.*s is on a state, so it is no move: a '->' may be missing",
                   KS_QUOTE(node.label.text));
}

/* Without a start arrow, the first state that has a move is initial. */
static void add_states(reader *r) {
    const ks_dot_graph *graph = &r->graph;
    for (size_t i = 0; i < graph->edges.count; i++) {
        ks_dot_edge edge = graph->edges.at[i];
        r->facts.at[edge.from] |= HAS_EDGE | (has_action(edge.label) ? HAS_ACTION : 0);
        r->facts.at[edge.to] |= IS_ENTERED;
        if (role_of(r, edge.from) != role_of(r, edge.to))
            KS_MALFORMED(r->scanner, edge.at, "this edge leaves its process");
    }
    for (uint32_t i = 0; i < graph->nodes.count && ks_scanning(r->scanner); i++) {
        if (is_start(r, i))
            continue;
        r->states.at[i] = add_state(r, i, false);
        warn_if_move(r, graph->nodes.at[i]);
        if (graph->nodes.at[i].is_double && (r->facts.at[i] & HAS_EDGE))
            (void)ks_allocated(
                r->scanner,
                KS_PUSH(r->draft->budget, &process_of(r, i)->having[KS_FINAL], r->states.at[i]));
    }
    for (uint32_t i = (uint32_t)graph->nodes.count; i-- && ks_scanning(r->scanner);)
        if (r->states.at[i] != KSYNC_NONE && (r->facts.at[i] & HAS_EDGE))
            process_of(r, i)->initial = r->states.at[i];
    for (size_t i = 0; i < graph->edges.count; i++)
        r->arrows.at[role_of(r, graph->edges.at[i].from)] += is_start(r, graph->edges.at[i].from);
}

static void find_peer(reader *r, ks_token label, ks_slice name, ks_transition *move) {
    move->peer = ks_find_peer(r->scanner, label, r->reading, name, move->action,
                              "that role is missing; give its file too");
}

static void reject_label(reader *r, ks_token label) {
    KS_MALFORMED(r->scanner, label,
                 "expected a label such as \"S!login(i32)\" or \"C?quit\", found %.*s",
                 KS_QUOTE(label.text));
}

static void read_role_label(reader *r, ks_token label, ks_slice text, ks_transition *move) {
    static const ks_syntax syntax = {{NULL}, KS_NO_BLOCKS, KS_SIGNATURE_MARKS "!?"};
    ks_scanner inner = ksync__scan(&syntax, text.at, NULL);
    ks_token peer = ksync__take(&inner);
    if (ks_at_end(&inner) && KS_IS_ANY(peer, "tau", "τ"))
        return;
    move->action = ks_read_action(&inner);
    if (KS_NEXT_IS_ANY(&inner, "!", "?") || strstr(text.at, "-/-"))
        ksync__refuse(r->scanner, label, "explicit connections");
    if (strpbrk(text.at, "{"))
        ksync__refuse(r->scanner, label, "refinements");
    ksync__read_signature(&inner, &r->message, NULL);
    (void)ks_allocated(r->scanner, !r->message.failed);
    if (!peer.is_word || !ks_scanning(&inner) || !ks_at_end(&inner))
        reject_label(r, label);
    if (!has_action(label))
        ksync__suggest(r->scanner, peer, "'tau'");
    find_peer(r, label, peer.text, move);
}

/* "PEER ! MESSAGE", in which either name may hold anything. */
static void read_system_label(reader *r, ks_token label, ks_slice text, ks_transition *move) {
    static const char lossy[] = " (lossy)";
    size_t size = 0;
    for (size_t i = 1; i + strlen(" ! ") < text.size; i++)
        if ((strncmp(text.at + i, " ! ", 3) == 0 || strncmp(text.at + i, " ? ", 3) == 0) &&
            (!size ||
             ksync__intern_find(&r->draft->process_names, (ks_slice){text.at, i}) != KSYNC_NONE))
            size = i;
    if (!size && strcmp(text.at, "tau") == 0)
        return;
    if (!size || (r->on_channels && !ksync__number_of((ks_slice){text.at, size}, &move->channel))) {
        reject_label(r, label);
        return;
    }
    move->action = text.at[size + 1] == '!' ? KSYNC_ACTION_SEND : KSYNC_ACTION_RECEIVE;
    ks_slice message = ks_slice_of(text.at + size + strlen(" ! "));
    if (!r->on_channels) {
        find_peer(r, label, (ks_slice){text.at, size}, move);
    } else if (message.size > strlen(lossy) &&
               strcmp(message.at + message.size - strlen(lossy), lossy) == 0) {
        message.size -= strlen(lossy);
        (void)ks_allocated(r->scanner, ksync__draft_lossy(r->draft, move->channel, label.line,
                                                          ksync__column(r->scanner, label)));
    }
    ks_text_clear(&r->message);
    ksync__text_add_slice(&r->message, message);
    (void)ks_allocated(r->scanner, !r->message.failed);
}

/* Several start arrows leave from one added state. */
static void add_move(reader *r, ks_dot_edge edge) {
    ks_scanner *scanner = r->scanner;
    ks_channel_use use = {r->reading->first_process + role_of(r, edge.from),
                          1,
                          {r->states.at[edge.from], r->states.at[edge.to], KSYNC_ACTION_SILENT,
                           .line = edge.at.line}};
    ks_transition *move = &use.transition;
    ks_slice text = ksync__unquote(scanner, edge.label, &r->text);
    if (is_start(r, edge.from) && r->arrows.at[role_of(r, edge.from)] == 1) {
        process_of(r, edge.from)->initial = move->target;
        return;
    }
    if (is_start(r, edge.from))
        process_of(r, edge.from)->initial = move->source = add_state(r, edge.from, true);
    else if (edge.label.line && ks_scanning(scanner))
        (r->is_system ? read_system_label : read_role_label)(r, edge.label, text, move);
    else if (r->facts.at[edge.from] != HAS_EDGE ||
             move->source != process_of(r, edge.from)->initial)
        KS_WARN_AT(scanner, edge.at, r->draft,
                   "the edge from '%.*s' has no label, so it was read as a silent move",
                   KS_QUOTE(r->graph.nodes.at[edge.from].name.text));
    if (!r->on_channels || move->action == KSYNC_ACTION_SILENT) {
        ks_add_transition_at(scanner, edge.at, r->draft, use.process, *move,
                             ks_text_slice(&r->message));
        return;
    }
    move->channel_message = ks_keep_message(scanner, r->draft, ks_text_slice(&r->message));
    (void)KS_KEEP(scanner, &r->uses, use);
}

static void read_role_machines(ks_scanner *scanner, ks_reading *reading) {
    ks_budget *budget = scanner->budget;
    reader r;
    open_reader(scanner, reading, &r);
    size_t roles = r.is_system ? r.graph.clusters.count : 1;
    if (ks_allocated(scanner, KS_FILL(budget, &r.facts, r.graph.nodes.count, 0) &&
                                  KS_FILL(budget, &r.states, r.graph.nodes.count, KS_NONE_BYTE) &&
                                  KS_FILL(budget, &r.arrows, roles, 0)))
        add_states(&r);
    for (size_t i = 0; i < r.graph.edges.count && ks_scanning(scanner); i++)
        add_move(&r, r.graph.edges.at[i]);
    for (size_t i = 0; i < roles; i++)
        if (!ks_state_count(&reading->draft->processes.at[reading->first_process + i]))
            KS_MALFORMED(scanner, r.is_system ? r.graph.clusters.at[i] : r.graph.start,
                         "the graph has no state");
    if (r.on_channels && ks_scanning(scanner))
        (void)ksync__step(scanner, r.graph.start,
                          ksync__connect_channels(reading->draft, &r.uses, scanner->error));
}

const ks_format_reader ksync__role_machine_reader = {
    {{"//", "#"}, KS_FLAT_BLOCKS, "{}[];,=:<>", "->", .strings = true},
    name_roles,
    read_role_machines};
