#include "engines/queues/findings.h"

#include "engines/queues/growth.h"
#include "engines/reporting.h"

void ksync__report_sighting(ks_queue_search *s, ks_arc sighting, ks_arc *path) {
    ks_answer *answer = s->task->answer;
    ks_path moves = {0};
    if (s->known.sighted.at[sighting.to])
        return;
    s->known.sighted.at[sighting.to] = true;
    if (answer->kind == KS_ASK_ESCAPE)
        *path = (ks_arc){sighting.from, ksync__keep_path(s->task->budget, answer, &moves)};
    if (!ksync__is_exact(&s->known.rules, sighting.to) ||
        (path->from != sighting.from &&
         (!ksync__is_news(answer, sighting.to, ksync__depth_of(&s->search, sighting.from)) ||
          !ksync__trace_path(&s->search, sighting.from, &moves))))
        return;
    if (path->from != sighting.from)
        *path = (ks_arc){sighting.from, ksync__report_path(s->task, &moves)};
    ksync__find_goal(answer, sighting.to, path->to);
}

/* The path to a note's node, and its move. */
static uint32_t report_move(const ks_queue_search *s, ks_note note, uint8_t marks) {
    ks_path path = {0};
    if (!ksync__trace_path(&s->search, note.node, &path))
        return KSYNC_NONE;
    path.at[path.count++] = (ks_step){note.value, .marks = marks};
    return ksync__report_path(s->task, &path);
}

static void report_length(ks_queue_search *s, uint32_t node, uint32_t queue) {
    ks_configuration *c = &ks_own_worker(s)->stepper.here;
    ksync__unpack_node(c, ks_node_bytes(&s->search, node));
    s->task->effort += c->states.count;
    uint32_t length = c->contents.at[queue].length;
    if (length <= s->known.peaks.at[queue])
        return;
    s->known.peaks.at[queue] = length;
    ksync__bound_peak(s->task->answer, queue, (ks_peak){length, KSYNC_UNBOUNDED});
    ks_path path = {0};
    if (ks_is_worth_pumping(length) && ks_is_open(s->task->answer, queue) &&
        ksync__trace_path(&s->search, node, &path))
        ksync__look_for_growth(s->task, &path, queue);
}

bool ksync__read_notes(ks_queue_search *s) {
    ks_budget *budget = s->task->budget;
    ks_answer *answer = s->task->answer;
    ks_arc path = {KSYNC_NONE};
    for (const ks_note *note = s->search.notes.at;
         note < KS_END(&s->search.notes) && ks_status_of(budget) == KSYNC_OK; note++) {
        switch (note->kind) {
        case KS_MEETS_GOAL:
            ksync__report_sighting(s, (ks_arc){note->node, note->value}, &path);
            break;
        case KS_HAS_LONGER_QUEUE:
            report_length(s, note->node, note->value);
            break;
        case KS_IS_HELD_BACK:
            if (!s->held_back.count || KS_END(&s->held_back)[-1] != note->node)
                (void)KS_PUSH(budget, &s->held_back, note->node);
            break;
        case KS_HAS_SEND:
            if (answer->prime_path == KSYNC_NONE)
                answer->prime_path = report_move(s, *note, KSYNC_MARK_OFFENDING);
            s->known.wants_send = false;
            break;
        case KS_CLOSES_RS_CYCLE:
            if (!ks_is_found(answer, KS_RS_CYCLE))
                ksync__find_goal(answer, KS_RS_CYCLE, report_move(s, *note, 0));
            break;
        default:
            (void)KS_PUSH(budget, &s->closing, (ks_arrival){note->node, note->value});
        }
    }
    s->search.notes.count = 0;
    return ks_status_of(budget) == KSYNC_OK;
}
