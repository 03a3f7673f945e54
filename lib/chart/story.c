#include "chart/story.h"

static bool same_text(const ks_story *a, uint32_t left, const ks_story *b, uint32_t right) {
    if (left == KSYNC_NONE || right == KSYNC_NONE)
        return left == right;
    return ks_slice_equal(ks_intern_slice(&a->texts, left), ks_intern_slice(&b->texts, right));
}

static bool same_step(const ks_story *a, ks_told_step left, const ks_story *b, ks_told_step right) {
    return left.kind == right.kind && left.process == right.process && left.peer == right.peer &&
           left.send == right.send && left.fails == right.fails &&
           same_text(a, left.state, b, right.state) && same_text(a, left.action, b, right.action) &&
           same_text(a, left.message, b, right.message);
}

bool ksync__run_alike(const ks_story *a, const ks_story *b) {
    bool alike = a->steps.count == b->steps.count && a->loop.first == b->loop.first &&
                 a->loop.end == b->loop.end && a->is_of_monitor == b->is_of_monitor;
    for (size_t i = 0; alike && a != b && i < a->steps.count; i++)
        alike = same_step(a, a->steps.at[i], b, b->steps.at[i]);
    return alike;
}

bool ksync__end_alike(const ks_story *a, const ks_story *b) {
    bool alike = a->leftovers.count == b->leftovers.count && a->endings.count == b->endings.count;
    for (size_t i = 0; alike && a != b && i < a->endings.count; i++)
        alike = same_text(a, a->endings.at[i].state, b, b->endings.at[i].state);
    for (size_t i = 0; alike && a != b && i < a->leftovers.count; i++)
        alike = same_text(a, a->leftovers.at[i].queue, b, b->leftovers.at[i].queue) &&
                same_text(a, a->leftovers.at[i].contents, b, b->leftovers.at[i].contents);
    return alike;
}

bool ksync__story_copy(ks_story *to, const ks_story *from) {
    to->caption = from->caption;
    to->loop = from->loop;
    to->names_files = from->names_files;
    to->is_of_fault = from->is_of_fault;
    to->is_of_model = from->is_of_model;
    to->is_of_monitor = from->is_of_monitor;
    to->turning_point = from->turning_point;
    return !ks_is_told(from) ||
           (ksync__intern_add_all(NULL, &to->texts, &from->texts) &&
            KS_APPEND(NULL, &to->steps, from->steps.at, from->steps.count) &&
            KS_APPEND(NULL, &to->endings, from->endings.at, from->endings.count) &&
            KS_APPEND(NULL, &to->leftovers, from->leftovers.at, from->leftovers.count) &&
            KS_APPEND(NULL, &to->announcements, from->announcements.at, from->announcements.count));
}

void ksync__story_release(ks_story *story) {
    ksync__intern_release(&story->texts);
    KS_FREE(&story->steps);
    KS_FREE(&story->endings);
    KS_FREE(&story->leftovers);
    KS_FREE(&story->announcements);
}
