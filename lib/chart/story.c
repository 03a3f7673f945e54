#include "chart/story.h"

bool ksync__story_copy(ks_story *to, const ks_story *from) {
    to->caption = from->caption;
    return !ks_is_told(from) ||
           (ksync__intern_add_all(NULL, &to->texts, &from->texts) &&
            KS_APPEND(NULL, &to->steps, from->steps.at, from->steps.count) &&
            KS_APPEND(NULL, &to->endings, from->endings.at, from->endings.count) &&
            KS_APPEND(NULL, &to->leftovers, from->leftovers.at, from->leftovers.count));
}

void ksync__story_release(ks_story *story) {
    ksync__intern_release(NULL, &story->texts);
    KS_RELEASE(NULL, &story->steps);
    KS_RELEASE(NULL, &story->endings);
    KS_RELEASE(NULL, &story->leftovers);
}
