#include "query/model/steps.h"

#include "actors/naming.h"
#include "witness/fields.h"

static uint32_t keep(ks_trace_teller *n, ks_slice bytes) {
    ksync__text_add_slice(&n->text, bytes);
    return ks_take_text(n);
}

void ksync__name_letter(ks_trace_teller *n, uint32_t letter) {
    ks_posted_letter named = *ks_letter_at(n->behaviour, letter);
    ksync__name_message(n->behaviour, named.receiver, named.message, &n->text);
    ksync__text_format(&n->text, " from %s", ks_actor_name(n, named.sender));
}

static uint32_t tell_state(ks_trace_teller *n, uint32_t state) {
    ksync__name_state(n->behaviour, state, &n->text);
    return ks_take_text(n);
}

static void tell_change(ks_trace_teller *n, uint32_t state, ks_told_step *told) {
    const ks_story *story = &n->chart->story;
    ks_role *role = &n->roles.at[told->process];
    uint32_t before = role->name;
    if (state != KSYNC_NONE && state != role->state) {
        role->state = state;
        role->name = tell_state(n, state);
    }
    told->state = role->name;
    told->state_bytes = keep(n, ks_state_bytes(n->behaviour, role->state));
    bool is_listed = !n->text.failed && (before == role->name ||
                                         ksync__list_changes(ks_told(story, before),
                                                             ks_told(story, role->name), &n->text));
    told->changes = is_listed ? ks_take_text(n) : KSYNC_NONE;
}

static void tell_message(ks_trace_teller *n, ks_posted_letter letter, ks_told_step *told) {
    told->peer = ks_is_outgoing(*told) ? letter.receiver : letter.sender;
    ksync__name_message(n->behaviour, letter.receiver, letter.message, &n->text);
    told->message = ks_take_text(n);
    if (letter.message != KSYNC_NONE)
        told->message_bytes = keep(n, ks_intern_slice(&n->behaviour->values, letter.message));
    if (told->kind == KSYNC_STEP_LOSS)
        told->lost = told->message;
}

/* A send has one receive at most, so a duplicate is no event. Nor is a loss, as on channels. */
static void add_event(ks_trace_teller *n, ks_told_step *told) {
    ksync_msc *chart = n->chart;
    const ks_story *story = &chart->story;
    if (told->kind == KSYNC_STEP_SEND) {
        ks_spelling spelling = {ks_slice_of(ks_actor_name(n, told->process)),
                                ks_slice_of(ks_actor_name(n, told->peer)),
                                ks_intern_slice(&story->texts, told->message)};
        ks_mind(n, ksync__msc_send(chart, spelling, 0));
    } else {
        ks_mind(n, ksync__msc_receive(chart, story->steps.at[told->send].event));
    }
    if (n->text.failed)
        return;
    told->event = ks_event_count(chart) - 1;
    chart->events.at[told->event].marks =
        ks_repeats(story, story->steps.count) ? KSYNC_MARK_REPEATABLE : 0;
}

static void word_aside(ks_trace_teller *n, ks_told_step told) {
    if (told.overtakes)
        ksync__text_add(&n->text, ", overtaking an earlier message");
    else if (told.vanishes)
        ksync__text_add(&n->text, n->roles.at[told.peer].is_down ? ", who is down"
                                                                 : ", where an equal one waits");
    else if (told.kind == KSYNC_STEP_SEND && told.message_bytes == KSYNC_NONE)
        ksync__text_add(&n->text, ", who watches it");
}

static void word_action(ks_trace_teller *n, ks_traced_step step, ks_told_step told) {
    const ksync_model *model = n->behaviour->model;
    const char *message = ks_told(&n->chart->story, told.message);
    const char *peer = told.peer == KSYNC_NONE ? NULL : ks_actor_name(n, told.peer);
    uint32_t unsent = n->roles.at[step.actor].unsent;
    switch (step.kind) {
    case KSYNC_STEP_ACTION:
        ksync__text_add(
            &n->text,
            ks_name(&model->values, ks_party_at(model, step.actor)->actions.at[step.action].name));
        break;
    case KSYNC_STEP_LOSS:
        ksync__text_format(&n->text, "sends %s to %s, which is lost", message, peer);
        break;
    case KSYNC_STEP_DUPLICATE:
        ksync__text_format(&n->text, "receives a duplicate of %s from %s", message, peer);
        break;
    case KSYNC_STEP_DROP:
        ksync__text_format(&n->text, "is down, and loses %s from %s", message, peer);
        break;
    case KSYNC_STEP_CRASH:
        ksync__text_format(&n->text, unsent ? "crashes, with %u message%s unsent" : "crashes",
                           unsent, unsent == 1 ? "" : "s");
        break;
    default:
        ksync__text_add(&n->text, step.kind == KSYNC_STEP_RESTART ? "restarts" : "starts");
    }
}

static void tell_announcements(ks_trace_teller *n, uint32_t actor, ks_span events) {
    const ks_behaviour *b = n->behaviour;
    ks_story *story = &n->chart->story;
    KS_EACH (i, events) {
        ksync__name_event(b, actor, b->listed.at[i], &n->text);
        ks_announcement told = {(uint32_t)story->steps.count, ks_take_text(n)};
        told.bytes = keep(n, ks_intern_slice(&b->values, b->listed.at[i]));
        ks_mind(n, KS_PUSH(NULL, &story->announcements, told));
    }
}

static void follow_role(ks_trace_teller *n, ks_traced_step step, ks_told_step told) {
    ks_role *role = &n->roles.at[step.actor];
    if (step.kind == KSYNC_STEP_CRASH) {
        role->unsent = 0;
        role->is_down = !n->behaviour->model->restarts;
    } else if (ks_is_outgoing(told)) {
        role->unsent -= role->unsent && told.message_bytes != KSYNC_NONE;
    } else if (step.effect != KSYNC_NONE) {
        const ks_effect *effect = &n->behaviour->effects.at[step.effect];
        role->unsent = ks_span_size(effect->posts);
        tell_announcements(n, step.actor, effect->events);
    }
}

static void tell_step(ks_trace_teller *n, ks_traced_step step) {
    const ks_behaviour *b = n->behaviour;
    ks_told_step told = {.process = step.actor,
                         .line = step.place.line,
                         .kind = step.kind,
                         .send = step.send,
                         .overtakes = step.overtakes,
                         .vanishes = step.vanishes};
    told.event = told.lost = told.channel = told.file = told.action = KSYNC_NONE;
    told.peer = told.message = told.message_bytes = told.aside = KSYNC_NONE;
    if (step.place.file != KSYNC_NONE && step.place.line)
        told.file = keep(n, ks_intern_slice(&b->files, step.place.file));
    tell_change(n, step.state, &told);
    if (step.letter != KSYNC_NONE)
        tell_message(n, *ks_letter_at(b, step.letter), &told);
    if (n->text.failed)
        return;
    if (step.kind == KSYNC_STEP_SEND || step.kind == KSYNC_STEP_RECEIVE) {
        add_event(n, &told);
        word_aside(n, told);
        told.aside = n->text.bytes.count ? ks_take_text(n) : KSYNC_NONE;
    } else {
        word_action(n, step, told);
        told.action = ks_take_text(n);
    }
    follow_role(n, step, told);
    ks_mind(n, KS_PUSH(NULL, &n->chart->story.steps, told));
}

/* Every actor is named first, so that the chart numbers them as the model does. */
void ksync__tell_steps(ks_trace_teller *n) {
    const ksync_model *model = n->behaviour->model;
    ks_story *story = &n->chart->story;
    story->is_of_model = true;
    story->turning_point = KSYNC_NONE;
    story->names_files = ks_intern_count(&n->behaviour->files) > 1;
    if (ks_span_size(n->trace->loop))
        story->loop = n->trace->loop;
    ks_mind(n, ksync__intern_add_all(NULL, &n->chart->names.processes, &model->actors.names));
    for (uint32_t actor = 0; !n->text.failed && actor < ks_actor_count(model); actor++)
        ks_mind(n, KS_PUSH(NULL, &n->roles, (ks_role){actor, tell_state(n, actor)}));
    for (size_t i = 0; !n->text.failed && i < n->trace->steps.count; i++)
        tell_step(n, n->trace->steps.at[i]);
}
