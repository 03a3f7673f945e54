#include "format/scanner.h"

#include "support/utf8.h"

enum {
    LONGEST_QUOTE = 80,
    MOST_DIGITS = 9
};

int ksync__quoted_size(ks_slice slice) {
    size_t size = slice.size < LONGEST_QUOTE ? slice.size : LONGEST_QUOTE;
    while (size && size < slice.size && ks_utf8_continues(slice.at[size]))
        size--;
    return (int)size;
}

bool ksync__step(ks_scanner *scanner, ks_token at, ksync_status status) {
    if (ks_scanning(scanner) && status != KSYNC_OK) {
        scanner->status = status == KSYNC_ERROR_INVALID_ARGUMENT ? KSYNC_ERROR_INPUT : status;
        scanner->token = (ks_token){.text = {at.text.at, 0}, .line = at.line};
        ksync__locate(scanner->error, scanner->text, at.text.at);
    }
    return ks_scanning(scanner);
}

void ksync__reject(ks_scanner *scanner, ks_token at, ksync_status status, const char *format, ...) {
    if (!ks_scanning(scanner))
        return;
    va_list arguments;
    va_start(arguments, format);
    ksync__describe_list(scanner->error, format, arguments);
    va_end(arguments);
    (void)ksync__step(scanner, at, status);
}

static bool starts(const char *text, const char *two) {
    return text[0] == two[0] && text[1] == two[1];
}

/* Moves past a block comment. False, without moving, if it never ends. */
static bool skip_block(const ks_syntax *syntax, ks_token *token) {
    const char *at = token->text.at + 2;
    uint32_t line = token->line;
    for (size_t depth = 1; depth;) {
        if (!*at)
            return false;
        if (starts(at, "*/") || (syntax->nested_comments && starts(at, "/*"))) {
            depth = *at == '*' ? depth - 1 : depth + 1;
            at += 2;
        } else {
            line += *at++ == '\n';
        }
    }
    token->text.at = at;
    token->line = line;
    return true;
}

static bool ends_word(const ks_syntax *syntax, const char *at) {
    return !*at || *at == KS_UNPRINTABLE || ksync__space_size(at) ||
           strchr(syntax->punctuation, *at) || starts(at, syntax->line_comment) || starts(at, "/*");
}

static void advance(ks_scanner *scanner) {
    const ks_syntax *syntax = scanner->syntax;
    ks_token token = {.text = {scanner->token.text.at + scanner->token.text.size, 0},
                      .line = scanner->token.line};
    for (;;) {
        const char *at = token.text.at;
        if (ksync__space_size(at)) {
            token.line += *at == '\n';
            token.text.at += ksync__space_size(at);
        } else if (starts(at, syntax->line_comment)) {
            token.text.at += strcspn(at, "\n");
        } else if (!starts(at, "/*")) {
            break;
        } else if (!skip_block(syntax, &token)) {
            ksync__reject(scanner, token, KSYNC_ERROR_INPUT, "this comment is never closed");
            return;
        }
    }
    while (!ends_word(syntax, token.text.at + token.text.size))
        token.text.size++;
    token.is_word = token.text.size > 0;
    if (!token.is_word && *token.text.at)
        token.text.size = 1;
    scanner->token = token;
    token.text.at += token.is_word ? token.text.size : 0;
    if (*token.text.at == KS_UNPRINTABLE)
        ksync__reject(scanner, token, KSYNC_ERROR_INPUT,
                      "a control character or an invalid byte: save the file as UTF-8 text");
}

ks_scanner ksync__scan(const ks_syntax *syntax, const char *text, ksync_error **error) {
    ks_scanner scanner = {
        .syntax = syntax, .text = text, .token = {.text = {text, 0}, .line = 1}, .error = error};
    advance(&scanner);
    return scanner;
}

ks_token ksync__take(ks_scanner *scanner) {
    ks_token token = scanner->token;
    if (!ks_at_end(scanner))
        advance(scanner);
    return token;
}

ks_token ksync__look_ahead(const ks_scanner *scanner) {
    ks_scanner ahead = *scanner;
    ahead.error = NULL;
    (void)ksync__take(&ahead);
    return ahead.token;
}

bool ksync__accept(ks_scanner *scanner, const char *text) {
    if (!ks_next_is(scanner, text))
        return false;
    advance(scanner);
    return true;
}

static void expected(ks_scanner *scanner, const char *quote, const char *what) {
    ks_token found = scanner->token;
    if (ks_at_end(scanner))
        ksync__reject(scanner, found, KSYNC_ERROR_INPUT,
                      "expected %s%s%s, found the end of the file", quote, what, quote);
    else
        ksync__reject(scanner, found, KSYNC_ERROR_INPUT, "expected %s%s%s, found '%.*s'", quote,
                      what, quote, KS_QUOTE(found.text));
}

void ksync__expected(ks_scanner *scanner, const char *what) {
    expected(scanner, "", what);
}

void ksync__expect(ks_scanner *scanner, const char *text) {
    if (!ksync__accept(scanner, text))
        expected(scanner, "'", text);
}

ks_token ksync__expect_word(ks_scanner *scanner, const char *what) {
    if (!scanner->token.is_word)
        ksync__expected(scanner, what);
    return ksync__take(scanner);
}

bool ksync__number_of(ks_slice word, uint32_t *number) {
    *number = 0;
    if (!word.size || word.size > MOST_DIGITS)
        return false;
    for (size_t i = 0; i < word.size; i++) {
        if (word.at[i] < '0' || word.at[i] > '9')
            return false;
        *number = *number * 10 + (uint32_t)(word.at[i] - '0');
    }
    return true;
}
