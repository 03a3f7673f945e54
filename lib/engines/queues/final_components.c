#include "engines/queues/final_components.h"

#include "explore/final_components.h"

/* What a process does in the component at hand. */
enum {
    IS_SERVED = 1, /* it has an edge, be that doubtful */
    MOVES = 2,     /* a sure one */
    GETS_ON = 4    /* that is not in vain */
};

typedef struct {
    ks_queue_search *s;
    ks_bytes deeds, excused; /* by process */
    ks_bytes is_read;        /* by queue */
} examiner;

static bool note_edges(examiner *e, const ks_graph *components, uint32_t component) {
    const ks_search *search = &e->s->search;
    const ks_network *network = e->s->task->question->network;
    if (!KS_FILL(search->budget, &e->deeds, network->processes.count, 0) ||
        !KS_FILL(search->budget, &e->excused, network->processes.count, 0) ||
        !KS_FILL(search->budget, &e->is_read, network->queues.count, 0))
        return false;
    KS_EACH (member, ks_arcs_of(components, component)) {
        KS_EACH (edge, ks_arcs_of(&search->edges, components->to.at[member])) {
            const ks_net_move *move = &network->moves.at[ks_bare(search->labels.at[edge])];
            e->deeds.at[move->process] |= IS_SERVED;
            if (search->labels.at[edge] & KS_DOUBTFUL)
                continue;
            e->deeds.at[move->process] |= ks_is_in_vain(network, move) ? MOVES : MOVES | GETS_ON;
            if (move->action == KSYNC_ACTION_RECEIVE)
                e->is_read.at[move->queue] = true;
        }
    }
    return true;
}

static bool report_faults(examiner *e, const ks_configuration *c, uint32_t node) {
    const ks_question *question = e->s->task->question;
    ks_indices *goals = &ks_own_worker(e->s)->inspector.goals;
    ks_judge judge = ks_judge_of(e->s->task->budget, c, goals);
    ks_arc path = {KSYNC_NONE};
    bool ok = true;
    goals->count = 0;
    for (uint32_t p = 0; ok && p < c->states.count; p++)
        ok = (e->deeds.at[p] & GETS_ON) || ks_judge_still_process(&judge, p);
    for (size_t i = 0; ok && i < c->in_use.count; i++)
        ok = e->is_read.at[c->in_use.at[i]] || ks_judge_still_queue(&judge, c->in_use.at[i]);
    if (question->kind == KS_ASK_ESCAPE && !ksync__has_fault_to_escape(&question->escape, c, goals))
        ksync__report_sighting(e->s, (ks_arc){node, 0}, &path);
    for (size_t i = 0; question->kind == KS_ASK_FAULTS && i < goals->count; i++)
        ksync__report_sighting(e->s, (ks_arc){node, goals->at[i]}, &path);
    return ok;
}

static bool expand_for_the_rest(examiner *e, uint32_t node, bool *extended) {
    ks_queue_worker *worker = ks_own_worker(e->s);
    *extended = true;
    worker->excused = e->excused.at;
    bool ok = ksync__expand_again(&e->s->search, node);
    worker->excused = NULL;
    return ok && ksync__read_notes(e->s);
}

/* A process that never moves has a sure move in all the nodes or in none. */
static bool examine(examiner *e, uint32_t node, bool *extended) {
    const ks_search *search = &e->s->search;
    ks_configuration *c = &ks_own_worker(e->s)->stepper.here;
    ksync__unpack_node(c, ks_node_bytes(search, node));
    if (c->handing) {
        node = search->edges.to.at[search->edges.first.at[node]];
        ksync__unpack_node(c, ks_node_bytes(search, node));
    }
    for (size_t p = 0; p < c->states.count; p++)
        e->excused.at[p] = (e->deeds.at[p] & MOVES) || !ks_has_sure_move(c, p);
    if (memchr(e->excused.at, false, e->excused.count))
        return expand_for_the_rest(e, node, extended);
    if (!report_faults(e, c, node))
        return false;
    /* What a stuck sender could do with more room may hold further faults. */
    for (size_t p = 0; p < c->states.count; p++)
        e->excused.at[p] = (e->deeds.at[p] & IS_SERVED) || !c->choices.at[p];
    return e->s->task->question->kind != KS_ASK_FAULTS ||
           !memchr(e->excused.at, false, e->excused.count) ||
           expand_for_the_rest(e, node, extended);
}

/* A node without edges was inspected as a halt. */
bool ksync__examine_final_components(ks_queue_search *search, bool *extended) {
    ks_budget *budget = search->task->budget;
    examiner e = {search};
    ks_graph components = {0};
    bool ok = ksync__final_components_of(&search->search, &search->held_back, &components);
    for (uint32_t i = 0; ok && i < components.size; i++)
        ok = note_edges(&e, &components, i) &&
             examine(&e, components.to.at[components.first.at[i]], extended) && ks_tick(budget, i);
    ksync__graph_release(&components);
    KS_FREE(&e.deeds);
    KS_FREE(&e.excused);
    KS_FREE(&e.is_read);
    return ok;
}
