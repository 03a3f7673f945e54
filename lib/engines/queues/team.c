#include "engines/queues/team.h"

enum {
    SHARE_SIZE = 16,
    SHARES_PER_THREAD = 32,
    LEAST_SHARES_PER_THREAD = 4,
    LEAST_NODES = 4096
};

bool ksync__is_work_for_a_team(const ks_queue_graph *graph, uint32_t threads) {
    return threads > 1 && ks_node_total(graph) >= LEAST_NODES &&
           ks_node_total(graph) - graph->expanded >= threads * LEAST_SHARES_PER_THREAD * SHARE_SIZE;
}

static bool gather(ks_team *team, uint32_t threads) {
    ks_budget *budget = team->graph->task.budget;
    if (!KS_FILL(budget, &team->members, threads, 0))
        return false;
    for (uint32_t i = 0; i < threads; i++)
        if (!ksync__stepper_start(&team->graph->rules, &team->members.at[i].worker.stepper))
            return false;
    return true;
}

void ksync__team_release(ks_budget *budget, ks_team *team) {
    for (size_t i = 0; i < team->members.count; i++) {
        ksync__queue_worker_release(budget, &team->members.at[i].worker);
        ksync__successors_release(budget, &team->members.at[i].ready);
    }
    KS_RELEASE(budget, &team->members);
    KS_RELEASE(budget, &team->batch);
    KS_RELEASE(budget, &team->shares);
    KS_RELEASE(budget, &team->ready_shares);
}

static void add_ready_shares(ks_team *team) {
    bool ok = true;
    for (size_t i = 0; ok && i < team->ready_shares.count; i++) {
        ks_share share = team->ready_shares.at[i];
        ok = ksync__add_successors(team->graph, &team->members.at[share.member].ready,
                                   share.successors, share.bytes);
    }
    team->ready_shares.count = 0;
}

/* A failure is left in the budget. */
static void work(void *data, uint32_t member) {
    ks_team *team = data;
    const ks_queue_graph *graph = team->graph;
    ks_queue_worker *worker = &team->members.at[member].worker;
    if (!member)
        add_ready_shares(team);
    for (uint32_t i = team->next_share++;
         i < team->shares.count && ksync__budget_poll(graph->task.budget); i = team->next_share++) {
        ks_share share = {member, {(uint32_t)worker->made.all.count}, worker->made.bytes.count};
        for (uint32_t place = i * SHARE_SIZE; place < (i + 1) * SHARE_SIZE; place++)
            if (!ksync__expand_node(worker, &graph->known, graph->expanded + place,
                                    team->batch.at[place], NULL))
                return;
        share.successors.end = (uint32_t)worker->made.all.count;
        team->shares.at[i] = share;
    }
}

static bool run_batch(ks_team *team, ks_crew *crew) {
    ks_queue_graph *graph = team->graph;
    ks_budget *budget = graph->task.budget;
    uint32_t count = (ks_node_total(graph) - graph->expanded) / SHARE_SIZE;
    count = count < crew->size * SHARES_PER_THREAD ? count : crew->size * SHARES_PER_THREAD;
    team->batch.count = 0;
    team->next_share = 0;
    if (!KS_FILL(budget, &team->shares, count, 0) ||
        !KS_APPEND(budget, &team->batch, graph->nodes.strings.at + graph->expanded,
                   (size_t)count * SHARE_SIZE))
        return false;
    ksync__crew_run(crew, work, team);
    graph->expanded += count * SHARE_SIZE;
    ks_shares spare = team->ready_shares;
    team->ready_shares = team->shares;
    team->shares = spare;
    for (size_t i = 0; i < team->members.count; i++) {
        ks_team_member *member = &team->members.at[i];
        ks_successors added = member->ready;
        added.all.count = added.bytes.count = 0;
        member->ready = member->worker.made;
        member->worker.made = added;
        if (!ksync__debrief(graph, &member->worker))
            return false;
    }
    return true;
}

bool ksync__expand_together(ks_team *team, ks_queue_graph *graph, ks_crew *crew,
                            uint64_t last_effort) {
    team->graph = graph;
    if (!team->members.count && !gather(team, crew->size))
        return false;
    while (graph->effort < last_effort && ksync__is_work_for_a_team(graph, crew->size))
        if (!run_batch(team, crew))
            return false;
    add_ready_shares(team);
    return graph->task.budget->status == KSYNC_OK;
}
