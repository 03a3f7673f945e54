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
} ks_told_step;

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
    bool names_files;       /* since the system has several */
    uint32_t turning_point; /* of a fault: the step that makes it certain, or KSYNC_NONE */
    KS_VECTOR(ks_told_step) steps;
    KS_VECTOR(ks_ending) endings;
    KS_VECTOR(ks_leftover) leftovers;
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

/* Whether two stories leave the same states and the same mail. */
bool ksync__end_alike(const ks_story *a, const ks_story *b);

bool ksync__story_copy(ks_story *to, const ks_story *from);
void ksync__story_release(ks_story *story);

#endif
