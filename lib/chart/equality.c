/* Two charts are equal when their lines are, whatever the order in which they list the events. */
#include "chart/msc.h"
#include "support/error.h"

/* Pairs each event of `first` with the one at the same place on the same line of `second`. */
static bool lines_agree(const ksync_msc *first, const ksync_msc *second, const ks_graph *lines,
                        uint32_t *used, uint32_t *twin) {
    for (uint32_t i = 0; i < ks_event_count(first); i++) {
        ks_event event = first->events.at[i];
        if (!ksync__label_find(&second->names.processes, &second->names.messages,
                               ks_spell(&first->names, event.label), &event.label))
            return false;
        uint32_t line = ks_event_process(&event);
        uint32_t place = lines->first.at[line] + used[line]++;
        if (place == lines->first.at[line + 1])
            return false;
        twin[i] = lines->to.at[place];
        const ks_event *other = &second->events.at[twin[i]];
        if (other->is_receive != event.is_receive || !ks_label_equal(other->label, event.label) ||
            (event.is_receive && other->partner != twin[event.partner]))
            return false;
    }
    return true;
}

ksync_status ksync_msc_equal(const ksync_msc *first, const ksync_msc *second, ksync_bool *equal) {
    KS_REQUIRE(first && second && equal);
    ks_graph lines = {0};
    ks_indices used = {0};
    ks_indices twin = {0};
    bool ok = ksync__group_by_line(second, &lines) && KS_FILL(NULL, &used, lines.size, 0) &&
              KS_FILL(NULL, &twin, first->events.count, 0);
    if (ok)
        *equal = first->events.count == second->events.count &&
                 lines_agree(first, second, &lines, used.at, twin.at);
    ksync__graph_release(&lines);
    KS_FREE_INDICES(&used, &twin);
    return ks_outcome(NULL, ok);
}
