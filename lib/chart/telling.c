/* The public view of a witness's story. */
#include "chart/msc.h"
#include "support/error.h"

ksync_status ksync_msc_event_channel(const ksync_msc *msc, uint32_t event, uint32_t *channel) {
    KS_REQUIRE(msc && event < msc->events.count && channel);
    *channel = msc->events.at[event].channel - 1;
    return KSYNC_OK;
}

ksync_status ksync_msc_story_size(const ksync_msc *msc, uint32_t *steps, uint32_t *endings,
                                  uint32_t *leftovers) {
    KS_REQUIRE(msc);
    KS_GIVE(steps, (uint32_t)msc->story.steps.count);
    KS_GIVE(endings, (uint32_t)msc->story.endings.count);
    KS_GIVE(leftovers, (uint32_t)msc->story.leftovers.count);
    return KSYNC_OK;
}

ksync_status ksync_msc_step(const ksync_msc *msc, uint32_t step, const char **process,
                            const char **state, uint32_t *event, const char **file,
                            uint32_t *line) {
    KS_REQUIRE(msc && step < msc->story.steps.count);
    ks_told_step told = msc->story.steps.at[step];
    KS_GIVE(process, ks_line_name(msc, told.process));
    KS_GIVE(state, ks_told(&msc->story, told.state));
    KS_GIVE(event, told.event);
    KS_GIVE(file, ks_told(&msc->story, told.file));
    KS_GIVE(line, told.line);
    return KSYNC_OK;
}

ksync_status ksync_msc_step_effect(const ksync_msc *msc, uint32_t step, const char **action,
                                   const char **changes) {
    KS_REQUIRE(msc && step < msc->story.steps.count);
    KS_GIVE(action, ks_told(&msc->story, msc->story.steps.at[step].action));
    KS_GIVE(changes, ks_told(&msc->story, msc->story.steps.at[step].changes));
    return KSYNC_OK;
}

const char *ksync_step_kind_name(ksync_step_kind kind) {
    static const char *const names[] = {"move", "start",     "receive", "action",  "send",
                                        "loss", "duplicate", "crash",   "restart", "drop"};
    return ks_name_in(names, KS_COUNT_OF(names), kind);
}

static void give_bytes(const ks_story *story, uint32_t text, const void **bytes, uint64_t *size) {
    KS_GIVE(bytes, ks_told(story, text));
    KS_GIVE(size, text == KSYNC_NONE ? 0 : ks_intern_slice(&story->texts, text).size);
}

ksync_status ksync_msc_step_data(const ksync_msc *msc, uint32_t step, ksync_step_kind *kind,
                                 const char **peer, const void **message, uint64_t *message_size,
                                 const void **state, uint64_t *state_size) {
    KS_REQUIRE(msc && step < msc->story.steps.count);
    ks_told_step told = msc->story.steps.at[step];
    if (told.kind == KSYNC_STEP_MOVE)
        told.peer = told.message_bytes = told.state_bytes = KSYNC_NONE;
    KS_GIVE(kind, told.kind);
    KS_GIVE(peer, told.peer == KSYNC_NONE ? NULL : ks_line_name(msc, told.peer));
    give_bytes(&msc->story, told.message_bytes, message, message_size);
    give_bytes(&msc->story, told.state_bytes, state, state_size);
    return KSYNC_OK;
}

ksync_status ksync_msc_announcement_count(const ksync_msc *msc, uint32_t *count) {
    KS_REQUIRE(msc && count);
    *count = (uint32_t)msc->story.announcements.count;
    return KSYNC_OK;
}

ksync_status ksync_msc_announcement(const ksync_msc *msc, uint32_t announcement, uint32_t *step,
                                    const char **name, const void **event, uint64_t *size) {
    KS_REQUIRE(msc && announcement < msc->story.announcements.count);
    ks_announcement told = msc->story.announcements.at[announcement];
    KS_GIVE(step, told.step);
    KS_GIVE(name, ks_told(&msc->story, told.name));
    give_bytes(&msc->story, told.bytes, event, size);
    return KSYNC_OK;
}

ksync_status ksync_msc_step_loss(const ksync_msc *msc, uint32_t step, const char **message,
                                 uint32_t *channel) {
    KS_REQUIRE(msc && step < msc->story.steps.count);
    KS_GIVE(message, ks_told(&msc->story, msc->story.steps.at[step].lost));
    KS_GIVE(channel, msc->story.steps.at[step].channel);
    return KSYNC_OK;
}

ksync_status ksync_msc_ending(const ksync_msc *msc, uint32_t ending, const char **process,
                              const char **state, const char **remark, ksync_bool *at_fault) {
    KS_REQUIRE(msc && ending < msc->story.endings.count);
    ks_ending told = msc->story.endings.at[ending];
    KS_GIVE(process, ks_line_name(msc, told.process));
    KS_GIVE(state, ks_told(&msc->story, told.state));
    KS_GIVE(remark, ks_told(&msc->story, told.remark));
    KS_GIVE(at_fault, told.at_fault);
    return KSYNC_OK;
}

ksync_status ksync_msc_leftover(const ksync_msc *msc, uint32_t leftover, const char **queue,
                                const char **contents, uint32_t *length) {
    KS_REQUIRE(msc && leftover < msc->story.leftovers.count);
    ks_leftover told = msc->story.leftovers.at[leftover];
    KS_GIVE(queue, ks_told(&msc->story, told.queue));
    KS_GIVE(contents, ks_told(&msc->story, told.contents));
    KS_GIVE(length, told.length);
    return KSYNC_OK;
}

ksync_status ksync_msc_turning_point(const ksync_msc *msc, uint32_t *step) {
    KS_REQUIRE(msc && step);
    *step = msc->story.is_of_fault ? msc->story.turning_point : KSYNC_NONE;
    return KSYNC_OK;
}

ksync_status ksync_msc_ending_line(const ksync_msc *msc, uint32_t ending, uint32_t *line) {
    KS_REQUIRE(msc && ending < msc->story.endings.count && line);
    *line = msc->story.endings.at[ending].line;
    return KSYNC_OK;
}

ksync_status ksync_msc_ending_blocked(const ksync_msc *msc, uint32_t ending, const char **message,
                                      const char **queue) {
    KS_REQUIRE(msc && ending < msc->story.endings.count);
    KS_GIVE(message, ks_told(&msc->story, msc->story.endings.at[ending].blocked));
    KS_GIVE(queue, ks_told(&msc->story, msc->story.endings.at[ending].queue));
    return KSYNC_OK;
}

ksync_status ksync_msc_loop(const ksync_msc *msc, uint32_t *first, uint32_t *count) {
    KS_REQUIRE(msc);
    KS_GIVE(first, msc->story.loop.first);
    KS_GIVE(count, msc->story.loop.end - msc->story.loop.first);
    return KSYNC_OK;
}
