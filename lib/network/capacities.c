#include "network/capacities.h"

#include "support/nearest.h"

/* Every way to name some queues. */
typedef struct {
    ks_intern names;
    ks_graph queues; /* from each name */
} directory;

void ksync__spell_queue(const ks_wiring *wiring, uint32_t queue, ks_text *text) {
    ks_wired_queue wired = wiring->queues.at[queue];
    const ks_intern *names = &wiring->system->process_names;
    if (wired.channel != KSYNC_NONE)
        ksync__text_format(text, "%u", wired.channel);
    else if (wired.sender == KSYNC_NONE)
        ksync__text_add(text, ks_name(names, wired.receiver));
    else
        ksync__text_format(text, "%s:%s", ks_name(names, wired.sender),
                           ks_name(names, wired.receiver));
}

static bool list_names(ks_budget *budget, const ks_wiring *wiring, directory *d) {
    ks_text text = {.budget = budget};
    ks_arcs arcs = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < 2 * wiring->queues.count; i++) {
        ks_wired_queue queue = wiring->queues.at[i / 2];
        ks_text_clear(&text);
        if (i % 2 == 0)
            ksync__spell_queue(wiring, i / 2, &text);
        else if (queue.channel != KSYNC_NONE)
            ksync__text_format(&text, "channel%u", queue.channel);
        else
            ksync__text_add(&text, ks_name(&wiring->system->process_names, queue.receiver));
        uint32_t name = ksync__text_intern(&text, &d->names);
        ok = name != KSYNC_NONE && ks_add_arc(budget, &arcs, name, i / 2);
    }
    ok = ok && ksync__graph_build(budget, &d->queues, ks_intern_count(&d->names), &arcs);
    KS_FREE(&arcs);
    ksync__text_release(&text);
    return ok;
}

/* The two ends of a queue are easily swapped, which is no near miss in spelling. */
static void consider_reverse(ks_nearest *nearest, const ks_intern *names) {
    ks_slice wanted = nearest->wanted;
    const char *colon = strchr(wanted.at, ':');
    for (uint32_t i = 0; colon && !nearest->best && wanted.size <= KS_LONGEST_COMPARED &&
                         i < ks_intern_count(names);
         i++) {
        ks_slice name = ks_intern_slice(names, i);
        size_t rest = strlen(colon + 1);
        if (name.size == wanted.size && memcmp(name.at, colon + 1, rest) == 0 &&
            name.at[rest] == ':' &&
            memcmp(name.at + rest + 1, wanted.at, (size_t)(colon - wanted.at)) == 0)
            nearest->best = name.at;
    }
}

static ksync_status reject(const ks_wiring *wiring, const directory *d, ks_slice name,
                           ks_capacity rule, ksync_error **error) {
    static const char *const forms[] = {[KSYNC_QUEUES_MAILBOXES] = "named by their owners",
                                        [KSYNC_QUEUES_PAIRS] = "named SENDER:RECEIVER",
                                        [KSYNC_QUEUES_CHANNELS] = "numbered"};
    ks_nearest nearest = {.wanted = name};
    consider_reverse(&nearest, &d->names);
    if (!nearest.best)
        ksync__consider_names(&nearest, &d->names);
    ksync__describe(error, "the model has no queue '%s'%s", name.at, ksync__advice(&nearest));
    if (!nearest.best && ks_intern_count(&d->names))
        ksync__extend_error(error, "; these are %s, which are %s, such as '%s'",
                            ksync_queues_name(wiring->kind), forms[wiring->kind],
                            ks_name(&d->names, 0));
    if (rule.line)
        ksync__place_error(
            error, rule.file == KSYNC_NONE ? NULL : ks_name(&wiring->system->files, rule.file),
            rule.line, 1);
    return KSYNC_ERROR_INVALID_ARGUMENT;
}

static void resize(ks_wired_queue *queue, ks_capacity rule) {
    queue->promised = rule.size;
    queue->greatest = rule.or_more ? KSYNC_UNBOUNDED : rule.size;
}

static ksync_status apply(ks_wiring *wiring, const directory *d, const ks_capacities *rules,
                          ksync_error **error) {
    for (size_t i = 0; i < rules->all.count; i++) {
        ks_capacity rule = rules->all.at[i];
        if (rule.queue == KSYNC_NONE) {
            for (size_t queue = 0; queue < wiring->queues.count; queue++)
                resize(&wiring->queues.at[queue], rule);
            continue;
        }
        uint32_t name = ksync__intern_find(&d->names, ks_intern_slice(&rules->names, rule.queue));
        if (name == KSYNC_NONE)
            return reject(wiring, d, ks_intern_slice(&rules->names, rule.queue), rule, error);
        KS_EACH (arc, ks_arcs_of(&d->queues, name))
            resize(&wiring->queues.at[d->queues.to.at[arc]], rule);
    }
    return KSYNC_OK;
}

ksync_status ksync__apply_capacities(ks_budget *budget, ks_wiring *wiring,
                                     const ks_capacities *asked, ksync_error **error) {
    if (!ks_has_capacities(wiring->system, asked))
        return KSYNC_OK;
    directory d = {0};
    ksync_status status =
        ks_outcome(budget, list_names(budget, wiring, &d) && ksync__count_sends(budget, wiring));
    if (status == KSYNC_OK)
        status = apply(wiring, &d, &wiring->system->capacities, error);
    if (status == KSYNC_OK)
        status = apply(wiring, &d, asked, error);
    ksync__intern_release(&d.names);
    ksync__graph_release(&d.queues);
    ksync__review_capacities(wiring);
    return status;
}

/* A send that lies on no loop is made at most once, and so is one of all those from a state. */
bool ksync__count_sends(ks_budget *budget, ks_wiring *wiring) {
    ks_budget scratch = ks_scope_of(budget);
    ks_arcs arcs = {0};
    ks_graph graph = {0};
    ks_components loops = {0};
    ks_indices last_source = {0};
    bool ok = KS_FILL(&scratch, &last_source, wiring->queues.count, KS_NONE_BYTE);
    for (uint32_t i = 0; ok && i < wiring->moves.count; i++) {
        uint32_t base = wiring->first_state.at[wiring->moves.at[i].process];
        const ks_transition *move = ks_wired_transition(wiring, i);
        ok = ks_add_arc(&scratch, &arcs, base + move->source, base + move->target);
    }
    ok = ok && ksync__graph_build(&scratch, &graph, (uint32_t)wiring->first_move.count, &arcs) &&
         ksync__graph_components(&scratch, &graph, &loops);
    for (size_t i = 0; ok && i < wiring->queues.count; i++)
        wiring->queues.at[i].most_sent = 0;
    for (uint32_t i = 0; ok && i < wiring->moves.count; i++) {
        if (ks_wired_transition(wiring, i)->action != KSYNC_ACTION_SEND)
            continue;
        uint32_t queue = ks_queue_of(wiring, i);
        uint32_t *most = &wiring->queues.at[queue].most_sent;
        if (loops.of.at[arcs.at[i].from] == loops.of.at[arcs.at[i].to])
            *most = KSYNC_UNBOUNDED;
        *most += *most != KSYNC_UNBOUNDED && last_source.at[queue] != arcs.at[i].from;
        last_source.at[queue] = arcs.at[i].from;
    }
    ksync__budget_end(&scratch);
    return ok;
}

void ksync__review_capacities(ks_wiring *wiring) {
    wiring->has_promises = wiring->has_bounds = false;
    for (const ks_wired_queue *queue = wiring->queues.at; queue < KS_END(&wiring->queues);
         queue++) {
        wiring->has_promises |= ks_can_fill(queue);
        wiring->has_bounds |= queue->greatest < queue->most_sent;
    }
}
