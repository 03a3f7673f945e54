#include "read/detect.h"

static bool starts_as_scm(const char *text) {
    ks_scanner scanner = ksync__scan(&ksync__scm_reader()->syntax, text, NULL);
    if (ks_at_end(&scanner))
        return ks_scanning(&scanner);
    if (ksync__accept(&scanner, "scm") || ksync__accept(&scanner, "automaton"))
        return scanner.token.is_word;
    return ksync__accept(&scanner, "nb_channels") && ks_next_is(&scanner, "=");
}

/* The first words decide. If they are damaged, a keyword further on gets the better message. */
static ksync_format detect(const char *text) {
    if (starts_as_scm(text))
        return KSYNC_FORMAT_SCM;
    ks_scanner scanner = ksync__scan(&ksync__types_reader()->syntax, text, NULL);
    if (ks_next_is(&scanner, "."))
        return KSYNC_FORMAT_FSA;
    bool scm_header = ks_next_is(&scanner, "parameters") || ks_next_is(&scanner, "lossy");
    if (ks_token_is(ksync__look_ahead(&scanner), ":") && !(scm_header && strstr(text, "automaton")))
        return KSYNC_FORMAT_TYPES;
    if (strstr(text, ".outputs") || strstr(text, ".marking"))
        return KSYNC_FORMAT_FSA;
    return strstr(text, "automaton") ? KSYNC_FORMAT_SCM : KSYNC_FORMAT_DETECT;
}

static void reject_format(ks_scanner *scanner, ks_reading *reading) {
    (void)reading;
    ksync__expected(scanner,
                    "a model, which starts with '.outputs' (fsa), 'NAME:' (types), or 'scm' "
                    "or 'automaton' (scm)");
}

const ks_format_reader *ksync__reader_for(ksync_format format, const char *text) {
    static const ks_format_reader none = {
        {{"--"}, KS_NESTED_BLOCKS, "!?;,{}.:<>"}, reject_format, reject_format};
    switch (format == KSYNC_FORMAT_DETECT ? detect(text) : format) {
    case KSYNC_FORMAT_FSA:
        return ksync__fsa_reader();
    case KSYNC_FORMAT_TYPES:
        return ksync__types_reader();
    case KSYNC_FORMAT_SCM:
        return ksync__scm_reader();
    default:
        return &none;
    }
}
