#include "read/scribble/extensions.h"

#include "model/protocol.h"
#include "read/signature.h"

/* @"text", @'text' or @<text> */
static void skip_annotation(ks_scanner *scanner) {
    ks_token first = ksync__take(scanner);
    if (ks_is_string(first) || ks_at_end(scanner))
        return;
    const char *start = first.text.at;
    const char *end = *start == '\'' ? strchr(start + 1, '\'') : NULL;
    for (const char *at = start; *start == '<' && *at && *at != '\n' && *at != '{'; at++)
        end = *at == '>' ? at : end;
    if (!end)
        KS_MALFORMED(scanner, first, "expected an annotation in quotes after '@', found '%.*s'",
                     KS_QUOTE(first.text));
    while (!ks_at_end(scanner) && scanner->token.text.at <= end)
        (void)ksync__take(scanner);
}

/* within [0;1) using c and resetting (c) */
static void skip_time_constraint(ks_scanner *scanner) {
    if (!ksync__accept(scanner, "(") && !ksync__accept(scanner, "]"))
        ksync__expect(scanner, "[");
    while (scanner->token.is_word || KS_NEXT_IS_ANY(scanner, ";", ",", "."))
        (void)ksync__take(scanner);
    if (!ksync__accept(scanner, ")") && !ksync__accept(scanner, "["))
        ksync__expect(scanner, "]");
    if (ksync__accept(scanner, "using"))
        (void)ksync__expect_word(scanner, "a clock");
    (void)ksync__accept(scanner, "and");
    if (ksync__accept(scanner, "resetting") && ks_next_is(scanner, "("))
        ksync__skip_bracket(scanner, ")");
}

void ksync__skip_remarks(ks_scanner *scanner, uint32_t *ignored) {
    for (;;) {
        if (ksync__accept(scanner, "@")) {
            *ignored |= KS_ANNOTATIONS;
            skip_annotation(scanner);
        } else if (ks_next_is(scanner, "[")) {
            *ignored |= KS_REFINEMENTS;
            ksync__skip_bracket(scanner, "]");
        } else if (ksync__accept(scanner, "within")) {
            *ignored |= KS_TIME_CONSTRAINTS;
            skip_time_constraint(scanner);
        } else {
            return;
        }
    }
}

void ksync__refuse_extension(ks_scanner *scanner) {
    static const char *const refused[][2] = {{"connect", "explicit connections"},
                                             {"disconnect", "explicit connections"},
                                             {"wrap", "explicit connections"},
                                             {"par", "parallel blocks"},
                                             {"interruptible", "interruptible blocks"},
                                             {"calls", "nested protocols"},
                                             {"nested", "nested protocols"},
                                             {"protocol", "nested protocols"},
                                             {"global", "nested protocols"},
                                             {"new", "the new roles of nested protocols"},
                                             {"reliable", "crash failures"},
                                             {"safe", "crash failures"},
                                             {"foreach", "families of roles"},
                                             {"instantiates", "instantiated protocols"}};
    for (size_t i = 0; i < KS_COUNT_OF(refused); i++)
        if (ks_next_is(scanner, refused[i][0]))
            ksync__refuse(scanner, scanner->token, refused[i][1]);
}

void ksync__refuse_role_family(ks_scanner *scanner) {
    if (KS_NEXT_IS_ANY(scanner, "[", "(") &&
        scanner->token.text.at == ks_after(scanner->previous).text.at)
        ksync__refuse(scanner, scanner->token, "families of roles");
}

void ksync__expect_plain(ks_scanner *scanner, const char *text) {
    ksync__refuse_extension(scanner);
    ksync__expect(scanner, text);
}
