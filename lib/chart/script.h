/* From the path of an engine to a chart. */
#ifndef KS_CHART_SCRIPT_H
#define KS_CHART_SCRIPT_H

#include "chart/msc.h"
#include "semantics/replay.h"

typedef struct {
    ks_event event; /* without a partner */
    uint32_t queue; /* of the wiring */
    uint8_t kind;
} ks_scripted;

/* Paths by name, so that they outlive the system. They are all of exchanges, or all of moves. */
typedef struct {
    ks_vocabulary names;
    KS_VECTOR(ks_scripted) steps; /* without silent moves */
} ks_script;

bool ksync__script_add(ks_script *script, const ks_wiring *wiring, const ks_path *path);

/* Counts the messages that have all of `marks`. */
uint64_t ksync__script_count(const ks_script *script, uint8_t marks);

/*
 * Fills an empty chart, in an order that the queues allow, with the repeatable steps taken
 * `repeats` times. Moves keep their order.
 */
bool ksync__script_chart(const ks_script *script, uint64_t repeats, ksync_msc *msc);

void ksync__script_release(ks_script *script);

/* Drops the events that the marked ones do not depend on. */
bool ksync__shorten(ksync_msc *msc);

#endif
