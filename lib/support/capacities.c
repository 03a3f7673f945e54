#include "support/capacities.h"

#include "support/nearest.h"
#include "support/utf8.h"

enum {
    LARGEST_SIZE = 999999999
};

static const char UNBOUNDED[] = "unbounded";

ksync_status ksync__add_capacity(ks_capacities *capacities, ks_slice queue, uint32_t size,
                                 bool or_more, ksync_error **error) {
    if (size > LARGEST_SIZE && size != KSYNC_UNBOUNDED)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT,
                       "the capacity %u is too large: the limit is %d", size, LARGEST_SIZE);
    ks_capacity rule = {queue.size ? ksync__intern_add(NULL, &capacities->names, queue)
                                   : KSYNC_NONE,
                        size, or_more};
    return ks_outcome(NULL, (!queue.size || rule.queue != KSYNC_NONE) &&
                                KS_PUSH(NULL, &capacities->all, rule));
}

/* A name may hold '=' itself, but a size cannot. */
ksync_status ksync__parse_capacity(ks_capacities *capacities, ks_slice text, ksync_error **error) {
    size_t start = text.size;
    while (start && text.at[start - 1] != '=')
        start--;
    ks_slice size = {text.at + start, text.size - start};
    bool or_more = size.size && size.at[size.size - 1] == '+';
    uint32_t number = KSYNC_UNBOUNDED;
    if (start == 1)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT,
                       "the capacity '%.*s' names no queue before its '='", KS_QUOTE(text));
    if (ks_slice_equal(size, ks_slice_of(UNBOUNDED)) ||
        ksync__number_of((ks_slice){size.at, size.size - or_more}, &number))
        return ksync__add_capacity(capacities, (ks_slice){text.at, start ? start - 1 : 0}, number,
                                   or_more, error);
    ks_nearest nearest = {.wanted = size};
    ksync__consider_name(&nearest, ks_slice_of(UNBOUNDED));
    return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT,
                   "'%.*s' is no size for a queue: write a number of up to nine digits, such as 3, "
                   "or 3+ for at least that, or %s%s",
                   KS_QUOTE(size), UNBOUNDED, ksync__advice(&nearest));
}

void ksync__spell_size(ks_text *text, uint32_t size, bool or_more) {
    if (size == KSYNC_UNBOUNDED)
        ksync__text_add(text, UNBOUNDED);
    else
        ksync__text_format(text, "%u%s", size, or_more ? "+" : "");
}

bool ksync__capacities_copy(ks_capacities *to, const ks_capacities *from) {
    return !from->all.count || (ksync__intern_add_all(NULL, &to->names, &from->names) &&
                                KS_APPEND(NULL, &to->all, from->all.at, from->all.count));
}

void ksync__capacities_release(ks_capacities *capacities) {
    ksync__intern_release(&capacities->names);
    KS_FREE(&capacities->all);
}
