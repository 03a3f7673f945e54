/* Prints the result of a search, in the library's words, and draws it. */
#include <stdio.h>
#include <string.h>

#include "report.h"

static ksync_bool print_piece(void *unused, const char *bytes, uint64_t size) {
    (void)unused;
    (void)fwrite(bytes, 1, (size_t)size, stdout);
    return false;
}

static void print_result(invocation *call, ksync_style style) {
    (void)check(call, ksync_result_stream_report(call->result, style, print_piece, NULL), NULL,
                NULL);
}

/* An error that came after the answer becomes one more field of it. */
static void print_json(invocation *call) {
    char *text = NULL;
    if (!call->failure) {
        print_result(call, KSYNC_STYLE_JSON);
    } else if (ksync_result_report(call->result, KSYNC_STYLE_JSON, &text) == KSYNC_OK) {
        json_t *error = describe_error(call);
        text[strlen(text) - 1] = '\0';
        printf("%s, \"error\": ", text);
        (void)json_dumpf(error ? error : json_null(), stdout, JSON_ENCODE_ANY);
        printf("}");
        json_decref(error);
    }
    printf("\n");
    ksync_string_free(text);
}

int deliver_answer(invocation *call, const ksync_msc *drawn) {
    ksync_verdict verdict = KSYNC_VERDICT_UNKNOWN;
    report warnings = {call, .quiet = is_drawn_on_standard_output(call)};
    const char *file = NULL;
    const char *message = NULL;
    call->has_answered = true;
    if (!call->wants_json && !warnings.quiet)
        print_result(call, KSYNC_STYLE_TEXT);
    for (uint32_t i = 0, line = 0;
         warnings.quiet &&
         ksync_result_warning(call->result, i, &file, &line, &message) == KSYNC_OK;
         i++)
        report_warning(&warnings, file, line, message);
    (void)write_pictures(call, drawn);
    (void)ksync_result_warning_count(call->result, &call->warning_count);
    be_strict(call);
    if (call->wants_json && !warnings.quiet)
        print_json(call);
    (void)ksync_result_verdict(call->result, &verdict);
    return verdict == KSYNC_VERDICT_UNKNOWN ? EXIT_UNKNOWN
           : verdict == KSYNC_VERDICT_YES || verdict == KSYNC_VERDICT_FINITE ||
                   verdict == KSYNC_VERDICT_SAFE
               ? EXIT_YES
               : EXIT_NO;
}
