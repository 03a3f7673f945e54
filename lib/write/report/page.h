/* A report on its way out. It goes to its sink in pieces, since witnesses can be vast. */
#ifndef KS_WRITE_REPORT_PAGE_H
#define KS_WRITE_REPORT_PAGE_H

#include "support/text.h"

typedef struct {
    ks_text text;
    ksync_sink sink; /* NULL keeps all of it in the text */
    void *data;
    bool was_refused;
    bool needs_comma; /* in JSON */
} ks_page;

void ksync__say(ks_page *page, const char *format, ...) KS_PRINTF(2, 3);

/* Says one word of a command line, quoted for the shell if `name` needs it. */
void ksync__say_as_argument(ks_page *page, const char *name, const char *rest);

/* Hands over the rest, or without a sink gives the whole. */
ksync_status ksync__finish_page(ks_page *page, char **text);

static inline const char *ks_plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

/* JSON. `key` is NULL within an array, and for the outermost value. */
void ksync__json_open(ks_page *page, const char *key, char bracket);
void ksync__json_close(ks_page *page, char bracket);
void ksync__json_string(ks_page *page, const char *key, const char *string); /* or null */
void ksync__json_number(ks_page *page, const char *key, uint64_t number);
void ksync__json_word(ks_page *page, const char *key, const char *word);

static inline void ks_json_number_if(ks_page *page, const char *key, bool is_known,
                                     uint64_t number) {
    if (is_known)
        ksync__json_number(page, key, number);
    else
        ksync__json_word(page, key, "null");
}

static inline void ks_json_flag(ks_page *page, const char *key, bool is_set) {
    if (is_set)
        ksync__json_word(page, key, "true");
}

#endif
