#include "query/model/claims.h"

#include "actors/naming.h"
#include "query/model/steps.h"

static const char *property_name(const ks_trace_teller *n) {
    return ks_name(&n->behaviour->model->property_names, n->claim.property);
}

static void name_party(ks_trace_teller *n) {
    ksync__text_format(&n->text, n->chart->story.is_of_monitor ? "the monitor '%s'" : "%s",
                       ks_actor_name(n, n->claim.party));
}

static void name_last_state(ks_trace_teller *n) {
    ksync__text_add(&n->text, " in state ");
    if (n->chart->story.is_of_monitor)
        ksync__name_state(n->behaviour, ks_end_of(n, n->claim.party).state, &n->text);
    else
        ksync__text_add(&n->text,
                        ks_name(&n->chart->story.texts, n->roles.at[n->claim.party].name));
}

static void word_step(ks_trace_teller *n, ks_told_step step) {
    const ks_story *story = &n->chart->story;
    ksync__text_format(&n->text, "%s ", ks_actor_name(n, step.process));
    if (step.action != KSYNC_NONE)
        ksync__text_add(&n->text, ks_told(story, step.action));
    else
        ksync__text_format(&n->text,
                           ks_is_outgoing(step) ? "sends %s to %s" : "receives %s from %s",
                           ks_name(&story->texts, step.message), ks_actor_name(n, step.peer));
}

static bool is_among(const ks_told_step *steps, uint32_t count, ks_told_step step) {
    for (uint32_t i = 0; i < count; i++)
        if (steps[i].process == step.process && steps[i].kind == step.kind &&
            steps[i].action == step.action && steps[i].message == step.message &&
            steps[i].peer == step.peer)
            return true;
    return false;
}

/* The receives tell of the sends too. */
static void word_loop(ks_trace_teller *n) {
    const ks_story *story = &n->chart->story;
    ks_told_step listed[KS_MOST_TOLD];
    uint32_t count = 0;
    KS_EACH (i, story->loop) {
        ks_told_step step = story->steps.at[i];
        if (step.kind == KSYNC_STEP_SEND || is_among(listed, count, step))
            continue;
        ksync__text_add(&n->text, count ? ", " : "; instead, this keeps happening: ");
        if (count == KS_MOST_TOLD) {
            ksync__text_add(&n->text, "and more");
            return;
        }
        word_step(n, listed[count++] = step);
    }
}

/* Losses, duplicates, crashes and mishaps may still happen, but are no way out. */
static void word_grounds(ks_trace_teller *n) {
    static const char *const grounds[] = {
        [KS_AT_ONCE] = "",
        [KS_BY_HALT] = "; nothing more is sure to happen",
        [KS_BY_NO_WAY] = "",
        [KS_BY_FAIR_LOOP] = "; there may be a way out, but weak fairness does not force it",
        [KS_BY_CLOSURE] = "; nothing that can still be sent would help"};
    ksync__text_add(&n->text, grounds[n->claim.grounds]);
    word_loop(n);
}

/* The last step in which a handler runs. */
static ks_told_step *failing_step(const ks_trace_teller *n) {
    for (size_t i = n->trace->steps.count; i--;)
        if (n->trace->steps.at[i].effect != KSYNC_NONE)
            return &n->chart->story.steps.at[i];
    return NULL;
}

/* A step can announce several events, so this looks up the call that had the failure. */
static void name_fatal_event(ks_trace_teller *n) {
    const ks_behaviour *b = n->behaviour;
    for (uint32_t i = 0; i < b->responses.count; i++) {
        ks_span effects = b->responses.at[i].effects;
        if (n->claim.effect < effects.first || n->claim.effect >= effects.end)
            continue;
        uint64_t call = ks_table_key(&b->stimuli, i)[1];
        ksync__text_format(&n->text, " when %s announces ", ks_actor_name(n, ks_high(call)));
        ksync__name_event(b, ks_high(call), ks_low(call), &n->text);
    }
}

static void word_failure(ks_trace_teller *n) {
    const ks_behaviour *b = n->behaviour;
    ks_told_step *step = failing_step(n);
    name_party(n);
    ksync__text_add(&n->text, " fails");
    if (n->chart->story.is_of_monitor)
        name_fatal_event(n);
    else
        name_last_state(n);
    if (step && !n->chart->story.is_of_monitor && step->message != KSYNC_NONE)
        ksync__text_format(&n->text, " on %s from %s",
                           ks_name(&n->chart->story.texts, step->message),
                           ks_actor_name(n, step->peer));
    const char *cause = ks_name(&b->remarks, b->effects.at[n->claim.effect].failure);
    ksync__text_format(&n->text, "%s%s", *cause ? ": " : "", cause);
    if (step)
        step->fails = true;
    if (step && step->event != KSYNC_NONE)
        n->chart->events.at[step->event].marks = KSYNC_MARK_OFFENDING;
}

static const char *remark_on_culprit(const ks_trace_teller *n) {
    const ks_story *story = &n->chart->story;
    return story->is_of_monitor ? ""
                                : ks_name(&story->texts, story->endings.at[n->claim.party].remark);
}

/* In a loop it may pass through several states, and wait for something else in each. */
static void word_starvation(ks_trace_teller *n) {
    const char *remark = remark_on_culprit(n);
    name_party(n);
    ksync__text_add(&n->text,
                    n->claim.grounds == KS_BY_FAIR_LOOP ? " can wait for ever" : " waits for ever");
    ksync__text_add(&n->text, ": it is");
    name_last_state(n);
    if (*remark && strcmp(remark, "waits") != 0)
        ksync__text_format(&n->text, " and %s", remark);
    word_grounds(n);
}

static void word_unread(ks_trace_teller *n) {
    const ks_trace *trace = n->trace;
    const char *remark = remark_on_culprit(n);
    ksync__name_letter(n, n->claim.letter);
    ksync__text_format(&n->text, " is never received: %s is", ks_actor_name(n, n->claim.party));
    name_last_state(n);
    ksync__text_format(&n->text, "%s%s", *remark ? " and " : "", remark);
    if (ks_end_of(n, n->claim.party).mode != KS_STOPPED)
        word_grounds(n);
    for (size_t i = 0; i < trace->waiting.count; i++)
        if (trace->steps.at[trace->waiting.at[i]].letter == n->claim.letter)
            n->chart->events.at[n->chart->story.steps.at[trace->waiting.at[i]].event].marks |=
                KSYNC_MARK_OFFENDING;
}

void ksync__word_fault(ks_trace_teller *n) {
    switch (n->claim.kind) {
    case KSYNC_FAULT_BAD_STATE:
        if (n->claim.property == KSYNC_NONE)
            word_failure(n);
        else
            ksync__text_format(&n->text, "'%s' must always hold, but does not", property_name(n));
        break;
    case KSYNC_FAULT_UNREAD_MESSAGE:
        word_unread(n);
        break;
    case KSYNC_FAULT_NOT_EVENTUALLY:
        ksync__text_format(&n->text, "'%s' %s to hold for good", property_name(n),
                           n->claim.grounds == KS_BY_FAIR_LOOP ? "need never come" : "never comes");
        word_grounds(n);
        break;
    case KSYNC_FAULT_NEVER_REACHED:
        ksync__text_format(&n->text, "'%s' must sometimes hold, but no execution gets there",
                           property_name(n));
        break;
    default:
        word_starvation(n);
    }
}
