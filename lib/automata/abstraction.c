#include "automata/abstraction.h"

enum {
    S = KSYNC_ACTION_SEND,
    R = KSYNC_ACTION_RECEIVE
};

/* Adds the letter's vertex, and folds into it the vertices that it closes a cycle with. */
static void add_and_merge(ks_pgraph *graph, ks_letter letter) {
    uint32_t added = graph->count++;
    ks_mask sender = ks_bit(letter.label.sender);
    ks_mask receiver = letter.matched ? ks_bit(letter.label.receiver) : 0;
    bool before[KS_MAX_VERTICES];
    bool after[KS_MAX_VERTICES];
    memset(before, 0, added);
    memset(after, 0, added);
    for (uint32_t v = 0; v < added; v++) {
        bool precedes =
            (graph->labels[v][S] & (sender | receiver)) || (graph->labels[v][R] & receiver);
        bool follows = graph->labels[v][R] & sender;
        for (uint32_t u = 0; u < added; u++) {
            before[u] |= precedes && (u == v || graph->edge[u][v]);
            after[u] |= follows && (u == v || graph->edge[v][u]);
        }
    }
    graph->labels[added][S] = sender;
    graph->labels[added][R] = receiver;
    graph->edge[added][added] = false;
    for (uint32_t v = 0; v < added; v++) {
        for (int side = S; side <= R && before[v] && after[v]; side++) {
            graph->labels[added][side] |= graph->labels[v][side];
            graph->labels[v][side] = 0;
        }
        graph->edge[v][added] = before[v];
        graph->edge[added][v] = after[v];
        for (uint32_t u = 0; u < added; u++)
            graph->edge[v][u] |= before[v] && after[u];
    }
}

/* The first and last holders of a label are never erased, so erasing in place is safe. */
static void erase(ks_pgraph *graph) {
    for (uint32_t v = 0; v < graph->count; v++) {
        for (int side = S; side <= R; side++) {
            ks_mask above = 0;
            ks_mask below = 0;
            for (uint32_t u = 0; u < graph->count; u++) {
                above |= graph->edge[u][v] ? graph->labels[u][side] : 0;
                below |= graph->edge[v][u] ? graph->labels[u][side] : 0;
            }
            graph->labels[v][side] &= ~(above & below);
        }
    }
}

/* Two vertices with the same labels share a process, so an edge orders them. */
static bool sorts_before(const ks_pgraph *graph, uint32_t a, uint32_t b) {
    for (int side = S; side <= R; side++)
        if (graph->labels[a][side] != graph->labels[b][side])
            return graph->labels[a][side] < graph->labels[b][side];
    return graph->edge[a][b];
}

static void sweep_and_sort(const ks_pgraph *graph, ks_pgraph *next) {
    uint32_t order[KS_MAX_VERTICES];
    uint32_t count = 0;
    for (uint32_t v = 0; v < graph->count; v++) {
        if (!(graph->labels[v][S] | graph->labels[v][R]))
            continue;
        uint32_t place = count++;
        for (; place && sorts_before(graph, v, order[place - 1]); place--)
            order[place] = order[place - 1];
        order[place] = v;
    }
    next->count = count;
    for (uint32_t v = 0; v < count; v++) {
        memcpy(next->labels[v], graph->labels[order[v]], sizeof next->labels[v]);
        for (uint32_t u = 0; u < count; u++)
            next->edge[v][u] = graph->edge[order[v]][order[u]];
    }
}

void ksync__pgraph_step(ks_pgraph *graph, ks_letter letter, ks_pgraph *next) {
    add_and_merge(graph, letter);
    erase(graph);
    sweep_and_sort(graph, next);
}

bool ksync__pgraph_encode(ks_budget *budget, const ks_pgraph *graph, ks_bytes *bytes) {
    size_t header = sizeof graph->count;
    size_t labels = graph->count * sizeof *graph->labels;
    size_t row = graph->count * sizeof(bool);
    bytes->count = 0;
    bool ok = KS_APPEND(budget, bytes, &graph->count, header) &&
              KS_APPEND(budget, bytes, graph->labels, labels);
    for (uint32_t v = 0; ok && v < graph->count; v++)
        ok = KS_APPEND(budget, bytes, graph->edge[v], row);
    return ok;
}

void ksync__pgraph_decode(ks_slice bytes, ks_pgraph *graph) {
    memcpy(&graph->count, bytes.at, sizeof graph->count);
    const char *labels = bytes.at + sizeof graph->count;
    const char *edges = labels + graph->count * sizeof *graph->labels;
    size_t row = graph->count * sizeof(bool);
    memcpy(graph->labels, labels, (size_t)(edges - labels));
    for (uint32_t v = 0; v < graph->count; v++)
        memcpy(graph->edge[v], edges + v * row, row);
}

void ksync__pgraph_write(const ks_roster *roster, const ks_pgraph *graph, ks_text *text) {
    if (!graph->count)
        ksync__text_add(text, "{}");
    for (uint32_t v = 0; v < graph->count; v++) {
        ksync__text_format(text, "%s%u:S", v ? " " : "", v);
        ksync__roster_write(roster, graph->labels[v][S], text);
        ksync__text_add_char(text, 'R');
        ksync__roster_write(roster, graph->labels[v][R], text);
        const char *separator = "->";
        for (uint32_t u = 0; u < graph->count; u++) {
            if (!graph->edge[v][u])
                continue;
            ksync__text_format(text, "%s%u", separator, u);
            separator = ",";
        }
    }
}
