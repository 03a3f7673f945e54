/* From a file or bytes to a system: decodes, tells the format and runs its reader. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "format/readers.h"

enum {
    READ_SIZE = 1 << 16
};

static bool starts_as_scm(const char *text) {
    ks_scanner scanner = ksync__scan(&KS_SCM_SYNTAX, text, NULL);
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
    ks_scanner scanner = ksync__scan(&KS_TYPES_SYNTAX, text, NULL);
    if (ks_next_is(&scanner, "."))
        return KSYNC_FORMAT_FSA;
    bool scm_header = ks_next_is(&scanner, "parameters") || ks_next_is(&scanner, "lossy");
    if (ks_token_is(ksync__look_ahead(&scanner), ":") && !(scm_header && strstr(text, "automaton")))
        return KSYNC_FORMAT_TYPES;
    if (strstr(text, ".outputs") || strstr(text, ".marking"))
        return KSYNC_FORMAT_FSA;
    return strstr(text, "automaton") ? KSYNC_FORMAT_SCM : KSYNC_FORMAT_DETECT;
}

static void reject_format(ks_scanner *scanner, ksync_system *draft) {
    (void)draft;
    ksync__expected(scanner,
                    "a model, which starts with '.outputs' (fsa), 'NAME:' (types), or 'scm' "
                    "or 'automaton' (scm)");
}

static ksync_status read_text(const char *text, ksync_format format, ksync_system *draft,
                              ksync_error **error) {
    static const struct {
        const ks_syntax *syntax;
        void (*read)(ks_scanner *, ksync_system *);
    } readers[] = {
        [KSYNC_FORMAT_DETECT] = {&KS_TYPES_SYNTAX, reject_format},
        [KSYNC_FORMAT_FSA] = {&KS_FSA_SYNTAX, ksync__read_fsa},
        [KSYNC_FORMAT_TYPES] = {&KS_TYPES_SYNTAX, ksync__read_types},
        [KSYNC_FORMAT_SCM] = {&KS_SCM_SYNTAX, ksync__read_scm},
    };
    if (format == KSYNC_FORMAT_DETECT)
        format = detect(text);
    ks_scanner scanner = ksync__scan(readers[format].syntax, text, error);
    if (ks_at_end(&scanner))
        ksync__reject(&scanner, (ks_token){.text = {text, 0}}, KSYNC_ERROR_INPUT,
                      "the file is empty: it defines no process");
    else
        readers[format].read(&scanner, draft);
    return scanner.status;
}

ksync_status ksync_system_parse(const char *text, uint64_t size, ksync_format format,
                                ksync_system **system, ksync_error **error) {
    KS_GIVE(error, NULL);
    KS_GIVE(system, NULL);
    if ((!text && size) || !system)
        return ks_null_argument(error);
    if (format < KSYNC_FORMAT_DETECT || format > KSYNC_FORMAT_SCM)
        return KS_FAIL(error, KSYNC_ERROR_INVALID_ARGUMENT, "unknown format %d", format);
    ks_text decoded = {0};
    bool legacy = false;
    ksync_system *draft = calloc(1, sizeof *draft);
    ksync_status status =
        draft ? ksync__decode(text, size, &decoded, &legacy, error) : KSYNC_ERROR_NO_MEMORY;
    if (status == KSYNC_OK)
        status = read_text(decoded.bytes.at, format, draft, error);
    ksync__text_release(&decoded);
    if (status == KSYNC_OK && legacy)
        status = ks_outcome(
            NULL, ksync__intern_add(
                      NULL, &draft->notes,
                      ks_slice_of("the file is not Unicode, so it was read as Windows-1252")) !=
                      KSYNC_NONE);
    if (status == KSYNC_OK)
        status = ks_outcome(NULL, ksync__draft_seal(draft));
    if (status == KSYNC_OK)
        *system = draft;
    else
        ksync_system_free(draft);
    return ks_finish(error, status);
}

static ksync_status describe_errno(ksync_error **error) {
    char cause[128] = "unknown cause";
    (void)strerror_r(errno, cause, sizeof cause);
    return KS_FAIL(error, KSYNC_ERROR_IO, "cannot read the file: %s", cause);
}

static ksync_status read_all(int file, ks_text *contents, ksync_error **error) {
    struct stat about;
    ksync_status status = fstat(file, &about)
                              ? describe_errno(error)
                              : ksync__check_input_size((uint64_t)about.st_size, error);
    while (status == KSYNC_OK) {
        if (!KS_RESERVE(NULL, &contents->bytes, contents->bytes.count + READ_SIZE))
            return KSYNC_ERROR_NO_MEMORY;
        ssize_t size = read(file, contents->bytes.at + contents->bytes.count, READ_SIZE);
        if (size == 0)
            break;
        if (size < 0 && errno != EINTR)
            return describe_errno(error);
        contents->bytes.count += size > 0 ? (size_t)size : 0;
        status = ksync__check_input_size(contents->bytes.count, error);
    }
    return status;
}

ksync_status ksync_system_read_file(const char *path, ksync_format format, ksync_system **system,
                                    ksync_error **error) {
    KS_GIVE(error, NULL);
    KS_GIVE(system, NULL);
    if (!path || !system)
        return ks_null_argument(error);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return describe_errno(error);
    ks_text contents = {0};
    ksync_status status = read_all(file, &contents, error);
    (void)close(file);
    if (status == KSYNC_OK)
        status = ksync_system_parse(contents.bytes.at, contents.bytes.count, format, system, error);
    ksync__text_release(&contents);
    return ks_finish(error, status);
}
