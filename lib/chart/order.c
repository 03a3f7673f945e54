#include "chart/order.h"

#include "chart/exchange.h"
#include "support/error.h"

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
    KS_RELEASE(budget, &last);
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
    KS_RELEASE(budget, &arcs);
    KS_RELEASE(budget, &last);
    return ok;
}

bool ksync__linearize(const ksync_msc *msc, uint32_t head, bool *causal, ks_indices *events) {
    ks_graph graph = {0};
    ks_components components = {0};
    bool ok = ksync__order_mailboxes(NULL, msc, head, &graph) &&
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
    ksync__graph_release(NULL, &graph);
    ksync__components_release(NULL, &components);
    return ok;
}

bool ksync__keep_causal_past(ksync_msc *msc, const ks_bytes *needed) {
    ks_bytes line_needed = {0};
    ks_bytes kept = {0};
    ks_indices events = {0};
    bool ok = KS_FILL(NULL, &line_needed, ks_line_count(msc), 0) &&
              KS_APPEND(NULL, &kept, needed->at, needed->count);
    for (uint32_t i = ks_event_count(msc); ok && i--;) {
        uint8_t *line = &line_needed.at[ks_event_process(&msc->events.at[i])];
        *line |= kept.at[i];
        kept.at[i] = *line;
        kept.at[ks_send_of(msc, i)] |= *line;
    }
    for (uint32_t i = 0; ok && i < ks_event_count(msc); i++)
        ok = !kept.at[i] || KS_PUSH(NULL, &events, i);
    ok = ok && ksync__msc_select(msc, &events);
    KS_RELEASE(NULL, &line_needed);
    KS_RELEASE(NULL, &kept);
    KS_RELEASE(NULL, &events);
    return ok;
}

ksync_status ksync_msc_causal_delivery(const ksync_msc *msc, ksync_bool *holds, uint32_t *events,
                                       uint32_t capacity, uint32_t *count) {
    KS_REQUIRE(msc && (!events || capacity >= msc->events.count));
    ks_indices found = {0};
    bool causal = false;
    bool ok = ksync__linearize(msc, KSYNC_NONE, &causal, &found);
    if (ok) {
        KS_GIVE(holds, causal);
        KS_GIVE(count, events ? (uint32_t)found.count : 0);
        if (events)
            ks_copy(events, found.at, found.count * sizeof *events);
    }
    KS_RELEASE(NULL, &found);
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
    KS_RELEASE(NULL, &arcs);
    KS_RELEASE(NULL, &last);
    ksync__graph_release(NULL, &graph);
    ksync__components_release(NULL, &sorted);
    return ksync__exchange_deliver(word, ok && !has_word ? KSYNC_ERROR_INVALID_ARGUMENT
                                                         : ks_outcome(NULL, ok));
}
