#include "read/expect.h"

#include <stdio.h>

#include "support/nearest.h"

enum {
    REMEMBERED_BRACKETS = 64
};

typedef struct {
    size_t depth, indent;
    uint32_t line;
    uint32_t inner; /* the line of the first one in it whose end stands too far left, or 0 */
} bracket;

/*
 * The line of the bracket that is open at the next token, if the text has too few ends; else 0.
 * A bracket that lacks its end takes that of the one around it, which only indentation shows.
 */
static uint32_t find_unclosed(const ks_scanner *failed, const char *pair) {
    ks_scanner scanner = ksync__scan(&failed->syntax, failed->text, NULL);
    bracket open[REMEMBERED_BRACKETS] = {{0}};
    size_t depth = 0;
    size_t indent = 0;
    uint32_t found = 0;
    for (scanner.budget = failed->budget;; (void)ksync__take(&scanner)) {
        ks_token token = scanner.token;
        bracket *top = &open[depth % REMEMBERED_BRACKETS];
        bool starts_line = !scanner.previous.text.size || scanner.previous.line < token.line;
        if (token.text.at == failed->token.text.at && top->depth == depth)
            found = top->inner ? top->inner : top->line;
        if (ks_at_end(&scanner))
            return depth && ks_scanning(&scanner) ? found : 0;
        indent = starts_line ? ksync__column(&scanner, token) : indent;
        if (*token.text.at == pair[0]) {
            depth++;
            open[depth % REMEMBERED_BRACKETS] = (bracket){depth, indent, token.line};
        } else if (*token.text.at == pair[1] && depth) {
            bracket *outer = &open[--depth % REMEMBERED_BRACKETS];
            if (depth && !outer->inner)
                outer->inner =
                    !top->inner && starts_line && indent < top->indent ? top->line : top->inner;
        }
    }
}

void ksync__suggest(ks_scanner *scanner, ks_token word, const char *keywords) {
    if ((scanner->status != KSYNC_ERROR_INPUT && scanner->status != KSYNC_ERROR_UNSUPPORTED) ||
        !scanner->error || !*scanner->error || strstr((*scanner->error)->message, "did you mean"))
        return;
    ks_slice meant = ksync__nearest_keyword(word.text, keywords);
    if (meant.size)
        ksync__extend_error(scanner->error, "; did you mean '%.*s'?", KS_QUOTE(meant));
}

static void complain(ks_scanner *scanner, const char *what, bool follows) {
    static const char *const pairs[] = {"{}", "()", "[]", "<>"};
    ks_token found = scanner->token;
    ks_token last = scanner->previous;
    const char *pair = "";
    uint32_t opened = 0;
    if (!ks_scanning(scanner))
        return;
    for (size_t i = 0; scanner->error && !opened && i < KS_COUNT_OF(pairs); i++) {
        pair = pairs[i];
        opened = strstr(what, (char[]){'\'', pair[1], '\'', 0}) ? find_unclosed(scanner, pair) : 0;
    }
    /* A '}' often has a line of its own, so it is missed at what follows. */
    if (follows && last.text.size && last.line < found.line && !(opened && *pair == '{') &&
        !ksync__starts_comment(found.text.at) && !ksync__nearest_keyword(found.text, what).size)
        KS_MALFORMED(scanner, ks_after(last), "expected %s after '%.*s'", what,
                     KS_QUOTE(last.text));
    else if (ks_at_end(scanner))
        KS_MALFORMED(scanner, found, "expected %s, found the end of the file", what);
    else
        KS_MALFORMED(scanner, found, "expected %s, found '%.*s'", what, KS_QUOTE(found.text));
    if (opened)
        ksync__extend_error(scanner->error, "; the '%c' on line %u is never closed", *pair, opened);
    ksync__suggest(scanner, found, what);
}

void ksync__expected(ks_scanner *scanner, const char *what) {
    complain(scanner, what, false);
}

void ksync__missing(ks_scanner *scanner, const char *what) {
    complain(scanner, what, true);
}

void ksync__expect(ks_scanner *scanner, const char *text) {
    char quoted[KS_LONGEST_COMPARED];
    if (ksync__accept(scanner, text))
        return;
    (void)snprintf(quoted, sizeof quoted, "'%s'", text);
    complain(scanner, quoted, !text[1]);
}

ks_token ksync__expect_word(ks_scanner *scanner, const char *what) {
    if (!scanner->token.is_word)
        ksync__expected(scanner, what);
    return ksync__take(scanner);
}
