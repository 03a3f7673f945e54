#include "query/capacity/peaks.h"

#include "query/capacity/attempt.h"

enum {
    EFFORT = 2000000, /* about 20 ms */
    EFFORT_PER_MOVE = 2000,
    MOST_EFFORT = 100000000,
    MOST_GROWTHS_SHOWN = 8
};

typedef struct {
    ks_query *query;
    ks_schedule schedule;
    const uint32_t *places;
    ks_indices queues; /* of the group at hand */
    uint32_t shown;
} measurer;

static bool add_trial(measurer *m, uint32_t group) {
    ks_query *query = m->query;
    ks_trial *trial =
        ksync__queues_of_group(query, group, &m->queues)
            ? ksync__add_trial(&m->schedule, (ks_question){KS_ASK_PEAKS, .group = group,
                                                           .count = (uint32_t)m->queues.count})
            : NULL;
    for (uint32_t i = 0; trial && i < m->queues.count; i++)
        ksync__bound_peak(&trial->answer, i,
                          (ks_peak){0, query->wiring.queues.at[m->queues.at[i]].most_sent});
    return trial != NULL;
}

static bool show_growth(measurer *m, const ks_trial *trial, uint32_t goal, uint32_t *witness) {
    ks_subject subject = {KS_GROWTH, KSYNC_NONE, .queue = m->queues.at[goal]};
    if (!ksync__show(m->query, &trial->question, ks_path_to(&trial->answer, goal), subject))
        return false;
    *witness = ks_last_witness(m->query->result);
    return true;
}

static bool report_group(measurer *m, const ks_trial *trial) {
    ks_query *query = m->query;
    bool ok = ksync__queues_of_group(query, trial->question.group, &m->queues);
    for (uint32_t goal = 0; ok && goal < m->queues.count; goal++) {
        uint32_t place = m->places[m->queues.at[goal]];
        if (place == KSYNC_NONE || ks_is_unsettled(&trial->answer, goal))
            continue;
        ks_queue_size *size = &query->result->sizes.at[place];
        size->peak = ks_is_found(&trial->answer, goal) ? KSYNC_UNBOUNDED
                                                       : trial->answer.peaks.at[goal].least;
        if (size->peak == KSYNC_UNBOUNDED && m->shown++ < MOST_GROWTHS_SHOWN)
            ok = show_growth(m, trial, goal, &size->growth);
    }
    return ok;
}

static uint32_t overall(const ksync_result *result) {
    uint32_t peak = 0;
    for (size_t i = 0; i < result->sizes.count && peak != KSYNC_UNBOUNDED; i++) {
        uint32_t own = result->sizes.at[i].peak;
        peak = own == KSYNC_UNBOUNDED || own > peak ? own : peak;
    }
    return peak;
}

bool ksync__find_peaks(ks_query *query, const uint32_t *places) {
    uint64_t effort = EFFORT + (uint64_t)EFFORT_PER_MOVE * query->wiring.moves.count;
    measurer m = {query, ks_schedule_for(query, false, NULL, NULL), places};
    m.schedule.has_found = true;
    m.schedule.effort_after_finding = effort < MOST_EFFORT ? effort : MOST_EFFORT;
    bool ok = true;
    for (uint32_t group = 0; ok && group < query->groups.members.size; group++)
        ok = add_trial(&m, group);
    ok = ok && ksync__run_schedule(&m.schedule);
    for (size_t i = 0; ok && i < m.schedule.trials.count; i++)
        ok = report_group(&m, &m.schedule.trials.at[i]);
    query->result->peak = overall(query->result);
    ksync__schedule_release(&m.schedule);
    KS_FREE(&m.queues);
    return ok;
}
