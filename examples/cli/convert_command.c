#include <stdio.h>

#include "report.h"

enum {
    DEFAULT_QUEUE_SIZE = 4,
    LARGEST_QUEUE = 32767
};

static void print_remarks(report *out, const ksync_conversion *conversion) {
    const char *text = NULL;
    const char *file = NULL;
    report_warnings(out);
    for (uint32_t i = 0, line = 0;
         ksync_conversion_warning(conversion, i, &file, &line, &text) == KSYNC_OK; i++)
        report_warning(out, file, line, text);
    for (uint32_t i = 0; ksync_conversion_note(conversion, i, &text) == KSYNC_OK; i++) {
        (void)fputs("note: ", stderr);
        print_visibly(stderr, text);
        (void)fputs("\n", stderr);
    }
}

/* Without --json, standard output is for the converted model alone. */
static void deliver(invocation *call, const ksync_conversion *conversion) {
    const char *path = call->option[OPTION_OUTPUT] && !is_output_redirected(call)
                           ? call->option[OPTION_OUTPUT]
                           : "-";
    const char *text = NULL;
    char *json = NULL;
    (void)ksync_conversion_text(conversion, &text);
    bool in_answer = call->wants_json && is_standard_stream(path);
    if (!in_answer && !write_text(call, path, text))
        return;
    if (call->wants_json && !check(call, ksync_conversion_to_json(conversion, &json), NULL, NULL))
        return;
    report out = {.call = call, .quiet = !json, .json = json ? json_loads(json, 0, NULL) : NULL};
    if (json && check(call, out.json ? KSYNC_OK : KSYNC_ERROR_NO_MEMORY, NULL, NULL))
        call->warning_count = (uint32_t)json_array_size(json_object_get(out.json, "warnings"));
    if (!json)
        print_remarks(&out, conversion);
    if (!in_answer)
        put(&out, out.json, "text", json_null());
    call->has_answered = !call->failure;
    (void)end_report(&out, EXIT_YES);
    ksync_string_free(json);
}

int run_convert(invocation *call) {
    static const char *const formats[] = {[KSYNC_OUTPUT_FSA] = "fsa",
                                          [KSYNC_OUTPUT_KMC] = "kmc",
                                          [KSYNC_OUTPUT_SCM] = "scm",
                                          [KSYNC_OUTPUT_DOT] = "dot",
                                          [KSYNC_OUTPUT_PROMELA] = "promela"};
    size_t format = 0;
    uint64_t size = DEFAULT_QUEUE_SIZE;
    int models = count_models(call);
    if (!call->option[OPTION_TO])
        (void)complain_of_usage(call, "'convert' needs --to fsa, kmc, scm, dot or promela");
    if (call->failure || !choice_option(call, OPTION_TO, formats, COUNT_OF(formats), &format))
        return call->failure;
    if (format != KSYNC_OUTPUT_PROMELA &&
        (call->option[OPTION_MAILBOX_SIZE] || call->operand_count > models))
        (void)complain_of_usage(call, "only promela takes a mailbox size or a target");
    if (call->failure || !number_option(call, OPTION_MAILBOX_SIZE, 1, LARGEST_QUEUE, &size) ||
        !read_models(call, 0, models) || !read_target(call, models))
        return call->failure;
    ksync_conversion *conversion = NULL;
    ksync_error *error = NULL;
    if (check(call,
              ksync_system_convert(call->system, (ksync_output)format, (uint32_t)size, call->target,
                                   limits_now(call), &conversion, &error),
              NULL, &error))
        deliver(call, conversion);
    ksync_conversion_free(conversion);
    return EXIT_YES;
}
