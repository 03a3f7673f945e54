/* The public handle for a buffer state. */
#include <stdlib.h>

#include "automata/buffers.h"
#include "chart/order.h"
#include "support/utf8.h"

ksync_status ksync_buffer_state_new(ksync_buffer_state **state) {
    KS_REQUIRE(state);
    *state = calloc(1, sizeof **state);
    return ks_outcome(NULL, *state);
}

void ksync_buffer_state_free(ksync_buffer_state *state) {
    if (state)
        ksync__intern_release(&state->processes);
    free(state);
}

static ksync_status deliver(ksync_buffer_state **state, bool ok) {
    if (!ok) {
        ksync_buffer_state_free(*state);
        *state = NULL;
    }
    return ks_outcome(NULL, ok);
}

/* Passes on, from earlier events to later, the mailboxes whose unmatched sends precede each. */
static void collect_late_sends(const ksync_msc *msc, const ks_graph *order,
                               const ks_components *sorted, uint64_t *up_to, ks_buffer *buffers) {
    const ks_event *events = msc->events.at;
    for (size_t i = 0; i < sorted->order.count; i++) {
        uint32_t event = sorted->order.at[i];
        uint64_t *mailboxes = &up_to[sorted->of.at[event]];
        if (events[event].partner == KSYNC_NONE)
            *mailboxes |= ks_bit(events[event].label.receiver);
        KS_EACH (arc, ks_arcs_of(order, event))
            *mailboxes |= up_to[sorted->of.at[order->to.at[arc]]];
    }
    for (uint32_t event = 0; event < ks_event_count(msc); event++) {
        KS_EACH_BIT (p, events[event].is_receive ? 0 : up_to[sorted->of.at[event]]) {
            buffers[p].side[KSYNC_ACTION_SEND] |= ks_bit(events[event].label.sender);
            if (events[event].partner != KSYNC_NONE)
                buffers[p].side[KSYNC_ACTION_RECEIVE] |= ks_bit(events[event].label.receiver);
        }
    }
}

ksync_status ksync_buffer_state_of_msc(const ksync_msc *msc, ksync_buffer_state **state) {
    KS_GIVE(state, NULL);
    KS_REQUIRE(msc && state);
    if (ks_line_count(msc) > KS_MASK_BITS)
        return KSYNC_ERROR_TOO_LARGE;
    ks_graph order = {0};
    ks_components sorted = {0};
    ks_words up_to = {0};
    bool ok = ksync_buffer_state_new(state) == KSYNC_OK &&
              ksync__intern_add_all(NULL, &(*state)->processes, &msc->names.processes) &&
              ksync__order_mailboxes(NULL, msc, KSYNC_NONE, &order) &&
              ksync__graph_components(NULL, &order, &sorted) &&
              KS_FILL(NULL, &up_to, sorted.count, 0);
    if (ok)
        collect_late_sends(msc, &order, &sorted, up_to.at, (*state)->buffers);
    ksync__graph_release(&order);
    ksync__components_release(&sorted);
    KS_FREE(&up_to);
    return deliver(state, ok);
}

ksync_status ksync_buffer_state_after(const ksync_buffer_state *state, const ksync_exchange *word,
                                      ksync_buffer_state **next) {
    KS_GIVE(next, NULL);
    KS_REQUIRE(state && word && next);
    ks_roster roster = {0};
    if (!ksync__roster_add(&roster, &state->processes) ||
        !ksync__roster_add(&roster, &word->names.processes))
        return KSYNC_ERROR_TOO_LARGE;
    bool ok = ksync_buffer_state_new(next) == KSYNC_OK;
    for (uint32_t p = 0; ok && p < roster.count; p++)
        ok = ksync__intern_add(NULL, &(*next)->processes, ks_slice_of(roster.names[p])) !=
             KSYNC_NONE;
    if (ok) {
        ks_buffer start[KS_MASK_BITS];
        ksync__buffers_load(&roster, state, start);
        ksync__buffers_load(&roster, state, (*next)->buffers);
        for (size_t i = 0; i < word->letters.count; i++)
            ksync__buffers_step(roster.count, start, (*next)->buffers,
                                ksync__roster_letter(&roster, word, i));
    }
    return deliver(next, ok);
}

static ksync_status number_process(ksync_buffer_state *state, const char *name, uint32_t *number) {
    if (ks_intern_count(&state->processes) == KS_MASK_BITS &&
        ksync__intern_find(&state->processes, ks_slice_of(name)) == KSYNC_NONE)
        return KSYNC_ERROR_TOO_LARGE;
    *number = ksync__intern_add(NULL, &state->processes, ks_slice_of(name));
    return ks_outcome(NULL, *number != KSYNC_NONE);
}

ksync_status ksync_buffer_state_add(ksync_buffer_state *state, ksync_action side,
                                    const char *mailbox, const char *process) {
    KS_REQUIRE(state && ks_is_side(side) && ksync__is_name(mailbox) && ksync__is_name(process));
    uint32_t owner = 0;
    uint32_t member = 0;
    ksync_status status = number_process(state, mailbox, &owner);
    if (status == KSYNC_OK)
        status = number_process(state, process, &member);
    if (status == KSYNC_OK)
        state->buffers[owner].side[side] |= ks_bit(member);
    return status;
}

ksync_status ksync_buffer_state_contains(const ksync_buffer_state *state, ksync_action side,
                                         const char *mailbox, const char *process,
                                         ksync_bool *contains) {
    KS_REQUIRE(state && ks_is_side(side) && mailbox && process && contains);
    uint32_t owner = ksync__intern_find(&state->processes, ks_slice_of(mailbox));
    uint32_t member = ksync__intern_find(&state->processes, ks_slice_of(process));
    *contains = owner != KSYNC_NONE && member != KSYNC_NONE &&
                ks_has(state->buffers[owner].side[side], member);
    return KSYNC_OK;
}

ksync_status ksync_buffer_state_is_good(const ksync_buffer_state *state, ksync_bool *good) {
    KS_REQUIRE(state && good);
    *good = ksync__buffers_good(KS_MASK_BITS, state->buffers);
    return KSYNC_OK;
}

ksync_status ksync_buffer_state_to_text(const ksync_buffer_state *state, char **text) {
    KS_GIVE(text, NULL);
    KS_REQUIRE(state && text);
    ks_roster roster = {0};
    ks_buffer sorted[KS_MASK_BITS];
    ks_text out = {0};
    (void)ksync__roster_add(&roster, &state->processes);
    ksync__buffers_load(&roster, state, sorted);
    ksync__buffers_write(&roster, sorted, &out);
    return ksync__text_finish(&out, text);
}
