#include "network/merging.h"

#include "network/columns.h"
#include "network/likeness.h"

typedef struct {
    ks_budget *budget;
    const ks_network *old;
    ks_network *merged;
    ks_likeness likeness;
    ks_indices numbers; /* by class: its state or label in the merged network */
    ks_indices kept;    /* by merged state: the first old state of its class */
    ks_indices pool_of; /* by old queue: the first one of its pool */
} merger;

static uint32_t *number_of_label(const merger *m, uint32_t label) {
    return &m->numbers.at[m->likeness.classes.at[m->old->states.count + label]];
}

static bool has_one_class(const merger *m, uint32_t queue) {
    ks_span labels = m->old->queues.at[queue].labels;
    KS_EACH (label, labels)
        if (number_of_label(m, label) != number_of_label(m, labels.first))
            return false;
    return true;
}

static bool pool(merger *m, bool enabled) {
    const ks_network *old = m->old;
    ks_words signature = {0};
    ks_intern signatures = {0};
    ks_indices first = {0};
    bool ok = true;
    for (uint32_t queue = 0; ok && queue < old->queues.count; queue++) {
        ok = KS_PUSH(m->budget, &m->pool_of, queue);
        signature.count = 0;
        if (ok && enabled && old->queues.at[queue].owner < old->processes.count &&
            !ks_is_limited(&old->queues.at[queue]) && has_one_class(m, queue))
            ok = ksync__sign_label(m->budget, old, &m->likeness, old->queues.at[queue].labels.first,
                                   &signature);
        if (!ok || !signature.count)
            continue;
        uint32_t index = ksync__intern_add(m->budget, &signatures, KS_SLICE_OF_VECTOR(&signature));
        ok = index != KSYNC_NONE && (index < first.count || KS_PUSH(m->budget, &first, queue));
        if (ok)
            m->pool_of.at[queue] = first.at[index];
    }
    KS_FREE(&signature);
    ksync__intern_release(&signatures);
    KS_FREE(&first);
    return ok;
}

static bool merge_queue(merger *m, uint32_t index) {
    ks_network *merged = m->merged;
    ks_net_queue queue = m->old->queues.at[index];
    uint32_t first = (uint32_t)merged->labels.count;
    bool is_pooled = m->pool_of.at[index] != index;
    if (is_pooled) {
        *number_of_label(m, queue.labels.first) =
            *number_of_label(m, m->old->queues.at[m->pool_of.at[index]].labels.first);
        merged->queues.at[merged->labels.at[*number_of_label(m, queue.labels.first)].queue]
            .pooled++;
        merged->has_pooled = true;
    }
    KS_EACH (label, queue.labels) {
        uint32_t *number = number_of_label(m, label);
        if (*number == KSYNC_NONE) {
            *number = (uint32_t)merged->labels.count;
            if (!KS_PUSH(
                    m->budget, &merged->labels,
                    (ks_net_label){(uint32_t)merged->queues.count, m->old->labels.at[label].wired}))
                return false;
        } else if (label != queue.labels.first) {
            m->merged->has_merged = true;
        }
        merged->label_of.at[label] = *number;
    }
    queue.labels = (ks_span){first, (uint32_t)merged->labels.count};
    return is_pooled || KS_PUSH(m->budget, &merged->queues, queue);
}

static bool merge_process(merger *m, ks_net_process process) {
    uint32_t first = (uint32_t)m->kept.count;
    KS_EACH (state, process.states) {
        uint32_t *number = &m->numbers.at[m->likeness.classes.at[state]];
        if (*number == KSYNC_NONE) {
            *number = (uint32_t)m->kept.count;
            if (!KS_PUSH(m->budget, &m->kept, state))
                return false;
        } else {
            m->merged->has_merged = true;
        }
        m->merged->state_of.at[state] = *number;
    }
    process.states = (ks_span){first, (uint32_t)m->kept.count};
    process.initial = m->merged->state_of.at[process.initial];
    return KS_PUSH(m->budget, &m->merged->processes, process);
}

static bool add_state(merger *m, ks_net_state state) {
    ks_network *merged = m->merged;
    uint32_t first = (uint32_t)merged->moves.count;
    KS_EACH (i, state.moves) {
        ks_net_move move = m->old->moves.at[i];
        move.source = merged->state_of.at[move.source];
        move.target = merged->state_of.at[move.target];
        if (move.label != KSYNC_NONE) {
            move.label = merged->label_of.at[move.label];
            move.queue = merged->labels.at[move.label].queue;
        }
        if (!KS_PUSH(m->budget, &merged->moves, move))
            return false;
    }
    state.moves = (ks_span){first, (uint32_t)merged->moves.count};
    return KS_PUSH(m->budget, &merged->states, state);
}

static bool add_demand(merger *m, ks_demand demand) {
    ks_network *merged = m->merged;
    bool ok =
        KS_PUSH(m->budget, &merged->demands, (ks_demand){demand.process, merged->allowed.count});
    KS_EACH (state, merged->processes.at[demand.process].states)
        ok =
            ok && KS_PUSH(m->budget, &merged->allowed, ks_meets(m->old, demand, m->kept.at[state]));
    return ok;
}

static bool number_all(merger *m) {
    const ks_network *old = m->old;
    bool ok = KS_FILL(m->budget, &m->merged->state_of, old->states.count, 0) &&
              KS_FILL(m->budget, &m->merged->label_of, old->labels.count, 0);
    for (uint32_t i = 0; ok && i < old->queues.count; i++)
        ok = merge_queue(m, i);
    for (size_t i = 0; ok && i < old->processes.count; i++)
        ok = merge_process(m, old->processes.at[i]);
    return ok;
}

static bool fill(merger *m) {
    const ks_network *old = m->old;
    bool ok = KS_RESERVE(m->budget, &m->merged->moves, 1) &&
              KS_APPEND(m->budget, &m->merged->targets, old->targets.at, old->targets.count);
    for (size_t i = 0; ok && i < m->kept.count; i++)
        ok = add_state(m, old->states.at[m->kept.at[i]]);
    for (size_t i = 0; ok && i < old->demands.count; i++)
        ok = add_demand(m, old->demands.at[i]);
    return ok && ksync__index_moves(m->budget, m->merged);
}

bool ksync__merge(ks_budget *budget, const ks_blueprint *blueprint, ks_network **network) {
    ks_indices columns = {0};
    merger m = {budget, *network, ksync__allocate_zeroed(budget, sizeof *m.merged)};
    bool ok = m.merged && ksync__number_columns(budget, blueprint, m.old, &columns) &&
              ksync__find_likeness(budget, m.old, &columns, &m.likeness) &&
              KS_FILL(budget, &m.numbers, m.likeness.classes.count, KS_NONE_BYTE) &&
              pool(&m, blueprint->pools) && number_all(&m);
    if (ok && (m.merged->has_merged || m.merged->has_pooled) && (ok = fill(&m))) {
        m.merged->has_capacities = m.old->has_capacities;
        m.merged->unmerged = *network;
        *network = m.merged;
    } else {
        ksync__network_free(m.merged);
    }
    ksync__likeness_release(&m.likeness);
    KS_FREE_INDICES(&columns, &m.numbers, &m.kept, &m.pool_of);
    return ok;
}
