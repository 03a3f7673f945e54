#include <stdio.h>

#include "cli.h"

enum {
    FSA,
    SCM,
    DOT,
    PROMELA,
    DEFAULT_MAILBOX_SIZE = 4,
    LARGEST_MAILBOX = 32767
};

static void print_notes(const invocation *call, size_t format) {
    const char *note = NULL;
    uint32_t bad_states = 0;
    for (uint32_t i = 0; ksync_system_note(call->system, i, &note) == KSYNC_OK; i++)
        (void)fprintf(stderr, "note: %s\n", note);
    (void)ksync_system_bad_state_count(call->system, &bad_states);
    if (bad_states && format == FSA)
        (void)fputs("note: the bad states are left out, as fsa has no place for them\n", stderr);
}

int run_convert(invocation *call) {
    static const char *const formats[] = {
        [FSA] = "fsa", [SCM] = "scm", [DOT] = "dot", [PROMELA] = "promela"};
    static ksync_status (*const writers[])(const ksync_system *, char **) = {
        [FSA] = ksync_system_to_fsa, [SCM] = ksync_system_to_scm, [DOT] = ksync_system_to_dot};
    size_t format = 0;
    uint64_t size = DEFAULT_MAILBOX_SIZE;
    if (!call->option[OPTION_TO])
        (void)complain_of_usage(call, "'convert' needs --to fsa, scm, dot or promela");
    if (call->failure || !choice_option(call, OPTION_TO, formats, COUNT_OF(formats), &format))
        return call->failure;
    if (format != PROMELA && (call->option[OPTION_MAILBOX_SIZE] || call->operand_count > 1))
        (void)complain_of_usage(call, "only promela takes a mailbox size or a target");
    if (call->failure || !number_option(call, OPTION_MAILBOX_SIZE, 1, LARGEST_MAILBOX, &size) ||
        !read_model(call, call->operands[0]) ||
        !read_target(call, call->operands + 1, call->operand_count - 1))
        return call->failure;
    char *text = NULL;
    ksync_error *error = NULL;
    ksync_status status = format == PROMELA ? ksync_system_to_promela(call->system, (uint32_t)size,
                                                                      call->target, &text, &error)
                                            : writers[format](call->system, &text);
    if (check(call, status, NULL, &error) &&
        write_text(call, call->option[OPTION_OUTPUT] ? call->option[OPTION_OUTPUT] : "-", text))
        print_notes(call, format);
    ksync_string_free(text);
    return EXIT_YES;
}
