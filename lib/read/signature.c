#include "read/signature.h"

void ksync__refuse(ks_scanner *scanner, ks_token at, const char *what) {
    ksync__reject(scanner, at, KSYNC_ERROR_UNSUPPORTED, "%s are not supported, found '%.*s'", what,
                  KS_QUOTE(at.text));
}

void ksync__skip_bracket(ks_scanner *scanner, const char *closing) {
    ks_token opening = ksync__take(scanner);
    for (size_t depth = 1; depth && ks_scanning(scanner); (void)ksync__take(scanner)) {
        if (ks_at_end(scanner))
            KS_MALFORMED(scanner, opening, "this '%.*s' is never closed", KS_QUOTE(opening.text));
        depth = depth + ks_slice_equal(scanner->token.text, opening.text) -
                ks_next_is(scanner, closing);
    }
}

/* A type may hold brackets of its own, and "::". */
static void read_type(ks_scanner *scanner, ks_text *text, bool *is_refined) {
    ks_scanner ahead = *scanner;
    ahead.error = NULL;
    if (ksync__take(&ahead).is_word && ksync__accept(&ahead, ":") && !ks_next_is(&ahead, ":")) {
        (void)ksync__take(scanner);
        (void)ksync__take(scanner);
    }
    if (KS_NEXT_IS_ANY(scanner, ",", ")"))
        ksync__expected(scanner, "a type");
    bool after_word = false;
    for (size_t depth = 0; ks_scanning(scanner) && (depth || !KS_NEXT_IS_ANY(scanner, ",", ")"));) {
        if (ks_next_is(scanner, "{") && is_refined) {
            *is_refined = true;
            ksync__skip_bracket(scanner, "}");
            continue;
        }
        if (ks_next_is(scanner, "{"))
            ksync__refuse(scanner, scanner->token, "refinements");
        if (ks_at_end(scanner) ||
            (!depth && (ks_next_is(scanner, ";") || (after_word && ks_next_is(scanner, "from")))))
            ksync__expect(scanner, ")");
        ks_token token = ksync__take(scanner);
        depth += KS_IS_ANY(token, "(", "<", "[");
        depth -= depth && KS_IS_ANY(token, ")", ">", "]");
        ksync__text_add(text, after_word && token.is_word ? " " : "");
        ksync__text_add_slice(text, token.text);
        after_word = token.is_word;
    }
}

void ksync__read_signature(ks_scanner *scanner, ks_text *text, bool *is_refined) {
    ks_text_clear(text);
    if (!ks_next_is(scanner, "("))
        ksync__text_add_slice(text, ksync__expect_word(scanner, "a message").text);
    while (ksync__accept(scanner, ".")) {
        ksync__text_add(text, ".");
        ksync__text_add_slice(text, ksync__expect_word(scanner, "a name").text);
    }
    if (ksync__accept(scanner, "(")) {
        bool is_shown = !ks_next_is(scanner, ")") || !text->bytes.count;
        ksync__text_add(text, is_shown ? "(" : "");
        for (bool more = !ks_next_is(scanner, ")"); more;) {
            read_type(scanner, text, is_refined);
            more = ksync__accept(scanner, ",");
            ksync__text_add(text, more ? "," : "");
        }
        ksync__expect(scanner, ")");
        ksync__text_add(text, is_shown ? ")" : "");
    }
    (void)ks_allocated(scanner, !text->failed);
}
