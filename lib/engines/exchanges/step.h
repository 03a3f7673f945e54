/* Paths of the search are lists of steps: a label of the group and a kind, in 32 bits. */
#ifndef KS_EXCHANGES_STEP_H
#define KS_EXCHANGES_STEP_H

#include "engines/exchanges/group.h"
#include "network/path.h"

/* Only within the inner search. The "label" of the first is the number of a run. */
#define KS_STEP_RUN KS_STEP_MOVE
#define KS_STEP_NOTHING KS_STEP_LOSS

enum {
    KS_STEP_MARK_SHIFT = 3,
    KS_STEP_LABEL_SHIFT = 5,
    KS_MAX_STEP_LABEL = (1 << 27) - 1
};

static inline uint32_t ks_make_step(ks_step_kind kind, uint32_t label) {
    return label << KS_STEP_LABEL_SHIFT | kind;
}
static inline uint32_t ks_mark_step(uint32_t step, uint32_t marks) {
    return step | marks << KS_STEP_MARK_SHIFT;
}
static inline ks_step_kind ks_kind_of_step(uint32_t step) {
    return (ks_step_kind)(step & 7);
}
static inline uint8_t ks_marks_of_step(uint32_t step) {
    return step >> KS_STEP_MARK_SHIFT & 3;
}
static inline uint32_t ks_label_of_step(uint32_t step) {
    return step >> KS_STEP_LABEL_SHIFT;
}
static inline bool ks_step_is_message(uint32_t step) {
    return ks_kind_of_step(step) <= KS_STEP_HEAD;
}

static inline ks_step ks_public_step(const ks_group *group, uint32_t step) {
    return (ks_step){ks_step_is_message(step) ? group->senders.at[ks_label_of_step(step)] : 0,
                     (uint8_t)ks_kind_of_step(step), ks_marks_of_step(step)};
}

static inline bool ks_add_step(ks_budget *budget, ks_indices *steps, ks_step_kind kind,
                               uint32_t label) {
    return KS_PUSH(budget, steps, ks_make_step(kind, label));
}

#endif
