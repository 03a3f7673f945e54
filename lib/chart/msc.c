/* Making charts and reading them back. */
#include "chart/msc.h"

#include <stdlib.h>

#include "chart/exchange.h"
#include "support/error.h"

bool ksync__msc_send(ksync_msc *msc, ks_spelling spelling, uint8_t marks) {
    ks_event send = {.partner = KSYNC_NONE, .marks = marks};
    return ksync__vocabulary_add(&msc->names, spelling, &send.label) &&
           KS_PUSH(NULL, &msc->events, send);
}

bool ksync__msc_receive(ksync_msc *msc, uint32_t send) {
    ks_event receive = msc->events.at[send];
    receive.is_receive = true;
    receive.partner = send;
    if (!KS_PUSH(NULL, &msc->events, receive))
        return false;
    msc->events.at[send].partner = ks_event_count(msc) - 1;
    return true;
}

bool ksync__msc_append(ksync_msc *msc, const ksync_msc *source) {
    uint32_t offset = ks_event_count(msc);
    if (!ksync__vocabulary_add_all(&msc->names, &source->names))
        return false;
    for (uint32_t i = 0; i < ks_event_count(source); i++) {
        ks_event event = source->events.at[i];
        if (event.partner != KSYNC_NONE)
            event.partner += offset;
        if (!ksync__vocabulary_add(&msc->names, ks_spell(&source->names, event.label),
                                   &event.label) ||
            !KS_PUSH(NULL, &msc->events, event))
            return false;
    }
    return true;
}

bool ksync__msc_select(ksync_msc *msc, const ks_indices *events) {
    ks_indices position = {0};
    ksync_msc selected = {0};
    bool ok = KS_FILL(NULL, &position, msc->events.count, KS_NONE_BYTE) &&
              KS_FILL(NULL, &selected.events, events->count, 0);
    if (ok) {
        for (uint32_t i = 0; i < events->count; i++)
            position.at[events->at[i]] = i;
        for (uint32_t i = 0; i < events->count; i++) {
            ks_event event = msc->events.at[events->at[i]];
            if (event.partner != KSYNC_NONE)
                event.partner = position.at[event.partner];
            selected.events.at[i] = event;
        }
        KS_FREE(&msc->events);
        msc->events = selected.events;
    }
    KS_FREE(&position);
    return ok;
}

bool ksync__group_by_line(const ksync_msc *msc, ks_graph *lines) {
    ks_arcs arcs = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < ks_event_count(msc); i++)
        ok = ks_add_arc(NULL, &arcs, ks_event_process(&msc->events.at[i]), i);
    ok = ok && ksync__graph_build(NULL, lines, ks_line_count(msc), &arcs);
    KS_FREE(&arcs);
    return ok;
}

void ksync__msc_release(ksync_msc *msc) {
    ksync__vocabulary_release(&msc->names);
    KS_FREE(&msc->events);
    ksync__story_release(&msc->story);
}

ksync_status ksync__msc_deliver(ksync_msc **msc, ksync_status status) {
    if (status != KSYNC_OK) {
        ksync_msc_free(*msc);
        *msc = NULL;
    }
    return status;
}

ksync_status ksync_msc_new(ksync_msc **msc) {
    KS_REQUIRE(msc);
    *msc = calloc(1, sizeof **msc);
    return ks_outcome(NULL, *msc);
}

void ksync_msc_free(ksync_msc *msc) {
    if (msc)
        ksync__msc_release(msc);
    free(msc);
}

ksync_status ksync_msc_from_exchange(const ksync_exchange *word, ksync_msc **msc) {
    KS_GIVE(msc, NULL);
    KS_REQUIRE(word && msc);
    bool ok = ksync_msc_new(msc) == KSYNC_OK;
    for (uint32_t i = 0; ok && i < word->letters.count; i++)
        ok = ksync__msc_send(*msc, ks_spell(&word->names, word->letters.at[i].label), 0);
    for (uint32_t i = 0; ok && i < word->letters.count; i++)
        ok = !word->letters.at[i].matched || ksync__msc_receive(*msc, i);
    return ksync__msc_deliver(msc, ks_outcome(NULL, ok));
}

ksync_status ksync_msc_concatenate(const ksync_msc *first, const ksync_msc *second,
                                   ksync_msc **msc) {
    KS_GIVE(msc, NULL);
    KS_REQUIRE(first && second && msc);
    if (first->events.count + second->events.count > KS_MAX_EVENTS)
        return KSYNC_ERROR_TOO_LARGE;
    bool ok = ksync_msc_new(msc) == KSYNC_OK && ksync__msc_append(*msc, first) &&
              ksync__msc_append(*msc, second);
    return ksync__msc_deliver(msc, ks_outcome(NULL, ok));
}

ksync_status ksync_msc_copy(const ksync_msc *msc, ksync_msc **copy) {
    static const ksync_msc empty;
    ksync_status status = ksync_msc_concatenate(msc, &empty, copy);
    return status != KSYNC_OK
               ? status
               : ksync__msc_deliver(
                     copy, ks_outcome(NULL, ksync__story_copy(&(*copy)->story, &msc->story)));
}

/* A story would no longer fit. */
static ksync_status give_last_event(ksync_msc *msc, bool added, uint32_t *event) {
    if (!added)
        return KSYNC_ERROR_NO_MEMORY;
    ksync__story_release(&msc->story);
    KS_GIVE(event, ks_event_count(msc) - 1);
    return KSYNC_OK;
}

ksync_status ksync_msc_add_send(ksync_msc *msc, const char *sender, const char *receiver,
                                const char *message, uint32_t *event) {
    ks_spelling spelling;
    KS_REQUIRE(msc && ksync__spelling_of(sender, receiver, message, &spelling));
    if (msc->events.count >= KS_MAX_EVENTS)
        return KSYNC_ERROR_TOO_LARGE;
    return give_last_event(msc, ksync__msc_send(msc, spelling, 0), event);
}

ksync_status ksync_msc_add_receive(ksync_msc *msc, uint32_t send, uint32_t *event) {
    KS_REQUIRE(msc && send < msc->events.count && msc->events.at[send].partner == KSYNC_NONE);
    if (msc->events.count >= KS_MAX_EVENTS)
        return KSYNC_ERROR_TOO_LARGE;
    return give_last_event(msc, ksync__msc_receive(msc, send), event);
}

ksync_status ksync_msc_event_count(const ksync_msc *msc, uint32_t *count) {
    KS_REQUIRE(msc && count);
    *count = ks_event_count(msc);
    return KSYNC_OK;
}

ksync_status ksync_msc_event(const ksync_msc *msc, uint32_t event, ksync_action *action,
                             const char **sender, const char **receiver, const char **message) {
    KS_REQUIRE(msc && event < msc->events.count);
    KS_GIVE(action, msc->events.at[event].is_receive ? KSYNC_ACTION_RECEIVE : KSYNC_ACTION_SEND);
    ksync__spelling_give(ks_spell(&msc->names, msc->events.at[event].label), sender, receiver,
                         message);
    return KSYNC_OK;
}

ksync_status ksync_msc_partner(const ksync_msc *msc, uint32_t event, uint32_t *partner) {
    KS_REQUIRE(msc && event < msc->events.count && partner);
    *partner = msc->events.at[event].partner;
    return KSYNC_OK;
}

ksync_status ksync_msc_marks(const ksync_msc *msc, uint32_t event, uint32_t *marks) {
    KS_REQUIRE(msc && event < msc->events.count && marks);
    *marks = msc->events.at[event].marks;
    return KSYNC_OK;
}

ksync_status ksync_msc_set_marks(ksync_msc *msc, uint32_t event, uint32_t marks) {
    KS_REQUIRE(msc && event < msc->events.count &&
               marks <= (KSYNC_MARK_OFFENDING | KSYNC_MARK_REPEATABLE));
    msc->events.at[event].marks = (uint8_t)marks;
    return KSYNC_OK;
}
