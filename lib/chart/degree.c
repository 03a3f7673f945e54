#include "chart/degree.h"

#include "support/error.h"

static bool link_messages(const ksync_msc *msc, const ks_arcs *neighbours, ks_graph *conflicts) {
    ks_arcs arcs = {0};
    bool ok = KS_RESERVE(NULL, &arcs, neighbours->count);
    for (size_t i = 0; ok && i < neighbours->count; i++)
        ok = ks_add_arc(NULL, &arcs, ks_send_of(msc, neighbours->at[i].from),
                        ks_send_of(msc, neighbours->at[i].to));
    ok = ok && ksync__graph_build(NULL, conflicts, ks_event_count(msc), &arcs);
    KS_FREE(&arcs);
    return ok;
}

/* Receives are vertices without arcs, so their components are skipped. */
static bool number_factors(const ksync_msc *msc, const ks_components *components, ks_cut *cut) {
    if (!KS_FILL(NULL, &cut->factor_of, msc->events.count, 0))
        return false;
    uint32_t current = KSYNC_NONE;
    for (size_t i = 0; i < components->order.count; i++) {
        uint32_t send = components->order.at[i];
        const ks_event *event = &msc->events.at[send];
        if (event->is_receive)
            continue;
        if (components->of.at[send] != current &&
            !KS_PUSH(NULL, &cut->factors, (ks_factor){.is_exchange = true}))
            return false;
        current = components->of.at[send];
        uint32_t factor = (uint32_t)cut->factors.count - 1;
        cut->factor_of.at[send] = factor;
        if (event->partner != KSYNC_NONE)
            cut->factor_of.at[event->partner] = factor;
        if (++cut->factors.at[factor].messages >= cut->degree) {
            cut->degree = cut->factors.at[factor].messages;
            cut->largest = factor;
        }
    }
    return true;
}

static void find_crossings(const ksync_msc *msc, const ks_arcs *neighbours, ks_cut *cut) {
    for (size_t i = neighbours->count; i--;) {
        ks_arc arc = neighbours->at[i];
        uint32_t factor = cut->factor_of.at[arc.from];
        if (msc->events.at[arc.to].is_receive && !msc->events.at[arc.from].is_receive &&
            factor == cut->factor_of.at[arc.to]) {
            cut->factors.at[factor].is_exchange = false;
            cut->crossing = arc;
            cut->degree = 0;
        }
    }
}

bool ksync__cut_chart(const ksync_msc *msc, ks_cut *cut) {
    ks_arcs neighbours = {0};
    ks_components components = {0};
    *cut = (ks_cut){.degree = 1};
    bool ok = ksync__order_processes(NULL, msc, &neighbours) &&
              link_messages(msc, &neighbours, &cut->conflicts) &&
              ksync__graph_components(NULL, &cut->conflicts, &components) &&
              number_factors(msc, &components, cut);
    if (ok)
        find_crossings(msc, &neighbours, cut);
    KS_FREE(&neighbours);
    ksync__components_release(&components);
    return ok;
}

void ksync__cut_release(ks_cut *cut) {
    KS_FREE(&cut->factors);
    KS_FREE(&cut->factor_of);
    ksync__graph_release(&cut->conflicts);
}

bool ksync__group_by_factor(const ks_cut *cut, ks_graph *events) {
    return ksync__graph_group(NULL, events, (uint32_t)cut->factors.count, &cut->factor_of);
}

static void mark_message(ksync_msc *msc, uint32_t event) {
    uint32_t partner = msc->events.at[event].partner;
    msc->events.at[event].marks |= KSYNC_MARK_OFFENDING;
    if (partner != KSYNC_NONE)
        msc->events.at[partner].marks |= KSYNC_MARK_OFFENDING;
}

ksync_status ksync_msc_mark_degree(ksync_msc *msc) {
    KS_REQUIRE(msc);
    ks_cut cut;
    ks_indices cycle = {0};
    bool ok = ksync__cut_chart(msc, &cut);
    if (ok && cut.degree) {
        for (uint32_t i = 0; i < ks_event_count(msc); i++)
            if (cut.factor_of.at[i] == cut.largest)
                mark_message(msc, i);
    } else if (ok) {
        ok = ksync__graph_path(NULL, &cut.conflicts, ks_send_of(msc, cut.crossing.to),
                               cut.crossing.from, &cycle) &&
             KS_PUSH(NULL, &cycle, cut.crossing.to);
        for (size_t i = 0; ok && i < cycle.count; i++)
            mark_message(msc, cycle.at[i]);
    }
    KS_FREE(&cycle);
    ksync__cut_release(&cut);
    return ks_outcome(NULL, ok);
}

ksync_status ksync_msc_degree(const ksync_msc *msc, ksync_verdict *verdict, uint64_t *degree) {
    KS_REQUIRE(msc);
    ks_cut cut;
    bool ok = ksync__cut_chart(msc, &cut);
    if (ok) {
        KS_GIVE(verdict, cut.degree ? KSYNC_VERDICT_FINITE : KSYNC_VERDICT_NOT_SYNCHRONOUS);
        KS_GIVE(degree, cut.degree);
    }
    ksync__cut_release(&cut);
    return ks_outcome(NULL, ok);
}

ksync_status ksync_msc_is_k_synchronous(const ksync_msc *msc, uint64_t k, ksync_bool *synchronous) {
    KS_REQUIRE(k > 0 && synchronous);
    uint64_t degree = 0;
    ksync_status status = ksync_msc_degree(msc, NULL, &degree);
    if (status == KSYNC_OK)
        *synchronous = degree && degree <= k;
    return status;
}

ksync_status ksync_is_prime(const ksync_exchange *word, ksync_bool *prime) {
    KS_REQUIRE(word && prime);
    ksync_msc *msc = NULL;
    ks_cut cut = {0};
    bool ok = ksync_msc_from_exchange(word, &msc) == KSYNC_OK && ksync__cut_chart(msc, &cut);
    if (ok)
        *prime = cut.factors.count == 1;
    ksync__cut_release(&cut);
    ksync_msc_free(msc);
    return ks_outcome(NULL, ok);
}
