#include "chart/order.h"

#include "chart/exchange.h"
#include "support/error.h"
#include "support/table.h"

/* Makes `event` the last of a chain. */
static bool follow(ks_budget *budget, ks_arcs *arcs, uint32_t *last, uint32_t event) {
    uint32_t previous = *last;
    *last = event;
    return previous == KSYNC_NONE || ks_add_arc(budget, arcs, event, previous);
}

bool ksync__order_processes(ks_budget *budget, const ksync_msc *msc, ks_arcs *arcs) {
    ks_indices last = {0};
    bool ok = KS_FILL(budget, &last, ks_line_count(msc), KS_NONE_BYTE);
    for (uint32_t i = 0; ok && i < ks_event_count(msc); i++)
        ok = follow(budget, arcs, &last.at[ks_event_process(&msc->events.at[i])], i);
    KS_FREE(&last);
    return ok;
}

static bool order_messages(ks_budget *budget, const ksync_msc *msc, ks_arcs *arcs) {
    for (uint32_t i = 0; i < ks_event_count(msc); i++)
        if (msc->events.at[i].is_receive && !ks_add_arc(budget, arcs, i, msc->events.at[i].partner))
            return false;
    return true;
}

/* Leaves the last matched send to each mailbox in `last`. */
static bool chain_matched_sends(ks_budget *budget, const ksync_msc *msc, ks_arcs *arcs,
                                ks_indices *last) {
    bool ok = KS_FILL(budget, last, ks_line_count(msc), KS_NONE_BYTE);
    for (uint32_t i = 0; ok && i < ks_event_count(msc); i++) {
        const ks_event *event = &msc->events.at[i];
        ok = !event->is_receive ||
             follow(budget, arcs, &last->at[event->label.receiver], event->partner);
    }
    return ok;
}

bool ksync__order_mailboxes(ks_budget *budget, const ksync_msc *msc, uint32_t head,
                            ks_graph *graph) {
    ks_arcs arcs = {0};
    ks_indices last = {0};
    bool ok = ksync__order_processes(budget, msc, &arcs) && order_messages(budget, msc, &arcs) &&
              chain_matched_sends(budget, msc, &arcs, &last);
    if (ok && head != KSYNC_NONE)
        ok = follow(budget, &arcs, &last.at[msc->events.at[head].label.receiver], head);
    for (uint32_t i = 0; ok && i < ks_event_count(msc); i++) {
        uint32_t cut = last.at[msc->events.at[i].label.receiver];
        if (msc->events.at[i].partner == KSYNC_NONE && cut != KSYNC_NONE && i != head)
            ok = ks_add_arc(budget, &arcs, i, cut);
    }
    ok = ok && ksync__graph_build(budget, graph, ks_event_count(msc), &arcs);
    KS_FREE(&arcs);
    KS_FREE(&last);
    return ok;
}

/* A sender's line orders each queue's sends already, so they need only be received in order. */
static bool order_pairs(const ksync_msc *msc, ks_graph *graph) {
    ks_arcs arcs = {0};
    ks_table pairs = {.width = 1};
    ks_indices last = {0};
    bool ok = ksync__order_processes(NULL, msc, &arcs) && order_messages(NULL, msc, &arcs);
    for (uint32_t i = 0, count = ks_event_count(msc); ok && i < 2 * count; i++) {
        bool matched = i < count;
        const ks_event *event = &msc->events.at[matched ? i : i - count];
        if (matched ? !event->is_receive : event->partner != KSYNC_NONE)
            continue;
        uint32_t pair = ksync__table_add(
            NULL, &pairs, &(uint64_t){ks_pair(event->label.sender, event->label.receiver)});
        ok =
            pair != KSYNC_NONE && (pair < last.count || KS_PUSH(NULL, &last, KSYNC_NONE)) &&
            follow(NULL, &arcs, &last.at[pair], matched ? event->partner : i - ks_event_count(msc));
    }
    ok = ok && ksync__graph_build(NULL, graph, ks_event_count(msc), &arcs);
    KS_FREE(&arcs);
    KS_FREE(&last);
    ksync__table_release(&pairs);
    return ok;
}

bool ksync__linearize(const ksync_msc *msc, ksync_queues queues, uint32_t head, bool *causal,
                      ks_indices *events) {
    ks_graph graph = {0};
    ks_components components = {0};
    bool ok = (queues == KSYNC_QUEUES_PAIRS ? order_pairs(msc, &graph)
                                            : ksync__order_mailboxes(NULL, msc, head, &graph)) &&
              ksync__graph_components(NULL, &graph, &components);
    *causal = components.count == graph.size;
    events->count = 0;
    if (ok && *causal) {
        ok = KS_APPEND(NULL, events, components.order.at, components.order.count);
    } else if (ok) {
        const uint32_t *looped = components.order.at;
        while (components.of.at[looped[0]] != components.of.at[looped[1]])
            looped++;
        ok = ksync__graph_path(NULL, &graph, *looped, *looped, events);
    }
    ksync__graph_release(&graph);
    ksync__components_release(&components);
    return ok;
}

bool ksync__mark_causal_past(const ksync_msc *msc, ks_bytes *needed) {
    ks_bytes lines = {0};
    ks_table channels = {.width = 1}; /* with a later receive that is needed */
    bool ok =
        KS_FILL(NULL, &lines, ks_line_count(msc), 0) && KS_FILL(NULL, needed, msc->events.count, 0);
    for (uint32_t i = ks_event_count(msc); ok && i--;) {
        const ks_event *event = &msc->events.at[i];
        uint64_t channel = event->is_receive ? event->channel : 0;
        uint8_t *line = &lines.at[ks_event_process(event)];
        *line |= event->marks || needed->at[i] ||
                 (channel && ksync__table_find(&channels, &channel) != KSYNC_NONE);
        needed->at[i] = *line;
        needed->at[ks_send_of(msc, i)] |= *line;
        ok = !*line || !channel || ksync__table_add(NULL, &channels, &channel) != KSYNC_NONE;
    }
    KS_FREE(&lines);
    ksync__table_release(&channels);
    return ok;
}

ksync_status ksync_msc_causal_delivery(const ksync_msc *msc, ksync_bool *holds, uint32_t *events,
                                       uint32_t capacity, uint32_t *count) {
    return ksync_msc_causal_delivery_on(msc, KSYNC_QUEUES_MAILBOXES, holds, events, capacity,
                                        count);
}

ksync_status ksync_msc_causal_delivery_on(const ksync_msc *msc, ksync_queues queues,
                                          ksync_bool *holds, uint32_t *events, uint32_t capacity,
                                          uint32_t *count) {
    KS_REQUIRE(queues >= KSYNC_QUEUES_DEFAULT && queues <= KSYNC_QUEUES_PAIRS);
    KS_REQUIRE(msc && (!events || capacity >= msc->events.count));
    ks_indices found = {0};
    bool causal = false;
    bool ok = ksync__linearize(msc, queues, KSYNC_NONE, &causal, &found);
    if (ok) {
        KS_GIVE(holds, causal);
        KS_GIVE(count, events ? (uint32_t)found.count : 0);
        if (events)
            ks_copy(events, found.at, found.count * sizeof *events);
    }
    KS_FREE(&found);
    return ks_outcome(NULL, ok);
}

/* A word is an order of the sends that respects each sender and each receiver. */
ksync_status ksync_msc_to_exchange(const ksync_msc *msc, ksync_exchange **word) {
    KS_GIVE(word, NULL);
    KS_REQUIRE(msc && word);
    ks_arcs arcs = {0};
    ks_indices last = {0};
    ks_graph graph = {0};
    ks_components sorted = {0};
    bool ok = ksync__order_processes(NULL, msc, &arcs);
    bool sends_first = true;
    for (size_t i = 0; ok && i < arcs.count; i++)
        sends_first &=
            msc->events.at[arcs.at[i].from].is_receive || !msc->events.at[arcs.at[i].to].is_receive;
    ok = ok && chain_matched_sends(NULL, msc, &arcs, &last) &&
         ksync__graph_build(NULL, &graph, ks_event_count(msc), &arcs) &&
         ksync__graph_components(NULL, &graph, &sorted) && ksync_exchange_new(word) == KSYNC_OK;
    for (uint32_t i = 0; ok && i < graph.size; i++) {
        const ks_event *event = &msc->events.at[sorted.order.at[i]];
        ok = event->is_receive || ksync__exchange_add(*word, ks_spell(&msc->names, event->label),
                                                      event->partner != KSYNC_NONE);
    }
    bool has_word = sends_first && sorted.count == graph.size;
    KS_FREE(&arcs);
    KS_FREE(&last);
    ksync__graph_release(&graph);
    ksync__components_release(&sorted);
    return ksync__exchange_deliver(word, ok && !has_word ? KSYNC_ERROR_INVALID_ARGUMENT
                                                         : ks_outcome(NULL, ok));
}
