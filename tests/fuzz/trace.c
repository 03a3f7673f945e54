/* A trace that is accepted must satisfy causal delivery, survive printing, and be drawable. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    ksync_msc *msc = NULL;
    ksync_error *error = NULL;
    if (!was_read(ksync_msc_parse_trace((const char *)data, size, &msc, &error), &error))
        return 0;
    ksync_msc *again = NULL;
    char *text = NULL;
    char *picture = NULL;
    ksync_bool holds = 0;
    EXPECT(!ksync_msc_causal_delivery(msc, &holds, NULL, 0, NULL) && holds);
    EXPECT(!ksync_msc_to_text(msc, &text) &&
           !ksync_msc_parse_trace(text, strlen(text), &again, NULL));
    EXPECT(!ksync_msc_equal(msc, again, &holds) && holds);
    EXPECT(!ksync_msc_mark_degree(msc) && !ksync_msc_to_svg(msc, &picture));
    ksync_string_free(picture);
    ksync_string_free(text);
    ksync_msc_free(again);
    ksync_msc_free(msc);
    return 0;
}
