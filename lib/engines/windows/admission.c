#include "engines/windows/admission.h"

enum {
    EFFORT_PER_PLACE = 4
};

bool ksync__admission_start(const ks_task *task, const ks_scope *scope, ks_admission *admission) {
    const ks_network *network = scope->network;
    bool has_faults = task->question->kind == KS_ASK_FAULTS;
    admission->visited.width = 2;
    if (!KS_FILL(task->budget, &admission->admitted, task->answer->goals.count,
                 has_faults && !ks_is_whole(scope)) ||
        !KS_FILL(task->budget, &admission->heads, network->queues.count, 0))
        return false;
    for (uint32_t p = 0; has_faults && p <= network->processes.count; p++) {
        admission->admitted.at[ks_fault_goal(KSYNC_FAULT_STUCK_PROCESS, p)] = true;
        admission->admitted.at[ks_fault_goal(KSYNC_FAULT_UNREAD_MESSAGE, p)] = true;
    }
    for (size_t i = 0; has_faults && i < scope->members.count; i++)
        admission->admitted.at[ks_fault_goal(KSYNC_FAULT_BAD_STATE, scope->members.at[i])] = false;
    for (size_t queue = 0; queue < task->answer->peaks.count; queue++)
        admission->admitted.at[queue] = scope->slot_of.at[queue] == KSYNC_NONE;
    return KS_FILL(task->budget, &admission->lengths, scope->queues.count, 0);
}

static bool admit_faults(ks_budget *budget, const ks_abstraction *a, uint32_t node,
                         ks_admission *admission) {
    const ks_scope *scope = a->scope;
    for (size_t i = 0; i < scope->members.count; i++)
        if (scope->network->states.at[ks_parts_of(a, node)[i]].is_error)
            admission->admitted.at[ks_fault_goal(KSYNC_FAULT_BAD_STATE, scope->members.at[i])] =
                true;
    if (!ks_is_whole(scope))
        return true;
    bool halted = true;
    KS_EACH (i, a->edges_of.at[node])
        halted &= a->edges.at[i].taker == KS_DOUBTFUL_EDGE;
    for (size_t queue = 0; queue < admission->heads.count; queue++)
        admission->heads.at[queue] = ks_shape_in(a, node, queue)->head;
    admission->goals.count = 0;
    bool ok = ksync__judge_configuration(&(ks_judge){budget, scope->network, ks_parts_of(a, node),
                                                     admission->heads.at, &admission->goals},
                                         halted);
    for (size_t i = 0; i < admission->goals.count; i++)
        admission->admitted.at[admission->goals.at[i]] = true;
    return ok;
}

static void admit_lengths(const ks_abstraction *a, uint32_t node, ks_admission *admission) {
    for (size_t slot = 0; slot < a->scope->queues.count; slot++) {
        uint32_t length = ks_length_of(&a->shapes, ks_shape_in(a, node, slot));
        if (length > admission->lengths.at[slot])
            admission->lengths.at[slot] = length;
        admission->admitted.at[a->scope->queues.at[slot]] |= length == KSYNC_UNBOUNDED;
    }
}

static bool has_states_of(const ks_abstraction *a, uint32_t node, uint32_t target) {
    const ks_network *network = a->scope->network;
    KS_EACH (i, network->targets.at[target]) {
        uint32_t member = a->scope->member_of.at[network->demands.at[i].process];
        if (member != KSYNC_NONE &&
            !ks_meets(network, network->demands.at[i], ks_parts_of(a, node)[member]))
            return false;
    }
    return true;
}

/* A search of the product of a condition and the contents that a node stands for. */
typedef struct {
    const ks_question *question;
    const ks_condition *condition;
    ks_abstraction *abstraction; /* of the whole network */
    uint32_t node;
    ks_table *visited; /* of width 2, to be used again */
    ks_budget *budget; /* the task's, since `visited` outlives the abstraction */
} match;

/* Up to the length of the first word, `vertex` counts its symbols. Past that it names a word. */
typedef struct {
    uint32_t channel, vertex, state;
} place;

static bool visit(const match *m, place at) {
    uint64_t key[] = {ks_pair(at.channel, at.vertex), at.state};
    return ksync__table_add(m->budget, m->visited, key) != KSYNC_NONE;
}

/* A mailbox also holds messages of other channels, which pass unseen. */
static bool read_symbol(const match *m, place at, uint32_t symbol, uint32_t vertex) {
    const ks_question *question = m->question;
    const ks_wired_label *label =
        ks_wired_label_of(question->wiring, question->network, ks_label_of_symbol(symbol));
    if (label->channel != at.channel)
        return visit(m, (place){at.channel, vertex, at.state});
    return m->condition->symbols.at[at.state] != label->channel_message ||
           visit(m, (place){at.channel, vertex, at.state + 1});
}

static bool read_on(const match *m, place at, bool *is_end) {
    const ks_shapes *shapes = &m->abstraction->shapes;
    uint32_t slot = m->question->network->queue_of_channel.at[at.channel];
    ks_abstract_queue queue =
        slot == KSYNC_NONE ? (ks_abstract_queue){0} : ks_queue_in(m->abstraction, m->node, slot);
    ks_shape shape = shapes->shapes.at[queue.shape];
    ks_word first = ks_word_of(shapes, shape.first);
    uint32_t word = at.vertex > first.length ? at.vertex - first.length - 1 : shape.first;
    uint32_t before = at.vertex > first.length ? ks_last_symbol(shapes, word)
                      : at.vertex              ? first.symbols[at.vertex - 1]
                                               : 0;
    *is_end = shape.last == KSYNC_NONE ? at.vertex == first.length
                                       : at.vertex > first.length && word == shape.last;
    if (ks_is_repeat(before) && !read_symbol(m, at, before, at.vertex))
        return false;
    if (at.vertex < first.length)
        return read_symbol(m, at, first.symbols[at.vertex], at.vertex + 1);
    ks_windows windows = ks_windows_of(shapes, queue.windows);
    for (size_t w = ks_first_window(windows, word);
         w < windows.count && ks_high(windows.at[w]) == word; w++)
        if (!read_symbol(m, at, ks_last_symbol(shapes, ks_low(windows.at[w])),
                         first.length + 1 + ks_low(windows.at[w])))
            return false;
    return true;
}

/* Whether some contents that the node stands for meet the condition. */
static bool may_match(const match *m, bool *fits) {
    const ks_graph *silent = &m->condition->silent;
    ksync__table_clear(m->visited);
    bool ok = visit(m, (place){0});
    for (uint32_t i = 0; ok && !*fits && i < m->visited->count; i++) {
        const uint64_t *key = ks_table_key(m->visited, i);
        place at = {ks_high(key[0]), ks_low(key[0]), (uint32_t)key[1]};
        bool is_end = false;
        ok = read_on(m, at, &is_end) && ks_tick(m->budget, i);
        KS_EACH (arc, ks_arcs_of(silent, at.state))
            ok = ok && visit(m, (place){at.channel, at.vertex, silent->to.at[arc]});
        if (is_end && at.channel + 1 == m->question->network->queue_of_channel.count)
            *fits = at.state == 1;
        else if (ok && is_end && m->condition->symbols.at[at.state] == KS_NEXT_CHANNEL)
            ok = visit(m, (place){at.channel + 1, 0, at.state + 1});
    }
    m->abstraction->effort += (uint64_t)EFFORT_PER_PLACE * m->visited->count;
    return ok;
}

bool ksync__admit(const ks_task *task, ks_abstraction *abstraction, uint32_t node,
                  ks_admission *admission) {
    const ks_question *question = task->question;
    if (question->kind == KS_ASK_FAULTS)
        return admit_faults(task->budget, abstraction, node, admission);
    if (question->kind == KS_ASK_PEAKS) {
        admit_lengths(abstraction, node, admission);
        return true;
    }
    for (uint32_t i = 0; i < question->count; i++) {
        if (admission->admitted.at[i] || !has_states_of(abstraction, node, i))
            continue;
        bool fits = !ks_is_conditional(&question->targets[i]) || !ks_is_whole(abstraction->scope) ||
                    !ks_is_unsettled(task->answer, i);
        const ks_condition *condition = &question->targets[i].condition;
        match m = {question, condition, abstraction, node, &admission->visited, task->budget};
        if (!fits && !may_match(&m, &fits))
            return false;
        admission->admitted.at[i] = fits;
    }
    return true;
}

void ksync__rule_out_the_rest(const ks_task *task, const ks_scope *scope,
                              const ks_admission *admission) {
    for (uint32_t goal = 0; goal < admission->admitted.count; goal++) {
        if (admission->admitted.at[goal])
            continue;
        if (task->question->kind == KS_ASK_PEAKS)
            ksync__bound_peak(task->answer, goal,
                              (ks_peak){0, admission->lengths.at[scope->slot_of.at[goal]]});
        else
            ksync__rule_out(task->answer, goal);
    }
}
