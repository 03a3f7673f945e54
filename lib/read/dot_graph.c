#include "read/dot_graph.h"

#include "read/bindings.h"
#include "read/signature.h"

typedef struct {
    ks_scanner *scanner;
    ksync_system *draft;
    ks_dot_graph *graph;
    KS_VECTOR(ks_dot_node) defaults; /* for the nodes of each open subgraph */
    ks_text text;
} parser;

static bool is_name(ks_token token) {
    return token.is_word || ks_is_string(token);
}

static ks_token expect_name(ks_scanner *scanner, const char *what) {
    if (!is_name(scanner->token))
        ksync__expected(scanner, what);
    return ksync__take(scanner);
}

ks_slice ksync__unquote(ks_scanner *scanner, ks_token name, ks_text *text) {
    bool quoted = ks_is_string(name);
    ks_text_clear(text);
    for (size_t i = quoted; i + quoted < name.text.size; i++) {
        bool escaped = quoted && name.text.at[i] == '\\';
        i += escaped;
        char byte = name.text.at[i];
        bool is_space = (escaped && strchr("nlr", byte)) || (unsigned char)byte < ' ';
        ksync__text_add_slice(text, is_space ? ks_slice_of(" ") : (ks_slice){&byte, 1});
        if (byte == '&' && strncmp(name.text.at + i, "&amp;", strlen("&amp;")) == 0)
            i += strlen("amp;");
    }
    (void)ksync__text_string(text);
    (void)ks_allocated(scanner, !text->failed);
    return ks_text_slice(text);
}

static ks_token bare(ks_token name) {
    if (ks_is_string(name))
        name.text = (ks_slice){name.text.at + 1, name.text.size - 2};
    return name;
}

static bool says(ks_token token, const char *word) {
    return ks_token_is(bare(token), word);
}

static void set_attribute(parser *p, ks_dot_node *node, ks_token key, ks_token value) {
    if (says(key, "label")) {
        node->label = value;
    } else if (says(key, "shape")) {
        node->is_outlined = !KS_IS_ANY(bare(value), "point", "none", "plaintext", "plain");
        node->is_double = KS_IS_ANY(bare(value), "doublecircle", "doubleoctagon");
        ks_warn_if_misspelt(p->scanner, p->draft, bare(value),
                            "'doublecircle' 'point' 'none' 'plaintext'");
    } else if (says(key, "peripheries")) {
        node->is_outlined &= !says(value, "0");
        node->is_double = !says(value, "0") && !says(value, "1");
    } else if (says(key, "style")) {
        node->is_invisible = strstr(ksync__unquote(p->scanner, value, &p->text).at, "invis");
    } else if (!says(key, "xlabel")) {
        ks_warn_if_misspelt(p->scanner, p->draft, bare(key),
                            "'label' 'shape' 'peripheries' 'style'");
    }
}

static void read_attributes(parser *p, ks_dot_node *into) {
    ks_scanner *scanner = p->scanner;
    while (ksync__accept(scanner, "[")) {
        while (ks_scanning(scanner) && !ksync__accept(scanner, "]")) {
            ks_token key = expect_name(scanner, "an attribute or ']'");
            if (!ksync__accept(scanner, "="))
                ksync__missing(scanner, "'=' in an attribute, or ']' before it");
            set_attribute(p, into, key, expect_name(scanner, "a value"));
            (void)(ksync__accept(scanner, ",") || ksync__accept(scanner, ";"));
        }
    }
}

static ks_dot_node *defaults_of(const parser *p) {
    return &p->defaults.at[p->defaults.count - 1];
}

static uint32_t find_node(parser *p, ks_token name) {
    ks_dot_node node = *defaults_of(p);
    node.name = name;
    uint32_t index =
        ks_keep_name(p->scanner, &p->graph->names, ksync__unquote(p->scanner, name, &p->text));
    (void)KS_KEEP_IF_NEW(p->scanner, index, &p->graph->nodes, node);
    return index;
}

static void read_node_or_edges(parser *p, ks_token first) {
    ks_scanner *scanner = p->scanner;
    ks_dot_graph *graph = p->graph;
    size_t known = graph->edges.count;
    ks_dot_edge edge = {.to = find_node(p, first), .at = first};
    while (ksync__accept(scanner, "->")) {
        if (ks_next_is(scanner, "{"))
            ksync__refuse(scanner, scanner->token, "edges to subgraphs");
        edge.from = edge.to;
        edge.to = find_node(p, expect_name(scanner, "a state"));
        (void)KS_KEEP(scanner, &graph->edges, edge);
    }
    if (!ks_scanning(scanner))
        return;
    ks_dot_node own = {0};
    read_attributes(p, known == graph->edges.count ? &graph->nodes.at[edge.to] : &own);
    /* An invisible edge without a label only arranges the picture. */
    if (own.is_invisible && !own.label.line)
        graph->edges.count = known;
    for (size_t i = known; i < graph->edges.count; i++)
        graph->edges.at[i].label = own.label;
}

static void open_subgraph(parser *p) {
    ks_scanner *scanner = p->scanner;
    ks_dot_node inherited = *defaults_of(p);
    ksync__check_nesting(scanner, p->defaults.count - 1);
    if (ksync__accept(scanner, "subgraph") && is_name(scanner->token)) {
        inherited.cluster = (uint32_t)p->graph->clusters.count;
        (void)KS_KEEP(scanner, &p->graph->clusters, ksync__take(scanner));
    }
    ksync__expect(scanner, "{");
    (void)KS_KEEP(scanner, &p->defaults, inherited);
}

static void read_named_statement(parser *p) {
    ks_scanner *scanner = p->scanner;
    ks_token first = expect_name(scanner, "a state, an edge or '}'");
    ks_dot_node ignored = {0};
    if (ksync__accept(scanner, "=")) {
        ks_token value = expect_name(scanner, "a value");
        if (says(first, "label") && defaults_of(p)->cluster != KSYNC_NONE)
            p->graph->clusters.at[defaults_of(p)->cluster] = value;
        if (says(first, "comment"))
            p->graph->comment = value;
    } else if (ks_token_is(first, "node")) {
        read_attributes(p, defaults_of(p));
    } else if (KS_IS_ANY(first, "graph", "edge")) {
        read_attributes(p, &ignored);
        if (ks_token_is(first, "edge") && ignored.label.line)
            ksync__refuse(scanner, first, "labels for all edges");
    } else {
        if (ks_token_is(first, "--"))
            ksync__refuse(scanner, first, "edges without a direction");
        read_node_or_edges(p, first);
    }
}

void ksync__read_dot_graph(ks_scanner *scanner, ksync_system *draft, ks_dot_graph *graph) {
    parser p = {scanner, draft, graph, .text.budget = scanner->budget};
    *graph = (ks_dot_graph){scanner->token};
    (void)ksync__accept(scanner, "strict");
    ksync__expect(scanner, "digraph");
    if (is_name(scanner->token))
        graph->name = ksync__take(scanner);
    ksync__expect(scanner, "{");
    (void)KS_KEEP(scanner, &p.defaults, (ks_dot_node){.cluster = KSYNC_NONE, .is_outlined = true});
    while (ks_scanning(scanner) && p.defaults.count) {
        if (ksync__accept(scanner, "}"))
            p.defaults.count--;
        else if (KS_NEXT_IS_ANY(scanner, "subgraph", "{"))
            open_subgraph(&p);
        else
            read_named_statement(&p);
        if (ks_next_is(scanner, "->") && ks_token_is(scanner->previous, "}"))
            ksync__refuse(scanner, scanner->token, "edges from subgraphs");
        if (p.defaults.count)
            (void)ksync__accept(scanner, ";");
    }
    if (!ks_at_end(scanner))
        ksync__expected(scanner, "the end of the file, which holds one graph");
    KS_FREE(&p.defaults);
    ksync__text_release(&p.text);
}
