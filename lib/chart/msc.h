#ifndef KS_MSC_H
#define KS_MSC_H

#include "chart/label.h"
#include "chart/story.h"
#include "support/graph.h"

enum {
    KS_MAX_EVENTS = 1 << 29
};

typedef struct {
    ks_label label;
    uint32_t partner; /* KSYNC_NONE for an unmatched send */
    bool is_receive;
    uint8_t marks;
    uint32_t channel; /* plus one, so 0 for none */
} ks_event;

struct ksync_msc {
    ks_vocabulary names;
    KS_VECTOR(ks_event) events;
    ks_story story;
};

static inline uint32_t ks_event_count(const ksync_msc *msc) {
    return (uint32_t)msc->events.count;
}
static inline uint32_t ks_line_count(const ksync_msc *msc) {
    return ks_intern_count(&msc->names.processes);
}
static inline const char *ks_line_name(const ksync_msc *msc, uint32_t process) {
    return ks_name(&msc->names.processes, process);
}
static inline uint32_t ks_event_process(const ks_event *event) {
    return event->is_receive ? event->label.receiver : event->label.sender;
}

/* The send that stands for an event's message. */
static inline uint32_t ks_send_of(const ksync_msc *msc, uint32_t event) {
    return msc->events.at[event].is_receive ? msc->events.at[event].partner : event;
}

bool ksync__msc_send(ksync_msc *msc, ks_spelling spelling, uint8_t marks);

/* The receive gets the marks of its send. */
bool ksync__msc_receive(ksync_msc *msc, uint32_t send);

bool ksync__msc_append(ksync_msc *msc, const ksync_msc *source);

/* Keeps only the listed events, in that order. The send of each receive must come before it. */
bool ksync__msc_select(ksync_msc *msc, const ks_indices *events);

/* Makes a graph from each process to its events. */
bool ksync__group_by_line(const ksync_msc *msc, ks_graph *lines);

void ksync__msc_release(ksync_msc *msc);

/* Ends a call that fills `*msc`: frees it unless `status` is KSYNC_OK, and returns `status`. */
ksync_status ksync__msc_deliver(ksync_msc **msc, ksync_status status);

#endif
