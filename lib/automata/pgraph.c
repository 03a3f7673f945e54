/* The public handle for the P-graph of one word. */
#include <stdlib.h>

#include "automata/abstraction.h"

struct ksync_pgraph {
    ks_intern processes;
    ks_roster roster;
    ks_pgraph graph;
};

ksync_status ksync_pgraph_of_exchange(const ksync_exchange *word, ksync_pgraph **pgraph) {
    KS_GIVE(pgraph, NULL);
    KS_REQUIRE(word && pgraph);
    if (ks_intern_count(&word->names.processes) > KS_MASK_BITS)
        return KSYNC_ERROR_TOO_LARGE;
    ksync_pgraph *made = calloc(1, sizeof *made);
    ks_pgraph *spare = calloc(1, sizeof *spare);
    bool ok = made && spare &&
              ksync__intern_add_all(NULL, &made->processes, &word->names.processes) &&
              ksync__roster_add(&made->roster, &made->processes);
    for (size_t i = 0; ok && i < word->letters.count; i++) {
        /* The two graphs take turns, so that the last step fills the one that is kept. */
        bool fills_kept = (word->letters.count - i) % 2;
        ksync__pgraph_step(fills_kept ? spare : &made->graph,
                           ksync__roster_letter(&made->roster, word, i),
                           fills_kept ? &made->graph : spare);
    }
    free(spare);
    if (ok)
        *pgraph = made;
    else
        ksync_pgraph_free(made);
    return ks_outcome(NULL, ok);
}

void ksync_pgraph_free(ksync_pgraph *pgraph) {
    if (pgraph)
        ksync__intern_release(&pgraph->processes);
    free(pgraph);
}

ksync_status ksync_pgraph_vertex_count(const ksync_pgraph *pgraph, uint32_t *count) {
    KS_REQUIRE(pgraph && count);
    *count = pgraph->graph.count;
    return KSYNC_OK;
}

ksync_status ksync_pgraph_has_label(const ksync_pgraph *pgraph, uint32_t vertex, ksync_action side,
                                    const char *process, ksync_bool *has) {
    KS_REQUIRE(pgraph && vertex < pgraph->graph.count && ks_is_side(side) && process && has);
    uint32_t number = ksync__roster_find(&pgraph->roster, process);
    *has = number != KSYNC_NONE && ks_has(pgraph->graph.labels[vertex][side], number);
    return KSYNC_OK;
}

ksync_status ksync_pgraph_has_edge(const ksync_pgraph *pgraph, uint32_t source, uint32_t target,
                                   ksync_bool *has) {
    KS_REQUIRE(pgraph && source < pgraph->graph.count && target < pgraph->graph.count && has);
    *has = pgraph->graph.edge[source][target];
    return KSYNC_OK;
}

ksync_status ksync_pgraph_to_text(const ksync_pgraph *pgraph, char **text) {
    KS_GIVE(text, NULL);
    KS_REQUIRE(pgraph && text);
    ks_text out = {0};
    ksync__pgraph_write(&pgraph->roster, &pgraph->graph, &out);
    return ksync__text_finish(&out, text);
}
