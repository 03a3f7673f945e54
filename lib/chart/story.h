/*
 * What a witness tells beyond its chart: every move with its source line, where each process ends
 * up, and what is left in the queues. Processes are the chart's, and all else is in `texts`.
 */
#ifndef KS_CHART_STORY_H
#define KS_CHART_STORY_H

#include "support/intern.h"

typedef struct {
    uint32_t process, state;
    uint32_t event;         /* KSYNC_NONE for a silent move */
    uint32_t lost, channel; /* a message that the move loses, or KSYNC_NONE */
    uint32_t file, line;
    uint32_t action, changes; /* of a program, or KSYNC_NONE */

    /* A move of a machine leaves the rest zero. What another step lacks is KSYNC_NONE. */
    ksync_step_kind kind;
    uint32_t peer, message;
    uint32_t message_bytes, state_bytes;
    uint32_t send;  /* the step that sent what this one takes, drops or gets again */
    uint32_t aside; /* words that follow those for its event */
    bool overtakes, vanishes, fails;
} ks_told_step;

typedef struct {
    uint32_t step, name, bytes;
} ks_announcement;

typedef struct {
    uint32_t process, state;
    uint32_t remark; /* such as "waits for m from p"; may be empty */
    bool at_fault;
    uint32_t line;                     /* of a state whose name the reader made up, or 0 */
    uint32_t blocked, queue, receiver; /* if it waits for room: the message, else KSYNC_NONE */
} ks_ending;

typedef struct {
    uint32_t queue, contents, length;
} ks_leftover;

typedef struct {
    ks_intern texts;
    uint32_t caption;
    ks_span loop;           /* of steps that can be repeated */
    bool is_of_fault;       /* rather than of a target */
    bool is_of_model;       /* which has no turning point, so `is_of_fault` is not set */
    bool is_of_monitor;     /* so the announcements are part of what it shows */
    bool names_files;       /* since the system has several */
    uint32_t turning_point; /* of a fault: the step that makes it certain, or KSYNC_NONE */
    KS_VECTOR(ks_told_step) steps;
    KS_VECTOR(ks_ending) endings;
    KS_VECTOR(ks_leftover) leftovers;
    KS_VECTOR(ks_announcement) announcements;
} ks_story;

static inline const char *ks_told(const ks_story *story, uint32_t text) {
    return text == KSYNC_NONE ? NULL : ks_name(&story->texts, text);
}

/* A story has an ending, or it is the zeroed one of a chart that is no witness. */
static inline bool ks_is_told(const ks_story *story) {
    return story->endings.count > 0;
}

static inline bool ks_repeats(const ks_story *story, size_t step) {
    return step >= story->loop.first && step < story->loop.end;
}

static inline bool ks_turns_at(const ks_story *story, size_t step) {
    return story->is_of_fault && story->turning_point == step;
}

/* Whether a step of a model is about a message that is on its way out, rather than in. */
static inline bool ks_is_outgoing(ks_told_step step) {
    return step.kind == KSYNC_STEP_SEND || step.kind == KSYNC_STEP_LOSS;
}

/* The first of the announcements to show, which are the last `most` for the fault of a monitor. */
static inline size_t ks_first_heard(const ks_story *story, size_t most) {
    size_t count = story->announcements.count;
    return !story->is_of_monitor ? count : count > most ? count - most : 0;
}

/* Whether two stories of models have the same steps and the same loop. */
bool ksync__run_alike(const ks_story *a, const ks_story *b);

/* Whether two stories leave the same states and the same mail. */
bool ksync__end_alike(const ks_story *a, const ks_story *b);

bool ksync__story_copy(ks_story *to, const ks_story *from);
void ksync__story_release(ks_story *story);

#endif
