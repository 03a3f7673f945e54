/* Takes the chart of a recorded execution apart: its degree, its factors and its conflict graph. */
#include <libksync.h>
#include <stdio.h>
#include <string.h>

int main(void) {
    static const char trace[] = "p->q!a q->p!b p->q?a q->p?b q->r!c";
    ksync_msc *msc = NULL;
    ksync_factors *factors = NULL;
    ksync_graph *graph = NULL;
    uint64_t degree = 0;

    ksync_status status = ksync_msc_parse_trace(trace, strlen(trace), &msc, NULL);
    if (!status)
        status = ksync_msc_degree(msc, NULL, &degree);
    if (!status)
        status = ksync_msc_factorize(msc, &factors);
    if (!status)
        status = ksync_msc_conflict_graph(msc, NULL, &graph);

    printf("degree %llu\n", (unsigned long long)degree);
    for (uint32_t i = 0, size = 0; !ksync_factors_factor(factors, i, &size, NULL); i++)
        printf("exchange of %u\n", size);
    for (uint32_t i = 0, from = 0, to = 0, labels = 0;
         !ksync_graph_edge(graph, i, &from, &to, &labels); i++)
        if (labels & KSYNC_EDGE_RS)
            printf("RS edge from message %u to message %u\n", from, to);

    ksync_graph_free(graph);
    ksync_factors_free(factors);
    ksync_msc_free(msc);
    return status;
}
