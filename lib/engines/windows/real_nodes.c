#include "engines/windows/real_nodes.h"

#include "engines/reporting.h"

static bool is_exact(const ks_abstraction *a, uint32_t node) {
    for (size_t slot = 0; slot < a->scope->queues.count; slot++)
        if (!ks_shape_in(a, node, slot)->is_exact)
            return false;
    return true;
}

bool ksync__find_real_nodes(const ks_abstraction *abstraction, ks_real_nodes *real) {
    ks_budget *budget = abstraction->budget;
    if (!KS_FILL(budget, &real->came_by, ks_abstraction_size(abstraction), KS_NONE_BYTE) ||
        !KS_PUSH(budget, &real->order, 0))
        return false;
    for (size_t i = 0; i < real->order.count; i++) {
        uint32_t node = real->order.at[i];
        KS_EACH (index, abstraction->edges_of.at[node]) {
            ks_outcome_edge edge = abstraction->edges.at[index];
            if (!edge.to || real->came_by.at[edge.to].from != KSYNC_NONE ||
                !is_exact(abstraction, edge.to))
                continue;
            real->came_by.at[edge.to] = (ks_arc){node, index};
            if (!KS_PUSH(budget, &real->order, edge.to))
                return false;
        }
    }
    return true;
}

static bool report(const ks_task *task, const ks_abstraction *a, const ks_real_nodes *real,
                   uint32_t node, uint32_t goal) {
    size_t length = 0;
    for (uint32_t at = node; at; at = real->came_by.at[at].from)
        length += 1 + (a->edges.at[real->came_by.at[at].to].taker < KS_DOUBTFUL_EDGE);
    ks_path path = {0};
    if (!ks_got_memory(task->budget, KS_FILL(NULL, &path, length, 0)))
        return false;
    for (; node; node = real->came_by.at[node].from) {
        ks_outcome_edge edge = a->edges.at[real->came_by.at[node].to];
        if (edge.taker < KS_DOUBTFUL_EDGE)
            path.at[--length].move = edge.taker;
        path.at[--length].move = edge.move;
    }
    uint32_t kept = ksync__report_path(task, &path);
    ksync__find_goal(task->answer, goal, kept);
    return kept != KSYNC_NONE;
}

bool ksync__look_for_real_fault(const ks_task *task, ks_game *game, const ks_real_nodes *real,
                                ks_obligation obligation, uint32_t goal) {
    ksync__find_hopes(game, obligation);
    for (size_t i = 0; i < real->order.count; i++)
        if (!game->won.at[real->order.at[i]] &&
            ksync__is_owed(game->abstraction, obligation, real->order.at[i]))
            return report(task, game->abstraction, real, real->order.at[i], goal);
    return true;
}
