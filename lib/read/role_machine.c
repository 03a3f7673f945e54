/* One role's machine in DOT, as nuScr, Scribble and Rumpsteak write it, with edges like "S!m()". */
#include "read/readers.h"
#include "read/signature.h"

typedef struct {
    ks_scanner *scanner;
    ksync_system *draft;
    uint32_t process;
    ks_text text, message;
    ks_indices chain; /* the states of `a -> b -> c` */
} reader;

bool ksync__mentions_role_g(const char *text) {
    return strstr(text, "\"G!") || strstr(text, "\"G?") || strstr(text, "\"G !") ||
           strstr(text, "\"G ?");
}

static bool is_name(ks_token token) {
    return token.is_word || ks_is_string(token);
}

static ks_token expect_name(ks_scanner *scanner, const char *what) {
    if (!is_name(scanner->token))
        ksync__expected(scanner, what);
    return ksync__take(scanner);
}

/* Tabs, and DOT's escapes for line breaks, become spaces. */
static ks_slice unquote(ks_scanner *scanner, ks_token name, ks_text *text) {
    bool quoted = ks_is_string(name);
    ks_text_clear(text);
    for (size_t i = quoted; i + quoted < name.text.size; i++) {
        bool escaped = quoted && name.text.at[i] == '\\';
        i += escaped;
        char byte = name.text.at[i];
        bool is_space = (escaped && strchr("nlr", byte)) || (unsigned char)byte < ' ';
        ksync__text_add_slice(text, is_space ? ks_slice_of(" ") : (ks_slice){&byte, 1});
    }
    (void)ksync__text_string(text);
    (void)ks_allocated(scanner, !text->failed);
    return ks_text_slice(text);
}

/* Gives the graph's name, which has no line if there is none. */
static ks_token read_opening(ks_scanner *scanner) {
    (void)ksync__accept(scanner, "strict");
    ksync__expect(scanner, "digraph");
    ks_token name = is_name(scanner->token) ? ksync__take(scanner) : (ks_token){0};
    ksync__expect(scanner, "{");
    return name;
}

static ks_slice stem_of(const char *path) {
    for (const char *at = path; *at; at++)
        path = *at == '/' ? at + 1 : path;
    const char *dot = strrchr(path, '.');
    return (ks_slice){path, dot && dot > path ? (size_t)(dot - path) : strlen(path)};
}

static void name_role(ks_scanner *scanner, ks_reading *reading) {
    ks_token start = scanner->token;
    ks_text text = {0};
    ks_slice name = unquote(scanner, read_opening(scanner), &text);
    bool has_file = scanner->file != KSYNC_NONE;
    if (has_file &&
        (!name.size || (ks_slice_equal(name, ks_slice_of("G")) && !reading->has_role_g)))
        name = stem_of(ks_name(&reading->draft->files, scanner->file));
    if (!name.size)
        ksync__reject(scanner, start, KSYNC_ERROR_INPUT,
                      "the graph needs a name, which is that of its role");
    ks_add_process_at(scanner, start, reading->draft, name);
    ksync__text_release(&text);
}

/* Gives the label, which has no line if there is none. */
static ks_token read_attributes(ks_scanner *scanner) {
    ks_token label = {0};
    while (ksync__accept(scanner, "[")) {
        while (ks_scanning(scanner) && !ksync__accept(scanner, "]")) {
            ks_token key = expect_name(scanner, "an attribute or ']'");
            ksync__expect(scanner, "=");
            ks_token value = expect_name(scanner, "a value");
            label = ks_token_is(key, "label") || ks_token_is(key, "\"label\"") ? value : label;
            (void)(ksync__accept(scanner, ",") || ksync__accept(scanner, ";"));
        }
    }
    return label;
}

static void read_label(reader *r, ks_token label, ks_transition *move) {
    static const ks_syntax syntax = {{NULL}, KS_NO_BLOCKS, KS_SIGNATURE_MARKS "!?"};
    ks_slice text = unquote(r->scanner, label, &r->text);
    if (!ks_scanning(r->scanner))
        return;
    ks_scanner inner = ksync__scan(&syntax, text.at, NULL);
    ks_token peer = ksync__take(&inner);
    if (ks_at_end(&inner) && (ks_token_is(peer, "tau") || ks_token_is(peer, "τ")))
        return;
    move->action = ks_read_action(&inner);
    if (ks_next_is(&inner, "!") || ks_next_is(&inner, "?") || strstr(text.at, "-/-"))
        ksync__refuse(r->scanner, label, "explicit connections");
    if (strpbrk(text.at, "{"))
        ksync__refuse(r->scanner, label, "refinements");
    ksync__read_signature(&inner, &r->message);
    (void)ks_allocated(r->scanner, !r->message.failed);
    if (!peer.is_word || !ks_scanning(&inner) || !ks_at_end(&inner))
        ksync__reject(r->scanner, label, KSYNC_ERROR_INPUT,
                      "expected a label such as \"S!login(i32)\" or \"C?quit\", found %.*s",
                      KS_QUOTE(label.text));
    move->peer = ksync__intern_find(&r->draft->process_names, peer.text);
    if (move->peer == KSYNC_NONE)
        ks_reject_peer(r->scanner, label, r->draft, peer.text,
                       "that role is missing; give its file too");
}

/* The node "" is often the tail of the arrow to the initial state. A state needs a name. */
static void add_state(reader *r, ks_token name) {
    ks_slice text = unquote(r->scanner, name, &r->text);
    uint32_t state = ks_add_state_at(r->scanner, name, r->draft, r->process,
                                     text.size ? text : ks_slice_of("*"));
    if (ks_scanning(r->scanner))
        (void)ks_allocated(
            r->scanner,
            KS_PUSH(NULL, &r->chain, state) &&
                ksync__draft_state_line(&r->draft->processes.at[r->process], state, name.line));
}

/* An arrow without a label out of the first node is the usual way to point at the initial state. */
static void read_edges(reader *r, ks_token first) {
    ks_scanner *scanner = r->scanner;
    r->chain.count = 0;
    add_state(r, first);
    while (ksync__accept(scanner, "->"))
        add_state(r, expect_name(scanner, "a state"));
    ks_token label = read_attributes(scanner);
    ks_transition move = {.action = KSYNC_ACTION_SILENT};
    if (r->chain.count > 1 && label.line)
        read_label(r, label, &move);
    else if (r->chain.count > 1 && r->chain.at[0])
        KS_WARN_AT(scanner, first, r->draft,
                   "the edge from '%.*s' has no label, so it was read as a silent move",
                   KS_QUOTE(first.text));
    for (size_t i = 1; i < r->chain.count; i++) {
        move.source = r->chain.at[i - 1];
        move.target = r->chain.at[i];
        ks_add_transition_at(scanner, first, r->draft, r->process, move,
                             ks_text_slice(&r->message));
    }
}

static void read_statement(reader *r) {
    ks_scanner *scanner = r->scanner;
    if (ks_next_is(scanner, "subgraph") || ks_next_is(scanner, "{"))
        ksync__refuse(scanner, scanner->token, "subgraphs");
    ks_token first = expect_name(scanner, "a state, an edge or '}'");
    if (ksync__accept(scanner, "=")) {
        (void)expect_name(scanner, "a value");
    } else if (ks_token_is(first, "graph") || ks_token_is(first, "node")) {
        (void)read_attributes(scanner);
    } else if (ks_token_is(first, "edge")) {
        if (read_attributes(scanner).line)
            ksync__refuse(scanner, first, "labels for all edges");
    } else {
        if (ks_token_is(first, "--"))
            ksync__refuse(scanner, first, "edges without a direction");
        read_edges(r, first);
    }
    (void)ksync__accept(scanner, ";");
}

static void read_role_machine(ks_scanner *scanner, ks_reading *reading) {
    reader r = {scanner, reading->draft, reading->first_process};
    ks_token start = scanner->token;
    (void)read_opening(scanner);
    while (ks_scanning(scanner) && !ksync__accept(scanner, "}"))
        read_statement(&r);
    if (!ks_at_end(scanner))
        ksync__expected(scanner, "the end of the file, which holds one role");
    if (!ks_state_count(&r.draft->processes.at[r.process]))
        ksync__reject(scanner, start, KSYNC_ERROR_INPUT, "the graph has no state");
    ksync__text_release(&r.text);
    ksync__text_release(&r.message);
    KS_RELEASE(NULL, &r.chain);
}

const ks_format_reader *ksync__role_machine_reader(void) {
    static const ks_format_reader format = {
        {{"//", "#"}, KS_FLAT_BLOCKS, "{}[];,=:<>", "->", .strings = true},
        name_role,
        read_role_machine};
    return &format;
}
