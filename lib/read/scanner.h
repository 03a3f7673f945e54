/*
 * Cuts decoded text into words and punctuation marks. The first failure sticks, and from then on
 * the text seems to have ended, so a reader's loops stop without a check at every step.
 */
#ifndef KS_SCANNER_H
#define KS_SCANNER_H

#include "read/decode.h"

typedef enum {
    KS_NO_BLOCKS,     /* there are no block comments */
    KS_FLAT_BLOCKS,   /* as in C */
    KS_NESTED_BLOCKS, /* the same, but they nest */
} ks_block_comments;

typedef struct {
    const char *line_comments[2]; /* the second may be NULL */
    ks_block_comments blocks;
    const char *punctuation;
    const char *wide_mark; /* one more, of several bytes, or NULL */
    bool ml_comments;      /* (* these, which nest *), and (*) to the end of the line */
    bool strings;          /* in double quotes; the token keeps them */
} ks_syntax;

typedef struct {
    ks_slice text; /* empty at the end of the input */
    uint32_t line;
    bool is_word;
} ks_token;

typedef struct {
    ks_syntax syntax;
    const char *text;
    uint32_t file;
    ks_budget *budget; /* for a model, a scope that ends with the pass over its file */
    size_t ticks;
    const char *counted; /* the last place whose column was asked for */
    uint32_t column;
    ks_token previous, token; /* the last one that was taken, and the next */
    ksync_status status;
    ksync_error **error;
} ks_scanner;

/* If the text's comments would not all close when nested, they are taken not to nest. */
ks_scanner ksync__scan(const ks_syntax *syntax, const char *text, ksync_error **error);

static inline bool ks_token_is(ks_token token, const char *text) {
    return ks_slice_equal(token.text, ks_slice_of(text));
}
static inline bool ks_next_is(const ks_scanner *scanner, const char *text) {
    return ks_token_is(scanner->token, text);
}

/* Whether a token is in a list that ends with NULL. */
static inline bool ks_token_in(ks_token token, const char *const *texts) {
    for (; token.text.size && *texts; texts++)
        if (**texts == *token.text.at && ks_token_is(token, *texts))
            return true;
    return false;
}
#define KS_IS_ANY(token, ...) ks_token_in(token, (const char *const[]){__VA_ARGS__, NULL})
#define KS_NEXT_IS_ANY(scanner, ...) KS_IS_ANY((scanner)->token, __VA_ARGS__)

static inline bool ks_at_end(const ks_scanner *scanner) {
    return !scanner->token.text.size;
}
static inline bool ks_scanning(const ks_scanner *scanner) {
    return scanner->status == KSYNC_OK;
}

/* Whether the token that was taken last is the last on its line. */
static inline bool ks_ends_line(const ks_scanner *scanner) {
    return ks_at_end(scanner) || scanner->previous.line < scanner->token.line;
}

/* The place at which something is missing after a token. */
static inline ks_token ks_after(ks_token token) {
    return (ks_token){{token.text.at + token.text.size, 0}, token.line};
}

/* Whether a comment of any common language starts here. */
bool ksync__starts_comment(const char *at);

static inline bool ks_is_string(ks_token token) {
    return !token.is_word && token.text.size > 1 && *token.text.at == '"';
}

/* The column of a token. Asked in the order of the text, all calls together take linear time. */
uint32_t ksync__column(ks_scanner *scanner, ks_token token);

ks_token ksync__take(ks_scanner *scanner);

/* The token that comes so many after the next one. */
ks_token ksync__look_ahead(const ks_scanner *scanner, int count);

static inline ks_token ks_look_ahead(const ks_scanner *scanner) {
    return ksync__look_ahead(scanner, 1);
}

/* Takes the next token if it is `text`. */
bool ksync__accept(ks_scanner *scanner, const char *text);

void ksync__reject(ks_scanner *scanner, ks_token at, ksync_status status, const char *format, ...)
    KS_PRINTF(4, 5);
#define KS_MALFORMED(scanner, at, ...) ksync__reject(scanner, at, KSYNC_ERROR_INPUT, __VA_ARGS__)

/* Adopts the status of a step that reports to the scanner's error, and places it at `at`. */
bool ksync__step(ks_scanner *scanner, ks_token at, ksync_status status);

/* The same for an allocation, at the next token. */
static inline bool ks_allocated(ks_scanner *scanner, bool allocated) {
    return ksync__step(scanner, scanner->token, ks_outcome(scanner->budget, allocated));
}

/* Finds or adds a name in a table. KSYNC_NONE if that makes the scanner fail. */
static inline uint32_t ks_keep_name(ks_scanner *scanner, ks_intern *table, ks_slice name) {
    uint32_t number = ksync__intern_add(scanner->budget, table, name);
    (void)ks_allocated(scanner, number != KSYNC_NONE);
    return number;
}

/* Adds to a vector within the scanner's budget. False if the scanner has failed, now or before. */
#define KS_KEEP(scanner, vector, ...)                                                              \
    ks_allocated(scanner, KS_PUSH((scanner)->budget, vector, __VA_ARGS__))

/* The same for a vector that has an item for each key of a table, which has just given `index`. */
#define KS_KEEP_IF_NEW(scanner, index, vector, ...)                                                \
    ((index) < (vector)->count                                                                     \
         ? ks_scanning(scanner)                                                                    \
         : ks_allocated(scanner, (index) != KSYNC_NONE) && KS_KEEP(scanner, vector, __VA_ARGS__))

#endif
