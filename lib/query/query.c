#include "query/query.h"

#include "network/capacities.h"
#include "support/nearest.h"

bool ksync__query_arguments(bool given, ksync_result **result, ksync_error **error) {
    KS_GIVE(error, NULL);
    KS_GIVE(result, NULL);
    if (!given || !result)
        (void)ks_null_argument(error);
    return given && result;
}

ksync_status ksync__check_excused(const ksync_system *system, const ksync_options *options,
                                  ksync_error **error) {
    for (const ks_excused *at = options->excused; at; at = at->next) {
        ks_slice name = ks_slice_of(at->name);
        ks_nearest nearest;
        if (ksync__intern_find(&system->process_names, name) == KSYNC_NONE)
            return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT,
                           "there is no process '%s' whose mail could stay unread%s", at->name,
                           ksync__advise(&nearest, name, &system->process_names));
    }
    return KSYNC_OK;
}

bool ksync__add_note(ks_query *query, const char *format, ...) {
    ks_text note = {0};
    va_list arguments;
    va_start(arguments, format);
    ksync__text_format_list(&note, format, arguments);
    va_end(arguments);
    bool ok = ksync__text_intern(&note, &query->result->notes) != KSYNC_NONE;
    ksync__text_release(&note);
    return ks_got_memory(&query->budget, ok);
}

bool ksync__list_queue(ks_query *query, uint32_t queue, ks_queue_size size) {
    ks_text name = {0};
    ksync__spell_queue(&query->wiring, queue, &name);
    size.name = ksync__text_intern(&name, &query->result->queue_names);
    ksync__text_release(&name);
    return ks_got_memory(&query->budget,
                         size.name != KSYNC_NONE && KS_PUSH(NULL, &query->result->sizes, size));
}
