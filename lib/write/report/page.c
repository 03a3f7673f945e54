#include "write/report/page.h"

#include "support/utf8.h"
#include "write/escaping.h"

enum {
    PIECE_SIZE = 1 << 16
};

/* The escape that shows a hidden character to people is also the one that JSON has for it. */
static void hand_over(ks_page *page) {
    ksync__reveal(&page->text, "\\");
    if (!page->text.failed && page->text.bytes.count &&
        page->sink(page->data, page->text.bytes.at, page->text.bytes.count))
        page->text.failed = page->was_refused = true;
    ks_text_clear(&page->text);
}

static void hand_over_if_full(ks_page *page) {
    if (page->sink && page->text.bytes.count >= PIECE_SIZE)
        hand_over(page);
}

void ksync__say(ks_page *page, const char *format, ...) {
    hand_over_if_full(page);
    va_list arguments;
    va_start(arguments, format);
    ksync__text_format_list(&page->text, format, arguments);
    va_end(arguments);
}

void ksync__say_as_argument(ks_page *page, const char *name, const char *rest) {
    static ks_escapes escapes = {['\''] = "'\\''"};
    const char *mark = strpbrk(name, " '\"$&()*;<>?[\\]`{|}~!#") ? "'" : "";
    ksync__text_add(&page->text, mark);
    ks_add_escaped(&page->text, ks_slice_of(name), escapes);
    ksync__say(page, "%s%s", rest, mark);
}

ksync_status ksync__finish_page(ks_page *page, char **text) {
    if (!page->sink) {
        ksync__reveal(&page->text, "\\");
        return ksync__text_finish(&page->text, text);
    }
    hand_over(page);
    ksync__text_release(&page->text);
    return page->was_refused ? KSYNC_ERROR_CANCELLED : ks_outcome(NULL, !page->text.failed);
}

/* No name holds a control character, and a converted model only these two. */
static void quote(ks_text *text, const char *string) {
    static ks_escapes escapes = {['"'] = "\\\"", ['\\'] = "\\\\", ['\n'] = "\\n", ['\t'] = "\\t"};
    ksync__text_add_char(text, '"');
    ks_add_escaped(text, ks_slice_of(string), escapes);
    ksync__text_add_char(text, '"');
}

static void begin_value(ks_page *page, const char *key) {
    hand_over_if_full(page);
    ksync__text_add(&page->text, page->needs_comma ? ", " : "");
    page->needs_comma = true;
    if (!key)
        return;
    quote(&page->text, key);
    ksync__text_add(&page->text, ": ");
}

void ksync__json_open(ks_page *page, const char *key, char bracket) {
    begin_value(page, key);
    ksync__text_add_char(&page->text, bracket);
    page->needs_comma = false;
}

void ksync__json_close(ks_page *page, char bracket) {
    ksync__text_add_char(&page->text, bracket);
    page->needs_comma = true;
}

void ksync__json_string(ks_page *page, const char *key, const char *string) {
    begin_value(page, key);
    if (string)
        quote(&page->text, string);
    else
        ksync__text_add(&page->text, "null");
}

void ksync__json_number(ks_page *page, const char *key, uint64_t number) {
    begin_value(page, key);
    ksync__text_format(&page->text, "%llu", (unsigned long long)number);
}

void ksync__json_word(ks_page *page, const char *key, const char *word) {
    begin_value(page, key);
    ksync__text_add(&page->text, word);
}
