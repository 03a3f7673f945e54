/* What each queue needs and how long it gets, or the capacities that an answer is for. */
#include <stdio.h>

#include "support/utf8.h"
#include "write/report/execution.h"
#include "write/report/reports.h"

/* Of a longer table, only the queues that need something are listed. */
enum {
    MOST_ROWS = 40,
    MOST_NAMED = 4
};

static const char *name_of(const ksync_result *result, size_t row) {
    return ks_name(&result->queue_names, result->sizes.at[row].name);
}

static int width_of(const char *name) {
    int width = 0;
    for (; *name; name++)
        width += !ks_utf8_continues(*name);
    return width;
}

static void say_length(ks_page *page, uint32_t length) {
    if (length < KSYNC_UNBOUNDED)
        ksync__say(page, "%u", length);
    else
        ksync__say(page, length == KSYNC_NONE ? "?" : "unbounded");
}

static void write_row(ks_page *page, const ksync_result *result, size_t row, int width) {
    ks_queue_size size = result->sizes.at[row];
    ksync__say(page, "%s%*s", name_of(result, row), width - width_of(name_of(result, row)), "");
    if (size.size == KSYNC_NONE)
        ksync__say(page, "  %5s  ", result->verdict == KSYNC_VERDICT_UNKNOWN ? "?" : "-");
    else
        ksync__say(page, "  %5u%c ", size.size, size.is_least ? ' ' : '*');
    say_length(page, size.peak);
    ksync__say(page, "\n");
}

static bool needs_room(ks_queue_size size) {
    return size.size && size.size != KSYNC_NONE;
}

/* The size that is written first is the one that spares the most options. */
static void write_options(ks_page *page, const ksync_result *result) {
    size_t at_most = 0;
    size_t at_zero = 0;
    bool are_least = true;
    for (size_t i = 0; i < result->sizes.count; i++) {
        at_most += result->sizes.at[i].size == result->needs_at_least;
        at_zero += !result->sizes.at[i].size;
        are_least &= result->sizes.at[i].is_least;
    }
    uint32_t usual = at_most > at_zero ? result->needs_at_least : 0;
    ksync__say(page, "\nThese sizes are enough together, and %s:\n  --capacity %u+",
               are_least ? "none can be lowered" : "only those with * might be lowered", usual);
    for (size_t i = 0; i < result->sizes.count; i++) {
        char size[sizeof "=4294967295+"];
        if (result->sizes.at[i].size == usual)
            continue;
        (void)snprintf(size, sizeof size, "=%u+", result->sizes.at[i].size);
        ksync__say(page, " --capacity ");
        ksync__say_as_argument(page, name_of(result, i), size);
    }
    ksync__say(page, "\n");
}

void ksync__write_size_table(ks_page *page, const ksync_result *result) {
    int width = width_of("queue");
    size_t spare = MOST_ROWS;
    size_t left_out = 0;
    if (!result->sizes.count)
        return;
    for (size_t i = 0; i < result->sizes.count; i++) {
        width = width_of(name_of(result, i)) > width ? width_of(name_of(result, i)) : width;
        spare -= spare && needs_room(result->sizes.at[i]);
    }
    ksync__say(page, "\n%-*s  needs  peak\n", width, "queue");
    for (size_t i = 0; i < result->sizes.count; i++) {
        bool is_listed = needs_room(result->sizes.at[i]) || spare;
        spare -= spare && !needs_room(result->sizes.at[i]);
        left_out += !is_listed;
        if (is_listed)
            write_row(page, result, i, width);
    }
    if (left_out)
        ksync__say(page, "... and %zu more%s, which --json lists\n", left_out,
                   result->verdict == KSYNC_VERDICT_FINITE ? " that need 0" : "");
    if (result->verdict == KSYNC_VERDICT_FINITE && result->needs_at_least)
        write_options(page, result);
}

static void say_room(ks_page *page, ks_queue_size size) {
    if (size.or_more)
        ksync__say(page, size.size ? "room for %u or more" : "any amount of room, or none,",
                   size.size);
    else
        ksync__say(page, size.size ? "room for exactly %u" : "a rendezvous", size.size);
}

void ksync__say_capacities(ks_page *page, const ksync_result *result) {
    const ks_queue_size *sizes = result->sizes.at;
    bool are_alike = !result->has_endless_queues;
    for (size_t i = 1; i < result->sizes.count; i++)
        are_alike &= sizes[i].size == sizes[0].size && sizes[i].or_more == sizes[0].or_more;
    ksync__say(page, ", with ");
    if (are_alike) {
        say_room(page, sizes[0]);
        ksync__say(page, " in each queue");
        return;
    }
    for (size_t i = 0; i < result->sizes.count && i < MOST_NAMED; i++) {
        ksync__say(page, "%s%s=", i ? ", " : "the capacities ", name_of(result, i));
        ksync__spell_size(&page->text, sizes[i].size, sizes[i].or_more);
    }
    if (result->sizes.count > MOST_NAMED)
        ksync__say(page, " and %zu more", result->sizes.count - MOST_NAMED);
    ksync__say(page, "%s", result->has_endless_queues ? ", if the other queues never fill" : "");
}

static void store_length(ks_page *page, const char *key, uint32_t length) {
    if (length == KSYNC_UNBOUNDED)
        ksync__json_string(page, key, "unbounded");
    else
        ks_json_number_if(page, key, length != KSYNC_NONE, length);
}

static void store_capacities(ks_page *page, const ksync_result *result) {
    ks_text size = {0};
    ksync__json_open(page, "capacities", '{');
    for (size_t i = 0; i < result->sizes.count; i++) {
        ks_text_clear(&size);
        ksync__spell_size(&size, result->sizes.at[i].size, result->sizes.at[i].or_more);
        ksync__json_string(page, name_of(result, i), ksync__text_string(&size));
    }
    ksync__json_close(page, '}');
    page->text.failed |= size.failed;
    ksync__text_release(&size);
}

void ksync__store_sizes(ks_page *page, const ksync_result *result) {
    if (result->query != KS_QUERY_CAPACITY) {
        store_capacities(page, result);
        return;
    }
    ks_json_number_if(page, "needs", result->verdict == KSYNC_VERDICT_FINITE,
                      result->needs_at_least);
    ksync__json_number(page, "needs_at_least", result->needs_at_least);
    store_length(page, "peak", result->peak);
    ksync__json_open(page, "per_queue", '[');
    for (size_t i = 0; i < result->sizes.count; i++) {
        ks_queue_size size = result->sizes.at[i];
        ksync__json_open(page, NULL, '{');
        ksync__json_string(page, "queue", name_of(result, i));
        store_length(page, "needs", size.size);
        ksync__json_word(page, "least", size.is_least ? "true" : "false");
        store_length(page, "peak", size.peak);
        if (size.growth != KSYNC_NONE) {
            ksync__json_open(page, "growth", '{');
            ksync__store_execution(page, &result->witnesses.at[size.growth].chart);
            ksync__json_close(page, '}');
        }
        ksync__json_close(page, '}');
    }
    ksync__json_close(page, ']');
}
