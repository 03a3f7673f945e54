#include "query/query.h"

#include "network/capacities.h"

bool ksync__query_arguments(bool given, ksync_result **result, ksync_error **error) {
    KS_GIVE(error, NULL);
    KS_GIVE(result, NULL);
    if (!given || !result)
        (void)ks_null_argument(error);
    return given && result;
}

ksync_reason ksync__reason_for(ksync_status status) {
    return status == KSYNC_ERROR_TIME_LIMIT     ? KSYNC_REASON_TIME_LIMIT
           : status == KSYNC_ERROR_MEMORY_LIMIT ? KSYNC_REASON_MEMORY_LIMIT
           : status == KSYNC_ERROR_CANCELLED    ? KSYNC_REASON_CANCELLED
                                                : KSYNC_REASON_NONE;
}

/* This outranks a limit, since the result may be only half made. */
bool ksync__allocated(ks_query *query, bool allocated) {
    if (!allocated)
        query->budget.status = KSYNC_ERROR_NO_MEMORY;
    return allocated;
}

bool ksync__add_note(ks_query *query, const char *format, ...) {
    ks_text note = {0};
    va_list arguments;
    va_start(arguments, format);
    ksync__text_format_list(&note, format, arguments);
    va_end(arguments);
    bool ok = ksync__text_intern(&note, &query->result->notes) != KSYNC_NONE;
    ksync__text_release(&note);
    return ksync__allocated(query, ok);
}

bool ksync__list_queue(ks_query *query, uint32_t queue, ks_queue_size size) {
    ks_text name = {0};
    ksync__spell_queue(&query->wiring, queue, &name);
    size.name = ksync__text_intern(&name, &query->result->queue_names);
    ksync__text_release(&name);
    return ksync__allocated(query,
                            size.name != KSYNC_NONE && KS_PUSH(NULL, &query->result->sizes, size));
}
