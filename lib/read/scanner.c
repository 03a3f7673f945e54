#include "read/scanner.h"

#include "support/utf8.h"

bool ksync__step(ks_scanner *scanner, ks_token at, ksync_status status) {
    if (ks_scanning(scanner) && status != KSYNC_OK) {
        scanner->status = status == KSYNC_ERROR_INVALID_ARGUMENT ? KSYNC_ERROR_INPUT : status;
        scanner->token = (ks_token){.text = {at.text.at, 0}, .line = at.line};
        ksync__locate(scanner->error, scanner->text, at.text.at);
    }
    return ks_scanning(scanner);
}

static bool starts(const char *text, const char *mark) {
    return mark && *text == *mark && strncmp(text, mark, strlen(mark)) == 0;
}

static bool starts_line_comment(const ks_syntax *syntax, const char *at) {
    return starts(at, syntax->line_comments[0]) || starts(at, syntax->line_comments[1]) ||
           (syntax->ml_comments && starts(at, "(*)"));
}

/* Whether a word on the line of `at`, up to there, starts a comment of some other language. */
static bool follows_foreign_comment(const ks_scanner *scanner, const char *at) {
    for (; at; at = at > scanner->text && at[-1] != '\n' ? at - 1 : NULL)
        if ((at == scanner->text || at[-1] == ' ' || at[-1] == '\n') && ksync__starts_comment(at) &&
            !starts_line_comment(&scanner->syntax, at))
            return true;
    return false;
}

bool ksync__starts_comment(const char *at) {
    return starts(at, "--") || starts(at, "//") || starts(at, "# ") || starts(at, "##") ||
           starts(at, "% ");
}

void ksync__reject(ks_scanner *scanner, ks_token at, ksync_status status, const char *format, ...) {
    if (!ks_scanning(scanner))
        return;
    va_list arguments;
    va_start(arguments, format);
    ksync__describe_list(scanner->error, format, arguments);
    va_end(arguments);
    const char *own = scanner->syntax.line_comments[0];
    if (own && status == KSYNC_ERROR_INPUT && follows_foreign_comment(scanner, at.text.at))
        ksync__extend_error(scanner->error, "; in this format, comments start with '%s'", own);
    (void)ksync__step(scanner, at, status);
}

static bool starts_block(const ks_syntax *syntax, const char *at) {
    return (syntax->blocks && starts(at, "/*")) || (syntax->ml_comments && starts(at, "(*"));
}

/* Moves past a block comment. False, without moving, if it never ends. */
static bool skip_block(const ks_syntax *syntax, ks_token *token) {
    bool is_ml = *token->text.at == '(';
    const char *opening = is_ml ? "(*" : syntax->blocks == KS_NESTED_BLOCKS ? "/*" : NULL;
    const char *at = token->text.at + 2;
    uint32_t line = token->line;
    for (size_t depth = 1; depth;) {
        if (!*at)
            return false;
        if (is_ml && starts(at, "(*)")) {
            at += strlen("(*)");
        } else if (starts(at, is_ml ? "*)" : "*/") || starts(at, opening)) {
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

static bool nested_comments_close(const ks_syntax *syntax, const char *text) {
    ks_token place = {.text = {text, 0}};
    for (const char **at = &place.text.at; **at;) {
        if (starts_line_comment(syntax, *at))
            *at += strcspn(*at, "\n");
        else if (!starts_block(syntax, *at))
            ++*at;
        else if (!skip_block(syntax, &place))
            return false;
    }
    return true;
}

static bool ends_word(const ks_syntax *syntax, const char *at) {
    if ((*at >= 'a' && *at <= 'z') || (*at >= '0' && *at <= '9') || (*at >= 'A' && *at <= 'Z'))
        return false;
    return *at == ' ' || !*at || *at == KS_UNPRINTABLE || ksync__space_size(at) ||
           strchr(syntax->punctuation, *at) || starts(at, syntax->wide_mark) ||
           starts_line_comment(syntax, at) || starts_block(syntax, at) ||
           (syntax->strings && *at == '"');
}

/* 0 if it does not close on its line. */
static size_t string_size(const char *start) {
    const char *at = start + 1;
    for (; *at != '"'; at++) {
        at += *at == '\\';
        if (!*at || *at == '\n' || *at == KS_UNPRINTABLE)
            return 0;
    }
    return (size_t)(at + 1 - start);
}

static void advance(ks_scanner *scanner) {
    const ks_syntax *syntax = &scanner->syntax;
    ks_token token = {.text = {scanner->token.text.at + scanner->token.text.size, 0},
                      .line = scanner->token.line};
    for (size_t space = 0;; token.text.at += space) {
        const char *at = token.text.at;
        token.line += *at == '\n';
        if ((space = ksync__space_size(at)))
            continue;
        if (starts_line_comment(syntax, at)) {
            space = strcspn(at, "\n");
        } else if (!starts_block(syntax, at)) {
            break;
        } else if (!skip_block(syntax, &token)) {
            KS_MALFORMED(scanner, token, "this comment is never closed");
            return;
        }
    }
    while (!ends_word(syntax, token.text.at + token.text.size))
        token.text.size++;
    token.is_word = token.text.size > 0;
    bool is_string = syntax->strings && *token.text.at == '"';
    if (!token.is_word && *token.text.at)
        token.text.size = is_string                                  ? string_size(token.text.at)
                          : starts(token.text.at, syntax->wide_mark) ? strlen(syntax->wide_mark)
                                                                     : 1;
    scanner->previous = scanner->token;
    scanner->token = token;
    if (is_string && !token.text.size)
        KS_MALFORMED(scanner, token,
                     "this string is not closed on its line, or holds a control character");
    token.text.at += token.is_word ? token.text.size : 0;
    if (*token.text.at == KS_UNPRINTABLE)
        KS_MALFORMED(scanner, token,
                     "a control character or an invalid byte: save the file as UTF-8 text");
    if (!ks_tick(scanner->budget, scanner->ticks++))
        (void)ks_allocated(scanner, false);
}

ks_scanner ksync__scan(const ks_syntax *syntax, const char *text, ksync_error **error) {
    ks_scanner scanner = {
        .syntax = *syntax, .text = text, .token = {.text = {text, 0}, .line = 1}, .error = error};
    if (syntax->blocks == KS_NESTED_BLOCKS && strstr(text, "/*") &&
        !nested_comments_close(syntax, text))
        scanner.syntax.blocks = KS_FLAT_BLOCKS;
    advance(&scanner);
    return scanner;
}

uint32_t ksync__column(ks_scanner *scanner, ks_token token) {
    uint32_t before = 0;
    const char *at = token.text.at;
    for (; at > scanner->text && at != scanner->counted && at[-1] != '\n'; at--)
        before += !ks_utf8_continues(at[-1]);
    scanner->column = before + (at == scanner->counted ? scanner->column : 1);
    scanner->counted = token.text.at;
    return scanner->column;
}

ks_token ksync__take(ks_scanner *scanner) {
    ks_token token = scanner->token;
    if (!ks_at_end(scanner))
        advance(scanner);
    return token;
}

ks_token ksync__look_ahead(const ks_scanner *scanner, int count) {
    ks_scanner ahead = *scanner;
    ahead.error = NULL;
    ahead.budget = NULL;
    while (count--)
        (void)ksync__take(&ahead);
    return ahead.token;
}

bool ksync__accept(ks_scanner *scanner, const char *text) {
    if (!ks_next_is(scanner, text))
        return false;
    advance(scanner);
    return true;
}
