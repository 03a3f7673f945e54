#include "engines/queues/engine.h"

#include "engines/queues/final_components.h"
#include "engines/queues/prime_sizes.h"
#include "engines/queues/team.h"
#include "engines/unmerging.h"

enum {
    FIRST_LOOK = 32,          /* nodes */
    DOUBLING_UP_TO = 1 << 16, /* larger graphs are looked at each time they have grown fourfold */
    SETTLED_GROWTH = 16 /* since the last longer queue, after which the end seems near */,
    FIRST_PEAK_EFFORT = 20000
};

typedef struct {
    ks_task task;
    ks_question question; /* with the network in use */
    uint32_t forgone;     /* reductions that turned out to be in the way */
    ks_queue_graph graph;
    ks_team team;
    uint64_t next_look;
    uint64_t granted; /* effort */

    /* The reduced search measures one queue after another, and goes round with ever more effort. */
    uint32_t attempts, measured;
    uint64_t last_effort;
} search;

static void choose_measured(search *s) {
    uint32_t count = s->question.count;
    while (!ks_is_open(s->task.answer, s->attempts % count))
        s->attempts++;
    uint32_t pass = s->attempts / count;
    s->measured = s->attempts++ % count;
    s->last_effort = s->graph.effort + ((uint64_t)FIRST_PEAK_EFFORT << (pass < 16 ? 2 * pass : 32));
    s->graph.effort += s->question.network->moves.count;
}

static bool start(search *s, ks_queue_search how) {
    if (!s->question.network)
        s->question = *s->task.question;
    ks_question_kind kind = s->question.kind;
    uint32_t reductions =
        how == KS_REDUCED_SEARCH ? KS_ALL_REDUCTIONS : KS_REDUCE_CUTTING | KS_REDUCE_FREEZING;
    ks_queue_graph *graph = &s->graph;
    s->next_look = FIRST_LOOK;
    s->measured = KSYNC_NONE;
    if (kind == KS_ASK_PEAKS && how == KS_REDUCED_SEARCH)
        choose_measured(s);
    graph->keeps_edges =
        how == KS_REDUCED_SEARCH || (kind != KS_ASK_TARGETS && kind != KS_ASK_PEAKS);
    graph->known.bounds.length = how == KS_BOUNDED_SEARCH;
    if (how == KS_CAPPED_SEARCH)
        graph->known.bounds.pending = (uint32_t)s->task.answer->largest_prime + 1;
    return ksync__queue_graph_start((ks_task){s->task.budget, &s->question, s->task.answer},
                                    reductions & ~s->forgone, s->measured, graph);
}

static bool start_again(search *s) {
    uint64_t effort = s->graph.effort;
    ksync__team_release(s->task.budget, &s->team);
    ksync__queue_graph_release(&s->graph);
    s->graph.effort = effort;
    return true;
}

/* A loop of merged states need not be one of the system, so that takes a second search. */
static bool measure(search *s) {
    uint64_t size = 0;
    ks_path path = {0};
    bool ok = ksync__find_largest_prime(&s->graph, &size, &path);
    if (ok && path.count && size == KS_UNBOUNDED && s->question.network->unmerged) {
        s->question.network = s->question.network->unmerged;
        start_again(s);
    } else if (ok && path.count) {
        ksync__find_prime(s->task.budget, &s->question, s->task.answer, size,
                          ksync__keep_unfolded(&s->graph.task, &path));
    }
    KS_RELEASE(NULL, &path);
    return ok;
}

static bool look(search *s, ks_queue_search how, bool *extended) {
    ks_queue_graph *graph = &s->graph;
    uint64_t nodes = ks_node_total(graph);
    if (nodes >= s->next_look)
        s->next_look = nodes * (nodes < DOUBLING_UP_TO ? 2 : 4);
    if ((how == KS_REDUCED_SEARCH || s->question.kind == KS_ASK_FAULTS) &&
        !ksync__examine_final_components(graph, extended))
        return false;
    return !graph->closing_edges.count || (*extended && graph->expanded == nodes) ||
           s->task.answer->largest_prime == KS_UNBOUNDED || measure(s);
}

static bool lengthen_queues(search *s) {
    ks_queue_graph *graph = &s->graph;
    ks_indices nodes = {0};
    ks_swap_indices(&nodes, &graph->held_back);
    s->task.answer->searched_length = graph->known.bounds.length++;
    bool ok = true;
    for (size_t i = 0; ok && i < nodes.count; i++)
        ok = ksync__expand_again(graph, nodes.at[i], NULL) && ks_tick(s->task.budget, i);
    KS_RELEASE(s->task.budget, &nodes);
    return ok;
}

/* A goal that was sighted and is not found is a target whose condition could not be checked. */
static void conclude(search *s) {
    ks_answer *answer = s->task.answer;
    for (uint32_t goal = 0; goal < answer->peaks.count; goal++)
        if (s->measured == KSYNC_NONE || s->measured == goal)
            ksync__bound_peak(answer, goal, (ks_peak){0, s->graph.known.peaks.at[goal]});
    for (uint32_t goal = 0; !answer->peaks.count && goal < answer->goals.count; goal++)
        if (!s->graph.known.sighted.at[goal] && !(answer->kind == KS_ASK_DEGREE && answer->found))
            ksync__rule_out(answer, goal);
    (void)ksync__note_idle(s->task.budget, s->question.network, s->graph.is_taken.at, answer);
}

/*
 * Collecting keeps whether the conflict graph has a cycle, but not how large that is. Lazy
 * buffering keeps whether there is a fault, but not which. And a cap follows the largest prime.
 */
static bool is_outdated(search *s, ks_queue_search how) {
    if (s->graph.closing_edges.count && s->graph.rules.collectors.all.count) {
        s->forgone |= KS_REDUCE_COLLECTING;
        return true;
    }
    if ((s->graph.rules.reductions & KS_REDUCE_LAZY_BUFFERING) && s->task.answer->found) {
        s->forgone |= KS_REDUCE_LAZY_BUFFERING;
        return true;
    }
    if (s->measured != KSYNC_NONE)
        return !ks_is_open(s->task.answer, s->measured) || s->graph.effort > s->last_effort;
    return how == KS_CAPPED_SEARCH &&
           s->graph.known.bounds.pending <= s->task.answer->largest_prime;
}

/* False once the search is over, for whatever reason. */
static bool take_step(search *s, ks_queue_search how) {
    ks_queue_graph *graph = &s->graph;
    bool extended = false;
    if (how == KS_CAPPED_SEARCH && s->task.answer->largest_prime >= UINT32_MAX)
        return false;
    if (!ks_node_total(graph))
        return start(s, how);
    if (is_outdated(s, how))
        return start_again(s);
    if (ks_node_total(graph) >= s->next_look && graph->expanded < ks_node_total(graph))
        return look(s, how, &extended);
    if (ksync__is_work_for_a_team(graph, ks_crew_size(s->task.crew)))
        return ksync__expand_together(&s->team, graph, s->task.crew, s->granted);
    if (graph->expanded < ks_node_total(graph))
        return ksync__expand_some(graph);
    if (graph->held_back.count)
        return lengthen_queues(s);
    if (!look(s, how, &extended) || s->task.budget->status != KSYNC_OK)
        return false;
    if (extended || !ks_node_total(graph) || is_outdated(s, how))
        return true;
    conclude(s);
    return s->measured != KSYNC_NONE;
}

static ks_progress advance(void *state, uint64_t effort) {
    search *s = state;
    ks_queue_search how = (ks_queue_search)s->task.way;
    s->granted += effort;
    while (s->graph.effort < s->granted && s->task.answer->open)
        if (!take_step(s, how))
            return KS_SPENT;
    if (how == KS_PLAIN_SEARCH && s->graph.expanded && s->graph.expanded < ks_node_total(&s->graph))
        s->task.answer->searched_depth =
            (uint32_t)ksync__depth_of(&s->graph, s->graph.expanded) - 1;
    return how == KS_REDUCED_SEARCH &&
                   ks_node_total(&s->graph) / SETTLED_GROWTH > s->graph.nodes_at_longest
               ? KS_PROMISING
               : KS_GOING;
}

static void release(void *state) {
    start_again(state);
}

const ks_engine *ksync__queues_engine(void) {
    static const ks_engine queues = {KSYNC_ENGINE_QUEUES, sizeof(search), advance, release};
    return &queues;
}
