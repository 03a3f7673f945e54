/* The public handle for a factorisation. It keeps its own copy of the chart, sorted by factor. */
#include <stdlib.h>

#include "chart/degree.h"
#include "support/error.h"

struct ksync_factors {
    ks_cut cut;
    ks_graph events; /* from each factor to its events */
    ksync_msc sorted;
};

static bool factorize(const ksync_msc *msc, ksync_factors *factors) {
    bool ok = ksync__cut_chart(msc, &factors->cut);
    ksync__graph_release(&factors->cut.conflicts);
    return ok && ksync__group_by_factor(&factors->cut, &factors->events) &&
           ksync__msc_append(&factors->sorted, msc) &&
           ksync__msc_select(&factors->sorted, &factors->events.to);
}

ksync_status ksync_msc_factorize(const ksync_msc *msc, ksync_factors **factors) {
    KS_GIVE(factors, NULL);
    KS_REQUIRE(msc && factors);
    ksync_factors *made = calloc(1, sizeof *made);
    if (!made || !factorize(msc, made)) {
        ksync_factors_free(made);
        return KSYNC_ERROR_NO_MEMORY;
    }
    *factors = made;
    return KSYNC_OK;
}

void ksync_factors_free(ksync_factors *factors) {
    if (!factors)
        return;
    ksync__cut_release(&factors->cut);
    ksync__graph_release(&factors->events);
    ksync__msc_release(&factors->sorted);
    free(factors);
}

ksync_status ksync_factors_count(const ksync_factors *factors, uint32_t *count) {
    KS_REQUIRE(factors && count);
    *count = factors->events.size;
    return KSYNC_OK;
}

ksync_status ksync_factors_factor(const ksync_factors *factors, uint32_t factor, uint32_t *messages,
                                  ksync_bool *is_exchange) {
    KS_REQUIRE(factors && factor < factors->events.size);
    KS_GIVE(messages, factors->cut.factors.at[factor].messages);
    KS_GIVE(is_exchange, factors->cut.factors.at[factor].is_exchange);
    return KSYNC_OK;
}

ksync_status ksync_factors_of_event(const ksync_factors *factors, uint32_t event,
                                    uint32_t *factor) {
    KS_REQUIRE(factors && event < factors->cut.factor_of.count && factor);
    *factor = factors->cut.factor_of.at[event];
    return KSYNC_OK;
}

ksync_status ksync_factors_msc(const ksync_factors *factors, uint32_t factor, ksync_msc **msc) {
    KS_GIVE(msc, NULL);
    KS_REQUIRE(factors && factor < factors->events.size && msc);
    uint32_t first = factors->events.first.at[factor];
    bool ok = ksync_msc_new(msc) == KSYNC_OK;
    for (uint32_t i = first; ok && i < factors->events.first.at[factor + 1]; i++) {
        const ks_event *event = &factors->sorted.events.at[i];
        ok = event->is_receive
                 ? ksync__msc_receive(*msc, event->partner - first)
                 : ksync__msc_send(*msc, ks_spell(&factors->sorted.names, event->label),
                                   event->marks);
    }
    return ksync__msc_deliver(msc, ks_outcome(NULL, ok));
}
