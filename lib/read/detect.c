/* Tells the format of a text. */
#include "read/readers.h"

enum {
    MOST_TOKENS = 1 << 20 /* to search for a sign, as no time limit holds here */
};

static bool starts_as_scm(const char *text) {
    ks_scanner scanner = ksync__scan(&ksync__scm_reader.syntax, text, NULL);
    if (ks_at_end(&scanner))
        return ks_scanning(&scanner);
    if (ksync__accept(&scanner, "scm") || ksync__accept(&scanner, "automaton"))
        return scanner.token.is_word;
    return ksync__accept(&scanner, "nb_channels") && ks_next_is(&scanner, "=");
}

/* Any of these words could also name the first process of session types. */
static bool starts_with_one_of(const ks_format_reader *format, const char *text,
                               const char *const *words) {
    ks_scanner scanner = ksync__scan(&format->syntax, text, NULL);
    ks_scanner types = ksync__scan(&ksync__types_reader.syntax, text, NULL);
    bool is_process =
        types.token.text.at == scanner.token.text.at && ks_token_is(ks_look_ahead(&types), ":");
    return ks_token_in(scanner.token, words) && !is_process;
}

/* So could "s[p]", but those have their own marks for a send and a receive. */
static bool is_mpstk(const char *text) {
    ks_scanner scanner = ksync__scan(&ksync__mpstk_reader.syntax, text, NULL);
    bool has_marks = memchr(text, '#', (size_t)(scanner.token.text.at - text)) != NULL;
    if (!ksync__take(&scanner).is_word || !ksync__accept(&scanner, "["))
        return false;
    for (; !ks_at_end(&scanner); (void)ksync__take(&scanner)) {
        if (KS_NEXT_IS_ANY(&scanner, "!", "?"))
            return false;
        has_marks |= KS_NEXT_IS_ANY(&scanner, "&", "+", scanner.syntax.wide_mark);
    }
    return has_marks;
}

/* The first two tokens in a row that only one format has. Comments of all formats are skipped. */
static ksync_format tell_by_signs(const char *text) {
    static const ks_syntax any = {{"--", "//"}, KS_NESTED_BLOCKS, "!?;,.:=(){}[]", "->", true};
    static const struct {
        const char *first, *second; /* the second is NULL for any word */
        ksync_format format;
    } signs[] = {
        {".", "outputs", KSYNC_FORMAT_FSA},    {".", "marking", KSYNC_FORMAT_FSA},
        {"(", "role", KSYNC_FORMAT_SCRIBBLE},  {"global", "protocol", KSYNC_FORMAT_SCRIBBLE},
        {"automaton", NULL, KSYNC_FORMAT_SCM}, {"nb_channels", "=", KSYNC_FORMAT_SCM},
        {"when", "true", KSYNC_FORMAT_SCM},    {"]", ":", KSYNC_FORMAT_MPSTK},
        {"label", "=", KSYNC_FORMAT_DOT},      {"digraph", NULL, KSYNC_FORMAT_DOT}};
    ks_scanner scanner = ksync__scan(&any, text, NULL);
    bool has_action = false;
    for (uint32_t comment = 0; !ks_at_end(&scanner) && scanner.ticks < MOST_TOKENS;) {
        ks_token token = ksync__take(&scanner);
        comment = *token.text.at == '#' || *token.text.at == '%' ? token.line : comment;
        if (token.line == comment)
            continue;
        has_action |= KS_IS_ANY(token, "!", "?");
        if (has_action && ks_token_is(token, ";"))
            return KSYNC_FORMAT_TYPES;
        for (size_t i = 0; i < KS_COUNT_OF(signs); i++)
            if ((!has_action || signs[i].format == KSYNC_FORMAT_FSA) &&
                ks_token_is(token, signs[i].first) &&
                (signs[i].second ? ks_next_is(&scanner, signs[i].second) : scanner.token.is_word))
                return signs[i].format;
    }
    return KSYNC_FORMAT_DETECT;
}

/* The first words decide. If they are damaged, a sign further on gets the better message. */
static ksync_format detect(const char *text) {
    static const char *const scribble[] = {"module", "import", "from",     "type",     "data",
                                           "sig",    "global", "aux",      "explicit", "nested",
                                           "local",  "timed",  "protocol", "assert",   NULL};
    static const char *const dot[] = {"digraph", "strict", NULL};
    if (starts_with_one_of(&ksync__scribble_reader, text, scribble))
        return KSYNC_FORMAT_SCRIBBLE;
    if (starts_with_one_of(&ksync__role_machine_reader, text, dot))
        return KSYNC_FORMAT_DOT;
    if (is_mpstk(text))
        return KSYNC_FORMAT_MPSTK;
    if (starts_as_scm(text))
        return KSYNC_FORMAT_SCM;
    ks_scanner scanner = ksync__scan(&ksync__types_reader.syntax, text, NULL);
    if (ks_next_is(&scanner, "."))
        return KSYNC_FORMAT_FSA;
    ksync_format signed_as = tell_by_signs(text);
    return ks_token_is(ks_look_ahead(&scanner), ":") && signed_as != KSYNC_FORMAT_SCM
               ? KSYNC_FORMAT_TYPES
               : signed_as;
}

/* Comments of another language hide the format, whose reader can then say what its own are. */
static ksync_format detect_past_comments(const char *text) {
    const char *rest = text + strspn(text, " \n");
    while (ksync__starts_comment(rest)) {
        rest += strcspn(rest, "\n");
        rest += strspn(rest, " \n");
    }
    ksync_format format = detect(text);
    ks_scanner scanner = ksync__scan(&ksync__types_reader.syntax, rest, NULL);
    return format == KSYNC_FORMAT_DETECT && !ks_at_end(&scanner) ? detect(rest) : format;
}

static void reject_format(ks_scanner *scanner, ks_reading *reading) {
    (void)reading;
    while (!ks_at_end(scanner) && ksync__starts_comment(scanner->token.text.at))
        do
            (void)ksync__take(scanner);
        while (!ks_ends_line(scanner));
    ksync__expected(
        scanner,
        "a model, which starts with '.outputs' (fsa), 'NAME:' (types), 'scm' or 'automaton' (scm), "
        "'module' or 'global' (Scribble), 's[ROLE]:' (mpstk) or 'digraph' (DOT)");
}

const ks_format_reader *ksync__reader_for(ksync_format format, const char *text) {
    static const ks_format_reader none = {
        {{"--"}, KS_NESTED_BLOCKS, "!?;,{}.:<>"}, reject_format, reject_format};
    static const ks_format_reader *const readers[] = {
        [KSYNC_FORMAT_DETECT] = &none,
        [KSYNC_FORMAT_FSA] = &ksync__fsa_reader,
        [KSYNC_FORMAT_TYPES] = &ksync__types_reader,
        [KSYNC_FORMAT_SCM] = &ksync__scm_reader,
        [KSYNC_FORMAT_SCRIBBLE] = &ksync__scribble_reader,
        [KSYNC_FORMAT_MPSTK] = &ksync__mpstk_reader,
        [KSYNC_FORMAT_DOT] = &ksync__role_machine_reader};
    return readers[format == KSYNC_FORMAT_DETECT ? detect_past_comments(text) : format];
}
